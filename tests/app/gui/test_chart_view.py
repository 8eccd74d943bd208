import subprocess
import sys

import pytest
from PySide6.QtCore import QEvent, QPoint, QPointF, Qt
from PySide6.QtGui import QColor, QPalette, QWheelEvent
from PySide6.QtWidgets import QApplication, QLabel, QToolButton

from resurs_app.charts.sizes import PIXELS_PER_POINT
from resurs_app.gui.chart_view import ChartView
from resurs_app.presentation.chart import Axis, Chart, Line, Panel, Points

TIME = Axis("Time <b>", (0, 10))
CHART = Chart(
    "Wall",
    [
        Panel(TIME, Axis("Wall", (0, 4)), [Line([0, 10], [4, 1], "Trend"), Points([5], [2])]),
        Panel(TIME, Axis("Share", (0, 1), percent=True), [Line([0, 10], [1, 0])]),
    ],
)
LEFT, CONTROL = Qt.MouseButton.LeftButton, Qt.KeyboardModifier.ControlModifier


@pytest.fixture
def view(qtbot):
    view = ChartView()
    qtbot.addWidget(view)
    view.resize(650, 420)
    view.show_chart(CHART)
    with qtbot.waitExposed(view):
        view.show()
    QApplication.processEvents()
    return view


def spot(view, x, y):
    frame = view.canvas.drawing.frames[0]
    across, up = frame.left + x * frame.width, frame.bottom + y * frame.height
    return QPoint(
        round(across * PIXELS_PER_POINT), round(view.canvas.height() - up * PIXELS_PER_POINT)
    )


def times(view, panel=0):
    scale = view.canvas.views[panel].x
    return pytest.approx((scale.start, scale.end), abs=0.03)


def turn_wheel(view, modifiers):
    at, buttons = QPointF(spot(view, 0.2, 0.5)), Qt.MouseButton.NoButton
    phase = Qt.ScrollPhase.NoScrollPhase
    event = QWheelEvent(at, at, QPoint(), QPoint(0, 120), buttons, modifiers, phase, False)
    QApplication.sendEvent(view.canvas, event)
    return event


def test_matplotlib_waits_for_the_first_chart_and_pixels_follow_the_screen():
    script = """
import os, sys
os.environ["QT_SCALE_FACTOR"] = "1.5"
from PySide6.QtWidgets import QApplication
from resurs_app.gui.chart_view import ChartView
from resurs_app.presentation.chart import Axis, Chart, Panel
application = QApplication([])
view = ChartView(compact=True)
view.resize(view.sizeHint())
view.show()
print("matplotlib" in sys.modules)
view.show_chart(Chart("", [Panel(Axis(), Axis(), [])]))
view.grab()
print(view.canvas.drawing.pixels().shape)
"""
    done = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True)
    assert done.stdout.splitlines() == ["False", "(255, 720, 4)"], done.stderr


def test_the_plain_wheel_is_left_to_the_page(view):
    assert not turn_wheel(view, Qt.KeyboardModifier.NoModifier).isAccepted()
    assert times(view) == (0, 10)


def test_control_wheel_zooms_about_the_pointer_and_the_shared_axis_follows(view):
    turn_wheel(view, CONTROL)
    assert times(view) == (2 - 2 / 1.3, 2 + 8 / 1.3)
    assert view.canvas.views[1].x == view.canvas.views[0].x
    assert (view.canvas.views[1].y.start, view.canvas.views[1].y.end) == (0, 1)


def test_dragging_pans_and_a_double_click_resets(view, qtbot):
    qtbot.mousePress(view.canvas, LEFT, pos=spot(view, 0.5, 0.5))
    qtbot.mouseMove(view.canvas, spot(view, 0.3, 0.5))
    qtbot.mouseRelease(view.canvas, LEFT, pos=spot(view, 0.3, 0.5))
    assert times(view) == (2, 12)
    qtbot.mouseDClick(view.canvas, LEFT)
    assert times(view) == (0, 10)


def test_the_keyboard_zooms_pans_and_resets(view, qtbot):
    for key, expected in (
        (Qt.Key.Key_Right, (1, 11)),
        (Qt.Key.Key_Minus, (-0.5, 12.5)),
        (Qt.Key.Key_Plus, (1, 11)),
        (Qt.Key.Key_Home, (0, 10)),
    ):
        qtbot.keyClick(view.canvas, key)
        assert times(view) == expected


def test_the_buttons(view, qtbot):
    buttons = {button.objectName(): button for button in view.findChildren(QToolButton)}
    assert not buttons["reset"].isEnabled()
    buttons["zoom_out"].click()
    assert times(view) == (-1.5, 11.5)
    buttons["reset"].click()
    assert times(view) == (0, 10)
    with qtbot.waitSignal(view.save_requested):
        buttons["save"].click()


def test_values_under_the_pointer_are_plain_text(view, qtbot):
    label = view.findChild(QLabel)
    qtbot.mouseMove(view.canvas, spot(view, 0.505, 0.5))
    qtbot.waitUntil(lambda: label.text() == "Time <b>: 5\nWall: 2")
    assert label.isVisible()
    assert label.textFormat() == Qt.TextFormat.PlainText


def test_the_chart_follows_a_change_of_palette(view):
    def lightness_range():
        image = view.canvas.grab().toImage()
        column = spot(view, 0.5, 0.5).x()
        point = image.pixelColor(column, spot(view, 0.5, 0.5).y())
        return image.pixelColor(1, 1).lightnessF(), point.lightnessF()

    paper, point = lightness_range()
    assert paper > 0.8 > 0.3 > point
    view.setPalette(QPalette(QColor("#202020")))
    paper, point = lightness_range()
    assert point > 0.8 > 0.3 > paper


def test_a_burst_of_charts_is_drawn_once(view):
    draws = []
    view.canvas.drawing.canvas.mpl_connect("draw_event", draws.append)
    for _ in range(3):
        view.show_chart(CHART)
    QApplication.processEvents()
    view.repaint()
    assert len(draws) == 1


def test_deleting_the_view_with_a_draw_pending(qtbot):
    view = ChartView()
    view.show()
    view.show_chart(CHART)
    with qtbot.waitSignal(view.destroyed):
        view.deleteLater()
        QApplication.sendPostedEvents(None, QEvent.Type.DeferredDelete)
    QApplication.processEvents()
