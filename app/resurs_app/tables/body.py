"""Finding the header and the rows of data among titles, units, comments and totals."""

import re
from bisect import bisect_left
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import zip_longest

from resurs_app.language import N_, say, vocabulary
from resurs_app.messages import Message, Rank, UserError
from resurs_app.tables.data_or_words import is_comment, is_datum, is_word
from resurs_app.tables.header import find_header, merged_names, under_header
from resurs_app.tables.numbers import is_missing
from resurs_app.tables.options import NO_HEADER
from resurs_app.tables.raw_rows import RawRows, Row
from resurs_app.tables.table import listed, quoted
from resurs_app.tables.units import heads_units

UNNAMED = re.compile(r"column \d+")
"""The name that a column gets where it has no heading."""
SUMMARY_WORDS = ("total", "average", "extreme", "spread")
_FOOTER_ROWS = 20
_SKIPPED = {
    "title_rows": N_("Rows above the table were skipped: {rows}."),
    "units_row": N_("Row {rows} gives units and is not read as data: {cells}."),
    "limits_row": N_("Row {rows} gives detection limits and is not read as data."),
    "comment_rows": N_("Comment rows were skipped: {rows}."),
    "repeated_header": N_("Rows that repeat the header were skipped: {rows}."),
    "footer_rows": N_("Totals or remarks under the table were skipped: rows {rows} ({cells})."),
}


@dataclass(frozen=True)
class Body:
    """`header` is the header's row number, or NO_HEADER."""

    names: list[str]
    columns: list[list[str]]
    lines: list[int]
    header: int
    notes: list[Message]
    units: dict[str, str]
    title: list[Row]
    notes_under: int  # how many rows of the title stand among or under the data
    places: list[int]  # of the columns in the sheet, from 0


def arrange(raw: RawRows, header: int | None, separator: str | None, with_totals: bool) -> Body:
    """`header` overrules the search for it; `separator` tells how far widths can be trusted.

    `with_totals` keeps the footers and comments that hold numbers, for the mapping to judge.
    """
    rows = raw.rows
    if not rows:
        raise UserError("empty_table", say("There is no table here: every row is empty."))
    at, start = find_header(raw, separator == "spaces") if header is None else _given(raw, header)
    skipped: dict[str, list[int]] = {"title_rows": list(range(start if at is None else at))}
    names: Row = []
    if at is not None:
        names, start = merged_names(rows, at)
        for kind in under_header(rows, at, start):
            skipped[kind] = [start]
            start += 1
    body = _body(raw, start, None if at is None else rows[at], skipped)
    for kind in ("comment_rows", "footer_rows") if with_totals else ():
        kept = {i for i in skipped[kind] if _holds_numbers(rows[i], len(names), separator)}
        body, skipped[kind] = sorted([*body, *kept]), [i for i in skipped[kind] if i not in kept]
    lines = [raw.lines[index] for index in body]
    data = [rows[index] for index in body]
    # A heading merged over several columns leaves empty cells after it.
    spanned = raw.full_widths[at : at + 1] if at is not None and separator == "comma" else []
    _check_widths(data, lines, max([len(names), *spanned]), separator)
    notes = [_skip_note(kind, raw, found) for kind, found in skipped.items() if found]
    if at is None and header is None:
        text = say(
            "No header was found, so the columns are numbered. If there is one, give its row "
            "(--header; project key “reading”: “header”)."
        )
        notes.append(Message("no_header", text))
    if separator and (blank := _blank_rows(raw, body)):
        text = say("Empty rows were skipped: {count}.", count=blank)
        notes.append(Message("blank_rows", text, rank=Rank.LAYOUT))
    columns = list(map(list, zip_longest(*data, fillvalue="")))
    if raw.bulk:
        place = bisect_left(lines, raw.bulk.lines.start)
        lines[place:place] = raw.bulk.lines
        for column, middle in zip_longest(columns, raw.bulk.columns):
            column[place:place] = middle or [""] * len(raw.bulk.lines)
    given = [cell.strip() for index in skipped.get("units_row", ()) for cell in rows[index]]
    names = _told_by_units(names, given)
    units = {
        name or _unnamed(number): unit
        for number, (name, unit) in enumerate(zip_longest(names, given), 1)
        if unit and unit != name and not is_missing(unit) and not heads_units(unit)
    }
    names, columns, places = _named(names, columns, len(lines))
    title = [
        rows[i] for kind in ("title_rows", "comment_rows", "footer_rows") for i in skipped[kind]
    ]
    header = NO_HEADER if at is None else raw.lines[at]
    return Body(
        names,
        columns,
        lines,
        header,
        notes,
        units,
        title,
        len(title) - len(skipped["title_rows"]),
        places,
    )


def _told_by_units(names: Row, units: Row) -> Row:
    """Units are kept by the column's name, so equal names over unlike units must differ."""
    pairs = list(zip(names, [*units, *[""] * len(names)], strict=False))
    kinds = Counter(name for name, _unit in set(pairs))
    return [
        f"{name}, {unit}" if name and unit and kinds[name] > 1 else name for name, unit in pairs
    ]


def _holds_numbers(row: Row, width: int, separator: str | None) -> bool:
    fits = len(row) == width if separator == "spaces" else len(row) <= width
    return fits and not row[0].strip().endswith(":") and any(map(is_datum, row[1:]))


def is_summary_label(text: str) -> bool:
    return vocabulary.mentions(text, *SUMMARY_WORDS)


def _given(raw: RawRows, header: int) -> tuple[int | None, int]:
    if header == NO_HEADER:
        return None, 0
    at = bisect_left(raw.lines, header)
    if raw.lines[at : at + 1] != [header]:
        text = say(
            "Row {row} is empty, so it cannot be the header (--header; project key “reading”: "
            "“header”).",
            row=str(header),
        )
        raise UserError("bad_header", text)
    return at, at + 1


def _body(raw: RawRows, start: int, header: Row | None, skipped: dict[str, list[int]]) -> list[int]:
    """The rows of data; the others from `start` on are added to `skipped`."""
    rows = raw.rows
    body = range(start, len(rows))
    odd = [i for i in body if rows[i][0][:1] in ("#", "/", "`") or rows[i] == header]
    skipped["repeated_header"] = [i for i in odd if rows[i] == header]
    skipped["comment_rows"] = [i for i in odd if rows[i] != header and _is_comment_row(rows[i])]
    dropped = {*skipped["repeated_header"], *skipped["comment_rows"]}
    kept = [index for index in body if index not in dropped]
    end = _footer_start(raw, kept)
    skipped["footer_rows"] = kept[end:]
    return kept[:end]


def _is_comment_row(row: Row) -> bool:
    # "# 12;8,4" is the twelfth element and its reading.
    return is_comment(row[0]) and not (len(row) > 1 and is_datum(row[0].lstrip("# ")))


def _footer_start(raw: RawRows, body: Sequence[int]) -> int:
    """Where the closing totals and remarks begin. Only words are taken for a remark."""
    end = len(body)
    if end < 2:
        return end
    first = raw.rows[body[0]]
    for place in range(end - 1, max(0, end - _FOOTER_ROWS), -1):
        row = raw.rows[body[place]]
        filled = [cell.strip() for cell in row if cell.strip()]
        apart = raw.lines[body[place]] > raw.lines[body[place] - 1] + 1
        if not is_word(filled[0]):
            break
        if not vocabulary.without(filled[0], *SUMMARY_WORDS, "value") and is_summary_label(
            filled[0]
        ):
            end = place
        elif any(map(is_datum, filled)) and not filled[0].endswith(":"):
            break
        elif _is_remark(filled[0], row, first, apart):
            end = place
    return end


def _is_remark(text: str, row: Row, first: Row, apart: bool) -> bool:
    """An element without readings, or a mistyped reading, must not be taken for a remark."""
    if not row[0].strip():
        return False
    if is_datum(first[0]):
        phrase = (" " in text or ":" in text) and not text[0].isdigit()
        return (phrase and (apart or len(row) < len(first))) or (apart and len(row) < len(first))
    return ":" in text or (apart and len(text.split()) > len(first[0].split()) + 1)


def _check_widths(rows: list[Row], lines: list[int], named: int, separator: str | None) -> None:
    """Refuses rows whose cells may have slipped into the wrong columns."""
    if not rows or separator not in ("comma", "spaces"):
        return
    if separator == "spaces":
        width = named or Counter(map(len, rows)).most_common(1)[0][0]
        odd = next((index for index, row in enumerate(rows) if len(row) != width), None)
        template = N_(
            "Row {row} has {found} cells where {expected} are expected. With spaces between "
            "columns, write a dash for a missing value and no spaces inside a cell, or choose "
            "another separator (--separator; project key “reading”: “separator”)."
        )
    else:
        width = named
        odd = next((index for index, row in enumerate(rows) if len(row) > width > 0), None)
        template = N_(
            "Row {row} has {found} cells but the header has {expected}. If its commas are decimal "
            "marks, save the file with semicolons between columns; otherwise name every column, "
            "or choose the separator (--separator; project key “reading”: “separator”)."
        )
    if odd is not None:
        text = say(template, row=str(lines[odd]), found=len(rows[odd]), expected=width)
        raise UserError("ragged_row", text)


def _blank_rows(raw: RawRows, body: Sequence[int]) -> int:
    if not body or raw.notes:
        return 0
    filled = body[-1] - body[0] + (len(raw.bulk.lines) if raw.bulk else 0)
    return raw.lines[body[-1]] - raw.lines[body[0]] - filled


def _named(
    names: Row, columns: list[list[str]], count: int
) -> tuple[Row, list[list[str]], list[int]]:
    """The columns that have a name or a value, with their places."""
    places: list[int] = []
    kept_names: list[str] = []
    kept: list[list[str]] = []
    for number, (name, column) in enumerate(zip_longest(names, columns), 1):
        cells = list(map(str.strip, column or [""] * count))
        if name or any(cells):
            kept_names.append(name or _unnamed(number))
            kept.append(cells)
            places.append(number - 1)
    return kept_names, kept, places


def _unnamed(number: int) -> str:
    # Not translated: a project's mapping must name the same column in every language.
    return f"column {number}"


def _skip_note(kind: str, raw: RawRows, indices: Sequence[int]) -> Message:
    cells = [cell.strip() for cell in raw.rows[indices[0]] if cell.strip()]
    text = say(
        _SKIPPED[kind],
        rows=listed([raw.lines[index] for index in indices], 8),
        cells=quoted(", ".join(dict.fromkeys(cells))),
    )
    return Message(kind, text, rank=Rank.LAYOUT)
