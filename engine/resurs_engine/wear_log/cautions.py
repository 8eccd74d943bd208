"""What the user should know about one element's readings before trusting its life."""

from collections.abc import Iterator

import numpy as np

from resurs_engine.notices import Notice, notice
from resurs_engine.wear_log.side import Side

_FAST = 1.5  # the present rate over that at the start of the record


def cautions(side: Side, element: int, now: float, life: float) -> Iterator[Notice]:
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
