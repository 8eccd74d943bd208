"""The headline forecast: the fastest continuation, with allowances for being wrong."""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np
from scipy.special import ndtr, ndtri, stdtrit

from resurs_engine.arrays import Floats
from resurs_engine.trend.record import Record
from resurs_engine.trend.wear import Wear, measure

# The standard deviation of the logarithm of future pace, near at hand, and its growth with the
# logarithm of the reach. No record can show a change that has not begun, so these two are not
# estimated from it: they were set on real degradation paths (docs/methods/trend-history.md).
PACE_SD = 0.4
PACE_SD_GROWTH = 0.1
_SCORES = np.linspace(0.25, 6, 24)
_MOST_SCORE = 8  # further out, a float cannot tell the probability from 1


@dataclass(frozen=True)
class Allowances:
    """The parts of a bound on wear, in the parameter's own unit."""

    wear: Floats
    pace: Floats
    scatter: Floats
    wander: Floats

    @property
    def combined(self) -> Floats:
        return np.hypot(self.pace, np.hypot(self.scatter, self.wander))


@dataclass(frozen=True)
class Continuation:
    """One parameter's future towards one side: `sign` is 1 for upward and -1 for downward."""

    sign: int
    last_time: float
    span: float
    wear: Wear

    def path(self, times: Floats) -> Floats:
        """The fastest continuation: the median of the forecast."""
        return self.wear.start + self.sign * self.wear.fastest(self._ahead(times))

    def bound(self, times: Floats, gamma: float) -> Floats:
        """The value that the parameter stays short of with probability `gamma`."""
        parts = self.allowances(times, gamma)
        side = 1 if gamma > 0.5 else -1
        return self.wear.start + self.sign * (parts.wear + side * parts.combined)

    def allowances(self, times: Floats, gamma: float) -> Allowances:
        return self._allowances(times, _score(gamma))

    def pace_factor(self, times: Floats, gamma: float) -> Floats:
        """How many times faster than its fastest continuation the bound lets wear run."""
        return _pace_factor(self._ahead(times), _score(gamma))

    def risk(self, times: Floats, limit: float, gamma: float) -> Floats:
        """The probability of being at or past `limit`, interpolated between bounds.

        The bound of `gamma` is one of them, so the risk there is exact.
        """
        scores = _scores(gamma)
        parts = self._allowances(times, scores[:, None])
        margin = self.sign * (limit - self.wear.start) - parts.wear
        added = np.sign(scores)[:, None] * parts.combined
        short = (added < margin).sum(axis=0)
        above = np.clip(short, 1, len(scores) - 1)
        each = np.arange(len(times))
        low, high = added[above - 1, each], added[above, each]
        inside = short == above
        share = np.divide(margin - low, high - low, out=np.zeros(len(times)), where=inside)
        score = scores[above - 1] + share * (scores[above] - scores[above - 1])
        return np.asarray(np.where(inside, ndtr(-score), short == 0))

    def _ahead(self, times: Floats) -> Floats:
        return np.maximum(times - self.last_time, 0) / self.span

    def _allowances(self, times: Floats, score: Floats | float) -> Allowances:
        ahead, wear = self._ahead(times), self.wear
        expected = wear.fastest(ahead)
        # Where the parameter moves away from this side, the danger is that it slows down.
        factor = _pace_factor(ahead, score * np.sign(expected))
        between, within = wear.between, wear.within
        scatter = _student(between.freedom, score) * np.hypot(between.sd, between.growth * ahead)
        if within:
            spread = _student(within.freedom, score) * (within.sd + within.growth * ahead)
            scatter = np.hypot(scatter, spread)
        return Allowances(
            wear=expected,
            pace=np.abs(wear.fastest(factor * ahead) - expected),
            scatter=scatter,
            wander=np.abs(score) * wear.wander * np.sqrt(ahead * (1 + ahead)),
        )


def outlook(record: Record, sign: int) -> Continuation:
    return Continuation(sign, float(record.times[-1]), record.span, measure(record, sign))


def _pace_factor(ahead: Floats, score: Floats | float) -> Floats:
    return np.exp(score * (PACE_SD + PACE_SD_GROWTH * np.log1p(ahead)))


def _score(gamma: float) -> float:
    return float(np.clip(ndtri(gamma), -_MOST_SCORE, _MOST_SCORE))


@lru_cache(maxsize=16)
def _scores(gamma: float) -> Floats:
    return np.unique(np.concatenate([-_SCORES, _SCORES, [0.0, _score(gamma)]]))


def _student(freedom: int, score: Floats | float) -> Floats:
    """The size of Student's quantile at the probability of a normal score."""
    return np.asarray(-stdtrit(freedom, ndtr(-np.abs(score))))
