"""The working of the interval method, with the numbers put in."""

import math

from resurs_app.analysis.task import Task
from resurs_app.language import N_, _, formats, say
from resurs_app.methods.interval.charts import limit_of, own_margins
from resurs_app.methods.interval.form import IntervalForm
from resurs_app.methods.interval_and_gamma import sentences
from resurs_app.presentation.blocks import Block, Column, Formula, Heading, Listing, Text, Value
from resurs_engine.interval import IntervalResult, Range
from resurs_engine.interval.model import Known, enclose


def working(task: Task[IntervalForm], result: IntervalResult) -> list[Block]:
    inputs = result.inputs
    lives = [result.life.lo, *(life.lo for life in result.own_lives)]
    longest = inputs.max_interval or float(enclose(inputs.age).lo)
    if min(lives) != result.safe_life or len(result.own_lives) == 1:
        lives = []
    return [
        *sentences.ratio_working(),
        _parameters(task, result),
        *sentences.law_working(
            inputs.parameters,
            [f"[{_ratios(margin)}]" for margin in own_margins(result)],
            [_ratios(ratio) for ratio in result.own_ratios],
        ),
        *_index(task, result),
        *sentences.headline_working(task, lives, result.safe_life, result.next_inspection, longest),
        *_narrowing(task, result),
    ]


def _parameters(task: Task[IntervalForm], result: IntervalResult) -> Listing:
    titles = [_("Parameter"), "L", "x₀", "x", "q", say("Own life, {unit}", unit=task.unit.label)]
    rows: list[list[Value]] = []
    for item, ratio, life in zip(
        result.inputs.parameters, own_margins(result), result.own_lives, strict=True
    ):
        values = [
            sentences.limit_text(item, _given(limit_of(item))),
            _given(item.initial),
            _given(item.current),
        ]
        rows.append([item.name, *values, _ratios(ratio), formats.bounds(*life)])
    return Listing("", [Column(title) for title in titles], rows)


def _index(task: Task[IntervalForm], result: IntervalResult) -> list[Block]:
    factors = [f"[{_ratios(ratio)}]" for ratio in result.own_ratios]
    blocks: list[Block] = [Heading(_("Life by the state index (published form)"))]
    if result.state and result.initial_state and not sentences.laws(result.inputs.parameters):
        text = say(
            "The state index was {initial} when new and is {state} now. Their ratio is r.",
            initial=_ratios(result.initial_state),
            state=_ratios(result.state),
        )
        blocks.append(Text(text))
    blocks += [
        sentences.ratio_formula(task, factors, _ratios(result.ratio)),
        Text(_("The life is T = K · age · r / (1 − r).")),
    ]
    age, k = enclose(result.inputs.age), enclose(result.inputs.k)
    for end, (name, show) in enumerate(((_("T least"), formats.down), (_("T most"), formats.up))):
        ratio, life = formats.number(result.ratio[end]), result.life[end]
        factor, served = (formats.exact(float((value.lo, value.hi)[end])) for value in (k, age))
        if math.isinf(life):
            blocks.append(Formula(f"{name} = ∞  (r = {ratio} ≥ 1)"))
        else:
            answer = task.unit.counted(show(life))
            blocks.append(
                Formula(f"{name} = {factor} · {served} · {ratio} / (1 − {ratio}) = {answer}")
            )
    return blocks


def _narrowing(task: Task[IntervalForm], result: IntervalResult) -> list[Block]:
    if not result.narrowing or math.isinf(result.safe_life):
        return []
    columns = [
        Column(_("If known exactly")),
        Column(say("Index's life, {unit}", unit=task.unit.label)),
        Column(_("Narrower by"), formats.percent),
        task.life_column(N_("Safe life, {unit}")),
    ]
    rows: list[list[Value]] = [
        [task.place(item.field), formats.bounds(*item.life), round(item.share, 2), item.safe_life]
        for item in result.narrowing
    ]
    return [
        Heading(_("What to measure next")),
        Text(_("The result if one input proved to be exactly the middle of its range.")),
        Listing("", columns, rows),
    ]


def _given(known: Known) -> str:
    value = enclose(known)
    return formats.span(formats.number(float(value.lo), 6), formats.number(float(value.hi), 6))


def _ratios(ratio: Range) -> str:
    return formats.span(formats.number(ratio.lo), formats.number(ratio.hi))
