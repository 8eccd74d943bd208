"""The table as it will be imported."""

from collections.abc import Mapping

from PySide6.QtCore import QAbstractTableModel, QModelIndex, QPersistentModelIndex, Qt

from resurs_app.language import formats
from resurs_app.tables.table import Table, quoted

Index = QModelIndex | QPersistentModelIndex
_ROOT = QModelIndex()


class PreviewModel(QAbstractTableModel):
    """Numbers stand to the right and text to the left, so that a misread column shows."""

    _table = Table((), (), ())
    _roles: Mapping[int, str] = {}

    def show_table(self, table: Table | None) -> None:
        self.beginResetModel()
        self._table = Table((), (), ()) if table is None else table
        self.endResetModel()

    def show_roles(self, labels: Mapping[int, str]) -> None:
        self._roles = labels
        if self._table.columns:
            self.headerDataChanged.emit(Qt.Orientation.Horizontal, 0, self.columnCount() - 1)

    def rowCount(self, parent: Index = _ROOT) -> int:
        return 0 if parent.isValid() else len(self._table)

    def columnCount(self, parent: Index = _ROOT) -> int:
        return 0 if parent.isValid() else len(self._table.columns)

    def data(self, index: Index, role: int = Qt.ItemDataRole.DisplayRole) -> object:
        if role not in (Qt.ItemDataRole.DisplayRole, Qt.ItemDataRole.TextAlignmentRole):
            return None
        cell = self._table.cells[index.column()][index.row()]
        if role == Qt.ItemDataRole.TextAlignmentRole:
            side = (
                Qt.AlignmentFlag.AlignLeft if isinstance(cell, str) else Qt.AlignmentFlag.AlignRight
            )
            return side | Qt.AlignmentFlag.AlignVCenter
        if cell is None:
            return ""
        return quoted(cell) if isinstance(cell, str) else formats.exact(cell)

    def headerData(
        self, section: int, orientation: Qt.Orientation, role: int = Qt.ItemDataRole.DisplayRole
    ) -> object:
        if role != Qt.ItemDataRole.DisplayRole:
            return None
        if orientation == Qt.Orientation.Vertical:
            return str(self._table.lines[section])
        used = f"→ {quoted(self._roles[section], 26)}" if section in self._roles else ""
        return f"{quoted(self._table.columns[section], 28)}\n{used}"
