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
class Draws:
    """The random numbers behind a batch of continuations, a row for each."""

    units: Ints
    kernel: Floats
    student: Floats | None
    blur: Floats


@dataclass(frozen=True)
class Lottery:
    """All that the random numbers depend on: futures with equal lotteries can share them."""

    units: int
    terms: int
    blurs: int
    joint: bool
    freedom: float

    def draw(self, count: int, rng: np.random.Generator) -> Draws:
        units = rng.integers(self.units, size=(count,) if self.joint else (count, self.terms))
        kernel = rng.standard_normal((count, self.terms))
        student = None
        if math.isfinite(self.freedom):
            student = np.sqrt(self.freedom / rng.chisquare(self.freedom, (count, 1)))
        return Draws(units, kernel, student, rng.standard_normal((count, self.blurs)))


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

    @property
    def lottery(self) -> Lottery:
        units, terms = self.coefficients.shape
        return Lottery(units, terms, len(self.blur), self.joint, self.freedom)

    def paths(self, draws: Draws) -> Floats:
        units, terms = self.coefficients.shape
        if self.joint:
            centres = self.coefficients[draws.units]
        else:
            centres = self.coefficients[draws.units, np.arange(terms)]
        bandwidth = 1.06 * units**-0.2  # Silverman's rule
        drawn = draws.kernel * (bandwidth * self.coefficients.std(axis=0))
        drawn += centres
        drawn /= math.hypot(1, bandwidth)  # the kernel must not add variance
        if draws.student is not None:
            drawn *= draws.student
        paths: Floats = drawn @ self.functions
        paths += self.mean
        if len(self.blur):
            paths += draws.blur @ self.blur
        return paths
