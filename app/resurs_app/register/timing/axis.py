"""The one time axis: numbers in a unit of time, tied to the calendar where that can be done."""

import datetime
import math
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Literal

from resurs_app.language import _, formats, say
from resurs_app.language.time_units import DAYS_A_YEAR, TimeUnit
from resurs_app.tables.dates import parse_date, parse_period, parse_year
from resurs_app.tables.numbers import parse_number

Written = Literal["age", "date", "month", "quarter", "year"]

DAY = datetime.timedelta(days=1)
MONTHS_IN = {"month": 1, "quarter": 3, "year": 12}

_SHORTEST_MONTH = 28


@dataclass(frozen=True)
class TimeAxis:
    """`origin` is the moment of the time `origin_time`; ages have one only once they are `pinned`.

    `written` is how the table gives its times. With `whole_months` all months are equally long.
    With `closing` a time is the end of its period, as a cost's is.
    """

    unit: TimeUnit
    origin: datetime.datetime | None = None
    origin_time: float = 0.0
    written: Written = "age"
    whole_months: bool = False
    closing: bool = False

    @property
    def dated(self) -> bool:
        """Whether the table gives dates, calendar years or periods, and not ages."""
        return self.written != "age"

    @property
    def period(self) -> float | None:
        """The length of the calendar periods that name the times."""
        months, days = MONTHS_IN.get(self.written), self.unit.days
        return months * DAYS_A_YEAR / 12 / days if months and days else None

    @property
    def label(self) -> str:
        return _("Date") if self.dated else say("Time, {unit}", unit=self.unit.label)

    def pinned(self, day: datetime.date | None, time: float = 0.0) -> "TimeAxis":
        """Ages of which `time` fell on `day`. Running time has no calendar, and stays as it is."""
        if day is None or self.dated or not self.unit.calendar:
            return self
        return TimeAxis(self.unit, midnight(day), time)

    def counted_from(self, moment: datetime.datetime) -> "TimeAxis":
        return replace(self, origin=moment, origin_time=0.0)

    def moment(self, time: float) -> datetime.datetime | None:
        """None where no calendar reaches."""
        if self.origin is None or self.unit.days is None:
            return None
        days = (float(time) - self.origin_time) * self.unit.days
        try:
            if self.whole_months:
                months = round(days * 12 / DAYS_A_YEAR, 9)
                found = _from_months(round(_months(self.origin) + months, 9))
                keeps_day = months.is_integer() and self.origin.day <= _SHORTEST_MONTH
                return (
                    self.origin.replace(year=found.year, month=found.month) if keeps_day else found
                )
            return self.origin + datetime.timedelta(0, round(days * 86400))
        except (OverflowError, ValueError):
            return None

    def day(self, time: float) -> datetime.date | None:
        """The day in which `time` lies; where times close periods, the last day within it."""
        if self.origin is None:
            return None
        if (day := self._days.get(time)) is None and (moment := self.moment(time)):
            day = self._days[time] = (moment - DAY if self.closing else moment).date()
        return day

    @cached_property
    def _days(self) -> dict[float, datetime.date]:
        """A large survey asks for each element's few dates several times."""
        return {}

    def time_of(self, moment: datetime.datetime | None) -> float:
        if moment is None or self.origin is None or self.unit.days is None:
            return math.nan
        if self.whole_months:
            months = _months(moment) - _months(self.origin)
            return self.origin_time + months / (12 * self.unit.days / DAYS_A_YEAR)
        return self.origin_time + (moment - self.origin) / DAY / self.unit.days

    def name(self, time: float) -> str:
        """A time as the table gives it, and as it may be typed again."""
        day = self.day(time) if self.dated and not self.origin_time else None
        if day is None:
            return formats.number(time, 9)
        if not self.closing and (day.day > 1 or (day.month - 1) % MONTHS_IN.get(self.written, 1)):
            return formats.date(day)
        if self.written == "quarter":
            return say("{year} Q{quarter}", year=str(day.year), quarter=(day.month + 2) // 3)
        if self.written == "month":
            return say("{year}-{month}", year=str(day.year), month=f"{day.month:02}")
        return str(day.year) if self.written == "year" else formats.date(day)

    def parse(self, typed: str) -> float | None:
        """A typed age, date, year or period on this axis; None if it cannot be put there."""
        period = parse_period(typed)
        moment = period[0] if period and self.dated else parse_date(typed)
        if self.dated and self.unit.calendar:
            moment = moment or parse_year(typed)
        if moment is None:
            return parse_number(typed)
        return None if self.origin is None else self.time_of(moment)

    def explanation(self) -> str:
        if not self.dated or self.origin is None or self.origin_time:
            return say("The time t is that of the table, in {unit}.", unit=self.unit.label)
        return say(
            "The time t is counted in {unit} from {date}.", unit=self.unit.label, date=self.origin
        )


def midnight(day: datetime.date) -> datetime.datetime:
    return datetime.datetime(day.year, day.month, day.day)


def month_number(moment: datetime.date) -> int:
    return 12 * moment.year + moment.month - 1


def month_start(months: int) -> datetime.datetime:
    return datetime.datetime(months // 12, months % 12 + 1, 1)


def _months(moment: datetime.datetime) -> float:
    """Months since the year 0, each counted as one however long it is."""
    whole = month_number(moment)
    return whole + (moment - month_start(whole)) / _month_length(whole)


def _from_months(months: float) -> datetime.datetime:
    whole = math.floor(months)
    seconds = (months - whole) * _month_length(whole).total_seconds()
    return month_start(whole) + datetime.timedelta(seconds=round(seconds))


def _month_length(months: int) -> datetime.timedelta:
    return 31 * DAY if months % 12 == 11 else month_start(months + 1) - month_start(months)
