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
from resurs_app.mapping.pasting import needs_preview
from resurs_app.methods.registry import METHODS
from resurs_app.project.editing import with_value
from resurs_app.project.intake import Destination, Intake
from resurs_app.project.named_tables import with_table_renamed
from resurs_app.project.offers import using_table
from resurs_engine.notices import FieldPath

_NO_TABLE: Entry = {}


class TableEditor(GridEditor):
    """`rebased` carries the whole analysis, once it has followed a new table or mapping."""

    rebased = Signal(object)

    def __init__(self, field: TableField) -> None:
        self.field, self._model = field, TableModel()
        self._roles: list[Role] = []
        self._context: Context | None = None
        self._name: str | None = None
        self.import_button = button(
            _("Import…"), self.import_file, _("Read a CSV or Excel file, or drop it on the window.")
        )
        self.roles_button = button(
            _("Columns…"), self.map_again, _("See and change what each column and row is.")
        )
        more = button(_("Table"))
        super().__init__(
            field, Grid(self._model, 4, 9), self.import_button, self.roles_button, more
        )
        self.grid.intercept_paste = self._preview_paste
        self.grid.horizontalHeader().sectionDoubleClicked.connect(self._rename_column)
        menu = self.grid.menu
        insert = menu.addAction(_("Insert row"), lambda: self._model.insert_row(self._current()[0]))
        self.marking = Marking(self.grid, self._model)
        menu.addSeparator()
        self._of_one_source = [
            insert,
            menu.addAction(_("Add column…"), lambda: self._ask_name("", self._model.add_column)),
            menu.addAction(_("Rename column…"), lambda: self._rename_column(self._current()[1])),
            menu.addAction(
                _("Delete column"), lambda: self._model.delete_column(self._current()[1])
            ),
        ]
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
        self.roles_button.setVisible(inside and bool(stored["rows"]))
        for action in self._of_one_source:
            action.setEnabled(self._model.log is None)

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
        """In place of the table, unless others use it too; or added to it; or as a new one."""
        entry, key = self._own_entry(), self.field.key
        fresh = {name: value for name, value in entry.items() if name != key}
        choices = [Destination(_("Replace the present rows"), self.field, entry)]
        if any(cell not in (None, "") for row in self._model.table.get("rows", ()) for cell in row):
            choices += [
                Destination(_("Add to the present rows"), self.field, entry, adding=True),
                Destination(_("Make a new table"), self.field, fresh),
            ]
        self._preview(source, choices, choices[-1] if self.picker.shared else choices[0])

    def map_again(self) -> None:
        self._preview(None, [], Destination("", self.field, self._own_entry()))

    def _own_entry(self) -> Entry:
        """The analysis; but a card's table has none to follow it."""
        assert self._context is not None
        entry = self._context.analysis
        if self.field in METHODS[entry["method"]].tables:
            return entry
        return {self.field.key: self._model.table or None, "time_unit": self._context.unit.key}

    def _preview(
        self, source: Path | str | None, choices: list[Destination], first: Destination
    ) -> None:
        from resurs_app.gui.importing.dialog import ImportDialog

        assert self._context is not None
        session = self._context.session
        dialog = ImportDialog(self, Intake(session.project, source, first), choices)
        if dialog.exec() and (state := dialog.intake.state):
            with session.one_step():
                session.edit(dialog.intake.dated_project())
                if "method" in state.entry:
                    self.rebased.emit(state.entry)
                else:
                    self.edited.emit(state.stored, None)
        dialog.deleteLater()

    def _cell_at(self, path: FieldPath) -> tuple[int, int] | None:
        cell, log = super()._cell_at(path), self._model.log
        return log.place_of(*cell) if log and cell else cell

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
        if column < len(self._model.names) and self._model.log is None:
            rename = self._model.rename_column
            self._ask_name(self._model.names[column], lambda name: rename(column, name))

    def _ask_name(self, name: str, then: Callable[[str], None]) -> None:
        name, accepted = QInputDialog.getText(self, "Resurs", _("Name of the column:"), text=name)
        if accepted and name.strip():
            then(name.strip())
