"""The working of a life from a log: what the survey shows, and the bound with its numbers."""

import math

import numpy as np

from resurs_app.analysis.task import Task
from resurs_app.language import _, formats, say
from resurs_app.methods.trend.form import TrendForm
from resurs_app.methods.trend.learning import lesson_words
from resurs_app.presentation.blocks import Block, Column, Formula, Heading, Listing, Text, Value
from resurs_engine.wear_log import LogResult, WearToLimit
from resurs_engine.wear_log.outlook import score_of


def log_working(task: Task[TrendForm], result: LogResult, element: int) -> list[Block]:
    if result.past_limit[element]:
        return []
    side, life = result.sides[result.governing[element]], float(result.gamma_life[element])
    blocks: list[Block] = [
        Heading(_("Life with allowances")),
        Text(
            _(
                "From its level at the last reading, the element wears by w(h) in the time h. "
                "Allowances are added for a pace F times faster, for the errors of the level and "
                "of the rate, and for uneven wear. The life ends when this bound meets the limit."
            )
        ),
        Formula(_("bound = level ± (w(h) + √(pace² + level error² + rate error² + unevenness²))")),
        Text(" ".join([_whose_rate(side, element), *lesson_words(task, result, element)])),
        _listing(side.name, _pool_rows(task, side, element) + _bound_rows(task, result, element)),
    ]
    if side.held_to_code[element] and math.isclose(life, result.code_life[element]):
        blocks.append(Text(_("The life by the codes is shorter than that, and is taken instead.")))
    elif len(result.sides) > 1:
        text = _(
            "Any parameter can end the life, so their probabilities are multiplied. The life ends "
            "when the product falls to γ, which can be sooner than for each alone."
        )
        blocks.append(Text(text))
    return blocks


def _whose_rate(side: WearToLimit, element: int) -> str:
    record = side.record
    if not record.pooled[element]:
        return _("The rate is all its own: it takes five elements to learn from one another.")
    return say(
        "Of its rate, {share:percent} is its own, and the rest the mean of the {count} elements "
        "that learn from one another. One that wears faster than the rest keeps more of its own.",
        share=round(float(side.outlook.own_share[element]), 2),
        count=int((record.pool == record.pool[element]).sum()),
    )


def _pool_rows(task: Task[TrendForm], side: WearToLimit, element: int) -> list[list[Value]]:
    outlook = side.outlook.of(np.array([element]))
    rows: list[list[Value]] = [[_("Gauge noise (standard deviation)"), float(outlook.noise_sd[0])]]
    if side.record.pooled[element]:
        rows += [
            [_("Bias of a visit (standard deviation)"), float(outlook.bias_sd[0])],
            [_("Mean rate of the survey"), float(outlook.pool_rate[0])],
            [_("Spread of rates (standard deviation)"), float(outlook.rate_spread[0])],
        ]
    growth = formats.percent(float(f"{math.expm1(min(outlook.growth[0], 10)):.2g}"))
    return [*rows, [task.say("Growth of the rate in {time:time_exact}", time=1.0), growth]]


def _bound_rows(task: Task[TrendForm], result: LogResult, element: int) -> list[list[Value]]:
    side, gamma = result.sides[result.governing[element]], result.inputs.gamma
    outlook, score = side.outlook.of(np.array([element])), score_of(gamma)
    end = result.now[element] + result.gamma_life[element : element + 1]
    ahead = outlook.own_time(end - outlook.start)
    pace, level, rate, wander = outlook.allowances(ahead, score)
    learnt = {
        say("That time at the leaders' pace, {unit}", unit=task.unit.label): end - outlook.start
    }
    figures = {
        _("Level at the last reading"): side.sign * outlook.level,
        _("Rate today"): outlook.rate,
        say("Time h, {unit}", unit=task.unit.label): ahead,
        **(learnt if side.lessons.ahead[element] else {}),
        _("Wear w(h)"): outlook.wear(ahead),
        _("Pace factor F"): outlook.pace_factor(ahead, score),
        _("Allowance for pace"): pace,
        _("Allowance for the level's error"): level,
        _("Allowance for the rate's error"): rate,
        _("Allowance for uneven wear"): wander,
        **({_("Widening by the self-check"): outlook.widening} if outlook.widening[0] > 1 else {}),
        _("Bound"): side.band(element, end, gamma)[1],
        _("Limit"): side.sign * side.record.limit[element : element + 1],
    }
    return [[name, float(values[0])] for name, values in figures.items()]


def _listing(title: str, rows: list[list[Value]]) -> Listing:
    return Listing(title, [Column(_("Quantity")), Column(_("Value"))], rows)
