"""The log of readings as the trend method takes it from the register."""

from dataclasses import dataclass, replace

import numpy as np

from resurs_app.analysis.measurements import (
    ElementNumbers,
    check_survey,
    columns_named,
    longest_intervals,
    measured,
)
from resurs_app.analysis.task import Task
from resurs_app.language import _, say
from resurs_app.mapping.reading import read_readings
from resurs_app.messages import Message, Rank, UserError
from resurs_app.methods.trend.exemptions import exempt_from
from resurs_app.methods.trend.form import TrendForm, TrendParameterForm
from resurs_app.methods.trend.new_parts import rates_since_fitting
from resurs_app.register.elements import filled_down, numbered
from resurs_app.register.histories import Histories
from resurs_app.register.limits_check import LastReadings, question_absurd
from resurs_app.register.naming import by_columns
from resurs_app.register.request import Given, Request
from resurs_app.register.timing.visits import rounds
from resurs_engine.arrays import Floats, Ints
from resurs_engine.notices import notice
from resurs_engine.progress import Progress
from resurs_engine.wear_log import LogInputs, LogParameter, LogResult, log_lives


@dataclass(frozen=True)
class Limits:
    """One parameter's limits, value when new and least rate, for every element."""

    lower: Floats | None
    upper: Floats | None
    initial: Floats | None
    min_rate: Floats | None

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
        rates = [p.min_rate for p in form.parameters]
        request = Request(
            unit=task.unit,
            inspected=task.inspected,
            measured=[
                measured(position, p, *given[position])
                for position, p in enumerate(form.parameters)
            ],
            by=form.by,
            reserved=[
                *columns_named([*given, *rates, form.max_interval]),
                *([form.pool] if isinstance(form.pool, str) else []),
            ],
            commissioned=form.commissioned,
            history=True,
            without_latest=task.without_latest,
            below=form.below_limit,
            detection_limit=form.detection_limit,
        )
        register = self.register = read_readings(form.data, request)
        self.histories = Histories(register, form.commissioned)
        self.judge = task.judge(form.required_life, self.histories.latest_day)
        self.last_readings = LastReadings()
        self._numbers = ElementNumbers(task, register)
        self._exempt = {
            name: exempt_from(register, name)
            for name in register.values
            if form.model == "log" and len(register.values) > 1
        }
        self.limits = [self._limits(*pair) for pair in enumerate(form.parameters)]
        self.longest = longest_intervals(task, register, form.max_interval)
        self._refuse_crossed(task)
        last = register.last_times
        if not self.histories.latest_day and np.fmin.reduce(last) < np.fmax.reduce(last):
            text = _(
                "The elements were last read at different times, and each life counts from its "
                "own last reading."
            )
            register.notes.append(Message("different_last_times", text))

    def lives(self, task: Task[TrendForm], progress: Progress) -> LogResult:
        """All the elements in one call. Those that are refused teach the others nothing."""
        form, register = task.inputs, self.register
        owners, is_log = register.elements.of_reading, form.model == "log"
        refused = np.isin(owners, list(register.elements.errors))
        new_at = self.histories.new_at()
        # A column of nominals comes with the sheet; a typed one was meant to be used.
        wanted = (
            any(isinstance(p.initial, float) for p in form.parameters) or not register.has_history
        )
        if (
            np.isnan(new_at).all()
            and wanted
            and any(p.initial is not None for p in form.parameters)
        ):
            text = _(
                "The value when new is not used as a reading, for want of a commissioning date."
            )
            register.notes.append(
                Message("initial_unused", text, ("commissioned",), rank=Rank.ROUTINE)
            )
        parameters = [
            LogParameter(
                name=name,
                values=np.where(refused, np.nan, found.low),
                lower_limit=limits.lower,
                upper_limit=limits.upper,
                initial=limits.initial,
                min_rate=limits.min_rate,
                applies=~self._exempt[name] if self._exempt else True,
            )
            for (name, found), limits in zip(register.values.items(), self.limits, strict=True)
        ]
        days = task.unit.days if register.axis.dated else None
        inputs = LogInputs(
            element=owners,
            time=register.time,
            parameters=parameters,
            replaced=register.marks.replaced,
            visit=rounds(register.time, days) if days else None,
            new_at=new_at,
            pool=self._pools(form.pool) if is_log else False,
            gamma=form.gamma,
            horizon=form.horizon,
        )
        return log_lives(inputs, progress)

    def _pools(self, pool: bool | str) -> bool | Ints:
        if isinstance(pool, bool):
            return pool
        register = self.register
        (column,) = by_columns(register.table, [pool], "pool")
        firsts = np.unique(register.elements.of_reading, return_index=True)[1]
        names = filled_down(register.table, column, np.arange(len(register.table)), [])
        return numbered([names[row] for row in register.rows[firsts].tolist()])

    def _refuse_crossed(self, task: Task[TrendForm]) -> None:
        for position, limits in enumerate(self.limits):
            if limits.lower is not None and limits.upper is not None:
                crossed = np.flatnonzero(limits.lower >= limits.upper)
                for element in crossed.tolist():
                    field = ("parameters", position, "upper_limit")
                    fault = notice("limits_crossed", field, lower=float(limits.lower[element]))
                    self.register.elements.refuse(element, task.error(fault))
                limits.upper[crossed] = np.nan

    def _limits(self, position: int, form: TrendParameterForm) -> Limits:
        register = self.register
        found = register.values[form.name]
        time = np.where(np.isnan(found.low), np.nan, register.time)
        latest = time == register.greatest(time)[register.elements.of_reading]

        def numbers(key: str, given: Given | None) -> Floats | None:
            field = ("parameters", position, key)
            if given is None:
                return None
            with self._numbers.sparing(self._exempt.get(form.name)):
                return self._numbers.numbers(given, field, found.unit, latest)

        # An element without a nominal still has its readings.
        initial = None if form.initial is None else register.extremes(form.initial, found.unit)
        limits = Limits(
            numbers("lower_limit", form.lower_limit),
            numbers("upper_limit", form.upper_limit),
            None if initial is None else initial.hi if form.upper_limit is None else initial.lo,
            None if form.min_rate is None else register.extremes(form.min_rate).hi,
        )
        for sign, limit in ((-1, limits.lower), (1, limits.upper)):
            if limit is not None:
                worst = sign * register.greatest(np.where(latest, sign * found.low, np.nan))
                self.last_readings.add(
                    form.name,
                    form.unit or "",
                    sign,
                    worst,
                    limit,
                    readings=self.register.values[form.name].low,
                )
                if limits.lower is None or limits.upper is None:
                    question_absurd(register, form.name, sign, limit, limits.initial)
                if limits.initial is not None and register.marks.replaced.any():
                    rates = rates_since_fitting(register, form.name, limits.initial, limit)
                    least = rates if limits.min_rate is None else np.fmax(rates, limits.min_rate)
                    limits = limits if np.isnan(rates).all() else replace(limits, min_rate=least)
        return limits
