"""From the form's values to the gamma engine and back."""

from collections.abc import Callable

from resurs_app.analysis.answer import Answer
from resurs_app.analysis.sources import Sources
from resurs_app.analysis.survey import ElementLife, SurveyAnswer
from resurs_app.analysis.task import Task
from resurs_app.language import N_, _
from resurs_app.methods.gamma.answer import GammaAnswer, life_record
from resurs_app.presentation.blocks import Column
from resurs_engine.gamma import GammaInputs, GammaParameter, GammaResult, Scatter, gamma_life
from resurs_engine.notices import InputError
from resurs_engine.progress import Progress


def analyse(task: Task) -> Answer:
    inspection = _Inspection(task)
    return inspection.survey() if task.values["by"] else inspection.element(0, task.progress)


class _Inspection:
    """The values of every element, of which a plain analysis has one."""

    def __init__(self, task: Task) -> None:
        self._task, values = task, task.values
        self._sources = Sources(task, values["below_limit"])
        self._age = self._sources.numbers(values["age"], ("age",)).tolist()
        self._k = self._sources.numbers(values["k"], ("k",)).tolist()
        self._parameters = [self._parameter(index) for index in range(len(values["parameters"]))]

    def element(self, index: int, progress: Progress) -> GammaAnswer:
        self._sources.raise_if_refused(index)
        notes = () if self._task.values["by"] else self._sources.notes
        return GammaAnswer(self._task, gamma_life(self._inputs(index), progress), notes)

    def survey(self) -> SurveyAnswer:
        task, elements = self._task, self._sources.elements
        lives: dict[int, ElementLife] = {}
        for index in range(len(elements.names)):
            task.progress(index / len(elements.names))
            if index in elements.errors:
                continue
            try:
                lives[index] = self._summary(gamma_life(self._inputs(index), curves=False))
            except InputError as error:
                elements.refuse(index, task.error(error.notice))
        columns = [
            Column(_("Weakest")),
            task.life_column(N_("Index's life, {unit}")),
            task.life_column(N_("Linearised, {unit}")),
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
            seed=task.values["seed"],
        )

    def _summary(self, result: GammaResult) -> ElementLife:
        record = life_record(self._task, result)
        lives = (result.gamma_life, result.linearised_life, result.next_inspection)
        warnings = [*map(self._task.warning, result.warnings)]
        return ElementLife(result.safe_life, record, (record["weakest"]["name"], *lives), warnings)

    def _inputs(self, index: int) -> GammaInputs:
        settings = ("combine", "gamma", "correlation", "coefficient", "samples", "seed")
        return GammaInputs(
            age=self._age[index],
            parameters=[of_element(index) for of_element in self._parameters],
            k=self._k[index],
            max_interval=self._sources.max_interval,
            **{key: self._task.values[key] for key in settings},
        )

    def _parameter(self, position: int) -> Callable[[int], GammaParameter]:
        values, sources = self._task.values["parameters"][position], self._sources
        limits = {
            key: sources.numbers(values[key], ("parameters", position, key)).tolist()
            for key in ("lower_limit", "upper_limit")
            if values[key] is not None
        }
        scatters = {
            key: [sources.numbers(part, ("parameters", position, key)).tolist() for part in pair]
            for key in ("initial", "current")
            if (pair := values[key]) is not None
        }
        found = sources.readings(position)

        def of_element(index: int) -> GammaParameter:
            typed = {key: Scatter(mean[index], sd[index]) for key, (mean, sd) in scatters.items()}
            return GammaParameter(
                values["name"],
                typed["initial"],
                typed["current"] if found is None else found.low[sources.elements.rows(index)],
                **{key: column[index] for key, column in limits.items()},
            )

        return of_element
