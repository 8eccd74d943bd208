"""Which forecast an analysis gets: the expansion, or the one learnt from how lives ended."""

from dataclasses import replace

from resurs_app.analysis.answer import Answer
from resurs_app.analysis.task import Task
from resurs_app.language import _, say
from resurs_app.messages import Message
from resurs_app.methods.forecast import analysis as expansion
from resurs_app.methods.forecast.form import FleetParameterForm, ForecastForm
from resurs_app.methods.forecast.learnt.analysis import Learnt
from resurs_app.methods.forecast.learnt.tables import Logs
from resurs_app.tables.headings import fold
from resurs_app.tables.uses import LIMITS
from resurs_engine.fleet_log.inputs import Parameter, check_parameters


def analyse(task: Task[ForecastForm]) -> Answer:
    """One parameter with a limit is the expansion's, unless it is listed and lives have ended."""
    form = task.inputs
    if not form.parameters:
        if form.lower_limit is not None or form.upper_limit is not None:
            return expansion.analyse(task)
        name, unit = form.value_name or "value", form.value_unit
        sole = FleetParameterForm(name=name, unit=unit, lower_limit=None, upper_limit=None)
        logs = Logs(task, [sole])
        return Learnt(task, logs).answer() if logs.has_failures else expansion.analyse(task)
    first, *others = rows = _with_own_limits(task)
    check_parameters(
        [Parameter(r.name, lower_limit=r.lower_limit, upper_limit=r.upper_limit) for r in rows]
    )
    logs = Logs(task, rows)
    if others or logs.tells_of_ends or (first.lower_limit, first.upper_limit) == (None, None):
        return Learnt(task, logs).answer()
    form = replace(
        form,
        value_name=first.name,
        value_unit=first.unit,
        lower_limit=first.lower_limit,
        upper_limit=first.upper_limit,
    )
    return expansion.analyse(replace(task, inputs=form))


def _with_own_limits(task: Task[ForecastForm]) -> list[FleetParameterForm]:
    """A limit that was typed before there was a list goes to the parameter it was meant for."""
    form, rows = task.inputs, list(task.inputs.parameters)
    named = [n for n, row in enumerate(rows) if fold(row.name) == fold(form.value_name or "")]
    meant = [0] if len(rows) == 1 and not form.value_name else named
    for key in (key for key in LIMITS if getattr(form, key) is not None):
        limit = getattr(form, key)
        if not meant or getattr(rows[meant[0]], key) not in (None, limit):
            text = say(
                "Type this limit in its own row under “{list}”, and clear it here.",
                list=_("Parameters"),
            )
            raise task.placed(Message("limit_astray", text, (key,))).error()
        rows[meant[0]] = replace(rows[meant[0]], **{key: limit})
    return rows
