"""The long-term and short-term wear rates of inspection codes, and the lives that they imply."""

import math
from dataclasses import dataclass

from resurs_engine.trend.inputs import TrendParameter
from resurs_engine.trend.record import Record


@dataclass(frozen=True)
class Rate:
    """The change per unit of time from the time `since` to the last one, between their means."""

    since: float
    rate: float
    life: float


def rate_since(record: Record, index: int, parameter: TrendParameter, now: float) -> Rate:
    since, last = float(record.times[index]), float(record.times[-1])
    value = float(record.means[-1])
    rate = (value - float(record.means[index])) / (last - since)
    limit = parameter.limits.get(1 if rate > 0 else -1)
    if parameter.passed(record.latest):
        return Rate(since, rate, 0.0)
    if rate == 0 or limit is None:
        return Rate(since, rate, math.inf)
    return Rate(since, rate, max(0.0, (limit - value) / rate - (now - last)))
