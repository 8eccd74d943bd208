"""From the form's values to the gamma engine and back."""

import math
from dataclasses import replace

from resurs_app.analysis.answer import Answer
from resurs_app.analysis.life import Life
from resurs_app.analysis.survey import ElementLife, Survey
from resurs_app.analysis.task import Task
from resurs_app.language import N_, _
from resurs_app.methods.gamma.answer import GammaAnswer, life_record
from resurs_app.methods.gamma.form import GammaForm
from resurs_app.methods.interval_and_gamma.inspection import Inspection
from resurs_app.presentation.blocks import Column
from resurs_app.register.columns import FromColumn
from resurs_engine.arithmetic import Interval
from resurs_engine.gamma import GammaInputs, GammaParameter, GammaResult, gamma_life
from resurs_engine.gamma.model import Elements
from resurs_engine.gamma.survey import GammaLife, gamma_survey, part_of
from resurs_engine.notices import Notice
from resurs_engine.progress import Progress
from resurs_engine.scatter import scatters_of


def analyse(task: Task[GammaForm]) -> Answer:
    return _Scatters(task).survey().answer(bool(task.inputs.by), task.progress)


class _Scatters:
    """The values of every element, of which a plain analysis has one."""

    def __init__(self, task: Task[GammaForm]) -> None:
        self._task, form = task, task.inputs
        age = None if form.age is None else (form.age, form.age)
        inspection = Inspection(task, form.parameters, age, form.k, form.below_limit, "sample")
        if isinstance(form.age, FromColumn):
            inspection.numbers.refuse_varying(inspection.age, form.age.name, ("age",))
        self._inspection = inspection
        k = inspection.numbers.numbers(form.k, ("k",))
        self._k = k.tolist()
        self._elements = Elements(inspection.age.lo, k, inspection.elements.of_reading)
        self._inputs = GammaInputs(
            age=math.nan,
            parameters=[self._parameter(position) for position in range(len(form.parameters))],
            combine=form.combine,
            gamma=form.gamma,
            correlation=form.correlation,
            coefficient=form.coefficient,
            samples=form.samples,
            seed=form.seed,
        )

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
                task.life_column(N_("Index's life, {unit}")),
                task.life_column(N_("Linearised, {unit}")),
                task.life_column(N_("Inspect in, {unit}")),
            ],
            notes=inspection.notes,
            ratings=inspection.ratings(),
            seed=task.inputs.seed,
        )

    def _element(self, index: int, progress: Progress) -> GammaAnswer:
        inputs = replace(self._inputs, max_interval=self._inspection.longest[index])
        result = gamma_life(part_of(inputs, self._elements, index, index + 1)[0], progress)
        life = self._life(result, index)
        return GammaAnswer(self._task, result, life, self._inspection.judge.verdict(life))

    def _lives(self) -> dict[int, ElementLife]:
        task, elements = self._task, self._inspection.elements
        lives: dict[int, ElementLife] = {}
        for index, found in enumerate(gamma_survey(self._inputs, self._elements, task.progress)):
            if isinstance(found, Notice):
                elements.refuse(index, task.error(found))
            elif index not in elements.errors:
                lives[index] = self._summary(found, index)
        return lives

    def _summary(self, result: GammaLife, index: int) -> ElementLife:
        life = self._life(result, index)
        record = life_record(self._task, result, life)
        lives = (result.gamma_life, result.linearised_life, life.next_inspection)
        warnings = [*map(self._task.warning, result.warnings)]
        return ElementLife(life, record, (record["weakest"]["name"], *lives), warnings)

    def _life(self, result: GammaLife | GammaResult, index: int) -> Life:
        return self._inspection.life(index, result.safe_life, result.weakest, self._k[index])

    def _parameter(self, position: int) -> GammaParameter:
        form, inspection = self._task.inputs.parameters[position], self._inspection
        numbers, found = inspection.numbers, inspection.readings(position)
        unit, latest = inspection.unit_of(position), inspection.latest_rows(position)
        place, readings = ("parameters", position), None if found is None else found.low
        lower, upper = (
            given and numbers.limits(given, (*place, key), form.sign, unit, readings, latest)
            for key, given in (("lower_limit", form.lower_limit), ("upper_limit", form.upper_limit))
        )
        initial = numbers.scatters(form.initial, (*place, "initial"), unit, latest)
        typed = form.current and numbers.scatters(form.current, (*place, "current"), unit)
        limit, given = (lower, form.lower_limit) if upper is None else (upper, form.upper_limit)
        if limit is not None and given:
            mean = scatters_of(limit, self._elements.of_reading, len(self._elements)).mean
            now = Interval(typed.mean) if typed else None
            beside = Interval(inspection.beside(position, given[0], mean))
            inspection.hold_against(position, Interval(mean), beside, initial.mean, now)
        current = typed or readings
        assert current is not None
        return GammaParameter(form.name, initial, current, lower, upper, exponent=form.exponent)
