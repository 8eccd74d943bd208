"""The published form: normal readings around the chosen trend, taken as the true one."""

from dataclasses import dataclass

import numpy as np
from scipy.special import ndtr

from resurs_engine.arrays import Floats
from resurs_engine.trend import gmdh
from resurs_engine.trend.inputs import TrendParameter
from resurs_engine.trend.record import Record

_VARIANCE_FLOOR = 0.1  # share of the mean sample variance
_ROUNDING = 1e-14  # share of the largest reading: the least deviation, for exact readings
_SMALLEST_SD = 1e-150


@dataclass(frozen=True)
class Classical:
    """`variance` is a model of its own only where every time has several readings."""

    trend: gmdh.Model
    variance: gmdh.Model | None
    least_sd: float

    def sd(self, times: Floats) -> Floats:
        if self.variance is None:
            sd = self.trend.residual_sd * np.sqrt(1 + self.trend.leverage(times))
        else:
            sd = np.sqrt(np.maximum(self.variance(times), 0))
        return np.maximum(sd, self.least_sd)

    def within(self, parameter: TrendParameter, times: Floats) -> Floats:
        """P(t), the probability that a reading lies within the limits."""
        mean, sd = self.trend(times), self.sd(times)
        inside = [ndtr(sign * (limit - mean) / sd) for sign, limit in parameter.limits.items()]
        within: Floats = np.sum(inside, axis=0) - (len(inside) - 1)
        return np.maximum(within, 0.0)


def fit(record: Record, parameter: TrendParameter) -> Classical:
    trend = gmdh.fit(record.times, record.counts, record.values, tuple(parameter.powers))
    least_sd = max(_ROUNDING * float(np.abs(record.values).max()), _SMALLEST_SD)
    if record.counts.min() < 2:
        return Classical(trend, None, least_sd)
    variance = gmdh.fit(record.times, np.ones_like(record.counts), record.variances)
    floor = float(np.sqrt(_VARIANCE_FLOOR * record.variances.mean()))
    return Classical(trend, variance, max(least_sd, floor))
