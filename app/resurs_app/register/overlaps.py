"""Readings that several sources give of one spot at one time."""

from collections import defaultdict

import numpy as np

from resurs_app.register.cells.values import Values
from resurs_app.register.elements import paired
from resurs_app.register.layout import Layout
from resurs_app.tables.table import Table
from resurs_engine.arrays import Floats, Ints
from resurs_engine.grouped import greatest, least

DIFFERENCES = "differences"
"""The key in a source's `meanings`: it `corrects` the values held, or `both` are readings."""

_SAME = 1e-3  # a value that has been through another unit comes back rounded


def settle_overlaps(
    table: Table, layout: Layout, places: Ints, time: Floats, found: Values
) -> list[tuple[int, int]]:
    """Drops the copies and what is corrected. Returns each reading held with one that differs."""
    read = np.flatnonzero(~np.isnan(found.low))
    if len(table.origins) < 2 or not read.size:
        return []
    keys = paired(places[read], np.unique(time[read], return_inverse=True)[1])
    sources, count = layout.sources[read].astype(float), int(keys.max()) + 1
    shared = (least(sources, keys, count) < greatest(sources, keys, count))[keys]
    groups: dict[int, dict[int, list[int]]] = defaultdict(lambda: defaultdict(list))
    for key, reading in zip(keys[shared].tolist(), read[shared].tolist(), strict=True):
        groups[key][int(layout.sources[reading])].append(reading)
    values, differing, dropped = found.low.tolist(), [], []

    def twin(reading: int, among: list[int]) -> bool:
        return any(abs(values[reading] - values[r]) <= _SAME * abs(values[r]) for r in among)

    for by_source in groups.values():
        held: list[int] = []
        for source, own in sorted(by_source.items()):
            fresh = [reading for reading in own if not twin(reading, held)]
            stale = [reading for reading in held if not twin(reading, own)]
            differing += [((stale or held)[0], reading) for reading in fresh if held]
            if not fresh or table.origins[source].meanings.get(DIFFERENCES) != "corrects":
                stale = []
            dropped += [*stale, *(reading for reading in own if reading not in fresh)]
            held = [reading for reading in [*held, *fresh] if reading not in stale]
    found.superseded = {reading: values[reading] for reading in dropped}
    found.low[dropped] = found.high[dropped] = np.nan
    return differing
