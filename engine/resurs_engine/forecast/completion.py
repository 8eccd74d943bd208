"""Values of every path at given times, also where the path stopped early or began late.

The paths that stop early are mostly those that failed, so a fleet without them looks too healthy.
A short path goes on as its twin did: the longer path that was most like it over the second half of
its record, scaled by the ratio of their paces.
"""

import numpy as np

from resurs_engine.arrays import Floats
from resurs_engine.forecast.inputs import Readings
from resurs_engine.forecast.paths import just_after, spread_out
from resurs_engine.progress import Progress, stage

MAX_CANDIDATES = 200
"""Twins are sought among this many paths, which keeps the work linear in the fleet's size."""
MAX_PACE_RATIO = 2.0


def completed(paths: list[Readings], times: Floats, progress: Progress) -> Floats:
    values = np.array([np.interp(times, path.time, path.value) for path in paths])
    mirrored = [Readings(-path.time[::-1], path.value[::-1]) for path in paths]
    _continue(mirrored, -times[::-1], values[:, ::-1], stage(progress, 0, 0.5))
    _continue(paths, times, values, stage(progress, 0.5, 1))
    return values


def _continue(paths: list[Readings], times: Floats, values: Floats, progress: Progress) -> None:
    """Fill `values` past the end of each path, longest first so that every twin is whole."""
    ends = np.array([path.time[-1] for path in paths])
    progress(0.0)
    longest_first = np.argsort(-ends, kind="stable")
    for done, row in enumerate(longest_first):
        path, end = paths[row], just_after(ends[row])
        if end >= times[-1]:
            continue
        progress(done / len(paths))
        missing = times > end
        longer = longest_first[: np.count_nonzero(ends > end)]
        if len(longer):
            if len(longer) > MAX_CANDIDATES:
                longer = longer[spread_out(len(longer), MAX_CANDIDATES)]
            change = _twin_change(path, times, values[longer])
        else:
            slope = (path.value[-1] - path.value[-2]) / (path.time[-1] - path.time[-2])
            change = slope * (times - path.time[-1])
        values[row, missing] = path.value[-1] + change[missing]


def _twin_change(path: Readings, times: Floats, candidates: Floats) -> Floats:
    """The change from the path's last value that its twin suggests at each time."""
    marks = np.maximum([(path.time[0] + path.time[-1]) / 2, path.time[-1]], times[0])
    own = np.interp(marks, path.time, path.value)
    position = np.interp(marks, times, np.arange(len(times)))
    left = np.minimum(position.astype(np.intp), len(times) - 2)
    theirs = candidates[:, left] + (position - left) * (
        candidates[:, left + 1] - candidates[:, left]
    )
    twin = _nearest(np.square(theirs - own).sum(axis=1))
    rises = theirs[:, 1] - theirs[:, 0]
    # The scatter of the rises draws the ratio to 1 where a rise is mostly noise.
    departures = rises - rises.sum() / len(rises)
    weight = rises[twin] ** 2 + departures @ departures / len(rises)
    ratio = 1 + rises[twin] * (own[1] - own[0] - rises[twin]) / weight if weight > 0 else 1.0
    ratio = min(max(ratio, 1 / MAX_PACE_RATIO), MAX_PACE_RATIO)
    change: Floats = ratio * (candidates[twin] - theirs[twin, 1])
    return change


def _nearest(distances: Floats) -> int:
    """The first of the nearest: coarse readings often tie, and rounding must not settle it."""
    return int(np.argmax(distances <= distances.min() + 1e-9 * distances.sum() / len(distances)))
