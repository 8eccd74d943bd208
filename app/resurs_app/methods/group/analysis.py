"""From the table of similar units to the engine and back."""

from resurs_app.analysis.answer import Answer
from resurs_app.analysis.task import Task
from resurs_app.analysis.verdict import Life
from resurs_app.mapping.reading import read_failures
from resurs_app.methods.group.answer import GroupAnswer
from resurs_app.methods.group.form import GroupForm
from resurs_app.register.request import Request
from resurs_engine.group import GroupInputs, Lives, group_life
from resurs_engine.notices import InputError


def analyse(task: Task[GroupForm]) -> Answer:
    form = task.inputs
    units = read_failures(
        form.data,
        Request(unit=task.unit, inspected=task.inspected, measured=[]),
        form.records_began,
    )
    inputs = GroupInputs(
        Lives(
            units.time,
            units.failed,
            units.count,
            units.celsius,
            units.load,
            last_working=units.last_working,
            entry=units.entry,
        ),
        form.distribution,
        form.shape,
        form.age,
        form.gamma,
        form.confidence,
        form.use_celsius,
        form.use_load,
    )
    try:
        result = group_life(inputs, task.progress)
    except InputError as error:
        in_cell = units.located(task.warning(error.notice))
        raise (in_cell or task.error(error.notice)).error() from None
    life = Life(result.cautious_life, task.from_today, from_now=form.age > 0)
    return GroupAnswer(task, result, task.judge(form.required_life).verdict(life), units.notes)
