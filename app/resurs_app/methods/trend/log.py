"""The log of readings as the trend method takes it from the register."""

from dataclasses import dataclass

import numpy as np

from resurs_app.analysis.measurements import (
    ElementNumbers,
    check_survey,
    columns_named,
    typed_numbers,
)
from resurs_app.analysis.task import Task
from resurs_app.language import _, say
from resurs_app.messages import Message, UserError
from resurs_app.methods.trend.form import TrendForm, TrendParameterForm
from resurs_app.register.histories import Histories
from resurs_app.register.limits_check import LastReadings, question_absurd
from resurs_app.register.register import Register
from resurs_app.register.request import Given, Measured, Request
from resurs_engine.arrays import Floats


@dataclass(frozen=True)
class Limits:
    """One parameter's limits and value when new, for every element."""

    lower: Floats | None
    upper: Floats | None
    initial: Floats | None

    def of(self, element: int) -> tuple[float | None, float | None]:
        lower, upper = (None if x is None else float(x[element]) for x in (self.lower, self.upper))
        return lower, upper


class Log:
    def __init__(self, task: Task[TrendForm]) -> None:
        form = task.inputs
        check_survey(form, form.parameters)
        for position, parameter in enumerate(form.parameters):
            if parameter.name == "time":
                text = say(
                    "“{name}” is the column of times. Name the measured column.", name="time"
                )
                raise UserError("time_as_parameter", text, ("parameters", position, "name"))
        given = [(p.lower_limit, p.upper_limit, p.initial) for p in form.parameters]
        request = Request(
            unit=task.unit,
            inspected=task.inspected,
            measured=[
                Measured(p.name, p.unit or "", typed_numbers(own))
                for p, own in zip(form.parameters, given, strict=True)
            ],
            by=form.by,
            reserved=columns_named([*given, form.commissioned]),
            history=True,
            below=form.below_limit,
            detection_limit=form.detection_limit,
        )
        register = self.register = Register(form.data, request)
        self.histories = Histories(register, form.commissioned)
        self.judge = task.judge(form.required_life, self.histories.latest_day)
        self.last_readings = LastReadings()
        self._numbers = ElementNumbers(task, register)
        self.limits = [self._limits(*numbered) for numbered in enumerate(form.parameters)]
        last = register.last_times
        if not self.histories.latest_day and np.fmin.reduce(last) < np.fmax.reduce(last):
            text = _(
                "The elements were last read at different times, and each life counts from its "
                "own last reading."
            )
            register.notes.append(Message("different_last_times", text))

    def _limits(self, position: int, form: TrendParameterForm) -> Limits:
        register = self.register
        found = register.values[form.name]
        time = np.where(np.isnan(found.low), np.nan, register.time)
        latest = time == register.greatest(time)[register.elements.of_reading]

        def numbers(key: str, given: Given | None) -> Floats | None:
            field = ("parameters", position, key)
            return (
                None if given is None else self._numbers.numbers(given, field, found.unit, latest)
            )

        # An element without a nominal still has its readings.
        initial = None if form.initial is None else register.extremes(form.initial, found.unit)
        limits = Limits(
            numbers("lower_limit", form.lower_limit),
            numbers("upper_limit", form.upper_limit),
            None if initial is None else initial.hi if form.upper_limit is None else initial.lo,
        )
        for sign, limit in ((-1, limits.lower), (1, limits.upper)):
            if limit is not None:
                worst = sign * register.greatest(np.where(latest, sign * found.low, np.nan))
                self.last_readings.add(form.name, form.unit or "", sign, worst, limit)
                if limits.lower is None or limits.upper is None:
                    question_absurd(register, form.name, sign, limit, limits.initial)
        return limits
