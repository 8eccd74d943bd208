"""The conditional mean from rival ridge regressions, weighted by their leave-one-out errors.

Each regression is shrunk towards "the unit changes from its last reading as the fleet does on
average". Averaging rivals is steadier than picking one, when a few units must tell them apart.
"""

import math
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from resurs_engine.arrays import Floats
from resurs_engine.forecast.expansion import NEGLIGIBLE
from resurs_engine.forecast.grid import Grid
from resurs_engine.forecast.summaries import pooling, summary_sets
from resurs_engine.forecast.terms import Terms, powers
from resurs_engine.progress import Progress

SHRINKAGES = (0.03, 1.0)
"""Slight and firm: the weight of the prior for each summary, counted in fleet units."""
TEMPER = 0.5
"""Weights are the root of the likelihood, since errors from one small fleet overstate evidence."""


@dataclass(frozen=True)
class Fit:
    mean: Floats
    errors: Floats
    """Of each fleet unit at each time, forecast by rivals fitted and weighted without it."""
    leverage: Floats
    unit_leverage: float
    blur: Floats

    @property
    def squared_errors(self) -> Floats:
        """At the times ahead, with what measurement error adds."""
        squares: Floats = self.errors[:, 1:] ** 2 + (self.blur[:, 1:] ** 2).sum(axis=0)
        return squares


@dataclass(frozen=True)
class _Rival:
    slopes: Floats
    leverage: Floats
    unit_leverage: float

    def errors(self, terms: Terms, outcomes: Floats) -> Floats:
        return (outcomes - terms.fleet @ self.slopes) / (1 - self.leverage)[:, None]


def fit(grid: Grid, order: int, error_sd: float | Floats, progress: Progress) -> Fit:
    """`error_sd` is of all the unit's readings, or of each."""
    pool, resolution = pooling(len(grid.history.time)), grid.resolution
    sizes = 1 / pool.max(axis=0)
    readings = grid.history.value @ pool
    if isinstance(error_sd, np.ndarray):
        error_sd = np.sqrt(error_sd**2 @ pool)
    terms = powers(grid.past @ pool, readings, error_sd / np.sqrt(sizes), order, resolution)
    centre = grid.future.mean(axis=0)
    outcomes = grid.future - centre
    sets = [_with_powers(s, terms, order) for s in summary_sets(grid.history.time @ pool, sizes)]
    rivals = list(_rivals(terms, outcomes, sets, order))

    floor = max(resolution, NEGLIGIBLE * float(outcomes.std())) ** 2
    scores = []
    for done, rival in enumerate(rivals):
        progress(done / len(rivals))
        scores.append(_scores(rival, terms, outcomes, floor))
    evidence = -TEMPER * grid.units / 2 * np.array(scores)
    weights = np.exp(evidence - evidence.max(axis=0))
    weights /= weights.sum(axis=0)

    errors = np.zeros_like(outcomes)
    for rival, without_each in zip(rivals, weights[:, :-1], strict=True):
        progress(1.0)
        errors += without_each[:, None] * rival.errors(terms, outcomes)
    overall = weights[:, -1]
    slopes = np.tensordot(overall, [rival.slopes for rival in rivals], axes=1)
    return Fit(
        centre + terms.unit @ slopes,
        errors,
        overall @ [rival.leverage for rival in rivals],
        float(overall @ [rival.unit_leverage for rival in rivals]),
        terms.noise @ slopes / math.sqrt(grid.units),
    )


def _with_powers(summaries: Floats, terms: Terms, order: int) -> Floats:
    """The summaries as weights on the terms, and the higher powers of each reading that is one."""
    every = np.eye(len(terms.unit))
    linear = every[:, ::order] @ (summaries * terms.scale[:, None] / terms.scale.max())
    plain = np.count_nonzero(summaries, axis=0) == 1
    readings = np.flatnonzero(summaries[:, plain].any(axis=1))
    higher = (readings[:, None] * order + np.arange(1, order)).ravel()
    return np.hstack([linear, every[:, higher]])


def _rivals(terms: Terms, outcomes: Floats, sets: list[Floats], order: int) -> Iterator[_Rival]:
    units = len(outcomes)
    prior = np.zeros((len(terms.unit), outcomes.shape[1]))
    prior[-order] = terms.scale[-1]
    yield _Rival(prior, np.full(units, 1 / units), 1 / units)

    gram = terms.fleet.T @ terms.fleet + terms.noise.T @ terms.noise
    unexplained = terms.fleet.T @ outcomes - gram @ prior
    for summaries in sets:
        variances = np.einsum("ts,ts->s", summaries, gram @ summaries) / units
        varying = variances > NEGLIGIBLE**2 * (summaries**2).sum(axis=0)
        standard = summaries[:, varying] / np.sqrt(variances[varying])
        count = standard.shape[1]
        fleet, unit = terms.fleet @ standard, terms.unit @ standard
        for shrinkage in SHRINKAGES:
            inverse = np.linalg.inv(
                standard.T @ gram @ standard + shrinkage * count * np.eye(count)
            )
            influence = fleet @ inverse
            yield _Rival(
                prior + standard @ inverse @ (standard.T @ unexplained),
                1 / units + np.einsum("us,us->u", influence, fleet),
                1 / units + float(np.square(influence @ unit).sum()),
            )


def _scores(rival: _Rival, terms: Terms, outcomes: Floats, floor: float) -> Floats:
    """The mean log squared error over the times ahead: without each unit in turn, then with all."""
    squares = rival.errors(terms, outcomes)[:, 1:] ** 2
    total = squares.sum(axis=0) + np.square(terms.noise @ rival.slopes[:, 1:]).sum(axis=0)
    scores: Floats = np.log(np.vstack([total - squares, total]) + floor).mean(axis=1)
    return scores
