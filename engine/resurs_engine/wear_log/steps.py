"""The believed steps between readings as a matrix, and their fit to a clock."""

from dataclasses import dataclass, fields

import numpy as np

from resurs_engine import grouped
from resurs_engine.arrays import Bools, Floats, Ints
from resurs_engine.wear_log.record import LEAST_POOL, Record

_NOMINAL_SD = 0.25  # of the usual wear since new in the pool
_MOST_STEPS = 12  # those of a longer record are merged
_OWN_STEPS = 2  # from this many on, a new part's rate is its own
_MOST_EXPONENT = 30


@dataclass(frozen=True)
class Steps:
    """A row for each element, with its latest step last; `known` is False for the padding.

    Times count from the element's first step, in the usual `span` of a record in its pool.
    A `linked` step starts at the reading that ended the one before. `visit` numbers the pool's
    visits for the known steps, and `shared` says which visits read enough elements to show a bias.
    """

    known: Bools
    start: Floats
    end: Floats
    wear: Floats
    linked: Bools
    nominal_variance: Floats
    visit: Ints
    shared: Bools
    span: Floats
    last_time: Floats

    def of(self, rows: Ints) -> "Steps":
        visits = np.zeros(self.known.shape, np.intp)
        visits[self.known] = self.visit
        used, visit = np.unique(visits[rows][self.known[rows]], return_inverse=True)
        by_row = (field.name for field in fields(self) if field.name not in ("visit", "shared"))
        shared = self.shared[used] & (np.bincount(visit) >= LEAST_POOL)
        return Steps(
            visit=visit, shared=shared, **{name: getattr(self, name)[rows] for name in by_row}
        )


@dataclass(frozen=True)
class Fit:
    """Generalised least squares of each row, for steps whose usual variance is 1.

    `miss` and `reach` are the residuals and the clock's steps, made independent and divided by
    their deviation. `noise` is the variance of a reading, and `wander` that of a unit of clock.
    """

    rate: Floats
    precision: Floats
    miss: Floats
    reach: Floats
    variance: Floats
    elapsed: Floats
    noise: Floats
    wander: Floats


def clock(time: Floats, growth: Floats) -> Floats:
    """Λ(t), which runs at a pace of 1 at the time 0."""
    exponent = np.clip(growth * time, -_MOST_EXPONENT, _MOST_EXPONENT)
    return np.asarray(np.where(growth == 0, time, np.expm1(exponent) / (growth + (growth == 0))))


def steps_of(record: Record) -> Steps:
    ends, starts = _merged(record, _informative(record))
    owner, count = record.element[ends], record.count
    size = np.bincount(owner, minlength=count)
    width = max(int(size.max()), 1)
    place = owner, width - (np.cumsum(size)[owner] - np.arange(len(ends)))

    def matrix(values: np.ndarray) -> np.ndarray:
        found = np.zeros((count, width), values.dtype)
        found[place] = values
        return found

    known, end = matrix(np.ones(len(ends), bool)), matrix(record.time[ends])
    length = grouped.total(record.time[ends] - record.time[starts], owner, count)
    usual = grouped.median(length[size > 0], record.pool[size > 0], count)[record.pool]
    span, last = np.where(usual > 0, usual, 1.0), end[:, -1]
    first = grouped.picked(record.time[starts], grouped.last_best(owner, count, -starts))[owner]
    visit = grouped.numbered(record.pool[owner], record.visit[ends])
    return Steps(
        known,
        matrix((record.time[starts] - first) / span[owner]),
        matrix((record.time[ends] - first) / span[owner]),
        matrix(record.value[ends] - record.value[starts]),
        matrix(starts == np.append(-1, ends[:-1])[: len(ends)]),
        matrix((record.source[starts] < 0) * _nominal_variance(record)[owner]),
        visit,
        (np.bincount(visit) >= LEAST_POOL) & (grouped.total(~record.pooled[owner], visit, 0) == 0),
        span,
        last,
    )


def fit(steps: Steps, pool: Ints, growth: Floats, wander_share: Floats, scale: Floats) -> Fit:
    """The last three are by element; `scale` is the variance of a usual step.

    The clock is set so that a rate is the mean one over the first span, whatever the growth.
    """
    bend = growth[:, None]
    elapsed = (clock(steps.end, bend) - clock(steps.start, bend)) / clock(np.ones(1), bend)
    known = steps.known.sum(axis=1)
    usual = grouped.mean(elapsed.sum(axis=1) / np.maximum(known, 1), pool, len(pool), known)[pool]
    noise, wander = (1 - wander_share) / 2, wander_share / np.where(usual > 0, usual, 1)
    variance = 2 * noise[:, None] + wander[:, None] * elapsed
    variance += steps.nominal_variance / scale[:, None]
    wear, reach = steps.wear.copy(), elapsed.copy()
    # Neighbouring steps share a reading's noise, which makes their covariance tridiagonal.
    for step in range(1, wear.shape[1]):
        carried = steps.linked[:, step] * noise / variance[:, step - 1]
        variance[:, step] -= carried * noise
        wear[:, step] += carried * wear[:, step - 1]
        reach[:, step] += carried * reach[:, step - 1]
    variance[~steps.known] = 1
    deviation = np.sqrt(variance)
    wear, reach = wear / deviation, reach / deviation
    precision = np.where(known > 0, np.maximum((reach**2).sum(axis=1), 1e-100), 1)
    rate = (wear * reach).sum(axis=1) / precision
    return Fit(
        rate, precision, wear - rate[:, None] * reach, reach, variance, elapsed, noise, wander
    )


def _nominal_variance(record: Record) -> Floats:
    new = np.flatnonzero(record.source < 0)
    owner = record.element[new]
    worst = grouped.greatest(record.value, record.element, record.count)[owner]
    squares = grouped.mean((worst - record.value[new]) ** 2, record.pool[owner], record.count)
    return _NOMINAL_SD**2 * squares[record.pool]


def _informative(record: Record) -> Ints:
    used = record.follows & ~record.jumps
    # What follows a suspect reading may raise the rate, as a floor, but must not make it surer.
    later = np.arange(len(used)) > record.last_trusted[record.element]
    used &= ~(later & (record.number_of(used & ~later) > 0)[record.element])
    has_own = record.number_of(used & record.present) >= _OWN_STEPS
    used &= record.present | ~has_own[record.element]
    # A wall that is read thicker than its nominal was built thicker.
    measured = record.number_of(used & ~record.from_nominal) > 0
    used &= ~(record.from_nominal & (record.wear < 0) & measured[record.element])
    return np.flatnonzero(used)


def _merged(record: Record, ends: Ints) -> tuple[Ints, Ints]:
    """The readings at which the steps end and start, the latest `_MOST_STEPS` of an element."""

    def left_after(owner: Ints) -> tuple[Ints, Ints]:
        size = np.bincount(owner, minlength=record.count)
        return np.cumsum(size)[owner] - 1 - np.arange(len(owner)), size[owner]

    left, size = left_after(record.element[ends])
    group = left * np.minimum(size, _MOST_STEPS) // np.maximum(size, 1)
    opens = (np.diff(ends, prepend=-2) > 1) | (np.diff(group, prepend=-1) != 0)
    starts, ends = ends[opens] - 1, ends[np.roll(opens, -1)]
    latest = left_after(record.element[ends])[0] < _MOST_STEPS
    return ends[latest], starts[latest]
