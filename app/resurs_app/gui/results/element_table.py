"""The sortable table of a survey's elements."""

import datetime
import re
from typing import Any

from PySide6.QtCore import QAbstractTableModel, QModelIndex, Qt, Signal
from PySide6.QtGui import QColor
from PySide6.QtWidgets import QAbstractItemView, QTableView

from resurs_app.gui.editors.grid_model import Index
from resurs_app.gui.widgets import tint, tooltip
from resurs_app.language import _
from resurs_app.presentation.blocks import Listing, Value
from resurs_app.presentation.status import Status

_ROOT = QModelIndex()
_DISPLAY = Qt.ItemDataRole.DisplayRole.value
_TIP = Qt.ItemDataRole.ToolTipRole.value
_ALIGNMENT = Qt.ItemDataRole.TextAlignmentRole.value
_RIGHT = Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter
_BACKGROUND = Qt.ItemDataRole.BackgroundRole.value
_STATUS_COLUMN, _NAME_COLUMN = 0, 1
_ROWS_SHOWN = 7
_WIDEST_COLUMN = 200
_DIGITS = re.compile(r"[0-9]+")


class ElementTable(QTableView):
    """`chosen` carries the row's place in the listing, whatever the order on the screen."""

    chosen = Signal(int)

    def __init__(self) -> None:
        super().__init__()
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
        header.setStretchLastSection(True)
        header.setHighlightSections(False)
        header.setResizeContentsPrecision(20)
        header.setSortIndicator(_STATUS_COLUMN, Qt.SortOrder.AscendingOrder)
        self.setSortingEnabled(True)
        self.selectionModel().currentRowChanged.connect(self._announce)
        header.sortIndicatorChanged.connect(lambda: self.selectRow(0))

    @property
    def listing(self) -> Listing:
        return self._model.listing

    def show_listing(self, listing: Listing) -> None:
        """The element that was chosen stays chosen; otherwise the first is."""
        current = self.currentIndex()
        name = current.siblingAtColumn(_NAME_COLUMN).data() if current.isValid() else None
        header = self.horizontalHeader()
        self._model.show_listing(
            listing, header.sortIndicatorSection(), header.sortIndicatorOrder()
        )
        for column in range(len(listing.columns) - 1):
            self.resizeColumnToContents(column)
            self.setColumnWidth(column, min(self.columnWidth(column), _WIDEST_COLUMN))
        header.resizeSection(len(listing.columns) - 1, _WIDEST_COLUMN)
        rows = (
            min(len(listing.rows), _ROWS_SHOWN + 0.5) * self.verticalHeader().defaultSectionSize()
        )
        bar = self.horizontalScrollBar().sizeHint().height()
        self.setFixedHeight(header.sizeHint().height() + round(rows) + bar)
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

    def show_listing(self, listing: Listing, column: int, order: Qt.SortOrder) -> None:
        self.beginResetModel()
        self.listing = listing
        self.order = list(range(len(listing.rows)))
        # The listing comes ranked by urgency.
        if column == _STATUS_COLUMN and order == Qt.SortOrder.DescendingOrder:
            self.order.reverse()
        elif column != _STATUS_COLUMN and 0 <= column < len(listing.columns):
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
            own = (status for status in Status if status.badge == value)
            status = next(own, None) if index.column() == _STATUS_COLUMN else None
            return status and tint(QColor(status.colour))
        if role == _ALIGNMENT:
            return None if isinstance(value, str) else _RIGHT
        text = self.listing.columns[index.column()].text(value)
        return text if role == _DISPLAY else tooltip(text) or None

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = _DISPLAY) -> Any:
        if role == _DISPLAY and orientation == Qt.Orientation.Horizontal:
            return self.listing.columns[section].title.replace(", ", ",\n")
        return None


def _sort_key(value: Value) -> tuple[int, float, str]:
    """Numbers, then names in their natural order (B-2 before B-10), then blanks."""
    if not value and value != 0:
        return 2, 0, ""
    if isinstance(value, str):
        return 1, 0, _DIGITS.sub(lambda digits: digits[0].zfill(12), value.casefold())
    return 0, value.toordinal() if isinstance(value, datetime.date) else value, ""
