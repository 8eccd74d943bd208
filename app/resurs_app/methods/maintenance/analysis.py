"""From the form's values to the maintenance engine and back."""

from dataclasses import replace

from resurs_app.analysis.answer import Answer
from resurs_app.analysis.task import Task
from resurs_app.language import _
from resurs_app.messages import Message
from resurs_app.methods.maintenance.answer import MaintenanceAnswer
from resurs_app.methods.maintenance.form import MaintenanceForm
from resurs_app.methods.maintenance.learning import in_unit, learn
from resurs_app.methods.maintenance.periods import calendar_periods
from resurs_app.methods.maintenance.plan import Plan
from resurs_engine.maintenance import MaintenanceInputs, maintenance_plan
from resurs_engine.maintenance.inputs import check_inputs, check_members
from resurs_engine.maintenance.plan import nearby_plan
from resurs_engine.progress import stage

_NEARLY = 1.1  # visits are not made to the day


def analyse(task: Task[MaintenanceForm]) -> Answer:
    form = task.inputs
    check_members([card.name for card in form.subsystems], form.system)
    learning, loss = learn(task), form.stoppage_cost
    parts = learning.parts
    inputs = MaintenanceInputs(
        tuple(part.subsystem() for part in parts),
        form.inspection_cost,
        form.period,
        form.period_step,
        form.states,
        form.seed,
        system=form.system,
        stoppage_cost=loss.amount / in_unit(task, loss, ("stoppage_cost",)) if loss else 0.0,
    )
    longest = None
    if _by_calendar(form):
        check_inputs(inputs)
        choices = calendar_periods(task.unit, inputs.period_range)
        # A short log cannot vouch for the pace of years.
        (shortest, usual), span = inputs.period_range, learning.span
        if form.period is None and span and choices:
            seen = [own for own in choices if own <= _NEARLY * span] or choices[:1]
            choices, longest = seen, seen[-1] if seen != choices else None
        elif form.period is None and span and 2 * shortest < span < usual:
            inputs = replace(inputs, period=(shortest, span))
        inputs = replace(inputs, period_choices=choices)
    result, others = maintenance_plan(inputs, task.progress), []
    if any(part.fit for part in parts):
        for end in ("harsh", "mild"):
            varied = [part.subsystem(getattr(part.fit, end, None)) for part in parts]
            others.append(nearby_plan(result, varied, stage(task.progress, 1, 1)))
    if result.period == longest:
        text = _("The period is held to the length of the records. Longer ones may allow more.")
        learning.notes.append(Message("period_of_records", text, ("period",)))
    as_of = task.inspected or learning.latest_day
    plan = Plan(result, parts, others, as_of, learning.latest_day or as_of)
    return MaintenanceAnswer(task, plan, learning.notes)


def _by_calendar(form: MaintenanceForm) -> bool:
    """Unless it says so, a plan of independent subsystems keeps the period that it always had."""
    if form.period_step or form.period_kind:
        return not form.period_step and form.period_kind == "calendar"
    return any(own is not None for own in (form.system, form.stoppage_cost, form.records))
