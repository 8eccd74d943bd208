"""A scale of wear on which the paths of a fleet whose wear speeds up are straight.

Under Paris's law and its kin, dx/dt = c · v(x): the level sets the speed, and a unit differs by its
pace c. On the scale ∫ dx / v(x) such a path is a straight line, so interpolation, the continuation
of a short path and a linear regression are all exact there. v is read from the fleet.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from resurs_engine.arrays import Floats
from resurs_engine.forecast.grid import MIN_WITNESSES, Grid
from resurs_engine.forecast.inputs import ForecastInputs, Readings
from resurs_engine.forecast.paths import ROUNDING, distinct, spread_out

MAX_BANDS = 100
SWEEPS = 20
MAX_SPEED_RATIO = 1e6
"""Keeps the scale invertible where the fleet jumps across a band."""
LEAST_STRAIGHTENING = 2.0
"""A scale fitted to mere noise also straightens a little; it must at least halve the bend."""


@dataclass(frozen=True)
class Scale:
    """A rising broken line through (`levels`, `marks`), carried on straight past both ends."""

    levels: Floats
    marks: Floats

    def straight(self, values: Floats) -> Floats:
        return _broken_line(values, self.levels, self.marks)

    def plain(self, values: Floats) -> Floats:
        return _broken_line(values, self.marks, self.levels)

    def with_limits(self, inputs: ForecastInputs) -> ForecastInputs:
        lower, upper = (
            None if limit is None else float(self.straight(np.array([limit]))[0])
            for limit in (inputs.lower_limit, inputs.upper_limit)
        )
        return replace(inputs, lower_limit=lower, upper_limit=upper)

    def error_sd(self, values: Floats, plain_sd: float) -> Floats:
        """What a measurement error becomes at each of the plain values."""
        return (self.straight(values + plain_sd) - self.straight(values - plain_sd)) / 2


def _broken_line(at: Floats, x: Floats, y: Floats) -> Floats:
    values: Floats = np.interp(at, x, y)
    values += np.minimum(at - x[0], 0) * ((y[1] - y[0]) / (x[1] - x[0]))
    values += np.maximum(at - x[-1], 0) * ((y[-1] - y[-2]) / (x[-1] - x[-2]))
    return values


def straight_scale(grid: Grid) -> Scale | None:
    """None unless the fleet's wear speeds up. The scale keeps the range of the fleet's record."""
    sign = math.copysign(1, sum(path.value[-1] - path.value[0] for path in grid.paths))
    worst = [Readings(path.time, np.maximum.accumulate(sign * path.value)) for path in grid.paths]
    levels = _levels(worst)
    if len(levels) < 3:
        return None
    marks = np.append(0, np.cumsum(_slowness(worst, levels) * np.diff(levels)))
    marks = levels[0] + marks * ((levels[-1] - levels[0]) / marks[-1])
    if not np.all(np.diff(marks) > 0):
        return None
    scale = Scale(levels, marks) if sign > 0 else Scale(-levels[::-1], -marks[::-1])
    return scale if _straightens(scale, grid.paths) else None


def _levels(paths: Sequence[Readings]) -> Floats:
    """Edges of bands with equally many readings, over the range that several units covered."""
    low = sorted(path.value[0] for path in paths)[MIN_WITNESSES - 1]
    high = sorted(path.value[-1] for path in paths)[-MIN_WITNESSES]
    values = np.sort(np.concatenate([path.value for path in paths]))
    values = values[(low <= values) & (values <= high)]
    return distinct(values[spread_out(len(values), MAX_BANDS + 1)])


def _slowness(paths: Sequence[Readings], levels: Floats) -> Floats:
    """1 / v in each band, up to a factor, from: time spent = unit's factor · slowness · distance.

    Only fast units reach the last bands of a timed test; without a factor for each unit, that
    would pass for wear that speeds up.
    """
    spent = np.diff([np.interp(levels, path.value, path.time) for path in paths])
    covered = np.diff([np.clip(levels, path.value[0], path.value[-1]) for path in paths])
    spent = np.where(covered > 0, spent, 0)
    if not spent.any():
        return np.ones(len(levels) - 1)
    spent, covered = spent / spent.max(), covered / covered.max()
    in_band, of_unit = spent.sum(axis=0), spent.sum(axis=1)
    factors = np.ones(len(paths))
    for _ in range(SWEEPS):
        slowness = in_band / np.maximum(factors @ covered, ROUNDING)
        factors = of_unit / np.maximum(covered @ slowness, ROUNDING)
    slowness = _never_rising(in_band, np.maximum(factors @ covered, ROUNDING))
    floored: Floats = np.maximum(slowness, slowness[0] / MAX_SPEED_RATIO)
    return floored


def _never_rising(totals: Floats, weights: Floats) -> Floats:
    """`totals / weights`, with neighbours pooled until it never rises: all the smoothing needed."""
    pools: list[tuple[float, float, int]] = []
    for total, weight in zip(totals.tolist(), weights.tolist(), strict=True):
        count = 1
        while pools and pools[-1][0] / pools[-1][1] < total / weight:
            earlier = pools.pop()
            total, weight, count = total + earlier[0], weight + earlier[1], count + earlier[2]
        pools.append((total, weight, count))
    return np.repeat([total / weight for total, weight, _ in pools], [pool[2] for pool in pools])


def _straightens(scale: Scale, paths: Sequence[Readings]) -> bool:
    """Whether the typical path leaves much less unexplained by a straight line on this scale."""
    paths = [path for path in paths if len(path.time) > 2]
    if not paths:
        return False
    counts = np.array([len(path.time) for path in paths])
    starts = np.cumsum(counts) - counts

    def standard(column: Floats) -> Floats:
        centred = column - np.repeat(np.add.reduceat(column, starts) / counts, counts)
        sizes = np.sqrt(np.add.reduceat(centred**2, starts))
        scaled: Floats = centred / np.repeat(np.where(sizes > 0, sizes, 1), counts)
        return scaled

    time = standard(np.concatenate([path.time for path in paths]))
    value = np.concatenate([path.value for path in paths])
    before, after = (
        1 - np.add.reduceat(time * standard(column), starts) ** 2 + ROUNDING
        for column in (value, scale.straight(value))
    )
    return bool(np.log(before / after).mean() > math.log(LEAST_STRAIGHTENING))
