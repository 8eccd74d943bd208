"""A column of numbers, dates or period labels as times on one axis."""

import datetime
import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np

from resurs_app.language import N_, say
from resurs_app.language.time_units import DAYS_A_YEAR, TIME_UNITS, TimeUnit
from resurs_app.messages import Message, UserError
from resurs_app.presentation.chart import Calendar
from resurs_app.tables.dates import Period, meanings, parse_date, parse_period, possible_orders
from resurs_app.tables.measured import cell_message, labels, missing_notes, numbers
from resurs_app.tables.numbers import is_missing, parse_number
from resurs_app.tables.quantities import parse_quantity
from resurs_app.tables.table import Table, quoted
from resurs_app.tables.units import known_unit, split_unit
from resurs_engine.arrays import Floats

_DAY = datetime.timedelta(days=1)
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


@dataclass(frozen=True)
class Times:
    """One time per row, NaN where it is missing. `origin` is time 0; None for plain numbers."""

    values: Floats
    origin: datetime.datetime | None
    unit: TimeUnit
    notes: tuple[Message, ...] = ()
    moments: Sequence[datetime.datetime | None] | None = None
    period: Period | None = None

    @property
    def calendar(self) -> Calendar | None:
        if self.origin is None or self.unit.days is None:
            return None
        return Calendar(self.origin.date(), self.unit.days)

    def date_at(self, time: float) -> datetime.datetime | None:
        """The moment of `time`; None for plain numbers, or where no calendar reaches."""
        if self.origin is None or self.unit.days is None:
            return None
        days = float(time) * self.unit.days
        try:
            if self.period:
                return _from_months(round(_months(self.origin) + days * 12 / DAYS_A_YEAR, 9))
            return self.origin + datetime.timedelta(seconds=round(days * 86400))
        except (OverflowError, ValueError):
            return None

    def parse(self, typed: str | float) -> float | None:
        """A typed time, date or period label on this axis; None if it cannot be put there."""
        if not isinstance(typed, str):
            return float(typed) if math.isfinite(typed) else None
        if self.origin is None:
            return parse_number(typed)
        period = parse_period(typed)
        moment = period[0] if period else parse_date(typed)
        return self.time_of(moment) if moment else parse_number(typed)

    def time_of(self, moment: datetime.datetime | None) -> float:
        if moment is None or self.origin is None or self.unit.days is None:
            return math.nan
        if self.period:
            return (_months(moment) - _months(self.origin)) / (12 * self.unit.days / DAYS_A_YEAR)
        return (moment - self.origin) / _DAY / self.unit.days


def times(
    table: Table, index: int, unit: TimeUnit, origin: datetime.datetime | None = None
) -> Times:
    """Dates are counted in `unit` from `origin`, or else from the earliest."""
    if not _holds_dates(table, index):
        return _plain_times(table, index, unit)
    if unit.days is None:
        text = say(
            "The column “{column}” holds dates, which cannot be counted in {name}. Choose a "
            "calendar unit of time, or give the times as numbers.",
            column=quoted(table.columns[index]),
            name=unit.label,
        )
        raise UserError("dates_without_calendar", text, (table.key,))
    texts = labels(table, index)
    known, period = _moments(table, index, texts)
    moments = [known[text] if text else None for text in texts]
    notes = missing_notes(table, index, [row for row, text in enumerate(texts) if text is None])
    axis = Times(np.empty(0), origin or min(known.values()), unit, notes, moments, period)
    return replace(axis, values=np.array([axis.time_of(moment) for moment in moments]))


def _holds_dates(table: Table, index: int) -> bool:
    """Whether dates outnumber numbers among the first cells, so that the odd one is blamed."""
    dates = plain = 0
    for cell in table.written.get(index, table.cells[index]):
        if cell is None or (isinstance(cell, str) and is_missing(cell)):
            continue
        if isinstance(cell, str) and (meanings(cell) or parse_period(cell)):
            dates += 1
        else:
            plain += parse_quantity(str(cell)) is not None
        if dates + plain >= 200:
            break
    return dates > plain


def _plain_times(table: Table, index: int, unit: TimeUnit) -> Times:
    try:
        found = numbers(table, index)
    except UserError as error:
        if error.message.code in ("ambiguous_decimal", "mixed_units"):
            raise
        raise _fault("bad_time", table, int(error.message.field[1]), index) from error
    return Times(found.values, None, unit, found.notes + _unit_notes(table, index, unit))


def _unit_notes(table: Table, index: int, unit: TimeUnit) -> tuple[Message, ...]:
    """A warning where the column names another unit of time than the analysis does."""
    name = table.heading(index)
    first = parse_quantity(str(next(iter(table.written.get(index, table.cells[index])), "")))
    written = split_unit(name)[1]
    stated = known_unit(written) or (first.unit if first else "") or known_unit(name)
    # "год" is a year in Russian and an hour in Ukrainian.
    either = written.rstrip(".").lower() == "год" and unit.key == "hour"
    if stated not in TIME_UNITS or stated == unit.key or unit.key not in TIME_UNITS or either:
        return ()
    text = say(
        "The column “{column}” seems to be in {stated}, but its numbers are taken as {used}. "
        "Check the unit of time.",
        column=quoted(name),
        stated=TIME_UNITS[stated].label,
        used=unit.label,
    )
    return (Message("other_time_unit", text, (table.key,)),)


def _moments(
    table: Table, index: int, texts: list[str | None]
) -> tuple[Mapping[str, datetime.datetime], Period | None]:
    distinct = [text for text in dict.fromkeys(texts) if text]
    dates = {text: meanings(text) for text in distinct}
    labelled = {
        text: found for text in distinct if not dates[text] and (found := parse_period(text))
    }
    period = None
    if 2 * len(labelled) > len(distinct):
        period = next(iter(labelled.values()))[1]
        known = {text: start for text, (start, kind) in labelled.items() if kind == period}
    else:
        order, *rivals = possible_orders(dates.values())
        for text, date in dates.items():
            if any(date.get(rival) != date.get(order) for rival in rivals):
                raise _fault("ambiguous_date", table, texts.index(text), index)
        known = {text: date[order] for text, date in dates.items() if order in date}
    for text in distinct:
        if text not in known:
            raise _fault("bad_date", table, texts.index(text), index)
    return known, period


def _fault(code: str, table: Table, row: int, index: int) -> UserError:
    message = cell_message(code, _FAULTS[code], table, row, index)
    return UserError(code, message.text, message.field)


def _months(moment: datetime.datetime) -> float:
    """Months since the year 0, each counted as one however long it is."""
    whole = 12 * moment.year + moment.month - 1
    return whole + (moment - _month_start(whole)) / _month_length(whole)


def _from_months(months: float) -> datetime.datetime:
    whole = math.floor(months)
    seconds = (months - whole) * _month_length(whole).total_seconds()
    return _month_start(whole) + datetime.timedelta(seconds=round(seconds))


def _month_start(months: int) -> datetime.datetime:
    return datetime.datetime(months // 12, months % 12 + 1, 1)


def _month_length(months: int) -> datetime.timedelta:
    return 31 * _DAY if months % 12 == 11 else _month_start(months + 1) - _month_start(months)
