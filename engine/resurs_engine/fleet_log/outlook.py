"""All that a fleet has taught, and the quantiles of life that follow from it for any unit."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from resurs_engine.arrays import Bools, Floats, Ints
from resurs_engine.fleet_log.cuts import cuts_of
from resurs_engine.fleet_log.errors import LEVELS
from resurs_engine.fleet_log.inputs import Parameter
from resurs_engine.fleet_log.learning import Model
from resurs_engine.fleet_log.record import FAILURE, Record
from resurs_engine.fleet_log.ridge import OUTSIDER
from resurs_engine.fleet_log.screening import screened
from resurs_engine.fleet_log.traits import Gauge, Traits
from resurs_engine.fleet_log.wear import MIN_ENDS, Wear
from resurs_engine.progress import Progress, stage

PACE_MEDIAN, PACE_SCATTER = 0.7, 0.6
"""Assumed where the fleet cannot show them: the median life as a share of that at the unit's own
pace, since wear mostly speeds up, and the standard deviation of its logarithm."""


@dataclass(frozen=True)
class Quantiles:
    """A row of lives for each inspection, and the parameter whose pace set its bound, or -1."""

    lives: Floats
    paced_by: Ints


class Outlook:
    """Lives are in typical lives, at the probabilities `levels`, which `bound` indexes."""

    def __init__(
        self, fleet: Record, parameters: Sequence[Parameter], gamma: float, progress: Progress
    ) -> None:
        self.fleet, self.gauge = fleet, Gauge(fleet)
        self.levels = np.union1d(LEVELS.round(12), [0.5, round(1 - gamma, 12) or 1 - gamma])
        self.bound, self.median = (int(np.abs(self.levels - p).argmin()) for p in (1 - gamma, 0.5))
        self.wear = Wear(fleet, self.gauge, parameters)
        self.cuts = cuts = cuts_of(fleet, self.gauge)
        self.model: Model | None = None
        self.tells: Floats | None = None
        self.telling: Bools = self.wear.wears
        if cuts.ends >= MIN_ENDS:
            screening = screened(fleet, cuts, self.wear.wears, stage(progress, 0, 0.4))
            latest = self.gauge.traits(fleet, fleet.end_rows[cuts.owner])
            self.model = Model(cuts, latest, screening, self.wear, stage(progress, 0.4, 1))
            self.tells, self.telling = screening.tells, screening.tells > 0
        self.goals = [
            g for g in self.wear.goals if g.is_limit or g.rare or self.telling[g.parameter]
        ]

    def quantiles(self, traits: Traits, units: Ints, strange: Bools) -> Quantiles:
        """`units` are their numbers in the fleet, or -1. A `strange` one is held to its pace."""
        if self.model is None:
            return self._paced(self._by_chance(len(units)), traits, np.ones(len(units), bool))
        folds = np.where(units < 0, OUTSIDER, self.cuts.folds[units])
        return self._paced(self.model.lives(traits, folds, self.levels), traits, strange)

    def trial_bounds(self, traits: Traits, units: Ints) -> Floats:
        assert self.model is not None
        lives = self.model.trial_lives(traits, units, self.levels)
        return self._paced(lives, traits, np.zeros(len(units), bool)).lives[:, self.bound]

    def _by_chance(self, count: int) -> Floats:
        """As if the few failures, and one more, had come at random in the fleet's whole service."""
        fleet = self.fleet
        served = float((fleet.end - fleet.time[fleet.first]).sum()) / self.gauge.life
        failures = int((fleet.cause == FAILURE).sum())
        mean = served / (failures + 1) if failures else math.inf
        return np.tile(-np.log1p(-self.levels) * mean, (count, 1))

    def _paced(self, lives: Floats, traits: Traits, untaught: Bools) -> Quantiles:
        """No bound passes the time in which the unit's own pace brings it to a limit.

        Where the fleet cannot show how a goal is reached, that pace is all there is to go by.
        """
        from scipy.special import ndtri

        spread = np.exp(PACE_SCATTER * ndtri(self.levels))
        paced_by = np.full(len(lives), -1)
        for goal in self.goals:
            rough = untaught | goal.rare
            left = goal.time_left(traits, sure=not self.wear.wears[goal.parameter])
            plain = goal.time_left(traits, sure=True) / spread[self.bound]
            medians = np.where(rough, PACE_MEDIAN * left, plain if goal.is_limit else math.inf)
            cap = medians[:, None] * spread
            paced_by[cap[:, self.bound] < lives[:, self.bound]] = goal.parameter
            lives = np.minimum(lives, cap)
        return Quantiles(lives, paced_by)
