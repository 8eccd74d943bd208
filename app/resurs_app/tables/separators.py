"""Finding what separates a text's columns."""

import math
import re
from collections import Counter
from collections.abc import Sequence
from contextlib import suppress
from itertools import islice, pairwise, takewhile

from resurs_app.language import say
from resurs_app.messages import UserError
from resurs_app.tables.data_or_words import is_datum, is_word
from resurs_app.tables.delimited import WIDE_SPACES, records
from resurs_app.tables.headings import role_of
from resurs_app.tables.numbers import is_missing
from resurs_app.tables.options import SEPARATORS
from resurs_app.tables.raw_rows import Row
from resurs_app.tables.table import quoted
from resurs_app.tables.units import known_unit, looks_like_unit, split_unit

_SAMPLE_LINES = 200
_SAMPLE_SIGNS = 100_000
_DECLARATION = re.compile(r'"?sep=(.)"?[,;\t]*', re.IGNORECASE)
_TWO_FIGURES = re.compile(r"(?:^|[\s,])-?\d[\d.-]*+(?:,?\s++|,)-?\d|\S,\d|\d,\S|\S\s\s++\S")
# These seldom stand inside a cell, unlike commas and spaces.
_PLAIN = ("tab", "semicolon", "bar")


def declared(line: str) -> str | None:
    """The separator that Excel's `sep=;` line names."""
    found = _DECLARATION.fullmatch(line)
    names = {sign: name for name, sign in SEPARATORS.items()} | {" ": "spaces"}
    return names.get(found[1]) if found else None


def detect(lines: Sequence[str]) -> str:
    sample = _sample(lines)
    splits = {name: _rows(sample, name) for name in (*SEPARATORS, WIDE_SPACES, "spaces", "none")}
    support = {name: sum(map(_splits_data, rows)) for name, rows in splits.items()}
    whole = [row[0] for row in splits["none"] if is_datum(row[0])]
    for name in _PLAIN:
        lead = 2 * support[name] - max(len(whole), *(support[other] for other in SEPARATORS))
        # In a table of one row, a title with a comma in it is enough to make a tie.
        if lead > 0 or (lead == 0 < support[name] and _splits_data(splits[name][-1])):
            return name
    # A title block and its decimal commas may outnumber the rows of a short table.
    if headed := next((name for name in _PLAIN if _has_table(splits[name])), None):
        return headed
    if not any(support.values()) and not whole:
        last = sample[-1] if sample else "".join(lines[:_SAMPLE_LINES])
        return next((name for name in (*_PLAIN, "comma") if SEPARATORS[name] in last), "none")
    if 2 * len(whole) > max(support.values()):
        # Rows may stop short of their header.
        wider = (name for name in _PLAIN if SEPARATORS[name] in sample[0])
        return next(wider, None) or _one_column_or_more(splits, whole)
    spaced = spacing(lines)
    fits = {name: _fit(splits[name]) for name in ("comma", spaced, "none")}
    if fits["comma"] == fits[spaced] > fits["none"] and spaced == "spaces":
        raise _ambiguous(sample[-1])
    return max(fits, key=fits.__getitem__)


def spacing(lines: Sequence[str]) -> str:
    """For columns set apart by spaces: whether one space is enough."""
    sample = _sample(lines)
    wide = _rows(sample, WIDE_SPACES)
    # A title may happen to have as many words as a row has cells, which is no reason to split.
    lead = _fit(_rows(sample, "spaces")) - _fit(wide)
    enough = not any(map(_splits_data, wide)) or lead > 0.5
    return "spaces" if enough else WIDE_SPACES


def _sample(lines: Sequence[str]) -> list[str]:
    sample: list[str] = []
    size = 0
    filled = (line for line in lines if line.strip(' \t,;"') and not line.startswith("# "))
    for line in islice(filled, _SAMPLE_LINES):
        sample.append(line[:_SAMPLE_SIGNS])
        size += len(line)
        if size > _SAMPLE_SIGNS and len(sample) > 5:
            break
    return sample


def _rows(sample: Sequence[str], separator: str) -> list[Row]:
    rows: list[Row] = []
    # The sample may end inside a quoted cell.
    with suppress(UserError):
        rows.extend(row[:50] for _, row in records(sample, separator) if row)
    return rows


def _splits_data(row: Row) -> bool:
    return len(row) > 1 and any(map(is_datum, row))


def _has_table(rows: Sequence[Row]) -> bool:
    """Whether headings stand over data, in as many columns."""
    return any(
        len(above) == len(row) > 2 and all(map(is_word, above)) and _splits_data(row)
        for above, row in pairwise(rows)
    )


def _fit(rows: Sequence[Row]) -> float:
    """Higher where rows are alike in width, have a header to match, and no figures are adrift."""
    data = [row for row in rows if any(map(is_datum, row))]
    if not data:
        return -math.inf
    # Counted from the end, so that a title with a number in it loses a tie.
    width, alike = Counter(map(len, reversed(data))).most_common(1)[0]
    last = [row for row in data if len(row) == width][-20:]
    adrift = sum(any(map(_is_adrift, row)) for row in last) / len(last)
    headed = any(len(row) == width and not any(map(is_datum, row)) for row in rows[:-1])
    return 2 * alike / len(rows) + headed - adrift


def _is_adrift(cell: str) -> bool:
    """Whether the cell looks like several that a wrong separator has left together."""
    return cell.endswith(",") or (not is_datum(cell) and bool(_TWO_FIGURES.search(cell)))


def _one_column_or_more(splits: dict[str, list[Row]], whole: Sequence[str]) -> str:
    """Decides for lines such as `8,4` or `1 250`, which are one number or two."""
    above = takewhile(lambda text: not is_datum(text), (row[0].strip() for row in splits["none"]))
    heading = ["", *filter(is_word, above)][-1]
    for name, sign in (("comma", ","), ("spaces", " ")):
        data = [row for row in splits[name] if any(map(is_datum, row))]
        widths = set(map(len, data))
        parts = [part.strip() for part in heading.split(sign)]
        if not _could_be_cells(data) or (heading and (len(parts) == 1 or _ends_in_unit(heading))):
            continue
        # Programs write no space after a separating comma.
        if all(map(role_of, parts)) or (name == "comma" and re.search(r",\S", heading)):
            return name
        if (
            len(widths) == 1
            and min(widths) > 1
            and (name == "comma" or not heading or widths == {len(parts)})
        ):
            raise _ambiguous(whole[0])
    return "none"


def _ends_in_unit(heading: str) -> bool:
    """True of `wall, mm` and `wall,mm`, but not of `x,y`."""
    unit = split_unit(heading)[1]
    if f",{unit}" in heading:
        return unit == "%" or (len(unit) > 1 and bool(known_unit(unit)) and not role_of(unit))
    return looks_like_unit(unit) and "," not in heading.rpartition(unit)[0].rstrip(", ")


def _could_be_cells(rows: Sequence[Row]) -> bool:
    """False where splitting would tear a cell such as `5 mm` or `12 March 2020` apart."""
    return all(is_datum(cell) or is_missing(cell) for row in rows[:5] for cell in row)


def _ambiguous(line: str) -> UserError:
    text = say(
        "A row such as “{line}” can be split into columns in more than one way. Choose the "
        "separator (--separator; project key “reading”: “separator”).",
        line=quoted(line),
    )
    return UserError("ambiguous_separator", text)
