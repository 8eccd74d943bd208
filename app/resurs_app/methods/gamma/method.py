"""The declaration of the method `gamma`."""

from resurs_app.analysis.answer import Answer
from resurs_app.analysis.method import Method
from resurs_app.analysis.task import Task
from resurs_app.language import N_
from resurs_app.methods.gamma.form import FIELDS, GammaForm
from resurs_app.methods.gamma.notice_texts import NOTICE_TEXTS
from resurs_app.presentation.action import REPAIR


def _analyse(task: Task[GammaForm]) -> Answer:
    from resurs_app.methods.gamma.analysis import analyse

    return analyse(task)


METHOD = Method(
    key="gamma",
    title=N_("Gamma-percent life from one inspection"),
    purpose=N_(
        "For one inspection with several readings of each value: the life that is outlived with "
        "the probability γ."
    ),
    examples={
        "concrete-scatter": N_("Concrete with scatter"),
        "pipe-readings": N_("Pipe wall readings"),
    },
    fields=FIELDS,
    inputs=GammaForm,
    notice_texts=NOTICE_TEXTS,
    analyse=_analyse,
    basis=N_("the scatter of the latest readings, and the rate since new"),
    remedy=REPAIR,
)
