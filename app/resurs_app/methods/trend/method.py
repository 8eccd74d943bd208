"""The declaration of the method `trend`."""

from resurs_app.analysis.answer import Answer
from resurs_app.analysis.method import Method
from resurs_app.analysis.task import Task
from resurs_app.language import N_
from resurs_app.mapping import kinds
from resurs_app.methods.trend.form import FIELDS, TrendForm
from resurs_app.methods.trend.notice_texts import NOTICE_TEXTS
from resurs_app.presentation.action import REPAIR


def _analyse(task: Task[TrendForm]) -> Answer:
    from resurs_app.methods.trend.analysis import analyse

    return analyse(task)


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
    starter=N_("Thickness log"),
    claims=kinds.holds_log,
    priority=1,
)
