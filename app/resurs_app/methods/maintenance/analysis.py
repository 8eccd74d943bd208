"""From the form's values to the maintenance engine and back."""

from collections.abc import Iterator, Sequence

from resurs_app.analysis.answer import Answer
from resurs_app.analysis.survey_views import first_names
from resurs_app.analysis.task import Task
from resurs_app.analysis.verdict import Cause, Decision, Verdict
from resurs_app.methods.maintenance.answer import MaintenanceAnswer
from resurs_app.methods.maintenance.form import MaintenanceForm, action_title
from resurs_app.methods.maintenance.learning import Learned, learn
from resurs_app.methods.maintenance.plan import Plan, units_due
from resurs_app.presentation.status import Status
from resurs_engine import checks
from resurs_engine.maintenance import (
    MaintenanceInputs,
    MaintenanceResult,
    maintenance_plan,
)
from resurs_engine.maintenance.inputs import MAX_SUBSYSTEMS
from resurs_engine.maintenance.plan import nearby_plan
from resurs_engine.progress import stage


def analyse(task: Task[MaintenanceForm]) -> Answer:
    form = task.inputs
    checks.count(len(form.subsystems), MAX_SUBSYSTEMS, "subsystems")
    parts = [learn(task, index) for index in range(len(form.subsystems))]
    inputs = MaintenanceInputs(
        tuple(part.subsystem() for part in parts),
        form.inspection_cost,
        form.period,
        form.period_step,
        form.states,
        form.seed,
    )
    result, others = maintenance_plan(inputs, task.progress), []
    if any(part.fit for part in parts):
        for end in ("harsh", "mild"):
            varied = [part.subsystem(getattr(part.fit, end, None)) for part in parts]
            others.append(nearby_plan(result, varied, stage(task.progress, 1, 1)))
    return MaintenanceAnswer(task, Plan(result, parts, others), _verdict(task, result, parts))


def _verdict(
    task: Task[MaintenanceForm], result: MaintenanceResult, learned: Sequence[Learned]
) -> Verdict:
    """A plan has no life: it says what to do today, and when to look again."""
    parts = result.inputs.subsystems
    spent = any(part.failed or (part.wear_today or 0) >= 1 for part in parts)
    spent |= any(wear >= 1 for part in learned for wear in part.last_wear.values())
    work = "; ".join(_work_today(result, learned))
    judge, due = task.judge(None), task.from_today.day(result.period)
    if spent or work:
        decision = Decision(Cause.WORK_DUE if work else Cause.SPENT, task.inspected, work)
    elif result.period < judge.notice_at(0):
        decision = Decision(Cause.DUE, due)
    else:
        decision = Decision(Cause.NONE)
    return Verdict(
        Status.SPENT if spent else Status.OK,
        decision,
        task.inspected,
        next_inspection_date=due,
        remedy=task.remedy,
        actions=[
            (plan.name, plan.action_today.name if plan.action_today else None)
            for part, plan in zip(parts, result.subsystems, strict=True)
            if part.failed or plan.action_today
        ],
    )


def _work_today(result: MaintenanceResult, learned: Sequence[Learned]) -> Iterator[str]:
    for part, plan in zip(learned, result.subsystems, strict=True):
        today = plan.action_today
        if today and not (today.keeps_wear and today.when == "working"):
            yield f"{plan.name} — {action_title(today.name)}"
        for action, units in units_due(part, plan):
            yield f"{', '.join(first_names(units))} — {action_title(action.name)}"
