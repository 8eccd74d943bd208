"""Finding what separates a text's columns."""

import re
from collections import Counter
from collections.abc import Sequence
from contextlib import suppress
from itertools import islice, takewhile

from resurs_app.language import say
from resurs_app.messages import UserError
from resurs_app.tables.delimited import WIDE_SPACES, records
from resurs_app.tables.grid import Row
from resurs_app.tables.kinds import is_datum, is_word
from resurs_app.tables.names import role_of
from resurs_app.tables.numbers import is_missing
from resurs_app.tables.options import SEPARATORS
from resurs_app.tables.table import quoted
from resurs_app.tables.units import known_unit, looks_like_unit, split_unit

_SAMPLE_LINES = 200
_SAMPLE_SIGNS = 100_000
_DECLARATION = re.compile(r'"?sep=(.)"?[,;\t]*', re.IGNORECASE)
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
        if 2 * support[name] > max(len(whole), *(support[other] for other in SEPARATORS)):
            return name
    if not any(support.values()) and not whole:
        return next((name for name in SEPARATORS if _header_width(splits[name]) > 1), "none")
    for name in _PLAIN:
        # Rows may stop short of the header, but a header is never split by chance.
        if splits[name] and len(splits[name][0]) > 1 and not support["comma"]:
            return name
    best = max(("comma", WIDE_SPACES, "spaces", "none"), key=lambda name: _fit(splits[name]))
    if 2 * len(whole) > max(support.values()):
        return _one_column_or_more(splits, whole)
    return best


def spacing(lines: Sequence[str]) -> str:
    """For columns set apart by spaces: whether one space is enough."""
    sample = _sample(lines)
    wide = _rows(sample, WIDE_SPACES)
    enough = not any(map(_splits_data, wide)) or _fit(_rows(sample, "spaces")) > _fit(wide)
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


def _header_width(rows: Sequence[Row]) -> int:
    """The number of cells in the last line before the data; 0 if there is none."""
    first = next((index for index, row in enumerate(rows) if any(map(is_datum, row))), 1)
    return len(rows[first - 1]) if rows and first else 0


def _fit(rows: Sequence[Row]) -> float:
    """Higher where rows are alike in width, have a header to match, and no figures are adrift."""
    data = [row for row in rows if any(map(is_datum, row))]
    if not data:
        return -1e9
    width, alike = Counter(map(len, data)).most_common(1)[0]
    adrift = sum(
        len(re.findall(r"\d+", cell)) for row in data for cell in row if not is_datum(cell)
    )
    headed = _header_width(rows) == width
    return alike / len(data) / 2 + len(data) / len(rows) + headed - adrift / len(data) / 4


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
        if all(map(role_of, parts)) or (heading and name == "comma" and ", " not in heading):
            return name
        if len(widths) == 1 and min(widths) > 1 and (not heading or widths == {len(parts)}):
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
        "A row such as “{line}” may be one number or several. Choose the separator: none if the "
        "file has one column (--separator; project key “reading”: “separator”).",
        line=quoted(line),
    )
    return UserError("ambiguous_separator", text)
