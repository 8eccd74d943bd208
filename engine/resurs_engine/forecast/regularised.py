"""The default form: the choice of order and scale, and a spread taken from leave-one-out errors."""

import math
from collections.abc import Mapping

import numpy as np

from resurs_engine.arrays import Floats
from resurs_engine.forecast.expansion import NEGLIGIBLE, Future, expand
from resurs_engine.forecast.grid import Grid
from resurs_engine.forecast.regression import Fit
from resurs_engine.progress import Progress

STANDARD_ERRORS = 2.0
"""A higher order or another scale must beat the one in hand by this many standard errors."""
GROWTH_POWERS = np.array([0.0, 0.5, 1.0])
"""The spread is the same for all units, or grows as the root of their wear, or in step with it."""
WEAR_FLOOR = 0.1
"""A share of the fleet's mean squared wear, added so that a unit at rest keeps some spread."""


def best_order(fits: Mapping[int, Fit], resolution: float) -> int:
    """The lowest order that no higher one clearly beats.

    The unit's leverage counts against an order, as powers go astray outside the fleet's range.
    """
    best = min(fits)
    for order in sorted(fits)[1:]:
        held, rival = (fits[o].squared_errors * (1 + fits[o].unit_leverage) for o in (best, order))
        gains = ((held - rival) / (held.mean(axis=0) + resolution**2)).mean(axis=1)
        if _is_clear(gains):
            best = order
    return best


def is_clearly_better(grid: Grid, errors: Floats, rival_errors: Floats) -> bool:
    """Whether the rival's errors are the smaller, unit by unit, while each unit was watched."""
    watched = grid.times[1:] <= grid.ends[:, None]
    held, rival = (
        (e[:, 1:] ** 2).sum(axis=1, where=watched) + grid.resolution**2
        for e in (errors, rival_errors)
    )
    return _is_clear(np.log(held) - np.log(rival))


def _is_clear(gains: Floats) -> bool:
    doubt = STANDARD_ERRORS * gains.std(ddof=1) / math.sqrt(len(gains))
    return bool(gains.mean() > doubt + NEGLIGIBLE)


def regularised_future(grid: Grid, fit: Fit, progress: Progress) -> Future:
    # Each error was made at its own unit's leverage; restate it at that of the unit in question.
    errors = fit.errors * np.sqrt((1 - fit.leverage) * (1 + fit.unit_leverage))[:, None]
    errors /= _relative_spread(grid, fit, errors)[:, None]
    errors -= errors.mean(axis=0)
    floor = max(NEGLIGIBLE * float(np.abs(errors).max()), grid.resolution) * math.sqrt(grid.units)
    expansion = expand(errors, floor, progress)
    # A mean and about one slope were estimated from the same units as the spread.
    freedom = max(grid.units - 2, 2)
    return Future(fit.mean, expansion.coefficients, expansion.functions, fit.blur, True, freedom)


def _relative_spread(grid: Grid, fit: Fit, errors: Floats) -> Floats:
    """Each fleet unit's spread over that of the unit in question: fast wear often scatters more."""
    tiny = grid.resolution**2
    wear = np.mean((grid.future - fit.errors - grid.future[:, :1]) ** 2, axis=1)
    floor = WEAR_FLOOR * wear.mean() + tiny
    ratio = np.sqrt((wear + floor) / (np.mean((fit.mean - fit.mean[0]) ** 2) + floor))
    sizes = np.mean((errors**2 + tiny) / np.mean(errors**2 + tiny, axis=0), axis=1)
    variances = ratio[:, None] ** (2 * GROWTH_POWERS)
    fitted = variances * np.mean(sizes[:, None] / variances, axis=0)
    log_likelihood = -np.log(fitted).sum(axis=0) / 2
    power = np.average(GROWTH_POWERS, weights=np.exp(log_likelihood - log_likelihood.max()))
    spread: Floats = ratio**power
    return spread
