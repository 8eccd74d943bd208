"""The text of each bar: on it, or else beside it. It is never shortened, as it may be a number."""

from collections.abc import Iterator, Sequence

from matplotlib.text import Text

from resurs_app.charts.artists import Colour, bar_boxes, bar_colour, text_style
from resurs_app.charts.lettering import Font
from resurs_app.charts.scales import View
from resurs_app.charts.theme import Theme
from resurs_app.presentation.chart import Bars, Panel

_FONT = Font(8)
_PADDING = 3.0  # points
_ABOVE_LINES = 3.5


def bar_texts(panel: Panel, view: View, size: tuple[float, float], theme: Theme) -> Iterator[Text]:
    """`size` is the panel's, in points."""
    placed = [(m, bar_boxes(m, view, size[1])) for m in panel.marks if isinstance(m, Bars)]
    taken = [box for _, boxes in placed for box in boxes.values()]
    for bars, boxes in placed:
        for index, (left, right, bottom, top) in boxes.items():
            y = (bottom + top) / 2
            text = _FONT.printable(bars.texts[index]) if index < len(bars.texts) else ""
            if not (text and 0 < y < 1 and (top - bottom) * size[1] >= 0.7 * _FONT.size):
                continue
            if panel.x.hidden and right > left:  # a block of a diagram holds only a name
                text = _FONT.elide(text, (right - left) * size[0] - 3 * _PADDING)
            length = (_FONT.width(text) + 2 * _PADDING) / size[0]
            left, right = max(left, 0), min(right, 1)
            if length <= right - left:
                yield _text(text, (left + right) / 2, y, bar_colour(bars.role, theme), theme)
                continue
            for start, end in ((right, right + length), (left - length, left)):
                if _is_free(start, end, y, taken):
                    taken.append([start, end, bottom, top])
                    yield _text(text, (start + end) / 2, y, theme.paper, theme)
                    break


def _is_free(start: float, end: float, y: float, boxes: Sequence[Sequence[float]]) -> bool:
    crossed = (left < end and start < right and low < y < high for left, right, low, high in boxes)
    return start >= 0 and end <= 1 and not any(crossed)


def _text(text: str, x: float, y: float, ground: Colour | str, theme: Theme) -> Text:
    return Text(
        x,
        y,
        text,
        horizontalalignment="center",
        verticalalignment="center_baseline",
        zorder=_ABOVE_LINES,
        bbox={"facecolor": ground, "linewidth": 0, "boxstyle": "square,pad=0.05"},
        **text_style(_FONT, theme),
    )
