"""The published form: the expansion of the fleet's sample covariance, as it is."""

import math

import numpy as np

from resurs_engine.forecast.expansion import NEGLIGIBLE, Future, expand
from resurs_engine.forecast.grid import Grid
from resurs_engine.forecast.terms import powers
from resurs_engine.progress import Progress


def literal_future(grid: Grid, order: int, error_sd: float, progress: Progress) -> Future:
    readings, resolution = grid.history.value, grid.resolution
    past = powers(grid.past, readings, np.full(len(readings), error_sd), order, resolution)
    centre = grid.future.mean(axis=0)
    ahead = powers(grid.future, centre, np.zeros(len(centre)), order, resolution)
    exact = np.zeros((len(past.noise), ahead.fleet.shape[1]))
    variables = np.block([[past.fleet, ahead.fleet], [past.noise, exact]])
    expansion = expand(variables, NEGLIGIBLE * math.sqrt(grid.units), progress)

    known = len(past.unit)
    fixed = expansion.pivots[expansion.pivots < known]
    count = len(fixed)
    values = np.linalg.solve(expansion.functions[:count, fixed].T, past.unit[fixed])
    functions = expansion.functions[:, known::order] * ahead.scale
    mean = centre + values @ functions[:count]
    if error_sd == 0:
        mean[0] = readings[-1]  # a singular covariance may have passed this reading over
    free = expansion.coefficients[:, count:]
    blur = free[grid.units :] @ functions[count:] / math.sqrt(grid.units)
    return Future(mean, free[: grid.units], functions[count:], blur, joint=False)


def residual_sd(future: Future) -> float:
    """The root mean square, over the grid, of the spread that the expansion claims."""
    variance = future.coefficients.var(axis=0) @ future.functions**2 + (future.blur**2).sum(axis=0)
    return math.sqrt(variance[1:].mean())
