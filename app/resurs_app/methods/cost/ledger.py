"""Dated expenses summed into months, quarters or years."""

import datetime
from dataclasses import dataclass

import numpy as np

from resurs_app.language import _, say, say_count
from resurs_app.messages import Message, UserError
from resurs_app.methods.cost.form import MONTHS_IN
from resurs_app.methods.cost.timeline import Timeline, ends_month
from resurs_app.tables.columns import Times
from resurs_app.tables.table import listed
from resurs_engine.arrays import Floats, Ints
from resurs_engine.cost import Costs


@dataclass(frozen=True)
class Periods:
    """The cost of each period, with notes on how they were got from the table."""

    timeline: Timeline
    costs: Costs
    notes: list[Message]


def summed(
    axis: Times, rows: Ints, amounts: Floats, months: int, end: datetime.datetime | None
) -> Periods:
    """`amounts` are those of `rows`. The accounts are complete up to `end`, or the last expense."""
    if axis.origin is None or (axis.period and MONTHS_IN[axis.period] > months):
        text = _(
            "To be summed, each expense needs a date, such as 31.05.2024. If each row is the cost "
            "of a whole period, say so under “Each row is”."
        )
        raise UserError("ledger_without_dates", text, ("sum_by",))
    timeline = Timeline.of_periods(axis, months)
    period = timeline.period
    assert period is not None
    finished = _finished_periods(timeline, axis, end)
    numbers = timeline.numbers(rows)
    kept = numbers <= finished
    sums = np.bincount(numbers[kept] - 1, amounts[kept], finished).astype(float)
    times = period * np.arange(1.0, finished + 1)
    notes = []
    if not kept.all():
        text = say(
            "Expenses from {period} on ({count}) are left out, as that period is unfinished. If "
            "the accounts cover all of it, enter its last day under “Ledger complete up to”.",
            period=timeline.name(period * (finished + 1)),
            count=int((~kept).sum()),
        )
        notes.append(Message("unfinished_period", text, ("ledger_end",)))
    if timeline.axis.time_of(axis.origin) > period / 2:
        text = say(
            "The ledger starts late in {period}. If it does not cover all of that period, leave "
            "the period out.",
            period=timeline.name(period),
        )
        notes.append(Message("late_start", text, ("exclude",)))
    if (empty := np.setdiff1d(np.arange(1, finished + 1), numbers)).size:
        text = say_count(
            "{count} period has no expenses and counts as zero: {periods}. Leave it out if its "
            "records are missing.",
            "{count} periods have no expenses and count as zero: {periods}. Leave out any whose "
            "records are missing.",
            empty.size,
            periods=listed([timeline.name(period * number) for number in empty[:9]], 8),
        )
        notes.append(Message("empty_periods", text, ("exclude",)))
    return Periods(timeline, Costs(times, sums), notes)


def _finished_periods(timeline: Timeline, axis: Times, end: datetime.datetime | None) -> int:
    last = end or max(moment for moment in axis.moments or () if moment)
    if end is None and axis.period:
        # A label stands for the whole of its month or quarter.
        closes = (last.month - 1 + MONTHS_IN[axis.period]) % timeline.months == 0
    else:
        closes = ends_month(last) and last.month % timeline.months == 0
    return max(0, timeline.number_of(last) - (not closes))
