"""A computed forecast of costs, with what its sentence, charts and working all need."""

import datetime
from dataclasses import dataclass

from resurs_app.analysis.task import Task
from resurs_app.language import formats
from resurs_app.methods.cost.timeline import Timeline
from resurs_engine.cost import CostResult


@dataclass(frozen=True)
class Forecast:
    task: Task
    result: CostResult
    timeline: Timeline

    @property
    def now(self) -> float:
        return float(self.result.times[0])

    @property
    def reach(self) -> float:
        """How far ahead to show: somewhat past the answer, within the horizon."""
        result = self.result
        span = self.now - float(result.history.time[0])
        return min(result.horizon, max(2 * result.gamma_life, span / 2))

    @property
    def end_date(self) -> datetime.date | None:
        """By the table's own dates; for numbered periods, the last ends at the inspection."""
        if self.timeline.axis.origin is None:
            return self.task.date_after(self.result.gamma_life)
        return self.timeline.day(self.result.total_life)

    @property
    def excluded(self) -> list[tuple[str, float]]:
        """The name and the cost as paid of each period left out."""
        history = self.result.history
        left_out = zip(history.time[~history.used], history.paid[~history.used], strict=True)
        return [(self.timeline.name(float(time)), float(paid)) for time, paid in left_out]

    def money(self, amount: str) -> str:
        currency = self.task.values["currency"]
        return f"{amount}{formats.NBSP}{currency}" if currency else amount

    def in_currency(self, title: str) -> str:
        currency = self.task.values["currency"]
        return f"{title}, {currency}" if currency else title
