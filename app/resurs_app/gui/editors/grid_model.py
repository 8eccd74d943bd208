"""The model behind every grid: cells as text, with a blank row always waiting at the end."""

from collections.abc import Mapping, Sequence
from typing import Any

from PySide6.QtCore import QAbstractTableModel, QModelIndex, QPersistentModelIndex, Qt, Signal
from PySide6.QtGui import QGuiApplication

from resurs_app.gui.widgets import ERROR_COLOUR, tint, tooltip

Index = QModelIndex | QPersistentModelIndex
Cells = Mapping[tuple[int, int], str]
_ROOT = QModelIndex()
# Plain ints and ready flags: Qt asks for these thousands of times a repaint.
_DISPLAY, _EDIT, _TIP, _BACKGROUND, _FOREGROUND = (
    Qt.ItemDataRole.DisplayRole.value,
    Qt.ItemDataRole.EditRole.value,
    Qt.ItemDataRole.ToolTipRole.value,
    Qt.ItemDataRole.BackgroundRole.value,
    Qt.ItemDataRole.ForegroundRole.value,
)
_EDITABLE = Qt.ItemFlag.ItemIsEnabled | Qt.ItemFlag.ItemIsSelectable | Qt.ItemFlag.ItemIsEditable


class GridModel(QAbstractTableModel):
    """It never changes its own value: it emits `edited`, and is then shown the outcome."""

    edited = Signal(object)
    grows = True

    def __init__(self) -> None:
        super().__init__()
        self._row_count = self._column_count = 0
        self._headings: Sequence[str] = ()
        self._problems: Cells = {}

    def text(self, row: int, column: int) -> str:
        raise NotImplementedError

    def write(self, cells: Cells) -> None:
        """Change these cells as one edit; they may lie past the last row."""
        raise NotImplementedError

    def delete_rows(self, rows: range) -> None:
        raise NotImplementedError

    def placeholder(self, row: int, column: int) -> str:
        return ""

    def advice(self, column: int) -> str:
        return ""

    def options(self, column: int) -> Sequence[str]:
        """The texts to pick from, where a column is a choice."""
        return ()

    def row_heading(self, row: int) -> str:
        return str(row + 1)

    def set_problems(self, problems: Cells) -> None:
        if problems != self._problems:
            self._problems = problems
            self._repaint()

    def rowCount(self, parent: Index = _ROOT) -> int:
        return 0 if parent.isValid() else self._row_count

    def columnCount(self, parent: Index = _ROOT) -> int:
        return 0 if parent.isValid() else self._column_count

    def flags(self, index: Index) -> Qt.ItemFlag:
        return _EDITABLE

    def data(self, index: Index, role: int = _DISPLAY) -> Any:
        if role == _DISPLAY:
            row, column = index.row(), index.column()
            return self.text(row, column) or self.placeholder(row, column)
        if role == _FOREGROUND:
            if not self.text(index.row(), index.column()):
                return QGuiApplication.palette().placeholderText()
        elif role == _BACKGROUND:
            if self._problems and (index.row(), index.column()) in self._problems:
                return tint(ERROR_COLOUR)
        elif role == _EDIT:
            return self.text(index.row(), index.column())
        elif role == _TIP:
            problem = self._problems.get((index.row(), index.column()), "")
            return tooltip(problem, self.advice(index.column())) or None
        return None

    def setData(self, index: Index, value: Any, role: int = _EDIT) -> bool:
        if value != self.text(index.row(), index.column()):
            self.write({(index.row(), index.column()): value})
        return True

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = _DISPLAY) -> Any:
        if role not in (_DISPLAY, _TIP):
            return None
        if orientation == Qt.Orientation.Vertical:
            return self.row_heading(section) if role == _DISPLAY else None
        heading = self._headings[section] if section < len(self._headings) else ""
        return heading if role == _DISPLAY else tooltip(self.advice(section) or heading)

    def _reshape(self, filled_rows: int, headings: Sequence[str]) -> None:
        """Follow a new value without a reset, which would lose the cursor and the selection."""
        rows, columns = filled_rows + self.grows, len(headings)
        renamed, self._headings = headings != self._headings, headings
        if columns > self._column_count:
            self.beginInsertColumns(_ROOT, self._column_count, columns - 1)
            self._column_count = columns
            self.endInsertColumns()
        elif columns < self._column_count:
            self.beginRemoveColumns(_ROOT, columns, self._column_count - 1)
            self._column_count = columns
            self.endRemoveColumns()
        if rows > self._row_count:
            self.beginInsertRows(_ROOT, self._row_count, rows - 1)
            self._row_count = rows
            self.endInsertRows()
        elif rows < self._row_count:
            self.beginRemoveRows(_ROOT, rows, self._row_count - 1)
            self._row_count = rows
            self.endRemoveRows()
        if renamed and columns:
            self.headerDataChanged.emit(Qt.Orientation.Horizontal, 0, columns - 1)
        self._repaint()

    def _repaint(self) -> None:
        # Unlike dataChanged, this does not make a view overwrite the cell being typed in.
        self.layoutChanged.emit()
