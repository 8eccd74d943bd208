"""From the table of costs to the engine and back."""

from collections.abc import Sequence

import numpy as np

from resurs_app.analysis.answer import Answer
from resurs_app.analysis.cell_errors import engine_cell_error
from resurs_app.analysis.task import Task
from resurs_app.language import _, say
from resurs_app.messages import Message, UserError
from resurs_app.methods.cost.answer import CostAnswer
from resurs_app.methods.cost.forecast import Forecast
from resurs_app.methods.cost.form import MONTHS_IN, listed_periods
from resurs_app.methods.cost.ledger import Periods, summed
from resurs_app.methods.cost.timeline import Timeline, timeline_of
from resurs_app.tables.columns import numbers, times
from resurs_app.tables.table import Table, quoted
from resurs_engine.arrays import Floats
from resurs_engine.cost import CostInputs, Costs, cost_life
from resurs_engine.notices import InputError


def analyse(task: Task) -> Answer:
    periods, values = _periods(task), task.values
    typed = listed_periods(values["exclude"])
    inputs = CostInputs(
        periods.costs,
        **{key: values[key] for key in ("limit", "gamma", "confidence", "horizon", "inflation")},
        exclude=tuple(map(periods.timeline.time_of, typed)),
        per_year=task.unit.per_year,
        period=periods.timeline.period,
    )
    try:
        result = cost_life(inputs, task.progress)
    except InputError as error:
        raise _explained(task, error, periods, typed) from None
    return CostAnswer(Forecast(task, result, periods.timeline), periods.notes)


def _periods(task: Task) -> Periods:
    table: Table = task.values["data"]
    columns = {name: table.require(name) for name in ("time", "cost")}
    axis, costs = times(table, columns["time"], task.unit), numbers(table, columns["cost"])
    rows = np.flatnonzero(~np.isnan(axis.values) & ~np.isnan(costs.values))
    amounts = costs.values[rows]
    if rows.size == 0:
        raise InputError("too_few_periods", ("data",), count=0)
    # Checked here, since a sum of expenses would hide it from the engine.
    if (negative := np.flatnonzero(amounts < 0)).size:
        index = int(negative[0])
        error = InputError("negative_cost", ("data", "cost", index), value=float(amounts[index]))
        raise engine_cell_error(task, error, columns, rows)
    if months := MONTHS_IN.get(task.values["sum_by"]):
        periods = summed(axis, rows, amounts, months, task.values["ledger_end"])
    else:
        timeline = timeline_of(axis)
        time = timeline.times(rows)
        periods = Periods(timeline, Costs(time, amounts), _ledger_hint(timeline, time))
    periods.notes.extend([*axis.notes, *costs.notes])
    return periods


def _ledger_hint(timeline: Timeline, time: Floats) -> list[Message]:
    """Dates at uneven steps are more likely single expenses than periods."""
    steps = np.diff(np.unique(time))
    if timeline.axis.origin is None or timeline.axis.period or steps.size == 0:
        return []
    periods = steps / np.median(steps)
    if np.mean(np.abs(periods - np.maximum(periods.round(), 1)) < 0.15) >= 0.75:
        return []
    text = _(
        "The dates are unevenly spaced, yet each row is taken as the cost of one period. If the "
        "rows are single expenses, choose how to sum them under “Each row is”."
    )
    return [Message("uneven_dates", text, ("sum_by",))]


def _explained(task: Task, error: InputError, periods: Periods, typed: Sequence[str]) -> Exception:
    """An error about the periods, in the terms in which the user gave them."""
    match error.notice.field:
        case ("exclude", int(index)):
            text = say(
                "There is no period “{typed}”. Type one such as {example}, with semicolons "
                "between several.",
                typed=quoted(typed[index]),
                example=periods.timeline.name(float(periods.costs.time[0])),
            )
            problem = task.placed(Message("no_such_period", text, ("exclude",)))
        case ("data",):
            problem = task.error(error.notice)
            causes = [note.text for note in periods.notes if note.code == "unfinished_period"]
            problem = Message(problem.code, " ".join([problem.text, *causes]), problem.field)
        case _:
            return error
    return UserError(problem.code, problem.text, problem.field)
