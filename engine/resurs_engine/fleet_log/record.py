"""A log in order of unit and time, and how the life of each unit ended."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from resurs_engine.arrays import Bools, Floats, Ints
from resurs_engine.fleet_log.inputs import FleetLog, Parameter
from resurs_engine.fleet_log.result import UnitRecord
from resurs_engine.forecast.paths import MAX_UNITS, is_later
from resurs_engine.grouped import greatest, least
from resurs_engine.notices import InputError

NOT_ENDED, FAILURE = -2, -1
"""Causes of an end, beside the number of the parameter that reached its limit."""


@dataclass(frozen=True)
class Record:
    """`owner`, `time` and `values` are by row, one row for each time of a unit; the rest by unit.

    `end` is the age at which a life ended or, where it has not, the unit's last age.
    """

    names: list[str]
    owner: Ints
    time: Floats
    values: Floats
    failed: Bools
    withdrawn: Bools
    end: Floats
    cause: Ints
    repeats: int

    @cached_property
    def first(self) -> Ints:
        return np.searchsorted(self.owner, np.arange(len(self.names)))

    @cached_property
    def last(self) -> Ints:
        found: Ints = np.append(self.first[1:], len(self.owner)) - 1
        return found

    @cached_property
    def ended(self) -> Bools:
        """Not those that were over when first read: they show nothing of how a life goes."""
        found: Bools = (self.cause != NOT_ENDED) & (self.end > self.time[self.first])
        return found

    @cached_property
    def end_rows(self) -> Ints:
        """Each unit's first row at or after its end."""
        before = np.bincount(self.owner, self.time < self.end[self.owner]).astype(np.intp)
        found: Ints = np.minimum(self.first + before, self.last)
        return found

    @cached_property
    def order(self) -> Ints:
        """The units by what their records hold, so that no name or order of rows moves a result."""
        latest = np.nan_to_num(self.values[self.end_rows]).T
        return np.lexsort((*latest, self.last - self.first, self.end, self.ended))

    def rows(self, unit: int) -> slice:
        return slice(self.first[unit], self.last[unit] + 1)

    def history(self, unit: int) -> UnitRecord:
        rows = self.rows(unit)
        end = None if self.cause[unit] == NOT_ENDED else float(self.end[unit])
        return UnitRecord(self.time[rows], self.values[rows], end)


def record_of(log: FleetLog, parameters: Sequence[Parameter], key: str) -> Record:
    assert log.failed is not None
    assert log.withdrawn is not None
    numbers = {name: number for number, name in enumerate(dict.fromkeys(log.unit))}
    count = len(numbers)
    if count > MAX_UNITS:
        raise InputError("too_many_units", (key,), count=count, most=MAX_UNITS)
    units = np.array([numbers[name] for name in log.unit], np.intp)
    order = np.lexsort((log.time, units))
    fresh = (np.diff(units[order], prepend=-1) > 0) | is_later(log.time[order])
    owner, time, rows = units[order][fresh], log.time[order][fresh], np.cumsum(fresh) - 1
    values = np.column_stack([_merged(p, log.values[p.name][order], rows) for p in parameters])

    last = greatest(time, owner, count)
    first_mark = least(np.where(log.failed, log.time, np.nan), units, count)
    throughout = np.bincount(units, ~log.failed) == 0
    failure = np.where(throughout, last, np.nan_to_num(first_mark, nan=math.inf))
    crossings = [
        _crossings(p, owner, time, own) for p, own in zip(parameters, values.T, strict=True)
    ]
    ends = np.array([failure, *crossings])
    cause = np.where(np.isinf(ends.min(axis=0)), NOT_ENDED, FAILURE + ends.argmin(axis=0))
    return Record(
        list(numbers),
        owner,
        time,
        values,
        np.isfinite(failure),
        np.bincount(units, log.withdrawn) > 0,
        np.minimum(ends.min(axis=0), last),
        cause,
        len(order) - len(time),
    )


def _merged(parameter: Parameter, values: Floats, rows: Ints) -> Floats:
    """Of readings that share a time: the nearest to a limit or, without one, their mean."""
    if rows[-1] + 1 == len(rows):
        return values
    if parameter.limits:
        order = np.lexsort((values, parameter.margin(values), rows))
        return values[order][np.diff(rows, prepend=-1) > 0]
    counts = np.bincount(rows, ~np.isnan(values))
    return np.bincount(rows, np.nan_to_num(values)) / np.where(counts > 0, counts, np.nan)


def _crossings(parameter: Parameter, owner: Ints, time: Floats, values: Floats) -> Floats:
    """When each unit's readings, joined by straight lines, first touch a limit; else infinity."""
    found, read = np.full(owner[-1] + 1, math.inf), ~np.isnan(values)
    owner, time, values = owner[read], time[read], values[read]
    for sign, limit in parameter.limits:
        past = np.flatnonzero(sign * (values - limit) >= 0)
        after = past[np.unique(owner[past], return_index=True)[1]]
        inside = (after > 0) & (owner[after - 1] == owner[after])
        step = np.where(inside, values[after] - values[after - 1], math.inf)
        early = (values[after] - limit) / step * (time[after] - time[after - 1])
        np.minimum.at(found, owner[after], time[after] - early)
    return found
