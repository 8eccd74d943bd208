"""Reading lives off a survival curve that is given as a function of the time ahead."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from resurs_engine.arrays import Floats

Curve = Callable[[Floats], Floats]

_NEAREST = 1e-3  # share of the span or horizon at which the geometric grid starts
_GRID_POINTS = 150
_REFINEMENTS = 2
_SUBDIVISION = np.linspace(0, 1, 17)
_DIED_OUT = 0.01  # a curve that ends above this has much of its mean beyond the horizon


@dataclass(frozen=True)
class CurveLives(float):
    """A life that is not reached is the horizon, with its flag set.

    As a number it is its `gamma_life`, so that a trend's `headline` is one like any other.
    """

    gamma_life: float
    beyond_horizon: bool
    mean_life: float
    mean_beyond_horizon: bool

    def __new__(cls, gamma_life: float, *_others: object, **_named: object) -> "CurveLives":
        return super().__new__(cls, gamma_life)


NO_LIFE = CurveLives(0.0, False, 0.0, False)


def search_grid(span: float, horizon: float) -> Floats:
    """Geometric steps, so that a short life is found as exactly as a long one."""
    return np.append(0.0, np.geomspace(_NEAREST * min(span, horizon), horizon, _GRID_POINTS))


def lives(curve: Curve, grid: Floats, gamma: float) -> CurveLives:
    values = np.minimum.accumulate(curve(grid))
    beyond = bool(values[-1] > gamma)
    life = float(grid[-1] if beyond else 0)
    if not beyond and values[0] > gamma:
        for _ in range(_REFINEMENTS):
            after = int(np.argmax(values <= gamma))
            finer = grid[after - 1] + (grid[after] - grid[after - 1]) * _SUBDIVISION[1:-1]
            grid = np.insert(grid, after, finer)
            values = np.minimum.accumulate(np.insert(values, after, curve(finer)))
        after = int(np.argmax(values <= gamma))
        life = float(np.interp(gamma, values[[after, after - 1]], grid[[after, after - 1]]))
    return CurveLives(life, beyond, float(np.trapezoid(values, grid)), bool(values[-1] > _DIED_OUT))
