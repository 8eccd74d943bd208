"""The declaration of the method `group`."""

from resurs_app.analysis.answer import Answer
from resurs_app.analysis.method import Job, Method
from resurs_app.analysis.task import Task
from resurs_app.language import N_
from resurs_app.mapping import kinds
from resurs_app.methods.group.form import FIELDS, GroupForm
from resurs_app.methods.group.notice_texts import NOTICE_TEXTS
from resurs_app.presentation.action import REPLACE


def _analyse(task: Task[GroupForm]) -> Answer:
    from resurs_app.methods.group.analysis import analyse

    return analyse(task)


METHOD = Method(
    key="group",
    title=N_("Life from similar units"),
    purpose=N_("For when you know how long similar units served, in the field or on test."),
    examples={
        "bearings": N_("Field failures"),
        "valves": N_("Inspections"),
        "insulation": N_("Accelerated test"),
    },
    fields=FIELDS,
    inputs=GroupForm,
    notice_texts=NOTICE_TEXTS,
    analyse=_analyse,
    basis=N_("the lives of similar units"),
    remedy=REPLACE,
    jobs=[Job(N_("Failure records"), N_("How long similar units served before they failed."))],
    claims=kinds.holds_failures,
    priority=2,
)
