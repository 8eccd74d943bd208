"""The fit of excess · erfc(x / reach) to the chloride above its background, and that
fit's error.
"""

from dataclasses import dataclass

import numpy as np

from resurs_engine import lattice
from resurs_engine.arrays import Floats
from resurs_engine.notices import InputError

_LONGEST_REACH = 20  # times the deepest slice: a curve flatter than this shows no ingress
_TRACE = 1e-5  # of the first slice: with no more in the second, any steeper curve fits as well
_GRID = 41
_REFINEMENTS = 8
# A lab's error is part share of the content, and part floor. These floors, as shares of the highest
# content, run from nearly pure share to pure floor.
_FLOORS = np.array([0.02, 0.05, 0.15, 0.5, 5.0])


@dataclass(frozen=True)
class Profile:
    """`reach` is 2·√(diffusion · age), and `misfit` the residual deviation."""

    excess: float
    reach: float
    misfit: float


def fitted_profile(depth: Floats, content: Floats) -> Profile:
    """For a given reach the excess is linear, so only the reach is searched for."""
    from scipy.special import erfc

    ends = np.log([depth[depth > 0].min() / 5, _LONGEST_REACH * depth.max()])
    for refinement in range(_REFINEMENTS):
        grid = np.linspace(ends[0], ends[1], _GRID * (1 if refinement else 8))
        shapes = erfc(depth / np.exp(grid)[:, None])
        excess = shapes @ content / (shapes**2).sum(axis=1)
        squares = ((content - excess[:, None] * shapes) ** 2).sum(axis=1)
        best = int(squares.argmin())
        if not refinement and (best == len(grid) - 1 or excess[best] <= 0):
            raise InputError("no_ingress", ("data",))
        if not refinement and shapes[best, depth > depth[0]].max() < _TRACE * shapes[best, 0]:
            raise InputError("too_steep", ("data",))
        ends = grid[[max(best - 1, 0), min(best + 1, len(grid) - 1)]]
    misfit = np.sqrt(squares[best] / (len(depth) - 2))
    return Profile(float(excess[best]), float(np.exp(grid[best])), float(misfit))


@np.errstate(all="ignore")
def likely_profiles(
    fit: Profile, depth: Floats, content: Floats, seed: int, first_dimension: int
) -> tuple[Floats, Floats]:
    """The excess and the reach in each case of the lattice.

    Least squares takes every slice's error as equal, and few slices cannot show that it is. So
    each kind of error gets its share of the cases, by its restricted likelihood.
    """
    from scipy.special import erfc

    scaled, freedom = depth / fit.reach, len(depth) - 2
    shape = erfc(scaled)
    slopes = np.column_stack([shape, 2 / np.sqrt(np.pi) * scaled * np.exp(-(scaled**2))])
    residuals, influence = content / fit.excess - shape, np.linalg.pinv(slopes)
    weights, roots = [], []
    for floor in _FLOORS:
        errors = np.hypot(shape, floor * shape.max())
        design, misses = slopes / errors[:, None], residuals / errors
        squares = max(np.sum((misses - design @ np.linalg.pinv(design) @ misses) ** 2), 1e-300)
        information = np.linalg.slogdet(design.T @ design)[1]
        weights.append(-np.log(errors).sum() - information / 2 - freedom / 2 * np.log(squares))
        roots.append(np.linalg.qr((influence * errors).T, "r") * np.sqrt(squares / freedom))
    shares = np.cumsum(np.exp(np.array(weights) - max(weights)))

    size, first = lattice.FEW, first_dimension
    kinds = np.searchsorted(shares, shares[-1] * lattice.uniforms(size, seed, first + 3))
    normals = np.array([lattice.normals(size, seed, first + row) for row in range(2)])
    logs = np.einsum("ic,cij->jc", normals, np.array(roots)[np.minimum(kinds, len(roots) - 1)])
    logs *= lattice.student_factors(size, seed, first + 2, freedom)
    excess, reach = np.exp(logs.clip(-20, 20))
    return fit.excess * excess, fit.reach * reach
