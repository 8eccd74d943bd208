"""The inputs of a survey's log, and their checks."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from resurs_engine import checks, conversion
from resurs_engine.arrays import Bools, Floats, Ints
from resurs_engine.notices import InputError

_LARGEST = 1e100


@dataclass(frozen=True, kw_only=True)
class LogParameter:
    """`values` has an item for each reading, NaN where it is missing or is to be left out.

    The limits, `initial` (the value when new) and `min_rate` are one number, or one for each
    element. So is `applies`: an element that has no readings of a parameter which does not apply
    to it is judged by the others.
    """

    name: str
    values: ArrayLike
    lower_limit: ArrayLike | None = None
    upper_limit: ArrayLike | None = None
    initial: ArrayLike | None = None
    min_rate: ArrayLike | None = None
    applies: ArrayLike = True


@dataclass(frozen=True, kw_only=True)
class LogInputs:
    """`element` numbers each reading's element from 0, and `time` is on one axis for all.

    `replaced` marks the first reading of a new part. Readings of one `visit` share a bias; by
    default those are the readings of one time. `new_at` is when an element was new, NaN if unknown.
    `pool` says whether the elements learn from one another, or labels each one's pool. `horizon`
    is how far to look ahead: by default twice an element's record, or up to five times where
    another in its pool is so much longer.
    """

    element: ArrayLike
    time: ArrayLike
    parameters: Sequence[LogParameter]
    replaced: ArrayLike | None = None
    visit: ArrayLike | None = None
    new_at: ArrayLike = 0.0
    pool: bool | ArrayLike = True
    gamma: float = 0.9
    horizon: float | None = None
    max_interval: float | None = None


@dataclass(frozen=True)
class Rows:
    """What all the parameters share. `part` rises by one at each element and each replacement."""

    count: int
    element: Ints
    time: Floats
    visit: Ints
    part: Ints
    original: Bools
    new_at: Floats
    pool: Ints


def rows_of(inputs: LogInputs) -> Rows:
    checks.probability(inputs.gamma, "gamma")
    for name in ("horizon", "max_interval"):
        if (value := getattr(inputs, name)) is not None:
            checks.positive(value, name)
    checks.count(len(inputs.parameters), checks.MAX_PARAMETERS, "parameters")
    element = np.asarray(inputs.element)
    if element.ndim != 1 or not element.size:
        raise InputError("empty", ("element",))
    if element.dtype.kind not in "iu" or element.min() < 0:
        raise InputError("not_element_numbers", ("element",))
    count, size = int(element.max()) + 1, len(element)
    time = each(inputs.time, size, "time")
    replaced = each(0 if inputs.replaced is None else inputs.replaced, size, "replaced") > 0
    order = np.lexsort((~replaced, time, element))
    first = np.diff(element[order].astype(np.intp), prepend=-1) > 0
    marks = replaced[order] & (first | (np.diff(time[order], prepend=np.nan) > 0))
    part, original = np.empty(size, np.intp), np.empty(size, bool)
    part[order] = parts = np.cumsum(first | marks)
    original[order] = (first & ~marks)[np.searchsorted(parts, parts)]
    pool = inputs.pool
    if isinstance(pool, bool):
        pool = np.zeros(count) if pool else np.arange(count)
    return Rows(
        count,
        element.astype(np.intp),
        time,
        _labels(time if inputs.visit is None else inputs.visit, size, "visit"),
        part,
        original,
        each(inputs.new_at, count, "new_at"),
        _labels(pool, count, "pool"),
    )


def limits_of(parameter: LogParameter, count: int, index: int) -> dict[int, Floats]:
    """Each limit under the sign of the change that leads to it."""
    given = {
        -1: ("lower_limit", parameter.lower_limit),
        1: ("upper_limit", parameter.upper_limit),
    }
    limits = {
        sign: each(limit, count, "parameters", index, key)
        for sign, (key, limit) in given.items()
        if limit is not None
    }
    if not limits:
        checks.limits(None, None, "parameters", index)
    if len(limits) == 2 and (crossed := limits[-1] >= limits[1]).any():
        at = crossed.argmax()
        checks.limits(float(limits[-1][at]), float(limits[1][at]), "parameters", index)
    return limits


def each(given: ArrayLike | None, size: int, *field: str | int) -> Floats:
    """One number or `size` of them, as an array of that size; NaN for None."""
    found = conversion.numbers(given, *field)
    if (np.abs(found) > _LARGEST).any():
        raise InputError("not_finite", field)
    return _sized(found, size, field)


def _labels(given: ArrayLike, size: int, name: str) -> Ints:
    labels = np.unique(np.asarray(given), return_inverse=True)[1]
    return _sized(labels, size, (name,)).astype(np.intp)


def _sized(found: np.ndarray, size: int, field: tuple[str | int, ...]) -> np.ndarray:
    if found.ndim and found.shape != (size,):
        raise InputError("wrong_length", field, expected=size, found=found.size)
    return np.broadcast_to(found, size).copy()
