"""The errors made on unseen units, as the distribution of a life about its forecast."""

import math

import numpy as np

from resurs_engine.arrays import Floats, Ints

LEVELS = (np.arange(100) + 0.5) / 100
"""The probabilities at which a life's quantiles are kept."""
_KNOTS = np.linspace(0, 1, 21)
_NEARBY = 0.1  # the kernel's width, as a share of all the cuts


class Stages:
    """Ranks the shares of life used, so that each stage holds equally many of the cuts."""

    def __init__(self, shares: Floats, weight: Floats) -> None:
        self._edges = weighted_quantiles(shares, weight, _KNOTS) + 1e-9 * _KNOTS

    def rank(self, shares: Floats) -> Floats:
        return np.interp(shares, self._edges, _KNOTS)

    def nearness(self, shares: Floats, width: float) -> Floats:
        """A row for each knot."""
        return np.exp(-0.5 * ((self.rank(shares) - _KNOTS[:, None]) / width) ** 2)

    def between(self, shares: Floats) -> Floats:
        """A row for each share, of the weights that interpolate between the knots."""
        found: Floats = np.maximum(1 - np.abs(self.rank(shares)[:, None] - _KNOTS) / _KNOTS[1], 0)
        return found


class Errors:
    """`ratios` are of true lives to their forecasts, and `shares` say how far on each was made."""

    def __init__(
        self, stages: Stages, shares: Floats, ratios: Floats, weight: Floats, owner: Ints
    ) -> None:
        order = np.argsort(ratios, kind="stable")
        self._stages, self._owner, self._logs = stages, owner[order], np.log(ratios[order])
        self._weights = stages.nearness(shares[order], _NEARBY) * weight[order]

    def logs(self, shares: Floats, without: int = -1) -> Floats:
        """The log ratio at each of the `LEVELS`, for each share; the unit `without` has no say."""
        kept, mixing = self._owner != without, self._stages.between(shares)
        needed = np.flatnonzero(mixing.any(axis=0))
        table = [_of_sorted(self._logs[kept], self._weights[own, kept], LEVELS) for own in needed]
        logs: Floats = mixing[:, needed] @ np.reshape(table, (len(needed), len(LEVELS)))
        return logs


def widened(logs: Floats, levels: Floats, ends: int) -> Floats:
    """The log ratios at these levels, allowing for how few lives showed them.

    Past the rarest case that the fleet can show, the tail goes on as Student's does.
    """
    from scipy.special import ndtri, stdtrit

    rarest = min(max(1 / (ends + 1), LEVELS[0]), 0.1)
    shown = np.clip(levels, rarest, 1 - rarest)
    normal = ndtri(shown)
    factor = stdtrit(ends - 1, levels) / np.where(normal == 0, 1, normal) * math.sqrt(1 + 1 / ends)
    mixing = np.maximum(1 - np.abs(np.append(0.5, shown)[:, None] - LEVELS) * len(LEVELS), 0)
    found = logs @ mixing.T
    wide: Floats = found[:, :1] + (found[:, 1:] - found[:, :1]) * factor
    return wide


def weighted_quantiles(values: Floats, weight: Floats, levels: Floats) -> Floats:
    order = np.argsort(values, kind="stable")
    return _of_sorted(values[order], weight[order], levels)


def _of_sorted(values: Floats, weight: Floats, levels: Floats) -> Floats:
    found: Floats = np.interp(levels * weight.sum(), weight.cumsum() - weight / 2, values)
    return found
