"""The working of the headline life and of the wear rates, with the numbers put in."""

import numpy as np

from resurs_app.analysis.measurements import ParameterForm
from resurs_app.analysis.task import Task
from resurs_app.language import N_, _, formats, say
from resurs_app.methods.trend.form import TrendForm
from resurs_app.presentation.blocks import Block, Column, Formula, Heading, Listing, Text, Value
from resurs_engine.arrays import Floats
from resurs_engine.trend import TrendParameter, TrendResult
from resurs_engine.trend.outlook import PACE_SD, PACE_SD_GROWTH
from resurs_engine.trend.wear import SLOWED_MARGIN

_NOISE = 1e-5  # a figure below this share of the forecast change is rounding, and shown as 0


def titled(parameter: TrendParameter | ParameterForm) -> str:
    return f"{parameter.name}, {parameter.unit}" if parameter.unit else parameter.name


def headline_working(task: Task[TrendForm], result: TrendResult) -> list[Block]:
    if result.past_limit:
        return []
    near, growth = formats.number(PACE_SD), formats.number(PACE_SD_GROWTH)
    blocks: list[Block] = [
        Heading(_("Life with allowances")),
        Text(
            _(
                "From its last reading, each parameter is continued by the fastest of: the line "
                "through all readings, the line through the latest third, and a growing rate where "
                "wear speeds up. That brings the wear w(h) in the time h. Three allowances are "
                "added: for a pace F times faster, for the scatter of the readings, and for how "
                "far wear has outrun forecasts in this record's own past."
            )
        ),
        Formula(_("bound = last reading ± (w(h) + √(pace² + scatter² + past misses²))")),
        Formula(
            say(
                "pace = |w(F·h) − w(h)|,  ln F = z · ({near} + {growth} · ln(1 + h / span))",
                near=near,
                growth=growth,
            )
        ),
        Text(
            _(
                "z is the normal quantile of γ, and the span is the length of the record. A "
                "parameter's own life ends when its bound meets the limit. Rates are per unit of "
                "time, and count towards that limit."
            )
        ),
    ]
    for name in result.trends:
        blocks += _steps(task, result, name)
    if len(result.trends) > 1:
        blocks += _together(task, result)
    return blocks


def _steps(task: Task[TrendForm], result: TrendResult, name: str) -> list[Block]:
    trend, gamma = result.trends[name], result.inputs.gamma
    life = result.own_lives[name].gamma_life
    side, end = trend.threat(life, gamma), np.array([result.now + life])
    wear, parts, span = side.wear, side.allowances(end, gamma), side.span
    laws = [
        f"{formats.number(speedup.rate / span)} · exp({formats.number(speedup.growth / span)} · h)"
        for speedup in wear.speedups
    ]
    noise = _NOISE * float(abs(parts.wear[0]) + parts.combined[0])

    def cleared(values: Floats) -> float:
        return float(values[0]) if abs(values[0]) > noise else 0.0

    rows: list[list[Value]] = [
        [_("Last reading"), wear.start],
        [say("Span, {unit}", unit=task.unit.label), span],
        [_("Rate of the line through all readings"), wear.overall_rate / span],
        [_("Rate of the line through the latest third"), wear.recent_rate / span],
    ]
    notes: list[Block] = []
    if wear.steady_rate == wear.slowed_rate:
        rows.append([_("Rate of slowed wear"), wear.steady_rate / span])
        notes.append(_slowing(name))
    rows.extend([_("Growing rate"), law] for law in dict.fromkeys(laws))
    rows += [
        [say("Time h, {unit}", unit=task.unit.label), float(end[0]) - side.last_time],
        [_("Wear w(h)"), float(parts.wear[0])],
        [_("Pace factor F"), float(side.pace_factor(end, gamma)[0])],
        [_("Allowance for pace"), float(parts.pace[0])],
        [_("Allowance for scatter"), cleared(parts.scatter)],
        [_("Allowance for past misses"), cleared(parts.wander)],
        [_("Bound"), cleared(side.bound(end, gamma))],
        [_("Limit"), trend.parameter.limits[side.sign]],
    ]
    columns = [Column(_("Quantity")), Column(_("Value"))]
    return [Listing(titled(trend.parameter), columns, rows), *notes]


def _slowing(name: str) -> Text:
    return Text(
        say(
            "{name} has clearly slowed, so the rate of slowed wear replaces both lines. It is "
            "{margin} times the rate of the latest half or third of the record, whichever is "
            "faster, and at least a third of the rate through all readings.",
            name=name,
            margin=formats.number(SLOWED_MARGIN),
        )
    )


def _together(task: Task[TrendForm], result: TrendResult) -> list[Block]:
    end = np.array([result.gamma_life])
    rows: list[list[Value]] = []
    for name, trend in result.trends.items():
        own = result.own_lives[name]
        life = f"> {formats.down(own.gamma_life)}" if own.beyond_horizon else own.gamma_life
        rows.append([name, life, float(trend.survival(end, result.inputs.gamma)[0])])
    columns = [
        Column(_("Parameter")),
        task.life_column(N_("Own life, {unit}")),
        Column(task.say("Within limits after {life:time_down}", life=end[0]), formats.percent),
    ]
    text = _(
        "Any parameter can end the life, so their probabilities are multiplied. The life ends when "
        "the product falls to γ, which can be sooner than for each alone."
    )
    return [Text(text), Listing("", columns, rows)]
