"""The picture of a chart in the window, which zooms and pans by mouse and keyboard."""

import math
from dataclasses import replace
from functools import partial

from PySide6.QtCore import QEvent, QPoint, QPointF, Qt, Signal
from PySide6.QtGui import (
    QImage,
    QKeyEvent,
    QMouseEvent,
    QPainter,
    QPaintEvent,
    QPalette,
    QWheelEvent,
)
from PySide6.QtWidgets import QFrame, QLabel, QMenu, QWidget

from resurs_app.charts.drawing import POINTS_PER_INCH, Drawing
from resurs_app.charts.readout import point_near, readout
from resurs_app.charts.scales import View, whole_views
from resurs_app.charts.sizes import PIXELS_PER_POINT
from resurs_app.charts.theme import DARK, LIGHT, Theme
from resurs_app.presentation.chart import Chart

_ZOOM_STEP = 1.3
_WHEEL_NOTCH = 120
_TAG_OFFSET = 14
_CLICK_PIXELS = 4
_ARROWS: dict[int, tuple[float, float]] = {
    Qt.Key.Key_Left: (-0.1, 0),
    Qt.Key.Key_Right: (0.1, 0),
    Qt.Key.Key_Up: (0, 0.1),
    Qt.Key.Key_Down: (0, -0.1),
}


class _ValuesTag(QLabel):
    """The values under the pointer, which follow it about the chart."""

    def __init__(self, canvas: QWidget) -> None:
        super().__init__(canvas)
        self._canvas = canvas
        self.setTextFormat(Qt.TextFormat.PlainText)
        self.setFrameShape(QFrame.Shape.StyledPanel)
        self.setAutoFillBackground(True)
        self.setMargin(3)
        self.setAttribute(Qt.WidgetAttribute.WA_TransparentForMouseEvents)
        self.hide()

    def show_beside(self, pointer: QPoint, text: str) -> None:
        self.setText(text)
        self.adjustSize()
        x, y = pointer.x() + _TAG_OFFSET, pointer.y() - _TAG_OFFSET - self.height()
        self.move(
            max(min(x, self._canvas.width() - self.width()), 0),
            y if y >= 0 else pointer.y() + _TAG_OFFSET,
        )
        self.setVisible(bool(text))


class ChartCanvas(QWidget):
    """Draws only when painted, so a burst of changes costs one draw and a hidden chart none."""

    zoom_changed = Signal(bool)  # whether the view differs from the whole chart
    replied = Signal(object)  # what was chosen for a point that was clicked

    def __init__(self, parent: QWidget, compact: bool) -> None:
        super().__init__(parent)
        self._compact = compact
        self._chart = Chart("", ())
        self._whole: list[View] = []
        self.views: list[View] = []
        self.drawing = Drawing(self._theme(), compact)
        self._image = QImage()
        self._values = _ValuesTag(self)
        self._drawn_for: object = None
        self.point_menu = QMenu(self)
        self._pressed_at = QPointF()
        self._grip: tuple[int, QPointF] | None = None
        self.setAttribute(Qt.WidgetAttribute.WA_OpaquePaintEvent)
        if compact:
            self.setAttribute(Qt.WidgetAttribute.WA_TransparentForMouseEvents)
        else:
            self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
            self.setCursor(Qt.CursorShape.CrossCursor)
            self.setMouseTracking(True)

    def show_chart(self, chart: Chart) -> None:
        self._chart, self._whole, self._grip = chart, whole_views(chart.panels), None
        self.reset()

    def reset(self) -> None:
        self._show(self._whole)

    def zoom_in(self) -> None:
        self._zoom(_ZOOM_STEP)

    def zoom_out(self) -> None:
        self._zoom(1 / _ZOOM_STEP)

    def paintEvent(self, event: QPaintEvent) -> None:
        self._draw_if_stale()
        with QPainter(self) as painter:
            painter.drawImage(0, 0, self._image)
            if self.hasFocus() and self.window().testAttribute(
                Qt.WidgetAttribute.WA_KeyboardFocusChange
            ):
                painter.setPen(self.palette().color(QPalette.ColorRole.Highlight))
                painter.drawRect(self.rect().adjusted(0, 0, -1, -1))

    def wheelEvent(self, event: QWheelEvent) -> None:
        spot = self._spot(event.position())
        if spot is None or not event.modifiers() & Qt.KeyboardModifier.ControlModifier:
            event.ignore()
            return
        index, x, y = spot
        factor, view = _ZOOM_STEP ** (event.angleDelta().y() / _WHEEL_NOTCH), self.views[index]
        self._show_in(index, View(view.x.zoomed(factor, x), view.y.zoomed(factor, y)))

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self._pressed_at = event.position()
        if event.button() == Qt.MouseButton.LeftButton and (spot := self._spot(event.position())):
            self._grip = (spot[0], event.position())
            self.setCursor(Qt.CursorShape.ClosedHandCursor)

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        if self._grip:
            self._drag(*self._grip, event.position())
        elif spot := self._spot(event.position()):
            index, x, y = spot
            frame = self.drawing.frames[index]
            size = (frame.width, frame.height)
            text = readout(self._chart.panels[index], self.views[index], size, x, y)
            self._values.show_beside(event.position().toPoint(), text)
        else:
            self._values.hide()

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        self._grip = None
        self.setCursor(Qt.CursorShape.CrossCursor)
        if (event.position() - self._pressed_at).manhattanLength() < _CLICK_PIXELS:
            self._offer_replies(event.position())

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        self.reset()

    def leaveEvent(self, event: QEvent) -> None:
        self._values.hide()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        key = event.key()
        if key in (Qt.Key.Key_Plus, Qt.Key.Key_Equal):
            self.zoom_in()
        elif key == Qt.Key.Key_Minus:
            self.zoom_out()
        elif key == Qt.Key.Key_Home:
            self.reset()
        elif key in _ARROWS:
            x, y = _ARROWS[key]
            self._show([View(view.x.moved(x), view.y.moved(y)) for view in self.views])
        else:
            super().keyPressEvent(event)

    def _offer_replies(self, position: QPointF) -> None:
        if (spot := self._spot(position)) is None:
            return
        index, x, y = spot
        frame = self.drawing.frames[index]
        size = (frame.width, frame.height)
        near = point_near(self._chart.panels[index], self.views[index], size, x, y)
        if near and near[0].replies:
            self.point_menu.clear()
            for reply in near[0].replies(near[1]):
                self.point_menu.addAction(reply.label, partial(self.replied.emit, reply))
            self.point_menu.popup(self.mapToGlobal(position.toPoint()))

    def _zoom(self, factor: float) -> None:
        self._show([View(v.x.zoomed(factor, 0.5), v.y.zoomed(factor, 0.5)) for v in self.views])

    def _drag(self, index: int, start: QPointF, end: QPointF) -> None:
        frame, view = self.drawing.frames[index], self.views[index]
        shift = (end - start) / PIXELS_PER_POINT
        self._grip = (index, end)
        x, y = view.x.moved(-shift.x() / frame.width), view.y.moved(shift.y() / frame.height)
        self._show_in(index, View(x, y))

    def _show_in(self, index: int, changed: View) -> None:
        """Change one panel's view; those that share its x axis follow."""
        views = [replace(v, x=changed.x) if v.x.axis == changed.x.axis else v for v in self.views]
        views[index] = changed
        self._show(views)

    def _show(self, views: list[View]) -> None:
        self.views, self._drawn_for = views, None
        self.update()
        self._values.hide()
        self.zoom_changed.emit(views != self._whole)

    def _spot(self, position: QPointF) -> tuple[int, float, float] | None:
        """The panel under a position, and the position as shares of that panel."""
        if len(self.drawing.frames) != len(self.views):
            return None
        for index, frame in enumerate(self.drawing.frames):
            x = (position.x() / PIXELS_PER_POINT - frame.left) / frame.width
            y = ((self.height() - position.y()) / PIXELS_PER_POINT - frame.bottom) / frame.height
            if 0 <= x <= 1 and 0 <= y <= 1:
                return index, x, y
        return None

    def _theme(self) -> Theme:
        base = self.palette().color(QPalette.ColorGroup.Active, QPalette.ColorRole.Base)
        return replace(DARK if base.lightnessF() < 0.5 else LIGHT, paper=base.name())

    def _draw_if_stale(self) -> None:
        theme, ratio = self._theme(), self.devicePixelRatioF()
        if self._drawn_for == (theme, ratio, self.size()):
            return
        # Noted first, so that a failure is reported once and not on every repaint.
        self._drawn_for, self._image = (theme, ratio, self.size()), QImage()
        if theme != self.drawing.theme:
            self.drawing = Drawing(theme, self._compact)
        scale = PIXELS_PER_POINT * ratio
        self.drawing.figure.set_dpi(POINTS_PER_INCH * scale)
        # Whole device pixels, and a hair more so that matplotlib does not round one away.
        width, height = (math.ceil(side * ratio) + 1e-3 for side in (self.width(), self.height()))
        self.drawing.show(self._chart, (width / scale, height / scale), self.views)
        pixels = self.drawing.pixels()
        rows, columns = pixels.shape[:2]
        self._image = QImage(pixels.data, columns, rows, QImage.Format.Format_RGBA8888).copy()
        self._image.setDevicePixelRatio(ratio)
