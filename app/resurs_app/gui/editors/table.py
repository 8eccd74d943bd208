"""The editor of a table of readings: typing, pasting and importing."""

from collections.abc import Callable
from pathlib import Path
from typing import Any

from PySide6.QtCore import Signal
from PySide6.QtGui import QGuiApplication
from PySide6.QtWidgets import QInputDialog

from resurs_app.forms import Entry, Role, TableField
from resurs_app.gui.dialogs.files import ask_open_path
from resurs_app.gui.editors.editor import Context
from resurs_app.gui.editors.grid import Grid
from resurs_app.gui.editors.grid_editor import GridEditor
from resurs_app.gui.editors.table_model import TableModel
from resurs_app.gui.widgets import button, tell
from resurs_app.language import _
from resurs_app.tables.clipboard import needs_preview

_NO_TABLE: Entry = {}


class TableEditor(GridEditor):
    """`imported` carries a table that has come through the import dialog."""

    imported = Signal(object)

    def __init__(self, field: TableField) -> None:
        self.field, self._model = field, TableModel()
        self._roles: list[Role] = []
        self.import_button = button(
            _("Import…"), self.import_file, _("Read a CSV or Excel file, or drop it on the window.")
        )
        more = button(_("Table"))
        super().__init__(field, Grid(self._model, 4, 9), self.import_button, more)
        self.grid.intercept_paste = self._preview_paste
        self.grid.horizontalHeader().sectionDoubleClicked.connect(self._rename_column)
        menu = self.grid.menu
        menu.addAction(_("Insert row"), lambda: self._model.insert_row(self._current()[0]))
        menu.addSeparator()
        menu.addAction(_("Add column…"), lambda: self._ask_name("", self._model.add_column))
        menu.addAction(_("Rename column…"), lambda: self._rename_column(self._current()[1]))
        menu.addAction(_("Delete column"), lambda: self._model.delete_column(self._current()[1]))
        menu.addSeparator()
        menu.addAction(_("Import from the clipboard…"), self._import_clipboard)
        menu.addAction(_("Clear the table"), lambda: self.edited.emit(None, None))
        more.setMenu(menu)

    def show_value(self, stored: Any, context: Context) -> None:
        self._roles = list(self.field.roles(context.analysis))
        inside = isinstance(stored, dict) and "rows" in stored
        self._model.show_table(stored if inside else _NO_TABLE, self._roles)

    def import_file(self) -> None:
        kinds = [f"{_('Tables')} (*.csv *.tsv *.txt *.xlsx)", f"{_('All files')} (*)"]
        if path := ask_open_path(self, _("Import a table"), kinds):
            self.import_from(path)

    def import_from(self, source: Path | str) -> None:
        from resurs_app.gui.importing.dialog import ImportDialog

        existing = dict(self._model.table) if self._model.table.get("rows") else None
        dialog = ImportDialog(self, source, self._roles, existing)
        if dialog.exec():
            self.imported.emit(dialog.entry)
        dialog.deleteLater()

    def _import_clipboard(self) -> None:
        if text := QGuiApplication.clipboard().text():
            self.import_from(text)
        else:
            tell(self, _("The clipboard holds no text. Copy a block of cells first."))

    def _preview_paste(self, text: str) -> bool:
        if self._model.names and not needs_preview(text, [role.key for role in self._roles]):
            return False
        self.import_from(text)
        return True

    def _current(self) -> tuple[int, int]:
        index = self.grid.currentIndex()
        return max(index.row(), 0), max(index.column(), 0)

    def _rename_column(self, column: int) -> None:
        if column < len(self._model.names):
            rename = self._model.rename_column
            self._ask_name(self._model.names[column], lambda name: rename(column, name))

    def _ask_name(self, name: str, then: Callable[[str], None]) -> None:
        name, accepted = QInputDialog.getText(self, "Resurs", _("Name of the column:"), text=name)
        if accepted and name.strip():
            then(name.strip())
