"""Recognising a header, and the rows of units and detection limits under it."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import pairwise, zip_longest
from typing import NamedTuple

from resurs_app.language import vocabulary
from resurs_app.tables.data_or_words import is_comment, is_datum, is_word
from resurs_app.tables.headings import role_of
from resurs_app.tables.numbers import is_missing
from resurs_app.tables.quantities import parse_quantity
from resurs_app.tables.raw_rows import RawRows, Row
from resurs_app.tables.units import heads_units, known_unit
from resurs_app.tables.wide_header import find_wide_header, joined_names

_ROWS_SEEN = 100
_COLUMNS_SEEN = 40


class _Rank(NamedTuple):
    """The claim of a row to be the header; `marked` by a usual name or an empty row above."""

    filled: int
    untitled: bool
    all_words: bool
    marked: bool
    unnumbered: bool


def find_header(raw: RawRows, spaced: bool) -> tuple[int | None, int]:
    """The index of the header, if there is one, and of the row after it or the first of data."""
    rows = [[cell.strip() for cell in row[:_COLUMNS_SEEN]] for row in raw.rows[:_ROWS_SEEN]]
    top = _first_of_usual_width(rows) if spaced else 0
    if (wide := find_wide_header(rows[top:])) is not None:
        return top + wide, top + wide + 1
    at, start = _best_header(rows[top:], raw.lines[top:_ROWS_SEEN])
    return None if at is None else top + at, top + start


def _first_of_usual_width(rows: Sequence[Row]) -> int:
    """Spaces split a title too, but only the header into as many words as a row has cells."""
    width = Counter(map(len, reversed(rows))).most_common(1)[0][0]
    first = next(index for index, row in enumerate(rows) if len(row) == width)
    return 0 if any(map(is_datum, rows[first])) or _is_units(rows[first]) else first


def _best_header(rows: Sequence[Row], lines: Sequence[int]) -> tuple[int | None, int]:
    data = [{column for column, cell in enumerate(row) if is_datum(cell)} for row in rows]
    numeric = _numeric_columns(rows, data)
    if not numeric:
        fullest = max(range(len(rows)), key=lambda index: _filled(rows[index]))
        return fullest, fullest + 1
    if len(rows) > 1 and _lists_years(rows[0]) and not _lists_years(rows[1]):
        return 0, 1
    headings = [
        index
        for index, (row, following) in enumerate(pairwise([*rows, [""]]))
        if _is_heading(row, numeric) and not (data[index] and row[0] == following[0] != "")
    ]
    body = [
        index
        for index, row in enumerate(rows)
        if data[index] & numeric and index not in headings and not _is_title(row)
    ]
    one_column = all(_filled(rows[index]) == 1 for index in body)
    best, best_rank = None, _Rank(0, False, False, False, False)
    for index in headings:
        row = rows[index]
        rank = _rank(row, apart=index > 0 and lines[index] > lines[index - 1] + 1)
        above = [rows[other] for other in body if other < index]
        if above and not _under_particulars(row, above, len(body) - len(above), rank.marked):
            continue
        if best == index - 1 and (one_column or best_rank.filled > 1) and _is_units(row):
            continue
        # Of rows equally full, the first: words in a later one are sooner a slip than a header.
        if rank > best_rank or (one_column and rank == best_rank):
            best, best_rank = index, rank
    if best is not None and (one_column or len(rows[best]) > 1):
        return best, best + 1
    return None, body[0] if body else 0


def _rank(row: Row, apart: bool) -> _Rank:
    return _Rank(
        filled=_filled(row),
        untitled=not _is_title(row),
        all_words=not any(map(is_datum, row)),
        marked=apart or any(map(role_of, row)),
        unnumbered=not re.search(r" \d", " ".join(row)),
    )


def merged_names(rows: Sequence[Row], at: int) -> tuple[Row, int]:
    """The columns' names, and the index of the next row; a header may take two rows."""
    for top in (at, at - 1):
        if joined := joined_names(rows, top):
            return joined, top + 2
    names = [_name(cell) for cell in rows[at]]
    if names[0].startswith("#") and len(names[0]) > 1:
        names[0] = names[0].lstrip("# ")
    if at > 0 and not names[0] and _filled(rows[at - 1]) > 1:
        upper = map(_name, rows[at - 1][: len(names)])
        return [low or up or "" for low, up in zip_longest(names, upper)], at + 1
    lower = [_name(cell) for cell in rows[at + 1]] if at + 1 < len(rows) else []
    pairs = list(zip_longest(names, lower, fillvalue=""))
    if (
        lower
        and lower[0] in ("", names[0])
        and any(low and not up for up, low in pairs)
        and not any(map(is_datum, lower))
        and not _is_units(lower)
    ):
        return [low or up for up, low in pairs], at + 2
    return names, at + 1


def under_header(rows: Sequence[Row], at: int, start: int) -> Iterator[str]:
    """The kinds of the rows from `start` on that describe the columns."""
    has_units = False
    if start < len(rows):
        # A header cell merged downwards repeats itself.
        own = [
            "" if cell == name else cell for cell, name in zip(rows[start], rows[at], strict=False)
        ]
        has_units = _is_units(own + rows[start][len(own) :])
    if has_units:
        yield "units_row"
        start += 1
    if start + 1 < len(rows) and _is_limits(rows[start], rows[start + 1], has_units):
        yield "limits_row"


def _name(cell: str) -> str:
    return " ".join(cell.split())


def _filled(row: Row) -> int:
    return sum(bool(cell.strip()) for cell in row)


def _numeric_columns(rows: Sequence[Row], data: Sequence[set[int]]) -> set[int]:
    """The columns that are mostly numbers or dates, in the later rows that have any."""
    later = [index for index, found in enumerate(data) if found]
    later = later[len(later) // 3 :]
    votes: Counter[int] = Counter()
    for index in later:
        for column, cell in enumerate(rows[index]):
            votes[column] += 2 if column in data[index] else -(not is_missing(cell))
    return {column for column, vote in votes.items() if vote > 0}


def _is_title(row: Row) -> bool:
    first = next((cell for cell in row if cell), "")
    return first.endswith(":") or (is_comment(first) and first != "#")


def _is_heading(row: Row, numeric: set[int]) -> bool:
    """Words stand over the numbers; a wide table may have years or numbered units there."""
    over = [cell for column, cell in enumerate(row) if column in numeric and not is_missing(cell)]
    # A cell such as "8,4x" is a mistyped reading, not a word.
    words = sum(is_word(cell) and not cell[0].isdigit() for cell in over)
    if over and 2 * words >= len(over):
        return True
    if not any(map(is_datum, row)):
        return any(map(is_word, row)) and all(map(is_word, over))
    return role_of(row[0]) is not None or (
        0 in numeric and row[0][:1].isalpha() and is_word(row[0])
    )


def _lists_years(row: Row) -> bool:
    years = row[1:]
    rising = len(years) > 1 and years == sorted(set(years))
    return rising and is_word(row[0]) and all(re.fullmatch(r"(19|20)\d\d", y) for y in years)


def _under_particulars(row: Row, above: Sequence[Row], below: int, marked: bool) -> bool:
    """Whether the rows above, which hold numbers, are only particulars such as `Age;12`."""
    if len(above) > 12 or not below or any(map(is_datum, row)):
        return False
    narrower = all(_filled(other) < _filled(row) for other in above)
    signs = narrower + marked + (len(above) < below)
    return signs >= 2 and all(is_word(other[0]) for other in above)


def _is_units(row: Row) -> bool:
    cells = [cell.strip() for cell in row if not is_missing(cell)]
    if not cells:
        return _filled(row) > 1 and not any(map(str.isalpha, "".join(row)))
    if any(map(is_datum, cells)):
        return False
    if heads_units(cells[0]) and not any(map(role_of, cells[1:])):
        return len(cells) > 1 and any(map(known_unit, cells[1:]))
    # "A" alone is an element without readings sooner than amperes.
    if cells == [row[0].strip()] and len(cells[0]) == 1 and cells[0].isalpha():
        return False
    return 2 * sum(map(_is_unit, cells)) > len(cells)


def _is_unit(cell: str) -> bool:
    if cell[0] + cell[-1] in ("()", "[]"):
        return True
    # W and T head a column more often than they stand for watts and tonnes.
    if len(cell) == 1 and cell.isupper():
        return False
    return bool(known_unit(cell.removeprefix("тыс.")) or cell.startswith(("% ", "ед. ", "од. ")))


def _is_limits(row: Row, following: Row, after_units: bool) -> bool:
    """A labelled row, or one without a name whose numbers alone carry units."""
    if vocabulary.is_one_of(row[0], "detection_limit"):
        return True

    def with_units(cells: Row) -> int:
        return sum(bool((found := parse_quantity(cell)) and found.unit) for cell in cells)

    unnamed = not row[0].strip() and bool(following[0].strip())
    return (
        after_units and unnamed and 2 * with_units(row) > _filled(row) > 2 * with_units(following)
    )
