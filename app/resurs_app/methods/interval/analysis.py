"""From the form's values to the interval engine and back."""

from dataclasses import replace
from typing import Literal, TypeVar

import numpy as np

from resurs_app.analysis.answer import Answer
from resurs_app.analysis.life import Life
from resurs_app.analysis.survey import ElementLife, Survey
from resurs_app.analysis.task import Task
from resurs_app.language import N_, _, formats, say
from resurs_app.messages import Message
from resurs_app.methods.interval.answer import IntervalAnswer, life_record
from resurs_app.methods.interval.form import IntervalForm
from resurs_app.methods.interval_and_gamma.fields import Pair
from resurs_app.methods.interval_and_gamma.inspection import Inspection
from resurs_app.presentation.blocks import Column
from resurs_app.register.columns import FromColumn
from resurs_engine.arithmetic import Interval
from resurs_engine.arrays import Ints
from resurs_engine.interval import (
    IntervalInputs,
    IntervalLife,
    IntervalParameter,
    interval_life,
    interval_survey,
    reading_ranges,
)
from resurs_engine.interval.model import Known, enclose
from resurs_engine.notices import Notice, notice
from resurs_engine.progress import Progress

_REAL_SAMPLE = 6
_ELEMENTS_PER_REPORT = 1000
_Life = TypeVar("_Life", bound=IntervalLife)


def analyse(task: Task[IntervalForm]) -> Answer:
    return _Ranges(task).survey().answer(bool(task.inputs.by), task.progress)


class _Ranges:
    """The ranges of every element, of which a plain analysis has one."""

    def __init__(self, task: Task[IntervalForm]) -> None:
        self._task, form = task, task.inputs
        # The extremes of all the readings cover the worst part too; a mean would hide it.
        parts: Literal["dates", "sample"] = "dates" if form.range == "extremes" else "sample"
        self._inspection = Inspection(task, form.parameters, form.age, form.k, "range", parts)
        self._counts: dict[int, Ints] = {}
        pairs = [self._parameter(position) for position in range(len(form.parameters))]
        self._inputs = IntervalInputs(
            age=self._inspection.age,
            parameters=[used for used, _extreme in pairs],
            k=self._inspection.numbers.ranges(form.k, ("k",)),
            combine=form.combine,
        )
        self._k = enclose(self._inputs.k).lo.tolist()
        extremes = replace(self._inputs, parameters=[extreme for _used, extreme in pairs])
        self._worst = interval_survey(extremes) if self._counts else None

    def survey(self) -> Survey:
        task, inspection = self._task, self._inspection
        return Survey(
            register=inspection.register,
            judge=inspection.judge,
            readings=inspection.last_readings,
            lives=self._lives,
            detail=self._element,
            headline="safe_life",
            columns=[
                Column(_("Weakest")),
                task.life_column(N_("Index from, {unit}")),
                Column(say("Index to, {unit}", unit=task.unit.label), formats.up),
                task.life_column(N_("Inspect in, {unit}")),
            ],
            notes=inspection.notes,
            ratings=inspection.ratings(),
        )

    def _element(self, index: int, progress: Progress) -> IntervalAnswer:
        inputs = replace(self._inputs, max_interval=self._inspection.longest[index])
        result = self._beside_worst(interval_life(_one_element(inputs, index)), index)
        life = self._life(result, index)
        verdict = self._inspection.judge.verdict(life)
        warnings = self._warnings(result, life)
        return IntervalAnswer(self._task, result, life, verdict, self._worst_life(index), warnings)

    def _lives(self) -> dict[int, ElementLife]:
        task, elements = self._task, self._inspection.elements
        lives: dict[int, ElementLife] = {}
        for index, found in enumerate(interval_survey(self._inputs).elements()):
            if index % _ELEMENTS_PER_REPORT == 0:
                task.progress(index / len(elements))
            if isinstance(found, Notice):
                elements.refuse(index, task.error(found))
            elif index not in elements.errors:
                lives[index] = self._summary(self._beside_worst(found, index), index)
        return lives

    def _summary(self, found: IntervalLife, index: int) -> ElementLife:
        life = self._life(found, index)
        record = life_record(self._task, found, life, self._worst_life(index))
        cells = (record["weakest"]["name"], *found.life, life.next_inspection)
        return ElementLife(life, record, cells, self._warnings(found, life))

    def _life(self, found: IntervalLife, index: int) -> Life:
        return self._inspection.life(index, found.safe_life, found.weakest, self._k[index])

    def _warnings(self, found: IntervalLife, life: Life) -> list[Message]:
        """A range that reaches its limit because a reading does is past it, and not possibly so."""
        past = life.reading.name if life.reading and life.reading.is_past else None
        return [
            self._task.warning(
                replace(item, code="past_limit")
                if item.code == "partly_past_limit" and item.values["name"] == past
                else item
            )
            for item in found.warnings
        ]

    def _parameter(self, position: int) -> tuple[IntervalParameter, IntervalParameter]:
        """The parameter as the analysis takes it, and with the extremes of its readings."""
        form, inspection = self._task.inputs.parameters[position], self._inspection
        found = inspection.readings(position)
        unit, latest = inspection.unit_of(position), inspection.latest_rows(position)

        def ranges(key: str, ends: Pair) -> Interval:
            return inspection.numbers.ranges(ends, ("parameters", position, key), unit, latest)

        lower = ranges("lower_limit", form.lower_limit) if form.lower_limit else None
        upper = ranges("upper_limit", form.upper_limit) if form.upper_limit else None
        initial = ranges("initial", form.initial)
        typed = ranges("current", form.current) if form.current else None
        column = None if found is None else Interval(found.low, found.high)
        limit, given = (lower, form.lower_limit) if upper is None else (upper, form.upper_limit)
        if limit is not None and given:
            new = initial.lo if form.sign > 0 else initial.hi
            beside = self._beside(position, given, limit)
            spots = inspection.hold_against(position, limit, beside, new, typed)
            if column is not None and (lower is None or upper is None):
                owners = inspection.elements.of_reading
                column, limit = spots.paired(column, limit, beside, owners)
                lower, upper = (limit, None) if upper is None else (None, limit)
        if column is None:
            assert typed is not None
            parameter = IntervalParameter(
                form.name, initial, typed, lower, upper, exponent=form.exponent
            )
            return parameter, parameter
        owners = inspection.elements.of_reading
        extreme = IntervalParameter(
            form.name, initial, reading_ranges(column, owners), lower, upper, exponent=form.exponent
        )
        if self._task.inputs.range == "extremes":
            return extreme, extreme
        counts = np.bincount(owners[~np.isnan(column.lo)], minlength=len(inspection.elements))
        self._counts[position] = counts
        too_few = notice("too_few_readings", ("parameters", position, "current"))
        inspection.elements.refuse_all(counts < 2, self._task.error(too_few))
        of_mean = reading_ranges(column, owners, self._task.inputs.confidence)
        return replace(extreme, current=of_mean), extreme

    def _beside(self, position: int, given: Pair, limit: Interval) -> Interval:
        """The limit of each reading's own row. One that has no reading counts against them all."""
        inspection, sign = self._inspection, self._task.inputs.parameters[position].sign
        low, high = (
            inspection.beside(position, *end)
            for end in zip(given, (limit.lo, limit.hi), strict=True)
        )
        register, latest = inspection.register, inspection.latest_rows(position)
        if latest is None or not isinstance(strict := given[sign < 0], FromColumn):
            return Interval(low, high)
        read = ~np.isnan(register.values[self._task.inputs.parameters[position].name].low)
        alone = latest & (np.bincount(register.rows, read)[register.rows] == 0)
        own = register.column(strict, inspection.unit_of(position)).lo
        strictest = register.greatest(np.where(alone, -sign * own, np.nan))
        strictest = -sign * strictest[inspection.elements.of_reading]
        if sign > 0:
            return Interval(np.fmin(low, strictest), high)
        return Interval(low, np.fmax(high, strictest))

    def _worst_life(self, index: int) -> float | None:
        return None if self._worst is None else float(self._worst.safe_life[index])

    def _beside_worst(self, life: _Life, index: int) -> _Life:
        """A range of the mean must not hide the worst reading, least of all one past its limit."""
        if self._worst is None:
            return life
        names = [parameter.name for parameter in self._inputs.parameters]
        worst, warnings = float(self._worst.safe_life[index]), list(life.warnings)
        if worst == 0 < life.safe_life:
            weakest = int(self._worst.weakest[index])
            life = replace(life, safe_life=0.0, next_inspection=0.0, weakest=weakest)
            warnings = [notice("past_limit", name=names[weakest])]
        if np.isfinite(worst):
            warnings.append(notice("range_of_mean", life=worst))
        warnings += [
            notice("small_sample", name=names[parameter], count=int(counts[index]))
            for parameter, counts in self._counts.items()
            if counts[index] < _REAL_SAMPLE
        ]
        return replace(life, warnings=tuple(warnings))


def _one_element(inputs: IntervalInputs, index: int) -> IntervalInputs:
    def pick(known: Known) -> Interval:
        return enclose(known)[index]

    parameters = [
        IntervalParameter(
            parameter.name,
            pick(parameter.initial),
            pick(parameter.current),
            None if parameter.lower_limit is None else pick(parameter.lower_limit),
            None if parameter.upper_limit is None else pick(parameter.upper_limit),
            exponent=parameter.exponent,
        )
        for parameter in inputs.parameters
    ]
    return replace(inputs, age=pick(inputs.age), k=pick(inputs.k), parameters=parameters)
