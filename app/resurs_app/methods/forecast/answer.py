"""The forecast as the user is told it."""

import math
from collections.abc import Sequence
from dataclasses import replace

from resurs_app.analysis.answer import Answer, Record
from resurs_app.analysis.life import Life
from resurs_app.analysis.task import Task
from resurs_app.analysis.verdict import Verdict
from resurs_app.language import _, formats, say, say_count
from resurs_app.messages import Message
from resurs_app.methods.forecast.charts import forecast_chart, self_check_chart
from resurs_app.methods.forecast.form import ForecastForm
from resurs_app.methods.forecast.working import shown_probability, working
from resurs_app.presentation.blocks import Block, Text
from resurs_app.presentation.chart import Chart
from resurs_app.register.timing.axis import TimeAxis
from resurs_engine.forecast import ForecastResult, SelfCheck
from resurs_engine.forecast.cautions import about_self_check
from resurs_engine.notices import Notice

_MOMENTS = ("time", "start", "end")
_LIFE_KEYS = ("gamma_life", "gamma_life_error", "beyond_horizon", "median_life", "straightened")
_RESULT_KEYS = ("order", "gain", "units", "times", "mean", "lower", "upper", "probability")


class ForecastAnswer(Answer):
    def __init__(
        self,
        task: Task[ForecastForm],
        result: ForecastResult,
        life: Life,
        verdict: Verdict,
        notes: Sequence[Message],
    ) -> None:
        warnings = [*(worded(task, notice, life.axis) for notice in result.warnings), *notes]
        super().__init__(verdict, task.unit, warnings, task.inputs.seed)
        self._task, self._result, self._life = task, result, life

    def record(self) -> Record:
        result, axis = self._result, self._life.axis
        record = life_record(result, self._life) | {k: getattr(result, k) for k in _RESULT_KEYS}
        record["probability_error"] = result.simulation_error(result.probability)
        record["order_errors"] = {str(order): e for order, e in result.order_errors.items()}
        if axis.dated and axis.origin:
            record["origin"] = axis.origin.date()
        if result.inputs.at is not None:
            record |= {"at": result.inputs.at, "probability_at": result.probability_at}
        return record | self_check_record(result.self_check)

    def finding(self) -> str:
        result = self._result
        if result.gamma_life == 0:
            return _("No safe life is left: the true value may be at its limit already.")
        return life_words(self._task, result.gamma_life, result.beyond_horizon)

    def details(self) -> list[str]:
        result = self._result
        remarks = []
        if len(result.later.time):
            now = self._life.axis.name(self._life.now)
            remarks.append(say("The last reading used is that at {time}.", time=now))
        if 0 < result.median_life < math.inf:
            text = self._task.say("The median life is about {life:time}.", life=result.median_life)
            remarks.append(text)
        return [*remarks, *self._asked(), *self_check_words(result.self_check, result.inputs.gamma)]

    def charts(self) -> list[Chart]:
        charts = [forecast_chart(self._task, self._result, self._life.axis)]
        if (check := self._result.self_check) and check.decided:
            charts.append(self_check_chart(self._task, check))
        return charts

    def working(self) -> list[Block]:
        text = _(
            "The fleet's wear speeds up, so the forecast is made on a scale on which its paths are "
            "straight. The errors of the orders are on that scale."
        )
        blocks = working(self._task, self._result, self._life.axis)
        return [Text(text), *blocks] if self._result.straightened else blocks

    def assumptions(self) -> list[str]:
        return [
            _(
                "This unit is of the same kind as the fleet and will serve as the fleet did, with "
                "no repair. The fleet includes its failed units."
            ),
            _(
                "A unit has failed once a reading touches a limit, even if a later one is back "
                "within it. Between readings the value runs straight."
            ),
            _(
                "The method is Atamanyuk and Kondratenko's, on Pugachev's canonical expansion. The "
                "allowance for a small fleet and the self-check are additions of this program."
            ),
        ]

    def _asked(self) -> list[str]:
        at, probability = self._result.inputs.at, self._result.probability_at
        if at is None or probability is None:
            return []
        return [asked_words(self._task, self._life.axis, at, probability)]


def life_words(task: Task[ForecastForm], life: float, beyond_horizon: bool) -> str:
    values = {"life": life, "gamma": task.inputs.gamma}
    if beyond_horizon:
        return task.say(
            "At least {life:time_down} from the last reading with a probability of "
            "{gamma:percent}; the fleet's record goes no further.",
            **values,
        )
    return task.say(
        "At least {life:time_down} from the last reading, with a probability of {gamma:percent}.",
        **values,
    )


def asked_words(task: Task[object], axis: TimeAxis, at: float, probability: float) -> str:
    values = {"chance": shown_probability(probability), "time": at}
    if date := axis.day(at):
        return say("The probability of lasting until {date} is {chance}.", date=date, **values)
    return task.say(
        "The probability of lasting to an age of {time:time_exact} is {chance}.", **values
    )


def life_record(result: ForecastResult, life: Life) -> Record:
    """What every unit of a survey has too."""
    record = {key: getattr(result, key) for key in _LIFE_KEYS}
    if end := life.day(result.gamma_life):
        record["gamma_life_date"] = end
    return record


def self_check_record(check: SelfCheck | None) -> Record:
    return {"self_check": {"held": check.held, "of": check.decided}} if check else {}


def self_check_words(check: SelfCheck | None, gamma: float) -> list[str]:
    """The count, and what to conclude from it. A clear failure has a warning of its own."""
    if check is None:
        return []
    if not check.decided:
        return [_("The fleet has too few units at this age for a self-check.")]
    count = say_count(
        "Self-check on the fleet: the {gamma} bound held for {held} of {count} unit.",
        "Self-check on the fleet: the {gamma} bound held for {held} of {count} units.",
        check.decided,
        gamma=formats.percent(gamma),
        held=check.held,
    )
    if any(about_self_check(check, gamma)):
        return [count]
    if check.held < gamma * check.decided - 0.5:
        advice = _(
            "That is fewer than it should be, though it may be chance. Take the life as rough, "
            "and inspect again by half of it."
        )
    elif check.decided * (1 - gamma) < 1 - 1e-9:
        advice = _("That is as it should be, but the units are too few to confirm the bound.")
    else:
        advice = _("That is as it should be.")
    return [f"{count} {advice}"]


def worded(task: Task[object], notice: Notice, axis: TimeAxis) -> Message:
    """An engine notice, with its times as the table gives them: numbers or dates."""
    moments = {
        k: axis.name(v) for k, v in notice.values.items() if k in _MOMENTS and isinstance(v, float)
    }
    return task.warning(replace(notice, values={**notice.values, **moments}))
