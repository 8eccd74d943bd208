"""From the register's histories to the engine and back."""

import math
from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import cached_property, partial
from typing import TypeVar

import numpy as np

from resurs_app.analysis.answer import Answer, Record
from resurs_app.analysis.life import Life
from resurs_app.analysis.rating import ratings_of
from resurs_app.analysis.survey import ElementLife, Survey
from resurs_app.analysis.task import Task
from resurs_app.language import N_, _, formats, say
from resurs_app.messages import Message, Rank, UserError
from resurs_app.methods.trend.answer import HistoryAnswer, LogAnswer
from resurs_app.methods.trend.code_figures import CodeFigures, code_columns
from resurs_app.methods.trend.form import TrendForm
from resurs_app.methods.trend.learning import (
    check_record,
    check_words,
    lesson_gains,
    lessons_in_brief,
)
from resurs_app.methods.trend.log import Log
from resurs_app.methods.trend.record import life_record, log_record, models_record
from resurs_app.methods.trend.suspects import step_backs
from resurs_app.presentation.blocks import Column, Value
from resurs_app.register.cells.units import unit_named
from resurs_app.register.histories import ElementRecord
from resurs_engine.arrays import Floats
from resurs_engine.notices import InputError, notice
from resurs_engine.progress import Progress, silent, stage
from resurs_engine.trend import (
    PublishedTrend,
    TrendInputs,
    TrendParameter,
    TrendResult,
    published_trend,
    trend_life,
)

# The published trend takes twenty times as long as the headline, so only the most urgent get it.
_MOST_PUBLISHED = 100

Found = TypeVar("Found")


def analyse(task: Task[TrendForm]) -> Answer:
    model = _LogModel(task) if task.inputs.model == "log" else _HistoryModel(task)
    return model.survey().answer(bool(task.inputs.by), task.progress)


class _Model(ABC):
    """Either way, the codes' figures and the suspect readings come from the whole log."""

    def __init__(self, task: Task[TrendForm]) -> None:
        self._task, self._log = task, Log(task)
        self._result = self._log.lives(task, stage(task.progress, 0, 0.5))
        self._worded: dict[tuple[object, ...], Message] = {}
        self._suspects = step_backs(self._log.register, self._result, task.inputs.model == "log")
        units = {unit_named(found.unit) for found in self._log.register.values.values()}
        # What turns a rate into mils a year, where all readings are in inches.
        self._in_mils = 1000 * (task.unit.per_year or 0) * (units == {"in"})

    def survey(self) -> Survey:
        log = self._log
        return Survey(
            register=log.register,
            judge=log.judge,
            readings=log.last_readings,
            lives=self._lives,
            detail=self._answer,
            headline="gamma_life",
            columns=[
                Column(_("Governing")),
                *code_columns(self._task, self._in_mils),
                self._own_column(),
            ],
            notes=log.register.notes,
            ratings=ratings_of(log.register, log.last_readings, self._task.term_after(log.judge)),
            brief=[4, 5, 3] if self._in_mils else [1, 2, 3],
        )

    @abstractmethod
    def _own_column(self) -> Column: ...

    @abstractmethod
    def _summary(self, element: int) -> ElementLife: ...

    @abstractmethod
    def _answer(self, element: int, progress: Progress) -> Answer: ...

    def _lives(self) -> dict[int, ElementLife]:
        elements = self._log.register.elements
        lives: dict[int, ElementLife] = {}
        text = _("No limit is reached within the time looked ahead; the life is longer.")
        far = Message("beyond_horizon", text, rank=Rank.ROUTINE)
        for element in range(len(elements)):
            self._task.progress(0.5 + 0.5 * element / len(elements))
            try:
                if element not in elements.errors:
                    lives[element] = found = self._summary(element)
                    if found.life.horizon is not None:
                        lives[element] = replace(found, warnings=[far, *found.warnings])
            except UserError as error:
                elements.refuse(element, error.message)
        return lives

    def _life(
        self,
        codes: CodeFigures,
        history: ElementRecord,
        length: float,
        beyond: bool,
        governing: str | None,
    ) -> Life:
        element = codes.element
        return Life(
            length,
            history.axis,
            history.now,
            length if beyond else None,
            codes.next_inspection(length, self._log.longest[element] or history.now or math.inf),
            self._log.last_readings.of(element, governing),
            rate=codes.rate,
            check=("code_life", codes.life),
        )

    def _own_trend(
        self,
        model: Callable[[TrendInputs, Progress], Found],
        element: int,
        history: ElementRecord,
        progress: Progress,
    ) -> Found:
        """From the readings of the part that is now in service."""
        form, log = self._task.inputs, self._log
        parameters = [
            TrendParameter(p.name, p.unit or "", *limits.of(element), p.powers)
            for p, limits in zip(form.parameters, log.limits, strict=True)
        ]
        register, rows = log.register, log.register.elements.readings(element)
        times = register.time[history.readings]
        marks = register.time[rows[register.marks.replaced[rows]]]
        present = times >= marks[marks <= times.max(initial=-np.inf)].max(initial=-np.inf)
        data = {name: own.low[history.readings[present]] for name, own in register.values.items()}
        data["time"] = history.times[present]
        try:
            return model(TrendInputs(data, parameters, form.gamma, form.horizon), progress)
        except InputError as error:
            raise self._task.error(error.notice).error() from error


class _LogModel(_Model):
    def survey(self) -> Survey:
        remarks = lessons_in_brief(self._gains) + check_words(self._result, self._log.register)
        return replace(super().survey(), remarks=remarks, record=check_record(self._result))

    @cached_property
    def _gains(self) -> Floats:
        return lesson_gains(self._result)

    def _own_column(self) -> Column:
        return Column(_("Own share of the rate"), formats.percent)

    def _summary(self, element: int) -> ElementLife:
        result, codes = self._result, CodeFigures(self._result, element)
        life, side = self._log_life(codes), result.sides[result.governing[element]]
        share = float(side.outlook.own_share[element]) if side.has_rate[element] else None
        cells: list[Value] = [side.name, *codes.cells(self._in_mils), share and round(share, 2)]
        record = log_record(result, element, life) | codes.record(life)
        warnings = [*self._warnings(element)]
        if self._gains[element] < -life.length:
            text = _(
                "More worn elements went on to wear faster, which has halved this life or more."
            )
            warnings.append(Message("cut_by_leaders", text, rank=Rank.ROUTINE))
        return ElementLife(life, record, cells, warnings, partial(self._models, codes, life))

    def _models(self, codes: CodeFigures, life: Life, rank: int) -> Record:
        published = self._published(codes.element, silent) if rank < _MOST_PUBLISHED else None
        return models_record(codes, life, published)

    def _published(self, element: int, progress: Progress) -> PublishedTrend | None:
        """None where the readings are too few for it."""
        try:
            return self._own_trend(
                published_trend, element, self._log.histories.of(element), progress
            )
        except UserError as error:
            # The powers are the user's to mend, but in a survey they suit only some elements.
            if error.message.code != "too_few_times" and not self._task.inputs.by:
                raise
            return None

    def _answer(self, element: int, progress: Progress) -> Answer:
        codes, warnings = CodeFigures(self._result, element), [*self._warnings(element)]
        life, published = self._log_life(codes), self._published(element, progress)
        return LogAnswer(self._task, life, codes, warnings, self._log, published)

    def _log_life(self, codes: CodeFigures) -> Life:
        result, element = self._result, codes.element
        length, beyond = float(result.gamma_life[element]), bool(result.beyond_horizon[element])
        if math.isnan(length):
            raise self._no_rate(element).error()
        governing = None if beyond else result.sides[result.governing[element]].name
        return self._life(codes, self._log.histories.of(element), length, beyond, governing)

    def _no_rate(self, element: int) -> Message:
        side = next(
            side for side in self._result.sides if not (side.has_rate | side.exempt)[element]
        )
        if len(suspects := self._suspects.get(element, [])) > 1:
            return self._task.warning(notice("no_wear_in_history", ("parameters",), name=side.name))
        if suspects:
            return suspects[0]
        if side.record.last[element] < 0:
            text = say("There are no readings of {name}.", name=side.name)
        else:
            text = say(
                "{name} has one reading. A rate needs a second one, or the value when new and "
                "the age.",
                name=side.name,
            )
        return Message("too_few_times", text, ("data",))

    def _warnings(self, element: int) -> Iterator[Message]:
        yield from self._suspects.get(element, ())
        for found in self._result.warnings(element):
            key = found.code, *found.values.values()
            if key not in self._worded:
                self._worded[key] = self._task.warning(found)
            yield self._worded[key]


class _HistoryModel(_Model):
    """That of format 1: each element from three or more readings of its own."""

    def _own_column(self) -> Column:
        return self._task.life_column(N_("Published, {unit}"))

    def _summary(self, element: int) -> ElementLife:
        result, life, warnings = self._compute(element, silent)
        codes = CodeFigures(self._result, element)
        cells: list[Value] = [result.governing, *codes.cells(self._in_mils), result.classical_life]
        return ElementLife(life, life_record(result, life) | codes.record(life), cells, warnings)

    def _answer(self, element: int, progress: Progress) -> Answer:
        result, life, warnings = self._compute(element, progress)
        codes = CodeFigures(self._result, element)
        return HistoryAnswer(self._task, life, codes, warnings, self._log, result)

    def _compute(self, element: int, progress: Progress) -> tuple[TrendResult, Life, list[Message]]:
        history = self._log.histories.of(element)
        result = self._own_trend(trend_life, element, history, progress)
        beyond = result.headline.beyond_horizon
        life = self._life(
            CodeFigures(self._result, element), history, result.gamma_life, beyond, result.governing
        )
        warnings = [*map(self._task.warning, result.warnings), *self._suspects.get(element, ())]
        return result, life, warnings
