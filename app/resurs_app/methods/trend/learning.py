"""What a log has learnt from its leaders and from its own past, in words."""

import numpy as np

from resurs_app.analysis.answer import Record
from resurs_app.analysis.task import Task
from resurs_app.language import N_, _, say
from resurs_app.methods.trend.form import TrendForm
from resurs_app.register.register import Register
from resurs_engine.arrays import Floats, Ints
from resurs_engine.wear_log import LogResult, WearToLimit

_WORTH_TELLING = 0.05


def _own_lives(result: LogResult, side: WearToLimit, elements: Ints) -> Floats:
    """What the elements' own readings give; NaN where leaders make no difference to tell."""
    outlook, life = side.outlook.of(elements), result.gamma_life[elements]
    since = result.now[elements] - outlook.start
    own = outlook.own_time(since + life) - since
    capped = side.held_to_code[elements] & (life >= result.code_life[elements])
    free = (life > 0) & ~result.beyond_horizon[elements] & ~capped
    return np.where(free & (abs(own - life) > _WORTH_TELLING * life), own, np.nan)


def lesson_gains(result: LogResult) -> Floats:
    """By element, what the leaders add to its life; NaN where they make no difference to tell."""
    gains = np.full(len(result.gamma_life), np.nan)
    for index, side in enumerate(result.sides):
        elements = np.flatnonzero((result.governing == index) & (side.lessons.ahead > 0))
        gains[elements] = result.gamma_life[elements] - _own_lives(result, side, elements)
    return gains


def lessons_in_brief(gains: Floats) -> list[str]:
    text = _("Each life allows for how fast the more worn elements went on wearing.")
    return [text] * bool((~np.isnan(gains)).any())


def lesson_words(task: Task[TrendForm], result: LogResult, element: int) -> list[str]:
    side, life = result.sides[result.governing[element]], float(result.gamma_life[element])
    count = int(side.lessons.ahead[element])
    if not count or np.isnan(own := _own_lives(result, side, np.array([element])).item()):
        return []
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
    return [task.say(template, count=count, own=own)]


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
        "Judged from the inspection before, {held} of {tried} latest readings were no worse than "
        "forecast.",
        held=held,
        tried=tried,
    )
    if register.axis.dated and all(len(own) == 1 for own in names):
        text = say(
            "Judged from {before}, {held} of {tried} readings of {latest} were no worse than "
            "forecast.",
            before=min(names[0]),
            latest=min(names[1]),
            held=held,
            tried=tried,
        )
    if (factor := _widening(result)) >= 1.05:
        more = N_("That is too few, so the allowances are up to {factor:about} times as wide.")
        return [text, say(more, factor=factor)]
    return [text]


def _widening(result: LogResult) -> float:
    return max(float(side.check.widening.max()) for side in result.sides)
