"""A listing as strips: in parts where it is too wide, and folded where it is long and narrow."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from resurs_app.language import say
from resurs_app.presentation.blocks import Listing
from resurs_app.report import columns, prose, style
from resurs_app.report.columns import Slot
from resurs_app.report.rows import header_strips, row_strips
from resurs_app.report.strips import Box, Strip, Words, spaced
from resurs_engine.progress import Progress, stage

_REPEATED_LINES = 12  # of a header; more would leave little of each page for the rows
_COMPANY = 4
_ROWS_PER_REPORT = 500
_FOLD_ROWS, _MOST_FOLDS, _FOLD_GAP = 10, 5, 18.0


@dataclass(frozen=True)
class _Part:
    title: str
    column_titles: Sequence[str]
    rows: Sequence[Sequence[str]]
    slots: Sequence[Slot]


def table(listing: Listing, progress: Progress) -> Iterator[Strip]:
    if not listing.columns:
        return
    rows: list[list[str]] = []
    for row in listing.rows:
        if len(rows) % _ROWS_PER_REPORT == 0:
            progress(0.3 * len(rows) / len(listing.rows))
        rows.append(listing.texts(row))
    titles = [column.title for column in listing.columns]
    parts = columns.fit(titles, rows, listing.naming)
    for index, slots in enumerate(parts):
        title = _part_title(listing.title, index + 1, len(parts))
        part = _Part(title, titles, rows, slots)
        share = stage(stage(progress, 0.3, 1), index / len(parts), (index + 1) / len(parts))
        folds = _fold_count(part) if len(parts) == 1 else 1
        if title:
            yield from prose.heading(title, style.SUBHEADING, space=10)
        strips = _folded(part, folds, share) if folds > 1 else _straight(part, share)
        yield from spaced(list(strips), 4 if title else 7)


def _part_title(title: str, part: int, parts: int) -> str:
    if parts == 1:
        return title
    return say("{title} (part {part} of {parts})", title=title, part=part, parts=parts).strip()


def _continued(title: str) -> list[Strip]:
    if not title:
        return []
    text = style.BODY.elide(say("{title} (continued)", title=title), style.WIDTH)
    return prose.paragraph(text, colour=style.MUTED)


def _straight(part: _Part, progress: Progress) -> Iterator[Strip]:
    slots, count = columns.stretched(part.slots, style.WIDTH), len(part.rows)
    header = header_strips(part.column_titles, slots)
    yield from [*header[:-1], replace(header[-1], keep_with_next=count > 0)]
    repeated = _continued(part.title) + spaced(header if len(header) <= _REPEATED_LINES else [], 4)
    for index, row in enumerate(part.rows):
        if index % _ROWS_PER_REPORT == 0:
            progress(index / count)
        # Neither the first nor the last few rows stand alone on a page.
        keep = index < count - 1 and (index < _COMPANY - 1 or index >= count - _COMPANY)
        yield from row_strips(row, slots, repeated, keep)


def _fold_count(part: _Part) -> int:
    """How many runs of rows can stand side by side."""
    width = sum(slot.width for slot in part.slots)
    folds = min(int((style.WIDTH + _FOLD_GAP) / (width + _FOLD_GAP)), _MOST_FOLDS)
    texts = (text for row in (part.column_titles, *part.rows) for text in row)
    if folds < 2 or any(len(text.splitlines()) > 1 for text in texts):
        return 1
    return max(min(folds, math.ceil(len(part.rows) / _FOLD_ROWS)), 1)


def _folded(part: _Part, folds: int, progress: Progress) -> Iterator[Strip]:
    """Blocks of runs side by side, each run under its own header and read downwards."""
    pitch = (style.WIDTH + _FOLD_GAP) / folds
    slots = columns.stretched(part.slots, pitch - _FOLD_GAP)
    pitch = sum(slot.width for slot in slots) + _FOLD_GAP
    header, continued = header_strips(part.column_titles, slots), _continued(part.title)
    for start in range(0, len(part.rows), folds * _FOLD_ROWS):
        progress(start / len(part.rows))
        block = part.rows[start : start + folds * _FOLD_ROWS]
        lines = [strip for row in block for strip in row_strips(row, slots)]
        length = math.ceil(len(lines) / folds)
        runs = [[*header, *lines[first : first + length]] for first in range(0, len(lines), length)]
        yield replace(_side_by_side(runs, pitch), space_before=7, header=continued if start else ())


def _side_by_side(runs: Sequence[Sequence[Strip]], pitch: float) -> Strip:
    items = []
    for index, run in enumerate(runs):
        top = 0.0
        for strip in run:
            items += [
                replace(item, x=item.x + index * pitch, y=item.y + top)
                for item in strip.items
                if isinstance(item, Words | Box)
            ]
            top += strip.height
    return Strip(sum(strip.height for strip in runs[0]), items)
