"""Where the panels, labels and legends of a chart go. Lengths are in points, y runs upwards.

Text is measured from the font's tables, so a chart is laid out without being drawn first.
"""

from collections.abc import Sequence
from dataclasses import dataclass

from resurs_app.charts.legend import Legend, LegendItem, arrange, entries_by_panel
from resurs_app.charts.lettering import Font
from resurs_app.charts.scales import View
from resurs_app.charts.sizes import panel_height
from resurs_app.charts.ticks import Tick, x_ticks, y_ticks
from resurs_app.presentation.chart import Panel

TICK_LENGTH = 3.0
TICK_PAD = 2.5
_EDGE = 5.0
_PANEL_GAP = 9.0
_SMALLEST = 12.0
# Shares of the chart: the usual left margin, and the most that row names and legends may take.
_USUAL_MARGIN, _NAMES_SHARE, _LEGEND_SHARE = 0.12, 0.28, 0.3
_TITLE_FONT = Font(10.5, bold=True)


@dataclass(frozen=True)
class Caption:
    """A line of text centred on a point, or starting at it."""

    text: str
    x: float
    y: float
    font: Font
    centred: bool = True
    upright: bool = False


@dataclass(frozen=True)
class Frame:
    """A panel's place, with the ticks that fit it."""

    left: float
    bottom: float
    width: float
    height: float
    x_ticks: Sequence[Tick]
    y_ticks: Sequence[Tick]


@dataclass(frozen=True)
class Placement:
    frames: Sequence[Frame]
    captions: Sequence[Caption]
    swatches: Sequence[tuple[LegendItem, float, float]]


def lay_out(
    panels: Sequence[Panel],
    views: Sequence[View],
    size: tuple[float, float],
    font: Font,
    title: str = "",
) -> Placement:
    return _Planner(panels, views, size, font, title).layout()


class _Planner:
    def __init__(
        self,
        panels: Sequence[Panel],
        views: Sequence[View],
        size: tuple[float, float],
        font: Font,
        title: str,
    ) -> None:
        self._panels, self._views, self._font = panels, views, font
        self._width, self._height = size
        self._title = _TITLE_FONT.fit(title, self._width - 2 * _EDGE, 2) if title else []
        self._top = self._height - _EDGE - len(self._title) * _TITLE_FONT.leading
        self._entries = entries_by_panel(panels, font)
        self._own_x = [
            index + 1 == len(panels) or panels[index + 1].x != panel.x
            for index, panel in enumerate(panels)
        ]

    def layout(self) -> Placement:
        # The legends need the left margin, which needs the ticks, which need the legends' height.
        heights = self._heights(self._legends(_USUAL_MARGIN * self._width, headed=False))
        side_labels = self._side_labels(heights)
        left = self._left(side_labels or [], self._y_ticks(heights))
        legends = self._legends(left, headed=side_labels is None)
        heights = self._heights(legends)
        upright = self._y_ticks(heights)
        left = self._left(side_labels or [], upright)
        width, across = self._x_ticks(left)

        frames, captions, swatches = [], self._title_captions(), []
        top = self._top
        for index, legend in enumerate(legends):
            start = min(left, self._width - _EDGE - legend.width)
            for entry, x, down in legend.places:
                swatches.append((entry, start + x, top - down))
                captions.append(
                    Caption(entry.text, start + x + entry.indent, top - down, entry.font, False)
                )
            bottom = top - self._above(legend) - heights[index]
            frame = Frame(left, bottom, width, heights[index], across[index], upright[index])
            frames.append(frame)
            captions += self._axis_captions(index, frame, side_labels[index] if side_labels else [])
            top = bottom - self._below(index)
        return Placement(frames, captions, swatches)

    def _title_captions(self) -> list[Caption]:
        top, leading = self._height - _EDGE + 2, _TITLE_FONT.leading
        return [
            Caption(line, self._width / 2, top - (row + 0.5) * leading, _TITLE_FONT)
            for row, line in enumerate(self._title)
        ]

    def _axis_captions(self, index: int, frame: Frame, side_label: list[str]) -> list[Caption]:
        font, middle = self._font, frame.bottom + frame.height / 2
        captions = [
            Caption(line, _EDGE + (row + 0.4) * font.leading, middle, font, upright=True)
            for row, line in enumerate(side_label)
        ]
        if self._own_x[index] and (label := self._panels[index].x.label):
            y = frame.bottom - self._below(index) + font.leading / 2
            text = font.elide(label, frame.width)
            captions.append(Caption(text, frame.left + frame.width / 2, y, font))
        return captions

    def _legends(self, left: float, headed: bool) -> list[Legend]:
        """With `headed`, each y label leads its panel's legend instead of standing beside it."""
        font, width = self._font, self._width - min(left, _USUAL_MARGIN * self._width) - _EDGE
        rows = _LEGEND_SHARE * self._height / font.leading
        legends: list[Legend] = []
        for panel, entries in zip(self._panels, self._entries, strict=True):
            allowed = max(int(rows) - (len(self._panels) - len(legends) - 1), 2)
            legends.append(arrange(panel.y.label if headed else "", entries, width, allowed, font))
            rows -= legends[-1].height / font.leading
        return legends

    def _above(self, legend: Legend) -> float:
        return legend.height + 4 if legend.height else 3

    def _below(self, index: int) -> float:
        if not self._own_x[index]:
            return _PANEL_GAP - 3
        lines = 2 if self._panels[index].x.label else 1
        return TICK_LENGTH + TICK_PAD + lines * self._font.leading

    def _heights(self, legends: list[Legend]) -> list[float]:
        taken = sum(self._above(legend) + self._below(i) for i, legend in enumerate(legends))
        free = self._top - taken - _EDGE / 2
        weights = [panel_height(panel) for panel in self._panels]
        return [max(free * weight / sum(weights), _SMALLEST) for weight in weights]

    def _side_labels(self, heights: list[float]) -> list[list[str]] | None:
        """The lines of each y label; None where one is too long to stand beside its panel."""
        labels = []
        for panel, height in zip(self._panels, heights, strict=True):
            lines = self._font.wrap(panel.y.label, height) if panel.y.label else []
            if len(lines) > 2 or " ".join(lines).split() != panel.y.label.split():
                return None
            labels.append(lines)
        return labels

    def _y_ticks(self, heights: list[float]) -> list[list[Tick]]:
        return [
            y_ticks(view.y, height, self._font, _NAMES_SHARE * self._width)
            for view, height in zip(self._views, heights, strict=True)
        ]

    def _left(self, side_labels: list[list[str]], ticks: list[list[Tick]]) -> float:
        lines = [line for panel in ticks for tick in panel for line in tick.text.split("\n")]
        labels = max(map(len, side_labels), default=0) * self._font.leading
        widest = max(map(self._font.width, lines), default=0)
        return _EDGE + labels + 2 + widest + TICK_PAD + TICK_LENGTH

    def _x_ticks(self, left: float) -> tuple[float, list[list[Tick]]]:
        """The width that leaves room for the last label, and each panel's ticks."""
        width = max(self._width - left - 2 * _EDGE, _SMALLEST)
        across = [x_ticks(view.x, width, self._font) for view in self._views]
        for tick in (tick for ticks in across for tick in ticks if tick.share > 0.5):
            room = self._width - left - 2 - self._font.width(tick.text) / 2
            width = max(min(width, room / tick.share), _SMALLEST)
        return width, [
            [Tick(tick.share, self._shown(tick, left, width) if own else "") for tick in ticks]
            for ticks, own in zip(across, self._own_x, strict=True)
        ]

    def _shown(self, tick: Tick, left: float, width: float) -> str:
        cut_off = self._font.width(tick.text) / 2 > left + tick.share * width
        return "" if cut_off else tick.text
