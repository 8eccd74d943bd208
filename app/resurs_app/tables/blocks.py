"""Tables that stand one under another on a sheet, each with a header of its own."""

import re
from dataclasses import replace
from itertools import pairwise

from resurs_app.tables.data_or_words import is_datum, is_word
from resurs_app.tables.dates import is_date
from resurs_app.tables.header import find_header, merged_names
from resurs_app.tables.headings import fold, role_of
from resurs_app.tables.raw_rows import RawRows, Row


def blocks(raw: RawRows, spaced: bool) -> list[RawRows]:
    """A header that is only repeated on a new page starts no block."""
    at = None if raw.bulk or len(raw.rows) < 4 else find_header(raw, spaced)[0]
    if at is None:
        return [raw]
    rows, lines, header = raw.rows, raw.lines, raw.rows[at]
    labels = {_label(row) for row in rows[:at]}
    starts, data = [0], merged_names(rows, at)[1]
    for index in range(data + 1, len(rows) - 1):
        row, apart = rows[index], lines[index] > lines[index - 1] + 1 or len(rows[index - 1]) == 1
        if index <= data or not (apart or row[0] == header[0] != ""):
            continue
        if not _is_header(row, header) or not any(map(_has_data, rows[index + 1 : index + 4])):
            continue
        top = index
        while top > data + 1 and _is_title(raw, top - 1, labels):
            top -= 1
        if top < index or row != header:
            starts.append(top)
            header, data = row, merged_names(rows, index)[1]
    return [_cut(raw, start, end) for start, end in pairwise([*starts, len(rows)])]


def _is_header(row: Row, first: Row) -> bool:
    cells = [cell.strip() for cell in row if cell.strip()]
    if row == first or len(cells) < 2 or any(is_datum(c) and not is_date(c) for c in cells):
        return row == first
    if not is_word(cells[0]) or cells[0].endswith(":"):
        return False
    if fold(cells[0]) == fold(first[0]) or role_of(cells[0]):
        return 2 * len(cells) > len(first)
    return len(set(cells)) == len(cells) >= len(first) and all(map(is_word, cells))


def _has_data(row: Row) -> bool:
    return any(map(is_datum, row))


def _is_title(raw: RawRows, index: int, labels: set[str]) -> bool:
    """A name that stands alone in its row may be an element that was not read."""
    row = raw.rows[index]
    cells = [cell.strip() for cell in row if cell.strip()]
    apart = raw.lines[index] > raw.lines[index - 1] + 1
    alone = len(cells) == 1 and (apart or " " in cells[0] or is_date(cells[0]))
    return alone or cells[0].endswith(":") or _label(row) in labels


def _label(row: Row) -> str:
    return fold(re.sub(r"[\d/]", "", next(cell for cell in row if cell.strip())))


def _cut(raw: RawRows, start: int, end: int) -> RawRows:
    return replace(
        raw,
        rows=raw.rows[start:end],
        lines=raw.lines[start:end],
        notes=[] if start else raw.notes,
        above=[] if start else raw.above,
        below=[] if end < len(raw.rows) else raw.below,
        full_widths=raw.full_widths[start:end],
    )
