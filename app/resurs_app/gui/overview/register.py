"""The project's tables at full width, and adding an inspection to one."""

from PySide6.QtWidgets import QVBoxLayout, QWidget

from resurs_app.forms import Entry
from resurs_app.gui.editors.grid import Grid
from resurs_app.gui.editors.marking import Marking
from resurs_app.gui.editors.table_model import TableModel
from resurs_app.gui.session import Session
from resurs_app.gui.widgets import ComboBox, button, row
from resurs_app.language import _
from resurs_app.project.editing import with_value
from resurs_app.project.named_tables import roles_of, users_of

_NO_TABLE: Entry = {}


class RegisterPane(QWidget):
    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session = session
        self.names = ComboBox()
        self.names.setAccessibleName(_("Table"))
        self.names.activated.connect(self.refresh)
        self._model = TableModel()
        self._model.edited.connect(self._edit)
        self.grid = Grid(self._model, 4, None)
        self.grid.setAccessibleName(_("Register"))
        self.marking = Marking(self.grid, self._model)
        tip = _("Only a table that no analysis uses can be deleted.")
        self._delete = button(_("Delete the table"), lambda: self._edit(None), tip)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 4, 0, 0)
        layout.addLayout(row(self.names, self._delete, None))
        layout.addWidget(self.grid, 1)

    def refresh(self) -> None:
        project = self._session.project
        tables, chosen = project.get("tables", {}), self.names.currentText()
        if list(tables) != [self.names.itemText(item) for item in range(self.names.count())]:
            self.names.clear()
            self.names.addItems(list(tables))
            self.names.setCurrentText(chosen)
        name = self.names.currentText()
        table = tables.get(name)
        inside = isinstance(table, dict) and "rows" in table
        self._model.show_table(table if inside else _NO_TABLE, roles_of(project, name))
        self.grid.setVisible(inside)
        self._delete.setEnabled(name in tables and not users_of(project, name))

    def start_typing(self, name: str, rows_before: int) -> None:
        """In the first new row or, where there is none, at the top of the new column."""
        self.names.setCurrentText(name)
        self.refresh()
        grew = len(self._model.table["rows"]) > rows_before
        self.grid.go_to(rows_before if grew else 0, self._model.columnCount() - 1)

    def _edit(self, table: Entry | None) -> None:
        self._session.edit(
            with_value(self._session.project, ("tables", self.names.currentText()), table)
        )
