"""A column of ages, dates, years or periods as times on one axis."""

import datetime
import math
from collections.abc import Mapping
from dataclasses import dataclass, replace
from itertools import repeat

import numpy as np

from resurs_app.language import N_, _, formats, say
from resurs_app.language.time_units import TIME_UNITS, YEAR, TimeUnit
from resurs_app.messages import Message, Rank, Reply, UserError
from resurs_app.register.cells.values import Rules, column_values
from resurs_app.register.columns import column_title, labels
from resurs_app.register.faults import cell_fault, missing_notes, question, value_subject
from resurs_app.register.timing.axis import DAY, MONTHS_IN, TimeAxis, Written
from resurs_app.register.timing.dates_as_numbers import Moments, are_calendar_years, decode_dates
from resurs_app.tables import dates
from resurs_app.tables.numbers import is_missing
from resurs_app.tables.quantities import parse_quantity
from resurs_app.tables.table import Table, quoted
from resurs_engine.arrays import Floats

_FAULTS = {
    "bad_date": N_(
        "Row {row}, column “{column}”: “{cell}” is not a date like the others in its column. "
        "Correct it or clear it."
    ),
    "bad_time": N_(
        "Row {row}, column “{column}”: “{cell}” is neither a number nor a date. Write a date as "
        "2018-05-31 or 31.05.2018."
    ),
    "ambiguous_date": N_(
        "Row {row}, column “{column}”: the date “{cell}” can be read in more than one way. Write "
        "it as 2018-05-31 or 31.05.2018, or import the file again and choose the date order "
        "(project key “reading”: “date_order”, dmy, mdy or ymd)."
    ),
}
SURVEY_DAYS = 45
"""The longest that reading all the spots of one inspection is taken to last."""
_RHYTHM = 1.25  # times the longest of the earlier gaps between inspections
_SWAPPED = N_(
    "Row {row}, column “{column}”: a spreadsheet has made dates of only some cells, such as "
    "“{cell}”, and may have swapped their day and month. Which date is it?"
)
_AFTER_INSPECTION = N_(
    "Row {row}, column “{column}”: “{cell}” is after the inspection date, {date}. Correct one of "
    "them."
)
_IN_FUTURE = N_(
    "Row {row}, column “{column}”: “{cell}” is in the future. Correct it if it is a slip."
)


@dataclass(frozen=True)
class TimeColumn:
    """One time per row; NaN where it is missing, or bad and so among `faults`."""

    values: Floats
    axis: TimeAxis
    faults: dict[int, Message]
    notes: list[Message]

    def on(self, axis: TimeAxis) -> "TimeColumn":
        """The same dates, counted in another way."""
        distinct, places = np.unique(self.values, return_inverse=True)
        moved = np.array([axis.time_of(self.axis.moment(time)) for time in distinct.tolist()])
        return replace(self, values=moved[places], axis=axis)


def read_times(table: Table, index: int, unit: TimeUnit) -> TimeColumn:
    """Dates count from the earliest. Years keep their numbers where time is counted in years."""
    if holds_dates(table, index):
        return _dated(table, index, unit, *_written_dates(table, index))
    if are_calendar_years(table, index, unit):
        years = _numbers(_without_year_words(table, index), index, YEAR)
        first = math.floor(np.nanmin(years.values))
        axis = TimeAxis(YEAR, datetime.datetime(first, 1, 1), first, "year", whole_months=True)
        years = replace(years, axis=axis)
        _require_calendar(table, index, unit)
        return years if unit == YEAR else years.on(replace(axis, unit=unit, origin_time=0.0))
    if decoded := decode_dates(table, index, unit):
        moments, written, note = decoded
        found = _dated(table, index, unit, moments, written)
        return replace(found, notes=[note, *found.notes])
    return _numbers(table, index, unit)


def holds_dates(table: Table, index: int) -> bool:
    """Whether dates outnumber numbers among the first cells, so that the odd one is blamed."""
    dated = plain = seen = 0
    for cell in table.texts(index):
        if cell is None or (isinstance(cell, str) and is_missing(cell)):
            continue
        if isinstance(cell, str) and (dates.meanings(cell) or dates.parse_period(cell)):
            dated += 1
        else:
            plain += parse_quantity(str(cell)) is not None
        if (seen := seen + 1) == 200:
            break
    return dated > plain


def check_not_ahead(
    table: Table, index: int, times: TimeColumn, inspected: datetime.date | None
) -> list[Message]:
    """A mistyped year stretches the record, and with it the life.

    A last date that keeps the record's rhythm is no slip: the project's date is merely behind.
    """
    distinct = np.unique(times.values[~np.isnan(times.values)])
    last = times.axis.day(distinct[-1]) if distinct.size else None
    tomorrow = datetime.date.today() + DAY
    # The spots of one survey may be read over some days after the date that it bears.
    if last is None or last <= (inspected + SURVEY_DAYS * DAY if inspected else tomorrow):
        return []
    row, gaps = int(np.nanargmax(times.values)), np.diff(distinct)
    in_rhythm = gaps.size > 1 and gaps[-1] <= _RHYTHM * gaps[:-1].max()
    if inspected:
        fault = cell_fault("after_inspection", _AFTER_INSPECTION, table, row, index, date=inspected)
        label = say("Make {date} the inspection date", date=last)
        reply = Reply(label, {("date",): last.isoformat()}, True, "move")
        fault = replace(fault, replies=(reply,), rank=Rank.UNSAFE, subject="project date")
        if last > tomorrow or (gaps.size and not in_rhythm):
            raise fault.error()
        return [fault]
    subject = value_subject(table, index, last.isoformat())
    if not in_rhythm and subject not in table.meanings:
        doubt = cell_fault("in_future", _IN_FUTURE, table, row, index)
        raise question(doubt, table, subject, {"reading": _("It is right")}).error()
    return []


def _without_year_words(table: Table, index: int) -> Table:
    texts = table.texts(index)
    years = {t: day.year for t in set(texts) if isinstance(t, str) and (day := dates.parse_year(t))}
    cells = [years.get(text, text) if isinstance(text, str) else text for text in texts]
    return table.with_column(index, cells)


def _numbers(table: Table, index: int, unit: TimeUnit) -> TimeColumn:
    found = column_values(table, index, Rules(unit.key if unit.key in TIME_UNITS else ""))
    faults = {
        row: fault
        if fault.code in ("ambiguous_decimal", "mixed_units")
        else _fault("bad_time", table, row, index)
        for row, fault in found.faults.items()
    }
    return TimeColumn(found.low, TimeAxis(unit), faults, found.notes)


def _dated(
    table: Table, index: int, unit: TimeUnit, moments: Moments, written: Written
) -> TimeColumn:
    _require_calendar(table, index, unit)
    axis = TimeAxis(unit, min(moments.values()), 0.0, written, whole_months=written in MONTHS_IN)
    times: Mapping[str | None, float] = {text: axis.time_of(at) for text, at in moments.items()}
    texts = labels(table, index)
    values = np.fromiter(map(times.get, texts, repeat(math.nan)), float, len(texts))
    unread = np.flatnonzero(np.isnan(values)).tolist()
    faults = {row: _fault("bad_date", table, row, index) for row in unread if texts[row]}
    notes = missing_notes(table, index, [row for row in unread if row not in faults])
    return TimeColumn(values, axis, faults, list(notes))


def _written_dates(table: Table, index: int) -> tuple[Moments, Written]:
    texts = labels(table, index)
    distinct = [text for text in dict.fromkeys(texts) if text]
    meant = {text: dates.meanings(text) for text in distinct}
    periods = {t: found for t in distinct if not meant[t] and (found := dates.parse_period(t))}
    if 2 * len(periods) > len(distinct):
        kind = next(iter(periods.values()))[1]
        return {text: start for text, (start, own) in periods.items() if own == kind}, kind
    order, *rivals = dates.possible_orders(meant.values())
    for text, date in meant.items():
        if any(date.get(rival) != date.get(order) for rival in rivals):
            order = _chosen_order(table, index, texts.index(text), date, [order, *rivals])
            break
    moments = {text: date[order] for text, date in meant.items() if order in date}
    if (odd := dates.half_converted(distinct)) and _is_swapped(
        table, index, texts.index(odd), moments[odd]
    ):
        moments |= {
            text: _swapped(at) for text, at in moments.items() if at.day <= 12 and text[4] == "-"
        }
    return moments, "date"


def _chosen_order(
    table: Table, index: int, row: int, date: dates.Meanings, orders: list[str]
) -> str:
    subject = table.columns[index]
    if (meant := table.meanings.get(subject)) in orders:
        return str(meant)
    answers = {order: formats.date(date[order]) for order in orders if order in date}
    raise question(_fault("ambiguous_date", table, row, index), table, subject, answers).error()


def _is_swapped(table: Table, index: int, row: int, moment: datetime.datetime) -> bool:
    subject = table.columns[index]
    answers = {"as_written": moment, "swapped": _swapped(moment)}
    if (meant := table.meanings.get(subject)) in answers:
        return meant == "swapped"
    doubt = cell_fault("swapped_dates", _SWAPPED, table, row, index)
    shown = {key: formats.date(day) for key, day in answers.items()}
    raise question(doubt, table, subject, shown).error()


def _swapped(moment: datetime.datetime) -> datetime.datetime:
    return moment.replace(month=moment.day, day=moment.month)


def _require_calendar(table: Table, index: int, unit: TimeUnit) -> None:
    if unit.days is None:
        text = say(
            "The column “{column}” holds dates, which cannot be counted in {name}. Choose a "
            "calendar unit of time, or give the times as numbers.",
            column=quoted(column_title(table, index)),
            name=unit.label,
        )
        raise UserError("dates_without_calendar", text, (table.key,))


def _fault(code: str, table: Table, row: int, index: int) -> Message:
    return cell_fault(code, _FAULTS[code], table, row, index)
