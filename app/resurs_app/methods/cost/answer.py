"""The cost-based life, as the user is told it."""

import math
from dataclasses import replace
from typing import Any

from resurs_app.analysis.answer import Answer, Record
from resurs_app.analysis.verdict import Verdict
from resurs_app.language import N_, _, formats, say, say_count
from resurs_app.messages import Message
from resurs_app.methods.cost.charts import cost_chart, keeping_chart, limit_chart, probability_chart
from resurs_app.methods.cost.forecast import Forecast
from resurs_app.methods.cost.working import working
from resurs_app.presentation.blocks import Block
from resurs_app.presentation.chart import Chart
from resurs_engine.notices import Notice

_RESULT_KEYS = (
    *("gamma_life", "total_life", "whole_periods", "period", "beyond_horizon"),
    *("intercept", "slope", "residual_sd", "times", "mean", "lower", "upper", "probability"),
    *("life", "cautious_life", "cautious_upper", "economic_life", "least_cost"),
)
_MOST_NAMED = 6


class CostAnswer(Answer):
    def __init__(self, forecast: Forecast, verdict: Verdict) -> None:
        self._forecast, self._task, self._result = forecast, forecast.task, forecast.result
        warnings = [*map(self._warning, self._result.warnings), *forecast.notes]
        super().__init__(verdict, self._task.unit, warnings)

    def record(self) -> Record:
        economics = self._result.economics
        return {
            **{key: getattr(self._result, key) for key in _RESULT_KEYS},
            "cost_of_waiting": self._forecast.cost_of_waiting,
            "economic_range": economics.near_best if economics else None,
            "gamma_life_date": self._forecast.axis.day(self._result.total_life),
            "excluded": [{"period": name, "cost": cost} for name, cost in self._forecast.excluded],
        }

    def finding(self) -> str:
        return self._by_price() if self._forecast.ends_by_price else self._by_limit()

    def details(self) -> list[str]:
        forecast, result = self._forecast, self._result
        remarks = []
        if result.economics and result.inputs.limit:
            remarks.append(self._by_limit() if forecast.ends_by_price else self._by_price())
        if result.economics and not result.economics.beyond_horizon:
            first, last = result.economics.near_best
            text = self._task.say(
                "Owning it then costs {cost} a period. Replacing it at any age from {first:about} "
                "to {last:time} costs at most 1 % more.",
                cost=forecast.money(formats.about(result.economics.least_cost)),
                first=first * result.period,
                last=last * result.period,
            )
            remarks.append(text)
        if (extra := forecast.cost_of_waiting or 0) > 0:
            template = N_("Keeping it one more period costs about {cost} more than replacing it.")
            if self.unit.per_year:
                template = N_("Keeping it one more year costs about {cost} more than replacing it.")
            remarks.append(say(template, cost=forecast.money(formats.about(extra))))
        if result.gamma_life > 0 and not result.beyond_horizon:
            text = say_count(
                "The published method, which is less cautious, gives {life:time_down}: {count} "
                "whole period after period {last}.",
                "The published method, which is less cautious, gives {life:time_down}: {count} "
                "whole periods after period {last}.",
                result.whole_periods,
                self.unit,
                life=result.gamma_life,
                last=forecast.axis.name(forecast.now),
            )
            remarks.append(f"{text} {self._total()}")
        if names := [name for name, _cost in forecast.excluded]:
            shown = "; ".join(names[:_MOST_NAMED] + ["…"] * (len(names) > _MOST_NAMED))
            remarks.append(say("Periods left out: {periods}.", periods=shown))
        return remarks

    def charts(self) -> list[Chart]:
        forecast, result = self._forecast, self._result
        charts = [cost_chart(forecast)]
        if result.economics:
            charts.insert(
                0 if forecast.ends_by_price else 1, keeping_chart(forecast, result.economics)
            )
        if limit := result.inputs.limit:
            charts += [limit_chart(forecast, limit), probability_chart(forecast, limit)]
        return charts

    def working(self) -> list[Block]:
        return working(self._forecast)

    def assumptions(self) -> list[str]:
        found = [_("Costs go on rising as they have, and the object is used as before.")]
        if self._result.inputs.limit:
            found.append(
                _("The probability is that of one period's cost, not of all the periods together.")
            )
        if self._result.economics:
            found.append(
                _(
                    "A new machine would cost as much to keep as this one did. The economic life "
                    "is a best estimate, not a bound."
                )
            )
        return [
            *found,
            _("The method is Novikov's. It tells when upkeep is too dear, not when it is unsafe."),
        ]

    def _by_limit(self) -> str:
        result = self._result
        if result.cautious_life == 0:
            template = N_("No life is left by cost: the limit of {limit} a period is at risk now.")
        elif not self._forecast.limit_in_sight:
            template = N_(
                "More than {life:time_down}: that far, a period's cost stays within {limit} with "
                "a probability of at least {gamma:percent}."
            )
        else:
            template = N_(
                "{life:time_down} more: until then, a period's cost stays within {limit} with a "
                "probability of at least {gamma:percent}."
            )
        limit = self._forecast.money(formats.exact(result.inputs.limit or 0))
        return self._task.say(
            template, life=result.cautious_life, limit=limit, gamma=result.inputs.gamma
        )

    def _by_price(self) -> str:
        result, economics = self._result, self._result.economics
        assert economics is not None
        if economics.beyond_horizon:
            return self._task.say(
                "Keeping it is cheaper than replacing it for more than {life:time_down}.",
                life=result.horizon,
            )
        if economics.remaining:
            template = N_(
                "It is cheapest to replace it in {life:time_down}, at an age of {best:time}."
            )
        else:
            template = N_(
                "It is time to replace it: the cheapest age to do so is {best:time}, and it has "
                "served {age:time}."
            )
        best, age = (count * result.period for count in (economics.life, economics.age))
        return self._task.say(template, life=economics.remaining, best=best, age=age)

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
            name = self._forecast.axis.name(values["time"])
            values |= {
                "time": name,
                "typed": ": ".join(filter(None, [self._forecast.machine, name])),
            }
        for key in values.keys() & {"cost", "usual"}:
            values[key] = self._forecast.money(formats.number(values[key]))
        return self._task.warning(replace(notice, values=values))
