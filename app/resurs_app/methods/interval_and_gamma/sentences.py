"""Sentences that both answers use."""

from collections.abc import Sequence

from resurs_app.analysis.answer import Record
from resurs_app.analysis.life import Life
from resurs_app.analysis.task import Task
from resurs_app.language import _, formats, say
from resurs_app.methods.interval_and_gamma.fields import InspectionForm
from resurs_app.presentation.blocks import Block, Formula, Heading, Text
from resurs_engine.state_index import Limited


def no_wear_sentence() -> str:
    return _("The life cannot be estimated: no wear is visible.")


def schedule_record(task: Task[object], life: Life) -> Record:
    record: Record = {"safe_life": life.length, "next_inspection": life.next_inspection}
    if task.inspected or life.axis.origin:
        record["safe_life_date"] = life.day(life.length)
        record["next_inspection_date"] = life.day(life.next_inspection)
    return record


def headline_working(
    task: Task[object], lives: list[float], safe_life: float, next_inspection: float, longest: float
) -> list[Block]:
    """How the safe life and the next inspection follow from the lives in `lives`."""
    safe, due = formats.down(safe_life), task.unit.counted(formats.down(next_inspection))
    blocks: list[Block] = [Heading(_("Safe life and next inspection"))]
    if lives:
        blocks += [
            Text(
                _(
                    "The published index can outlast a single parameter, so the safe life is the "
                    "shortest of the index's life and each parameter's own."
                )
            ),
            Formula(f"min({'; '.join(map(formats.down, lives))}) = {task.unit.counted(safe)}"),
        ]
    return [
        *blocks,
        Text(_("The next inspection is at half the safe life, within the longest interval.")),
        Formula(f"min({safe} / 2; {formats.number(longest)}) = {due}"),
    ]


def laws(parameters: Sequence[Limited]) -> list[str]:
    """Each law other than steady wear."""
    return [
        say("{name} is assumed to grow as the root of time, which lengthens the life.", name=p.name)
        if p.exponent == 0.5
        else say(
            "The wear of {name} is assumed to grow as time to the power {power:exact}.",
            name=p.name,
            power=p.exponent,
        )
        for p in parameters
        if p.exponent != 1
    ]


def law_working(parameters: Sequence[Limited], margins: list[str], left: list[str]) -> list[Block]:
    formulas = [
        Formula(f"{p.name}:  1 − (1 − {margin})^(1/{formats.exact(p.exponent)}) = {share}")
        for p, margin, share in zip(parameters, margins, left, strict=True)
        if p.exponent != 1
    ]
    text = _("Where wear grows as tⁿ, q gives way to the share of time left, 1 − (1 − q)^(1/n).")
    return [Text(text), *formulas] if formulas else []


def ratio_working() -> list[Block]:
    return [
        Heading(_("Margin left in each parameter")),
        Text(_("x₀ is the value when new, x the value now and L the limit.")),
        Formula("q = (x − L) / (x₀ − L)"),
    ]


def limit_text(parameter: Limited, limit: str) -> str:
    return f"≥ {limit}" if parameter.upper_limit is None else f"≤ {limit}"


def ratio_formula(task: Task[InspectionForm], factors: list[str], result: str) -> Formula:
    product = " · ".join(factors)
    if len(factors) == 1:
        return Formula(f"r = q = {result}")
    if task.inputs.combine == "geometric":
        product = f"√({product})" if len(factors) == 2 else f"({product})^(1/{len(factors)})"
    return Formula(f"r = {product} = {result}")


def assumptions(parameters: Sequence[Limited]) -> list[str]:
    steady = _("Wear goes on at the average pace that it has had since commissioning.")
    if any(parameter.exponent != 1 for parameter in parameters):
        steady = _("Wear is steady since commissioning, except where a law is stated.")
    return [
        steady,
        *laws(parameters),
        _("The readings include the worst places, and the loads and environment do not change."),
        _(
            "The state index is the published one of Dubnytskyi, Kobylin and Cherniavskyi. The "
            "safe life and the next inspection are additions of this program."
        ),
    ]
