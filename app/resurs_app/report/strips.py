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
    pages: list[list[Strip]] = []
    used = 0.0
    for group in _groups(strips, height):
        # Charts give way only to fit one more chart, which would otherwise leave a large gap.
        give = _give(pages[-1] + group) if pages and _give(group) else 0.0
        if not pages or used + _height(group) - give > height:
            group = spaced([*group[0].header, *group], 0)
            pages.append([])
            used = 0.0
        pages[-1] += group
        used += _height(group)
    return [_placed(page, height) for page in pages]


def _placed(strips: Sequence[Strip], height: float) -> Page:
    excess, give = max(_height(strips) - height, 0), _give(strips)
    page, top = [], 0.0
    for strip in strips:
        if strip.give:
            strip = replace(strip, height=strip.height - excess * strip.give / give)
        page.append((top + strip.space_before, strip))
        top += strip.space_before + strip.height
    return page


def _give(strips: Iterable[Strip]) -> float:
    return sum(strip.give for strip in strips)


def _groups(strips: Iterable[Strip], height: float) -> Iterator[list[Strip]]:
    """Runs of strips that stay together, cut where one would not fit on any page."""
    group: list[Strip] = []
    for strip in strips:
        longer = [*group, strip]
        if group and _height([*group[0].header, *longer]) - _give(longer) > height:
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
