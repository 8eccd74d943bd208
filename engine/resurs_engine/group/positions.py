"""The shares failed that the records show by themselves, for the probability plot."""

import numpy as np

from resurs_engine.arrays import Floats
from resurs_engine.group.families import FAMILIES
from resurs_engine.group.fit import LifeFit
from resurs_engine.group.inputs import Sample

_MOST_PASSES = 500
_MOST_WORK = 5_000_000  # rows times passes
_SURE = 1 - 1e-4


def plotting_positions(sample: Sample, log_time: Floats, fit: LifeFit) -> tuple[Floats, Floats]:
    """ln t and the share failed. `log_time` is the sample's, brought to the conditions in use."""
    return _kaplan_meier(log_time, sample) if sample.is_plain else _turnbull(sample, log_time, fit)


def _kaplan_meier(log_time: Floats, sample: Sample) -> tuple[Floats, Floats]:
    """Each time of failure, with the middle of the Kaplan–Meier step there."""
    distinct, place = np.unique(log_time, return_inverse=True)
    failed = slice(sample.failed_rows)
    failures = np.bincount(place[failed], sample.count[failed], distinct.size)
    at_risk = np.bincount(place, sample.count)[::-1].cumsum()[::-1]
    with np.errstate(divide="ignore"):
        after = -np.expm1(np.log1p(-failures / at_risk).cumsum())
    middle = (after + np.append(0.0, after[:-1])) / 2
    return distinct[failures > 0], middle[failures > 0]


@np.errstate(all="ignore")
def _turnbull(sample: Sample, log_time: Floats, fit: LifeFit) -> tuple[Floats, Floats]:
    """Each failure is shared among the ages of its interval, and the hazards redone, in turns.

    With late entry the youngest ages have few units or none, so one that follows the fit is added.
    """
    shift = log_time - sample.log_time
    ages = np.array([log_time, sample.log_start + shift, sample.log_entry + shift])
    grid, places = np.unique(np.append(ages, -np.inf).round(9), return_inverse=True)
    end, start, entry = places[:-1].reshape(3, -1)
    count, between = sample.count, sample.between

    def tally(where: np.ndarray, weights: Floats) -> Floats:
        return np.bincount(where, weights, len(grid)).astype(float)

    def before(values: Floats) -> Floats:
        return np.append(0, np.cumsum(values)[:-1])

    exact = tally(end[: sample.exact_rows], count[: sample.exact_rows])
    working = slice(sample.failed_rows, None)
    watched = before(tally(entry, count) - tally(end[working], count[working]))
    spent = FAMILIES[fit.distribution].cumulative_hazard((grid - fit.mu) / fit.sigma)
    hazard = fitted = np.minimum(np.nan_to_num(-np.expm1(-np.diff(spent, prepend=0)), nan=1), _SURE)
    added = float(sample.late.any())
    for _ in range(min(_MOST_PASSES, _MOST_WORK // len(count) + 1)):
        lasting = np.cumprod(1 - hazard)
        weights = count[between] / np.maximum(
            lasting[start[between]] - lasting[end[between]], 1e-12
        )
        open_to = before(tally(start[between], weights) - tally(end[between], weights))
        failures = exact - np.diff(lasting, prepend=1) * np.maximum(open_to, 0)
        at_risk = np.maximum(watched - before(failures), failures)
        hazard = np.minimum(np.nan_to_num((failures + added * fitted) / (at_risk + added)), _SURE)
    after = 1 - np.cumprod(1 - hazard)
    shares = np.where(exact > 0, after + np.diff(1 - after, prepend=1) / 2, after)
    shown = np.unique(end[: sample.failed_rows])
    if (inside := shares[shown] < _SURE - 1e-3).any():
        shown = shown[inside]
    return grid[shown], np.clip(shares[shown], 1e-12, _SURE)
