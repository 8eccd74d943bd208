"""The canonical expansion, and continuations drawn from it."""

import math
from dataclasses import dataclass

import numpy as np

from resurs_engine.arrays import Floats, Ints
from resurs_engine.progress import Progress

NEGLIGIBLE = 1e-7
"""A variable whose unexplained part is this small a share of the scatter gets no coefficient."""


@dataclass(frozen=True)
class Expansion:
    """`variables = coefficients @ functions`, the coefficients being orthonormal columns."""

    coefficients: Floats
    functions: Floats
    pivots: Ints
    """The variable that brought in each coefficient."""


def expand(variables: Floats, floor: float, progress: Progress) -> Expansion:
    """Expand centred columns in their order; a column that adds less than `floor` is passed over.

    Gram-Schmidt on the data gives the LDLᵀ factors of the covariance without squaring its condition
    number, which matters because a small fleet's covariance is singular.
    """
    rows, columns = variables.shape
    basis = np.empty((min(rows, columns), rows))
    pivots: list[int] = []
    for column in range(columns):
        progress(column / columns)
        found = basis[: len(pivots)]
        rest = variables[:, column] - (found @ variables[:, column]) @ found
        rest -= (found @ rest) @ found  # a second pass removes what rounding left
        size = math.sqrt(rest @ rest)
        if size > floor and len(pivots) < len(basis):
            basis[len(pivots)] = rest / size
            pivots.append(column)
    found = basis[: len(pivots)]
    return Expansion(found.T, found @ variables, np.array(pivots, np.intp))


@dataclass(frozen=True)
class Future:
    """The distribution of the unit's continuations: `mean + V @ functions`."""

    mean: Floats
    coefficients: Floats
    """The values of V in the fleet, a row for each unit."""
    functions: Floats
    blur: Floats
    """Functions of standard normal variables, for what measurement error leaves unknown."""
    joint: bool
    """All of V is drawn around one fleet unit, which keeps skewness and clusters."""
    freedom: float = math.inf
    """Degrees of freedom of the estimated spread."""

    def draw(self, count: int, rng: np.random.Generator) -> Floats:
        units, terms = self.coefficients.shape
        if self.joint:
            centres = self.coefficients[rng.integers(units, size=count)]
        else:
            centres = self.coefficients[rng.integers(units, size=(count, terms)), np.arange(terms)]
        bandwidth = 1.06 * units**-0.2  # Silverman's rule
        drawn = rng.standard_normal((count, terms))
        drawn *= bandwidth * self.coefficients.std(axis=0)
        drawn += centres
        drawn /= math.hypot(1, bandwidth)  # the kernel must not add variance
        if math.isfinite(self.freedom):
            drawn *= np.sqrt(self.freedom / rng.chisquare(self.freedom, (count, 1)))
        paths = drawn @ self.functions
        paths += self.mean
        if len(self.blur):
            paths += rng.standard_normal((count, len(self.blur))) @ self.blur
        return paths
