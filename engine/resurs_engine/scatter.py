"""Values that scatter, for one element or for each of many."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from resurs_engine import grouped
from resurs_engine.arrays import Floats, Ints
from resurs_engine.conversion import numbers


@dataclass(frozen=True)
class Scatter:
    """A normal value; `count` is the number of readings behind it, where it was estimated."""

    mean: float
    sd: float = 0.0
    count: int | None = None


@dataclass(frozen=True)
class Scatters:
    """The same for each element. `count` is −1 where the value was not estimated."""

    mean: Floats
    sd: Floats
    count: Ints

    @classmethod
    def known(cls, mean: Floats, sd: Floats) -> "Scatters":
        return cls(mean, sd, np.full(len(mean), -1))

    @classmethod
    @np.errstate(all="ignore")
    def estimated(cls, readings: Floats, owner: Ints, size: int) -> "Scatters":
        """Summed in rising order, so that the order of the rows cannot change the last digit."""
        order = np.argsort(readings)[: np.count_nonzero(~np.isnan(readings))]
        values, owner = readings[order], owner[order]
        count, least = np.bincount(owner, minlength=size), grouped.least(values, owner, size)
        varies = least < grouped.greatest(values, owner, size)
        mean = np.where(varies, grouped.total(values, owner, size) / count, least)
        squares = grouped.total((values - mean[owner]) ** 2, owner, size)
        return cls(mean, np.where(varies, np.sqrt(squares / (count - 1)), 0), count)

    def __getitem__(self, part: slice) -> "Scatters":
        return Scatters(self.mean[part], self.sd[part], self.count[part])

    def certain_where_even(self) -> "Scatters":
        """A limit written once, or the same in every row, is no estimate."""
        return Scatters(self.mean, self.sd, np.where(self.sd > 0, self.count, -1))

    def of(self, element: int) -> Scatter:
        count = int(self.count[element])
        return Scatter(
            float(self.mean[element]), float(self.sd[element]), None if count < 0 else count
        )


Scattered = float | Scatter | Scatters | Sequence[float] | Floats
"""A number, a `Scatter`, or the readings themselves with NaN where one is missing."""


def readings_of(value: Scattered, *field: str | int) -> Floats | None:
    if isinstance(value, Scatter | Scatters) or np.ndim(value) == 0:
        return None
    return numbers(value, *field).ravel()


def scatters_of(value: Scattered, owner: Ints | None, size: int, *field: str | int) -> Scatters:
    """`owner` numbers the element of each reading; without it there is one element."""
    if isinstance(value, Scatters):
        return value
    if (readings := readings_of(value, *field)) is not None:
        owner = np.zeros(len(readings), np.intp) if owner is None else owner
        return Scatters.estimated(readings, owner, size)
    one = value if isinstance(value, Scatter) else Scatter(float(numbers(value, *field)))
    count = -1 if one.count is None else max(one.count, 0)
    return Scatters(
        np.full(size, one.mean, float), np.full(size, one.sd, float), np.full(size, count)
    )
