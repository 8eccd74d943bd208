"""The one way in which callers' columns and seeds become the engine's."""

from typing import Any

import numpy as np

from resurs_engine import checks
from resurs_engine.arrays import Floats
from resurs_engine.notices import InputError

Seed = int | np.random.Generator


def numbers(values: Any, *field: str | int) -> Floats:
    """A list, array or data frame's column as floats, with NaN for what is missing.

    Dates are refused: numpy would turn them into nanoseconds, and no unit of time is known here.
    """
    array = np.asarray(values)
    if array.dtype.kind in "mM":
        raise InputError("dates_not_numbers", field)
    try:
        if array.dtype.kind == "O":
            if any(_is_moment(item) for item in array.flat):
                raise InputError("dates_not_numbers", field)
            if hasattr(values, "isna"):
                array = np.where(np.asarray(values.isna()), np.nan, array)
        return array.astype(float, copy=False)
    except InputError:
        raise
    except (TypeError, ValueError) as error:
        raise InputError("not_numbers", field) from error


def has_column(table: Any, name: str) -> bool:
    """`table` is one of the engine's own, a data frame or a mapping."""
    return _column(table, name) is not None


def column(table: Any, name: str, *field: str | int) -> Any:
    if (found := _column(table, name)) is None:
        raise InputError("missing_column", field, name=name)
    return found


def number_column(table: Any, name: str, *field: str | int) -> Floats:
    return numbers(column(table, name, *field), *field, name)


def whole_seed(seed: Seed) -> int:
    """A generator gives one draw, from which all the others follow."""
    if isinstance(seed, np.random.Generator):
        return int(seed.integers(2**63))
    checks.not_negative(seed, "seed")
    return seed


def _column(table: Any, name: str) -> Any:
    # A data frame has attributes such as `count`, which are not its columns.
    if hasattr(table, "keys"):
        return table[name] if name in set(table.keys()) else None
    return getattr(table, name, None)


def _is_moment(item: object) -> bool:
    return isinstance(item, np.datetime64 | np.timedelta64) or any(
        hasattr(item, sign) for sign in ("toordinal", "total_seconds")
    )
