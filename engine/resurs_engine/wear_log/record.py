"""The readings towards one limit, in order: the worst of each time, and which steps to believe.

Values are multiplied by the limit's sign, so that wear always raises them.
"""

from dataclasses import dataclass, replace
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
# Where the noise is not known: shares of the reading, and of the range of its record.
_JUMP_OF_SIZE, _JUMP_OF_RANGE = 0.03, 0.25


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
    def step_noise(self) -> Floats:
        """By element, the deviation of a step in its pool; NaN where the steps are too few.

        Each step is held against the one before it or, failing that, against the pool's rate.
        Medians keep the steps looked for from hiding themselves.
        """
        measured = self.follows & ~self.from_nominal
        alone = self.number_of(measured)[self.element] == 1
        steps = np.flatnonzero(measured & (alone | np.roll(measured, 1)))
        pool, rate, gap = self.pool[self.element[steps]], self.wear / self.gap, self.gap[steps]
        usual = grouped.median(rate[steps], pool, self.count)[pool]
        ratio = np.where(alone[steps], 0, gap / self.gap[steps - 1])
        miss = gap * (rate[steps] - np.where(alone[steps], usual, rate[steps - 1]))
        miss /= np.sqrt(1 + ratio + ratio**2)
        visit = grouped.numbered(pool, self.visit[steps])
        shared = np.bincount(visit)[visit] >= LEAST_POOL
        miss -= shared * grouped.median(miss, visit, len(steps))[visit]
        noise = _MAD_TO_SD * grouped.median(np.abs(miss), pool, self.count)
        known = np.bincount(pool, minlength=self.count) >= LEAST_POOL - 1
        return np.where(known, noise, np.nan)[self.pool]

    @cached_property
    def _steps_back(self) -> Bools:
        measured = self.follows & ~self.from_nominal
        back = measured & (
            -self.wear > _BEYOND_NOISE * np.nan_to_num(self.step_noise)[self.element]
        )
        if self.two_sided:
            rate = grouped.median(
                (self.wear / self.gap)[measured], self.element[measured], self.count
            )
            back &= rate[self.element] > 0
        return back

    @cached_property
    def jumps(self) -> Bools:
        """The steps back that the fit leaves out. No limit has a say in them."""
        size = np.maximum(np.abs(self.value), np.abs(self.value - self.wear))
        low, high = (
            end(self.value, self.element, self.count)[self.element]
            for end in (grouped.least, grouped.greatest)
        )
        large = -self.wear > np.maximum(_JUMP_OF_SIZE * size, _JUMP_OF_RANGE * (high - low))
        return self._steps_back & (large | (self.step_noise > 0)[self.element])

    @cached_property
    def suspect(self) -> Bools:
        """Readings that are better than the one before by more than noise, and enough to matter."""
        share = np.where(self.pooled, _LEAST_STEP_BACK_POOLED, _LEAST_STEP_BACK_ALONE)
        return self._steps_back & (-self.wear > (share * self.allowed)[self.element])

    @cached_property
    def believed(self) -> Bools:
        return self.follows & ~self.suspect

    @cached_property
    def doubted(self) -> Bools:
        """The elements whose present part has a suspect reading."""
        return self.number_of(self.suspect & self.present) > 0

    @cached_property
    def worst(self) -> Ints:
        return grouped.last_best(
            self.element, self.count, self.present & (self.source >= 0), self.value
        )

    @cached_property
    def last_trusted(self) -> Ints:
        """The last reading or, where the present part has a jump, the worst."""
        return np.where(self.number_of(self.jumps & self.present) > 0, self.worst, self.last)

    @cached_property
    def anchor(self) -> Ints:
        """The reading that a life starts from: the last or, while in doubt, the worst."""
        return np.where(self.doubted, self.worst, self.last)

    def before_latest(self) -> "Record":
        """Without the reading that ends each element's last step, and with no limit in reach."""
        kept = ~(self.follows & (self.last[self.element] == np.arange(len(self.time))))
        readings = ("element", "time", "value", "visit", "part", "source")
        earlier = {name: getattr(self, name)[kept] for name in readings}
        return replace(self, limit=np.full(self.count, np.inf), **earlier)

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
