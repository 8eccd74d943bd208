"""From the table of costs to the engine and back."""

from collections.abc import Sequence

from resurs_app.analysis.answer import Answer
from resurs_app.analysis.task import Task
from resurs_app.analysis.verdict import Life
from resurs_app.language import _, say
from resurs_app.messages import Message
from resurs_app.methods.cost.answer import CostAnswer
from resurs_app.methods.cost.forecast import Forecast
from resurs_app.methods.cost.form import CostForm, listed_periods
from resurs_app.register.ledger import Periods, question_limit, read_costs
from resurs_app.register.limits_check import LastReading
from resurs_app.tables.table import quoted
from resurs_engine.cost import CostInputs, Costs, cost_life
from resurs_engine.notices import InputError


def analyse(task: Task[CostForm]) -> Answer:
    form = task.inputs
    periods = read_costs(form.data, task.unit, task.inspected, form.sum_by, form.ledger_end)
    question_limit(form.data, periods, form.limit)
    typed = listed_periods(form.exclude)
    inputs = CostInputs(
        Costs(periods.time, periods.cost),
        form.limit,
        form.gamma,
        form.confidence,
        form.horizon,
        form.inflation,
        exclude=tuple(map(periods.time_of, typed)),
        per_year=task.unit.per_year,
        period=periods.length,
    )
    try:
        result = cost_life(inputs, task.progress)
    except InputError as error:
        raise _explained(task, error, periods, typed) from None
    now = float(result.times[0])
    reading = None
    if any(notice.code == "cost_over_limit" for notice in result.warnings):
        cost = float(result.history.cost[result.history.used][-1])
        excess = max(cost / form.limit - 1, 0)
        reading = LastReading(_("Cost per period"), form.currency or "", cost, form.limit, excess)
    # For numbered periods, the last ends on the project's date.
    axis = periods.axis.pinned(task.inspected, now)
    horizon = result.gamma_life if result.beyond_horizon else None
    life = Life(result.gamma_life, axis, now, horizon, reading=reading)
    latest = max(filter(None, [periods.latest_day, life.day(0)]), default=None)
    verdict = task.judge(form.required_life, latest).verdict(life)
    return CostAnswer(Forecast(task, result, axis), verdict, periods.notes)


def _explained(
    task: Task[CostForm], error: InputError, periods: Periods, typed: Sequence[str]
) -> Exception:
    """An error about the periods, in the terms in which the user gave them."""
    match error.notice.field:
        case ("exclude", int(index)):
            text = say(
                "There is no period “{typed}”. Type one such as {example}, with semicolons "
                "between several.",
                typed=quoted(typed[index]),
                example=periods.axis.name(float(periods.time[0])),
            )
            problem = task.placed(Message("no_such_period", text, ("exclude",)))
        case ("data",):
            problem = task.error(error.notice)
            causes = [note.text for note in periods.notes if note.code == "unfinished_period"]
            problem = Message(problem.code, " ".join([problem.text, *causes]), problem.field)
        case _:
            return error
    return problem.error()
