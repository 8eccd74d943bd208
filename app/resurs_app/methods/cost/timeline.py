"""The axis that costs lie on, and the names of its periods."""

import datetime
import math
from dataclasses import dataclass, replace

import numpy as np

from resurs_app.language import formats, say
from resurs_app.language.time_units import DAYS_A_YEAR
from resurs_app.methods.cost.form import MONTHS_IN
from resurs_app.tables.columns import Times
from resurs_app.tables.dates import parse_date, parse_period
from resurs_app.tables.numbers import parse_number
from resurs_engine.arrays import Floats, Ints

DAY = datetime.timedelta(days=1)


@dataclass(frozen=True)
class Timeline:
    """With `months`, the periods are calendar ones of that length, and each lies at its end.

    Time then starts with the first period, so labels give the same times as the numbers 1, 2, 3 …
    """

    axis: Times
    months: int = 0

    @classmethod
    def of_periods(cls, axis: Times, months: int) -> "Timeline":
        """Calendar periods of `months`, from the one that holds the earliest date of `axis`."""
        assert axis.origin is not None
        year, month = divmod(_month_number(axis.origin) // months * months, 12)
        origin = datetime.datetime(year, month + 1, 1)
        return cls(replace(axis, origin=origin, period="month"), months)

    @property
    def period(self) -> float | None:
        """The length of a calendar period, in the unit of time."""
        days = self.axis.unit.days
        return self.months * DAYS_A_YEAR / 12 / days if self.months and days else None

    def number_of(self, moment: datetime.datetime) -> int:
        """The calendar period that holds `moment`, counted from 1."""
        assert self.axis.origin is not None
        return (_month_number(moment) - _month_number(self.axis.origin)) // self.months + 1

    def numbers(self, rows: Ints) -> Ints:
        moments = self.axis.moments or ()
        return np.array([self.number_of(moments[row] or datetime.datetime.min) for row in rows])

    def times(self, rows: Ints) -> Floats:
        if self.period:
            return np.asarray(self.numbers(rows) * self.period, dtype=float)
        return self.axis.values[rows]

    def day(self, time: float) -> datetime.date | None:
        """The last day within `time`, where the axis has dates."""
        moment = self.axis.date_at(time)
        if moment is None:
            return None
        return (moment - DAY if self.months else moment).date()

    def name(self, time: float) -> str:
        """The period at `time`, as it may be typed again."""
        day = self.day(time)
        if day is None:
            return formats.exact(time)
        if self.months == MONTHS_IN["quarter"]:
            return say("{year} Q{quarter}", year=str(day.year), quarter=(day.month + 2) // 3)
        if self.months == MONTHS_IN["month"]:
            return say("{year}-{month}", year=str(day.year), month=f"{day.month:02}")
        return str(day.year) if self.months else formats.date(day)

    def time_of(self, typed: str) -> float:
        """The time of a typed number, date or label; NaN if it is not of this axis's kind."""
        if self.axis.origin is None:
            number = parse_number(typed)
            return math.nan if number is None else number
        moment = parse_date(typed)
        if not self.period:
            return self._time_on(moment)
        if (label := parse_period(typed)) and MONTHS_IN[label[1]] == self.months:
            moment = label[0]
        elif self.months == MONTHS_IN["year"]:
            moment = moment or parse_date(f"{typed}-01-01")
        return self.number_of(moment) * self.period if moment else math.nan

    def _time_on(self, day: datetime.datetime | None) -> float:
        """The time of the row of that day, whose clock time need not be typed."""
        for moment in self.axis.moments or ():
            if moment and day and moment.date() == day.date():
                return self.axis.time_of(moment)
        return math.nan


def timeline_of(axis: Times) -> Timeline:
    """The timeline of a table with a row for each period.

    Dates that all end a month, or all begin one, are counted in whole months.
    """
    if axis.period:
        return Timeline.of_periods(axis, MONTHS_IN[axis.period])
    moments = {moment for moment in axis.moments or () if moment}
    if moments and all(map(ends_month, moments)):
        return Timeline.of_periods(axis, _longest_period({moment.month for moment in moments}))
    if moments and all(moment.day == 1 for moment in moments):
        axis = replace(axis, period="month")
        axis = replace(axis, values=np.array([axis.time_of(each) for each in axis.moments or ()]))
    return Timeline(axis)


def ends_month(moment: datetime.datetime) -> bool:
    return moment.day == 31 or (moment + DAY).day == 1


def _longest_period(last_months: set[int]) -> int:
    return max(n for n in MONTHS_IN.values() if all(month % n == 0 for month in last_months))


def _month_number(moment: datetime.datetime) -> int:
    return 12 * moment.year + moment.month - 1
