"""Interval arithmetic on arrays, rounded outward.

The result of an operation encloses the exact result for every choice of points in its operands.
Each end is computed to the nearest float and then moved one float outward, unless it is an exact
zero. Ends may be infinite; dividing by an interval that holds zero gives the whole line.
"""

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from resurs_engine.arrays import Bools, Floats
from resurs_engine.conversion import numbers

__all__ = ["Interval"]

_EPSILON = float(np.finfo(float).eps)


@dataclass(frozen=True, init=False, eq=False)
class Interval:
    """The numbers from `lo` to `hi`, element by element; `Interval(x)` is the point x."""

    lo: Floats
    hi: Floats

    # Makes `array * interval` call our reflected operators instead of numpy's.
    __array_ufunc__ = None

    def __init__(self, lo: ArrayLike, hi: ArrayLike | None = None) -> None:
        low = numbers(lo)
        high = low if hi is None else numbers(hi)
        if low.shape != high.shape:
            low, high = np.broadcast_arrays(low, high)
        object.__setattr__(self, "lo", low)
        object.__setattr__(self, "hi", high)

    @classmethod
    def of(cls, value: "Interval | ArrayLike") -> "Interval":
        return value if isinstance(value, Interval) else cls(value)

    def __getitem__(self, index: Any) -> "Interval":
        return Interval(self.lo[index], self.hi[index])

    def holds(self, point: ArrayLike) -> Bools:
        value = np.asarray(point, dtype=float)
        return (self.lo <= value) & (value <= self.hi)

    def __neg__(self) -> "Interval":
        return Interval(-self.hi, -self.lo)

    @np.errstate(all="ignore")
    def __add__(self, other: "Interval | ArrayLike") -> "Interval":
        other = Interval.of(other)
        low, high = self.lo + other.lo, self.hi + other.hi
        # A sum of floats never underflows, so a zero is exact.
        return Interval(_below(low, low == 0), _above(high, high == 0))

    __radd__ = __add__

    def __sub__(self, other: "Interval | ArrayLike") -> "Interval":
        return self + -Interval.of(other)

    def __rsub__(self, other: ArrayLike) -> "Interval":
        return -self + other

    @np.errstate(all="ignore")
    def __mul__(self, other: "Interval | ArrayLike") -> "Interval":
        other = Interval.of(other)
        if _is_positive(other):
            return self._scaled(np.multiply, other.lo, other.hi)
        a, b = _corners(self, other)
        return _hull(a * b, zero=(a == 0) | (b == 0))

    __rmul__ = __mul__

    @np.errstate(all="ignore")
    def __truediv__(self, other: "Interval | ArrayLike") -> "Interval":
        other = Interval.of(other)
        if _is_positive(other):
            return self._scaled(np.divide, other.hi, other.lo)
        a, b = _corners(self, other)
        quotient = _hull(a / b, zero=(a == 0) | np.isinf(b))
        pole = other.holds(0)
        return Interval(np.where(pole, -np.inf, quotient.lo), np.where(pole, np.inf, quotient.hi))

    def __rtruediv__(self, other: ArrayLike) -> "Interval":
        return Interval(other) / self

    def __pow__(self, exponent: int) -> "Interval":
        """A whole power. Tighter than a product, which would forget that its factors are equal."""
        if exponent < 0:
            return 1 / self**-exponent
        if exponent % 2 == 0:
            nearest = np.where(self.holds(0), 0, np.minimum(abs(self.lo), abs(self.hi)))
            ends = nearest, np.maximum(abs(self.lo), abs(self.hi))
            even = _power_of_ends(*ends, exponent)
            return Interval(np.maximum(even.lo, 0), even.hi)
        return _power_of_ends(self.lo, self.hi, exponent)

    def _scaled(self, operation: np.ufunc, shrinking: Floats, growing: Floats) -> "Interval":
        """With a positive operand the sign of each end tells its corner, which saves the others."""
        low = operation(self.lo, np.where(self.lo < 0, growing, shrinking))
        high = operation(self.hi, np.where(self.hi < 0, shrinking, growing))
        return Interval(_below(low, self.lo == 0), _above(high, self.hi == 0))

    def sqrt(self) -> "Interval":
        return self.root(2)

    @np.errstate(all="ignore")
    def root(self, degree: float) -> "Interval":
        """The root of the part that is not negative; NaN where there is no such part."""
        low = np.where(self.hi < 0, np.nan, np.maximum(self.lo, 0))
        high = np.where(self.hi < 0, np.nan, self.hi)
        if degree == 1:
            return Interval(low, high)
        zero = high == 0
        if degree == 2:
            low, high = np.sqrt(low), np.sqrt(high)
        else:
            low, high = _power_bound(low, 1 / degree, -1), _power_bound(high, 1 / degree, 1)
        return Interval(_below(low, low == 0), _above(high, zero))


def _is_positive(value: Interval) -> bool:
    return bool(value.lo.min(initial=1) > 0 and value.hi.max(initial=1) < np.inf)


def _below(value: Floats, exact: Bools) -> Floats:
    return np.where(exact, value, np.nextafter(value, -np.inf))


def _above(value: Floats, exact: Bools) -> Floats:
    return np.where(exact, value, np.nextafter(value, np.inf))


def _corners(a: Interval, b: Interval) -> tuple[Floats, Floats]:
    a_lo, a_hi, b_lo, b_hi = np.broadcast_arrays(a.lo, a.hi, b.lo, b.hi)
    return np.array([a_lo, a_lo, a_hi, a_hi]), np.array([b_lo, b_hi, b_lo, b_hi])


def _hull(corners: Floats, zero: Bools) -> Interval:
    values = np.where(zero, 0.0, corners)
    # Stepping outward keeps order, so only the extremes of the inexact corners need it.
    low = np.nextafter(np.where(zero, np.inf, values).min(axis=0), -np.inf)
    high = np.nextafter(np.where(zero, -np.inf, values).max(axis=0), np.inf)
    with_zero = zero.any(axis=0)
    return Interval(
        np.where(with_zero, np.minimum(low, 0), low), np.where(with_zero, np.maximum(high, 0), high)
    )


def _power_of_ends(low: Floats, high: Floats, exponent: int) -> Interval:
    factor = Interval(np.array([low, high]))
    power = Interval(np.ones_like(factor.lo))
    while exponent:
        if exponent % 2:
            power = power * factor
        factor, exponent = factor * factor, exponent // 2
    return Interval(power.lo[0], power.hi[1])


def _power_bound(base: Floats, exponent: float, side: int) -> Floats:
    """Allows for `pow` being a few floats off, and for the rounding of the exponent itself."""
    power = base**exponent
    slack = (4 + abs(np.log(power))) * _EPSILON
    return np.where((power == 0) | np.isinf(power), power, power * (1 + side * slack))
