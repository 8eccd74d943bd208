"""The declaration of the method `interval`."""

from resurs_app.analysis.answer import Answer
from resurs_app.analysis.method import Job, Method
from resurs_app.analysis.task import Task
from resurs_app.forms import Entry
from resurs_app.language import N_, _
from resurs_app.methods.interval.form import FIELDS, IntervalForm
from resurs_app.methods.interval.notice_texts import NOTICE_TEXTS
from resurs_app.methods.interval_and_gamma.fields import CARBONATION, STRENGTH
from resurs_app.presentation.action import REPAIR


def _analyse(task: Task[IntervalForm]) -> Answer:
    from resurs_app.methods.interval.analysis import analyse

    return analyse(task)


def _concrete() -> Entry:
    element, depth, strength = _("Element"), CARBONATION.row(), STRENGTH.row()
    columns = [element, depth["name"], depth["upper_limit"], strength["name"]]
    data = {"columns": columns, "rows": []}
    return {
        "name": _("Concrete survey"),
        "by": element,
        "parameters": [depth],
        "checks": [strength],
        "data": data,
    }


def _vessel() -> Entry:
    part, nominal, wall = _("Part"), _("Nominal"), _("Wall")
    parameter = {"name": wall, "unit": _("mm"), "initial": nominal, "lower_limit": {"rule": ""}}
    data = {"columns": [part, nominal, wall], "rows": []}
    return {"name": _("Vessel protocol"), "by": part, "parameters": [parameter], "data": data}


METHOD = Method(
    key="interval",
    title=N_("Interval life"),
    purpose=N_("For one inspection with few readings, when you know each value only as a range."),
    examples={
        "concrete": N_("Concrete, as published"),
        "pipe": N_("Pipe wall survey"),
        "vessel": N_("Vessel protocol"),
    },
    fields=FIELDS,
    inputs=IntervalForm,
    notice_texts=NOTICE_TEXTS,
    analyse=_analyse,
    basis=N_("the worst reading, at its average rate since new"),
    remedy=REPAIR,
    jobs=[
        Job(
            N_("Concrete survey"),
            N_("Carbonation, cover and strength of columns, beams or slabs."),
            _concrete,
        ),
        Job(
            N_("Vessel protocol"),
            N_("One survey of a shell, heads and nozzles, with limits from the pressure."),
            _vessel,
        ),
    ],
)
