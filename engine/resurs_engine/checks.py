"""Input checks that the methods share. Each raises `InputError` at the given field."""

import math
from collections.abc import Collection

from resurs_engine.notices import InputError

MAX_PARAMETERS = 50
MAX_SAMPLES = 10_000_000


def finite(value: float, *field: str | int) -> None:
    if not math.isfinite(value):
        raise InputError("not_finite", field)


def positive(value: float, *field: str | int) -> None:
    finite(value, *field)
    if value <= 0:
        raise InputError("not_positive", field, value=value)


def not_negative(value: float, *field: str | int) -> None:
    finite(value, *field)
    if value < 0:
        raise InputError("negative", field, value=value)


def probability(value: float, *field: str | int) -> None:
    """Strictly between 0 and 1."""
    finite(value, *field)
    if not 0 < value < 1:
        raise InputError("not_probability", field, value=value)


def share(value: float, *field: str | int) -> None:
    """From 0 to 1, ends included."""
    finite(value, *field)
    if not 0 <= value <= 1:
        raise InputError("not_share", field, value=value)


def between(value: float, least: float, most: float, *field: str | int) -> None:
    finite(value, *field)
    if not least <= value <= most:
        raise InputError("out_of_bounds", field, value=value, least=least, most=most)


def ordered(low: float, high: float, *field: str | int) -> None:
    finite(low, *field)
    finite(high, *field)
    if low > high:
        raise InputError("reversed_range", field, low=low, high=high)


def one_of(value: object, choices: Collection[object], *field: str | int) -> None:
    if value not in choices:
        raise InputError("not_a_choice", field, value=value, choices=tuple(choices))


def count(items: int, most: int, *field: str | int) -> None:
    """A list holds at least one item and at most `most`."""
    if items == 0:
        raise InputError("empty", field)
    if items > most:
        raise InputError("too_many", field, count=items, most=most)


def limits(lower: float | None, upper: float | None, *owner: str | int) -> None:
    """At least one limit is given, and two leave room between them."""
    if lower is None and upper is None:
        raise InputError("no_limit", (*owner, "lower_limit"))
    if lower is not None:
        finite(lower, *owner, "lower_limit")
    if upper is not None:
        finite(upper, *owner, "upper_limit")
    if lower is not None and upper is not None and lower >= upper:
        raise InputError("limits_crossed", (*owner, "upper_limit"), lower=lower, upper=upper)
