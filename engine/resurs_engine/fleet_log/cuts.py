"""The inspections at which the fleet's units are cut, to learn what came after each."""

from dataclasses import dataclass

import numpy as np

from resurs_engine.arrays import Bools, Floats, Ints
from resurs_engine.fleet_log.record import NOT_ENDED, Record
from resurs_engine.fleet_log.traits import Gauge, Traits
from resurs_engine.forecast.paths import spread_out

CUTS_IN_A_LIFE = 30
MAX_CUTS = 4000
"""Of the ended units, and as many of the others. This keeps the work linear in the fleet's size."""
MAX_FOLDS = 20
_GOLDEN = (5**0.5 - 1) / 2


@dataclass(frozen=True)
class Cuts:
    """Arrays are by cut. `lived` is the time from it to the end, or to the end of the record.

    A cut that stands for several has a greater `weight`. Each of the `folds`, which are by unit, is
    left out as a whole.
    """

    rows: Ints
    owner: Ints
    weight: Floats
    lived: Floats
    ended: Bools
    traits: Traits
    folds: Ints

    @property
    def fold(self) -> Ints:
        return self.folds[self.owner]

    @property
    def in_service(self) -> Bools:
        """The others show a unit at its end, or have nothing after them."""
        return self.lived > 0

    @property
    def ends(self) -> int:
        return len(np.unique(self.owner[self.ended]))


def cuts_of(fleet: Record, gauge: Gauge) -> Cuts:
    """At even steps of age: equally many in each life would count the short lives too much."""
    rank = np.argsort(fleet.order)
    owner, rows = fleet.owner, np.arange(len(fleet.owner))
    steps = np.floor(gauge.age(fleet.time) * CUTS_IN_A_LIFE + ((rank + 1) * _GOLDEN % 1)[owner])
    due = (np.diff(steps, prepend=-1) > 0) | (rows == fleet.first[owner])
    due = (due & (rows < fleet.end_rows[owner])) | (rows == fleet.end_rows[owner])
    due = rows[due][np.argsort(rank[owner[due]], kind="stable")]
    groups = [due[own[owner[due]]] for own in (fleet.cause == NOT_ENDED, fleet.ended)]
    kept = [group[spread_out(len(group), MAX_CUTS)] for group in groups]
    weights = [
        np.full(len(own), len(group) / max(len(own), 1))
        for own, group in zip(kept, groups, strict=True)
    ]
    rows = np.concatenate(kept)
    lived = np.maximum(fleet.end[owner[rows]] - fleet.time[rows], 0) / gauge.life
    return Cuts(
        rows,
        owner[rows],
        np.concatenate(weights),
        lived,
        fleet.ended[owner[rows]],
        gauge.traits(fleet, rows),
        rank % MAX_FOLDS,
    )
