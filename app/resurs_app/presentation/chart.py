"""A chart as data. One renderer draws them all, so every method looks alike in every medium.

A mark's `role` chooses its colour, dashes, marker and hatching. A mark with a `label` is named in
the legend. Points that are not finite are left out; an infinite end of a band, span or bar runs
to the edge.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Literal

from resurs_app.messages import Reply
from resurs_app.register.timing.axis import TimeAxis
from resurs_engine.arrays import Floats

Numbers = Sequence[float] | Floats
Role = Literal[
    "main",  # the headline's trajectory, curve or band
    "second",  # what it is compared with, such as the published form
    "third",
    "fourth",
    "data",  # measurements
    "other_data",  # measurements set apart: checking, censored or excluded
    "background",  # context, such as the fleet
    "limit",
    "now",
    "answer",
]


@dataclass(frozen=True)
class Line:
    x: Numbers
    y: Numbers
    label: str = ""
    role: Role = "main"


@dataclass(frozen=True)
class Paths:
    """Many thin lines, each an (x, y) pair, under one label."""

    paths: Sequence[tuple[Numbers, Numbers]]
    label: str = ""
    role: Role = "background"


@dataclass(frozen=True)
class Points:
    """`replies` gives what a click on a point offers, by its place."""

    x: Numbers
    y: Numbers
    label: str = ""
    role: Role = "data"
    replies: Callable[[int], Sequence[Reply]] | None = None


@dataclass(frozen=True)
class Band:
    x: Numbers
    low: Numbers
    high: Numbers
    label: str = ""
    role: Role = "main"


@dataclass(frozen=True)
class Level:
    """A horizontal line across the panel."""

    y: float
    label: str = ""
    role: Role = "limit"


@dataclass(frozen=True)
class Moment:
    """A vertical line across the panel."""

    x: float
    label: str = ""
    role: Role = "now"


@dataclass(frozen=True)
class Span:
    """A shaded stretch of the x axis."""

    start: float
    end: float
    label: str = ""
    role: Role = "main"


@dataclass(frozen=True)
class Bars:
    """Horizontal bars, each at its `y` from its `start` to its `end`, with optional text on it."""

    y: Numbers
    start: Numbers
    end: Numbers
    label: str = ""
    role: Role = "main"
    texts: Sequence[str] = ()


Mark = Line | Paths | Points | Band | Level | Moment | Span | Bars


@dataclass(frozen=True)
class Axis:
    """`limits` may leave either end to the data, and may run backwards."""

    label: str = ""
    limits: tuple[float | None, float | None] = (None, None)
    log: bool = False
    percent: bool = False  # the values are shares, shown as percentages
    ticks: Sequence[tuple[float, str]] = ()
    calendar: TimeAxis | None = None  # shows the values as dates
    hidden: bool = False  # of a diagram, whose y axis runs down to its number of rows


@dataclass(frozen=True)
class Panel:
    x: Axis
    y: Axis
    marks: Sequence[Mark]


@dataclass(frozen=True)
class Chart:
    """Panels are stacked; those with equal x axes share it. Keep `title` short: it names a tab."""

    title: str
    panels: Sequence[Panel]


def time_axis(times: TimeAxis, start: float | None = None, end: float | None = None) -> Axis:
    """An x axis that shows times as their table gives them."""
    return Axis(times.label, (start, end), calendar=times if times.dated else None)


def named_rows(names: Sequence[str]) -> Axis:
    """A y axis for bars at 0, 1, 2 …, the first name on top."""
    return Axis(limits=(len(names) - 0.4, -0.6), ticks=list(enumerate(names)))
