"""The user's own sheet, coloured by role, with a picker over each column."""

from collections.abc import Sequence
from functools import partial

from PySide6.QtCore import (
    QAbstractTableModel,
    QModelIndex,
    QPersistentModelIndex,
    QSize,
    Qt,
    Signal,
)
from PySide6.QtGui import QColor, QGuiApplication, QResizeEvent
from PySide6.QtWidgets import QComboBox, QHeaderView, QTableView

from resurs_app.gui.widgets import WARNING_COLOUR, ComboBox, tint, tooltip
from resurs_app.language import _, formats
from resurs_app.tables.table import Table, quoted
from resurs_app.tables.uses import ROLES, ROW_ROLES

Index = QModelIndex | QPersistentModelIndex
_ROOT = QModelIndex()
_Role = Qt.ItemDataRole
_NAMES, _TIMES, _VALUES, _INPUTS, _MARKS = map(
    QColor, ("#3b82d6", "#9560d0", "#2ea05a", "#e07b28", "#1aa5a5")
)
_COLOURS = {
    **dict.fromkeys(("name", "spot"), _NAMES),
    **dict.fromkeys(("time", "commissioned", "last_working", "entry", "depth"), _TIMES),
    **dict.fromkeys(("reading", "cost", "failed"), _VALUES),
    **dict.fromkeys(
        ("replaced", "ignore", "less_than", "units", "currency", "remark", "struck"), _MARKS
    ),
}
_IDLE = ("unknown", "unused")
_WIDEST, _FITTED = 220, 60


class SheetModel(QAbstractTableModel):
    """Numbers stand to the right and text to the left, so that a misread column shows."""

    table = Table((), (), ())
    asked: frozenset[tuple[int, int]] = frozenset()

    def rowCount(self, parent: Index = _ROOT) -> int:
        return 0 if parent.isValid() else len(self.table)

    def columnCount(self, parent: Index = _ROOT) -> int:
        return 0 if parent.isValid() else len(self.table.columns)

    def data(self, index: Index, role: int = _Role.DisplayRole) -> object:
        row, column = index.row(), index.column()
        cell, use = self.table.cells[column][row], self.table.use(column)
        idle = use.role in _IDLE or self.table.row_roles.get(row, "data") != "data"
        if role == _Role.DisplayRole:
            text = self.table.texts(column)[row]
            return (
                formats.local_dates(quoted(text))
                if isinstance(text, str)
                else formats.exact(text)
                if text is not None
                else ""
            )
        if role == _Role.TextAlignmentRole:
            side = (
                Qt.AlignmentFlag.AlignLeft if isinstance(cell, str) else Qt.AlignmentFlag.AlignRight
            )
            return side | Qt.AlignmentFlag.AlignVCenter
        if role == _Role.BackgroundRole and (row, column) in self.asked:
            return tint(WARNING_COLOUR, 150)
        if role == _Role.BackgroundRole and not idle:
            return tint(_COLOURS.get(use.role, _INPUTS), 45)
        if role == _Role.ForegroundRole and idle:
            return QGuiApplication.palette().placeholderText()
        return None

    def headerData(
        self, section: int, orientation: Qt.Orientation, role: int = _Role.DisplayRole
    ) -> object:
        if orientation == Qt.Orientation.Vertical:
            kind = self.table.row_roles.get(section, "data")
            text = str(self.table.lines[section]) + (
                "" if kind == "data" else f" · {_(ROW_ROLES[kind])}"
            )
            return text if role == _Role.DisplayRole else None
        name, titled = self.table.columns[section], self.table.use(section).titled
        if role == _Role.ToolTipRole:
            return tooltip(name, _("From the title of the sheet.") if titled else "")
        return ("↑ " * titled + quoted(name, 32)) if role == _Role.DisplayRole else None


class _PickerHeader(QHeaderView):
    """Only the columns that have come into view have a picker: a sheet may have thousands."""

    picked = Signal(int, str)

    def __init__(self, parent: QTableView, model: SheetModel) -> None:
        super().__init__(Qt.Orientation.Horizontal, parent)
        self._model, self.roles = model, tuple[str, ...]()
        self._pickers: dict[int, QComboBox] = {}
        self._picker_height = ComboBox().sizeHint().height()
        self.setDefaultAlignment(Qt.AlignmentFlag.AlignHCenter | Qt.AlignmentFlag.AlignBottom)
        self.setSectionsClickable(True)
        self.setResizeContentsPrecision(30)
        self.sectionResized.connect(self.place)

    def sizeHint(self) -> QSize:
        return super().sizeHint() + QSize(0, self._picker_height + 2)

    def picker(self, column: int) -> QComboBox:
        if column not in self._pickers:
            box = self._pickers[column] = ComboBox()
            box.setParent(self.viewport())
            box.activated.connect(partial(self._pick, column))
            self._fill(column)
        return self._pickers[column]

    def refill(self) -> None:
        for column in self._pickers:
            if column < self.count():
                self._fill(column)
        self.place()

    def place(self) -> None:
        first, last = (
            max(self.logicalIndexAt(0), 0),
            self.logicalIndexAt(self.viewport().width() - 1),
        )
        shown = range(first, (self.count() - 1 if last < 0 else last) + 1)
        for column in shown:
            x, width = self.sectionViewportPosition(column), self.sectionSize(column)
            self.picker(column).setGeometry(x + 1, 1, width - 3, self._picker_height)
        for column, box in self._pickers.items():
            box.setVisible(column in shown)

    def _fill(self, column: int) -> None:
        box, table = self._pickers[column], self._model.table
        box.clear()
        for role in dict.fromkeys([*self.roles, table.use(column).role]):
            box.addItem(_(ROLES[role]), role)
        box.setCurrentIndex(box.findData(table.use(column).role))
        box.setAccessibleName(table.columns[column])
        box.setMaxVisibleItems(box.count())
        box.view().setMinimumWidth(box.view().sizeHintForColumn(0) + 30)

    def _pick(self, column: int, item: int) -> None:
        self.picked.emit(column, self._pickers[column].itemData(item))


class SheetView(QTableView):
    """`picked` carries the columns whose role was chosen, and that role."""

    picked = Signal(list, str)

    def __init__(self) -> None:
        super().__init__(wordWrap=False)
        self.sheet = SheetModel(self)
        self.header = _PickerHeader(self, self.sheet)
        self.setHorizontalHeader(self.header)
        self.setModel(self.sheet)
        self.setTabKeyNavigation(False)
        self.setAccessibleName(_("Preview"))
        self.setHorizontalScrollMode(QTableView.ScrollMode.ScrollPerPixel)
        self.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 6)
        self.horizontalScrollBar().valueChanged.connect(self.header.place)
        self.header.picked.connect(self._pick)

    def show_sheet(
        self, table: Table, roles: Sequence[str], asked: frozenset[tuple[int, int]]
    ) -> None:
        """The same sheet keeps its place and its selection."""
        model = self.sheet
        same = (list(table.columns), len(table)) == (list(model.table.columns), len(model.table))
        if not same:
            model.beginResetModel()
        model.table, model.asked, self.header.roles = table, asked, tuple(roles)
        if same:
            model.layoutChanged.emit()
        else:
            model.endResetModel()
        for column in range(min(_FITTED, len(table.columns))):
            role = self.fontMetrics().horizontalAdvance(_(ROLES[table.use(column).role])) + 38
            own = max(self.sizeHintForColumn(column), self.header.sectionSizeHint(column)) + 8
            self.setColumnWidth(column, min(max(own, role), _WIDEST))
        self.header.refill()

    def chosen_columns(self) -> list[int]:
        ranges = self.selectionModel().selection().toList()
        return sorted({column for own in ranges for column in range(own.left(), own.right() + 1)})

    def chosen_rows(self) -> list[int]:
        """None where whole columns are selected."""
        ranges = self.selectionModel().selection().toList()
        whole = any(own.height() == self.sheet.rowCount() > 1 for own in ranges)
        return (
            []
            if whole
            else sorted({r for own in ranges for r in range(own.top(), own.bottom() + 1)})
        )

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self.header.place()

    def _pick(self, column: int, role: str) -> None:
        """For all the selected columns, where they are selected whole and this is one of them."""
        chosen = [] if self.chosen_rows() else self.chosen_columns()
        if column not in chosen:
            self.selectColumn(column)
        self.picked.emit(chosen if column in chosen else [column], role)
