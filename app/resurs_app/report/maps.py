"""The map of a grid of readings, as one strip under its legend."""

import math
from collections.abc import Iterator

from resurs_app.charts.lettering import Font
from resurs_app.presentation.grid_map import GridMap
from resurs_app.report import prose, style
from resurs_app.report.strips import Box, Strip, Words

_FONT = Font(6)
_WIDEST_NAME, _WIDEST_CELL, _TALLEST_CELL, _TALLEST = 90.0, 44.0, 13.0, 300.0


def map_strips(grid: GridMap) -> list[Strip]:
    title = prose.heading(grid.title, style.SUBHEADING, space=12)
    left = min(max(map(_FONT.width, grid.rows)), _WIDEST_NAME) + 4
    width = min((style.WIDTH - left) / len(grid.columns), _WIDEST_CELL)
    height = min(_TALLEST / len(grid.rows), _TALLEST_CELL, 1.3 * width)
    first = Box(left, _FONT.leading + 1, width, height, "")
    items = [*_names(grid, first), *_cells(grid, first)]
    return [*title, *_legend(grid), Strip(first.y + height * len(grid.rows), items, 3)]


def _legend(grid: GridMap) -> Iterator[Strip]:
    font, x = style.SMALL, 0.0
    items: list[Words | Box] = []
    for shade in grid.legend:
        text = f"{shade.sign} {shade.label}".strip()
        width = font.width(text) + 8
        if x + width > style.WIDTH:
            yield Strip(font.leading, items, 3, keep_with_next=True)
            items, x = [], 0.0
        items += [
            Box(x, 0, width, font.leading, shade.ground),
            prose.words(text, x + 4, 0, font, shade.ink),
        ]
        x += width + 2
    yield Strip(font.leading, items, 3, keep_with_next=True)


def _names(grid: GridMap, first: Box) -> Iterator[Words]:
    """As many as there is room for."""
    for down in range(0, len(grid.rows), math.ceil(_FONT.size / first.height)):
        text = _FONT.elide(grid.rows[down], _WIDEST_NAME)
        top = first.y + (down + 0.5) * first.height - _FONT.leading / 2
        yield prose.words(text, first.x - 3 - _FONT.width(text), top, _FONT)
    names = [_FONT.elide(name, _WIDEST_CELL) for name in grid.columns]
    for across in range(0, len(names), math.ceil((max(map(_FONT.width, names)) + 1) / first.width)):
        middle = first.x + (across + 0.5) * first.width
        yield prose.words(names[across], middle - _FONT.width(names[across]) / 2, 0, _FONT)


def _cells(grid: GridMap, first: Box) -> Iterator[Words | Box]:
    widest = max(_FONT.width(cell.text) for cell in grid.cells.values())
    roomy = widest + 1 <= first.width and _FONT.leading <= first.height
    for (down, across), cell in grid.cells.items():
        x, y = first.x + across * first.width, first.y + down * first.height
        yield Box(x, y, first.width - 0.4, first.height - 0.4, cell.shade.ground)
        if text := (roomy and cell.text) or cell.shade.sign:
            place = (
                x + (first.width - _FONT.width(text)) / 2,
                y + (first.height - _FONT.leading) / 2,
            )
            yield prose.words(text, *place, _FONT, cell.shade.ink)
