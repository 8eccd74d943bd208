"""The log judged as it stood one inspection ago, against the readings that came then."""

from dataclasses import dataclass

import numpy as np

from resurs_engine.arrays import Bools, Floats
from resurs_engine.wear_log.outlook import WearAhead, score_of
from resurs_engine.wear_log.record import Record

MOST_WIDENING = 3
CHANCE = 2
"""The deviations by which the count of readings that held may fall short by luck."""


@dataclass(frozen=True)
class SelfCheck:
    """By element: whether its latest reading was `tried`, and `held` on the safe side of its bound.

    Where too few of a pool's did, its allowances are `widening` times as large.
    """

    tried: Bools
    held: Bools
    widening: Floats


def self_check(record: Record, earlier: WearAhead | None, gamma: float) -> SelfCheck:
    """`earlier` is None where no element had a rate before its latest reading."""
    tried, held = np.zeros((2, record.count), bool)
    if earlier is None:
        return SelfCheck(tried, held, np.ones(record.count))
    tried[:] = (record.last >= 0) & record.follows[record.last] & ~np.isnan(earlier.span)
    outlook, latest = earlier.of(np.flatnonzero(tried)), record.last[tried]
    ahead, score = outlook.own_time(record.time[latest] - outlook.start), score_of(gamma)
    # A reading has its own noise and its visit's bias, on top of the true wear.
    noise = score * np.hypot(outlook.noise_sd, outlook.bias_sd)
    room = np.hypot(outlook.allowance(ahead, score), noise)
    needed = (record.value[latest] - outlook.level - outlook.wear(ahead)) / room
    held[tried], pool = needed <= 1, record.pool[tried]
    size = np.bincount(pool, minlength=record.count)
    enough = np.floor(gamma * size - CHANCE * np.sqrt(gamma * (1 - gamma) * size)).astype(np.intp)
    ranked = np.append(needed[np.lexsort((needed, pool))], 1.0)
    widening = ranked[np.where(enough > 0, np.cumsum(size) - size + enough - 1, -1)]
    return SelfCheck(tried, held, np.clip(widening, 1, MOST_WIDENING)[record.pool])
