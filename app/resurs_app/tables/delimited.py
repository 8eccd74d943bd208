"""Splitting text into cells at a known separator."""

import csv
import re
from collections.abc import Iterator, Sequence
from contextlib import suppress
from itertools import repeat

from resurs_app.language import say
from resurs_app.messages import Message, Rank, UserError
from resurs_app.tables import size_limits
from resurs_app.tables.data_or_words import is_datum
from resurs_app.tables.headings import role_of
from resurs_app.tables.numbers import INVISIBLE
from resurs_app.tables.options import SEPARATORS
from resurs_app.tables.raw_rows import Bulk, RawRows, Row
from resurs_app.tables.table import listed

# Runs of two or more spaces, for aligned columns whose cells hold single spaces.
WIDE_SPACES = "wide spaces"
_QUOTED = r'"([^"]*+)"(?![^ \t])'
_CLOCK_OR_PERCENT = r"(?: \d\d?:\d\d[^ \t]*+(?: [AP]M\b)?| %(?![^ \t]))?"
_SPACED_CELLS = {
    "spaces": re.compile(rf"{_QUOTED}|((?:[<≤] )?[^ \t]++{_CLOCK_OR_PERCENT})"),
    WIDE_SPACES: re.compile(rf"{_QUOTED}|([^ \t]++(?: [^ \t]++)*+)"),
}
_SIGNS = SEPARATORS | {"none": "\x1f"}
# Lines at either end of a long text that may hold titles or totals.
_HEAD, _TAIL = 300, 50
_CELLS_AT_ONCE, _MANY_CELLS = 100_000, 5_000_000
_EXCEL_COLUMNS = 16_384
_LONGEST_LINE = 2**21


def split_lines(text: str) -> list[str]:
    """The text's lines, whatever ends them; refuses a text that is past the limits."""
    for mark in INVISIBLE:
        text = text.replace(mark, "")
    text = text.rstrip("\x1a\x00").replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
    # Room for a blank line after every row, and for the blank lines of a whole Excel sheet.
    size_limits.check_shape(text.count("\n") // 3, 0)
    lines = text.split("\n")
    if max(map(len, lines)) > _LONGEST_LINE:
        size_limits.check_shape(0, _LONGEST_LINE)
    return lines


def split(lines: Sequence[str], separator: str, header: int | None) -> RawRows:
    if len(lines) > size_limits.ROWS + size_limits.SPARE_ROWS:
        # Counted first, since the cells of a million wide rows would fill the memory.
        filled = sum(any(row) for _, row in records(lines, separator))
        size_limits.check_shape(filled - size_limits.SPARE_ROWS, 0)
    raw = RawRows()
    joined: list[int] = []
    if separator in _SIGNS and (header or 0) < _HEAD // 2:
        raw.bulk = _bulk(lines, _SIGNS[separator])
    if raw.bulk:
        raw.extend(records(lines[:_HEAD], separator, joined))
        raw.extend(
            enumerate(
                (line.split(_SIGNS[separator]) for line in lines[-_TAIL:]), raw.bulk.lines.stop
            )
        )
    else:
        raw.extend(records(lines, separator, joined))
    if joined := [line for line in joined if line != raw.lines[0]]:
        text = say(
            "Quoted cells run over several lines of the file, from rows: {rows}. Check that no "
            "quotation mark is there by mistake.",
            rows=listed(joined, 5),
        )
        raw.notes.append(Message("multiline_cells", text, rank=Rank.ROUTINE))
    return raw


def records(
    lines: Sequence[str], separator: str, joined: list[int] | None = None
) -> Iterator[tuple[int, Row]]:
    """Each record with the number of its first line; `joined` gathers those of several lines."""
    if separator in _SPACED_CELLS:
        for number, line in enumerate(lines, 1):
            yield number, [a or b for a, b in _SPACED_CELLS[separator].findall(line)]
        return
    sign = _SIGNS[separator]
    position = 0
    while position < len(lines):
        line = lines[position]
        if '"' in line and not line.startswith("# "):
            row, taken = _quoted_record(lines, position, sign)
            if taken > 1 and joined is not None:
                joined.append(position + 1)
        else:
            row, taken = line.split(sign, _EXCEL_COLUMNS), 1
        yield position + 1, row
        position += taken


def _bulk(lines: Sequence[str], sign: str) -> Bulk | None:
    """The lines between the ends, if they are as regular as the rows just above them."""
    if len(lines) <= 2 * _HEAD:
        return None
    regular = lines[_HEAD // 2 : -_TAIL // 2]
    width = regular[0].count(sign) + 1
    if set(map(str.count, regular, repeat(sign))) != {width - 1}:
        return None
    # A full row among the others has its width checked on behalf of these.
    if all(not line.rpartition(sign)[2].strip() for line in lines[_HEAD - _TAIL // 2 : _HEAD]):
        return None
    size_limits.check_shape(len(regular), width)
    text = "\n".join(lines[_HEAD // 2 :])
    odd_line = re.compile(rf"\n(?:[#/`]|(?:[^\S\n]|{re.escape(sign)})*+\n)")
    if '"' in text or odd_line.search(text, 0, len(text.rstrip())):
        return None
    for line in set(lines[: _HEAD // 2]).intersection(regular):
        # The header may be repeated on every page.
        if role_of(line.partition(sign)[0]) or not any(map(is_datum, line.split(sign))):
            return None
    numbers = range(_HEAD + 1, len(lines) - _TAIL + 1)
    return Bulk(_columns(lines[_HEAD:-_TAIL], sign, width), numbers)


def _columns(lines: Sequence[str], sign: str, width: int) -> list[list[str]]:
    columns: list[list[str]] = [[] for _ in range(width)]
    step = _CELLS_AT_ONCE // width
    for start in range(0, len(lines), step):
        cells = sign.join(lines[start : start + step]).split(sign)
        if len(lines) * width > _MANY_CELLS:
            # Equal cells share one string, or 100 MB of short ones would take 2 GB.
            shared: dict[str, str] = {}
            cells = list(map(shared.setdefault, cells, cells))
        for index, column in enumerate(columns):
            column += cells[index::width]
    return columns


def _quoted_record(lines: Sequence[str], position: int, sign: str) -> tuple[Row, int]:
    """The record that starts at a line with quotation marks, and how many lines it takes."""
    following = (lines[index] + "\n" for index in range(position, len(lines)))
    reader = csv.reader(following, delimiter=sign, skipinitialspace=True, strict=True)
    with suppress(csv.Error):
        return next(reader), reader.line_num
    # Text after a closing quotation mark, as in `"Neva" plant`, does no harm.
    with suppress(csv.Error):
        row = next(csv.reader([lines[position] + "\n"], delimiter=sign, skipinitialspace=True))
        if not row[-1].endswith("\n"):
            return row, 1
    text = say(
        "Row {row} opens a quotation mark that is never closed. Close it or remove it.",
        row=str(position + 1),
    )
    raise UserError("open_quote", text)
