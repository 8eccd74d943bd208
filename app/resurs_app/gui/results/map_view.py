"""The maps of a grid of readings, in which a click or an arrow key chooses a cell."""

import math
from collections.abc import Sequence

from PySide6.QtCore import QEvent, QPointF, QRectF, Qt, Signal
from PySide6.QtGui import QColor, QHelpEvent, QKeyEvent, QMouseEvent, QPainter, QPaintEvent, QPen
from PySide6.QtWidgets import QApplication, QLabel, QToolTip, QVBoxLayout, QWidget

from resurs_app.gui.flow import FlowLayout
from resurs_app.gui.widgets import ComboBox, button, discard, row, tooltip
from resurs_app.language import _
from resurs_app.presentation.grid_map import GridMap, Shade

_CENTRE = Qt.AlignmentFlag.AlignCenter
_WIDEST_NAME, _LARGEST_CELL = 140, (80, 40)
_STEPS: dict[int, tuple[int, int]] = {
    Qt.Key.Key_Left: (0, -1),
    Qt.Key.Key_Right: (0, 1),
    Qt.Key.Key_Up: (-1, 0),
    Qt.Key.Key_Down: (1, 0),
}


class MapView(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self._maps: Sequence[GridMap] = ()
        self.kinds, self.canvas = ComboBox(), MapCanvas()
        self.kinds.setAccessibleName(_("Map"))
        self.kinds.activated.connect(self._draw)
        self._legend = FlowLayout()
        self._swatches: list[QLabel] = []
        copy = button(_("Copy"), lambda: QApplication.clipboard().setPixmap(self._picture.grab()))
        self._picture = QWidget(autoFillBackground=True)
        picture = QVBoxLayout(self._picture)
        picture.addLayout(self._legend)
        picture.addWidget(self.canvas, 1)
        layout = QVBoxLayout(self)
        layout.addLayout(row(self.kinds, None, copy))
        layout.addWidget(self._picture, 1)
        for own in (layout, picture):
            own.setContentsMargins(0, 4, 0, 0)

    def show_maps(self, maps: Sequence[GridMap]) -> None:
        chosen, self._maps = self.kinds.currentText(), maps
        self.kinds.clear()
        self.kinds.addItems([own.title for own in maps])
        self.kinds.setCurrentText(chosen)
        if maps:
            self._draw()

    def _draw(self) -> None:
        shown = self._maps[self.kinds.currentIndex()]
        self.canvas.show_map(shown)
        discard(self._swatches)
        self._swatches = [*map(_swatch, shown.legend)]
        for swatch in self._swatches:
            self._legend.addWidget(swatch)
            swatch.show()


class MapCanvas(QWidget):
    """`chosen` carries the element's place in the survey."""

    chosen = Signal(int)

    def __init__(self) -> None:
        super().__init__()
        self.map = GridMap("", (), (), {}, ())
        self._current: tuple[int, int] | None = None
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.setAccessibleName(_("Map"))

    def show_map(self, shown: GridMap) -> None:
        self.map = shown
        self.update()

    def mark(self, rank: int) -> None:
        """Outlines a cell of this element."""
        own = [place for place, cell in self.map.cells.items() if cell.rank == rank]
        self._current = self._current if self._current in own else next(iter(own), None)
        self.update()

    def cell_box(self, down: int, across: int) -> QRectF:
        metrics, shown = self.fontMetrics(), self.map
        left = min(max(map(metrics.horizontalAdvance, shown.rows)), _WIDEST_NAME) + 8
        top = metrics.height() + 2
        width = min((self.width() - left - 2) / len(shown.columns), _LARGEST_CELL[0])
        height = min((self.height() - top - 2) / len(shown.rows), _LARGEST_CELL[1])
        return QRectF(left + across * width, top + down * height, width, height)

    def paintEvent(self, event: QPaintEvent) -> None:
        if not self.map.cells:
            return
        first = self.cell_box(0, 0)
        with QPainter(self) as painter:
            self._paint_names(painter, first)
            font = painter.font()
            font.setPointSizeF(0.85 * font.pointSizeF())
            painter.setFont(font)
            metrics = painter.fontMetrics()
            widest = max(metrics.horizontalAdvance(cell.text) for cell in self.map.cells.values())
            roomy = widest + 2 <= first.width() and metrics.height() <= first.height()
            for (down, across), cell in self.map.cells.items():
                box = first.translated(across * first.width(), down * first.height())
                gap = -1 if min(box.width(), box.height()) > 8 else 0
                painter.fillRect(box.adjusted(0, 0, gap, gap), QColor(cell.shade.ground))
                painter.setPen(QColor(cell.shade.ink))
                painter.drawText(box, _CENTRE, (roomy and cell.text) or cell.shade.sign)
            if self._current in self.map.cells and self._current:
                for colour, width in (("#ffffff", 4), ("#000000", 2)):
                    painter.setPen(QPen(QColor(colour), width))
                    painter.drawRect(self.cell_box(*self._current))

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self._choose(self._place_at(event.position()))

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if (step := _STEPS.get(event.key())) and self._current:
            self._choose((self._current[0] + step[0], self._current[1] + step[1]))
        else:
            super().keyPressEvent(event)

    def event(self, event: QEvent) -> bool:
        if isinstance(event, QHelpEvent) and self.map.cells:
            cell = self.map.cells.get(self._place_at(QPointF(event.pos())))
            text = tooltip(f"{cell.name}: {cell.text}", cell.shade.label) if cell else ""
            QToolTip.showText(event.globalPos(), text, self)
            return True
        return super().event(event)

    def _place_at(self, point: QPointF) -> tuple[int, int]:
        first = self.cell_box(0, 0)
        offset = point - first.topLeft()
        return math.floor(offset.y() / first.height()), math.floor(offset.x() / first.width())

    def _choose(self, place: tuple[int, int]) -> None:
        if cell := self.map.cells.get(place):
            self._current = place
            self.update()
            self.chosen.emit(cell.rank)

    def _paint_names(self, painter: QPainter, first: QRectF) -> None:
        """As many as there is room for."""
        metrics, shown = self.fontMetrics(), self.map
        every = math.ceil(metrics.height() / max(first.height(), 1))
        for down in range(0, len(shown.rows), every):
            middle = first.center().y() + down * first.height()
            box = QRectF(0, middle - metrics.height(), first.left() - 6, 2 * metrics.height())
            text = metrics.elidedText(shown.rows[down], Qt.TextElideMode.ElideMiddle, _WIDEST_NAME)
            painter.drawText(box, Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter, text)
        widest = min(max(map(metrics.horizontalAdvance, shown.columns)), _WIDEST_NAME) + 6
        every = math.ceil(widest / max(first.width(), 1))
        for across in range(0, len(shown.columns), every):
            middle = first.center().x() + across * first.width()
            box = QRectF(middle - widest / 2, 0, widest, first.top())
            painter.drawText(box, _CENTRE, shown.columns[across])


def _swatch(shade: Shade) -> QLabel:
    swatch = QLabel(f"{shade.sign} {shade.label}".strip(), textFormat=Qt.TextFormat.PlainText)
    swatch.setStyleSheet(f"background: {shade.ground}; color: {shade.ink}; padding: 1px 6px")
    return swatch
