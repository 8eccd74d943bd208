"""From the form's values to the forecast engine and back."""

from dataclasses import replace

from resurs_app.analysis.answer import Answer
from resurs_app.analysis.clock import Clock
from resurs_app.analysis.task import Task
from resurs_app.language import say
from resurs_app.messages import UserError
from resurs_app.methods.forecast.ages import aligned
from resurs_app.methods.forecast.answer import ForecastAnswer
from resurs_app.methods.forecast.notice_texts import on_clock
from resurs_app.tables.dates import parse_date
from resurs_engine.forecast import ForecastInputs, forecast_life
from resurs_engine.notices import InputError

_PLAIN_KEYS = (
    "lower_limit",
    "upper_limit",
    "gamma",
    "confidence",
    "order",
    "regularise",
    "measurement_sd",
    "self_check",
    "samples",
    "seed",
)


def analyse(task: Task) -> Answer:
    tables = aligned(task)
    # The project's inspection date is that of the unit's latest reading.
    clock = Clock(tables.axis, float(tables.readings.time.max()), task.inspected)
    inputs = ForecastInputs(
        tables.fleet,
        tables.readings if tables.unit is None else None,
        tables.unit,
        until=_typed_time(task, clock, "until"),
        at=_typed_time(task, clock, "at"),
        **{key: task.values[key] for key in _PLAIN_KEYS},
    )
    try:
        result = forecast_life(inputs, task.progress)
    except InputError as error:
        fault = error.notice
        if tables.unit is not None and fault.code in ("older_than_fleet", "few_older"):
            fault = replace(fault, code="picked_too_old", field=("until",))
        reason = task.error(on_clock(fault, clock))
        raise UserError(reason.code, reason.text, reason.field) from error
    if len(result.later.time):
        clock = replace(clock, now=float(result.times[0]), inspected=None)
    return ForecastAnswer(task, result, clock, tables.notes)


def _typed_time(task: Task, clock: Clock, key: str) -> float | None:
    typed = task.values[key]
    if typed is None:
        return None
    if (time := clock.times.parse(typed)) is not None:
        return time
    moment, days = parse_date(typed), task.unit.days
    if moment and clock.inspected and task.unit.calendar and days:
        return clock.now + (moment.date() - clock.inspected).days / days
    if moment:
        text = task.say(
            "A date needs dated readings, or a calendar unit of time and the date of the "
            "inspection. Type an age in {unit} instead.",
            unit=task.unit.label,
        )
    else:
        text = say("“{text}” is neither an age nor a date. Type 12.5, or 31.05.2030.", text=typed)
    raise UserError("bad_time", f"{task.place((key,))}: {text}", (key,))
