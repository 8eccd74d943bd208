"""Paragraphs, headings and lists as strips. Text is drawn as it is: there is no markup."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import zip_longest

from resurs_app.charts.lettering import Font
from resurs_app.charts.sizes import natural_height
from resurs_app.presentation.chart import Chart
from resurs_app.report import style
from resurs_app.report.strips import Box, Strip, Words, kept, spaced

_CHART_GIVE = 0.3
_SHORT = 4  # a paragraph of so few lines is never broken
_LABEL_WIDTH = 150.0


def words(text: str, x: float, top: float, font: Font, colour: str = style.INK) -> Words:
    """A line of text whose line box starts at `top`."""
    return Words(text, x, top + 1.02 * font.size, font, colour)


def paragraph(
    text: str,
    font: Font = style.BODY,
    colour: str = style.INK,
    indent: float = 0.0,
    width: float = style.WIDTH,
    space: float = 6.5,
) -> list[Strip]:
    lines = font.wrap(text, width - indent)
    strips = [Strip(font.leading, [words(line, indent, 0, font, colour)]) for line in lines]
    return spaced(_unbroken_ends(strips), space)


def heading(text: str, font: Font = style.HEADING, space: float = 14.0) -> list[Strip]:
    colour = style.INK if font == style.SUBHEADING else style.ACCENT
    return kept(paragraph(text, font, colour, space=space))


def part_heading(text: str, space: float = 22.0) -> list[Strip]:
    first, *rest = heading(text, style.SECTION, space)
    return [replace(first, bookmark=text), *rest, rule(3)]


def chart(shown: Chart) -> list[Strip]:
    height = natural_height(shown)
    title = heading(shown.title, style.SUBHEADING, space=12)
    return [*title, Strip(height, chart=shown, give=_CHART_GIVE * height)]


def warning(text: str) -> list[Strip]:
    return panel(text, style.BODY, style.WARNING, style.tint(style.WARNING), space=4)


def rule(space: float, colour: str = style.ACCENT) -> Strip:
    return Strip(1, [Box(0, 0, style.WIDTH, 0.9, colour)], space, keep_with_next=True)


def bullet(text: str) -> list[Strip]:
    first, *rest = paragraph(text, indent=12, space=3)
    return [replace(first, items=[words("•", 2, 0, style.BODY), *first.items]), *rest]


def panel(text: str, font: Font, edge: str, tint: str, space: float = 6.0) -> list[Strip]:
    """A paragraph on a tinted ground with a bar at its side."""
    padding = 0.55 * font.size
    lines = paragraph(text, font, indent=11, width=style.WIDTH - 8, space=0)
    strips = [Strip(padding, keep_with_next=True), *lines[:-1], *kept(lines[-1:]), Strip(padding)]
    return spaced([_on_ground(strip, edge, tint) for strip in strips], space)


def labelled(pairs: Sequence[tuple[str, str]], font: Font = style.BODY) -> list[Strip]:
    """Labels in one column and their values in another."""
    indent = min(max((font.width(label) for label, _ in pairs), default=0), _LABEL_WIDTH)
    strips = []
    for label, value in pairs:
        sides = font.wrap(label, indent), font.wrap(value, style.WIDTH - indent - 14)
        lines = [
            Strip(font.leading, [words(a, 0, 0, font, style.MUTED), words(b, indent + 14, 0, font)])
            for a, b in zip_longest(*sides, fillvalue="")
        ]
        strips += spaced(_unbroken_ends(lines), 2.5)
    return strips


def _on_ground(strip: Strip, edge: str, tint: str) -> Strip:
    # The grounds overlap a little, or viewers show hairlines between them.
    top, height = -0.6, strip.height + 0.6
    ground = [Box(0, top, style.WIDTH, height, tint), Box(0, top, 2.5, height, edge)]
    return replace(strip, items=[*ground, *strip.items])


def _unbroken_ends(lines: list[Strip]) -> list[Strip]:
    """No first or last line alone on a page."""
    last = len(lines) - 1
    return [
        replace(line, keep_with_next=row < last and (last < _SHORT or row in (0, last - 1)))
        for row, line in enumerate(lines)
    ]
