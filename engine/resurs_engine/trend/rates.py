"""The long-term and short-term wear rates of inspection codes, and the lives that they imply."""

import math
from dataclasses import dataclass

import numpy as np

from resurs_engine.trend.inputs import TrendParameter
from resurs_engine.trend.record import Record


@dataclass(frozen=True)
class Rate:
    """The change per unit of time from the time `since` to the last one.

    Of several readings at one time the worst counts: a mean would hide the spot that fails first.
    """

    since: float
    rate: float
    life: float


def rate_since(record: Record, index: int, parameter: TrendParameter, now: float) -> Rate:
    since, last = float(record.times[index]), float(record.times[-1])
    starts = np.cumsum(record.counts) - record.counts
    rates = []
    for sign, limit in parameter.limits.items():
        worst = sign * np.maximum.reduceat(sign * record.values, starts)
        rate = float(worst[-1] - worst[index]) / (last - since)
        life = math.inf
        if parameter.passed(record.latest):
            life = 0.0
        elif sign * rate > 0:
            life = max(0.0, (limit - float(worst[-1])) / rate - (now - last))
        rates.append(Rate(since, rate, life))
    return min(rates, key=lambda rate: rate.life)
