"""Rows of readings as paths, and the time at which a path reaches a limit."""

import math

import numpy as np

from resurs_engine.arrays import Bools, Floats, Ints
from resurs_engine.forecast.inputs import SMALLEST, Fleet, ForecastInputs, Readings
from resurs_engine.notices import InputError

MAX_UNITS = 10_000
ROUNDING = 1e-12
"""Numbers closer than this share of their size differ only by rounding, as 3 · 0.1 and 0.3 do."""


def tidy(readings: Readings) -> Readings:
    """Sorted by time, with the mean of the readings that share a time."""
    time, value = np.asarray(readings.time, float), np.asarray(readings.value, float)
    return _split(np.zeros(len(time), np.intp), time, value)[0]


def fleet_paths(fleet: Fleet) -> dict[str, Readings]:
    """Each unit's tidy path, in order of first appearance."""
    numbers = {name: number for number, name in enumerate(dict.fromkeys(fleet.unit))}
    if len(numbers) > MAX_UNITS:
        raise InputError("too_many_units", ("fleet",), count=len(numbers), most=MAX_UNITS)
    unit = np.array([numbers[name] for name in fleet.unit], np.intp)
    paths = _split(unit, np.asarray(fleet.time, float), np.asarray(fleet.value, float))
    return dict(zip(numbers, paths, strict=True))


def _split(unit: Ints, time: Floats, value: Floats) -> list[Readings]:
    order = np.lexsort((value, time, unit))
    unit, time, value = unit[order], time[order], value[order]
    new_unit = np.diff(unit, prepend=-1) > 0
    firsts = np.flatnonzero(new_unit | is_later(time))
    means = np.add.reduceat(value, firsts) / np.diff(firsts, append=len(value))
    cuts = np.flatnonzero(new_unit[firsts])[1:]
    return list(map(Readings, np.split(time[firsts], cuts), np.split(means, cuts)))


def is_later(time: Floats) -> Bools:
    return np.diff(time, prepend=-math.inf) > ROUNDING * np.abs(time) + SMALLEST


def distinct(time: Floats) -> Floats:
    time = np.sort(time)
    return time[is_later(time)]


def just_after(time: float) -> float:
    return time + ROUNDING * abs(time)


def cut(path: Readings, time: float) -> tuple[Readings, Readings]:
    """The readings up to and including a time, and those after it."""
    count = np.searchsorted(path.time, just_after(time), side="right")
    return (
        Readings(path.time[:count], path.value[:count]),
        Readings(path.time[count:], path.value[count:]),
    )


def spread_out(count: int, most: int) -> Ints:
    """At most `most` evenly spaced positions among `count`, both ends included."""
    taken = min(count, most)
    return np.arange(taken) * (count - 1) // max(taken - 1, 1)


def crossing_times(inputs: ForecastInputs, times: Floats, values: Floats) -> Floats:
    """When each row of `values`, joined by straight lines, first touches a limit; else infinity."""
    outside = inputs.margin(values) <= 0
    crossings = np.where(outside[:, 0], times[0], math.inf)
    first = outside.argmax(axis=1)
    rows = np.flatnonzero(first)
    step = first[rows]
    before, after = values[rows, step - 1], values[rows, step]
    limit = np.clip(after, inputs.lower_limit, inputs.upper_limit)
    share = (limit - before) / (after - before)
    start, end = times[step - 1], times[step]
    crossings[rows] = np.clip((1 - share) * start + share * end, start, end)
    return crossings
