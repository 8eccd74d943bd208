"""Which way each parameter wears, the level at which lives end, and a unit's pace towards it."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from resurs_engine.arrays import Bools, Floats
from resurs_engine.fleet_log.inputs import Parameter
from resurs_engine.fleet_log.record import FAILURE, Record
from resurs_engine.fleet_log.traits import Gauge, Traits

MIN_ENDS = 4
_RARE = 0.1  # of the ended lives
_CLEAR = 3.0  # standard errors of the fleet's mean rise
_FAR = 8.0  # times the noise: so great a rise is wear, even if few units show it
_SAME_MODE = 0.6  # of the greatest rise at a failure; units that rose less failed of something else
_SURE = 2.0  # standard errors of a slope


@dataclass(frozen=True)
class Goal:
    """A level that ends a life: a limit, or that at which the fleet's units failed.

    It is `rare` if too few of the lives ended there to show how a unit comes to it.
    """

    parameter: int
    sign: int
    level: float
    is_limit: bool
    rare: bool

    def time_left(self, traits: Traits, sure: bool) -> Floats:
        """At the faster of a unit's two slopes; if it must be `sure`, less what noise explains."""
        own = self.parameter
        rate = (self.sign * traits.slope[..., own] - sure * _SURE * traits.error[..., own]).max(0)
        margin = self.sign * (self.level - traits.reading[:, own])
        left = np.divide(margin, rate, out=np.full(len(rate), math.inf), where=rate > 1e-9)
        left = np.where(margin <= 0, 0, np.maximum(left - traits.stale[:, own], 0))
        return np.where(np.isnan(margin), math.inf, left)


class Wear:
    """Levels are the gauge's, so 0 is a new unit. `failure` is NaN where it is not known."""

    def __init__(self, fleet: Record, gauge: Gauge, parameters: Sequence[Parameter]) -> None:
        final = gauge.traits(fleet, fleet.end_rows)
        found = [
            _course(final, own, fleet.cause == FAILURE, gauge.noise[own])
            for own in range(len(parameters))
        ]
        self.sign, self.failure, foretold = np.transpose(found)
        self.wears: Bools = self.sign != 0
        fewest = max(MIN_ENDS, _RARE * fleet.ended.sum())
        self.goals: list[Goal] = []
        for own, parameter in enumerate(parameters):
            rare = (fleet.cause[fleet.ended] == own).sum() < fewest
            for sign, limit in parameter.limits:
                level = float(gauge.standard(np.array(limit), own))
                self.goals.append(Goal(own, sign, level, True, rare))
            if foretold[own]:
                rare = foretold[own] < fewest
                self.goals.append(Goal(own, self.sign[own], self.failure[own], False, rare))

    def shares(self, levels: Floats) -> Floats:
        """Of each parameter's way from new to its nearest goal; 0 where it has none."""
        shares = np.zeros_like(levels)
        for goal in self.goals:
            if goal.sign * goal.level > 0:
                own = shares[:, goal.parameter]
                np.maximum(own, levels[:, goal.parameter] / goal.level, out=own)
        return shares


def _course(final: Traits, parameter: int, failed: Bools, noise: float) -> tuple[float, float, int]:
    """The way that it wears or 0, its usual level at the failures it foretold, and their count."""
    read = ~np.isnan(final.reading[:, parameter])
    rises = final.rise[read, parameter]
    if len(rises) < 2 or np.abs(rises).max() < 1e-6:
        return 0.0, math.nan, 0
    sign = math.copysign(1, rises.mean())
    usual = sign * rises.mean() > _CLEAR * rises.std(ddof=1) / math.sqrt(len(rises))
    far = sign * rises[np.abs(rises) > _FAR * noise]
    if not (usual or (len(far) and far.min() > 0)):
        return 0.0, math.nan, 0
    levels = sign * final.level[0, read & failed, parameter]
    if not len(levels) or (top := np.quantile(levels, 0.98)) <= 2 * noise:
        return sign, math.nan, 0
    levels = levels[levels >= _SAME_MODE * top]
    return sign, sign * float(np.median(levels)), len(levels)
