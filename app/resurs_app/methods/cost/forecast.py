"""A computed forecast of costs, with what its sentence, charts and working all need."""

from dataclasses import dataclass

from resurs_app.analysis.task import Task
from resurs_app.language import formats
from resurs_app.methods.cost.form import CostForm
from resurs_app.register.time_axis import TimeAxis
from resurs_engine.cost import CostResult


@dataclass(frozen=True)
class Forecast:
    task: Task[CostForm]
    result: CostResult
    axis: TimeAxis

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
