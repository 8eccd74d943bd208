"""The declaration of the method `chloride`."""

from resurs_app.analysis.answer import Answer
from resurs_app.analysis.method import Job, Method
from resurs_app.analysis.task import Task
from resurs_app.forms import Entry
from resurs_app.language import N_, _
from resurs_app.mapping import kinds
from resurs_app.methods.chloride.form import FIELDS, ChlorideForm
from resurs_app.methods.chloride.notice_texts import NOTICE_TEXTS
from resurs_app.presentation.action import REPAIR


def _analyse(task: Task[ChlorideForm]) -> Answer:
    from resurs_app.methods.chloride.analysis import analyse

    return analyse(task)


def _cores() -> Entry:
    core, cover = _("Core"), _("Cover")
    data = {"columns": [core, "depth", "chloride", cover], "rows": []}
    return {"name": _("Chloride cores"), "by": core, "cover": cover, "data": data}


METHOD = Method(
    key="chloride",
    title=N_("Life from chloride cores"),
    purpose=N_(
        "For concrete cores with the chloride content at three or more depths: when the steel may "
        "begin to corrode."
    ),
    examples={"core": N_("One core"), "viaduct": N_("Viaduct: four tests")},
    fields=FIELDS,
    inputs=ChlorideForm,
    notice_texts=NOTICE_TEXTS,
    analyse=_analyse,
    basis=N_("the diffusion of chloride"),
    remedy=REPAIR,
    jobs=[Job(N_("Chloride cores"), N_("The lab's chloride content by depth."), _cores)],
    claims=kinds.holds_cores,
    priority=5,
)
