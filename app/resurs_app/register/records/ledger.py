"""A table of costs, read machine by machine."""

import datetime
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from resurs_app.language import N_, _, say
from resurs_app.messages import Message, Reply, UserError
from resurs_app.register.cells.units import stated_unit
from resurs_app.register.cells.values import Values, column_values
from resurs_app.register.columns import labels, missing_column
from resurs_app.register.faults import cell_fault, leaving_out
from resurs_app.register.records.cost_periods import (
    Periods,
    as_given,
    netted,
    summed,
    summed_by_running,
)
from resurs_app.register.register import Register
from resurs_app.register.timing.axis import (
    DAY,
    MONTHS_IN,
    month_number,
    month_start,
)
from resurs_app.register.timing.from_cells import TimeColumn
from resurs_app.register.timing.of_readings import column_times, time_columns
from resurs_app.tables.numbers import parse_number, spell
from resurs_app.tables.table import Cell, Table
from resurs_app.tables.units import THOUSAND
from resurs_app.tables.uses import Use
from resurs_engine.arrays import Floats

SUMMING = {
    "none": N_("the cost of one period"),
    "month": N_("an expense, to sum by month"),
    "quarter": N_("an expense, to sum by quarter"),
    "year": N_("an expense, to sum by year"),
}
LAST_PERIOD = "last period"
_MANY_ORDERS = 11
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
        if not table.having("cost"):
            raise missing_column(table, "cost")
        self._cost = table.having("cost")[0]
        time = time_columns(table, request.unit, needed=True)[0]
        if time is None:
            raise missing_column(table, "time")
        self.times = column_times(table, time, request.unit, request.inspected)
        costs = _costs(table)
        self.amounts = costs.low
        paid, dated = ~np.isnan(costs.low), ~np.isnan(self.times.values)
        spent = np.where(paid & dated, costs.low, 0)
        rows = [
            row
            for row in np.flatnonzero(paid & ~dated).tolist()
            if not _is_total(spent, row, costs.low[row])
        ]
        undated = {row: cell_fault("cost_without_time", _UNDATED, table, row, time) for row in rows}
        if rows:
            hint = _("To leave rows out, give each as “unused” under the table's “row_roles”.")
            replies = (leaving_out(table, rows),)
            undated = {
                row: replace(fault, replies=replies, hint=hint, subject=fault.code)
                for row, fault in undated.items()
            }
        for faults in (costs.faults, self.times.faults, undated):
            register.refuse_rows(faults)
        self._usable = paid & dated
        last = self.times.values[self._usable].max(initial=-np.inf)
        self._last, self.latest_day = self.times.axis.moment(last), self.times.axis.day(last)
        self.notes = [*self.times.notes, *costs.notes]

    def periods(self, machine: int) -> Periods:
        rows = self._register.rows[self._register.elements.readings(machine)]
        rows = rows[self._usable[rows]]
        times = replace(self.times, values=self.times.values[rows], notes=[])
        amounts, summing = self.amounts[rows], self._summing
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
        if self._register.table.meanings.get(LAST_PERIOD) == "leave_out" and self.is_open(periods):
            kept = periods.time < periods.time.max()
            text = say(
                "The unfinished period {period} is left out.",
                period=periods.axis.name(periods.time.max()),
            )
            notes = [*times.notes, Message("unfinished_period", text, ("data",))]
            time, cost, so_far = periods.time[kept], periods.cost[kept], periods.cost[~kept].max()
            return replace(periods, time=time, cost=cost, notes=notes, unfinished=float(so_far))
        return replace(periods, notes=times.notes)

    def is_open(self, periods: Periods) -> bool:
        """Whether the last of the periods that the table gives as a whole is not over yet."""
        axis, today = periods.axis, self._register.request.inspected or datetime.date.today()
        given = self._summing in (None, "none") and axis.closing and periods.time.size
        end = axis.day(periods.time.max()) if given else None
        return bool(end and end > today)

    def _covered(self, times: TimeColumn, months: int) -> datetime.datetime | None:
        """A machine's last period is finished where other machines' expenses run past it."""
        own = times.axis.moment(times.values.max())
        if own is None or self._last is None:
            return None
        closing = month_start((month_number(own) // months + 1) * months) - DAY
        return closing if closing < self._last else None


def long_ledger(table: Table) -> Table:
    """With a row for each cost, where the table has a column for each period."""
    periods = [index for index in table.having("cost") if table.uses[index].time]
    if not periods:
        return table
    kept = [index for index in range(len(table.columns)) if index not in periods]
    costs = [cell for index in periods for cell in table.texts(index)]
    filled = [cell not in (None, "") for cell in costs]
    times = [table.uses[index].time for index in periods for _row in range(len(table))]
    columns: list[Sequence[Cell]] = [
        *(list(table.texts(index)) * len(periods) for index in kept),
        times,
        costs,
    ]
    return replace(
        table,
        columns=[*(table.columns[index] for index in kept), "time", "cost"],
        cells=[[c if f else None for c, f in zip(own, filled, strict=True)] for own in columns],
        lines=list(table.lines) * len(periods),
        uses=[*(table.uses[index] for index in kept), Use("time", form="year"), Use("cost")],
        aliases={name: kept.index(i) for name, i in table.aliases.items() if i in kept},
        written={},
        origins=(),
    )


def _is_total(spent: Floats, row: int, amount: float) -> bool:
    """Whether an amount with no date is the sum of the two or more rows above it."""
    return bool((np.abs(np.cumsum(spent[:row][::-1])[1:] - amount) < 0.006).any())


def rate_subject(currency: str) -> str:
    """The key in `meanings` of what one of a currency is worth."""
    return f"rate of {currency}"


def cost_currencies(table: Table) -> list[str]:
    """Of each column of costs; empty where it states none."""
    units = (stated_unit(table, index) for index in table.having("cost"))
    return [unit.removeprefix(THOUSAND) for unit in units]


def _worths(table: Table) -> list[float]:
    """What 1 in each column of costs is worth. Thousands stay so only if all are in thousands."""
    large = [
        table.uses[index].form == "thousands" or stated_unit(table, index).startswith(THOUSAND)
        for index in table.having("cost")
    ]
    rates = (table.meanings.get(rate_subject(name), "") for name in cost_currencies(table))
    return [
        (1000 if own and not all(large) else 1) * (parse_number(rate) or 1)
        for own, rate in zip(large, rates, strict=True)
    ]


def _costs(table: Table) -> Values:
    """The sum of the columns of costs, in one currency."""
    parts = [column_values(table, index) for index in table.having("cost")]
    amounts = np.array([part.low for part in parts]) * np.array(_worths(table))[:, None]
    total = np.where(np.isnan(amounts).all(axis=0), np.nan, np.nansum(amounts, axis=0))
    for index in table.having("currency"):
        names = labels(table, index)
        rates = {n: parse_number(table.meanings.get(rate_subject(n), "")) for n in set(names) if n}
        total *= [rates.get(name or "") or 1 for name in names]
    faults = {row: fault for part in parts for row, fault in part.faults.items()}
    notes = [
        n for part in parts for n in part.notes if len(parts) == 1 or n.code != "missing_readings"
    ]
    if (total < 0).any() and not (total > 0).any():
        text = _("All the amounts are negative, as payments are, and are taken as costs.")
        total, notes = -total, [*notes, Message("costs_negated", text, (table.key,))]
    return Values(total, total, faults, notes)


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
    replies = tuple(
        Reply(_(label), {("sum_by",): key}, value=key) for key, label in SUMMING.items()
    )
    hint = _("In the project, set “sum_by” to month, quarter, year or none.")
    raise Message("uneven_dates", text, ("sum_by",), replies, hint, "sum_by").error()


def _ask_length(periods: Periods) -> UserError:
    usual = float(f"{np.ptp(periods.time) / 12:.1g}")
    text = _("The times are uneven, like those of single expenses. What is each row?")
    label = say("an expense, to sum by {length:time_exact}", periods.axis.unit, length=usual)
    replies = (
        Reply(label, {("sum_by",): usual}, value=spell(usual)),
        Reply(_(SUMMING["none"]), {("sum_by",): "none"}, value="none"),
    )
    hint = _("In the project, set “sum_by” to the length of a period, or to none.")
    return Message("uneven_times", text, ("sum_by",), replies, hint, "sum_by").error()
