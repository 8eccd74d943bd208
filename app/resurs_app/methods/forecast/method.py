"""The declaration of the method `forecast`."""

from resurs_app.analysis.answer import Answer
from resurs_app.analysis.method import Job, Method
from resurs_app.analysis.task import Task
from resurs_app.forms import Entry
from resurs_app.language import N_, _
from resurs_app.mapping import kinds
from resurs_app.methods.forecast.form import FIELDS, ForecastForm
from resurs_app.methods.forecast.notice_texts import NOTICE_TEXTS
from resurs_app.presentation.action import REPLACE


def _analyse(task: Task[ForecastForm]) -> Answer:
    from resurs_app.methods.forecast.choice import analyse

    return analyse(task)


def _fleet() -> Entry:
    return {"name": _("Fleet of machines"), "parameters": [{"name": _("Vibration")}]}


METHOD = Method(
    key="forecast",
    title=N_("Probability forecast"),
    purpose=N_(
        "For units with readings of one or more parameters, when you have the records of five or "
        "more similar units, with limits or with their failures."
    ),
    examples={
        "liner-fleet": N_("Cylinder liner"),
        "crack-fleet": N_("Fatigue crack"),
        "fan-fleet": N_("Fans"),
    },
    fields=FIELDS,
    inputs=ForecastForm,
    notice_texts=NOTICE_TEXTS,
    analyse=_analyse,
    basis=N_("the wear of a fleet"),
    remedy=REPLACE,
    jobs=[
        Job(
            N_("Fleet of machines"),
            N_("Readings of like units, some of which have failed."),
            _fleet,
        )
    ],
    claims=kinds.holds_fleet_with_failures,
    priority=3,
)
