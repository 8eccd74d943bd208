"""The readings towards one limit, in order: the worst of each time, and which steps to believe.

Values are multiplied by the limit's sign, so that wear always raises them.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from resurs_engine import grouped
from resurs_engine.arrays import Bools, Floats, Ints
from resurs_engine.wear_log.inputs import Rows

LEAST_POOL = 5
_BEYOND_NOISE = 4  # standard deviations of a step
_MAD_TO_SD = 1.4826
# Shares of the wear that the limit allows. Alone, an element cannot tell what its noise is.
_LEAST_STEP_BACK_POOLED, _LEAST_STEP_BACK_ALONE = 0.04, 0.075


@dataclass(frozen=True)
class Record:
    """`limit` and the pool's `label` are by element, and the other arrays by reading.

    `source` is the reading's place in the inputs, or −1 for a nominal value. An element that has
    too few neighbours is a pool of its own.
    """

    element: Ints
    time: Floats
    value: Floats
    visit: Ints
    part: Ints
    source: Ints
    limit: Floats
    label: Ints
    two_sided: bool

    @property
    def count(self) -> int:
        return len(self.limit)

    @cached_property
    def follows(self) -> Bools:
        """Which readings end a step, that is, have an earlier one of the same part."""
        return np.equal(np.diff(self.part, prepend=-1), 0)

    @cached_property
    def wear(self) -> Floats:
        return np.diff(self.value, prepend=0)

    @cached_property
    def gap(self) -> Floats:
        return np.where(self.follows, np.diff(self.time, prepend=0), 1.0)

    @cached_property
    def from_nominal(self) -> Bools:
        return self.follows & (np.roll(self.source, 1) < 0)

    def readings(self, element: int) -> slice:
        return slice(*np.searchsorted(self.element, [element, element + 1]).tolist())

    @cached_property
    def last(self) -> Ints:
        return grouped.last_best(self.element, self.count)

    @cached_property
    def present(self) -> Bools:
        """The readings of the part that is now in service."""
        return np.asarray(self.part == self.part[self.last[self.element]])

    @cached_property
    def allowed(self) -> Floats:
        """The wear from each element's best reading to its limit."""
        best = grouped.last_best(self.element, self.count, -self.value)
        return np.abs(self.limit - grouped.picked(self.value, best))

    @cached_property
    def pooled(self) -> Bools:
        has_step = self.number_of(self.follows) > 0
        return has_step & (np.bincount(self.label, has_step)[self.label] >= LEAST_POOL)

    @cached_property
    def pool(self) -> Ints:
        return grouped.numbered(
            np.where(self.pooled, self.label, self.count + np.arange(self.count))
        )

    @cached_property
    def suspect(self) -> Bools:
        """Readings that are better than the one before them by more than noise can explain."""
        steps = np.flatnonzero(self.follows & ~self.from_nominal)
        owner, wear, gap = self.element[steps], self.wear[steps], self.gap[steps]
        pool, count = self.pool[owner], self.count
        own_rate = grouped.median(wear / gap, owner, count)
        # Medians, so that the steps looked for hide neither themselves nor one another.
        lone = np.bincount(owner, minlength=count)[owner] < 2
        rate = np.where(lone, grouped.median(wear / gap, pool, count)[pool], own_rate[owner])
        miss = wear - rate * gap
        visit = grouped.numbered(pool, self.visit[steps])
        shared = np.bincount(visit)[visit] >= LEAST_POOL
        miss -= shared * grouped.median(miss, visit, len(steps))[visit]
        noise = _MAD_TO_SD * grouped.median(np.abs(miss), pool, count)[pool]
        share = np.where(self.pooled, _LEAST_STEP_BACK_POOLED, _LEAST_STEP_BACK_ALONE)
        # Two or three steps of one element say nothing of its noise.
        noise *= np.bincount(pool, minlength=count)[pool] >= LEAST_POOL
        back = -wear > np.maximum(_BEYOND_NOISE * noise, (share * self.allowed)[owner])
        if self.two_sided:
            back &= own_rate[owner] > 0
        found = np.zeros(len(self.time), bool)
        found[steps[back]] = True
        return found

    @cached_property
    def believed(self) -> Bools:
        return self.follows & ~self.suspect

    @cached_property
    def doubted(self) -> Bools:
        """The elements whose present part has a suspect reading."""
        return self.number_of(self.suspect & self.present) > 0

    @cached_property
    def anchor(self) -> Ints:
        """The reading that a life starts from: the last or, while in doubt, the worst."""
        worst = grouped.last_best(
            self.element, self.count, self.present & (self.source >= 0), self.value
        )
        return np.where(self.doubted, worst, self.last)

    def number_of(self, readings: Bools) -> Ints:
        return np.bincount(self.element[readings], minlength=self.count)


def record_of(rows: Rows, value: Floats, limit: Floats, initial: Floats, two_sided: bool) -> Record:
    usable = np.flatnonzero(~np.isnan(value + rows.time + limit[rows.element]))
    order = usable[np.lexsort((value[usable], rows.time[usable], rows.element[usable]))]
    owner = rows.element[order]
    source = order[(np.diff(owner, append=-1) != 0) | (np.diff(rows.time[order], append=0) != 0)]
    owner = rows.element[source]
    # A nominal value goes before the first reading of the original part, if that is later.
    firsts = np.flatnonzero(np.diff(owner, prepend=-1))
    known = ~np.isnan(initial[owner[firsts]]) & rows.original[source[firsts]]
    at = firsts[known & (rows.new_at[owner[firsts]] < rows.time[source[firsts]])]

    def with_nominals(values: np.ndarray, nominal: np.ndarray | int) -> np.ndarray:
        return np.insert(values, at, nominal)

    return Record(
        with_nominals(owner, owner[at]),
        with_nominals(rows.time[source], rows.new_at[owner[at]]),
        with_nominals(value[source], initial[owner[at]]),
        with_nominals(rows.visit[source], 0),
        with_nominals(rows.part[source], rows.part[source[at]]),
        with_nominals(source, -1),
        limit,
        rows.pool,
        two_sided,
    )
