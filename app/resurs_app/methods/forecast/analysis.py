"""From the form's values to the forecast engine and back."""

from dataclasses import replace

import numpy as np

from resurs_app.analysis.answer import Answer
from resurs_app.analysis.task import Task
from resurs_app.analysis.verdict import Life
from resurs_app.language import _, say
from resurs_app.messages import UserError
from resurs_app.methods.forecast.answer import ForecastAnswer, worded
from resurs_app.methods.forecast.fleet import FleetAndUnit
from resurs_app.methods.forecast.form import ForecastForm
from resurs_app.register.limits_check import LastReadings
from resurs_app.register.time_axis import TimeAxis
from resurs_app.tables.dates import parse_date
from resurs_engine.forecast import ForecastInputs, ForecastResult, forecast_life
from resurs_engine.notices import InputError


def analyse(task: Task[ForecastForm]) -> Answer:
    form, tables = task.inputs, FleetAndUnit(task)
    inputs = ForecastInputs(
        tables.fleet,
        tables.readings if tables.unit is None else None,
        tables.unit,
        until=_typed_time(task, tables.axis, form.until, "until"),
        lower_limit=form.lower_limit,
        upper_limit=form.upper_limit,
        gamma=form.gamma,
        confidence=form.confidence,
        at=_typed_time(task, tables.axis, form.at, "at"),
        order=form.order,
        regularise=form.regularise,
        measurement_sd=form.measurement_sd,
        self_check=form.self_check,
        samples=form.samples,
        seed=form.seed,
    )
    try:
        result = forecast_life(inputs, task.progress)
    except InputError as error:
        fault = error.notice
        if tables.unit is not None and fault.code in ("older_than_fleet", "few_older"):
            fault = replace(fault, code="picked_too_old", field=("until",))
        raise task.placed(worded(task, fault, tables.axis)).error() from error
    life, judge = (
        _life(form, result, tables.axis),
        task.judge(form.required_life, tables.latest_day),
    )
    if len(result.later.time):
        # With later readings set aside, this is a trial as of the last one kept.
        life = life if life.axis.dated else replace(life, axis=TimeAxis(task.unit))
        judge = replace(judge, as_of=life.day(0))
    return ForecastAnswer(task, result, life, judge.verdict(life), tables.notes)


def _life(form: ForecastForm, result: ForecastResult, axis: TimeAxis) -> Life:
    readings, last = LastReadings(), result.history.value[-1:]
    for sign, limit in ((-1, form.lower_limit), (1, form.upper_limit)):
        if limit is not None:
            name = form.value_name or _("Reading")
            readings.add(name, form.value_unit or "", sign, last, np.array([limit]))
    horizon = result.gamma_life if result.beyond_horizon else None
    return Life(result.gamma_life, axis, float(result.times[0]), horizon, reading=readings.of(0))


def _typed_time(task: Task[object], axis: TimeAxis, typed: str | None, key: str) -> float | None:
    if typed is None:
        return None
    if (time := axis.parse(typed)) is not None:
        return time
    if parse_date(typed):
        text = task.say(
            "A date needs dated readings, or a calendar unit of time and the date of the "
            "inspection. Type an age in {unit} instead.",
            unit=task.unit.label,
        )
    else:
        text = say("“{text}” is neither an age nor a date. Type 12.5, or 31.05.2030.", text=typed)
    raise UserError("bad_time", f"{task.place((key,))}: {text}", (key,))
