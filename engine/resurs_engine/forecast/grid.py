"""The fleet on one time grid: the unit's own times, then the times to forecast."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace

import numpy as np

from resurs_engine.arrays import Floats
from resurs_engine.forecast.completion import completed
from resurs_engine.forecast.inputs import Readings
from resurs_engine.forecast.paths import ROUNDING, distinct, just_after, spread_out
from resurs_engine.notices import InputError
from resurs_engine.progress import Progress

MIN_UNITS = 4
"""So that one unit of a fleet of five can be forecast from the others."""
MIN_WITNESSES = 3
"""The fleet says nothing of an age at which fewer units were watched."""
USUAL_STEPS = 100
MAX_STEPS = 400
MAX_READINGS = 200


@dataclass(frozen=True)
class Grid:
    """`past` and `future` have a row for each unit; the last reading's time is in both."""

    history: Readings
    past: Floats
    times: Floats
    future: Floats
    ends: Floats
    """When each unit was last read."""
    thinned: bool
    """The typical unit was read more often than the grid has steps."""
    paths: list[Readings]
    """The readings behind each row."""

    @property
    def units(self) -> int:
        return len(self.past)

    @property
    def resolution(self) -> float:
        """Differences in value below this are rounding."""
        size = max(np.abs(part).max() for part in (self.history.value, self.past, self.future))
        return ROUNDING * float(size) or ROUNDING


def on_grid(history: Readings, fleet: Iterable[Readings], progress: Progress) -> Grid:
    now = float(history.time[-1])
    paths = _witnesses(list(fleet), now)
    progress(0.0)
    history = _comparable(history, paths)
    ends = np.array([path.time[-1] for path in paths])
    later = [path.time[path.time > just_after(now)] for path in paths]
    counts = [len(times) for times in later]
    ahead = distinct(np.concatenate(later))
    ahead = ahead[ahead <= just_after(np.sort(ends)[-MIN_WITNESSES])]
    times = np.append(now, ahead)
    times = times[spread_out(len(times), 1 + min(max(*counts, USUAL_STEPS), MAX_STEPS))]
    values = completed(paths, np.append(history.time[:-1], times), progress)
    known = len(history.time)
    thinned = bool(np.median(counts) > MAX_STEPS)
    return Grid(history, values[:, :known], times, values[:, known - 1 :], ends, thinned, paths)


def restated(grid: Grid, convert: Callable[[Floats], Floats], progress: Progress) -> Grid:
    """The same grid, with the readings converted before they are interpolated and continued."""
    history, *paths = (Readings(p.time, convert(p.value)) for p in (grid.history, *grid.paths))
    values = completed(paths, np.append(history.time[:-1], grid.times), progress)
    known = len(history.time)
    past, future = values[:, :known], values[:, known - 1 :]
    return replace(grid, history=history, past=past, future=future, paths=paths)


def _witnesses(fleet: list[Readings], now: float) -> list[Readings]:
    """The units watched at this age and after it, sorted so that the order of rows is lost."""
    paths = [path for path in fleet if len(path.time) > 1]
    if len(paths) < MIN_UNITS:
        raise InputError("fleet_too_small", ("fleet",), count=len(paths), least=MIN_UNITS)
    older = [path for path in paths if path.time[-1] > just_after(now)]
    if not older:
        oldest = max(float(path.time[-1]) for path in paths)
        raise InputError("older_than_fleet", ("data",), age=now, oldest=oldest)
    if len(older) < MIN_WITNESSES:
        raise InputError("few_older", ("data",), age=now, count=len(older), least=MIN_WITNESSES)
    # A path may be carried back by its own first interval, so that a new unit can be forecast.
    watched = [path for path in older if 2 * path.time[0] - path.time[1] <= just_after(now)]
    if len(watched) < MIN_WITNESSES:
        raise InputError("younger_than_fleet", ("data",), age=now, least=MIN_WITNESSES)
    return sorted(watched, key=lambda path: (path.time.tolist(), path.value.tolist()))


def _comparable(history: Readings, paths: list[Readings]) -> Readings:
    """The readings from the start of the fleet's record on; a long history is thinned."""
    start = sorted(float(path.time[0]) for path in paths)[MIN_WITNESSES - 1]
    first = int(np.searchsorted(history.time[:-1], start - ROUNDING * abs(start)))
    kept = first + spread_out(len(history.time) - first, MAX_READINGS)
    return Readings(history.time[kept], history.value[kept])
