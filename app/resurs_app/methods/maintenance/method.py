"""The declaration of the method `maintenance`."""

from resurs_app.analysis.answer import Answer
from resurs_app.analysis.method import Job, Method
from resurs_app.analysis.task import Task
from resurs_app.language import N_
from resurs_app.methods.maintenance.cards import holds_station
from resurs_app.methods.maintenance.form import FIELDS, MaintenanceForm
from resurs_app.methods.maintenance.notice_texts import NOTICE_TEXTS
from resurs_app.presentation.action import SERVICE


def _analyse(task: Task[MaintenanceForm]) -> Answer:
    from resurs_app.methods.maintenance.analysis import analyse

    return analyse(task)


METHOD = Method(
    key="maintenance",
    title=N_("Maintenance strategy"),
    purpose=N_(
        "For equipment that is inspected regularly: how often to inspect it, and at what wear to "
        "service or replace each part."
    ),
    examples={
        "pumping-station": N_("Pumping station"),
        "linings": N_("From records"),
        "standby": N_("With a standby"),
    },
    fields=FIELDS,
    inputs=MaintenanceForm,
    notice_texts=NOTICE_TEXTS,
    analyse=_analyse,
    basis=N_("the cheapest plan of upkeep"),
    remedy=SERVICE,
    jobs=[Job(N_("Maintenance plan"), N_("How often to inspect, and when to service or replace."))],
    claims=holds_station,
    priority=2,  # after the failures, which are listed first, and before any other log
)
