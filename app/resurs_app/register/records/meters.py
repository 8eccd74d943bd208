"""Failure records of machines that are mended and run on, with the meter read at each event."""

from collections import defaultdict
from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from resurs_app.language import say
from resurs_app.messages import Message, Rank
from resurs_app.tables.table import listed
from resurs_engine.arrays import Bools, Floats

REPEATED, METER = "repeated units", "meter"
"""The key in a table's `meanings`, and its value for such records."""
_SHRINKING = 3  # so many spells, each shorter than the one before


class Spells(NamedTuple):
    """By row: the `time` since its machine's last failure, and whether it is that one's `last`.

    The time is NaN for a look that is outdated. The `worsening` machines fail ever sooner.
    """

    time: Floats
    last: Bools
    worsening: list[str]


def between_failures(names: Sequence[str], time: Floats, failed: Floats) -> Spells:
    rows: dict[str, list[int]] = defaultdict(list)
    for row in np.lexsort((-failed, time)).tolist():
        rows[names[row]].append(row)
    spells, worsening = np.full(len(time), np.nan), []
    for name, own in rows.items():
        ends = [row for row in own if failed[row] == 1 or row == own[-1]]
        spells[ends] = np.diff(time[ends], prepend=0)
        last = [spells[row] for row in ends if failed[row] == 1][-_SHRINKING:]
        if (
            len(last) == _SHRINKING
            and all(a > b for a, b in pairwise(last))
            and last[0] > 2 * last[-1]
        ):
            worsening.append(name)
    kept = np.where(spells > 0, spells, np.nan)
    lasts = [own[-1] for own in rows.values()]
    return Spells(kept, np.isin(np.arange(len(time)), lasts), worsening)


def failing_faster(names: Sequence[str]) -> Message:
    text = say(
        "The times between failures keep shrinking for {names}. The life of the group does not "
        "hold for such a unit: look for the cause.",
        names=listed(names, 6),
    )
    return Message("failing_faster", text, rank=Rank.UNSAFE)
