"""The inspection records of units, as wear from 0 when new to 1 at the limit."""

import datetime
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from resurs_app.language import _
from resurs_app.messages import UserError
from resurs_app.register.columns import FromColumn
from resurs_app.register.faults import raise_first
from resurs_app.register.histories import Histories
from resurs_app.register.records.failure_flags import read_status
from resurs_app.register.register import Register
from resurs_engine.arrays import Floats
from resurs_engine.maintenance import WearRecords

_NEVER_NEW = 0.4  # of the wear allowed, at the least worn of a unit's readings
_TOO_FRESH, _CLEAR_WEAR = 3, 0.1  # times its pace before the log, and of the wear allowed

Scale = tuple[float | None, float | None]
"""The reading when new and at the limit, as far as they are given."""


@dataclass(frozen=True)
class LastState:
    """A unit by its last reading, if it has any, whether it has failed since, and any doubt."""

    name: str
    wear: float | None
    failed: bool = False
    day: datetime.date | None = None
    doubt: str = ""
    step: tuple[float, float] | None = None  # the wear and the time since the visit before


@dataclass(frozen=True)
class UnitRecords:
    """`scale` is the reading when new and at the limit, where all the units have the same.

    `misfit` says that the reading when new, which was given for all, can hardly be these units'.
    The `younger` units are counted from their first reading, as their times are not their ages.
    """

    wear: WearRecords
    scale: tuple[float, float] | None
    units: list[LastState]
    misfit: bool
    younger: list[str]


class WearLog:
    """A table's units, of which any may be taken. Arrays have an item for each reading."""

    def __init__(self, register: Register) -> None:
        self._register, self.names = register, register.elements.names
        (self._readings,), self._owner = register.values.values(), register.elements.of_reading
        born = Histories(register, register.request.commissioned).new_at()[self._owner]
        unknown, first = np.isnan(born), register.least(register.time)[self._owner]
        self._age = np.maximum(register.time - np.where(unknown, first, born), 0)
        self._when_new = register.time == born
        first_read = register.least(np.where(register.read, register.time, np.nan))[self._owner]
        self._replaced = register.marks.replaced | (unknown & (register.time == first_read))
        self._new, self._end = self._column("initial"), self._column("lower_limit", "upper_limit")
        raise_first(register.elements.errors)
        self._failed = np.zeros(len(self._owner), bool)
        for index in register.table.having("failed"):
            states, notes = read_status(register.table, index)
            self._failed = states[register.rows] == 1
            register.notes += notes
        last = register.time == register.last_times[self._owner]
        self._failed |= last & np.isin(self._owner, list(register.unfit))
        self.notes, self.latest_day = register.notes, register.latest_day

    def records(self, units: Sequence[int], typed: Scale, common: Scale) -> UnitRecords:
        """A value that is not `typed` is the table's or, where that has none, `common`."""
        own = np.isin(self._owner, units)
        value = (self._readings.low + self._readings.high) / 2
        new, end = (
            np.where(np.isnan(column), np.nan if last is None else last, column)
            if first is None
            else np.full(len(value), first)
            for first, column, last in zip(typed, (self._new, self._end), common, strict=True)
        )
        if (when_new := own & self._when_new & ~np.isnan(value)).any():
            new = np.where(np.isnan(new), np.median(value[when_new]), new)
        new, end = new[own], end[own]
        for key, ends in (("new_value", new), ("limit", end)):
            if np.isnan(ends).any():
                raise UserError(
                    "missing", _("With it, the records can be turned into wear."), (key,)
                )
        if (new == end).any():
            raise UserError(
                "limit_equals_new", _("It must differ from the reading when new."), ("limit",)
            )
        wear = np.full(len(value), np.nan)
        wear[own] = (value[own] - new) / (end - new)
        age, replaced, younger = self._age.copy(), self._replaced.copy(), []
        for unit in units:
            read = self._register.elements.readings(unit)
            seen = read[~np.isnan(wear[read])]
            seen = seen[np.argsort(age[seen], kind="stable")]
            if _is_younger(age[seen], wear[seen]) and not replaced[seen[0]]:
                age[read] = np.maximum(age[read] - age[seen[0]], 0)
                replaced[seen[0]] = True
                younger.append(self.names[unit])
        records = WearRecords(
            self._owner[own], age[own], wear[own], failed=self._failed[own], replaced=replaced[own]
        )
        scale = (float(new[0]), float(end[0])) if not np.ptp(new) and not np.ptp(end) else None
        shared = typed[0] is None and common[0] is not None and np.isnan(self._new[own]).all()
        unlike = np.fmin.reduce(self._end) < np.fmax.reduce(self._end)
        misfit = bool(shared and unlike and abs(np.fmin.reduce(wear[own])) > _NEVER_NEW)
        return UnitRecords(records, scale, self._last_states(units, wear), misfit, younger)

    def _column(self, *roles: str) -> Floats:
        table = self._register.table
        name = next((table.columns[index] for index in table.having(*roles)), None)
        given = FromColumn(name) if name else np.nan
        return self._register.extremes(given, self._readings.unit).lo[self._owner]

    def _last_states(self, units: Sequence[int], wear: Floats) -> list[LastState]:
        register, doubts = self._register, self._register.elements.doubts
        since = register.last_times[self._owner]
        last = register.greatest(np.where(register.time == since, wear, np.nan))
        failed = register.greatest((self._failed & ~(register.time < since)).astype(float)) > 0
        renewed = register.greatest(np.where(register.marks.replaced, register.time, np.nan))
        earlier = (register.time < since) & ~(register.time < renewed[self._owner])
        then = register.greatest(np.where(earlier & ~np.isnan(wear), register.time, np.nan))
        gained = last - register.greatest(
            np.where(register.time == then[self._owner], wear, np.nan)
        )
        spans = register.last_times - then
        return [
            LastState(
                self.names[unit],
                None if np.isnan(last[unit]) else float(last[unit]),
                bool(failed[unit]) or unit in register.unfit,
                None if np.isnan(last[unit]) else register.day_read(unit),
                doubts[unit].text if unit in doubts else "",
                (float(gained[unit]), float(spans[unit])) if gained[unit] > 0 else None,
            )
            for unit in units
        ]


def _is_younger(age: Floats, wear: Floats) -> bool:
    """Whether a part is too little worn for its first time, which is then its machine's meter."""
    gains, spans = np.diff(wear), np.diff(age)
    kept = gains > -_CLEAR_WEAR
    gained, span = gains[kept].sum(), spans[kept].sum()
    return bool(
        gained > _CLEAR_WEAR
        and age[0] > 0
        and gained * age[0] > _TOO_FRESH * max(wear[0], 0.02) * span
    )
