"""A computed plan, with what its sentences, charts and working all need."""

import datetime
from collections.abc import Sequence
from dataclasses import dataclass

from resurs_app.methods.maintenance.learning import Learned
from resurs_engine.maintenance import MaintenanceResult, SubsystemPlan


@dataclass(frozen=True)
class Plan:
    """`others` are the periods and policies at the harsh and the mild end of the fits.

    It is judged `as_of` one day, and the plant was last `visited` on that or an earlier one.
    """

    result: MaintenanceResult
    parts: Sequence[Learned]
    others: Sequence[tuple[float, Sequence[SubsystemPlan]]]
    as_of: datetime.date | None
    visited: datetime.date | None

    @property
    def period_range(self) -> tuple[float, float] | None:
        periods = [self.result.period, *(period for period, _plans in self.others)]
        return (min(periods), max(periods)) if self.others else None

    def threshold_range(self, index: int) -> tuple[float, float] | None:
        """Of the wear from which a working subsystem is no longer left as it is."""
        if not self.others or self.parts[index].fit is None:
            return None
        plans = [self.result.subsystems[index], *(own[index] for _period, own in self.others)]
        starts = [
            next((rule.start for rule in plan.rules("working") if not rule.action.keeps_wear), 1.0)
            for plan in plans
        ]
        return min(starts), max(starts)
