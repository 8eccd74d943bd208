"""The life of one element from its history, as the user is told it."""

import math
from collections.abc import Sequence
from functools import partial

from resurs_app.analysis.answer import Answer, Record
from resurs_app.analysis.life import Life
from resurs_app.analysis.task import Task
from resurs_app.language import _, say
from resurs_app.messages import Message
from resurs_app.methods.trend.charts import survival_chart, trajectory_chart
from resurs_app.methods.trend.code_figures import CodeFigures
from resurs_app.methods.trend.form import TrendForm
from resurs_app.methods.trend.learning import check_record, check_words, lesson_words
from resurs_app.methods.trend.log import Log
from resurs_app.methods.trend.log_chart import log_chart
from resurs_app.methods.trend.log_working import log_working
from resurs_app.methods.trend.published import published_working
from resurs_app.methods.trend.record import curve_record, life_record, log_record, models_record
from resurs_app.methods.trend.working import headline_working
from resurs_app.presentation.blocks import Block, Text
from resurs_app.presentation.chart import Chart
from resurs_engine.trend import PublishedTrend, TrendResult
from resurs_engine.trend.curves import Curve

_MOST_TRAJECTORIES = 6


class _TrendAnswer(Answer):
    """`published` is None where the readings are too few for the published trend."""

    def __init__(
        self,
        task: Task[TrendForm],
        life: Life,
        codes: CodeFigures,
        warnings: Sequence[Message],
        log: Log,
        published: PublishedTrend | None,
    ) -> None:
        super().__init__(log.judge.verdict(life), task.unit, warnings)
        self._task, self._life, self._codes = task, life, codes
        self._log, self._published = log, published

    def finding(self) -> str:
        life = self._life
        name = life.reading.name if life.reading else ""
        values = {"life": life.length, "gamma": self._task.inputs.gamma, "name": name}
        if life.length == 0:
            return say("No safe life is left: {name} may be at its limit already.", **values)
        if life.horizon is not None:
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
        return self._codes.sentences(self._task, self._life)

    def assumptions(self) -> list[str]:
        return [
            _(
                "The readings are of the same places and include the worst ones. Every repair "
                "between them is marked. The parameters wear independently."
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

    def _curves(self, survival: Curve) -> dict[str, Curve]:
        published = self._published
        more = {"classical_probability": published.classical_survival} if published else {}
        return {"probability": survival, **more}

    def _working(self, headline: Sequence[Block], mean: float, is_more: bool) -> list[Block]:
        task, life, blocks = self._task, self._life, list(headline)
        if life.length and life.horizon is None and is_more:
            blocks.append(Text(task.say("The mean life is over {life:time_down}.", life=mean)))
        elif life.length and life.horizon is None:
            blocks.append(Text(task.say("The mean life is about {life:time}.", life=mean)))
        # A curve that turns upward may promise decades to an element that has no life left.
        shown = self._published if life.length else None
        published = published_working(task, shown, life.axis) if shown else []
        return [*self._codes.working(task, life), *blocks, *published]


class LogAnswer(_TrendAnswer):
    def record(self) -> Record:
        result, element, life = self._codes.result, self._codes.element, self._life
        record = log_record(result, element, life) | self._codes.record(life)
        record |= models_record(self._codes, life, self._published) | check_record(result)
        return record | curve_record(life, self._horizon, self._curves(self._survival))

    def details(self) -> list[str]:
        result, element = self._codes.result, self._codes.element
        learnt = lesson_words(self._task, result, element)
        return [*super().details(), *learnt, *check_words(result, self._log.register)]

    def charts(self) -> list[Chart]:
        result, element, task = self._codes.result, self._codes.element, self._task
        sides = [result.sides[result.governing[element]], *result.sides]
        names = list(dict.fromkeys(side.name for side in sides if side.record.last[element] >= 0))
        charts = [
            log_chart(task, self._log.register, self._codes, name, self._life, self._published)
            for name in names[:_MOST_TRAJECTORIES]
        ]
        if result.past_limit[element]:
            return charts
        mean = float(result.mean_life[element])
        curves = self._survival, self._published
        return [*charts, survival_chart(task, self._life, mean, self._horizon, *curves)]

    def working(self) -> list[Block]:
        result, element = self._codes.result, self._codes.element
        mean = float(result.mean_life[element]), bool(result.mean_beyond_horizon[element])
        return self._working(log_working(self._task, result, element), *mean)

    def assumptions(self) -> list[str]:
        pooled = any(side.record.pooled[self._codes.element] for side in self._codes.result.sides)
        alike = _("Elements that learn from one another serve alike and are read with like gauges.")
        return [*[alike] * pooled, *super().assumptions()]

    @property
    def _survival(self) -> Curve:
        return partial(self._codes.result.survival, self._codes.element)

    @property
    def _horizon(self) -> float:
        horizon = float(self._codes.result.horizon[self._codes.element])
        return 0.0 if math.isnan(horizon) else horizon


class HistoryAnswer(_TrendAnswer):
    def __init__(
        self,
        task: Task[TrendForm],
        life: Life,
        codes: CodeFigures,
        warnings: Sequence[Message],
        log: Log,
        result: TrendResult,
    ) -> None:
        super().__init__(task, life, codes, warnings, log, result.published)
        self._result = result

    def record(self) -> Record:
        result, life = self._result, self._life
        curves = curve_record(life, result.horizon, self._curves(result.survival))
        return life_record(result, life) | self._codes.record(life) | curves

    def charts(self) -> list[Chart]:
        result, task = self._result, self._task
        names = sorted(
            result.trends,
            key=lambda name: (name != result.governing, result.own_lives[name].gamma_life),
        )
        charts = [
            trajectory_chart(task, result, name, self._life.axis)
            for name in names[:_MOST_TRAJECTORIES]
        ]
        if result.past_limit:
            return charts
        curves = result.survival, result.published
        return [
            *charts,
            survival_chart(task, self._life, result.mean_life, result.horizon, *curves),
        ]

    def working(self) -> list[Block]:
        lives = self._result.headline
        blocks = headline_working(self._task, self._result)
        return self._working(blocks, lives.mean_life, lives.mean_beyond_horizon)
