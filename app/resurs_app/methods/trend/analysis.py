"""From the register's histories to the trend engine and back."""

from resurs_app.analysis.answer import Answer
from resurs_app.analysis.survey import ElementLife, Survey
from resurs_app.analysis.task import Task
from resurs_app.analysis.verdict import Life
from resurs_app.language import N_, _
from resurs_app.messages import Message, UserError
from resurs_app.methods.trend.answer import TrendAnswer
from resurs_app.methods.trend.form import TrendForm
from resurs_app.methods.trend.log import Log
from resurs_app.methods.trend.record import life_record
from resurs_app.presentation.blocks import Column, Value
from resurs_engine.notices import InputError
from resurs_engine.progress import Progress, silent
from resurs_engine.trend import TrendInputs, TrendParameter, TrendResult, trend_life


def analyse(task: Task[TrendForm]) -> Answer:
    return _OwnHistories(task, Log(task)).survey().answer(bool(task.inputs.by), task.progress)


class _OwnHistories:
    """Each element's life from its own history alone."""

    def __init__(self, task: Task[TrendForm], log: Log) -> None:
        self._task, self._log = task, log

    def survey(self) -> Survey:
        task, log = self._task, self._log
        return Survey(
            elements=log.register.elements,
            judge=log.judge,
            readings=log.last_readings,
            lives=self._lives,
            detail=self._element,
            headline="gamma_life",
            columns=[
                Column(_("Governing")),
                task.life_column(N_("Published, {unit}")),
                task.life_column(N_("Long-term, {unit}")),
                task.life_column(N_("Short-term, {unit}")),
            ],
            notes=log.register.notes,
        )

    def _element(self, index: int, progress: Progress) -> TrendAnswer:
        result, life = self._compute(index, progress)
        return TrendAnswer(self._task, result, life, self._log.judge.verdict(life))

    def _lives(self) -> dict[int, ElementLife]:
        elements = self._log.register.elements
        lives: dict[int, ElementLife] = {}
        for index in range(len(elements)):
            self._task.progress(index / len(elements))
            try:
                if index not in elements.errors:
                    lives[index] = self._summary(*self._compute(index, silent))
            except UserError as error:
                elements.refuse(index, error.message)
        return lives

    def _summary(self, result: TrendResult, life: Life) -> ElementLife:
        trends = result.trends.values()
        cells: list[Value] = [
            result.governing,
            result.classical_life,
            min((trend.long_term.life for trend in trends), default=0.0),
            min((trend.short_term.life for trend in trends), default=0.0),
        ]
        warnings = [*map(self._task.warning, result.warnings)]
        if result.headline.beyond_horizon:
            text = _("No limit is reached within the time looked ahead; the life is longer.")
            warnings.insert(0, Message("beyond_horizon", text))
        return ElementLife(life, life_record(result, life), cells, warnings)

    def _compute(self, index: int, progress: Progress) -> tuple[TrendResult, Life]:
        form, log = self._task.inputs, self._log
        history = log.histories.of(index)
        parameters = [
            TrendParameter(p.name, p.unit or "", *limits.of(index), p.powers)
            for p, limits in zip(form.parameters, log.limits, strict=True)
        ]
        data = {name: found.low[history.readings] for name, found in log.register.values.items()}
        inputs = TrendInputs({**data, "time": history.times}, parameters, form.gamma, form.horizon)
        try:
            result = trend_life(inputs, progress)
        except InputError as error:
            raise self._task.error(error.notice).error() from error
        return result, Life(
            result.gamma_life,
            history.axis,
            result.now,
            result.gamma_life if result.headline.beyond_horizon else None,
            reading=log.last_readings.of(index, result.governing),
        )
