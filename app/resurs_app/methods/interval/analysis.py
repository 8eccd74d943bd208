"""From the form's values to the interval engine and back."""

from dataclasses import replace
from typing import TypeVar

import numpy as np

from resurs_app.analysis.answer import Answer
from resurs_app.analysis.sources import Sources
from resurs_app.analysis.survey import ElementLife, SurveyAnswer
from resurs_app.analysis.task import Task
from resurs_app.language import N_, _, formats, say
from resurs_app.methods.interval.answer import IntervalAnswer, life_record
from resurs_app.presentation.blocks import Column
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
from resurs_engine.progress import Progress, silent

_REAL_SAMPLE = 6
_ELEMENTS_PER_REPORT = 1000
_Life = TypeVar("_Life", bound=IntervalLife)


def analyse(task: Task) -> Answer:
    inspection = _Inspection(task)
    return inspection.survey() if task.values["by"] else inspection.element(0)


class _Inspection:
    """The ranges of every element, of which a plain analysis has one."""

    def __init__(self, task: Task) -> None:
        self._task = task
        self._sources = sources = Sources(task, below="range")
        self._counts: dict[int, Ints] = {}
        values = task.values
        pairs = [self._parameter(index) for index in range(len(values["parameters"]))]
        self._inputs = IntervalInputs(
            age=sources.ranges(values["age"], ("age",)),
            parameters=[used for used, _extreme in pairs],
            k=sources.ranges(values["k"], ("k",)),
            combine=values["combine"],
            max_interval=sources.max_interval,
        )
        extremes = replace(self._inputs, parameters=[extreme for _used, extreme in pairs])
        self._worst = interval_survey(extremes) if self._counts else None

    def element(self, index: int, progress: Progress = silent) -> IntervalAnswer:
        self._sources.raise_if_refused(index)
        result = self._beside_worst(interval_life(_one_element(self._inputs, index)), index)
        notes = () if self._task.values["by"] else self._sources.notes
        return IntervalAnswer(self._task, result, self._worst_life(index), notes)

    def survey(self) -> SurveyAnswer:
        task, elements = self._task, self._sources.elements
        lives: dict[int, ElementLife] = {}
        for index, life in enumerate(interval_survey(self._inputs).elements()):
            if index % _ELEMENTS_PER_REPORT == 0:
                task.progress(index / len(elements.names))
            if isinstance(life, Notice):
                elements.refuse(index, task.error(life))
            elif index not in elements.errors:
                lives[index] = self._summary(self._beside_worst(life, index), index)
        columns = [
            Column(_("Weakest")),
            task.life_column(N_("Index from, {unit}")),
            Column(say("Index to, {unit}", unit=task.unit.label), formats.up),
            task.life_column(N_("Inspect in, {unit}")),
        ]
        return SurveyAnswer(
            task,
            elements,
            lives,
            headline="safe_life",
            columns=columns,
            detail=self.element,
            notes=self._sources.notes,
        )

    def _summary(self, life: IntervalLife, index: int) -> ElementLife:
        record = life_record(self._task, life, self._worst_life(index))
        cells = (record["weakest"]["name"], *life.life, life.next_inspection)
        return ElementLife(life.safe_life, record, cells, [*map(self._task.warning, life.warnings)])

    def _parameter(self, index: int) -> tuple[IntervalParameter, IntervalParameter]:
        """The parameter as the analysis takes it, and with the extremes of its readings."""
        values, sources = self._task.values["parameters"][index], self._sources
        ranges = {
            key: sources.ranges(values[key], ("parameters", index, key))
            for key in ("initial", "current", "lower_limit", "upper_limit")
            if values[key] is not None
        }
        found = sources.readings(index)
        if found is None:
            typed = IntervalParameter(values["name"], **ranges)
            return typed, typed
        column, owners = Interval(found.low, found.high), sources.elements.of_row
        extreme = IntervalParameter(
            values["name"], current=reading_ranges(column, owners), **ranges
        )
        if self._task.values["range"] == "extremes":
            return extreme, extreme
        counts = np.bincount(owners[~np.isnan(found.low)], minlength=len(sources.elements.names))
        self._counts[index] = counts
        too_few = notice("too_few_readings", ("parameters", index, "current"))
        sources.refuse(counts < 2, self._task.error(too_few))
        of_mean = reading_ranges(column, owners, self._task.values["confidence"])
        return replace(extreme, current=of_mean), extreme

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
        )
        for parameter in inputs.parameters
    ]
    return replace(inputs, age=pick(inputs.age), k=pick(inputs.k), parameters=parameters)
