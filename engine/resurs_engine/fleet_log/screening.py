"""How much each parameter tells: the share of a forecast's error that it removes."""

import math
from dataclasses import dataclass

import numpy as np

from resurs_engine.arrays import Bools, Floats
from resurs_engine.fleet_log.cuts import Cuts
from resurs_engine.fleet_log.record import Record
from resurs_engine.fleet_log.rivals import BOTH, Design, Rival, losses
from resurs_engine.fleet_log.traits import Traits
from resurs_engine.grouped import total
from resurs_engine.progress import Progress

BY_AGE = Design("age", lambda traits: traits.age[:, None], np.ones(1), ("root",), 12)
AGE_WEIGHT = 0.5
_LEAST = 0.02
_CHANCE = 0.05  # that any of the useless parameters passes for a telling one
_WEAKER = 0.6  # of what the best one tells
_BINS = 6


@dataclass(frozen=True)
class Screening:
    """By parameter. `tells` is 0 for one that is not used; `weights` are those of its traits."""

    tells: Floats
    weights: list[Floats]

    @property
    def used(self) -> list[int]:
        return [int(parameter) for parameter in np.flatnonzero(self.tells)]


def screened(fleet: Record, cuts: Cuts, wears: Bools, progress: Progress) -> Screening:
    """Each is tried against age alone, and the weaker ones also beside the best.

    Where units fail in two ways, the sign of one may tell little until the other is known.
    A parameter that `wears` need only help. Any other must help by more than chance.
    """
    from scipy.special import stdtrit

    count, ended = len(wears), cuts.ended
    weights = [_weights(cuts.traits.of(own)[ended], cuts.lived[ended]) for own in range(count)]
    clear = stdtrit(cuts.ends - 1, 1 - _CHANCE / count)

    def by_unit(*designs: Design) -> Floats:
        lives = np.concatenate([Rival(design, cuts).at_cuts for design in designs])
        found = min(losses(cuts, lives), key=np.sum)
        return total(found, cuts.owner, len(fleet.names))[np.unique(cuts.owner)]

    def gain(parameter: int, before: Floats, after: Floats) -> float:
        gains = before - after
        removed = float(gains.sum() / max(before.sum(), 1e-12))
        is_clear = gains.mean() > clear * gains.std(ddof=1) / math.sqrt(len(gains))
        counts = removed > _LEAST and weights[parameter].any() and (is_clear or wears[parameter])
        return removed if counts else 0.0

    plain, alone = by_unit(BY_AGE), []
    for own in range(count):
        progress(own / count / 2)
        alone.append(by_unit(*_designs([own], weights)))
    tells = np.array([gain(own, plain, alone[own]) for own in range(count)])
    best = int(tells.argmax())
    for own in np.flatnonzero(tells < _WEAKER * tells[best]).tolist():
        progress((1 + own / count) / 2)
        beside = gain(own, alone[best], by_unit(*_designs([best, own], weights)))
        tells[own] = max(tells[own], beside)
    return Screening(tells, weights)


def _designs(parameters: list[int], weights: list[Floats]) -> list[Design]:
    def levels(traits: Traits) -> Floats:
        return np.take(traits.level[0], parameters, axis=1)

    def course(traits: Traits) -> Floats:
        return np.column_stack([traits.age, *map(traits.of, parameters)])

    every = np.concatenate([[AGE_WEIGHT], *(weights[own] for own in parameters)])
    return [
        Design("levels", levels, np.ones(len(parameters)), BOTH, 15 * len(parameters)),
        Design("course", course, every, BOTH),
    ]


def _weights(traits: Floats, lives: Floats) -> Floats:
    """Each column's correlation ratio with the life left, which also sees a link that bends."""
    roots, ratios = np.sqrt(lives) - np.sqrt(lives).mean(), []
    for column in traits.round(7).T:
        bins = np.searchsorted(np.quantile(column, np.arange(1, _BINS) / _BINS), column)
        explained = (np.bincount(bins, roots) ** 2 / np.maximum(np.bincount(bins), 1)).sum()
        ratios.append(math.sqrt(explained) if np.ptp(column) else 0.0)
    found: Floats = np.array(ratios) / (np.linalg.norm(ratios) or 1)
    return found
