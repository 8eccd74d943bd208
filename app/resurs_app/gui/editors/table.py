"""The editor of a table of readings: typing, pasting and importing."""

from collections.abc import Callable
from pathlib import Path
from typing import Any

from PySide6.QtCore import Signal
from PySide6.QtGui import QGuiApplication
from PySide6.QtWidgets import QInputDialog

from resurs_app.forms import Entry, Role, TableField
from resurs_app.gui.dialogs.files import ask_table_path
from resurs_app.gui.editors.editor import Context
from resurs_app.gui.editors.grid import Grid
from resurs_app.gui.editors.grid_editor import GridEditor
from resurs_app.gui.editors.marking import Marking
from resurs_app.gui.editors.table_model import TableModel
from resurs_app.gui.editors.table_picker import TablePicker
from resurs_app.gui.widgets import button, tell
from resurs_app.language import _, say
from resurs_app.methods.registry import METHODS
from resurs_app.project.editing import with_value
from resurs_app.project.named_tables import with_table_renamed
from resurs_app.project.offers import using_table
from resurs_app.register.pasting import needs_preview

_NO_TABLE: Entry = {}


class TableEditor(GridEditor):
    """`imported` carries a table that has come through the import dialog, and `rebased` the
    whole analysis on another of the project's tables.
    """

    imported = Signal(object)
    rebased = Signal(object)

    def __init__(self, field: TableField) -> None:
        self.field, self._model = field, TableModel()
        self._roles: list[Role] = []
        self._context: Context | None = None
        self._name: str | None = None
        self.import_button = button(
            _("Import…"), self.import_file, _("Read a CSV or Excel file, or drop it on the window.")
        )
        more = button(_("Table"))
        super().__init__(field, Grid(self._model, 4, 9), self.import_button, more)
        self.grid.intercept_paste = self._preview_paste
        self.grid.horizontalHeader().sectionDoubleClicked.connect(self._rename_column)
        menu = self.grid.menu
        menu.addAction(_("Insert row"), lambda: self._model.insert_row(self._current()[0]))
        self.marking = Marking(self.grid, self._model)
        menu.addSeparator()
        menu.addAction(_("Add column…"), lambda: self._ask_name("", self._model.add_column))
        menu.addAction(_("Rename column…"), lambda: self._rename_column(self._current()[1]))
        menu.addAction(_("Delete column"), lambda: self._model.delete_column(self._current()[1]))
        menu.addSeparator()
        menu.addAction(_("Import from the clipboard…"), self._import_clipboard)
        self._rename = menu.addAction(_("Rename the table…"), self._rename_table)
        menu.addAction(_("Clear the table"), lambda: self.edited.emit(None, None))
        self._forget = menu.addAction(_("Forget my answers about it"), self._forget_answers)
        more.setMenu(menu)
        self.picker = TablePicker()
        self.picker.picked.connect(self.use)
        self.add_above(self.picker)

    def show_value(self, stored: Any, context: Context) -> None:
        self._roles = list(self.field.roles(context.analysis))
        inside = isinstance(stored, dict) and "rows" in stored
        self._model.show_table(stored if inside else _NO_TABLE, self._roles)
        self._context = context
        self._name = stored.get("table") if isinstance(stored, dict) else None
        self.picker.show_tables(context.session.project, self._name)
        self._rename.setEnabled(inside and self._name is not None)
        self._forget.setEnabled(inside and bool(stored.get("meanings")))

    def use(self, name: str | None) -> None:
        """Work on this table of the project's, or with None on a new one."""
        assert self._context is not None
        project, entry = self._context.session.project, self._context.analysis
        if name is None:
            self.edited.emit({"columns": [], "rows": []}, None)
        elif name != self._name and self.field not in METHODS[entry["method"]].tables:
            self.edited.emit({"table": name}, None)
        elif name != self._name:
            self.rebased.emit(using_table(project, entry, self.field.key, name))

    def import_file(self) -> None:
        if path := ask_table_path(self):
            self.import_from(path)

    def import_from(self, source: Path | str) -> None:
        from resurs_app.gui.importing.dialog import ImportDialog

        existing = dict(self._model.table) if self._model.table.get("rows") else None
        dialog = ImportDialog(self, source, self._roles, existing, self.picker.shared)
        if dialog.exec() and dialog.entry:
            keeps_name = self._name and not dialog.new_button.isChecked()
            self.imported.emit(
                {**dialog.entry, "table": self._name} if keeps_name else dialog.entry
            )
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

    def _forget_answers(self) -> None:
        self.edited.emit(with_value(self._model.table, ("meanings",), None), None)

    def _rename_table(self) -> None:
        assert self._context is not None
        session, old = self._context.session, self._name or ""
        name, accepted = QInputDialog.getText(self, "Resurs", _("Name of the table:"), text=old)
        if not accepted or name.strip() in ("", old):
            return
        if name.strip() in session.project["tables"]:
            tell(
                self, say("The name “{name}” is already in use. Choose another.", name=name.strip())
            )
        else:
            session.edit(with_table_renamed(session.project, old, name.strip()))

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
