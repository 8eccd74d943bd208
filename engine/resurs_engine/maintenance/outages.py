"""When in the period a subsystem or a group is down.

Work starts together at the inspection, and failures that wait pile up before the next one. So
chances are combined phase by phase: mean availabilities would understate a pair's downtime.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from resurs_engine.arrays import Floats
from resurs_engine.maintenance.inputs import Subsystem

# Two phases of no length come first: on both sides of the inspection, and just after it.
INSTANTS = 2
# A call that never came would leave the long run of a standby subsystem undefined.
_LEAST_CALL = 1e-6
_TINY = 1e-300


@dataclass(frozen=True, eq=False)
class Phases:
    """The period cut into cells at `edges`. Arrays by phase have the instants, then the cells."""

    edges: Floats

    @classmethod
    def of(cls, parts: Sequence[Subsystem], period: float, cells: int) -> "Phases":
        """Even cells, cut again where work ends."""
        ends = np.unique([action.downtime for part in parts for action in part.actions])
        kept = np.linspace(0, len(ends) - 1, min(len(ends), cells)).round().astype(int)
        return cls(np.union1d(np.linspace(0, period, cells + 1), ends[kept]))

    @property
    def period(self) -> float:
        return float(self.edges[-1])

    @cached_property
    def widths(self) -> Floats:
        return np.append(np.zeros(INSTANTS), np.diff(self.edges))

    @cached_property
    def middles(self) -> Floats:
        return np.append(np.zeros(INSTANTS), (self.edges[1:] + self.edges[:-1]) / 2)

    def mean(self, by_phase: Floats) -> float:
        return float(by_phase @ self.widths) / self.period


@dataclass(frozen=True, eq=False)
class Outages:
    """By phase, and given that it is called to run: the chance of being `down`, and the number
    of outages that begin. `unready` is the chance of being down at the moment of the call.
    """

    down: Floats
    unready: Floats
    starts: Floats

    @property
    def count(self) -> float:
        """In a period. A failure and its repair at the inspection are one outage."""
        return float(self.down[1] - self.down[0] + self.starts.sum())

    def scaled(self, time: float, count: float) -> "Outages":
        factors = np.where(np.arange(len(self.down)) < INSTANTS, count, time)
        down = np.minimum(self.down * factors, 1)
        return Outages(down, down, self.starts * count)


@dataclass(frozen=True, eq=False)
class Call:
    """By phase: the `chance` that a standby member is called, and how many calls begin."""

    phases: Phases
    chance: Floats
    starts: Floats

    @property
    def duty(self) -> float:
        return max(self.phases.mean(self.chance), _LEAST_CALL)

    @cached_property
    def ages(self) -> Floats:
        """About how long a call has lasted, by phase: half of what its flow takes to fill it."""
        filling = self.chance * self.phases.widths / np.maximum(self.starts, 1e-100)
        return np.asarray(np.minimum(filling / 2, self.phases.middles))

    def runs(self) -> list[tuple[float, float]]:
        """The chance and length of a short and a long run, each with half the running time."""
        period, time = self.phases.period, self.duty * self.phases.period
        usual = 2 * self.phases.mean(self.chance * self.ages) / self.duty
        usual = max(usual, time, 1e-4 * period)
        long = min(1.5 * usual, period)
        often = min(time / usual, 1 - time / 2 / long)
        return [(often, time / 2 / often), (time / 2 / long, long)]


@dataclass(frozen=True, eq=False)
class Shortfall:
    """A group's members so far. Row r is the chance that r more are needed, by phase.

    `fresh` is the same at the moment of a call, and `rises` counts the times that it rises to r.
    """

    chances: Floats
    fresh: Floats
    rises: Floats

    @classmethod
    def before_any(cls, needed: int, phases: int) -> "Shortfall":
        chances = np.zeros((needed + 1, phases))
        chances[-1] = 1
        return cls(chances, chances, np.zeros_like(chances))

    def after(self, member: Outages, standby: bool) -> "Shortfall":
        rises = _advanced(self.rises, member.down) + self.chances * member.starts
        if standby:  # the member is called just then, and has had no time to fail
            rises[1] += self.rises[1] * (member.unready - member.down)
        chances, fresh = _advanced(self.chances, member.down), _advanced(self.fresh, member.unready)
        return Shortfall(chances, fresh, rises)

    @property
    def outages(self) -> Outages:
        return Outages(self.chances[1:].sum(axis=0), self.fresh[1:].sum(axis=0), self.rises[1])

    def call(self, of_group: Call | None, phases: Phases) -> Call:
        """That of the next member of a standby group."""
        short = self.outages
        if of_group is None:
            return Call(phases, short.down, short.starts)
        starts = of_group.chance * short.starts + of_group.starts * short.unready
        return Call(phases, of_group.chance * short.down, starts)

    def price(self, stakes: Floats) -> Floats:
        """What it costs that the next member is down, given the `stakes` after it."""
        return np.asarray((self.chances[1:] * np.diff(stakes, axis=0)).sum(axis=0))


def stakes_after(
    needed: int, price: Floats, downs: Sequence[Floats], running_costs: Sequence[Floats | float]
) -> list[Floats]:
    """For each member, row r is what it costs that r more are still needed after it.

    That is the `price` of the group being down, and the cost of running those that stand by.
    """
    stakes = np.zeros((needed + 1, len(price)))
    stakes[1:] = price
    found = []
    for down, cost in zip(downs[::-1], running_costs[::-1], strict=True):
        found.append(stakes)
        stakes = np.vstack([stakes[:1], cost + down * stakes[1:] + (1 - down) * stakes[:-1]])
    return found[::-1]


def blame(needed: int, members: Sequence[Outages]) -> Floats:
    """Each member's share of its group's downtime, by phase: as often as it is down and decides."""
    downs = [member.down for member in members]
    shortfall, weights = Shortfall.before_any(needed, len(downs[0])), []
    stakes = stakes_after(needed, np.ones_like(downs[0]), downs, [0.0] * len(downs))
    for member, after in zip(members, stakes, strict=True):
        # Where several are always down none decides, and the small term shares it among them.
        weights.append(member.down * (shortfall.price(after) + 1e-100))
        shortfall = shortfall.after(member, standby=False)
    return np.asarray(weights / np.maximum(np.sum(weights, axis=0), _TINY))


def _advanced(rows: Floats, down: Floats) -> Floats:
    """A member that works lowers the need by one, but not below none."""
    moved = rows * down
    moved[0] = rows[0]
    moved[:-1] += rows[1:] * (1 - down)
    return moved
