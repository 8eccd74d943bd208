"""The values under the pointer, as text."""

import numpy as np

from resurs_app.charts.lettering import Font
from resurs_app.charts.scales import View
from resurs_app.charts.ticks import value_text
from resurs_app.presentation.chart import Panel, Points

_REACH = 6.0  # points
_READING_DIGITS = 5


def point_near(
    panel: Panel, view: View, size: tuple[float, float], x: float, y: float
) -> tuple[Points, int] | None:
    """`x` and `y` are shares of a panel of `size` points."""
    found, nearest = None, _REACH
    for mark in panel.marks:
        if isinstance(mark, Points) and len(mark.x):
            across, up = view.x.place_finite(mark.x) - x, view.y.place_finite(mark.y) - y
            distances = np.nan_to_num(np.hypot(across * size[0], up * size[1]), nan=np.inf)
            index = int(distances.argmin())
            if distances[index] < nearest:
                found, nearest = (mark, index), distances[index]
    return found


def readout(panel: Panel, view: View, size: tuple[float, float], x: float, y: float) -> str:
    """A point close by gives its own values."""
    values, digits = (view.x.value(x), view.y.value(y)), 0
    if near := point_near(panel, view, size, x, y):
        mark, index = near
        values, digits = (float(mark.x[index]), float(mark.y[index])), _READING_DIGITS
    parts = [
        f"{_short(scale.axis.label)}: {_short(text)}" if scale.axis.label else _short(text)
        for scale, value in zip((view.x, view.y), values, strict=True)
        if (text := value_text(scale, value, digits))
    ]
    return "\n".join(parts)


def _short(text: str) -> str:
    return Font(9).elide(text, 220)
