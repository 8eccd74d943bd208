"""The one grid: it types, moves, copies and pastes as a spreadsheet does."""

import csv
import io
from collections.abc import Callable, Iterator

from PySide6.QtCore import QCoreApplication, QEvent, QPoint, Qt, QTimer
from PySide6.QtGui import (
    QAction,
    QFocusEvent,
    QGuiApplication,
    QKeyEvent,
    QKeySequence,
    QPainter,
    QPaintEvent,
    QResizeEvent,
)
from PySide6.QtWidgets import (
    QAbstractItemDelegate,
    QAbstractItemView,
    QMenu,
    QScrollArea,
    QTableView,
    QWidget,
)

from resurs_app.gui.editors.cell_editors import CellDelegate
from resurs_app.gui.editors.grid_model import GridModel, Index
from resurs_app.gui.widgets import tell
from resurs_app.language import _
from resurs_app.tables.reader import split_block

_Hint = QAbstractItemDelegate.EndEditHint
_Key = QKeySequence.StandardKey
_ENTER = (Qt.Key.Key_Return, Qt.Key.Key_Enter)
_MEASURED_ROWS = 30
_MEASURED_COLUMNS = 60
_WIDEST_COLUMN = 240


class Grid(QTableView):
    """It shows from `least_rows` to `most_rows` rows and scrolls past that; without
    `most_rows` it takes the height that it is given.

    `intercept_paste` may take over a pasted text, by returning True.
    """

    def __init__(self, model: GridModel, least_rows: int, most_rows: int | None) -> None:
        super().__init__()
        self.cells = model
        self.intercept_paste: Callable[[str], bool] = lambda text: False
        self._rows_shown = least_rows, most_rows
        self._return_column: int | None = None
        model.setParent(self)
        self.setModel(model)
        self.setItemDelegate(CellDelegate(self))
        self.setSelectionMode(QAbstractItemView.SelectionMode.ContiguousSelection)
        self.setEditTriggers(self.editTriggers() | QAbstractItemView.EditTrigger.SelectedClicked)
        self.setHorizontalScrollMode(QAbstractItemView.ScrollMode.ScrollPerPixel)
        self.setWordWrap(False)
        self.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 8)
        self.horizontalHeader().setHighlightSections(False)
        self.horizontalHeader().setMinimumSectionSize(30)
        self.pressed.connect(self._forget_return_column)
        self.menu = QMenu(self)
        self._add_commands()
        self.setContextMenuPolicy(Qt.ContextMenuPolicy.CustomContextMenu)
        self.customContextMenuRequested.connect(self._show_menu)
        self._refit = QTimer(self, singleShot=True)
        self._refit.timeout.connect(self._fit)
        model.layoutChanged.connect(self._refit.start)

    def go_to(self, row: int, column: int) -> None:
        self._forget_return_column()
        self.setFocus()
        self.setCurrentIndex(self.cells.index(row, column))

    def copy(self) -> None:
        rows, columns = self._selection()
        text = io.StringIO()
        writer = csv.writer(text, delimiter="\t", lineterminator="\n")
        for row in rows:
            cells = [self.cells.text(row, column) for column in columns]
            writer.writerow(cells if cells != [""] else [])
        QGuiApplication.clipboard().setText(text.getvalue())

    def cut(self) -> None:
        self.copy()
        self.clear_cells()

    def paste(self) -> None:
        text = QGuiApplication.clipboard().text()
        if not text or self.intercept_paste(text):
            return
        block = split_block(text)
        rows, columns = self._selection()
        if len(block) == 1 and len(block[0]) == 1:
            self.cells.write(dict.fromkeys(self._selected_cells(), block[0][0]))
            return
        top, left = rows.start, columns.start
        cells = {
            (top + r, left + c): cell for r, row in enumerate(block) for c, cell in enumerate(row)
        }
        width = self.cells.columnCount()
        if any(column >= width and cell.strip() for (_row, column), cell in cells.items()):
            tell(
                self,
                _("The copied block is wider than the columns from here on. Nothing was pasted."),
            )
            return
        self.cells.write({place: cell for place, cell in cells.items() if place[1] < width})

    def clear_cells(self) -> None:
        self.cells.write(dict.fromkeys(self._selected_cells(), ""))

    def keyPressEvent(self, event: QKeyEvent) -> None:
        key = event.key()
        if event.matches(_Key.Copy):
            self.copy()
        elif key in _ENTER and self.state() == QAbstractItemView.State.EditingState:
            # Qt would commit a moment later, and a fast typist's next keys would join this cell.
            QCoreApplication.sendPostedEvents(self.itemDelegate(), QEvent.Type.MetaCall)
        elif key in _ENTER:
            self._next_row()
        elif key == Qt.Key.Key_Backspace:
            self.clear_cells()
        elif key == Qt.Key.Key_Escape:
            self._leave(forward=True)
        else:
            if key in (Qt.Key.Key_Up, Qt.Key.Key_Down, Qt.Key.Key_Left, Qt.Key.Key_Right):
                self._forget_return_column()
            super().keyPressEvent(event)

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self._refit.start()

    def paintEvent(self, event: QPaintEvent) -> None:
        super().paintEvent(event)
        if not self.cells.columnCount():
            with QPainter(self.viewport()) as painter:
                painter.setPen(self.palette().placeholderText().color())
                layout = Qt.AlignmentFlag.AlignCenter | Qt.TextFlag.TextWordWrap
                text = _("Name a parameter to get its column, or import a table.")
                painter.drawText(self.viewport().rect(), layout, text)

    def currentChanged(self, current: Index, previous: Index) -> None:
        super().currentChanged(current, previous)
        self.keep_in_sight()

    def keep_in_sight(self) -> None:
        """The form scrolls too, so that the cursor never leaves the screen."""
        area = self.parentWidget()
        while area is not None and not isinstance(area, QScrollArea):
            area = area.parentWidget()
        if area is not None and self.hasFocus() and (form := area.widget()):
            cell = self.viewport().mapTo(form, self.visualRect(self.currentIndex()).center())
            area.ensureVisible(0, cell.y(), 0, self.verticalHeader().defaultSectionSize() // 2)

    def focusInEvent(self, event: QFocusEvent) -> None:
        super().focusInEvent(event)
        if not self.selectionModel().hasSelection():
            self.setCurrentIndex(self.currentIndex())

    def focusOutEvent(self, event: QFocusEvent) -> None:
        super().focusOutEvent(event)
        # A selection left behind would hide the mark of a bad cell.
        moved_on = event.reason() not in (
            Qt.FocusReason.PopupFocusReason,
            Qt.FocusReason.ActiveWindowFocusReason,
        )
        if moved_on and self.state() != QAbstractItemView.State.EditingState:
            self._forget_return_column()
            self.selectionModel().clearSelection()

    def focusNextPrevChild(self, forward: bool) -> bool:
        """Tab goes cell by cell, and leaves the grid at either end."""
        index, model = self.currentIndex(), self.cells
        on_last_row = index.row() >= model.rowCount() - 1
        at_end = on_last_row and index.column() >= model.columnCount() - 1
        if at_end if forward else index.row() <= 0 and index.column() <= 0:
            return self._leave(forward)
        if forward and self._return_column is None:
            self._return_column = max(index.column(), 0)
        return super().focusNextPrevChild(forward)

    def closeEditor(self, editor: QWidget, hint: _Hint) -> None:
        super().closeEditor(editor, _Hint.NoHint)
        if hint == _Hint.SubmitModelCache:
            self._next_row()
        elif hint in (_Hint.EditNextItem, _Hint.EditPreviousItem):
            self.focusNextPrevChild(hint == _Hint.EditNextItem)
        elif not self.hasFocus():
            self.selectionModel().clearSelection()

    def _leave(self, forward: bool) -> bool:
        self._forget_return_column()
        self.setTabKeyNavigation(False)
        moved = super().focusNextPrevChild(forward)
        self.setTabKeyNavigation(True)
        return moved

    def _next_row(self) -> None:
        """Down, and back to the column where a run of Tabs began."""
        index = self.currentIndex()
        column = index.column() if self._return_column is None else self._return_column
        self._return_column = None
        self.setCurrentIndex(
            self.cells.index(min(index.row() + 1, self.cells.rowCount() - 1), column)
        )

    def _forget_return_column(self) -> None:
        self._return_column = None

    def _selection(self) -> tuple[range, range]:
        parts = self.selectionModel().selection()
        if parts.isEmpty():
            row, column = max(self.currentIndex().row(), 0), max(self.currentIndex().column(), 0)
            return range(row, row + 1), range(column, min(column + 1, self.cells.columnCount()))
        blocks = [parts.at(i) for i in range(parts.count())]
        return (
            range(min(b.top() for b in blocks), max(b.bottom() for b in blocks) + 1),
            range(min(b.left() for b in blocks), max(b.right() for b in blocks) + 1),
        )

    def _selected_cells(self) -> Iterator[tuple[int, int]]:
        rows, columns = self._selection()
        return ((row, column) for row in rows for column in columns)

    def _add_commands(self) -> None:
        commands: list[tuple[str, _Key | str, Callable[[], None]]] = [
            (_("Cut"), _Key.Cut, self.cut),
            (_("Copy"), _Key.Copy, self.copy),
            (_("Paste"), _Key.Paste, self.paste),
            (_("Clear cells"), _Key.Delete, self.clear_cells),
        ]
        if self.cells.grows:
            commands.append((_("Delete rows"), "Ctrl+-", self._delete_rows))
        for text, keys, command in commands:
            action = QAction(text, self, shortcut=QKeySequence(keys))
            action.setShortcutContext(Qt.ShortcutContext.WidgetShortcut)
            action.triggered.connect(command)
            self.addAction(action)
            self.menu.addAction(action)

    def _delete_rows(self) -> None:
        self.cells.delete_rows(self._selection()[0])

    def _show_menu(self, point: QPoint) -> None:
        self.menu.popup(self.viewport().mapToGlobal(point))

    def _fit(self) -> None:
        """Columns as wide as their first rows need, sharing any spare room; height by the rows."""
        model, header = self.cells, self.horizontalHeader()
        rows = range(min(model.rowCount(), _MEASURED_ROWS))
        widths = []
        for column in range(min(model.columnCount(), _MEASURED_COLUMNS)):
            texts = [model.text(r, column) or model.placeholder(r, column) for r in rows]
            needed = max(map(self.fontMetrics().horizontalAdvance, texts), default=0) + 12
            widths.append(min(max(needed, header.sectionSizeHint(column)), _WIDEST_COLUMN))
        spare = self.viewport().width() - sum(widths)
        for column, width in enumerate(widths):
            share = (max(spare, 0) + column) // len(widths)
            header.resizeSection(column, width + share)
        least, most = self._rows_shown
        if most is None:
            return
        height = (
            min(max(model.rowCount(), least), most) * self.verticalHeader().defaultSectionSize()
        )
        bar = self.horizontalScrollBar().sizeHint().height() if spare < 0 else 0
        self.setFixedHeight(header.sizeHint().height() + height + bar + 2 * self.frameWidth())
