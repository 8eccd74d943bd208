"""The cost-based life, as the user is told it."""

import math
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from resurs_app.analysis.answer import Answer, Record
from resurs_app.analysis.verdict import Verdict
from resurs_app.language import N_, _, formats, say, say_count
from resurs_app.messages import Message
from resurs_app.methods.cost.charts import cost_chart, limit_chart, probability_chart
from resurs_app.methods.cost.forecast import Forecast
from resurs_app.methods.cost.working import working
from resurs_app.presentation.blocks import Block
from resurs_app.presentation.chart import Chart
from resurs_engine.notices import Notice

_RESULT_KEYS = (
    *("gamma_life", "total_life", "whole_periods", "period", "beyond_horizon"),
    *("intercept", "slope", "residual_sd", "times", "mean", "lower", "upper", "probability"),
)
_MOST_NAMED = 6


class CostAnswer(Answer):
    def __init__(self, forecast: Forecast, verdict: Verdict, notes: Sequence[Message]) -> None:
        self._forecast, self._task, self._result = forecast, forecast.task, forecast.result
        super().__init__(
            verdict, self._task.unit, [*map(self._warning, self._result.warnings), *notes]
        )

    def record(self) -> Record:
        return {
            **{key: getattr(self._result, key) for key in _RESULT_KEYS},
            "gamma_life_date": self._forecast.axis.day(self._result.total_life),
            "excluded": [{"period": name, "cost": cost} for name, cost in self._forecast.excluded],
        }

    def finding(self) -> str:
        result = self._result
        if result.gamma_life == 0:
            template = N_("No life is left by cost: the limit of {limit} a period is at risk now.")
        elif result.beyond_horizon:
            template = N_(
                "More than {life:time_down}: that far, a period's cost stays within {limit} with "
                "a probability of at least {gamma:percent}."
            )
        else:
            template = N_(
                "{life:time_down} more: until then, a period's cost stays within {limit} with a "
                "probability of at least {gamma:percent}."
            )
        limit = self._forecast.money(formats.exact(result.inputs.limit))
        return self._task.say(
            template, life=result.gamma_life, limit=limit, gamma=result.inputs.gamma
        )

    def details(self) -> list[str]:
        forecast, result = self._forecast, self._result
        remarks = []
        if result.gamma_life > 0:
            text = say_count(
                "That is {count} whole period after period {last}.",
                "That is {count} whole periods after period {last}.",
                result.whole_periods,
                last=forecast.axis.name(forecast.now),
            )
            remarks.append(text)
        if not result.beyond_horizon:
            remarks.append(self._total())
        if names := [name for name, _cost in forecast.excluded]:
            shown = "; ".join(names[:_MOST_NAMED] + ["…"] * (len(names) > _MOST_NAMED))
            remarks.append(say("Periods left out: {periods}.", periods=shown))
        return remarks

    def charts(self) -> list[Chart]:
        return [chart(self._forecast) for chart in (cost_chart, probability_chart, limit_chart)]

    def working(self) -> list[Block]:
        return working(self._forecast)

    def assumptions(self) -> list[str]:
        return [
            _("Costs go on rising along a straight line, and the object is used as before."),
            _("The scatter about the line is normal, steady, and independent between periods."),
            _("The probability is that of one period's cost, not of all the periods together."),
            _("The method is Novikov's. It tells when upkeep is too dear, not when it is unsafe."),
        ]

    def _total(self) -> str:
        """Rounded down to a tenth of a period: three digits would blur the number of a year."""
        scale = 10.0 ** math.floor(math.log10(self._result.period) - 1)
        total = scale * math.floor(round(self._result.total_life / scale, 6))
        if not self._forecast.axis.dated or self._forecast.axis.origin_time:
            template = N_("On the table's own count of time, the total life ends at {total:exact}.")
        else:
            template = N_("From the start of the records, the total life is {total:time_exact}.")
        return self._task.say(template, total=total)

    def _warning(self, notice: Notice) -> Message:
        values: dict[str, Any] = dict(notice.values)
        if "time" in values:
            values["time"] = self._forecast.axis.name(values["time"])
        for key in values.keys() & {"cost", "usual"}:
            values[key] = self._forecast.money(formats.number(values[key]))
        return self._task.warning(replace(notice, values=values))
