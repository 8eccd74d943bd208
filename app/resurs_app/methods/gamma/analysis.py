"""From the form's values to the gamma engine and back."""

from collections.abc import Callable

from resurs_app.analysis.answer import Answer
from resurs_app.analysis.measurements import longest_interval
from resurs_app.analysis.survey import ElementLife, Survey
from resurs_app.analysis.task import Task
from resurs_app.analysis.verdict import Life
from resurs_app.language import N_, _
from resurs_app.methods.gamma.answer import GammaAnswer, life_record
from resurs_app.methods.gamma.form import GammaForm
from resurs_app.methods.interval_and_gamma.inspection import Inspection
from resurs_app.presentation.blocks import Column
from resurs_app.register.columns import FromColumn
from resurs_app.register.request import Given
from resurs_engine.arithmetic import Interval
from resurs_engine.arrays import Floats
from resurs_engine.gamma import GammaInputs, GammaParameter, GammaResult, Scatter, gamma_life
from resurs_engine.notices import InputError
from resurs_engine.progress import Progress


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
        self._inspection, self._age = inspection, inspection.age.lo.tolist()
        self._k = inspection.numbers.numbers(form.k, ("k",)).tolist()
        self._parameters = [self._parameter(position) for position in range(len(form.parameters))]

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
            seed=task.inputs.seed,
        )

    def _element(self, index: int, progress: Progress) -> GammaAnswer:
        result = gamma_life(self._inputs(index), progress)
        life = self._life(result, index)
        return GammaAnswer(self._task, result, life, self._inspection.judge.verdict(life))

    def _lives(self) -> dict[int, ElementLife]:
        task, elements = self._task, self._inspection.elements
        lives: dict[int, ElementLife] = {}
        for index in range(len(elements)):
            task.progress(index / len(elements))
            if index in elements.errors:
                continue
            try:
                lives[index] = self._summary(gamma_life(self._inputs(index), curves=False), index)
            except InputError as error:
                elements.refuse(index, task.error(error.notice))
        return lives

    def _summary(self, result: GammaResult, index: int) -> ElementLife:
        life = self._life(result, index)
        record = life_record(self._task, result, life)
        lives = (result.gamma_life, result.linearised_life, result.next_inspection)
        warnings = [*map(self._task.warning, result.warnings)]
        return ElementLife(life, record, (record["weakest"]["name"], *lives), warnings)

    def _life(self, result: GammaResult, index: int) -> Life:
        return self._inspection.life(
            index, result.safe_life, result.next_inspection, result.weakest
        )

    def _inputs(self, index: int) -> GammaInputs:
        form = self._task.inputs
        return GammaInputs(
            age=self._age[index],
            parameters=[of_element(index) for of_element in self._parameters],
            k=self._k[index],
            combine=form.combine,
            gamma=form.gamma,
            correlation=form.correlation,
            coefficient=form.coefficient,
            max_interval=longest_interval(self._task, form.max_interval),
            samples=form.samples,
            seed=form.seed,
        )

    def _parameter(self, position: int) -> Callable[[int], GammaParameter]:
        form, inspection = self._task.inputs.parameters[position], self._inspection
        found = inspection.readings(position)
        unit, latest = inspection.unit_of(position), inspection.latest_rows(position)

        def numbers(key: str, given: Given) -> Floats:
            return inspection.numbers.numbers(given, ("parameters", position, key), unit, latest)

        lower = None if form.lower_limit is None else numbers("lower_limit", form.lower_limit)
        upper = None if form.upper_limit is None else numbers("upper_limit", form.upper_limit)
        initial = [numbers("initial", part) for part in form.initial]
        typed = [numbers("current", part) for part in form.current or ()]
        if (limit := lower if upper is None else upper) is not None:
            inspection.hold_against(
                position, limit, initial[0], Interval(typed[0]) if typed else None
            )

        def of_element(index: int) -> GammaParameter:
            def scatter(parts: list[Floats]) -> Scatter:
                return Scatter(float(parts[0][index]), float(parts[1][index]))

            return GammaParameter(
                form.name,
                scatter(initial),
                scatter(typed) if found is None else found.low[inspection.elements.readings(index)],
                None if lower is None else float(lower[index]),
                None if upper is None else float(upper[index]),
            )

        return of_element
