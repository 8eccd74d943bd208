"""Leaving out what cannot be seen, so that large data draws quickly and makes a small file.

Coordinates are shares of the visible panel, so zooming in brings the detail back.
"""

from collections.abc import Sequence

import numpy as np

from resurs_engine.arrays import Floats, Ints

COLUMNS = 700
MOST_PATHS = 200
_POINT_CELLS = (240, 130)  # closer than a crowd's markers are wide
_FEW = 2000


def distinct_points(x: Floats, y: Floats) -> Ints:
    """The points in view; of many, one for each spot, so that a lone outlier always stays."""
    inside = np.flatnonzero((np.abs(x - 0.5) <= 0.501) & (np.abs(y - 0.5) <= 0.501))
    return inside[distinct([x[inside], y[inside]], _POINT_CELLS)]


def distinct(coordinates: Sequence[Floats], cells: Sequence[int]) -> Ints:
    """Of many items, the first in each cell of a grid over the panel."""
    if len(coordinates[0]) <= _FEW:
        return np.arange(len(coordinates[0]))
    indices = [_cell(values, count) for values, count in zip(coordinates, cells, strict=True)]
    keys = np.ravel_multi_index(indices, [count + 2 for count in cells])
    return np.sort(np.unique(keys, return_index=True)[1])


def outline(x: Floats, y: Floats, columns: int = COLUMNS) -> Ints:
    """The points of a line that keep its look: the ends and extremes within each column."""
    if len(x) <= 2 * columns:
        return np.arange(len(x))
    gap = np.isnan(x) | np.isnan(y)
    column = np.where(gap, -1, _cell(np.nan_to_num(x), columns))
    starts = np.flatnonzero(np.diff(column, prepend=-2))
    if len(starts) > 8 * columns:
        # A line that wanders to and fro has no columns to speak of: take equal stretches of it.
        starts = np.arange(0, len(x), max(1, len(x) // (2 * columns)))
    ends = np.append(starts[1:], len(x)) - 1
    heights = np.nan_to_num(y)
    extremes = [_first_extreme(heights, starts, pick) for pick in (np.minimum, np.maximum)]
    return np.unique(np.concatenate([starts, ends, *extremes]))


def representative(paths: Sequence[tuple[Floats, Floats]]) -> list[int]:
    """An even sample of many paths, with those that reach furthest each way."""
    if len(paths) <= MOST_PATHS:
        return list(range(len(paths)))
    chosen = set(np.linspace(0, len(paths) - 1, MOST_PATHS - 4).astype(int).tolist())
    owners = np.repeat(np.arange(len(paths)), [len(x) for x, _ in paths])
    for coordinate in zip(*paths, strict=True):
        values = np.concatenate(coordinate)
        values[~np.isfinite(values)] = np.nan
        if not np.isnan(values).all():
            chosen |= {int(owners[np.nanargmin(values)]), int(owners[np.nanargmax(values)])}
    return sorted(chosen)


def _cell(shares: Floats, count: int) -> Ints:
    """1 to `count` within the panel; 0 and `count` + 1 gather all that lies outside."""
    return np.asarray(np.clip(np.floor(shares * count) + 1, 0, count + 1), dtype=np.intp)


def _first_extreme(values: Floats, starts: Ints, pick: np.ufunc) -> Ints:
    extremes = np.repeat(pick.reduceat(values, starts), np.diff(starts, append=len(values)))
    hits = np.flatnonzero(values == extremes)
    return hits[np.searchsorted(hits, starts)]
