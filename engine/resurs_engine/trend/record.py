"""One parameter's readings, gathered by the time at which they were taken."""

from dataclasses import dataclass

import numpy as np

from resurs_engine.arrays import Floats, Ints

MIN_TIMES = 3
FEW_TIMES = 4
RESOLUTION = 1e-9
"""Times closer than this share of the record's span are one time."""
_JUMP = 2  # times the largest of the other steps between readings


@dataclass(frozen=True)
class Record:
    """`values` are all the readings, in order of time; the other arrays have an entry per time."""

    values: Floats
    times: Floats
    counts: Ints
    means: Floats
    variances: Floats  # 0 where a time has one reading

    @property
    def span(self) -> float:
        return float(self.times[-1] - self.times[0])

    @property
    def reading_times(self) -> Floats:
        return np.repeat(self.times, self.counts)

    @property
    def latest(self) -> Floats:
        return self.values[-self.counts[-1] :]


def gather(times: Floats, values: Floats) -> Record:
    order = np.lexsort((values, times))
    times, values = times[order], values[order]
    gaps = np.diff(times, prepend=-np.inf)
    starts = np.flatnonzero(gaps > RESOLUTION * (times[-1] - times[0]))
    counts = np.diff(starts, append=len(times))
    # Summing offsets from each time's first reading keeps equal readings exactly equal.
    offsets = values - np.repeat(values[starts], counts)
    means = values[starts] + np.add.reduceat(offsets, starts) / counts
    squares = np.add.reduceat((values - np.repeat(means, counts)) ** 2, starts)
    return Record(values, times[starts], counts, means, squares / np.maximum(counts - 1, 1))


def jump_back(means: Floats, sign: int) -> int | None:
    """The reading after a likely repair: a step against the run to `sign`, and far the largest."""
    steps = sign * np.diff(means)
    back = int(steps.argmin())
    if np.median(steps) > 0 and -steps[back] > _JUMP * np.abs(np.delete(steps, back)).max():
        return back + 1
    return None
