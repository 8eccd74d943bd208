"""A table of costs as the cost of each period: as given, or summed from dated expenses."""

import datetime
import math
import re
from dataclasses import dataclass, replace

import numpy as np

from resurs_app.language import N_, _, say, say_count
from resurs_app.messages import Message, Reply, UserError
from resurs_app.register.columns import labels, missing_column, require_column
from resurs_app.register.faults import cell_fault, question, value_subject
from resurs_app.register.reading_times import column_times, time_columns
from resurs_app.register.register import Register
from resurs_app.register.rows import sums_up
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
from resurs_app.register.values import column_values
from resurs_app.tables.dates import parse_date, parse_period, parse_year
from resurs_app.tables.headings import fold, role_of
from resurs_app.tables.numbers import parse_number
from resurs_app.tables.table import Table, listed, quoted
from resurs_engine import checks
from resurs_engine.arrays import Floats, Ints

SUMMING = {
    "none": N_("the cost of one period"),
    "month": N_("an expense, to sum by month"),
    "quarter": N_("an expense, to sum by quarter"),
    "year": N_("an expense, to sum by year"),
}
_BOUGHT = {fold(heading) for heading in ("item", "part", "деталь")}
_MANY_ORDERS = 11
_MOST_PERIODS = 100_000
_FAR_LIMIT = 100  # times the greatest cost
_PERIOD_OF: dict[int, Written] = {1: "month", 3: "quarter", 12: "year"}
_NEGATIVE = N_(
    "Row {row}, column “{column}”: the cost of a period cannot be negative, but is “{cell}”. Take "
    "a refund off the expense that it belongs to."
)
_UNDATED = N_("Row {row} has a cost but no “{column}”. Fill it in, or clear the row.")


@dataclass(frozen=True)
class Periods:
    """`length` is that of a period, where it is known."""

    axis: TimeAxis
    time: Floats
    cost: Floats
    notes: list[Message]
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


class Ledger:
    """The costs of each machine that `register` names, or of the one that it describes.

    `summing` is a key of `SUMMING` or a length of running time; without it, single expenses are
    asked about. The accounts are complete up to `end`.
    """

    def __init__(
        self, register: Register, summing: str | float | None, end: datetime.datetime | None
    ) -> None:
        self._register, self._summing, self._end = register, summing, end
        table, request = register.table, register.request
        named = [require_column(table, name) for name in (*request.by, *request.reserved)]
        self._cost = require_column(table, "cost")
        time = time_columns(table, [self._cost, *named], request.unit, needed=True)[0]
        if time is None:
            raise missing_column(table, "time")
        self._times = column_times(table, time, request.unit, request.inspected)
        costs = column_values(table, self._cost)
        self._amounts = costs.low
        paid, dated = ~np.isnan(costs.low), ~np.isnan(self._times.values)
        undated = {
            row: cell_fault("cost_without_time", _UNDATED, table, row, time)
            for row in np.flatnonzero(paid & ~dated).tolist()
            if not sums_up(table, row)
        }
        for faults in (costs.faults, self._times.faults, undated):
            register.refuse_rows(faults)
        self._usable = paid & dated
        last = self._times.values[self._usable].max(initial=-np.inf)
        self._last, self.latest_day = self._times.axis.moment(last), self._times.axis.day(last)
        unused = [i for i in range(len(table.columns)) if i not in (time, self._cost, *named)]
        self.notes = [*self._times.notes, *costs.notes, *unused_notes(table, unused)]

    def periods(self, machine: int) -> Periods:
        rows = self._register.rows[self._register.elements.readings(machine)]
        rows = rows[self._usable[rows]]
        times = replace(self._times, values=self._times.values[rows], notes=[])
        amounts, summing = self._amounts[rows], self._summing
        if not rows.size:
            return Periods(times.axis, times.values, amounts, [])
        if isinstance(summing, float):
            return _summed_by_running(times, amounts, summing)
        if summing in MONTHS_IN:
            months = MONTHS_IN[summing]
            return _summed(times, amounts, months, self._end or self._covered(times, months))
        if not times.axis.dated:
            rows, amounts, times = _netted(rows, amounts, times)
        periods = _as_given(times, amounts)
        if summing is None:
            _ask_if_expenses(periods)
        if (amounts < 0).any():
            place = self._register.table, int(rows[(amounts < 0).argmax()]), self._cost
            raise cell_fault("negative_cost", _NEGATIVE, *place).error()
        return replace(periods, notes=times.notes)

    def _covered(self, times: TimeColumn, months: int) -> datetime.datetime | None:
        """A machine's last period is finished where other machines' expenses run past it."""
        own = times.axis.moment(times.values.max())
        if own is None or self._last is None:
            return None
        closing = month_start((month_number(own) // months + 1) * months) - DAY
        return closing if closing < self._last else None


def machine_column(table: Table) -> str | None:
    """The column that tells several machines apart; an "item" in a ledger is what was bought."""
    for index, name in enumerate(table.columns):
        names_machines = role_of(name) == "unit" and fold(name) not in _BOUGHT
        if names_machines and len(set(filter(None, labels(table, index)))) > 1:
            return name
    return None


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
        return Periods(axis, time, amounts, [], axis.period)
    if moments and all(moment.day == 1 for moment in moments):
        times = times.on(replace(axis, whole_months=True))
    return Periods(times.axis, times.values, amounts, [])


def _ask_if_expenses(periods: Periods) -> None:
    """Each invoice, taken for a whole period, makes the costs look many times lower."""
    steps = np.diff(np.unique(periods.time))
    unit = periods.axis.unit
    many_at_running_times = not unit.calendar and steps.size >= _MANY_ORDERS
    if not (periods.axis.dated or many_at_running_times) or not steps.size:
        return
    repeated = steps.size + 1 < periods.time.size
    multiples = steps / np.median(steps)
    even = np.mean(np.abs(multiples - np.maximum(multiples.round(), 1)) < 0.15) >= 0.75
    if not periods.axis.dated:
        if not even:
            raise _ask_length(periods)
        return
    days = float(np.median(steps)) * (unit.days or 0)
    if even and not repeated and (days > 27 or unit.key in ("day", "week")):
        return
    text = _(
        "The dates are uneven, close or repeated, like those of single expenses. What is each row?"
    )
    replies = tuple(Reply(_(label), {("sum_by",): key}) for key, label in SUMMING.items())
    hint = _("In the project, set “sum_by” to month, quarter, year or none.")
    raise Message("uneven_dates", text, ("sum_by",), replies, hint).error()


def _ask_length(periods: Periods) -> UserError:
    usual = float(f"{np.ptp(periods.time) / 12:.1g}")
    text = _("The times are uneven, like those of single expenses. What is each row?")
    summed = say("an expense, to sum by {length:time_exact}", periods.axis.unit, length=usual)
    replies = (
        Reply(summed, {("sum_by",): usual}),
        Reply(_(SUMMING["none"]), {("sum_by",): "none"}),
    )
    hint = _("In the project, set “sum_by” to the length of a period, or to none.")
    return Message("uneven_times", text, ("sum_by",), replies, hint).error()


def _summed_by_running(times: TimeColumn, amounts: Floats, period: float) -> Periods:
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
    return Periods(axis, period * listed_numbers, np.maximum(sums, 0), notes, period)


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
