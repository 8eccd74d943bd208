"""Sentences that both answers use."""

from collections.abc import Callable
from typing import Any

from resurs_app.analysis.answer import Record
from resurs_app.analysis.task import Task
from resurs_app.analysis.verdict import Life
from resurs_app.language import _, formats, say
from resurs_app.language.time_units import TIME_UNITS, YEAR
from resurs_app.methods.interval_and_gamma.fields import InspectionForm
from resurs_app.presentation.blocks import Block, Formula, Heading, Text
from resurs_engine.state_index import Limited


def no_wear_sentence() -> str:
    return _("The life cannot be estimated: no wear is visible.")


def schedule(task: Task[object], life: Life) -> list[str]:
    """When to inspect again."""
    if life.length == 0 or life.next_inspection is None:
        return [_("Inspect in detail and decide on repair now.")]
    unit, length = task.unit, life.next_inspection
    if unit == YEAR and length < 1:
        unit, length = TIME_UNITS["month"], 12 * length
    due = life.day(life.next_inspection)
    if due is None:
        return [say("Next inspection: in {time:time_down}.", unit, time=length)]
    if task.inspected not in (None, life.day(0)):
        return [say("The next inspection is due on {date}.", date=due)]
    return [say("Next inspection: in {time:time_down}, by {date}.", unit, time=length, date=due)]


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


def ratio_working() -> list[Block]:
    return [
        Heading(_("Margin left in each parameter")),
        Text(_("x₀ is the value when new, x the value now and L the limit.")),
        Formula("q = (x − L) / (x₀ − L)"),
    ]


def limit_text(parameter: Limited, show: Callable[[Any], str]) -> str:
    if parameter.upper_limit is None:
        return f"≥ {show(parameter.lower_limit)}"
    return f"≤ {show(parameter.upper_limit)}"


def ratio_formula(task: Task[InspectionForm], factors: list[str], result: str) -> Formula:
    product = " · ".join(factors)
    if len(factors) == 1:
        return Formula(f"r = q = {result}")
    if task.inputs.combine == "geometric":
        product = f"√({product})" if len(factors) == 2 else f"({product})^(1/{len(factors)})"
    return Formula(f"r = {product} = {result}")


def assumptions() -> list[str]:
    return [
        _("Wear goes on at the average pace that it has had since commissioning."),
        _("The readings include the worst places, and the loads and environment do not change."),
        _(
            "The state index is the published one of Dubnytskyi, Kobylin and Cherniavskyi. The "
            "safe life and the next inspection are additions of this program."
        ),
    ]
