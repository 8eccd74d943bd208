"""The rows of a table of elements: sorted, filtered, or in groups by their names."""

import datetime
import re
from collections.abc import Collection, Iterator, Sequence
from typing import Any, NamedTuple

from PySide6.QtCore import QAbstractTableModel, QModelIndex, QObject, Qt
from PySide6.QtGui import QColor, QFont

from resurs_app.gui.editors.grid_model import Index
from resurs_app.gui.widgets import NEUTRAL_COLOUR, on_two_lines, tint, tooltip
from resurs_app.presentation.action import Action, Badge
from resurs_app.presentation.blocks import Listing, Value
from resurs_app.register.elements import JOINT

ACTION_COLUMN, NAME_COLUMN = 0, 1
_ROOT = QModelIndex()
_ROLE = Qt.ItemDataRole
_DISPLAY, _TIP, _ALIGNMENT = (
    _ROLE.DisplayRole.value,
    _ROLE.ToolTipRole.value,
    _ROLE.TextAlignmentRole.value,
)
_BACKGROUND, _FONT = _ROLE.BackgroundRole.value, _ROLE.FontRole.value
_RIGHT = Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter
_DIGITS = re.compile(r"[0-9]+")
_INDENT = "    "
_FEW = 15  # elements, which are all shown at once


class Line(NamedTuple):
    """An element by its place in the listing; or a `group`, with that of its gravest."""

    rank: int
    depth: int = 0
    group: tuple[str, ...] = ()
    size: int = 0


class ElementRows(QAbstractTableModel):
    """The listing comes ranked. A closed group shows only what needs action, or is `noted`.

    `levels` is the number of names in an element's, and `toggled` has the groups that were clicked.
    """

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self.listing = Listing("", (), ())
        self.order: list[int] = []
        self.lines: list[Line] = []
        self.tips: Sequence[str] = ()
        self.wanted: tuple[str, Action | None] = ("", None)
        self.levels = 1
        self.noted: Collection[int | None] = ()
        self.toggled: set[tuple[str, ...]] = set()
        self._sorting = ACTION_COLUMN, Qt.SortOrder.AscendingOrder

    def show_listing(self, listing: Listing) -> None:
        self.beginResetModel()
        self.listing, (text, action), (column, order) = listing, self.wanted, self._sorting
        self.order = [
            rank
            for rank, row in enumerate(listing.rows)
            if action in (None, self._action(rank)) and text in str(row[NAME_COLUMN]).casefold()
        ]
        backwards = order == Qt.SortOrder.DescendingOrder
        if column != ACTION_COLUMN and 0 <= column < len(listing.columns):
            self.order.sort(key=lambda row: _sort_key(listing.rows[row][column]), reverse=backwards)
        elif backwards:
            self.order.reverse()
        plain = column == ACTION_COLUMN and not (backwards or text or action)
        self.lines = list(self._grouped(self.order, ()) if plain else map(Line, self.order))
        self.endResetModel()

    def sort(self, column: int, order: Qt.SortOrder = Qt.SortOrder.AscendingOrder) -> None:
        self._sorting = column, order
        self.show_listing(self.listing)

    def path_of(self, rank: int) -> tuple[str, ...]:
        return tuple(str(self.listing.rows[rank][NAME_COLUMN]).split(JOINT)[: self.levels - 1])

    def is_open(self, group: tuple[str, ...]) -> bool:
        return (group in self.toggled) != (len(self.listing.rows) <= _FEW)

    def rowCount(self, parent: Index = _ROOT) -> int:
        return 0 if parent.isValid() else len(self.lines)

    def columnCount(self, parent: Index = _ROOT) -> int:
        return 0 if parent.isValid() else len(self.listing.columns)

    def data(self, index: Index, role: int = _DISPLAY) -> Any:
        if role not in (_DISPLAY, _TIP, _ALIGNMENT, _BACKGROUND, _FONT):
            return None
        line, column = self.lines[index.row()], index.column()
        value = self.listing.rows[line.rank][column]
        if role == _BACKGROUND:
            if isinstance(value, Badge):
                return tint(QColor(value.colour), 30 if value.action is Action.NONE else 70)
            return tint(NEUTRAL_COLOUR, 45) if line.group else None
        if role == _FONT:
            return _bold() if line.group else None
        if role == _ALIGNMENT:
            return None if isinstance(value, str) and value[:1] != ">" else _RIGHT
        text = str(self.listing.columns[column].text(value))
        if line.group and column != ACTION_COLUMN:
            heading = f"{'▸▾'[self.is_open(line.group)]} {line.group[-1]} ({line.size})"
            text = heading if column == NAME_COLUMN else ""
        if role == _DISPLAY:
            return _INDENT * line.depth + text if column == NAME_COLUMN else text
        return tooltip(text, self.tips[line.rank] if self.tips and not line.group else "") or None

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = _DISPLAY) -> Any:
        if role == _DISPLAY and orientation == Qt.Orientation.Horizontal:
            return on_two_lines(self.listing.columns[section].title)
        return None

    def _action(self, rank: int) -> Action | None:
        return getattr(self.listing.rows[rank][ACTION_COLUMN], "action", None)

    def _grouped(self, ranks: list[int], within: tuple[str, ...]) -> Iterator[Line]:
        depth = len(within)
        groups: dict[tuple[str, ...], list[int]] = {}
        for rank in ranks if depth < self.levels - 1 else ():
            groups.setdefault(self.path_of(rank)[: depth + 1], []).append(rank)
        # Groups of one element each would tell nothing.
        if not groups or within in groups or len(groups) == len(ranks):
            yield from (Line(rank, depth) for rank in ranks)
            return
        for group, own in groups.items():
            yield Line(own[0], depth, group, len(own))
            if self.is_open(group):
                yield from self._grouped(own, group)
            else:
                due = (
                    rank
                    for rank in own
                    if rank in self.noted or self._action(rank) is not Action.NONE
                )
                yield from (Line(rank, depth + 1) for rank in due)


def _bold() -> QFont:
    font = QFont()
    font.setBold(True)
    return font


def _sort_key(value: Value) -> tuple[int, float, str]:
    """Numbers, then names in their natural order (B-2 before B-10), then blanks."""
    if not value and value != 0:
        return 2, 0, ""
    if isinstance(value, str):
        return 1, 0, _DIGITS.sub(lambda digits: digits[0].zfill(12), value.casefold())
    return 0, value.toordinal() if isinstance(value, datetime.date) else value, ""
