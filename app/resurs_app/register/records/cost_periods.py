"""Costs by period: as a table gives them, or summed from single expenses."""

import datetime
import math
from dataclasses import dataclass, replace

import numpy as np

from resurs_app.language import _, say, say_count
from resurs_app.messages import Message, Rank, UserError
from resurs_app.register.timing.axis import (
    DAY,
    MONTHS_IN,
    TimeAxis,
    Written,
    month_number,
    month_start,
)
from resurs_app.register.timing.from_cells import TimeColumn
from resurs_app.tables.dates import parse_date, parse_period, parse_year
from resurs_app.tables.numbers import parse_number
from resurs_app.tables.table import listed
from resurs_engine import checks
from resurs_engine.arrays import Floats, Ints

_MOST_PERIODS = 100_000
_PERIOD_OF: dict[int, Written] = {1: "month", 3: "quarter", 12: "year"}


@dataclass(frozen=True)
class Periods:
    """`length` is that of a period, where it is known. An `unfinished` one has cost so much."""

    axis: TimeAxis
    time: Floats
    cost: Floats
    notes: list[Message]
    length: float | None = None
    unfinished: float = 0.0

    def time_of(self, typed: str) -> float:
        """The time of the period that a typed number, date or label names; NaN if none."""
        axis = self.axis
        if not axis.dated or axis.origin_time:
            number = parse_number(typed)
            return math.nan if number is None else number
        label, moment = parse_period(typed), parse_date(typed)
        if label and label[1] == axis.written:
            moment = label[0]
        elif axis.written == "year":
            moment = moment or parse_year(typed)
        if moment is None:
            return math.nan
        if axis.closing:
            return _number_of(axis, moment) * (axis.period or 0)
        # A row's clock time need not be typed.
        return next((t for t in self.time.tolist() if axis.day(t) == moment.date()), math.nan)


def netted(rows: Ints, amounts: Floats, times: TimeColumn) -> tuple[Ints, Floats, TimeColumn]:
    """A refund goes off the cost of its period, where that has one."""
    amounts, kept = amounts.copy(), np.ones(len(rows), bool)
    for refund in np.flatnonzero(amounts < 0):
        costs = np.flatnonzero((times.values == times.values[refund]) & (amounts > 0))
        if len(costs) == 1 and amounts[costs[0]] + amounts[refund] >= 0:
            amounts[costs[0]] += amounts[refund]
            kept[refund] = False
    notes = [*times.notes, *_refund_notes(int((~kept).sum()))]
    return rows[kept], amounts[kept], replace(times, values=times.values[kept], notes=notes)


def _refund_notes(count: int) -> list[Message]:
    text = say("Refunds ({count}) are taken off the expenses of their periods.", count=count)
    return [Message("refunds", text, ("data",), rank=Rank.ROUTINE)] if count else []


def _closing_axis(times: TimeColumn, months: int) -> TimeAxis:
    """Time starts with the first period, so labels give the same times as the numbers 1, 2, 3 …"""
    first = times.axis.moment(times.values.min())
    assert first is not None
    origin = month_start(month_number(first) // months * months)
    return TimeAxis(times.axis.unit, origin, 0.0, _PERIOD_OF[months], True, closing=True)


def _number_of(axis: TimeAxis, moment: datetime.datetime | None) -> int:
    """The calendar period that holds `moment`, counted from 1."""
    assert axis.origin is not None
    assert moment is not None
    return (month_number(moment) - month_number(axis.origin)) // MONTHS_IN[axis.written] + 1


def _numbers(axis: TimeAxis, times: TimeColumn) -> Ints:
    distinct, places = np.unique(times.values, return_inverse=True)
    return np.array([_number_of(axis, times.axis.moment(time)) for time in distinct])[places]


def as_given(times: TimeColumn, amounts: Floats) -> Periods:
    """Dates that all end a month, or all begin one, are counted in whole months."""
    axis = times.axis
    moments = [at for time in np.unique(times.values) if (at := axis.moment(time))]
    if axis.origin_time:
        # The cost of 2017 is known at its end; 2017.25 is a moment already.
        if not (times.values % 1).any():
            axis = replace(axis, origin_time=axis.origin_time - 1, closing=True)
        return Periods(axis, times.values, amounts, [])
    months = MONTHS_IN.get(axis.written)
    if moments and not months and all(map(_ends_month, moments)):
        months = max(n for n in _PERIOD_OF if all(moment.month % n == 0 for moment in moments))
    if months:
        axis = _closing_axis(times, months)
        time = np.asarray(_numbers(axis, times) * (axis.period or 0), dtype=float)
        return Periods(axis, time, amounts, [], axis.period)
    if moments and all(moment.day == 1 for moment in moments):
        times = times.on(replace(axis, whole_months=True))
    return Periods(times.axis, times.values, amounts, [])


def summed_by_running(times: TimeColumn, amounts: Floats, period: float) -> Periods:
    """Periods count from new; those before the first expense are taken as not recorded."""
    checks.positive(period, "sum_by")
    if times.axis.dated:
        text = _("Dated expenses are summed by month, quarter or year. Choose one of those.")
        raise UserError("ledger_with_dates", text, ("sum_by",))
    passed = np.round(times.values / period, 9)
    checks.between(float(passed.max()), 0, _MOST_PERIODS, "sum_by")
    numbers = np.maximum(np.ceil(passed), 1).astype(np.intp)
    periods = _totals(times.axis, period, numbers, amounts, int(passed.max()))
    if passed.max() % 1:
        text = say(
            "Expenses after {time:time_exact} ({count}) are left out, as that period is "
            "unfinished.",
            times.axis.unit,
            time=period * int(passed.max()),
            count=int((numbers > passed.max()).sum()),
        )
        periods.notes.append(Message("unfinished_period", text, ("sum_by",)))
    return periods


def summed(
    times: TimeColumn, amounts: Floats, months: int, end: datetime.datetime | None
) -> Periods:
    if not times.axis.dated or MONTHS_IN.get(times.axis.written, 0) > months:
        text = _(
            "To be summed, each expense needs a date, such as 31.05.2024. If each row is the cost "
            "of a whole period, say so under “Each row is”."
        )
        raise UserError("ledger_without_dates", text, ("sum_by",))
    axis = _closing_axis(times, months)
    period = axis.period
    assert period is not None
    finished = _finished_periods(axis, times, end)
    numbers = _numbers(axis, times)
    periods = _totals(axis, period, numbers, amounts, finished)
    kept, notes = numbers <= finished, periods.notes
    if not kept.all():
        text = say(
            "Expenses from {period} on ({count}) are left out, as that period is unfinished. If "
            "the accounts cover all of it, enter its last day under “Ledger complete up to”.",
            period=axis.name(period * (finished + 1)),
            count=int((~kept).sum()),
        )
        notes.append(Message("unfinished_period", text, ("ledger_end",)))
    if axis.time_of(times.axis.moment(times.values.min())) > period / 2:
        text = say(
            "The ledger starts late in {period}. If it does not cover all of that period, leave "
            "the period out.",
            period=axis.name(period),
        )
        notes.append(Message("late_start", text, ("exclude",)))
    return periods


def _totals(
    axis: TimeAxis, period: float, numbers: Ints, amounts: Floats, finished: int
) -> Periods:
    """The sums of the periods from that of the first expense up to the `finished` one."""
    listed_numbers = np.arange(numbers.min(), finished + 1)
    kept = numbers <= finished
    sums = np.bincount(numbers[kept] - numbers.min(), amounts[kept], len(listed_numbers)).astype(
        float
    )
    if (sums < -1e-9 * np.abs(amounts).max()).any():
        text = say(
            "The refunds of {period} exceed its expenses. Date each refund in the period of the "
            "expense that it belongs to.",
            period=axis.name(period * listed_numbers[sums.argmin()]),
        )
        raise UserError("negative_cost", text, ("data",))
    notes = _refund_notes(int((amounts[kept] < 0).sum()))
    if (empty := np.setdiff1d(listed_numbers, numbers)).size:
        text = say_count(
            "{count} period has no expenses and counts as zero: {periods}. Leave it out if its "
            "records are missing.",
            "{count} periods have no expenses and count as zero: {periods}. Leave out any whose "
            "records are missing.",
            empty.size,
            periods=listed([axis.name(period * number) for number in empty[:9]], 8),
        )
        notes.append(Message("empty_periods", text, ("exclude",)))
    later = np.bincount(numbers[~kept] - finished, amounts[~kept], 1).max()
    return Periods(axis, period * listed_numbers, np.maximum(sums, 0), notes, period, float(later))


def _finished_periods(axis: TimeAxis, times: TimeColumn, end: datetime.datetime | None) -> int:
    last, months = end or times.axis.moment(times.values.max()), MONTHS_IN[axis.written]
    assert last is not None
    if end is None and times.axis.period:
        # A label stands for the whole of its month or quarter.
        closes = (last.month - 1 + MONTHS_IN[times.axis.written]) % months == 0
    else:
        closes = _ends_month(last) and last.month % months == 0
    return max(0, _number_of(axis, last) - (not closes))


def _ends_month(moment: datetime.datetime) -> bool:
    return moment.day == 31 or (moment + DAY).day == 1
