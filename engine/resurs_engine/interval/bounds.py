"""The corner formulas. Values are signed so that every parameter falls towards a lower limit."""

from collections.abc import Sequence

import numpy as np

from resurs_engine.arithmetic import Interval
from resurs_engine.arrays import Floats
from resurs_engine.state_index import UNWORN


def margin_ratio(initial: Interval, current: Interval, limit: Interval) -> Interval:
    """(x − L)/(x₀ − L), never below 0.

    L occurs twice, and which end of it is worse depends on whether x is below x₀: try both.
    """
    ends = np.array([limit.lo, limit.hi])
    least = (Interval(current.lo) - ends) / (Interval(initial.hi) - ends)
    most = (Interval(current.hi) - ends) / (Interval(initial.lo) - ends)
    return _not_negative(least.lo.min(axis=0), most.hi.max(axis=0))


def time_left(ratios: Interval, exponents: Sequence[float]) -> Interval:
    """1 − (1 − q)^(1/n) for each parameter's row; it rises with q."""
    low, high = ratios.lo.copy(), ratios.hi.copy()
    for row, exponent in enumerate(exponents):
        if exponent != 1:
            used = 1 - ratios[row]
            left = 1 - _not_negative(used.lo, used.hi).root(exponent)
            low[row], high[row] = left.lo, np.where(high[row] == 0, 0, left.hi)
    return _not_negative(low, high)


def margin(value: Interval, limit: Interval) -> Interval:
    """(x − L)/|L|, never below 0; meaningless where the limit may be zero."""
    ends = np.array([limit.lo, limit.hi])
    margins = (value - ends) / abs(ends)
    return _not_negative(margins.lo.min(axis=0), margins.hi.max(axis=0))


def combined(factors: Interval, degree: int) -> Interval:
    """The root of the product along the first axis; roots come first, against underflow."""
    roots = factors.root(degree)
    product = roots[0]
    for index in range(1, len(roots.lo)):
        product = product * roots[index]
    return _not_negative(product.lo, product.hi)


def life(ratio: Interval, scaled_age: Interval) -> Interval:
    """K · age · r/(1 − r), which rises with r and is unbounded from r = 1 on."""
    low, high = (Interval(np.minimum(end, UNWORN)) for end in (ratio.lo, ratio.hi))
    least, most = low * scaled_age / (1 - low), high * scaled_age / (1 - high)
    return _not_negative(
        np.where(ratio.lo >= UNWORN, np.inf, least.lo),
        np.where(ratio.hi >= UNWORN, np.inf, most.hi),
    )


def _not_negative(low: Floats, high: Floats) -> Interval:
    return Interval(np.maximum(low, 0.0) + 0.0, np.maximum(high, 0.0) + 0.0)
