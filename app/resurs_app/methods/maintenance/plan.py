"""A computed plan, with what its sentences, charts and working all need."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from resurs_app.methods.maintenance.learning import Learned
from resurs_engine.maintenance import Action, MaintenanceResult, SubsystemPlan


@dataclass(frozen=True)
class Plan:
    """`others` are the periods and policies at the harsh and the mild end of the fits."""

    result: MaintenanceResult
    parts: Sequence[Learned]
    others: Sequence[tuple[float, Sequence[SubsystemPlan]]] = ()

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


def units_due(part: Learned, plan: SubsystemPlan) -> Iterator[tuple[Action, list[str]]]:
    """The work that the plan has for the units of the records, by their last readings."""
    for rule in plan.rules("working"):
        end = rule.end if rule.end < 1 else math.inf
        due = [name for name, wear in part.last_wear.items() if rule.start <= wear < end]
        if due and not rule.action.keeps_wear:
            yield rule.action, [name or plan.name for name in due]
