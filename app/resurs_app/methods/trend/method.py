"""The declaration of the method `trend`."""

from resurs_app.analysis.answer import Answer
from resurs_app.analysis.method import Job, Method
from resurs_app.analysis.task import Task
from resurs_app.forms import Entry
from resurs_app.language import N_, _
from resurs_app.language.catalog import pgettext
from resurs_app.mapping import kinds
from resurs_app.methods.trend.form import FIELDS, TrendForm
from resurs_app.methods.trend.notice_texts import NOTICE_TEXTS
from resurs_app.presentation.action import REPAIR


def _analyse(task: Task[TrendForm]) -> Answer:
    from resurs_app.methods.trend.analysis import analyse

    return analyse(task)


def _log() -> Entry:
    point = pgettext("where a wall is measured", "Point")
    nominal, least, wall = _("Nominal"), _("Least allowed"), _("Wall")
    parameter = {"name": wall, "unit": _("mm"), "lower_limit": least, "initial": nominal}
    data = {"columns": [point, "time", wall, least, nominal, _("Remarks")], "rows": []}
    return {"name": _("Thickness log"), "by": point, "parameters": [parameter], "data": data}


METHOD = Method(
    key="trend",
    title=N_("Gamma-percent life from a history of readings"),
    purpose=N_(
        "For points measured more than once, or once against a nominal: the life that is outlived "
        "with the probability γ."
    ),
    examples={
        "vessel-history": N_("Vessel wall and pits"),
        "pipe-history": N_("Pipe survey history"),
    },
    fields=FIELDS,
    inputs=TrendForm,
    notice_texts=NOTICE_TEXTS,
    analyse=_analyse,
    basis=N_("the rate between inspections"),
    remedy=REPAIR,
    jobs=[Job(N_("Thickness log"), N_("Points that are measured again at each inspection."), _log)],
    claims=kinds.holds_log,
    priority=1,
)
