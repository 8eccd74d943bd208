"""A computed forecast of costs, with what its sentence, charts and working all need."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from resurs_app.analysis.life import Life
from resurs_app.analysis.task import Task
from resurs_app.language import N_, _, formats, say
from resurs_app.messages import Message
from resurs_app.methods.cost.form import CostForm
from resurs_app.register.limits_check import LastReading
from resurs_app.register.timing.axis import TimeAxis
from resurs_engine.cost import CostResult


@dataclass(frozen=True)
class Forecast:
    task: Task[CostForm]
    result: CostResult
    axis: TimeAxis
    notes: Sequence[Message]
    machine: str
    unfinished: float

    @property
    def life(self) -> Life:
        result, limit, reading = self.result, self.result.inputs.limit, None
        if limit and any(notice.code == "cost_over_limit" for notice in result.warnings):
            cost, currency = (
                float(result.history.cost[result.history.used][-1]),
                self.task.inputs.currency,
            )
            reading = LastReading(
                _("Cost per period"), currency or "", cost, limit, max(cost / limit - 1, 0)
            )
        if limit and self.unfinished >= limit:
            name, currency = _("Cost of the unfinished period"), self.task.inputs.currency
            reading = LastReading(
                name, currency or "", self.unfinished, limit, self.unfinished / limit - 1
            )
        horizon = result.life if result.open_ended else None
        template = N_("another period of waiting costs about {cost}")
        if self.task.unit.per_year:
            template = N_("another year of waiting costs about {cost}")
        extra = max(self.cost_of_waiting or 0, 0)
        words = say(template, cost=self.money(formats.about(extra))) if extra else ""
        return Life(
            result.life, self.axis, self.now, horizon, reading=reading, stake=(extra, words)
        )

    @property
    def ends_by_price(self) -> bool:
        return self.result.life < self.result.cautious_life

    @property
    def cost_of_waiting(self) -> float | None:
        """Keeping it through the next year, or period, less the same time at the cheapest age."""
        result, found = self.result, self.result.economics
        if found is None:
            return None
        per_year = self.task.unit.per_year
        ahead = max(round(per_year / result.period), 1) if per_year else 1
        now = min(round(found.age), len(found.costs) - 1)
        then = min(now + ahead, len(found.costs))
        annuity = np.cumsum(np.append(0, found.discount ** np.arange(1.0, len(found.costs) + 1)))
        extra = np.append(0, found.costs - found.least_cost) * annuity
        return float((extra[then] - extra[now]) / found.discount**now)

    @property
    def limit_in_sight(self) -> bool:
        return self.result.cautious_life < self.result.horizon

    @property
    def now(self) -> float:
        return float(self.result.times[0])

    @property
    def reach(self) -> float:
        """How far ahead to show: somewhat past the answer, within the horizon."""
        result = self.result
        span = self.now - float(result.history.time[0])
        by_limit = 0 if result.beyond_horizon else 1.2 * result.gamma_life
        return min(result.horizon, max(2 * result.life, span / 2, by_limit))

    @property
    def excluded(self) -> list[tuple[str, float]]:
        """The name and the cost as paid of each period left out."""
        history = self.result.history
        left_out = zip(history.time[~history.used], history.paid[~history.used], strict=True)
        return [(self.axis.name(float(time)), float(paid)) for time, paid in left_out]

    def money(self, amount: str) -> str:
        currency = self.task.inputs.currency
        return f"{amount}{formats.NBSP}{currency}" if currency else amount

    def in_currency(self, title: str) -> str:
        currency = self.task.inputs.currency
        return f"{title}, {currency}" if currency else title
