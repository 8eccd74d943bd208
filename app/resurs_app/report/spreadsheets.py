"""Result tables as CSV and XLSX files that the user's spreadsheet opens correctly."""

import csv
import datetime
import io
import math
import re
from collections.abc import Sequence
from dataclasses import replace
from decimal import ROUND_CEILING, ROUND_FLOOR, ROUND_HALF_EVEN, Context, Decimal
from pathlib import Path
from typing import Any

from resurs_app.files import replacing
from resurs_app.language import _, formats
from resurs_app.presentation.blocks import Block, Column, Heading, Listing, Value
from resurs_app.tables.xlsx_escapes import escaped

_DIGITS = 12
_ROUNDINGS: dict[object, str] = {formats.down: ROUND_FLOOR, formats.up: ROUND_CEILING}
_CONTROL = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\x7f\ud800-\udfff\ufffe\uffff]")
_FORMULA_SIGNS = ("=", "+", "-", "@")
_LONGEST_SHEET_NAME = 31
# An escape is broken up, since escaping it could make the name too long.
_NOT_IN_SHEET_NAME = re.compile(r"[\\/?*:\[\]']|_(?=x[0-9A-Fa-f]{4}_)")


def write_csv(path: Path, listing: Listing) -> None:
    """With the separator and decimal mark of a spreadsheet in the current language."""
    mark = formats.decimal_mark()
    text = io.StringIO()
    writer = csv.writer(text, delimiter="," if mark == "." else ";")
    writer.writerows([_csv_text(cell, mark) for cell in row] for row in _rows(listing))
    with replacing(path) as stream:
        # Without the byte-order mark Excel takes UTF-8 for the system's code page.
        stream.write(text.getvalue().encode("utf-8-sig"))


def write_xlsx(path: Path, listings: Sequence[Listing]) -> None:
    """One sheet for each listing."""
    from openpyxl import Workbook

    # The file is opened first: a write-only workbook that is never saved leaves files behind.
    with replacing(path) as stream:
        book = Workbook(write_only=True)
        for listing in listings:
            _fill(book.create_sheet(_sheet_name(listing.title, book.sheetnames)), listing)
        book.save(stream)


def titled(blocks: Sequence[Block]) -> list[Block]:
    """The blocks, in which a listing without a title has that of the heading above it."""
    heading, named = "", list(blocks)
    for place, block in enumerate(blocks):
        if isinstance(block, Heading):
            heading = block.text
        elif isinstance(block, Listing) and not block.title:
            named[place] = replace(block, title=heading)
    return named


def as_text(cell: str) -> str:
    """So that a spreadsheet does not take it for a formula."""
    return "'" + cell if cell.lstrip().startswith(_FORMULA_SIGNS) else cell


def _rows(listing: Listing) -> list[list[Value]]:
    body = [
        [_exported(value, column) for value, column in zip(row, listing.columns, strict=True)]
        for row in listing.rows
    ]
    return [[_CONTROL.sub(" ", column.title) for column in listing.columns], *body]


def _exported(value: Value, column: Column) -> Value:
    if isinstance(value, datetime.date):
        return value
    if isinstance(value, str):
        return _CONTROL.sub(" ", value)
    if value is None or math.isnan(value):
        return None
    if math.isinf(value):
        return formats.number(value)
    if rounding := _ROUNDINGS.get(column.show):
        # A spreadsheet rounds to the nearest for display, so a bound keeps few digits.
        snapped = Decimal(f"{value:.{_DIGITS}g}")
        return float(Context(prec=4, rounding=rounding).plus(snapped))
    return float(Context(prec=_DIGITS, rounding=ROUND_HALF_EVEN).plus(Decimal(float(value))))


def _csv_text(cell: Value, mark: str) -> str:
    if cell is None:
        return ""
    if isinstance(cell, datetime.date):
        return formats.date(cell)
    if isinstance(cell, str):
        return as_text(cell)
    return f"{cell:.{_DIGITS}g}".replace(".", mark)


def _fill(sheet: Any, listing: Listing) -> None:
    from openpyxl.cell import WriteOnlyCell
    from openpyxl.styles import Font
    from openpyxl.utils import get_column_letter

    def cell(value: Value, column: Column, font: Any = None) -> Any:
        made = WriteOnlyCell(sheet, escaped(value) if isinstance(value, str) else value)
        if isinstance(value, str):
            made.data_type = "s"
        elif column.show is formats.percent:
            made.number_format = "0.0##%"
        if font:
            made.font = font
        return made

    header, *body = rows = _rows(listing)
    for index in range(len(header)):
        widest = max(len(str(row[index])) for row in rows[:200])
        sheet.column_dimensions[get_column_letter(index + 1)].width = min(60, max(12, widest + 2))
    sheet.freeze_panes = "A2"
    sheet.append(
        [cell(*pair, Font(bold=True)) for pair in zip(header, listing.columns, strict=True)]
    )
    for row in body:
        sheet.append([cell(*pair) for pair in zip(row, listing.columns, strict=True)])


def _sheet_name(title: str, taken: Sequence[str]) -> str:
    base = " ".join(_NOT_IN_SHEET_NAME.sub(" ", _CONTROL.sub(" ", title)).split()) or _("Results")
    name, number = base[:_LONGEST_SHEET_NAME].rstrip(), 1
    while name.lower() in map(str.lower, taken):
        number += 1
        name = f"{base[: _LONGEST_SHEET_NAME - len(str(number)) - 1].rstrip()} {number}"
    return name
