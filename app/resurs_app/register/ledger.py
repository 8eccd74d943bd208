"""A table of costs, read machine by machine."""

import datetime
import re
from dataclasses import replace

import numpy as np

from resurs_app.language import N_, _, say
from resurs_app.messages import Message, Reply, UserError
from resurs_app.register.columns import labels, missing_column, require_column
from resurs_app.register.cost_periods import Periods, as_given, netted, summed, summed_by_running
from resurs_app.register.faults import cell_fault, question, value_subject
from resurs_app.register.reading_times import column_times, time_columns
from resurs_app.register.register import Register
from resurs_app.register.rows import sums_up
from resurs_app.register.time_axis import (
    DAY,
    MONTHS_IN,
    month_number,
    month_start,
)
from resurs_app.register.times import TimeColumn
from resurs_app.register.unused import unused_notes
from resurs_app.register.values import column_values
from resurs_app.tables.headings import fold, role_of
from resurs_app.tables.table import Table, quoted

SUMMING = {
    "none": N_("the cost of one period"),
    "month": N_("an expense, to sum by month"),
    "quarter": N_("an expense, to sum by quarter"),
    "year": N_("an expense, to sum by year"),
}
_BOUGHT = {fold(heading) for heading in ("item", "part", "деталь")}
_MANY_ORDERS = 11
_FAR_LIMIT = 100  # times the greatest cost
_NEGATIVE = N_(
    "Row {row}, column “{column}”: the cost of a period cannot be negative, but is “{cell}”. Take "
    "a refund off the expense that it belongs to."
)
_UNDATED = N_("Row {row} has a cost but no “{column}”. Fill it in, or clear the row.")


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
            return summed_by_running(times, amounts, summing)
        if summing in MONTHS_IN:
            months = MONTHS_IN[summing]
            return summed(times, amounts, months, self._end or self._covered(times, months))
        if not times.axis.dated:
            rows, amounts, times = netted(rows, amounts, times)
        periods = as_given(times, amounts)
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
    label = say("an expense, to sum by {length:time_exact}", periods.axis.unit, length=usual)
    replies = (
        Reply(label, {("sum_by",): usual}),
        Reply(_(SUMMING["none"]), {("sum_by",): "none"}),
    )
    hint = _("In the project, set “sum_by” to the length of a period, or to none.")
    return Message("uneven_times", text, ("sum_by",), replies, hint).error()
