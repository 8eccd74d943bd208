"""From the table of similar units to the engine and back."""

from dataclasses import replace

from resurs_app.analysis.answer import Answer
from resurs_app.analysis.life import Life
from resurs_app.analysis.task import Task
from resurs_app.mapping.reading import read_failures
from resurs_app.methods.group.answer import GroupAnswer
from resurs_app.methods.group.form import GroupForm
from resurs_app.methods.group.running import Running
from resurs_app.register.request import Request
from resurs_engine.group import GroupInputs, GroupResult, Lives, group_life
from resurs_engine.notices import InputError
from resurs_engine.progress import Progress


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

    def at_age(age: float, progress: Progress) -> GroupResult:
        try:
            return group_life(replace(inputs, age=age), progress)
        except InputError as error:
            in_cell = units.located(task.warning(error.notice))
            raise (in_cell or task.error(error.notice)).error() from None

    result = at_age(form.age, task.progress)
    life = Life(result.cautious_life, task.from_today, from_now=form.age > 0)
    judge = task.judge(form.required_life)
    judge = replace(judge, notice=judge.notice_at(form.age))
    answer = GroupAnswer(task, result, judge.verdict(life), units.notes)
    if not form.by or units.failed.all():
        return answer
    return Running(task, units, at_age).survey(answer).answer(True, task.progress)
