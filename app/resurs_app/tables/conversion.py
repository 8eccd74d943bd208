"""Turning a file's columns of text into numbers and dates, where that takes no guess."""

import datetime
import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import islice

from resurs_app.language import say
from resurs_app.messages import Message, Rank
from resurs_app.tables.dates import (
    DAY_NUMBERS,
    from_day_number,
    half_converted,
    iso,
    meanings,
    parse_date,
    parse_period,
    possible_orders,
)
from resurs_app.tables.decimal_marks import settled
from resurs_app.tables.headings import names_dates, names_things, role_of
from resurs_app.tables.numbers import DOUBT, is_missing, parse_number, parse_plain
from resurs_app.tables.options import ReadingOptions
from resurs_app.tables.quantities import column_unit, parse_quantity
from resurs_app.tables.table import Cell, quoted
from resurs_app.tables.units import split_unit

# In a column joined by line ends, a code such as 007.
_PADDED = re.compile(r"\n0\d+(?![^\n])")
# 1.2.10 and 3-1-12 number things more often than they date them.
_CODE = re.compile(r"\d[.-]\d\d?[.-]\d\d?|\d\d[.-]\d[.-]\d\d?|\d\d[.-]\d\d[.-]\d")
_SAMPLE = 100


@dataclass(frozen=True)
class Converted:
    """`written` is the text of a column of numbers; `date_order` the order found in dates.

    The field of a note about one cell is its row.
    """

    cells: Sequence[Cell]
    written: Sequence[str] | None = None
    notes: list[Message] = field(default_factory=list)
    date_order: str | None = None


def convert(
    name: str,
    texts: Sequence[str],
    options: ReadingOptions,
    usual_decimal: str | None,
    from_1904: bool,
) -> Converted:
    """Cells that are neither numbers nor dates stay text, for the typed views to judge."""
    sample = list(islice((text for text in texts if not is_missing(text)), _SAMPLE))
    if names_things(name) or (sample and all(map(parse_period, sample))):
        return Converted(_as_text(texts))
    dated = sum(
        bool(meanings(text, "mdy") and (options.date_order or not _CODE.fullmatch(text)))
        for text in sample
    )
    # Under "Thickness", 12/13/12 is three readings.
    if 2 * dated > len(sample) and role_of(name) != "value":
        return _dates(name, texts, options.date_order)
    if sample and names_dates(name) and all(map(_coded_date, sample)):
        return _coded_dates(name, texts, from_1904)
    return _numbers(name, texts, options.decimal, usual_decimal)


def _as_text(texts: Sequence[str]) -> list[Cell]:
    cells = {text: None if is_missing(text) else text for text in set(texts)}
    return [cells[text] for text in texts]


def _numbers(
    name: str, originals: Sequence[str], chosen: str | None, usual: str | None
) -> Converted:
    own_unit = split_unit(name)[1]
    texts = settled(originals, chosen, usual, own_unit)
    plain = parse_plain(texts)
    if plain is not None and not _PADDED.search("\n" + "\n".join(texts)):
        return Converted(plain, texts)
    distinct = [text for text in dict.fromkeys(texts) if not is_missing(text)]
    found = {text: parse_quantity(text, own_unit) for text in distinct}
    units = {quantity.unit for quantity in found.values() if quantity and quantity.unit}
    notes = _doubt_notes(name, texts, originals)
    if units - {column_unit(name, units)}:
        # Left as they are, so that each keeps its own unit.
        return Converted(_as_text(texts), None, notes)
    cells: dict[str, Cell] = {
        text: quantity.value
        if quantity and not quantity.below and not _PADDED.match("\n" + text)
        else text
        for text, quantity in found.items()
    }
    if units and not own_unit:
        text = say(
            "The numbers in “{column}” are taken as written, in {unit}.",
            column=quoted(name),
            unit=units.pop(),
        )
        notes.append(Message("unit_in_cells", text, rank=Rank.ROUTINE))
    return Converted([cells.get(text) for text in texts], texts, notes)


def _doubt_notes(name: str, texts: Sequence[str], originals: Sequence[str]) -> list[Message]:
    doubtful = (row for row, text in enumerate(texts) if text.endswith(DOUBT))
    row = next((row for row in doubtful if texts[row] != originals[row]), None)
    if row is None:
        return []
    text = say(
        "In column “{column}”, “{cell}” may hold a decimal mark or a thousands mark. Choose the "
        "decimal mark (--decimal comma or point; project key “reading”: “decimal”).",
        column=quoted(name),
        cell=quoted(texts[row].removesuffix(DOUBT)),
    )
    return [Message("ambiguous_decimal", text, (row,))]


def _dates(name: str, texts: Sequence[str], chosen: str | None) -> Converted:
    dates = {text: meanings(text, chosen) for text in dict.fromkeys(texts)}
    if half_converted(dates):
        # Left as they are, so that using the column asks about them.
        return Converted(_as_text(texts))
    # The choice may have been made for another column, whose dates are spelled otherwise.
    applies = chosen and any(chosen in date for date in dates.values())
    order, *rivals = [chosen] if chosen and applies else possible_orders(dates.values())
    for cell, date in dates.items():
        if any(date.get(rival) != date.get(order) for rival in rivals):
            text = say(
                "In column “{column}”, the date “{cell}” is ambiguous. Choose the date order "
                "(--date-order dmy, mdy or ymd; project key “reading”: “date_order”).",
                column=quoted(name),
                cell=quoted(cell),
            )
            note = Message("ambiguous_date", text, (texts.index(cell),))
            return Converted(_as_text(texts), None, [note])
    # A date against its column's order is marked, or it would later pass for one that stands alone.
    odd = {text: text + DOUBT for text in dates if order not in dates[text] and meanings(text)}
    cells: dict[str, Cell] = {
        text: iso(date[order]) if order in date else odd.get(text, text)
        for text, date in dates.items()
        if not is_missing(text)
    }
    mattered = any(len(date) < 3 or len(set(date.values())) > 1 for date in dates.values() if date)
    return Converted([cells.get(text) for text in texts], date_order=order if mattered else None)


def _coded_date(text: str, from_1904: bool = False) -> datetime.datetime | None:
    """The date that a spreadsheet's day number, or a number such as 20180531, stands for."""
    if len(text) == 8 and text.isdecimal():
        return parse_date(f"{text[:4]}-{text[4:6]}-{text[6:]}")
    days = parse_number(text)
    if days is None or not DAY_NUMBERS[0] <= days <= DAY_NUMBERS[1]:
        return None
    return from_day_number(days, from_1904)


def _coded_dates(name: str, texts: Sequence[str], from_1904: bool) -> Converted:
    dates = {
        text: iso(date) for text in dict.fromkeys(texts) if (date := _coded_date(text, from_1904))
    }
    number = next(iter(dates))
    text = say(
        "The numbers in “{column}” are read as dates: {number} is {date}.",
        column=quoted(name),
        number=number,
        date=dates[number],
    )
    cells = _as_text([dates.get(text, text) for text in texts])
    return Converted(cells, None, [Message("dates_from_numbers", text, rank=Rank.ROUTINE)])
