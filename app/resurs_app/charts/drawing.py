"""A matplotlib figure that shows one chart after another, reusing what it can."""

from collections.abc import Sequence

import matplotlib
import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.axis import Axis as PlotAxis
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from matplotlib.text import Text
from matplotlib.ticker import FixedFormatter, FixedLocator
from matplotlib.transforms import Affine2D, Bbox, TransformedBbox
from numpy.typing import NDArray

from resurs_app.charts.artists import mark_artist, swatch, text_style
from resurs_app.charts.bar_texts import bar_texts
from resurs_app.charts.layout import TICK_LENGTH, TICK_PAD, Caption, Frame, Placement, lay_out
from resurs_app.charts.legend import LegendItem
from resurs_app.charts.lettering import Font
from resurs_app.charts.scales import View, whole_views
from resurs_app.charts.theme import LIGHT, Theme
from resurs_app.charts.ticks import Tick, has_rows
from resurs_app.presentation.chart import Chart, Panel

# Set once and never toggled, since the window and a report may draw at the same time.
# The defaults come first, so that no matplotlibrc on the machine changes a signed report.
matplotlib.rcdefaults()
matplotlib.rcParams.update(
    {
        "pdf.fonttype": 42,
        "svg.fonttype": "none",
        "hatch.linewidth": 0.6,
        "text.hinting": "no_hinting",  # hinted text is wider than the layout measures it
        "text.parse_math": False,  # safe for logarithmic axes too, as `ticks` writes their labels
    }
)

POINTS_PER_INCH = 72


class Drawing:
    """After `show`, `frames` tells where each panel lies, in points from the lower left corner."""

    def __init__(self, theme: Theme = LIGHT, compact: bool = False) -> None:
        self.theme = theme
        self.figure = Figure(facecolor=theme.paper)
        self.canvas = FigureCanvasAgg(self.figure)
        self.frames: Sequence[Frame] = ()
        self._font = Font(8 if compact else 8.75)
        self._points = Affine2D().scale(1 / POINTS_PER_INCH) + self.figure.dpi_scale_trans
        self._marks: list[Artist] = []
        self._surroundings: dict[object, list[Artist]] = {}

    def show(
        self,
        chart: Chart,
        size: tuple[float, float],
        views: Sequence[View] | None = None,
        titled: bool = False,
    ) -> None:
        """Set the figure up, without drawing it. `size` is in points; `views` zooms the panels."""
        self.figure.set_size_inches(size[0] / POINTS_PER_INCH, size[1] / POINTS_PER_INCH)
        views = views or whole_views(chart.panels)
        layout = lay_out(chart.panels, views, size, self._font, chart.title if titled else "")
        self.frames = layout.frames
        while self._marks:
            self._marks.pop().remove()
        for spare in self.figure.axes[len(chart.panels) :]:
            spare.remove()
        while len(self.figure.axes) < len(chart.panels):
            self._add_axes()
        for axes, panel, view, frame in zip(
            self.figure.axes, chart.panels, views, layout.frames, strict=True
        ):
            self._place(axes, panel, frame, size)
            self._fill(axes, panel, view, frame)
        self._surround(layout)

    def pixels(self) -> NDArray[np.uint8]:
        """Draw the figure at its dpi, as rows of RGBA pixels that last until the next draw."""
        self.canvas.draw()  # type: ignore[no-untyped-call]
        return np.asarray(self.canvas.buffer_rgba())  # type: ignore[no-untyped-call]

    def _add_axes(self) -> None:
        theme = self.theme
        axes = self.figure.add_axes((0, 0, 1, 1), xlim=(0, 1), ylim=(0, 1), facecolor="none")
        axes.spines[["top", "right"]].set_visible(False)
        axes.spines[["left", "bottom"]].set(color=theme.frame, linewidth=0.75)
        axes.set_axisbelow(True)
        axes.tick_params(
            color=theme.frame,
            length=TICK_LENGTH,
            width=0.75,
            pad=TICK_PAD,
            labelcolor=theme.ink,
            labelsize=self._font.size,
            labelfontfamily="DejaVu Sans",
            grid_color=theme.grid,
            grid_linewidth=0.75,
        )
        axes.xaxis.grid(True)
        # The layout places all labels; fixing these spares matplotlib measuring the ticks for them.
        axes.set_title("", y=1)
        for axis in (axes.xaxis, axes.yaxis):
            axis.set_label_coords(0, 0)

    def _place(self, axes: Axes, panel: Panel, frame: Frame, size: tuple[float, float]) -> None:
        width, height = size
        axes.set_position(
            (frame.left / width, frame.bottom / height, frame.width / width, frame.height / height)
        )
        axes.spines[["left", "bottom"]].set_visible(not panel.x.hidden)
        _label(axes.xaxis, frame.x_ticks)
        _label(axes.yaxis, frame.y_ticks)
        if axes.yaxis.get_tick_params()["gridOn"] == has_rows(panel.y):
            axes.yaxis.grid(not has_rows(panel.y))

    def _fill(self, axes: Axes, panel: Panel, view: View, frame: Frame) -> None:
        size = (frame.width, frame.height)
        # A line along the edge, such as a probability of 1, keeps its full width.
        box = Bbox.from_bounds(frame.left, frame.bottom, *size).padded(1)
        clip = TransformedBbox(box, self._points)
        artists = [mark_artist(mark, view, frame.height, self.theme) for mark in panel.marks]
        for artist in [*artists, *bar_texts(panel, view, size, self.theme)]:
            self._marks.append(axes.add_artist(artist))
            artist.set_clip_box(clip)

    def _surround(self, layout: Placement) -> None:
        """Labels and legends, of which most stay as they were from one chart to the next."""
        old, self._surroundings = self._surroundings, {}
        for caption in dict.fromkeys(layout.captions):
            self._surroundings[caption] = old.pop(caption, []) or self._write(caption)
        for entry, x, y in layout.swatches:
            key = (x, y, *((type(mark), mark.role) for mark in entry.marks))
            self._surroundings[key] = old.pop(key, []) or self._sample(entry, x, y)
        for artists in old.values():
            for artist in artists:
                artist.remove()

    def _write(self, caption: Caption) -> list[Artist]:
        text = Text(
            caption.x,
            caption.y,
            caption.text,
            horizontalalignment="center" if caption.centred else "left",
            verticalalignment="center",
            rotation=90 if caption.upright else 0,
            rotation_mode="anchor",
            **text_style(caption.font, self.theme),
        )
        return [self._add(text)]

    def _sample(self, entry: LegendItem, x: float, y: float) -> list[Artist]:
        width = entry.swatch_width
        return [self._add(swatch(mark, x, y, width, self.theme)) for mark in entry.marks]

    def _add(self, artist: Artist) -> Artist:
        artist.set_transform(self._points)
        return self.figure.add_artist(artist)


def _label(axis: PlotAxis, ticks: Sequence[Tick]) -> None:
    axis.set_major_locator(FixedLocator([tick.share for tick in ticks]))
    axis.set_major_formatter(FixedFormatter([tick.text for tick in ticks]))
