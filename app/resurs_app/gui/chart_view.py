"""A chart in the window, with its buttons."""

from typing import TYPE_CHECKING

from PySide6.QtCore import QSize, Signal
from PySide6.QtWidgets import QHBoxLayout, QToolButton, QVBoxLayout, QWidget

from resurs_app.charts.sizes import PIXELS_PER_POINT, WIDTH, natural_height
from resurs_app.gui.copying import copy_chart
from resurs_app.language import _
from resurs_app.presentation.chart import Chart

if TYPE_CHECKING:
    from resurs_app.gui.chart_canvas import ChartCanvas

_COMPACT_SIZE = QSize(480, 170)
_LEAST_WIDTH = 260


class ChartView(QWidget):
    """`compact` makes a small preview without controls."""

    save_requested = Signal()
    replied = Signal(object)

    def __init__(self, parent: QWidget | None = None, compact: bool = False) -> None:
        super().__init__(parent)
        self.chart: Chart | None = None
        self.canvas: ChartCanvas | None = None
        self._compact = compact
        self._column = QVBoxLayout(self)
        self._column.setContentsMargins(0, 0, 0, 0)
        self._column.setSpacing(2)
        if compact:
            self.setFixedHeight(_COMPACT_SIZE.height())

    def show_chart(self, chart: Chart, squeeze: float = 1.0) -> None:
        """Show the whole of `chart`, in at least the share `squeeze` of the height it wants."""
        self.chart = chart
        canvas = self.canvas or self._build()
        canvas.setAccessibleName(chart.title)
        if not self._compact:
            canvas.setMinimumHeight(round(squeeze * natural_height(chart) * PIXELS_PER_POINT))
        canvas.show_chart(chart)

    def sizeHint(self) -> QSize:
        if self._compact:
            return _COMPACT_SIZE
        return QSize(round(WIDTH * PIXELS_PER_POINT), super().sizeHint().height())

    def _copy(self) -> None:
        if self.chart is not None:
            copy_chart(self.chart)

    def _build(self) -> "ChartCanvas":
        # Imported late: matplotlib takes longer to load than the rest of the window.
        from resurs_app.gui.chart_canvas import ChartCanvas

        canvas = self.canvas = ChartCanvas(self, self._compact)
        canvas.replied.connect(self.replied)
        canvas.setMinimumWidth(_LEAST_WIDTH)
        self._column.addWidget(canvas, stretch=1)
        if not self._compact:
            self._column.addLayout(self._controls(canvas))
        canvas.show()
        return canvas

    def _controls(self, canvas: "ChartCanvas") -> QHBoxLayout:
        row = QHBoxLayout()
        row.setSpacing(2)
        row.addStretch()
        for name, text, tip, action in (
            (
                "zoom_in",
                "+",
                _("Zoom in (+ or Ctrl+wheel). Drag the chart to move it."),
                canvas.zoom_in,
            ),
            ("zoom_out", "−", _("Zoom out (− or Ctrl+wheel)"), canvas.zoom_out),
            (
                "reset",
                _("Whole chart"),
                _("Show the whole chart (Home or double click)"),
                canvas.reset,
            ),
            ("copy", _("Copy"), _("Copy this chart as a picture"), self._copy),
            (
                "save",
                _("Save chart…"),
                _("Save this chart as PDF, SVG or PNG"),
                self.save_requested,
            ),
        ):
            button = QToolButton(self, autoRaise=True)
            button.setText(text)
            button.setObjectName(name)
            button.setToolTip(tip)
            button.setAccessibleDescription(tip)
            button.clicked.connect(action)
            row.addWidget(button)
            if name == "reset":
                canvas.zoom_changed.connect(button.setEnabled)
        return row
