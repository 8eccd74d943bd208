"""What a pool's steps say together: how irregular they are, and whether wear speeds up.

Each figure is a mean over a grid, weighted by the likelihood and by a weak prior, so that two
readings an element get the prior's answer and many readings their own.
"""

from dataclasses import dataclass, fields
from itertools import product

import numpy as np

from resurs_engine import grouped
from resurs_engine.arrays import Floats, Ints
from resurs_engine.progress import Progress, stage
from resurs_engine.wear_log.steps import Fit, Steps, fit

_MOST_GROWTH = 3  # of the rate's logarithm in one span
_GROWTH_SCALE, _GROWTH_FREEDOM = 0.5, 4  # Student's prior: most wear is nearly steady
_GRID = np.linspace(-1, 1, 13)
_WANDER_SHARES = (0.02, 0.15, 0.5, 0.9)  # of a step's variance; the rest is gauge noise
# The logarithm of the spread of rates over the error of one element's rate, and its prior.
_SPREADS = np.arange(-2, 5.1, 0.875)
_SPREAD_PRIOR = -0.5 * ((_SPREADS - 1.3) / 1.5) ** 2
_PRIOR_SCATTER = 0.15  # of a usual step's size, with the weight of one step
BIAS_SHARE = 0.5
"""A visit's bias over the gauge's noise, until the visits show their own."""
_POOL_WEIGHT = 3  # steps' worth that the pool's scatter has in an element's own
_MEDIAN_TO_MEAN = 2  # of the squares of one or two normal residuals
_MOST_TRIED = 1000  # elements of a pool; more would tell no more of its figures
_FLOOR, _TINY = 1e-12, 1e-300


@dataclass(frozen=True)
class Pooled:
    """By element. `scale` is the variance of a usual step in its pool, and `own_scale` its own.

    `growth` is per span, and `bias` the variance of a visit's bias.
    """

    growth: Floats
    growth_sd: Floats
    wander_share: Floats
    scale: Floats
    own_scale: Floats
    bias: Floats

    @property
    def weights(self) -> Floats:
        return self.scale / self.own_scale


def pool_steps(steps: Steps, pool: Ints, size: Floats, progress: Progress) -> Pooled:
    """A coarse pass and a fine one. Erratic elements count for less, lest one spoil its pool.

    `size` is that of each element's readings, below which a scatter is only rounding.
    """
    count, sizes = len(pool), steps.known.sum(axis=1)
    squares = grouped.mean((steps.wear**2).sum(axis=1) / np.maximum(sizes, 1), pool, count, sizes)
    least = (_FLOOR * np.nan_to_num(size)) ** 2 + 1e-200
    prior = np.maximum(_PRIOR_SCATTER**2 * squares[pool], least)
    found = _first_guess(steps, pool, prior)
    for number in range(2):
        found = _refined(steps, pool, prior, found, stage(progress, number / 2, (number + 1) / 2))
    return found


def visit_misses(steps: Steps, fitted: Fit, weights: Floats) -> tuple[Floats, Floats]:
    """Each visit's mean residual, and each step's residual without it."""
    weights = weights[np.nonzero(steps.known)[0]]
    visits = len(steps.shared)
    common = steps.shared * grouped.mean(fitted.miss[steps.known], steps.visit, visits, weights)
    own = fitted.miss.copy()
    own[steps.known] -= common[steps.visit]
    return common, own


def _own_scale(steps: Steps, scale: Floats, misses: Floats) -> Floats:
    freedom = np.maximum(steps.known.sum(axis=1) - 1, 0)
    return np.asarray((_POOL_WEIGHT * scale + (misses**2).sum(axis=1)) / (_POOL_WEIGHT + freedom))


def _first_guess(steps: Steps, pool: Ints, prior: Floats) -> Pooled:
    """Steady wear, with a scale from medians, which only has to tell who is erratic."""
    zero, freedom = np.zeros(len(pool)), steps.known.sum(axis=1) - 1
    misses = fit(steps, pool, zero, zero + 0.5, prior).miss
    common = steps.shared * grouped.median(misses[steps.known], steps.visit, len(steps.shared))
    misses[steps.known] -= common[steps.visit]
    tells = freedom > 0
    squares = (misses[tells] ** 2).sum(axis=1) / freedom[tells]
    scale = np.maximum(
        _MEDIAN_TO_MEAN * grouped.median(squares, pool[tells], len(pool))[pool], prior
    )
    return Pooled(zero, zero + 1, zero, scale, _own_scale(steps, scale, misses), zero)


def _refined(
    steps: Steps, pool: Ints, prior: Floats, earlier: Pooled, progress: Progress
) -> Pooled:
    rows = _sample(steps, pool)
    few = Pooled(*(getattr(earlier, field.name)[rows] for field in fields(earlier)))
    means = _grid_means(steps.of(rows), pool[rows], prior[rows], few, progress)
    growth, square, share, log_scale = means[:, pool]
    scale = np.exp(log_scale)
    fitted = fit(steps, pool, growth, share, scale)
    common, own = visit_misses(steps, fitted, steps.known.any(axis=1) * earlier.weights)
    own_scale = _own_scale(steps, scale, own)
    bias = _bias(steps, pool, common, scale, fitted.noise)
    return Pooled(growth, np.sqrt(np.maximum(square - growth**2, 0)), share, scale, own_scale, bias)


def _sample(steps: Steps, pool: Ints) -> Ints:
    """At most `_MOST_TRIED` of each pool, spread evenly from the least worn to the most."""
    order = np.lexsort((*steps.wear.T, steps.wear.sum(axis=1), pool))
    size = np.bincount(pool)
    place = np.arange(len(pool)) - (np.cumsum(size) - size)[pool[order]]
    every = -(-size[pool[order]] // _MOST_TRIED)
    return np.sort(order[place % every == every // 2])


def _grid_means(
    steps: Steps, pool: Ints, prior: Floats, earlier: Pooled, progress: Progress
) -> Floats:
    """By pool: the growth, its square, the share of wander, and the logarithm of the scale."""
    pools = int(pool.max()) + 1
    member = grouped.last_best(pool, pools)
    width = np.clip(3 * earlier.growth_sd, 0.5, _MOST_GROWTH)
    weights = steps.known.any(axis=1) * earlier.weights
    points = list(product(_GRID, _WANDER_SHARES))
    evidence, figures = [], []
    for number, (offset, share) in enumerate(points):
        progress(number / len(points))
        growth = earlier.growth + offset * width
        fitted = fit(steps, pool, growth, np.full(len(pool), share), earlier.scale)
        likelihood, log_scale = _likelihood(steps, pool, fitted, weights, prior[member])
        own = growth[member]
        bend = np.log1p((own / _GROWTH_SCALE) ** 2 / _GROWTH_FREEDOM)
        possible = np.abs(own) <= _MOST_GROWTH + 1e-9
        evidence.append(np.where(possible, likelihood - (_GROWTH_FREEDOM + 1) / 2 * bend, -np.inf))
        figures.append([own, own**2, np.full(pools, share), log_scale])
    return np.asarray((_shares(np.array(evidence))[0][:, None] * np.array(figures)).sum(axis=0))


def _likelihood(
    steps: Steps, pool: Ints, fitted: Fit, weights: Floats, prior: Floats
) -> tuple[Floats, Floats]:
    """By pool, with normal rates and over their spread; and the likeliest scale's logarithm."""
    pools, present = len(prior), weights > 0

    def total(values: np.ndarray) -> Floats:
        return grouped.total(values, pool, pools)

    common, own = visit_misses(steps, fitted, weights)
    readers = np.bincount(steps.visit)
    # What a whole visit misses by may be its bias, and so counts as few steps.
    of_visits = readers * common**2 / (1 + readers * BIAS_SHARE**2)
    squares = prior + total(weights * (own**2).sum(axis=1))
    squares += grouped.total(of_visits, _visit_pools(steps, pool), pools)
    freedom = np.maximum(total(steps.known.sum(axis=1)), 1)
    usual = grouped.mean(fitted.precision, pool, pools, present)[pool] + ~present
    # A row for each spread of rates. Lone elements have none, and get the same answer from any.
    spreads = slice(None if pools < len(pool) else 1)
    variance = np.exp(2 * _SPREADS[spreads, None]) / usual + 1 / fitted.precision
    rows = (pool + pools * np.arange(len(variance))[:, None]).ravel()

    def totals(values: np.ndarray) -> Floats:
        return grouped.total(values.ravel(), rows, pools * len(variance)).reshape(-1, pools)

    weight = weights / variance
    mean_rate = totals(weight * fitted.rate) / np.maximum(totals(weight), _TINY)
    logs = np.log((squares + totals(weight * (fitted.rate - mean_rate[:, pool]) ** 2)) / freedom)
    volume = totals(present * np.log(variance * fitted.precision))
    volume += np.log(np.maximum(totals(present / variance), _TINY))
    shares, summed = _shares(_SPREAD_PRIOR[spreads, None] - (freedom * logs + volume) / 2)
    return summed - total(np.log(fitted.variance).sum(axis=1)) / 2, (shares * logs).sum(axis=0)


def _shares(logs: Floats) -> tuple[Floats, Floats]:
    """Each column's exponentials as shares of their sum, and the logarithm of that sum."""
    top = logs.max(axis=0)
    weights = np.exp(logs - top)
    return weights / weights.sum(axis=0), top + np.log(weights.sum(axis=0))


def _visit_pools(steps: Steps, pool: Ints) -> Ints:
    pools = np.zeros(len(steps.shared), np.intp)
    pools[steps.visit] = pool[np.nonzero(steps.known)[0]]
    return pools


def _bias(steps: Steps, pool: Ints, common: Floats, scale: Floats, noise: Floats) -> Floats:
    whose, count = _visit_pools(steps, pool), len(pool)
    by_chance = scale[grouped.last_best(pool, count)][whose] / np.bincount(steps.visit)
    excess = grouped.total(steps.shared * (common**2 - by_chance), whose, count)[pool]
    visits = grouped.total(steps.shared, whose, count)[pool]
    # A step holds the biases of two visits.
    seen = BIAS_SHARE**2 * scale * noise + np.maximum(excess, 0) / 2
    return np.where(visits > 0, seen / np.maximum(visits, 1), 0)
