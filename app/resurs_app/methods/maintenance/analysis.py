"""From the form's values to the maintenance engine and back."""

from resurs_app.analysis.answer import Answer
from resurs_app.analysis.task import Task
from resurs_app.analysis.verdict import Verdict
from resurs_app.methods.maintenance.answer import MaintenanceAnswer
from resurs_app.methods.maintenance.form import MaintenanceForm, SubsystemForm
from resurs_app.presentation.status import Status
from resurs_engine.maintenance import (
    Action,
    MaintenanceInputs,
    MaintenanceResult,
    Subsystem,
    maintenance_plan,
)


def analyse(task: Task[MaintenanceForm]) -> Answer:
    form = task.inputs
    inputs = MaintenanceInputs(
        tuple(map(_subsystem, form.subsystems)),
        form.inspection_cost,
        form.period,
        form.period_step,
        form.states,
        form.seed,
    )
    result = maintenance_plan(inputs, task.progress)
    return MaintenanceAnswer(task, result, _verdict(task, result))


def _subsystem(form: SubsystemForm) -> Subsystem:
    return Subsystem(
        form.name,
        form.half_wear_time,
        form.weibull_scale,
        form.weibull_shape,
        tuple(Action(a.name, a.when, a.cost, a.downtime, a.removes) for a in form.actions),
        pace_cv=form.pace_cv,
        income=form.income,
        income_loss=form.income_loss,
        failure_cost=form.failure_cost,
        wear=form.wear,
        reading=form.reading,
        new_value=form.new_value,
        limit=form.limit,
        failed=form.failed,
    )


def _verdict(task: Task[MaintenanceForm], result: MaintenanceResult) -> Verdict:
    """A plan has no life: it says what to do today, and when to look again."""
    parts = result.inputs.subsystems
    spent = any(part.failed or (part.wear_today or 0) >= 1 for part in parts)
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
