"""From the form's values to the forecast engine and back."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial

import numpy as np

from resurs_app.analysis.answer import Answer
from resurs_app.analysis.life import Life
from resurs_app.analysis.survey import ElementLife, Survey
from resurs_app.analysis.task import Task
from resurs_app.language import N_, _
from resurs_app.messages import Message, UserError
from resurs_app.methods.forecast.answer import (
    ForecastAnswer,
    life_record,
    self_check_record,
    self_check_words,
    worded,
)
from resurs_app.methods.forecast.fleet import FleetAndUnits, Subject, typed_time
from resurs_app.methods.forecast.form import ForecastForm
from resurs_app.register.limits_check import LastReadings
from resurs_app.register.timing.axis import TimeAxis
from resurs_engine.arrays import Floats
from resurs_engine.forecast import (
    ForecastInputs,
    ForecastResult,
    SelfCheck,
    forecast_fleet,
    forecast_life,
)
from resurs_engine.forecast.cautions import about_self_check
from resurs_engine.forecast.whole_fleet import forecast_outsiders, usual_sample
from resurs_engine.notices import InputError
from resurs_engine.progress import Progress


def analyse(task: Task[ForecastForm]) -> Answer:
    tables = FleetAndUnits(task)
    if tables.is_survey:
        return _survey(task, tables).answer(True, task.progress)
    (element,) = tables.subjects
    notes = tables.own.elements.with_doubt(element, tables.notes)
    return _forecast(task, tables, notes, element, task.progress)


def _forecast(
    task: Task[ForecastForm],
    tables: FleetAndUnits,
    notes: Sequence[Message],
    element: int,
    progress: Progress,
) -> Answer:
    form, subject = task.inputs, tables.subjects[element]
    inputs = replace(
        _inputs(form, tables, subject),
        until=typed_time(task, subject.axis, form.until, "until"),
        at=typed_time(task, subject.axis, form.at, "at"),
    )
    try:
        result = forecast_life(inputs, progress)
    except InputError as error:
        fault = error.notice
        if subject.name is not None and fault.code in ("older_than_fleet", "few_older"):
            fault = replace(fault, code="picked_too_old", field=("until",))
        raise task.placed(worded(task, fault, subject.axis)).error() from error
    life = _life(form, result, subject.axis)
    judge = task.judge(form.required_life, tables.own.latest_day)
    if len(result.later.time):
        # With later readings set aside, this is a trial as of the last one kept.
        life = life if life.axis.dated else replace(life, axis=TimeAxis(task.unit))
        judge = replace(judge, as_of=life.day(0))
        return ForecastAnswer(task, result, life, judge.verdict(life), notes)
    life, doubts = tables.checked(element, life)
    verdict = judge.verdict(life)
    if element in tables.own.unfit:
        verdict = judge.without_life(life.reading, life.day(0), "", failed=True)
    return ForecastAnswer(task, result, life, verdict, [*doubts, *notes])


def _survey(task: Task[ForecastForm], tables: FleetAndUnits) -> Survey:
    form, own = task.inputs, tables.own
    if form.until is not None:
        raise UserError(
            "missing", _("Later readings can be set aside for one unit only."), ("unit",)
        )
    found, check = _every_unit(task, tables)
    lives: dict[int, ElementLife] = {}
    for element, result in found.items():
        axis = tables.subjects[element].axis
        if isinstance(result, InputError):
            own.elements.refuse(element, worded(task, result.notice, axis))
            continue
        life, warnings = tables.checked(element, _life(form, result, axis))
        warnings += [worded(task, notice, axis) for notice in result.warnings]
        lives[element] = ElementLife(
            life, life_record(result, life), [result.median_life], warnings
        )
    last = np.full(len(own.elements), np.nan)
    for element, subject in tables.subjects.items():
        last[element] = subject.readings.value[np.argmax(subject.readings.time)]
    if doubt := tables.failures_unused:
        own.elements.doubts.update(dict.fromkeys(lives.keys() - own.elements.doubts.keys(), doubt))
    notes = [*map(task.warning, about_self_check(check, form.gamma)), *tables.notes]
    return Survey(
        register=own,
        judge=task.judge(form.required_life, own.latest_day),
        readings=_last_readings(form, last),
        lives=lambda: lives,
        detail=partial(_forecast, task, tables, ()),
        headline="gamma_life",
        columns=[task.life_column(N_("Median life, {unit}"))],
        notes=notes,
        seed=form.seed,
        remarks=self_check_words(check, form.gamma),
        record=self_check_record(check),
    )


def _every_unit(
    task: Task[ForecastForm], tables: FleetAndUnits
) -> tuple[dict[int, ForecastResult | InputError], SelfCheck | None]:
    form, subjects = task.inputs, tables.subjects
    if any(subject.name for subject in subjects.values()):
        whole = forecast_fleet(_inputs(form, tables, None), progress=task.progress)
        return {e: whole.units[str(s.name)] for e, s in subjects.items()}, whole.self_check
    units = [subject.readings for subject in subjects.values()]
    found, check = forecast_outsiders(_inputs(form, tables, None), units, task.progress)
    return dict(zip(subjects, found, strict=True)), check


def _inputs(form: ForecastForm, tables: FleetAndUnits, subject: Subject | None) -> ForecastInputs:
    return ForecastInputs(
        tables.fleet,
        subject.readings if subject and subject.name is None else None,
        subject.name if subject else None,
        lower_limit=form.lower_limit,
        upper_limit=form.upper_limit,
        gamma=form.gamma,
        confidence=form.confidence,
        order=form.order,
        regularise=form.regularise,
        measurement_sd=form.measurement_sd,
        self_check=form.self_check,
        samples=form.samples,
        seed=form.seed,
        straighten=form.straighten,
        most_units=usual_sample(tables.fleet) if tables.is_survey else None,
    )


def _last_readings(form: ForecastForm, last: Floats) -> LastReadings:
    readings = LastReadings()
    for sign, limit in ((-1, form.lower_limit), (1, form.upper_limit)):
        if limit is not None:
            name = form.value_name or _("Reading")
            readings.add(name, form.value_unit or "", sign, last, np.full(len(last), limit))
    return readings


def _life(form: ForecastForm, result: ForecastResult, axis: TimeAxis) -> Life:
    readings = _last_readings(form, result.history.value[-1:])
    horizon = result.gamma_life if result.beyond_horizon else None
    return Life(result.gamma_life, axis, float(result.times[0]), horizon, reading=readings.of(0))
