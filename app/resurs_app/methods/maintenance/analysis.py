"""From the form's values to the maintenance engine and back."""

from resurs_app.analysis.answer import Answer
from resurs_app.analysis.task import Task
from resurs_app.forms import Values
from resurs_app.methods.maintenance.answer import MaintenanceAnswer
from resurs_engine.maintenance import Action, MaintenanceInputs, Subsystem, maintenance_plan


def analyse(task: Task) -> Answer:
    settings = ("inspection_cost", "period", "period_step", "states", "seed")
    inputs = MaintenanceInputs(
        subsystems=tuple(map(_subsystem, task.values["subsystems"])),
        **{key: task.values[key] for key in settings},
    )
    return MaintenanceAnswer(task, maintenance_plan(inputs, task.progress))


def _subsystem(values: Values) -> Subsystem:
    actions = tuple(Action(**action) for action in values["actions"])
    return Subsystem(**{**values, "actions": actions})
