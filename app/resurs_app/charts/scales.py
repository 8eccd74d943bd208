"""Where a value lies along an axis, and how much of the axis to show.

Marks reach matplotlib as shares of the axis, 0 to 1, so that logarithmic, reversed, huge and tiny
ranges are all one case and none of them can overflow its transforms.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np

from resurs_app.presentation.chart import (
    Axis,
    Band,
    Bars,
    Level,
    Line,
    Mark,
    Moment,
    Numbers,
    Panel,
    Paths,
    Points,
    Span,
)
from resurs_engine.arrays import Floats

BAR_HEIGHT = 0.62
_HUGE = 1e300
_FAR = 1e4  # in axis lengths: far enough outside to keep the slope of a line that leaves
_FINEST = 1e-9  # the shortest range, as a share of its values, that tick labels can tell apart
_X_MARGIN, _Y_MARGIN = 0.025, 0.06


@dataclass(frozen=True)
class Scale:
    """The visible stretch of an axis; on a logarithmic one `start` and `end` are exponents."""

    axis: Axis
    start: float
    end: float

    def place(self, values: Numbers) -> Floats:
        """Shares of the axis. Infinite values lie far outside; NaN stays NaN."""
        with np.errstate(all="ignore"):
            shares = (_straightened(self.axis, values) - self.start) / (self.end - self.start)
        return np.clip(shares, -_FAR, _FAR)

    def place_finite(self, values: Numbers) -> Floats:
        """As `place`, with NaN for each value that has no place on this axis."""
        return np.where(np.isfinite(_straightened(self.axis, values)), self.place(values), np.nan)

    def value(self, share: float) -> float:
        position = self.start + share * (self.end - self.start)
        return float(10 ** min(position, 308.0)) if self.axis.log else position

    def zoomed(self, factor: float, about: float) -> "Scale":
        return self._showing(about - about / factor, about + (1 - about) / factor)

    def moved(self, share: float) -> "Scale":
        return self._showing(share, 1 + share)

    def _showing(self, first: float, last: float) -> "Scale":
        length = self.end - self.start
        start, end = self.start + first * length, self.start + last * length
        too_far = max(abs(start), abs(end)) > (308 if self.axis.log else 4 * _HUGE)
        if too_far or _too_short(self.axis, start, end):
            return self
        return replace(self, start=start, end=end)


@dataclass(frozen=True)
class View:
    """What one panel shows."""

    x: Scale
    y: Scale


def whole_views(panels: Sequence[Panel]) -> list[View]:
    """Each panel's stated limits, completed so that all its marks show."""
    samples = [_samples(panel) for panel in panels]
    views = []
    for panel, (xs, ys) in zip(panels, samples, strict=True):
        sharing = [x for other, (x, _) in zip(panels, samples, strict=True) if other.x == panel.x]
        x_scale = _covering(panel.x, np.concatenate(sharing), _X_MARGIN)
        shares = x_scale.place(xs)
        outside = (shares < -_FINEST) | (shares > 1 + _FINEST)
        shown = ys if outside.all() else ys[~outside]
        views.append(View(x_scale, _covering(panel.y, shown, _Y_MARGIN)))
    return views


def _straightened(axis: Axis, values: Numbers) -> Floats:
    array = np.asarray(values, dtype=float)
    if not axis.log:
        return array
    with np.errstate(divide="ignore"):
        return np.asarray(np.log10(np.maximum(array, 0)))


def _samples(panel: Panel) -> tuple[Floats, Floats]:
    """The x and y of everything drawn; NaN where a mark crosses the whole panel."""
    pairs = [pair for mark in panel.marks for pair in _corners(mark)]
    return (
        np.concatenate([[], *(x for x, _ in pairs)], dtype=float),
        np.concatenate([[], *(y for _, y in pairs)], dtype=float),
    )


def _corners(mark: Mark) -> Iterator[tuple[Numbers, Numbers]]:
    match mark:
        case Line() | Points():
            yield mark.x, mark.y
        case Paths():
            yield from mark.paths
        case Band():
            yield from ((mark.x, mark.low), (mark.x, mark.high))
        case Level():
            yield [np.nan], [mark.y]
        case Moment():
            yield [mark.x], [np.nan]
        case Span():
            yield [mark.start, mark.end], [np.nan, np.nan]
        case Bars():
            yield mark.start, np.subtract(mark.y, BAR_HEIGHT / 2)
            yield mark.end, np.add(mark.y, BAR_HEIGHT / 2)


def _covering(axis: Axis, values: Floats, margin: float) -> Scale:
    stated = _straightened(axis, [np.nan if end is None else end for end in axis.limits])
    free_start, free_end = ~np.isfinite(stated)
    positions = _straightened(axis, values)
    positions = np.clip(positions[np.isfinite(positions)], -_HUGE, _HUGE)
    low, high = (positions.min(), positions.max()) if positions.size else (0.0, 1.0)
    start, end = np.clip(np.where(np.isfinite(stated), stated, [low, high]), -_HUGE, _HUGE).tolist()
    if free_start:
        start = min(start, end)
    elif free_end:
        end = max(start, end)
    if _too_short(axis, start, end):
        room = 0.5 if axis.log else 0.1 * abs(start) if abs(start) > 1 / _HUGE else 1.0
        if not (free_start or free_end):
            free_start = free_end = True
    else:
        room = margin * (end - start)
    if free_start:
        # A quantity that is never negative gets no negative margin.
        start = max(start - room, 0.0) if start >= 0 and free_end and not axis.log else start - room
    return Scale(axis, start, end + room if free_end else end)


def _too_short(axis: Axis, start: float, end: float) -> bool:
    size = max(abs(start), abs(end), 1.0 if axis.log else 1 / _HUGE)
    return abs(end - start) <= _FINEST * size
