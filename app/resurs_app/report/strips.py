"""Strips, the slices of a page that never break, and how they fill pages.

Lengths are in points. Within a strip, x runs from the left margin and y down from the strip's top.
"""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace

from resurs_app.charts.lettering import Font
from resurs_app.presentation.chart import Chart


@dataclass(frozen=True, slots=True)
class Words:
    """One line of plain text; `y` is its baseline."""

    text: str
    x: float
    y: float
    font: Font
    colour: str


@dataclass(frozen=True, slots=True)
class Box:
    """A filled rectangle; a thin one is a rule."""

    x: float
    y: float
    width: float
    height: float
    colour: str


@dataclass(frozen=True, slots=True)
class Picture:
    content: bytes
    x: float
    width: float
    height: float


@dataclass(frozen=True, slots=True)
class Strip:
    height: float
    items: Sequence[Words | Box | Picture] = ()
    space_before: float = 0.0  # dropped at the top of a page
    keep_with_next: bool = False
    header: Sequence["Strip"] = ()  # repeated above this strip where it opens a page
    chart: Chart | None = None
    give: float = 0.0  # how much lower a chart may become to fit on the page
    bookmark: str = ""


Page = list[tuple[float, Strip]]
"""Strips, each with the distance of its top from the top of the text area."""


def spaced(strips: Sequence[Strip], space: float) -> list[Strip]:
    return [replace(first, space_before=space) for first in strips[:1]] + list(strips[1:])


def kept(strips: Iterable[Strip]) -> list[Strip]:
    """The strips, to stay on one page with whatever follows them."""
    return [replace(strip, keep_with_next=True) for strip in strips]


def paginate(strips: Iterable[Strip], height: float) -> list[Page]:
    pages: list[Page] = [[]]
    used = 0.0
    for group in _groups(strips, height):
        if pages[-1] and used + _height(group) - sum(strip.give for strip in group) > height:
            pages.append([])
            used = 0.0
            group = [*group[0].header, *group]
        if not pages[-1]:
            group = spaced(group, 0)
        excess = used + _height(group) - height
        for strip in group:
            squeeze = min(max(excess, 0), strip.give)
            excess -= squeeze
            placed = replace(strip, height=strip.height - squeeze) if squeeze else strip
            pages[-1].append((used + strip.space_before, placed))
            used += strip.space_before + placed.height
    return pages


def _groups(strips: Iterable[Strip], height: float) -> Iterator[list[Strip]]:
    """Runs of strips that stay together, cut where one would not fit on any page."""
    group: list[Strip] = []
    for strip in strips:
        if group and _height([*group[0].header, *group, strip]) - strip.give > height:
            yield group
            group = []
        group.append(strip)
        if not strip.keep_with_next:
            yield group
            group = []
    if group:
        yield group


def _height(strips: Iterable[Strip]) -> float:
    return sum(strip.space_before + strip.height for strip in strips)
