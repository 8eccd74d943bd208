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
from resurs_app.project.inspections import without_source
from resurs_app.project.intake import Intake, table_destination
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
        self.sources = ComboBox()
        self.sources.setAccessibleName(_("Source"))
        self.sources.activated.connect(self._follow_source)
        self.roles_button = button(
            _("Columns…"), self._map_again, _("See and change what each column and row is.")
        )
        self.remove_button = button(_("Take this inspection out"), self._remove_source)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 4, 0, 0)
        layout.addLayout(
            row(self.names, self.sources, self.roles_button, self.remove_button, self._delete)
        )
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
        sources = [table, *table.get("added", ())] if inside else []
        files = [(own.get("source") or {}).get("name") or _("Typed") for own in sources]
        if files != [self.sources.itemText(item) for item in range(self.sources.count())]:
            self.sources.clear()
            self.sources.addItems(files)
            self.sources.setCurrentIndex(len(files) - 1)
        self.sources.setVisible(len(files) > 1)
        self.roles_button.setVisible(bool(inside and table["rows"]))
        self._follow_source()

    def start_typing(self, name: str) -> None:
        """At the top of the first column of the newest inspection."""
        self.names.setCurrentText(name)
        self.refresh()
        log = self._model.log
        assert log is not None
        newest = log.table.origins[-1].rows
        own = (
            shown
            for shown, (row, column) in log.places.items()
            if row in newest and column in log.table.having("reading")
        )
        self.grid.go_to(*min(own, default=(0, 0)))

    def _follow_source(self) -> None:
        self.remove_button.setVisible(self.sources.currentIndex() > 0)

    def _map_again(self) -> None:
        from resurs_app.gui.importing.dialog import ImportDialog

        project = self._session.project
        intake = Intake(project, None, table_destination(project, self.names.currentText()))
        if changed := ImportDialog(self, intake, source=self.sources.currentIndex()).outcome():
            self._session.edit(changed)

    def _remove_source(self) -> None:
        project, name = self._session.project, self.names.currentText()
        self._session.edit(without_source(project, name, self.sources.currentIndex()))

    def _edit(self, table: Entry | None) -> None:
        self._session.edit(
            with_value(self._session.project, ("tables", self.names.currentText()), table)
        )
