"""Each element's readings on its own axis, counted from commissioning."""

import datetime
import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from resurs_app.language import N_, _, say
from resurs_app.language.time_units import TimeUnit
from resurs_app.messages import Message, UserError
from resurs_app.register.columns import FromColumn, labels, require_column
from resurs_app.register.faults import cell_fault
from resurs_app.register.register import Register
from resurs_app.register.request import Start
from resurs_app.register.timing.axis import TimeAxis, midnight
from resurs_app.tables.dates import meanings, parse_period, parse_year, possible_orders
from resurs_engine.arrays import Floats, Ints

_BAD_START = N_(
    "Row {row}, column “{column}”: “{cell}” is not a date or a year that can be read in one way "
    "only. Write it as 2018, 2018-05-31 or 31.05.2018."
)
_BEFORE_START = N_("Row {row}: “{cell}” is before the commissioning date. Correct one of them.")
_HALF = 0.5  # marks a calendar year among day numbers


def calendar_days(unit: TimeUnit, key: str) -> float:
    """The days in a unit of time that dates can be counted in; otherwise an error at `key`."""
    if not unit.calendar or not unit.days:
        text = say(
            "A commissioning date cannot give an age in {unit}. Enter the age instead.",
            unit=unit.label,
        )
        raise UserError("commissioning_without_calendar", text, (key,))
    return unit.days


class Starts:
    """When each element began its service. Where its rows disagree, the latest is the cautious."""

    def __init__(self, register: Register, given: Start | None) -> None:
        self._days = np.full(len(register.elements), math.nan)
        if isinstance(given, FromColumn):
            self._days = _column_starts(register, given.name)
        elif given is not None:
            self._days[:] = _day_number(given)

    def of(self, element: int, read: datetime.date | None) -> datetime.date | None:
        """A bare year counts whole years to the day `read`, as an inspector does."""
        if math.isnan(number := float(self._days[element])):
            return None
        day = datetime.date.fromordinal(int(number))
        if number % 1 and read:
            return datetime.date(
                day.year, read.month, min(read.day, 28) if read.month == 2 else read.day
            )
        return day


@dataclass(frozen=True)
class ElementRecord:
    """`readings` index the register's arrays, and `times` are theirs on `axis`."""

    readings: Ints
    times: Floats
    axis: TimeAxis

    @property
    def now(self) -> float:
        return float(max(self.times.tolist()))


class Histories:
    """Dates count from commissioning, or else from an element's first reading.

    Ages get their dates from a column of dates, from commissioning, or from the project's date,
    which is that of the table's latest reading and of no other.
    """

    def __init__(
        self, register: Register, commissioned: Start | None, keep_years: bool = True
    ) -> None:
        """With `keep_years`, calendar years keep their own numbers unless service is dated."""
        self._register, self._keep_years = register, keep_years
        self._starts = Starts(register, commissioned)
        self._own_axes: dict[tuple[float, datetime.date | None], tuple[float, TimeAxis]] = {}
        if commissioned is None:
            return
        if register.axis.dated:
            starts = [self._starts.of(element, None) for element in range(len(register.elements))]
            zeros = np.array(
                [register.axis.time_of(midnight(day) if day else None) for day in starts]
            )
            # A reading of "2010" may well follow a start in June of that year.
            early = (
                register.time + (register.axis.period or 0) * 0.999
                < zeros[register.elements.of_reading]
            )
            register.refuse_times(early & register.read, "before_commissioning", _BEFORE_START)
        elif not register.axis.unit.calendar:
            text = _("The commissioning date is not used, as the times are not calendar time.")
            register.notes.append(Message("commissioning_unused", text, ("commissioned",)))

    def of(self, element: int) -> ElementRecord:
        register = self._register
        readings = register.elements.readings(element)
        readings = readings[register.read[readings]]
        times, axis = register.time[readings], register.axis
        if not len(readings):
            return ElementRecord(readings, times, axis)
        day = register.day_read(element)
        start = self._starts.of(element, day)
        if not axis.dated:
            return ElementRecord(readings, times, self._pinned(float(times.max()), day, start))
        if start is None and axis.origin_time and self._keep_years:
            return ElementRecord(readings, times, axis)
        key = min(times.tolist()), start
        if key not in self._own_axes:
            first = axis.moment(key[0])
            assert first is not None
            origin = first if start is None else min(midnight(start), first)
            zero = key[0] if origin == first else axis.time_of(origin)
            self._own_axes[key] = zero, axis.counted_from(origin)
        zero, own = self._own_axes[key]
        return ElementRecord(readings, times - zero, own)

    def new_at(self) -> Floats:
        """When each element was new, on the register's axis; NaN where that is not known."""
        register = self._register
        if not register.axis.dated:
            return np.zeros(len(register.elements))
        days = (self._starts.of(e, register.day_read(e)) for e in range(len(register.elements)))
        return np.array([register.axis.time_of(midnight(day) if day else None) for day in days])

    @cached_property
    def latest_day(self) -> datetime.date | None:
        """The latest date on which anything was read, also where commissioning dates the ages."""
        register = self._register
        if register.latest_day or not register.axis.unit.calendar:
            return register.latest_day
        days = (
            register.axis.pinned(self._starts.of(element, None)).day(age)
            for element, age in enumerate(register.last_times.tolist())
        )
        return max(filter(None, days), default=None)

    def _pinned(
        self, last: float, day: datetime.date | None, start: datetime.date | None
    ) -> TimeAxis:
        axis = self._register.axis
        if day is None and start is not None:
            return axis.pinned(start)
        latest = last == self._register.final_time
        return axis.pinned(day or (self._register.request.inspected if latest else None), last)


def _day_number(start: datetime.datetime | int) -> float:
    if isinstance(start, int):
        return datetime.date(start, 1, 1).toordinal() + _HALF
    return start.toordinal()


def _column_starts(register: Register, name: str) -> Floats:
    table = register.table
    index = require_column(table, name)
    texts = labels(table, index)
    dates = {text: meanings(text) for text in set(texts) if text}
    orders = possible_orders(dates.values())
    numbers: dict[str | None, float] = {None: math.nan}
    for text, date in dates.items():
        meant = {date.get(order) for order in orders}
        if year := parse_year(text):
            numbers[text] = _day_number(year.year)
        elif period := parse_period(text):
            numbers[text] = _day_number(period[0])
        elif len(meant) == 1 and (moment := meant.pop()):
            numbers[text] = _day_number(moment)
    register.refuse_rows(
        {
            row: cell_fault("bad_date", _BAD_START, table, row, index)
            for row, text in enumerate(texts)
            if text not in numbers
        }
    )
    by_row = np.array([numbers.get(text, math.nan) for text in texts])
    return register.inherited(by_row[register.rows])
