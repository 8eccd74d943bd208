"""From readings to the range of a current value."""

import numpy as np
from numpy.typing import ArrayLike

from resurs_engine import checks
from resurs_engine.arithmetic import Interval
from resurs_engine.arrays import Floats, Ints


@np.errstate(all="ignore")
def reading_ranges(
    readings: Interval | ArrayLike,
    element: ArrayLike | None = None,
    confidence: float | None = None,
) -> Interval:
    """Each element's extremes or, given `confidence`, the Student interval of its mean.

    `element` numbers each reading's element from 0; without it they all belong to one. A reading
    may be a range, as one below a detection limit is, or NaN if missing. An element with no
    readings, or with one where a confidence interval is asked for, gets NaN.

    >>> reading_ranges([8.5, 9.0, 7.5, 8.0], element=[0, 0, 1, 1]).lo.tolist()
    [8.5, 7.5]
    """
    values = Interval.of(readings)
    owner = np.zeros(values.lo.shape, np.intp) if element is None else np.asarray(element, np.intp)
    size = int(owner.max(initial=0)) + 1
    if confidence is None:
        low, high = np.full(size, np.nan), np.full(size, np.nan)
        np.fmin.at(low, owner, values.lo)
        np.fmax.at(high, owner, values.hi)
        return Interval(low, high)
    checks.probability(confidence, "confidence")
    present = ~np.isnan(values.lo)
    return _range_of_mean(values[present], owner[present], size, confidence)


def _range_of_mean(values: Interval, owner: Ints, size: int, confidence: float) -> Interval:
    from scipy.special import stdtrit

    count = np.bincount(owner, minlength=size)

    def total(terms: Floats) -> Floats:
        return np.asarray(np.bincount(owner, terms, minlength=size), dtype=float)

    middle, radius = (values.lo + values.hi) / 2, (values.hi - values.lo) / 2
    deviation = middle - (total(middle) / count)[owner]
    # By the triangle inequality this bounds the spread of any choice of points in the readings.
    spread = np.sqrt(total(deviation**2)) + np.sqrt(total(radius**2))
    half_width = stdtrit(count - 1, (1 + confidence) / 2) * spread / np.sqrt(count * (count - 1))
    return Interval(total(values.lo) / count - half_width, total(values.hi) / count + half_width)
