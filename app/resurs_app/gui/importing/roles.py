"""Which column plays each role."""

from collections.abc import Sequence
from functools import partial

from PySide6.QtCore import QSignalBlocker, Qt, Signal
from PySide6.QtWidgets import (
    QFormLayout,
    QFrame,
    QGroupBox,
    QLabel,
    QScrollArea,
    QVBoxLayout,
    QWidget,
)

from resurs_app.forms import Role
from resurs_app.gui.importing.settings import narrow_box
from resurs_app.language import _
from resurs_app.register.columns import best_matches
from resurs_app.tables.table import Roles, quoted


class RolesBox(QGroupBox):
    changed = Signal()

    def __init__(self, roles: Sequence[Role]) -> None:
        super().__init__(_("Which column holds what"))
        self._labels = {role.key: role.label for role in roles}
        self._optional = {role.key for role in roles if role.optional}
        self._columns: Sequence[str] = ()
        # The user's own choices, by column name, outlast a change of the reading options.
        self._chosen: dict[str, str | None] = {}
        self.boxes = {role: narrow_box() for role in self._labels}
        page = QWidget()
        form = QFormLayout(page)
        form.setContentsMargins(0, 0, 0, 0)
        for role, box in self.boxes.items():
            label = QLabel(
                quoted(self._labels[role]), textFormat=Qt.TextFormat.PlainText, wordWrap=True
            )
            box.setAccessibleName(self._labels[role])
            form.addRow(label, box)
            box.currentIndexChanged.connect(partial(self._choose, role))
        scroll = QScrollArea(widgetResizable=True)
        scroll.setFrameShape(QFrame.Shape.NoFrame)
        scroll.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        scroll.setWidget(page)
        page.setAutoFillBackground(False)
        scroll.viewport().setAutoFillBackground(False)
        QVBoxLayout(self).addWidget(scroll)

    def show_columns(self, columns: Sequence[str]) -> None:
        self._columns = columns
        items = list(map(quoted, columns))
        taken = {self._remembered(role): role for role in self._chosen}
        # A column with a role's very name is not given away to a role that only resembles it.
        for role in sorted(self.boxes, key=lambda role: role not in columns):
            undecided = role not in self._chosen or self._chosen[role] not in (None, *columns)
            if undecided and not (role == "time" and role in self._optional):
                found = best_matches(role, columns) or best_matches(self._labels[role], columns)
                if len(found) == 1:
                    taken.setdefault(found[0], role)
        places = {role: index for index, role in taken.items()}
        for role, box in self.boxes.items():
            with QSignalBlocker(box):
                box.clear()
                box.addItems([_("Automatic") if role in self._optional else _("None"), *items])
                box.setCurrentIndex(places.get(role, -1) + 1)
        self.changed.emit()

    def labels(self) -> dict[int, str]:
        """The label of the role that each mapped column plays."""
        return {index: self._labels[role] for role, index in self._indices().items() if index >= 0}

    def mapping(self) -> Roles:
        """The choices that the columns' names do not already make."""
        mapping: dict[str, str | int | None] = {}
        for role, index in self._indices().items():
            if index < 0:
                refused = role in self._chosen and role not in self._optional
                if refused and best_matches(role, self._columns):
                    mapping[role] = None
            elif self._columns.count(self._columns[index]) > 1:
                mapping[role] = index + 1
            elif self._columns[index] != role:
                mapping[role] = self._columns[index]
        return mapping

    def _indices(self) -> dict[str, int]:
        return {role: box.currentIndex() - 1 for role, box in self.boxes.items()}

    def _remembered(self, role: str) -> int:
        name = self._chosen[role]
        return self._columns.index(name) if name in self._columns else -1

    def _choose(self, role: str, item: int) -> None:
        self._chosen[role] = self._columns[item - 1] if item else None
        for other, box in self.boxes.items():
            if item and other != role and box.currentIndex() == item:
                box.setCurrentIndex(0)
        self.changed.emit()
