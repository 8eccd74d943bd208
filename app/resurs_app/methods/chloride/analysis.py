"""From the form's values to the chloride engine and back."""

import math
from dataclasses import replace

import numpy as np

from resurs_app.analysis.answer import Answer
from resurs_app.analysis.life import SEEN_AGES, Life
from resurs_app.analysis.measurements import ElementNumbers, columns_named, longest_intervals
from resurs_app.analysis.survey import ElementLife, Survey
from resurs_app.analysis.task import Task
from resurs_app.language import N_, _, formats, say
from resurs_app.mapping.guess.tables import CONTENT
from resurs_app.mapping.reading import read_cores
from resurs_app.messages import Message, Rank
from resurs_app.methods.chloride import units
from resurs_app.methods.chloride.answer import ChlorideAnswer, life_record
from resurs_app.methods.chloride.form import ChlorideForm
from resurs_app.presentation.blocks import Column
from resurs_app.register.columns import labels
from resurs_app.register.latest import LatestInspection
from resurs_app.register.limits_check import LastReading, LastReadings
from resurs_app.register.marks import is_mark
from resurs_app.register.records.profiles import Profiles
from resurs_app.register.request import Given, Request
from resurs_engine.chloride import ChlorideInputs, ChlorideResult, chloride_life
from resurs_engine.notices import InputError
from resurs_engine.progress import Progress
from resurs_engine.scatter import Scatters, scatters_of
from resurs_engine.state_index import next_inspection


def analyse(task: Task[ChlorideForm]) -> Answer:
    cores = _Cores(task)
    return cores.survey().answer(bool(task.inputs.by) or cores.by_columns, task.progress)


class _Cores:
    def __init__(self, task: Task[ChlorideForm]) -> None:
        self._task, form = task, task.inputs
        table, age = form.data, None if form.age is None else (form.age, form.age)
        request = Request(
            unit=task.unit,
            inspected=task.inspected,
            measured=[],
            by=form.by,
            reserved=columns_named([form.cover, form.critical, form.background, form.max_interval]),
            commissioned=form.commissioned,
            age=columns_named([age]),
            without_latest=task.without_latest,
            below=form.below_limit,
            detection_limit=form.detection_limit,
        )
        register = self._register = read_cores(table, request)
        profiles, self.by_columns = Profiles(register), register.layout.apart
        if self.by_columns:
            register.elements = register.elements.apart()
        self._latest = LatestInspection(register, {CONTENT: 1}, age, form.commissioned)
        self._depth, self._content = profiles.depth, self._latest.values[CONTENT].low
        profiles.check(~np.isnan(self._content))
        self._numbers = ElementNumbers(task, register)
        self._numbers.check_age(self._latest.age, age, form.commissioned)
        self._judge = task.judge(form.required_life, register.latest_day)
        self._longest = longest_intervals(task, register, form.max_interval)
        self._threshold = units.threshold(task, register.table)
        self._cover = self._scatters(form.cover, "cover", "mm")
        given, factor = self._scatters(self._threshold.given, "critical"), self._threshold.factor
        self._critical = replace(given, mean=given.mean * factor, sd=given.sd * factor)
        if (means := given.mean[~np.isnan(given.mean)]).size:
            register.notes += units.doubts(self._threshold, means.min(), means.max())
        self._background = self._numbers.numbers(form.background, ("background",))
        marks = [labels(register.table, index) for index in register.table.having("cracked")]
        cracked = [any(is_mark(own[row]) for own in marks) for row in register.rows.tolist()]
        self._cracked = register.greatest(np.array(cracked, float)) > 0

    def survey(self) -> Survey:
        task, register, readings = self._task, self._register, LastReadings()
        deep = self._depth >= self._cover.mean[register.elements.of_reading]
        found = register.greatest(np.where(deep, self._content, np.nan))
        readings.add(_reading_name(), self._threshold.unit_text, 1, found, self._critical.mean)
        return Survey(
            register=register,
            judge=self._judge,
            readings=readings,
            lives=self._lives,
            detail=self._element,
            headline="gamma_life",
            columns=[
                Column(_("At the surface"), formats.about),
                Column(
                    say("Diffusion, mm² in {time:time_exact}", task.unit, time=1.0), formats.about
                ),
                task.life_column(N_("At the means, {unit}")),
            ],
            notes=register.notes,
            seed=task.inputs.seed,
        )

    def _scatters(self, given: tuple[Given, Given], key: str, unit: str = "") -> Scatters:
        found, elements = self._numbers.limits(given, (key,), 1, unit), self._register.elements
        return scatters_of(found, elements.of_reading, len(elements)).certain_where_even()

    def _element(self, index: int, progress: Progress) -> ChlorideAnswer:
        result = self._result(index)
        life, warnings = self._life(result, index), self._warnings(result, index)
        verdict, unit = self._judge.verdict(life), self._threshold.unit_text
        return ChlorideAnswer(self._task, result, life, verdict, warnings, unit)

    def _lives(self) -> dict[int, ElementLife]:
        task, elements = self._task, self._register.elements
        lives: dict[int, ElementLife] = {}
        for index in range(len(elements)):
            task.progress(index / len(elements))
            if index in elements.errors:
                continue
            try:
                result = self._result(index)
            except InputError as error:
                elements.refuse(index, task.error(error.notice))
                continue
            life, warnings = self._life(result, index), self._warnings(result, index)
            cells = (result.surface, result.diffusion, result.nominal_life)
            lives[index] = ElementLife(life, life_record(result, life), cells, warnings)
        return lives

    def _result(self, index: int) -> ChlorideResult:
        form, own = self._task.inputs, self._register.elements.readings(index)
        inputs = ChlorideInputs(
            age=float(self._latest.age.lo[index]),
            depth=self._depth[own],
            chloride=self._content[own],
            cover=self._cover.of(index),
            critical=self._critical.of(index),
            background=float(self._background[index]),
            ageing=form.ageing,
            propagation=form.propagation,
            skip_depth=form.skip_depth,
            gamma=form.gamma,
            seed=form.seed,
        )
        return chloride_life(inputs)

    def _life(self, result: ChlorideResult, index: int) -> Life:
        length, age, critical = result.gamma_life, result.inputs.age, result.critical.mean
        # Where corrosion may run for a while, its start is not the limit.
        excess = result.at_cover / critical - 1 if not length or result.at_cover < critical else -1
        value, limit = (float(f"{number:.3g}") for number in (result.at_cover, critical))
        reading = LastReading(
            _reading_name(), self._threshold.unit_text, round(value, 4), limit, excess, derived=True
        )
        horizon = SEEN_AGES * age if math.isinf(length) else None
        if math.isinf(result.nominal_life) and not self._threshold.agreed and length:
            horizon = 0.0  # as likely a threshold in another unit, which must not pass
        due = next_inspection(length, age, self._longest[index])
        now = float(self._latest.times[index])
        return Life(length, self._latest.axis_of(index), now, horizon, float(due), reading)

    def _warnings(self, result: ChlorideResult, index: int) -> list[Message]:
        text = _(
            "The concrete is cracked, and does not follow this law: along a crack, chloride may "
            "reach the steel far sooner."
        )
        cracked = [Message("cracked", text, ("data",), rank=Rank.DOUBT)] * bool(
            self._cracked[index]
        )
        return [*cracked, *map(self._task.warning, result.warnings)]


def _reading_name() -> str:
    return _("chloride at the steel")
