"""A table of elements that sorts, filters, groups and copies."""

from collections.abc import Collection, Sequence
from dataclasses import replace

from PySide6.QtCore import QModelIndex, Qt, Signal
from PySide6.QtGui import QKeyEvent, QKeySequence, QResizeEvent
from PySide6.QtWidgets import QAbstractItemView, QTableView

from resurs_app.gui.copying import copy_listing
from resurs_app.gui.results.element_rows import ACTION_COLUMN, NAME_COLUMN, ElementRows
from resurs_app.language import _
from resurs_app.presentation.action import Action
from resurs_app.presentation.blocks import Listing

_WIDEST_COLUMN = 240


class ElementTable(QTableView):
    """`chosen` carries the row's place in the listing, whatever the order on the screen."""

    chosen = Signal(int)

    def __init__(self) -> None:
        super().__init__()
        self._natural: list[int] = []
        self._rows = ElementRows(self)
        self.setModel(self._rows)
        self.setAccessibleName(_("Elements"))
        self.setSelectionBehavior(QAbstractItemView.SelectionBehavior.SelectRows)
        self.setSelectionMode(QAbstractItemView.SelectionMode.SingleSelection)
        self.setHorizontalScrollMode(QAbstractItemView.ScrollMode.ScrollPerPixel)
        self.setTabKeyNavigation(False)
        self.setWordWrap(False)
        self.setShowGrid(False)
        self.verticalHeader().hide()
        self.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 6)
        header = self.horizontalHeader()
        header.setMinimumSectionSize(30)
        header.setHighlightSections(False)
        header.setResizeContentsPrecision(60)
        header.setSortIndicator(ACTION_COLUMN, Qt.SortOrder.AscendingOrder)
        self.setSortingEnabled(True)
        header.setSortIndicatorShown(False)  # its room in every heading would push columns off
        self.setAlternatingRowColors(True)
        self.selectionModel().currentRowChanged.connect(self._announce)
        header.sortIndicatorChanged.connect(lambda: self._select(None))
        self.clicked.connect(self._toggle)

    @property
    def listing(self) -> Listing:
        return self._rows.listing

    @property
    def current_rank(self) -> int | None:
        current = self.currentIndex()
        return self._rows.lines[current.row()].rank if current.isValid() else None

    def show_listing(
        self,
        listing: Listing,
        tips: Sequence[str] = (),
        levels: int = 1,
        noted: Collection[int | None] = (),
    ) -> None:
        """The element that was chosen stays chosen; otherwise the first is. `tips` are by row.

        Elements that are named by several `levels` stand in groups.
        """
        self._rows.tips, self._rows.levels, self._rows.noted = tips, levels, noted
        self._arrange(listing)
        self.resizeColumnsToContents()
        self._natural = [*map(self.columnWidth, range(len(listing.columns)))]
        self._share_width()

    def filter(self, text: str, action: Action | None) -> None:
        self._rows.wanted = text.casefold().strip(), action
        self._arrange(self.listing)

    def choose(self, rank: int) -> None:
        """Opens its groups if need be."""
        rows, path = self._rows, self._rows.path_of(rank)
        if all(line.rank != rank or line.group for line in rows.lines):
            groups = (path[:depth] for depth in range(1, len(path) + 1))
            rows.toggled ^= {group for group in groups if not rows.is_open(group)}
            rows.show_listing(self.listing)
        self._select(rank)

    def copy(self) -> None:
        """The rows that pass the filter, in their order."""
        rows = [self.listing.rows[rank] for rank in self._rows.order]
        copy_listing(replace(self.listing, rows=rows))

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.matches(QKeySequence.StandardKey.Copy):
            self.copy()
        elif event.key() == Qt.Key.Key_Space and self.currentIndex().isValid():
            self._toggle(self.currentIndex())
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
        rank = self.current_rank
        name = None if rank is None else self.listing.rows[rank][NAME_COLUMN]
        self._rows.show_listing(listing)
        self._select(
            next((n for n, row in enumerate(listing.rows) if row[NAME_COLUMN] == name), None)
        )

    def _select(self, rank: int | None) -> None:
        """Or else the first element in view."""
        rows = {line.rank: row for row, line in enumerate(self._rows.lines)}
        self.selectRow(rows[rank] if rank in rows else next(iter(rows.values()), 0))

    def _toggle(self, index: QModelIndex) -> None:
        if group := self._rows.lines[index.row()].group:
            self._rows.toggled ^= {group}
            self._rows.show_listing(self.listing)
            self.selectRow(index.row())

    def _announce(self, current: QModelIndex) -> None:
        if current.isValid():
            self.chosen.emit(self._rows.lines[current.row()].rank)
