"""From the form's values to the maintenance engine and back."""

from collections.abc import Sequence

from resurs_app.analysis.answer import Answer
from resurs_app.analysis.task import Task
from resurs_app.analysis.verdict import Verdict
from resurs_app.methods.maintenance.answer import MaintenanceAnswer
from resurs_app.methods.maintenance.form import MaintenanceForm
from resurs_app.methods.maintenance.learning import Learned, learn
from resurs_app.methods.maintenance.plan import Plan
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
    return Verdict(
        Status.SPENT if spent else Status.OK,
        task.inspected,
        next_inspection_date=task.from_today.day(result.period),
        actions=[
            (plan.name, plan.action_today.name if plan.action_today else None)
            for part, plan in zip(parts, result.subsystems, strict=True)
            if part.failed or plan.action_today
        ],
    )
