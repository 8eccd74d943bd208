"""The whole system run on continuous wear.

Copies of it follow one another on one line of time, counted in periods. A member of a standby
group depends only on those before it, so each subsystem is simulated once, in turn.
"""

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import partial

import numpy as np

from resurs_engine.arrays import Floats
from resurs_engine.maintenance.groups import Group, Member
from resurs_engine.maintenance.simulation import Simulator
from resurs_engine.maintenance.spells import Spells, overlap
from resurs_engine.progress import Progress

_BATCH_PERIODS = 240_000
_LIVES = 8
_STEPS = 60, 300
# Where the simulation is only a check, a few batches do. Standby groups take their figures from it,
# so they get more, shared out among the subsystems.
_BATCHES_OF_ALL, _BATCHES = 48, (3, 16)


@dataclass(frozen=True, eq=False)
class Start:
    """The states of a subsystem's process, and their long-run `shares`."""

    simulator: Simulator
    ages: Floats
    shares: Floats


@dataclass(frozen=True)
class Watched:
    """Totals over so many `periods`; `down` is in periods too.

    `income` is per unit of time and before inspections, with its standard `error`.
    """

    periods: int
    income: float
    error: float
    rewards: Mapping[Member, float]
    failures: Mapping[Member, float]
    down: Mapping[Member, float]
    outages: Mapping[Member, float]


class SystemSimulator:
    def __init__(
        self, system: Group, stoppage_cost: float, period: float, starts: Mapping[str, Start]
    ) -> None:
        self._system, self._period, self._starts = system, period, starts
        self._stoppage_cost = stoppage_cost

    def watch(self, life: float, error: float, progress: Progress) -> Watched:
        """It aims for `error` within a budget. The first quarter of each run is left out."""
        steps = int(np.clip(_LIVES * life / self._period, *_STEPS))
        share = _BATCHES_OF_ALL // len(self._starts) if self._system.waiting else 0
        most = int(np.clip(share, *_BATCHES))
        batches: list[_Batch] = []
        incomes = np.empty(0)
        for number in range(most):
            batch = _Batch(self._starts, steps, partial(progress, number / most))
            batch.run(self._system, None)
            batches.append(batch)
            earned = sum(batch.rewards.values()) / self._period
            lost = self._stoppage_cost * batch.down[self._system]
            incomes = np.append(incomes, (earned - lost) / batch.counted)
            reached = float(incomes.std(ddof=1)) / math.sqrt(len(incomes))
            if reached <= error:
                break
        totals = (
            _summed([getattr(batch, key) for batch in batches])
            for key in ("rewards", "failures", "down", "outages")
        )
        return Watched(len(incomes) * batch.counted, float(incomes.mean()), reached, *totals)


class _Batch:
    """Each member's totals for each copy of the system."""

    def __init__(self, starts: Mapping[str, Start], steps: int, pulse: Callable[[], None]) -> None:
        self._starts, self._steps, self._pulse = starts, steps, pulse
        self._origins = steps * np.arange(_BATCH_PERIODS // steps, dtype=float)
        self.counted = steps - steps // 4
        self.rewards: dict[Member, Floats] = {}
        self.failures: dict[Member, Floats] = {}
        self.down: dict[Member, Floats] = {}
        self.outages: dict[Member, Floats] = {}

    def run(self, member: Member, calls: Spells | None) -> Spells:
        """When the member is down. Without `calls` it is always called."""
        spells = (
            self._group(member, calls) if isinstance(member, Group) else self._part(member, calls)
        )
        ends = self._origins + self._steps
        self.down[member] = spells.time_by(ends) - spells.time_by(ends - self.counted)
        self.outages[member] = 1.0 * (spells.count_by(ends) - spells.count_by(ends - self.counted))
        return spells

    def _group(self, group: Group, calls: Spells | None) -> Spells:
        downs: list[Spells] = []
        for place, member in enumerate(group.of):
            own = calls
            if group.waits(place):
                short = overlap(downs, place - group.needed + 1)
                own = overlap([short, calls], 2) if calls else short
            downs.append(self.run(member, own))
        return overlap(downs, len(downs) - group.needed + 1)

    def _part(self, name: str, calls: Spells | None) -> Spells:
        self._pulse()
        start = self._starts[name]
        self.rewards[name], self.failures[name], spells = start.simulator.in_system(
            start.ages, start.shares, self._origins, self._steps, self.counted, calls
        )
        return spells


def _summed(batches: list[dict[Member, Floats]]) -> dict[Member, float]:
    return {member: sum(float(own[member].sum()) for own in batches) for member in batches[0]}
