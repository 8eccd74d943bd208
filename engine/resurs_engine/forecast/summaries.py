"""The few numbers by which a unit's past is compared with the fleet's."""

import numpy as np

from resurs_engine.arrays import Floats
from resurs_engine.forecast.grid import Grid


def pooling(count: int) -> Floats:
    """Columns that average readings: the first and the latest singly, older ones in longer runs."""
    edges = [count]
    while edges[-1] > 1:
        edges.append(max(1, edges[-1] - max(1, (count - edges[-1]) // 2)))
    sizes = np.diff([0, *reversed(edges)])
    return np.repeat(np.diag(1 / sizes), sizes, axis=0)


def summary_sets(times: Floats, sizes: Floats) -> list[Floats]:
    """Rival sets of summaries, as columns of weights on the pooled readings.

    The level suits wear with no memory, a slope suits a steady pace under noisy readings, the
    recent rise suits a pace that changes, and the last two sets let a large fleet speak for itself.
    """
    every = np.eye(len(times))
    level = every[:, -1:]
    if len(times) == 1:
        return [level]
    position = (times - times[0]) / (times[-1] - times[0])
    slope = (sizes * (position - np.average(position, weights=sizes)))[:, None]
    recent = level - every[:, [_halfway(times)]]
    steps = np.diff(every, axis=1)
    with_level = [np.hstack([level, other]) for other in (slope, recent, steps)]
    return [level, slope, recent, *with_level, every]


def _halfway(times: Floats) -> int:
    """The reading nearest the middle of the history, the earlier of two that are as near."""
    position = (times[:-1] - times[0]) / (times[-1] - times[0])
    return int(np.argmin(np.abs(position - 0.5).round(9)))


def is_outside(grid: Grid, error_sd: float) -> bool:
    """Whether the unit's first or last reading, or its pace, is unlike any in the fleet."""
    rows = np.vstack([grid.past, grid.history.value])
    traits = [rows[:, 0], rows[:, -1]]
    if len(grid.history.time) > 1:
        traits += [rows[:, -1] - rows[:, start] for start in (0, _halfway(grid.history.time))]
    *others, own = np.transpose(traits)
    # An ordinary unit often leaves the range of a few others, so the margin grows as they dwindle.
    deviations = 0.5 + 10 / grid.units
    margin = deviations * np.std(others, axis=0) + 3 * error_sd + grid.resolution
    low, high = np.min(others, axis=0) - margin, np.max(others, axis=0) + margin
    return bool(np.any((own < low) | (own > high)))
