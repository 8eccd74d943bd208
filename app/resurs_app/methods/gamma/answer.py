"""The gamma-percent life of one element, as the user is told it."""

import math

from resurs_app.analysis.answer import Answer, Record
from resurs_app.analysis.life import Life
from resurs_app.analysis.schedule import schedule
from resurs_app.analysis.task import Task
from resurs_app.analysis.verdict import Verdict
from resurs_app.language import _, formats
from resurs_app.methods.gamma.charts import survival_chart, trajectory_charts
from resurs_app.methods.gamma.form import GammaForm
from resurs_app.methods.gamma.working import working
from resurs_app.methods.interval_and_gamma import sentences
from resurs_app.presentation.blocks import Block
from resurs_app.presentation.chart import Chart
from resurs_engine.gamma import GammaResult
from resurs_engine.gamma.survey import GammaLife


class GammaAnswer(Answer):
    def __init__(
        self, task: Task[GammaForm], result: GammaResult, life: Life, verdict: Verdict
    ) -> None:
        seed = task.inputs.seed if result.samples else None
        super().__init__(verdict, task.unit, [*map(task.warning, result.warnings)], seed)
        self._task, self._result, self._life = task, result, life

    def record(self) -> Record:
        result = self._result
        parameters = zip(result.inputs.parameters, result.current, result.own_lives, strict=True)
        return {
            **life_record(self._task, result, self._life),
            "coefficient": result.coefficient,
            "parameters": [
                {"name": item.name, "mean": now.mean, "sd": now.sd, "life": life}
                for item, now, life in parameters
            ],
            "variance_shares": [vars(share) for share in result.variance_shares],
        }

    def finding(self) -> str:
        result, task = self._result, self._task
        if math.isinf(result.safe_life):
            return sentences.no_wear_sentence()
        own, index = result.own_lives[result.weakest], result.gamma_life
        values = {
            "life": result.safe_life,
            "gamma": result.inputs.gamma,
            "name": result.inputs.parameters[result.weakest].name,
            "index": _("no visible wear")
            if math.isinf(index)
            else task.unit.counted(formats.down(index)),
        }
        if result.safe_life == 0:
            return task.say(
                "No safe life is left: {name} may be at its limit already; by the state index, "
                "{index}.",
                **values,
            )
        if math.isinf(own) or formats.down(own) != formats.down(result.safe_life):
            return task.say(
                "At least {life:time_down} with probability {gamma:percent}; the weakest "
                "parameter, {name}, alone gives {own:time_down}, and the state index {index}.",
                own=own,
                **values,
            )
        return task.say(
            "At least {life:time_down} with probability {gamma:percent}, when {name} may reach "
            "its limit; by the state index, {index}.",
            **values,
        )

    def details(self) -> list[str]:
        laws = sentences.laws(self._result.inputs.parameters)
        return [*schedule(self._task, self._life), *laws]

    def charts(self) -> list[Chart]:
        charts = trajectory_charts(self._task, self._result)
        if math.isfinite(self._result.safe_life):
            charts.append(survival_chart(self._task, self._result))
        return charts

    def working(self) -> list[Block]:
        return working(self._task, self._result)

    def assumptions(self) -> list[str]:
        normal = _(
            "The values scatter normally. The probability is that of one spot like those "
            "measured, not of the worst spot of a large structure."
        )
        return [normal, *sentences.assumptions(self._result.inputs.parameters)]


def life_record(task: Task[GammaForm], result: GammaLife | GammaResult, life: Life) -> Record:
    name = task.inputs.parameters[result.weakest].name
    return {
        **sentences.schedule_record(task, life),
        "gamma_life": result.gamma_life,
        "linearised_life": result.linearised_life,
        "mean_life": result.mean_life,
        "sd_life": result.sd_life,
        "weakest": {"name": name, "life": result.own_lives[result.weakest]},
    }
