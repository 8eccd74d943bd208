"""When each reading was taken: from a column, or from the headings of a wide table."""

import datetime
import re
from collections.abc import Collection
from dataclasses import replace

import numpy as np

from resurs_app.language import N_, say
from resurs_app.language.time_units import TIME_UNITS, TimeUnit
from resurs_app.messages import Message, UserError
from resurs_app.register.coded_dates import are_calendar_years
from resurs_app.register.columns import (
    ambiguous_column,
    best_matches,
    find_column,
    is_filled,
    label,
    purpose_of,
)
from resurs_app.register.layout import Layout
from resurs_app.register.times import TimeColumn, check_not_ahead, holds_dates, read_times
from resurs_app.register.units import conversion, stated_unit
from resurs_app.register.values import holds_numbers
from resurs_app.tables.dates import iso, parse_period, parse_year
from resurs_app.tables.headings import role_of
from resurs_app.tables.table import Table

_CLOCK = re.compile(r"\d\d?:\d\d.*|0\d[0-5]\d")
_HOURS_AND_MINUTES = re.compile(r"(?:[1-9]|1\d|2[0-3])[0-5]\d")
_PLAINLY_TIME = re.compile(
    r"time|age|year|hour|врем|возраст|наработ|срок|час|вік|напрац|термін|строк"
)
_SAMPLE = 200


def time_columns(
    table: Table, taken: Collection[int], unit: TimeUnit, needed: bool
) -> tuple[int | None, int | None]:
    """The column of times and, beside one of ages or running hours, a column that dates them.

    Where no times are `needed`, only what is plainly a time counts: "km" may be a place on a line.
    """
    if table.source and table.source.mapping.get("time", "") is None:
        return None, None
    free = [i for i in range(len(table.columns)) if i not in taken and is_filled(table, i)]
    usual = [i for i in free if role_of(table.columns[i]) == "time"]
    dated = [i for i in usual if holds_dates(table, i)]
    dated = dated or [i for i in usual if are_calendar_years(table, i, unit)]
    dated = dated or [i for i in free if not purpose_of(table.heading(i)) and holds_dates(table, i)]
    ages = [i for i in usual if i not in dated and (needed or _plainly_ages(table, i, unit))]
    if dated:
        ages = [i for i in ages if _counts_service(table, i, unit)]
    date = _only(table, dated)
    if date is None:
        return (_only(table, ages) if needed or len(ages) == 1 else None), None
    if len(ages) == 1 and (not unit.calendar or table.columns[ages[0]] == "time"):
        return ages[0], date
    return (date, None) if needed or unit.calendar else (None, date)


def column_times(
    table: Table, index: int, unit: TimeUnit, inspected: datetime.date | None
) -> TimeColumn:
    """A time written once for a block of rows holds for all of them."""
    found = read_times(table, index, unit)
    found.notes.extend(check_not_ahead(table, index, found, inspected))
    values = found.values
    known = ~np.isnan(values)
    in_blocks = not (values[1:] == values[:-1]).any() and 3 * (~known).sum() >= len(values)
    if not in_blocks or found.faults or known.sum() < 1 or not found.axis.dated:
        return found
    above = np.maximum.accumulate(np.where(known, np.arange(len(values)), 0))
    text = say("Rows without a date are taken as read on the date above them.")
    notes = [note for note in found.notes if note.code != "missing_readings"]
    notes.append(Message("filled_down", text, (table.key,)))
    return replace(found, values=values[above], notes=notes)


def heading_times(
    table: Table, layout: Layout, unit: TimeUnit, inspected: datetime.date | None
) -> TimeColumn:
    """One time for each slot. The headings are read as a column of their own would be."""
    texts = [slot.time for slot in layout.slots]
    kinds = {(bool(parse_year(t)), (period := parse_period(t)) and period[1]) for t in texts if t}
    if len(kinds) > 1:
        texts = list(map(_as_date, texts))
    lines = [table.lines[0]] * len(texts)
    headings = Table(("headings",), [texts], lines, key=table.key, meanings=table.meanings)
    try:
        found = read_times(headings, 0, unit)
        for fault in found.faults.values():
            raise fault.error()
        ahead = check_not_ahead(headings, 0, found, inspected)
    except UserError as error:
        raise _of_heading(error.message, table, layout).error() from error
    return replace(found, notes=[_of_heading(note, table, layout) for note in ahead])


def _as_date(text: str) -> str:
    """Among dates, a year or a month stands for its first day."""
    period = parse_period(text)
    start = period[0] if period else parse_year(text)
    return iso(start) if start else text


def _of_heading(fault: Message, table: Table, layout: Layout) -> Message:
    if len(fault.field) < 3:
        return fault
    column = min(layout.slots[int(fault.field[1])].columns.values())
    template = N_("The heading “{column}”: {problem}")
    text = say(
        template, column=table.columns[column], problem=fault.text.partition("”: ")[2] or fault.text
    )
    return replace(fault, text=text, field=(table.key,))


def _only(table: Table, candidates: list[int]) -> int | None:
    """The one best named; several equally so are an error that lists them."""
    if len(candidates) < 2:
        return next(iter(candidates), None)
    names = [name if index in candidates else "" for index, name in enumerate(table.columns)]
    if not best_matches("time", names):
        raise ambiguous_column(table, "time", candidates)
    return find_column(replace(table, columns=names), "time")


def _plainly_ages(table: Table, index: int, unit: TimeUnit) -> bool:
    stated = stated_unit(table, index, unit.key)
    if stated and unit.key in TIME_UNITS and conversion(stated, unit.key) is None:
        return False
    named = _PLAINLY_TIME.search(table.columns[index].casefold())
    return bool(named or stated == unit.key) and holds_numbers(table, index)


def _counts_service(table: Table, index: int, unit: TimeUnit) -> bool:
    """False for the time of day or the year that stands beside a date."""
    texts = [text for cell in table.texts(index)[:_SAMPLE] if (text := label(cell))]
    if any(map(_CLOCK.fullmatch, texts)) or are_calendar_years(table, index, unit):
        return False
    return not (unit.calendar and all(map(_HOURS_AND_MINUTES.fullmatch, texts)))
