"""Gamma-percent residual life from one unit's history of readings.

This is the model of format 1 files. For the life that the window gives, use `wear_log.log_lives`.

τ is the time of the last reading, t the time after it, and γ the probability of outliving a bound.

The published form (`classical_life`) takes each parameter's trend m from the group method of data
handling (GMDH), with a variance S², as the truth:

    P(t) = Φ((upper − m(t))/S(t)) − Φ((lower − m(t))/S(t)),   R(t) = Π P(τ + t)/P(τ)

The headline (`gamma_life`) trusts no one formula. Towards each limit, w(t) is the fastest of the
continuations that the readings support, and the wear that is not exceeded with probability Φ(z) is

    w(t) + √((w(F·t) − w(t))² + scatter² + wander²),   ln F = z·(0.4 + 0.1·ln(1 + t/span))

F lets wear run faster than it has; the other two terms come from the unit's own readings. Wear
that has clearly slowed is continued at its late rate, with a margin, not at its overall one. The
survival curve is the product over parameters of the probability of staying within the limits.
"""

from resurs_engine.trend.analysis import TrendResult, trend_life
from resurs_engine.trend.inputs import TrendInputs, TrendParameter
from resurs_engine.trend.parameter import ParameterTrend
from resurs_engine.trend.published import PublishedTrend, published_trend

__all__ = [
    "ParameterTrend",
    "PublishedTrend",
    "TrendInputs",
    "TrendParameter",
    "TrendResult",
    "published_trend",
    "trend_life",
]
