"""Headers that hold numbers: a row of dates or depths, and dates or quantities over their spots."""

import re
from collections.abc import Sequence
from itertools import pairwise, zip_longest

from resurs_app.language import vocabulary
from resurs_app.tables.data_or_words import is_datum, is_word
from resurs_app.tables.dates import is_date
from resurs_app.tables.numbers import is_missing, parse_number
from resurs_app.tables.quantities import parse_quantity
from resurs_app.tables.raw_rows import Row
from resurs_app.tables.units import known_unit, split_unit

_TITLE_ROWS = 40
_TRANSLATED = 3  # so many headings, each with one other under it, are a header in two languages
_YEAR_INSIDE = re.compile(r"(?<!\d)(?:19|20)\d\d(?!\d)")
_LETTERED = ("abcdefgh", "абвгде")
_PLACE = re.compile(r"(?:[^\W\d]{1,7}\.? ?|[№#] ?)?\d{1,3}(?: ?(?:°|h|ч)|:00)?")
# The first number and the step of spots that are counted, or placed by the clock or in degrees.
_RUNS = ((1, 1), (3, 3), (0, 3), (0, 45), (0, 90), (0, 120), (0, 180))
_O_CLOCK = re.compile(r"(3|6|9|12) ?(?:h|ч|год)\.?|(0|45|90|120|135|180|225|240|270|315) ?[°º]")
_SLICE = re.compile(r"(\d{1,3}) ?[-–—] ?(\d{1,3})(?: ?[^\W\d]{2})?")


def find_wide_header(rows: Sequence[Row]) -> int | None:
    """The index of a header of either kind; of one in two rows, the upper."""
    for index, row in enumerate(rows[: min(_TITLE_ROWS, len(rows) - 1)]):
        below = rows[index + 1 :][:20]
        numbered = _lists_depths(row) or _lists_hours(row) or _numbers_a_grid(row, below)
        if numbered or joined_names(rows, index) or _lists_dates(row, below):
            return index
    return None


def joined_names(rows: Sequence[Row], at: int) -> Row | None:
    """Names such as "wall 2" or "2018 top", where the header at `at` takes two rows so."""
    if at < 0 or at + 2 >= len(rows):
        return None
    pairs = [
        (" ".join(up.split()), " ".join(low.split()))
        for up, low in zip_longest(rows[at], rows[at + 1], fillvalue="")
    ]
    first_up, first_low = pairs[0]
    if (
        first_up
        and first_low not in ("", first_up)
        and not vocabulary.mentions(first_low, "date", "year")
    ):
        return None
    if not all(_is_name(up) for up, _low in pairs if up) or not any(
        map(is_datum, rows[at + 2] + rows[-1])
    ):
        return None
    names = [up if not column and up else low or up for column, (up, low) in enumerate(pairs)]
    lower = [low for _up, low in pairs]
    joined, translated = False, 0
    for up, columns in _spans(pairs):
        under = [lower[column] for column in columns]
        subjects = [_belongs(up, low, under, lower) for low in under]
        translated += len(under) == 1 and not subjects[0] and not known_unit(under[0])
        for column, low, belongs in zip(columns, under, subjects, strict=True):
            if belongs:
                names[column], joined = _join(up, low), True
            elif known_unit(low):
                names[column] = f"{up}, {low}"
    plain = all(
        _is_name(name) for name, low in zip(names, lower, strict=True) if name and name == low
    )
    return names if joined and plain and translated < _TRANSLATED else None


def _spans(pairs: Sequence[tuple[str, str]]) -> list[tuple[str, list[int]]]:
    """Each upper heading past the first column, with the columns that have a heading under it."""
    spans: list[tuple[str, list[int]]] = []
    for column, (up, low) in enumerate(pairs):
        if not column or not low or low == up:
            continue
        if spans and spans[-1][1][-1] == column - 1 and up in ("", spans[-1][0]):
            spans[-1][1].append(column)
        elif up:
            spans.append((up, [column]))
    return spans


def _belongs(up: str, low: str, under: list[str], lower: list[str]) -> bool:
    """Whether the lower heading means little without the upper. "pH" under "Results" does not."""
    if is_date(low):
        return is_word(up) and sum(map(is_date, lower)) > 1
    if len(under) < 2 or (len(set(under)) == 1 and known_unit(low)):
        return False
    if parse_number(low) is not None:
        numbers = [number for text in under if (number := parse_number(text)) is not None]
        steps = {b - a for a, b in pairwise(numbers)}
        return (len(steps) == 1 and (numbers[0], *steps) in _RUNS) or numbers == [12, 3, 6, 9]
    if _YEAR_INSIDE.search(up) or is_date(up):
        return is_word(low) and (lower.count(low) > 1 or _is_place(low, under))
    return (is_word(low) and lower.count(low) > 1 and not known_unit(low)) or _is_place(low, under)


def _is_place(low: str, under: list[str]) -> bool:
    letters = "".join(under).lower()
    initials = letters.isalpha() and len(letters) == len(set(letters)) == len(under)
    stems = {re.sub(r"\d", "", text) for text in under if _PLACE.fullmatch(text)}
    numbered = len(stems) == 1 and sum(bool(_PLACE.fullmatch(text)) for text in under) > 1
    return (
        any(alphabet.startswith(letters) for alphabet in _LETTERED)
        or all(vocabulary.is_one_of(text, "side") for text in under)
        or (initials and not all(map(known_unit, under)))
        or (numbered and bool(_PLACE.fullmatch(low)))
    )


def _join(up: str, low: str) -> str:
    stem, unit = split_unit(up)
    return f"{stem} {low}, {unit}" if known_unit(unit) and not is_date(up) else f"{up} {low}"


def _is_name(text: str) -> bool:
    return is_date(text) or not is_datum(text)


def _lists_dates(row: Row, below: Sequence[Row]) -> bool:
    """Dates stand over readings. A row of data may hold years too, but then so do the next."""
    dated = [column for column, cell in enumerate(row) if is_date(cell)]
    labelled = all(column and row[column - 1].endswith(":") for column in dated)
    if len(dated) < 2 or labelled or not all(_is_name(cell) for cell in row):
        return False
    cells = [other[column] for other in below for column in dated if column < len(other)]
    cells = [cell for cell in cells if not is_missing(cell)]
    years = any(parse_number(row[column]) for column in dated)
    numbers = ((cell, parse_number(cell)) for cell in cells)
    like_dates = sum(is_date(c) if n is None else years and 1500 < n < 2500 for c, n in numbers)
    return 4 * like_dates < len(cells) <= 2 * sum(map(is_datum, cells))


def _lists_hours(row: Row) -> bool:
    """Places around a pipe, by the clock or in degrees, among other headings."""
    hours = [found[1] or found[2] for cell in row if (found := _O_CLOCK.fullmatch(cell))]
    others = (cell for cell in row if not _O_CLOCK.fullmatch(cell))
    return len(set(hours)) > 2 and not any(map(is_datum, others))


def _numbers_a_grid(row: Row, below: Sequence[Row]) -> bool:
    """A corner that is no number, then evenly rising whole numbers over readings that are not."""

    def counts(cells: Row) -> bool:
        numbers = [int(cell) for cell in cells if cell.isdecimal() and len(cell) < 5]
        steps = {b - a for a, b in pairwise(numbers)}
        return len(numbers) == len(cells) > 3 and len(steps) == 1 and min(steps) > 0

    under = [other[1:] for other in below]
    readings = len(under[0]) > len(row) / 2 and any(map(is_datum, under[0]))
    return counts(row[1:]) and not is_datum(row[0]) and readings and not any(map(counts, under))


def _lists_depths(row: Row) -> bool:
    """Slices that follow on, as 0-10 and 10-20 do; or rising depths after the heading "Core"."""
    if not is_word(row[0]):
        return False
    slices = [found for cell in row if (found := _SLICE.fullmatch(cell))]
    if len(slices) > 2:
        return all(upper[2] == lower[1] for upper, lower in pairwise(slices))
    depths = [depth.value or 0 for cell in row if (depth := parse_quantity(cell))]
    return vocabulary.mentions(row[0], "core") and len(depths) > 2 and depths == sorted(set(depths))
