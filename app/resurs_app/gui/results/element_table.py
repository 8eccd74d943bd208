"""A table of elements that sorts, filters and copies."""

import datetime
import re
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from PySide6.QtCore import QAbstractTableModel, QModelIndex, Qt, Signal
from PySide6.QtGui import QColor, QKeyEvent, QKeySequence, QResizeEvent
from PySide6.QtWidgets import QAbstractItemView, QTableView

from resurs_app.gui.copying import copy_listing
from resurs_app.gui.editors.grid_model import Index
from resurs_app.gui.widgets import on_two_lines, tint, tooltip
from resurs_app.language import _
from resurs_app.presentation.action import Action, Badge
from resurs_app.presentation.blocks import Listing, Value

_ROOT = QModelIndex()
_DISPLAY = Qt.ItemDataRole.DisplayRole.value
_TIP = Qt.ItemDataRole.ToolTipRole.value
_ALIGNMENT = Qt.ItemDataRole.TextAlignmentRole.value
_RIGHT = Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter
_BACKGROUND = Qt.ItemDataRole.BackgroundRole.value
_ACTION_COLUMN, _NAME_COLUMN = 0, 1
_WIDEST_COLUMN = 200
_DIGITS = re.compile(r"[0-9]+")


class ElementTable(QTableView):
    """`chosen` carries the row's place in the listing, whatever the order on the screen."""

    chosen = Signal(int)

    def __init__(self, most_rows: int | None = None) -> None:
        """Without `most_rows` it takes the height that it is given."""
        super().__init__()
        self._most_rows = most_rows
        self._natural: list[int] = []
        self._model = _ListingModel(self)
        self.setModel(self._model)
        self.setAccessibleName(_("Elements"))
        self.setSelectionBehavior(QAbstractItemView.SelectionBehavior.SelectRows)
        self.setSelectionMode(QAbstractItemView.SelectionMode.SingleSelection)
        self.setHorizontalScrollMode(QAbstractItemView.ScrollMode.ScrollPerPixel)
        self.setTabKeyNavigation(False)
        self.setWordWrap(False)
        self.verticalHeader().hide()
        self.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 6)
        header = self.horizontalHeader()
        header.setMinimumSectionSize(30)
        header.setHighlightSections(False)
        header.setResizeContentsPrecision(60)
        header.setSortIndicator(_ACTION_COLUMN, Qt.SortOrder.AscendingOrder)
        self.setSortingEnabled(True)
        header.setSortIndicatorShown(False)  # its room in every heading would push columns off
        self.setAlternatingRowColors(True)
        self.selectionModel().currentRowChanged.connect(self._announce)
        header.sortIndicatorChanged.connect(lambda: self.selectRow(0))

    @property
    def listing(self) -> Listing:
        return self._model.listing

    @property
    def current_rank(self) -> int | None:
        current = self.currentIndex()
        return self._model.order[current.row()] if current.isValid() else None

    def show_listing(self, listing: Listing, tips: Sequence[str] = ()) -> None:
        """The element that was chosen stays chosen; otherwise the first is. `tips` are by row."""
        self._model.tips = tips
        self._arrange(listing)
        self.resizeColumnsToContents()
        self._natural = [*map(self.columnWidth, range(len(listing.columns)))]
        self._share_width()
        if self._most_rows:
            rows = min(len(listing.rows), self._most_rows + 0.5)
            height = round(rows * self.verticalHeader().defaultSectionSize())
            bar = self.horizontalScrollBar().sizeHint().height()
            self.setFixedHeight(self.horizontalHeader().sizeHint().height() + height + bar)

    def filter(self, text: str, action: Action | None) -> None:
        self._model.wanted = text.casefold().strip(), action
        self._arrange(self.listing)

    def copy(self) -> None:
        """The rows that are shown, in their order."""
        rows = [self.listing.rows[rank] for rank in self._model.order]
        copy_listing(replace(self.listing, rows=rows))

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.matches(QKeySequence.StandardKey.Copy):
            self.copy()
        else:
            super().keyPressEvent(event)

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self._share_width()

    def _share_width(self) -> None:
        """Spare room goes first to the columns that were cut short."""
        spare = max(self.viewport().width() - sum(min(w, _WIDEST_COLUMN) for w in self._natural), 0)
        cut = [max(width - _WIDEST_COLUMN, 0) for width in self._natural]
        given = [min(own, spare * own // max(sum(cut), 1)) for own in cut]
        for column, width in enumerate(self._natural):
            even = (spare - sum(given) + column) // len(self._natural)
            self.setColumnWidth(column, min(width, _WIDEST_COLUMN) + given[column] + even)

    def _arrange(self, listing: Listing) -> None:
        current, header = self.currentIndex(), self.horizontalHeader()
        name = current.siblingAtColumn(_NAME_COLUMN).data() if current.isValid() else None
        self._model.show_listing(
            listing, header.sortIndicatorSection(), header.sortIndicatorOrder()
        )
        names = (listing.rows[rank][_NAME_COLUMN] for rank in self._model.order)
        self.selectRow(next((row for row, other in enumerate(names) if other == name), 0))

    def _announce(self, current: QModelIndex) -> None:
        if current.isValid():
            self.chosen.emit(self._model.order[current.row()])


class _ListingModel(QAbstractTableModel):
    def __init__(self, parent: QTableView) -> None:
        super().__init__(parent)
        self.listing = Listing("", (), ())
        self.order: list[int] = []
        self.tips: Sequence[str] = ()
        self.wanted: tuple[str, Action | None] = ("", None)

    def show_listing(self, listing: Listing, column: int, order: Qt.SortOrder) -> None:
        self.beginResetModel()
        self.listing = listing
        text, action = self.wanted
        self.order = [
            rank
            for rank, row in enumerate(listing.rows)
            if action in (None, getattr(row[_ACTION_COLUMN], "action", None))
            if text in str(row[_NAME_COLUMN]).casefold()
        ]
        # The listing comes ranked by urgency.
        if column == _ACTION_COLUMN and order == Qt.SortOrder.DescendingOrder:
            self.order.reverse()
        elif column != _ACTION_COLUMN and 0 <= column < len(listing.columns):
            self.order.sort(
                key=lambda row: _sort_key(listing.rows[row][column]),
                reverse=order == Qt.SortOrder.DescendingOrder,
            )
        self.endResetModel()

    def sort(self, column: int, order: Qt.SortOrder = Qt.SortOrder.AscendingOrder) -> None:
        self.show_listing(self.listing, column, order)

    def rowCount(self, parent: Index = _ROOT) -> int:
        return 0 if parent.isValid() else len(self.order)

    def columnCount(self, parent: Index = _ROOT) -> int:
        return 0 if parent.isValid() else len(self.listing.columns)

    def data(self, index: Index, role: int = _DISPLAY) -> Any:
        if role not in (_DISPLAY, _TIP, _ALIGNMENT, _BACKGROUND):
            return None
        value = self.listing.rows[self.order[index.row()]][index.column()]
        if role == _BACKGROUND:
            return tint(QColor(value.colour)) if isinstance(value, Badge) else None
        if role == _ALIGNMENT:
            return None if isinstance(value, str) else _RIGHT
        text = self.listing.columns[index.column()].text(value)
        if role == _DISPLAY:
            return str(text)
        return tooltip(text, self.tips[self.order[index.row()]] if self.tips else "") or None

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = _DISPLAY) -> Any:
        if role == _DISPLAY and orientation == Qt.Orientation.Horizontal:
            return on_two_lines(self.listing.columns[section].title)
        return None


def _sort_key(value: Value) -> tuple[int, float, str]:
    """Numbers, then names in their natural order (B-2 before B-10), then blanks."""
    if not value and value != 0:
        return 2, 0, ""
    if isinstance(value, str):
        return 1, 0, _DIGITS.sub(lambda digits: digits[0].zfill(12), value.casefold())
    return 0, value.toordinal() if isinstance(value, datetime.date) else value, ""
