"""The declaration of the method `cost`."""

from resurs_app.analysis.answer import Answer
from resurs_app.analysis.method import Job, Method
from resurs_app.analysis.task import Task
from resurs_app.language import N_
from resurs_app.mapping import kinds
from resurs_app.methods.cost.form import FIELDS, CostForm
from resurs_app.methods.cost.notice_texts import NOTICE_TEXTS
from resurs_app.presentation.action import REPLACE


def _analyse(task: Task[CostForm]) -> Answer:
    from resurs_app.methods.cost.analysis import analyse

    return analyse(task)


METHOD = Method(
    key="cost",
    title=N_("Cost-based life"),
    purpose=N_(
        "For when upkeep is getting dearer: how long it stays affordable, and when replacing is "
        "cheaper."
    ),
    examples={
        "upkeep": N_("Quarterly upkeep"),
        "ledger": N_("Ledger of repairs"),
        "trucks": N_("When to replace"),
    },
    fields=FIELDS,
    inputs=CostForm,
    notice_texts=NOTICE_TEXTS,
    analyse=_analyse,
    basis=N_("the costs of upkeep"),
    remedy=REPLACE,
    jobs=[Job(N_("Repair costs"), N_("When replacing becomes cheaper than repairing."))],
    claims=kinds.holds_costs,
    priority=4,
)
