"""The interval life of one element, as the user is told it."""

import math
from collections.abc import Sequence

from resurs_app.analysis.answer import Answer, Record
from resurs_app.analysis.life import Life
from resurs_app.analysis.schedule import schedule
from resurs_app.analysis.task import Task
from resurs_app.analysis.verdict import Verdict
from resurs_app.language import _, formats, say
from resurs_app.messages import Message
from resurs_app.methods.interval.charts import margin_chart, trajectory_charts
from resurs_app.methods.interval.form import IntervalForm
from resurs_app.methods.interval.working import working
from resurs_app.methods.interval_and_gamma import sentences
from resurs_app.presentation.blocks import Block
from resurs_app.presentation.chart import Chart
from resurs_engine.interval import IntervalLife, IntervalResult


class IntervalAnswer(Answer):
    """`worst_life` is the worst reading's, where the ranges are those of the mean."""

    def __init__(
        self,
        task: Task[IntervalForm],
        result: IntervalResult,
        life: Life,
        verdict: Verdict,
        worst_life: float | None,
        warnings: Sequence[Message],
    ) -> None:
        super().__init__(verdict, task.unit, warnings)
        self._task, self._result, self._life, self._worst_life = task, result, life, worst_life

    def record(self) -> Record:
        result = self._result
        parameters = zip(result.inputs.parameters, result.own_lives, strict=True)
        return {
            **life_record(self._task, result, self._life, self._worst_life),
            "parameters": [{"name": item.name, "life": life} for item, life in parameters],
            "narrowing": [vars(item) for item in result.narrowing],
        }

    def finding(self) -> str:
        result = self._result
        if math.isinf(result.safe_life):
            return sentences.no_wear_sentence()
        own = result.own_lives[result.weakest].lo
        values = {
            "life": result.safe_life,
            "name": result.inputs.parameters[result.weakest].name,
            "index": self._index_life(),
        }
        if result.safe_life == 0:
            return say(
                "No safe life is left: {name} may be at its limit already; by the state index, "
                "{index}.",
                **values,
            )
        if formats.down(own) == formats.down(result.safe_life):
            return self._task.say(
                "At least {life:time_down}, when {name} may reach its limit; by the state index, "
                "{index}.",
                **values,
            )
        return self._task.say(
            "At least {life:time_down}: the state index gives {index}, and the weakest parameter, "
            "{name}, at least {own:time_down}.",
            own=own,
            **values,
        )

    def details(self) -> list[str]:
        result = self._result
        remarks = schedule(self._task, self._life)
        remarks += sentences.laws(result.inputs.parameters)
        if result.safe_life > 0 and result.narrowing and result.narrowing[0].share > 0:
            place = self._task.place(result.narrowing[0].field)
            remarks.append(say("To narrow the answer most, pin down “{input}”.", input=place))
        return remarks

    def charts(self) -> list[Chart]:
        return [*trajectory_charts(self._task, self._result), margin_chart(self._result)]

    def working(self) -> list[Block]:
        return working(self._task, self._result)

    def assumptions(self) -> list[str]:
        ranges = _("Every true value lies within its range; no distribution is assumed.")
        return [ranges, *sentences.assumptions(self._result.inputs.parameters)]

    def _index_life(self) -> str:
        low, high = self._result.life
        if math.isinf(low):
            return _("no visible wear")
        if math.isinf(high):
            return self._task.say("{low:time_down} or more", low=low)
        if formats.down(low) == formats.up(high):
            return self._task.unit.counted(formats.down(low))
        return self._task.say("{low:down} to {high:time_up}", low=low, high=high)


def life_record(
    task: Task[IntervalForm], life: IntervalLife, headline: Life, worst_life: float | None
) -> Record:
    record = sentences.schedule_record(task, headline)
    name = task.inputs.parameters[life.weakest].name
    record["life"] = life.life
    record["state"] = life.state
    record["initial_state"] = life.initial_state
    record["weakest"] = {"name": name, "life": life.own_lives[life.weakest]}
    if worst_life is not None:
        record["worst_reading_life"] = worst_life
    return record
