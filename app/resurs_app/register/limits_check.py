"""Readings held against their limits: which are past them, and which cannot be right."""

import math
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from resurs_app.language import N_, _
from resurs_app.register.faults import cell_fault, question, value_subject
from resurs_app.register.register import Register
from resurs_engine.arrays import Bools, Floats

_GROWN = 5  # times an element's first reading
_ABSURD = N_(
    "Row {row}, column “{column}”: “{cell}” is far better than the value of {name} when new or "
    "first read. Check its decimal mark and its unit."
)


@dataclass(frozen=True)
class LastReading:
    """The worst reading of an inspection. `excess` is how far past the limit, as a share of it.

    A value that was `derived` from the readings is not to be called a reading.
    """

    name: str
    unit: str
    value: float
    limit: float
    excess: float
    derived: bool = False

    @property
    def is_past(self) -> bool:
        return self.excess >= 0


class _Side(NamedTuple):
    name: str
    unit: str
    values: list[float]
    limits: list[float]
    excesses: list[float]

    def reading(self, element: int) -> LastReading | None:
        name, unit, values, limits, excesses = self
        if math.isnan(values[element]):
            return None
        return LastReading(name, unit, values[element], limits[element], excesses[element])


class LastReadings:
    """Every element's last readings, against each limit of each parameter."""

    def __init__(self) -> None:
        self._sides: list[_Side] = []

    def add(
        self,
        name: str,
        unit: str,
        sign: int,
        worst: Floats,
        limit: Floats,
        past: Bools | bool = True,
    ) -> None:
        """`sign` is 1 for an upper limit and -1 for a lower one.

        Without `past`, the two are ends of ranges or of different spots, and prove nothing.
        """
        with np.errstate(all="ignore"):
            excess = sign * (worst - limit) / np.where(limit == 0, 1, abs(limit))
        excess = np.where(np.isnan(excess), -np.inf, np.where(past, excess, np.fmin(excess, -1e-9)))
        self._sides.append(_Side(name, unit, worst.tolist(), limit.tolist(), excess.tolist()))

    def of(self, element: int, governing: str | None = None) -> LastReading | None:
        """The one furthest past a limit; else the `governing` parameter's; else the nearest."""
        if not self._sides:
            return None
        side = max(self._sides, key=lambda side: side.excesses[element])
        if side.excesses[element] < 0 and side.name != governing:
            own = (other for other in self._sides if other.name == governing)
            side = max(own, key=lambda side: side.excesses[element], default=side)
        return side.reading(element)

    def of_parameter(self, element: int, name: str) -> LastReading | None:
        """Against its first limit."""
        return next((side.reading(element) for side in self._sides if side.name == name), None)


def question_absurd(
    register: Register, name: str, sign: int, limit: Floats, initial: Floats | None
) -> None:
    """84 typed for 8.4 looks like no wear at all, and would pass."""
    values, owner = register.values[name].low, register.elements.of_reading
    with np.errstate(all="ignore"):
        if initial is not None:
            reach = np.maximum(abs(initial), abs(limit))
            sound = sign * (limit - initial) > 0
            absurd = sound[owner] & (sign * (initial[owner] - values) > reach[owner])
        elif sign < 0:
            time = np.where(np.isnan(values), np.nan, register.time)
            first = register.greatest(np.where(time == register.least(time)[owner], values, np.nan))
            absurd = (limit[owner] > 0) & (values > _GROWN * np.maximum(first, limit)[owner])
        else:
            return
    table = register.table
    for reading in np.flatnonzero(absurd).tolist():
        row, column = register.cell(name, reading)
        subject = value_subject(table, column, "far")
        if subject not in table.meanings and int(owner[reading]) not in register.elements.errors:
            doubt = cell_fault("absurd_reading", _ABSURD, table, row, column, name=name)
            answers = {"reading": _("Such values are right")}
            doubt = question(doubt, table, subject, answers)
            replies = (register.marking(name, reading, "ignore"), *doubt.replies)
            register.elements.refuse(int(owner[reading]), replace(doubt, replies=replies))
