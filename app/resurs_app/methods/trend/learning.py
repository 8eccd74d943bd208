"""What a log has learnt from its leaders and from its own past, in words."""

import numpy as np

from resurs_app.analysis.answer import Record
from resurs_app.analysis.task import Task
from resurs_app.language import N_, say
from resurs_app.methods.trend.form import TrendForm
from resurs_app.register.register import Register
from resurs_engine.wear_log import LogResult

_WORTH_TELLING = 0.05


def lesson_words(task: Task[TrendForm], result: LogResult, element: int) -> list[str]:
    side, life = result.sides[result.governing[element]], float(result.gamma_life[element])
    count = int(side.lessons.ahead[element])
    capped = side.held_to_code[element] and life >= result.code_life[element]
    if not count or not life > 0 or result.beyond_horizon[element] or capped:
        return []
    outlook = side.outlook.of(np.array([element]))
    since = result.now[element] - outlook.start
    own = float((outlook.own_time(since + life) - since)[0])
    template = (
        N_(
            "Elements and replaced parts that have worn further: {count}. By how long that took "
            "them, this life is longer than the {own:time_down} that its own readings give."
        )
        if own < life
        else N_(
            "Elements and replaced parts that have worn further: {count}. By how long that took "
            "them, this life is shorter than the {own:time_down} that its own readings give."
        )
    )
    return [task.say(template, count=count, own=own)] * (abs(own / life - 1) > _WORTH_TELLING)


def check_record(result: LogResult) -> Record:
    held, tried = result.self_check
    return (
        {"self_check": {"held": held, "of": tried, "widened": _widening(result)}} if tried else {}
    )


def check_words(result: LogResult, register: Register) -> list[str]:
    held, tried = result.self_check
    if not tried:
        return []
    names = []
    for back in (1, 0):
        times = (s.record.time[s.record.last[s.check.tried] - back] for s in result.sides)
        ends = np.quantile(np.concatenate([*times]), [0, 1])
        names.append({register.axis.name(float(end)) for end in ends})
    text = say(
        "Judged from the inspection before, {held} of {tried} latest readings came on the safe "
        "side.",
        held=held,
        tried=tried,
    )
    if register.axis.dated and all(len(own) == 1 for own in names):
        text = say(
            "Judged from {before}, {held} of {tried} readings of {latest} came on the safe side.",
            before=min(names[0]),
            latest=min(names[1]),
            held=held,
            tried=tried,
        )
    if (factor := _widening(result)) > 1:
        more = N_("That is too few, so the allowances are up to {factor:about} times as wide.")
        return [text, say(more, factor=factor)]
    return [text]


def _widening(result: LogResult) -> float:
    return max(float(side.check.widening.max()) for side in result.sides)
