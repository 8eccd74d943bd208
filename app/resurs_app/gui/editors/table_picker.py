"""Choosing which of the project's tables an analysis works on."""

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QWidget

from resurs_app.forms import Entry
from resurs_app.gui.widgets import ComboBox, label, row, tooltip
from resurs_app.language import _, say_count
from resurs_app.project.named_tables import users_of


class TablePicker(QWidget):
    """`picked` carries a table's name, or None for a new one. `shared` says that others use it."""

    picked = Signal(object)

    def __init__(self) -> None:
        super().__init__()
        self.shared = False
        self.names, self._users = ComboBox(), label(faint=True)
        self.names.setAccessibleName(_("Table"))
        tip = _("A table is held once, so an edit here reaches every analysis that uses it.")
        self.names.setToolTip(tooltip(tip))
        self.names.activated.connect(lambda: self.picked.emit(self.names.currentData()))
        layout = row(self.names, self._users)
        layout.setContentsMargins(0, 0, 0, 0)
        self.setLayout(layout)

    def show_tables(self, project: Entry, chosen: str | None) -> None:
        names = list(project.get("tables", {}))
        if [*names, None] != [self.names.itemData(item) for item in range(self.names.count())]:
            self.names.clear()
            for name in names:
                self.names.addItem(name, name)
            self.names.addItem(_("New table"))
        self.names.setCurrentIndex(names.index(chosen) if chosen in names else len(names))
        count = len(users_of(project, chosen)) if chosen else 0
        self.shared = count > 1
        text = say_count("Shared by {count} analysis", "Shared by {count} analyses", count)
        self._users.setText(text)
        self._users.setVisible(self.shared)
        self.setVisible(bool(names))
