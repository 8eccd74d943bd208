"""A listing as strips: one for each row, or for each few lines of a very tall row."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from resurs_app.charts.lettering import Font
from resurs_app.language import say
from resurs_app.presentation.blocks import Listing
from resurs_app.report import columns, prose, style
from resurs_app.report.columns import PADDING, Slot
from resurs_app.report.strips import Box, Strip, Words, kept, spaced
from resurs_engine.progress import Progress, stage

_ROW_PADDING = 2.2
_UNBROKEN_LINES = 8
_REPEATED_LINES = 12  # of a header; more would leave little of each page for the rows
_ROWS_PER_REPORT = 500


def table(listing: Listing, progress: Progress) -> Iterator[Strip]:
    if not listing.columns:
        return
    rows: list[list[str]] = []
    for row in listing.rows:
        if len(rows) % _ROWS_PER_REPORT == 0:
            progress(0.3 * len(rows) / len(listing.rows))
        rows.append(listing.texts(row))
    titles = [column.title for column in listing.columns]
    font, parts = columns.fit(titles, rows)
    for index, slots in enumerate(parts):
        title = listing.title
        if len(parts) > 1:
            title = say(
                "{title} (part {part} of {parts})", title=title, part=index + 1, parts=len(parts)
            ).strip()
        share = stage(
            progress, 0.3 + 0.7 * index / len(parts), 0.3 + 0.7 * (index + 1) / len(parts)
        )
        yield from _part(title, titles, rows, slots, font, share)


def _part(
    title: str,
    titles: Sequence[str],
    rows: Sequence[Sequence[str]],
    slots: Sequence[Slot],
    font: Font,
    progress: Progress,
) -> Iterator[Strip]:
    header = _header(titles, slots, font)
    opening = [*_caption(title), *spaced(header, 4 if title else 7)]
    yield from opening if rows else [*opening[:-1], replace(opening[-1], keep_with_next=False)]
    repeated = header if len(header) <= _REPEATED_LINES else []
    if title:
        continued = style.BODY.elide(say("{title} (continued)", title=title), style.WIDTH)
        repeated = [*prose.paragraph(continued, colour=style.MUTED), *spaced(repeated, 4)]
    for index, row in enumerate(rows):
        if index % _ROWS_PER_REPORT == 0:
            progress(index / len(rows))
        # Neither the first nor the last row stands alone on a page.
        keep = index in (0, len(rows) - 2) and index < len(rows) - 1
        yield from _row(row, slots, font, repeated, keep)


def _caption(title: str) -> list[Strip]:
    return prose.heading(title, style.SUBHEADING, space=10) if title else []


def _header(titles: Sequence[str], slots: Sequence[Slot], font: Font) -> list[Strip]:
    width = sum(slot.width for slot in slots)
    if not any(titles):
        return [Strip(0.5, [Box(0, 0, width, 0.5, style.RULE)], keep_with_next=True)]
    strips = _row(titles, slots, replace(font, bold=True), (), keep=True)
    return kept(
        replace(strip, items=[Box(0, 0, width, strip.height, style.SHADE), *strip.items])
        for strip in strips
    )


def _row(
    texts: Sequence[str], slots: Sequence[Slot], font: Font, header: Sequence[Strip], keep: bool
) -> Iterator[Strip]:
    cells = [font.wrap(texts[slot.index], slot.width - 2 * PADDING) for slot in slots]
    count = max(map(len, cells))
    step = count if count <= _UNBROKEN_LINES else 1
    for first in range(0, count, step):
        last = first + step >= count
        top = _ROW_PADDING if first == 0 else 0.0
        height = top + step * font.leading + (_ROW_PADDING if last else 0)
        items: list[Words | Box] = list(
            _cells([cell[first : first + step] for cell in cells], slots, font, top)
        )
        if last:
            items.append(Box(0, height - 0.4, sum(slot.width for slot in slots), 0.4, style.RULE))
        together = keep if last else first in (0, count - 2)
        yield Strip(height, items, keep_with_next=together, header=header)


def _cells(
    cells: Sequence[Sequence[str]], slots: Sequence[Slot], font: Font, top: float
) -> Iterator[Words]:
    left = 0.0
    for lines, slot in zip(cells, slots, strict=True):
        for row, line in enumerate(lines):
            indent = slot.width - PADDING - font.width(line) if slot.right_aligned else PADDING
            yield prose.words(line, left + indent, top + row * font.leading, font)
        left += slot.width
