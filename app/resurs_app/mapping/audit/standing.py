"""How each element stands by one parameter: the yardstick for all that the audit tries."""

import math
from functools import cached_property

import numpy as np

from resurs_app.register.cells.units import unit_named
from resurs_app.register.register import Register
from resurs_app.register.request import Measured
from resurs_engine.arrays import Bools, Floats

MATTERS = 0.1  # the share of a margin whose loss is worth a question


class Standing:
    """Arrays are by element, but for `values` and `latest`. What is not known is NaN.

    Where the way of wear is not known, it is taken as a wall's.
    """

    def __init__(self, register: Register, measured: Measured) -> None:
        self.register, self.measured, self.name = register, measured, measured.name
        found = register.values[measured.name]
        self.values, self.unit = found.high, unit_named(found.unit)
        self.sign, self.owner = measured.sign or -1, register.elements.of_reading
        table = register.table
        self.columns = [i for i in table.having("reading") if table.uses[i].of == self.name]

    @cached_property
    def latest(self) -> Bools:
        time = np.where(np.isnan(self.values), np.nan, self.register.time)
        return ~np.isnan(self.values) & ~(time < self.register.greatest(time)[self.owner])

    @cached_property
    def worst(self) -> Floats:
        wear = np.where(self.latest, self.sign * self.values, np.nan)
        return self.sign * self.register.greatest(wear)

    @cached_property
    def limit(self) -> Floats:
        given = self.measured.lower_limit if self.sign < 0 else self.measured.upper_limit
        found = self.register.extremes(
            math.nan if given is None else given, self._unit, self.latest
        )
        return found.hi if self.sign < 0 else found.lo

    @cached_property
    def new(self) -> Floats:
        return self.register.when_new(self.measured, self._unit)

    @cached_property
    def margin(self) -> Floats:
        return self.sign * (self.limit - self.worst)

    def cuts(self, taken: Floats) -> int | None:
        """The element that loses most, where a tenth of its margin or more would be `taken`."""
        with np.errstate(all="ignore"):
            room = np.where(np.isnan(self.margin), np.abs(self.worst), self.margin)
            lost = np.nan_to_num(np.where(room > 0, taken / room, 0))
        return int(lost.argmax()) if lost.max(initial=0) > MATTERS else None

    @property
    def _unit(self) -> str:
        return self.register.values[self.name].unit
