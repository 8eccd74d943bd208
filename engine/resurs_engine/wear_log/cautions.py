"""What the user should know about one element's readings before trusting its life."""

from collections.abc import Iterator

import numpy as np

from resurs_engine.notices import Notice, notice
from resurs_engine.wear_log.side import WearToLimit

_FAST = 1.5  # the present rate over that at the start of the record
_SUDDEN = 3  # the last step's rate over that before it, where no neighbours show the noise


def cautions(side: WearToLimit, element: int, now: float, life: float) -> Iterator[Notice]:
    name, record, outlook, codes = side.name, side.record, side.outlook, side.codes
    if side.past_limit[element]:
        yield notice("last_reading_past_limit", name=name)
    if life == 0 or not side.has_rate[element]:
        return
    if side.passed_earlier[element]:
        yield notice("earlier_reading_past_limit", name=name)
    if side.last_time[element] < now:
        yield notice("not_read_lately", name=name, gap=now - float(side.last_time[element]))
    if outlook.hot[element]:
        yield notice("sped_up", name=name)
    elif (ratio := float(np.exp(min(outlook.growth[element] * outlook.span[element], 30)))) > _FAST:
        yield notice("speeding_up", name=name, ratio=ratio)
    if outlook.rate[element] <= 0 and not record.two_sided:
        yield notice("no_wear_in_history", name=name)
    if codes.life[element] < life and side.last_time[element] == now:
        yield notice("code_life_shorter", name=name, life=float(codes.life[element]))


def without_life(side: WearToLimit, element: int, gamma: float) -> Notice:
    """Why no life is left, though the last reading is within its limit."""
    codes, now = side.codes, side.last_time[element]
    whole, last = now - codes.long_since[element], now - codes.short_since[element]
    rate, before = codes.short_term[element], whole - last
    earlier_wear = codes.long_term[element] * whole - rate * last
    alone = not side.record.pooled[element] and rate * before > _SUDDEN * abs(earlier_wear) > 0
    if side.outlook.hot[element] or alone:
        return notice("sped_up", name=side.name)
    return notice("may_be_at_limit", name=side.name, gamma=gamma)
