"""The few numbers that describe a unit at one of its inspections, from that and earlier ones."""

from dataclasses import dataclass

import numpy as np

from resurs_engine.arrays import Floats, Ints
from resurs_engine.fleet_log.record import Record

WINDOWS = (0.12, 0.36)
"""The short and the long look back, as shares of the fleet's typical life."""
_LEAST_READINGS = (2, 3)
_TIGHTEST = 0.005  # of the typical life: readings closer together than this show no slope
_LATE = 0.2  # of the typical life, after the fleet's usual first reading
_FARTHEST = 1e6  # in standard deviations; a wilder number would spoil the running sums
_HAIR = 1 + 1e-6  # keeps a reading on a window's edge inside it, whatever the rounding


@dataclass(frozen=True)
class Traits:
    """Arrays have a row for each inspection, and a column for each parameter.

    `level`, `slope` and its standard `error` are those of a straight line through each of the
    `WINDOWS`. `reading` is the last that was taken, and `stale` how long ago; both are NaN before
    the first. Time is in typical lives, and values in the fleet's standard deviations.
    """

    age: Floats
    level: Floats
    slope: Floats
    error: Floats
    rise: Floats
    reading: Floats
    stale: Floats

    def of(self, parameter: int) -> Floats:
        """The columns that a regression is given, the levels first."""
        parts = *self.level, self.rise, *self.slope
        return np.column_stack([part[:, parameter] for part in parts])


class Gauge:
    """The fleet's own scales, which make a result the same in any units of time and value."""

    def __init__(self, fleet: Record) -> None:
        lengths = fleet.end - fleet.time[fleet.first]
        self.origin = float(fleet.time.min())
        self.life = float(np.median(lengths[fleet.ended if fleet.ended.any() else lengths > 0]))
        self.life = max(self.life, float(np.median(lengths)))
        self._usual_start = float(np.median(self.age(fleet.time[fleet.first])))
        self.new, self.size, self.noise = np.transpose(
            [self._scales(fleet, own) for own in fleet.values.T]
        )

    def age(self, time: Floats) -> Floats:
        return np.maximum(time - self.origin, 0) / self.life

    def standard(self, values: Floats, parameter: int) -> Floats:
        change = (values - self.new[parameter]) / self.size[parameter]
        clipped: Floats = np.clip(change, -_FARTHEST, _FARTHEST)
        return clipped

    def traits(self, record: Record, rows: Ints) -> Traits:
        age = self.age(record.time)
        found = [self._traits(record, age, rows, own) for own in range(len(self.new))]
        every = np.stack(found, axis=-1)
        return Traits(age[rows], every[0:2], every[2:4], every[4:6], *every[6:])

    def _scales(self, fleet: Record, values: Floats) -> tuple[float, float, float]:
        """The usual value when new, the scatter of all values, and the noise over that."""
        read = ~np.isnan(values)
        if not read.any():
            return 0.0, 1.0, 0.0
        owner, age, values = fleet.owner[read], self.age(fleet.time[read]), values[read]
        firsts = np.flatnonzero(np.diff(owner, prepend=-1))
        young = firsts[age[firsts] <= age[firsts].min() + _LATE * _HAIR]
        size = float(values.std()) if np.ptp(values) else float(abs(values[0])) / 100 or 1.0
        middle = np.flatnonzero(owner[2:] == owner[:-2]) + 1
        share = (age[middle] - age[middle - 1]) / np.maximum(
            age[middle + 1] - age[middle - 1], 1e-12
        )
        bends = values[middle] - (1 - share) * values[middle - 1] - share * values[middle + 1]
        squares = bends**2 / (1 + share**2 + (1 - share) ** 2)
        noise = np.sqrt(squares.mean()) / size if squares.size else 0.0
        return float(np.median(values[young])), size, float(noise)

    def _traits(self, record: Record, ages: Floats, rows: Ints, parameter: int) -> Floats:
        found = np.zeros((9, len(rows)))
        found[-2:] = np.nan
        read = np.flatnonzero(~np.isnan(record.values[:, parameter]))
        starts = np.searchsorted(read, record.first)[record.owner[rows]]
        stops = np.searchsorted(read, rows, side="right")
        known = stops > starts
        starts, stops, now = starts[known], stops[known], ages[rows[known]]
        age, value = ages[read], self.standard(record.values[read, parameter], parameter)
        lines = _Lines(record.owner[read], age, value)

        # Of a unit first read in mid-life, the fleet tells better what it was when new.
        late = age[starts] > self._usual_start + _LATE * _HAIR
        early = np.minimum(lines.after(starts, WINDOWS[0]), stops)
        new = np.where(late, 0, lines.mean(starts, early))
        for place, (window, fewest) in enumerate(zip(WINDOWS, _LEAST_READINGS, strict=True)):
            begins = np.maximum(np.minimum(lines.before(stops - 1, window), stops - fewest), starts)
            level, slope, spread = lines.fit(begins, stops, now)
            alone = late & (stops - begins == 1)
            slope[alone] = level[alone] / now[alone]
            error = self.noise[parameter] / np.where(alone, now, spread)
            found[place:6:2, known] = level, slope, error
        found[6:, known] = found[0, known] - new, value[stops - 1], now - age[stops - 1]
        return found


class _Lines:
    """Straight lines through runs of readings, from running sums."""

    def __init__(self, owner: Ints, age: Floats, value: Floats) -> None:
        self._keys = owner * (age.max(initial=0) + 1) + age
        terms = np.array([age, value, age * age, age * value])
        self._sums = np.concatenate([np.zeros((4, 1)), terms.cumsum(axis=1)], axis=1)

    def before(self, readings: Ints, window: float) -> Ints:
        found: Ints = np.searchsorted(self._keys, self._keys[readings] - window * _HAIR)
        return found

    def after(self, readings: Ints, window: float) -> Ints:
        found: Ints = np.searchsorted(self._keys, self._keys[readings] + window * _HAIR)
        return found

    def mean(self, starts: Ints, stops: Ints) -> Floats:
        found: Floats = (self._sums[1, stops] - self._sums[1, starts]) / (stops - starts)
        return found

    def fit(self, starts: Ints, stops: Ints, at: Floats) -> tuple[Floats, Floats, Floats]:
        """The level at an age, the slope, and the root sum of squares of the ages."""
        count = stops - starts
        age, value, square, product = (self._sums[:, stops] - self._sums[:, starts]) / count
        variance = np.maximum(square - age**2, _TIGHTEST**2)
        slope = np.where(count > 1, (product - age * value) / variance, 0)
        return value + slope * (at - age), slope, np.sqrt(count * variance)
