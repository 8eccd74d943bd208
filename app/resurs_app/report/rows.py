"""A table's header and rows as strips: one for a row, or for each line of a very tall row."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import accumulate

from resurs_app.charts.lettering import Font
from resurs_app.presentation.action import Action, Badge
from resurs_app.report import prose, style
from resurs_app.report.columns import PADDING, Slot
from resurs_app.report.strips import Box, Strip, Words, kept

_ROW_PADDING = 2.2
_UNBROKEN_LINES = 8
_KEPT_LINES = 3  # keeping taller rows together would leave large gaps


def header_strips(titles: Sequence[str], slots: Sequence[Slot]) -> list[Strip]:
    width = sum(slot.width for slot in slots)
    if not any(titles):
        return [Strip(0.5, [Box(0, 0, width, 0.5, style.RULE)], keep_with_next=True)]
    strips = row_strips(titles, slots, font=replace(style.TABLE, bold=True))
    return kept(
        replace(strip, items=[Box(0, 0, width, strip.height, style.SHADE), *strip.items])
        for strip in strips
    )


def row_strips(
    texts: Sequence[str],
    slots: Sequence[Slot],
    header: Sequence[Strip] = (),
    keep: bool = False,
    font: Font = style.TABLE,
) -> Iterator[Strip]:
    cells = [font.wrap(texts[slot.index], slot.width - slot.indent - 2 * PADDING) for slot in slots]
    grounds, colours = zip(*(_colours(texts[slot.index]) for slot in slots), strict=True)
    lefts = [0.0, *accumulate(slot.width for slot in slots)]
    count = max(map(len, cells))
    step = count if count <= _UNBROKEN_LINES else 1
    for first in range(0, count, step):
        last = first + step >= count
        top = _ROW_PADDING if first == 0 else 0.0
        height = top + step * font.leading + (_ROW_PADDING if last else 0)
        items: list[Words | Box] = [
            Box(left, 0, slot.width, height, ground)
            for left, slot, ground in zip(lefts, slots, grounds, strict=False)
            if ground
        ]
        items += _cells([cell[first : first + step] for cell in cells], colours, slots, font, top)
        if last:
            items.append(Box(0, height - 0.4, sum(slot.width for slot in slots), 0.4, style.RULE))
        together = (keep and count <= _KEPT_LINES) if last else first in (0, count - 2)
        yield Strip(height, items, keep_with_next=together, header=header)


def _colours(text: str) -> tuple[str, str]:
    """A cell's ground and its ink. The graver an action, the more it stands out."""
    if not isinstance(text, Badge) or text.action in (None, Action.NONE):
        return "", text.colour if isinstance(text, Badge) else style.INK
    if text.action is Action.ACT:
        return text.colour, style.PAPER
    return style.tint(text.colour, 0.2), style.INK


def _cells(
    cells: Sequence[Sequence[str]],
    colours: Sequence[str],
    slots: Sequence[Slot],
    font: Font,
    top: float,
) -> Iterator[Words]:
    left = 0.0
    for lines, colour, slot in zip(cells, colours, slots, strict=True):
        for row, line in enumerate(lines):
            indent = slot.width - PADDING - font.width(line) if slot.right_aligned else PADDING
            place = left + slot.indent + indent, top + row * font.leading
            yield prose.words(line, *place, font, colour)
        left += slot.width
