"""The figures of the inspection codes: two rates, and the margin over the greater."""

from dataclasses import dataclass

import numpy as np

from resurs_engine import grouped
from resurs_engine.arrays import Floats
from resurs_engine.wear_log.record import Record


@dataclass(frozen=True)
class CodeRates:
    """For each element, towards its limit. `life` counts from its last reading.

    The long-term rate is measured from the time `long_since` and the short-term one from
    `short_since`. `rate` is the greatest of them and `least`.
    """

    long_term: Floats
    short_term: Floats
    long_since: Floats
    short_since: Floats
    least: Floats
    rate: Floats
    life: Floats


def code_rates(record: Record, least: Floats) -> CodeRates:
    """From the latest unbroken run of readings or, while one is suspect, from the fastest run."""
    time, value = record.time, record.value
    starts = np.flatnonzero(~record.believed)
    ends = np.append(starts[1:], len(time))[: len(starts)] - 1
    starts, ends = starts[ends > starts], ends[ends > starts]
    long = (value[ends] - value[starts]) / (time[ends] - time[starts])
    short = record.wear[ends] / record.gap[ends]
    owner = record.element[ends]
    in_doubt = record.doubted[owner] & record.present[ends]
    run = grouped.last_best(owner, record.count, in_doubt, in_doubt * np.maximum(long, short))
    long, short = grouped.picked(long, run), grouped.picked(short, run)
    rate = np.maximum(np.maximum(long, short), np.nan_to_num(least, nan=-np.inf))
    margin = record.limit - grouped.picked(value, record.anchor)
    since = grouped.picked(time, record.last) - grouped.picked(time, record.anchor)
    with np.errstate(divide="ignore", invalid="ignore"):
        life = np.where(margin <= 0, 0, np.maximum(margin / np.maximum(rate, 0.0) - since, 0))
    life[(rate == 0) & (margin > 0)] = np.inf  # also where that zero is negative
    since_long, since_short = (grouped.picked(time[at], run) for at in (starts, ends - 1))
    return CodeRates(long, short, since_long, since_short, least, rate, life)
