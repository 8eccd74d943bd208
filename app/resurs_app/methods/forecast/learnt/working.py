"""The working of a life that is learnt from a fleet."""

import math

import numpy as np

from resurs_app.analysis.task import Task
from resurs_app.language import N_, _, formats, say
from resurs_app.methods.forecast.form import ForecastForm
from resurs_app.methods.forecast.learnt.subject import Subject
from resurs_app.methods.forecast.working import self_check_working
from resurs_app.presentation.blocks import Block, Column, Formula, Heading, Listing, Text, Value
from resurs_engine.fleet_log import FleetLives
from resurs_engine.fleet_log.outlook import PACE_MEDIAN, PACE_SCATTER

_MODELS = {
    "age": N_("Age alone"),
    "worst": N_("The most worn parameter"),
    "levels": N_("The levels of all parameters"),
    "course": N_("Age, levels and slopes"),
}
_CHANCES = (0.99, 0.95, 0.9, 0.8, 0.5, 0.2)


def working(task: Task[ForecastForm], result: FleetLives, subject: Subject) -> list[Block]:
    blocks = _parameters(result, subject)
    if subject.found.probability.any():
        blocks += [*_model(result), *_life(task, subject), *_alike(task, subject)]
    if result.self_check and result.self_check.trials:
        blocks += self_check_working(task, result.self_check)
    return blocks


def by_telling(result: FleetLives) -> list[str]:
    return sorted(result.influences, key=lambda name: -(result.influences[name].tells or 0))


def _share(value: float) -> str:
    return formats.percent(round(value, 2))


def _parameters(result: FleetLives, subject: Subject) -> list[Block]:
    text = _(
        "“Worn” is how far the unit's level has gone from that of a new unit towards its limit or "
        "the usual level at failure. “Tells” is the share of the error that the parameter removes "
        "from a forecast by age alone, or by age and the best other parameter."
    )
    rows: list[list[Value]] = []
    for parameter, values in zip(
        result.inputs.parameters, subject.found.history.values.T, strict=True
    ):
        own, read = result.influences[parameter.name], values[~np.isnan(values)]
        rows.append(
            [
                subject.title(parameter.name),
                own.new,
                float(read[-1]) if len(read) else None,
                "; ".join(formats.exact(limit) for _sign, limit in parameter.limits) or None,
                own.failure_level,
                subject.found.shares.get(parameter.name),
                own.tells,
            ]
        )
    titles = _("Parameter"), _("When new"), _("Last reading"), _("Limit")
    columns = [*map(Column, titles), Column(_("Usual level at failure"))]
    columns += [Column(_("Worn"), _share), Column(_("Tells"), _share)]
    return [
        Heading(_("Parameters")),
        Listing("", columns, rows).without_empty_columns(),
        Text(text),
    ]


def _model(result: FleetLives) -> list[Block]:
    if not result.models:
        text = say(
            "Too few lives have ended to learn from. The time in which this unit's own pace brings "
            "it to a limit, or to the level of a failure, is taken {median} times for the median, "
            "with a lognormal scatter of {scatter}. The life is no longer than if the failures "
            "came at random.",
            median=PACE_MEDIAN,
            scatter=PACE_SCATTER,
        )
        return [Heading(_("The forecast")), Text(text)]
    text = _(
        "Each fleet unit was cut at many ages, and the life left was fitted to what had been read "
        "by then. A unit that has not ended counts with its record, continued by its own forecast. "
        "The models are weighted by their errors on units left out, and those errors give the "
        "scatter. The bound never passes the time in which its own pace brings it to a limit."
    )
    rows: list[list[Value]] = [[_(_MODELS[name]), own] for name, own in result.models.items()]
    columns = [Column(_("Model")), Column(_("Weight"), _share)]
    return [Heading(_("The forecast")), Text(text), Listing("", columns, rows)]


def _life(task: Task[ForecastForm], subject: Subject) -> list[Block]:
    found, axis = subject.found, subject.life.axis
    blocks: list[Block] = [Heading(_("Probability and life"))]
    if not found.beyond_horizon:
        end, now = (formats.number(found.age + life, 6) for life in (found.gamma_life, 0))
        life = task.unit.counted(formats.down(found.gamma_life))
        blocks.append(Formula(f"T = {end} − {now} ≈ {life}"))
    rows: list[list[Value]] = []
    for chance in sorted({*_CHANCES, task.inputs.gamma}, reverse=True):
        age = float(np.interp(-chance, -found.probability, found.times, right=math.nan))
        if not math.isnan(age):
            rows.append([chance, age - found.age, axis.day(subject.on_axis(age))])
    columns = [
        Column(_("Probability"), formats.percent),
        task.life_column(N_("Life left, {unit}")),
        Column(_("Until")),
    ]
    return [*blocks, *[Listing("", columns, rows).without_empty_columns()] * bool(rows)]


def _alike(task: Task[ForecastForm], subject: Subject) -> list[Block]:
    rows: list[list[Value]] = [
        [own.unit, own.age, own.life if own.ended else f">{formats.NBSP}{formats.down(own.life)}"]
        for own in subject.found.neighbours
    ]
    columns = [
        Column(_("Unit's name")),
        Column(say("Alike at the age of, {unit}", unit=task.unit.label)),
        task.life_column(N_("Served after that, {unit}")),
    ]
    return [Heading(_("The units most like it")), Listing("", columns, rows)] if rows else []
