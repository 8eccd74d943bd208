"""The life of one element from its history, as the user is told it."""

import math

from resurs_app.analysis.answer import Answer, Record
from resurs_app.analysis.task import Task
from resurs_app.analysis.verdict import Life, Verdict
from resurs_app.language import N_, _, say
from resurs_app.methods.trend.charts import survival_chart, trajectory_chart
from resurs_app.methods.trend.form import TrendForm
from resurs_app.methods.trend.published import published_working
from resurs_app.methods.trend.record import curve_record, life_record
from resurs_app.methods.trend.working import headline_working, rates_working
from resurs_app.presentation.blocks import Block
from resurs_app.presentation.chart import Chart
from resurs_engine.trend import TrendResult

_MOST_TRAJECTORIES = 6


class TrendAnswer(Answer):
    def __init__(
        self, task: Task[TrendForm], result: TrendResult, life: Life, verdict: Verdict
    ) -> None:
        super().__init__(verdict, task.unit, [*map(task.warning, result.warnings)])
        self._task, self._result, self._life = task, result, life

    def record(self) -> Record:
        return {**life_record(self._result, self._life), **curve_record(self._result)}

    def finding(self) -> str:
        result = self._result
        values = {"life": result.gamma_life, "gamma": result.inputs.gamma, "name": result.governing}
        if result.gamma_life == 0:
            return say("No safe life is left: {name} may be at its limit already.", **values)
        if result.headline.beyond_horizon:
            return self._task.say(
                "At least {life:time_down} with a probability of {gamma:percent}: no limit is "
                "reached in the time looked ahead.",
                **values,
            )
        return self._task.say(
            "At least {life:time_down} with a probability of {gamma:percent}, when {name} may "
            "reach its limit.",
            **values,
        )

    def details(self) -> list[str]:
        return [*self._mean(), self._published(), *self._by_rates()]

    def charts(self) -> list[Chart]:
        result = self._result
        names = sorted(
            result.trends,
            key=lambda name: (name != result.governing, result.own_lives[name].gamma_life),
        )
        charts = [
            trajectory_chart(self._task, result, name, self._life.axis)
            for name in names[:_MOST_TRAJECTORIES]
        ]
        return charts if result.past_limit else [*charts, survival_chart(self._task, result)]

    def working(self) -> list[Block]:
        task, result, axis = self._task, self._result, self._life.axis
        return [
            *headline_working(task, result),
            *rates_working(task, result, axis),
            *published_working(task, result, axis),
        ]

    def assumptions(self) -> list[str]:
        return [
            _(
                "The readings are of the same places, include the worst ones, and have no repair "
                "between them. The parameters wear independently."
            ),
            _(
                "Wear may run faster than it has so far, by a margin set on real wear records. A "
                "sudden change, such as a new load or a failed coating, can exceed that margin."
            ),
            _(
                "The published trend follows Ivakhnenko's group method of data handling. Its "
                "candidate terms and the life with allowances are additions of this program."
            ),
        ]

    def _mean(self) -> list[str]:
        lives = self._result.headline
        if lives.beyond_horizon:
            return []
        if lives.mean_beyond_horizon:
            return [self._task.say("The mean life is over {life:time_down}.", life=lives.mean_life)]
        return [self._task.say("The mean life is about {life:time}.", life=lives.mean_life)]

    def _published(self) -> str:
        lives = self._result.classical
        if lives.beyond_horizon:
            return self._task.say(
                "The published trend reaches no limit within {life:time_down}.",
                life=lives.gamma_life,
            )
        return self._task.say(
            "The published trend, with no allowance for a change of pace, gives {life:time_down}.",
            life=lives.gamma_life,
        )

    def _by_rates(self) -> list[str]:
        trends = self._result.trends.values()
        long = min(trend.long_term.life for trend in trends)
        short = min(trend.short_term.life for trend in trends)
        if math.isinf(short) and math.isinf(long):
            return []
        if math.isinf(short):
            template = N_("The long-term wear rate gives {long:time_down}.")
        elif math.isinf(long):
            template = N_("The short-term wear rate gives {short:time_down}.")
        else:
            template = N_(
                "The long-term wear rate gives {long:time_down}, the short-term one "
                "{short:time_down}."
            )
        return [self._task.say(template, long=long, short=short)]
