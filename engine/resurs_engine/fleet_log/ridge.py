"""Kernel ridge regression on a few centres, fitted once without each fold and once with all."""

import numpy as np

from resurs_engine.arrays import Floats, Ints
from resurs_engine.fleet_log.cuts import MAX_FOLDS
from resurs_engine.forecast.paths import spread_out

OUTSIDER = MAX_FOLDS
"""The fold of a unit that is not in the fleet: nothing need be left out for it."""
SHRINKAGES = (0.1, 10.0)
"""Slight and firm, in cuts. The cuts of one unit err alike, so a small fleet needs the firm one."""
_SQUASH = 2.0  # quartile ranges, past which a trait counts by its logarithm
_JITTER = 1e-7
_LEVEL = 30.0  # the constant term is large, so that it is hardly shrunk
_LINEAR = 0.3


class Space:
    """Traits on a common scale, held to the fleet's range. `weights` say how much each counts."""

    def __init__(self, traits: Floats, weights: Floats) -> None:
        low, self._centre, high = np.quantile(traits, [0.25, 0.5, 0.75], axis=0)
        spread = np.maximum(high - low, traits.std(axis=0) / 5)
        self._spread = _SQUASH * np.maximum(spread, 1e-6)
        self._range = traits.min(axis=0), traits.max(axis=0)
        sizes = np.maximum(self._squashed(traits).std(axis=0), 1e-3)
        self._factors = weights / max(float(np.linalg.norm(weights)), 1e-12) / sizes

    def points(self, traits: Floats, held: bool = True) -> Floats:
        found: Floats = self._squashed(np.clip(traits, *self._range) if held else traits)
        found *= self._factors
        return found

    def _squashed(self, traits: Floats) -> Floats:
        squashed: Floats = np.arcsinh((traits - self._centre) / self._spread)
        return squashed


def squared_distances(points: Floats, others: Floats) -> Floats:
    squares = (points**2).sum(axis=1)[:, None] + (others**2).sum(axis=1) - 2 * points @ others.T
    kept: Floats = np.maximum(squares, 0)
    return kept


class Basis:
    """Nyström's approximation of a Gaussian kernel, with a plane beside it."""

    def __init__(self, traits: Floats, weights: Floats, centres: int, width: float) -> None:
        self._space, self._width = Space(traits, weights), width
        self._centres = self._space.points(traits[spread_out(len(traits), centres)])
        among = self._kernel(self._centres) + _JITTER * np.eye(len(self._centres))
        self._whitening = np.linalg.inv(np.linalg.cholesky(among)).T

    def terms(self, traits: Floats) -> Floats:
        points = self._space.points(traits)
        level = np.full((len(points), 1), _LEVEL)
        return np.hstack([self._kernel(points) @ self._whitening, _LINEAR * points, level])

    def _kernel(self, points: Floats) -> Floats:
        return np.exp(-squared_distances(points, self._centres) / (2 * self._width**2))


class Ridge:
    """The work that does not depend on the targets is done once, as those are revised."""

    def __init__(self, terms: Floats, weight: Floats, fold: Ints) -> None:
        self._weighted, self._fold = terms * weight[:, None], fold
        grams = np.array([self._weighted[own].T @ terms[own] for own in self._members()])
        priors = np.multiply.outer(SHRINKAGES, np.eye(terms.shape[1]))
        self._inverses = np.linalg.inv(grams.sum(axis=0) - grams + priors[:, None])

    def slopes(self, targets: Floats) -> Floats:
        """For each of the `SHRINKAGES`, a row for each fold."""
        sums = np.array([targets[own] @ self._weighted[own] for own in self._members()])
        slopes: Floats = np.einsum("sfij,fj->sfi", self._inverses, sums.sum(axis=0) - sums)
        return slopes

    def _members(self) -> list[Ints]:
        return [np.flatnonzero(self._fold == fold) for fold in range(OUTSIDER + 1)]


def unseen(terms: Floats, slopes: Floats, fold: Ints) -> Floats:
    """For each shrinkage, each row's value by the fit that left its fold out."""
    values: Floats = np.einsum("ri,sri->sr", terms, slopes[:, fold])
    return values
