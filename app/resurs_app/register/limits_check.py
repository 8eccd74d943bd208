"""Readings held against their limits: which are past them, and which cannot be right."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from typing import NamedTuple

import numpy as np

from resurs_app.language import N_, _, formats
from resurs_app.register.faults import cell_fault, question, value_subject
from resurs_app.register.register import Register
from resurs_engine.arrays import Bools, Floats

_DIGITS_FROM = 200  # different readings
_GROWN = 5  # times an element's first reading
_ABSURD = N_(
    "Row {row}, column “{column}”: “{cell}” is far better than the value of {name} when new or "
    "first read. Check its decimal mark and its unit."
)


@dataclass(frozen=True)
class LastReading:
    """The worst reading of an inspection. `excess` is how far past the limit, as a share of it.

    A value that was `derived` from the readings is not to be called a reading. `sign` is 1 under
    an upper limit and -1 over a lower one, and `decimals` are those of the gauge.
    `others` are those of the other parameters that are past their limits too.
    """

    name: str
    unit: str
    value: float
    limit: float
    excess: float
    derived: bool = False
    sign: int = 1
    decimals: int = 0
    others: Sequence["LastReading"] = field(default=(), compare=False)

    def text(self, number: float) -> str:
        """The value or the limit, with the gauge's digits and no fewer than tell them apart."""
        digits = 6 if formats.number(self.value) == formats.number(self.limit) else 4
        exact = round(number, self.decimals) == number
        return formats.padded(formats.number(number, 12 if exact else digits), self.decimals)

    def with_unit(self, number: float) -> str:
        return f"{self.text(number)}{formats.NBSP}{self.unit}".rstrip(formats.NBSP)

    @property
    def is_past(self) -> bool:
        return self.excess >= 0


class _Side(NamedTuple):
    name: str
    unit: str
    values: list[float]
    limits: list[float]
    excesses: list[float]
    sign: int
    decimals: int

    def reading(self, element: int) -> LastReading | None:
        name, unit, values, limits, excesses, sign, decimals = self
        if math.isnan(values[element]):
            return None
        own = values[element], limits[element], excesses[element]
        return LastReading(name, unit, *own, False, sign, decimals)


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
        readings: Floats | None = None,
    ) -> None:
        """`sign` is 1 for an upper limit and -1 for a lower one.

        Without `past`, the two are ends of ranges or of different spots, and prove nothing.
        The `readings` show the gauge's digits.
        """
        with np.errstate(all="ignore"):
            excess = sign * (worst - limit) / np.where(limit == 0, 1, abs(limit))
        excess = np.where(np.isnan(excess), -np.inf, np.where(past, excess, np.fmin(excess, -1e-9)))
        shown = np.unique(readings)[:_DIGITS_FROM].tolist() if readings is not None else ()
        lists = worst.tolist(), limit.tolist(), excess.tolist()
        self._sides.append(_Side(name, unit, *lists, sign, formats.decimals(shown)))

    def of(self, element: int, governing: str | None = None) -> LastReading | None:
        """The one furthest past a limit; else the `governing` parameter's; else the nearest."""
        if not self._sides:
            return None
        side = max(self._sides, key=lambda side: side.excesses[element])
        if side.excesses[element] < 0 and side.name != governing:
            own = (other for other in self._sides if other.name == governing)
            side = max(own, key=lambda side: side.excesses[element], default=side)
        reading = side.reading(element)
        past = [own for own in self._sides if own.name != side.name and own.excesses[element] >= 0]
        if reading and past:
            return replace(reading, others=[*filter(None, (own.reading(element) for own in past))])
        return reading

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
