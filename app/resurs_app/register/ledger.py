"""A table of costs as the cost of each period: as given, or summed from dated expenses."""

import datetime
import math
import re
from dataclasses import dataclass, replace

import numpy as np

from resurs_app.language import N_, _, say, say_count
from resurs_app.language.time_units import TimeUnit
from resurs_app.messages import Message, Reply, UserError
from resurs_app.register.columns import missing_column, require_column
from resurs_app.register.faults import cell_fault, question, raise_first, value_subject
from resurs_app.register.reading_times import column_times, time_columns
from resurs_app.register.rows import sums_up, tidy
from resurs_app.register.time_axis import (
    DAY,
    MONTHS_IN,
    TimeAxis,
    Written,
    month_number,
    month_start,
)
from resurs_app.register.times import TimeColumn
from resurs_app.register.unused import unused_notes
from resurs_app.register.values import sound_values
from resurs_app.tables.dates import parse_date, parse_period, parse_year
from resurs_app.tables.numbers import parse_number
from resurs_app.tables.table import Table, listed, quoted
from resurs_engine.arrays import Floats, Ints

SUMMING = {
    "none": N_("the cost of one period"),
    "month": N_("an expense, to sum by month"),
    "quarter": N_("an expense, to sum by quarter"),
    "year": N_("an expense, to sum by year"),
}
_FAR_LIMIT = 100  # times the greatest cost
_PERIOD_OF: dict[int, Written] = {1: "month", 3: "quarter", 12: "year"}
_NEGATIVE = N_(
    "Row {row}, column “{column}”: the cost of a period cannot be negative, but is “{cell}”. Take "
    "a refund off the expense that it belongs to."
)
_UNDATED = N_("Row {row} has a cost but no “{column}”. Fill it in, or clear the row.")


@dataclass(frozen=True)
class Periods:
    """`length` is that of a calendar period, and `latest_day` the last date in the table."""

    axis: TimeAxis
    time: Floats
    cost: Floats
    notes: list[Message]
    latest_day: datetime.date | None = None
    length: float | None = None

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


def read_costs(
    given: Table,
    unit: TimeUnit,
    inspected: datetime.date | None,
    sum_by: str | None,
    end: datetime.datetime | None,
) -> Periods:
    """The accounts are complete up to `end`. Without `sum_by`, single expenses are asked about."""
    tidied = tidy(given)
    table = tidied.table
    cost = require_column(table, "cost")
    time = time_columns(table, [cost], unit, needed=True)[0]
    if time is None:
        raise missing_column(table, "time")
    times, costs = column_times(table, time, unit, inspected), sound_values(table, cost)
    raise_first(times.faults)
    paid, dated = ~np.isnan(costs.low), ~np.isnan(times.values)
    for row in np.flatnonzero(paid & ~dated).tolist():
        if not sums_up(table, row):
            raise cell_fault("cost_without_time", _UNDATED, table, row, time).error()
    rows = np.flatnonzero(paid & dated)
    times, amounts = replace(times, values=times.values[rows]), costs.low[rows]
    if not rows.size:
        periods = Periods(times.axis, times.values, amounts, [])
    elif sum_by in MONTHS_IN:
        periods = _summed(times, amounts, MONTHS_IN[sum_by], end)
    else:
        if not times.axis.dated:
            rows, amounts, times = _netted(rows, amounts, times)
        periods = _as_given(times, amounts)
        if sum_by is None:
            _ask_if_expenses(periods)
        if (amounts < 0).any():
            row = int(rows[(amounts < 0).argmax()])
            raise cell_fault("negative_cost", _NEGATIVE, table, row, cost).error()
    unused = [index for index in range(len(table.columns)) if index not in (time, cost)]
    notes = [
        *periods.notes,
        *tidied.notes,
        *times.notes,
        *costs.notes,
        *unused_notes(table, unused),
    ]
    latest = times.axis.day(times.values.max()) if rows.size else None
    return replace(periods, notes=notes, latest_day=latest)


def question_limit(table: Table, periods: Periods, limit: float) -> None:
    """Costs in thousands never reach a limit that is typed in full."""
    index = require_column(table, "cost")
    subject = value_subject(table, index, "limit")
    in_thousands = re.search(r"\b(?:тыс|тис|thousand|k\b|000\b|1000)", table.heading(index).lower())
    if (
        in_thousands
        and limit > _FAR_LIMIT * periods.cost.max(initial=0) > 0
        and subject not in table.meanings
    ):
        text = say(
            "The column “{column}” is in thousands, and the limit is far above it. Is the limit in "
            "thousands too?",
            column=quoted(table.heading(index)),
        )
        doubt = Message("unit_in_doubt", text, ("limit",))
        doubt = question(doubt, table, subject, {"reading": _("It is right")})
        scaled = Reply(
            say("No, make it {limit:exact}", limit=limit / 1000), {("limit",): limit / 1000}
        )
        raise replace(doubt, replies=(scaled, *doubt.replies)).error()


def _netted(rows: Ints, amounts: Floats, times: TimeColumn) -> tuple[Ints, Floats, TimeColumn]:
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
    return [Message("refunds", text, ("data",))] if count else []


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


def _as_given(times: TimeColumn, amounts: Floats) -> Periods:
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
        return Periods(axis, time, amounts, [], None, axis.period)
    if moments and all(moment.day == 1 for moment in moments):
        times = times.on(replace(axis, whole_months=True))
    return Periods(times.axis, times.values, amounts, [])


def _ask_if_expenses(periods: Periods) -> None:
    """Each invoice, taken for a whole period, makes the costs look many times lower."""
    steps = np.diff(np.unique(periods.time))
    if not periods.axis.dated or not steps.size:
        return
    repeated = steps.size + 1 < periods.time.size
    multiples = steps / np.median(steps)
    even = np.mean(np.abs(multiples - np.maximum(multiples.round(), 1)) < 0.15) >= 0.75
    days = float(np.median(steps)) * (periods.axis.unit.days or 0)
    if even and not repeated and (days > 27 or periods.axis.unit.key in ("day", "week")):
        return
    text = _(
        "The dates are uneven, close or repeated, like those of single expenses. What is each row?"
    )
    replies = tuple(Reply(_(label), {("sum_by",): key}) for key, label in SUMMING.items())
    hint = _("In the project, set “sum_by” to month, quarter, year or none.")
    raise Message("uneven_dates", text, ("sum_by",), replies, hint).error()


def _summed(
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
    kept = numbers <= finished
    sums = np.bincount(numbers[kept] - 1, amounts[kept], finished).astype(float)
    if (sums < -1e-9 * np.abs(amounts).max()).any():
        text = say(
            "The refunds of {period} exceed its expenses. Date each refund in the period of the "
            "expense that it belongs to.",
            period=axis.name(period * (int(sums.argmin()) + 1)),
        )
        raise UserError("negative_cost", text, ("data",))
    notes = _refund_notes(int((amounts[kept] < 0).sum()))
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
    if (empty := np.setdiff1d(np.arange(1, finished + 1), numbers)).size:
        text = say_count(
            "{count} period has no expenses and counts as zero: {periods}. Leave it out if its "
            "records are missing.",
            "{count} periods have no expenses and count as zero: {periods}. Leave out any whose "
            "records are missing.",
            empty.size,
            periods=listed([axis.name(period * number) for number in empty[:9]], 8),
        )
        notes.append(Message("empty_periods", text, ("exclude",)))
    time = period * np.arange(1.0, finished + 1)
    return Periods(axis, time, np.maximum(sums, 0), notes, None, period)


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
