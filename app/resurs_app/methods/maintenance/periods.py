"""Periods that a calendar can hold."""

import datetime
import math
from dataclasses import replace

from resurs_app.language.time_units import TIME_UNITS, YEAR, TimeUnit
from resurs_app.register.timing.axis import TimeAxis

_DAY, _WEEK, _MONTH = (TIME_UNITS[key] for key in ("day", "week", "month"))
_COUNTS = {
    _DAY: (1, 2, 3, 4, 5),
    _WEEK: (1, 2, 3, 6),
    _MONTH: (1, 2, 3, 4, 6, 9, 12, 18, 24, 30, 36, 48),
    YEAR: (*range(5, 30), *range(30, 100, 5), *range(100, 1001, 50)),
}


def calendar_periods(unit: TimeUnit, ends: tuple[float, float]) -> list[float]:
    """Those between the `ends`. None where these are hours, or more than a calendar holds."""
    if not (
        unit.calendar and unit.days and _days(_WEEK) <= ends[1] * unit.days <= 1000 * _days(YEAR)
    ):
        return []
    lengths = (
        count * _days(own) / unit.days for own, counts in _COUNTS.items() for count in counts
    )
    return [own for own in lengths if ends[0] * (1 - 1e-9) <= own <= ends[1] * (1 + 1e-9)]


def in_whole_units(unit: TimeUnit, period: float) -> tuple[int, TimeUnit] | None:
    """The period as a whole number of the longest unit that gives one."""
    for own in (YEAR, _MONTH, _WEEK, _DAY) if unit.calendar else ():
        count = period * _days(unit) / _days(own)
        if count > 0.5 and math.isclose(count, round(count), rel_tol=1e-9):
            return round(count), own
    return None


def axis_from(day: datetime.date | None, unit: TimeUnit, period: float | None) -> TimeAxis:
    """0 is that day. With a `period` of whole months, inspections keep their day of the month."""
    whole = period and in_whole_units(unit, period)
    return replace(
        TimeAxis(unit).pinned(day), whole_months=bool(whole and whole[1] in (YEAR, _MONTH))
    )


def _days(unit: TimeUnit) -> float:
    return unit.days or math.nan
