"""The working of the gamma-percent method, with the numbers put in."""

import math

import numpy as np

from resurs_app.analysis.task import Task
from resurs_app.language import N_, _, formats, say
from resurs_app.methods.gamma.form import GammaForm
from resurs_app.methods.interval_and_gamma import sentences
from resurs_app.presentation.blocks import Block, Column, Formula, Heading, Listing, Text, Value
from resurs_engine.gamma import GammaResult, Scatter
from resurs_engine.state_index import time_left


def working(task: Task[GammaForm], result: GammaResult) -> list[Block]:
    longest = result.inputs.max_interval or result.inputs.age
    return [
        *sentences.ratio_working(),
        _parameters(task, result),
        *sentences.law_working(
            result.inputs.parameters,
            [formats.number(max(own, 0)) for own in result.own_ratios],
            _time_left(result),
        ),
        *_correlation(result),
        *_linearised(task, result),
        *_simulated(task, result),
        *sentences.headline_working(task, [], result.safe_life, result.next_inspection, longest),
    ]


def _parameters(task: Task[GammaForm], result: GammaResult) -> Listing:
    columns = [Column(title) for title in (_("Parameter"), "L", "x₀", "x", "q")]
    rows: list[list[Value]] = []
    for index, item in enumerate(result.inputs.parameters):
        limit = sentences.limit_text(item, _scatter(result.limits[index]))
        values = [limit, _scatter(result.initial[index]), _scatter(result.current[index])]
        rows.append([item.name, *values, result.own_ratios[index], result.own_lives[index]])
    return Listing("", [*columns, task.life_column(N_("Own life, {unit}"))], rows)


def _correlation(result: GammaResult) -> list[Block]:
    names = [parameter.name for parameter in result.inputs.parameters]
    if np.array_equal(result.correlation, np.eye(len(names))):
        return []
    rows = [
        [name, *row] for name, row in zip(names, result.correlation.round(3).tolist(), strict=True)
    ]
    return [Listing(_("Correlation of the values now"), [Column(n) for n in ["", *names]], rows)]


def _linearised(task: Task[GammaForm], result: GammaResult) -> list[Block]:
    inputs, ratio = result.inputs, formats.number(result.mean_ratio)
    blocks: list[Block] = [
        Heading(_("Linearised life by the state index (published form)")),
        sentences.ratio_formula(task, _time_left(result), ratio),
    ]
    if math.isinf(result.mean_life):
        return [*blocks, Text(_("With r of 1 or more there is no wear to extrapolate."))]
    k, age, mean = (
        formats.exact(inputs.k),
        formats.exact(inputs.age),
        formats.number(result.mean_life),
    )
    blocks += [
        Text(_("The life at the means is T = K · age · r / (1 − r).")),
        Formula(f"T = {k} · {age} · {ratio} / (1 − {ratio}) = {task.unit.counted(mean)}"),
    ]
    if not result.sd_life:
        return blocks
    sd, bound = (
        formats.number(result.sd_life),
        task.unit.counted(formats.down(result.linearised_life)),
    )
    t = formats.number(result.coefficient)
    columns = [
        Column(_("Input")),
        Column(say("Effect of one deviation, {unit}", unit=task.unit.label)),
        Column(_("Share of the variance"), formats.percent),
    ]
    shares: list[list[Value]] = [
        [task.place(s.field), s.effect, round(s.share, 3)] for s in result.variance_shares
    ]
    return [
        *blocks,
        Text(_("Its deviation σ follows from the gradient g of T and the inputs' covariance Σ.")),
        Formula(f"σ = √(gᵀ Σ g) = {task.unit.counted(sd)}"),
        Formula(f"max(0; T − t · σ) = max(0; {mean} − {t} · {sd}) = {bound}"),
        Listing("", columns, shares),
    ]


def _simulated(task: Task[GammaForm], result: GammaResult) -> list[Block]:
    values = {"gamma": result.inputs.gamma, "index": result.gamma_life, "life": result.safe_life}
    if math.isinf(result.safe_life):
        return []
    if result.samples:
        text = task.say(
            "T is skewed, so it was computed for many possible inputs (cases: {samples}, seed: "
            "{seed}). In {gamma:percent} of them the index lasts at least {index:time_down}, and "
            "the index and every parameter together at least {life:time_down}: the safe life.",
            samples=result.samples,
            seed=task.inputs.seed,
            **values,
        )
    else:
        text = task.say(
            "T is skewed, so the bound is T at the value that {gamma:percent} of spots are better "
            "than. With one parameter that needs no simulation: {index:time_down}.",
            **values,
        )
    blocks: list[Block] = [Heading(_("Life without linearisation")), Text(text)]
    if any(now.count for now in (*result.current, *result.limits)):
        student = _(
            "A value from m readings with deviation s is taken as a new reading would fall: "
            "Student's distribution with m − 1 degrees of freedom and the scale s · √(1 + 1/m)."
        )
        blocks.append(Text(student))
    return blocks


def _time_left(result: GammaResult) -> list[str]:
    return [
        formats.number(float(time_left(np.maximum(own, 0), item.exponent)))
        for item, own in zip(result.inputs.parameters, result.own_ratios, strict=True)
    ]


def _scatter(scatter: Scatter) -> str:
    mean = formats.number(scatter.mean, 6)
    text = f"{mean} ± {formats.number(scatter.sd)}" if scatter.sd else mean
    return f"{text} (m = {scatter.count})" if scatter.count else text
