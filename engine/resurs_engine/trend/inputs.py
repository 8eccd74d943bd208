"""The inputs of the trend method, and their checks."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from resurs_engine import checks
from resurs_engine.arrays import Floats
from resurs_engine.conversion import numbers
from resurs_engine.notices import InputError

TIME = "time"
LEAST_POWER, MOST_POWER = -3, 12
# Within these sizes no square of a reading and no power of a time leaves the range of a float.
_LARGEST_VALUE = 1e100
_LARGEST_TIME = 1e15


@dataclass(frozen=True)
class TrendParameter:
    """`powers` fixes the terms of the published trend (0 is the constant); empty lets it choose."""

    name: str
    unit: str = ""
    lower_limit: float | None = None
    upper_limit: float | None = None
    powers: Sequence[float] = ()

    @property
    def limits(self) -> dict[int, float]:
        """Each limit under the sign of the change that leads to it."""
        both = {-1: self.lower_limit, 1: self.upper_limit}
        return {sign: limit for sign, limit in both.items() if limit is not None}

    def passed(self, values: Floats) -> bool:
        """Whether any of the values is at or past a limit."""
        return any((sign * (values - limit) >= 0).any() for sign, limit in self.limits.items())


@dataclass(frozen=True)
class TrendInputs:
    """`data` has the column "time" and one per parameter, in which NaN is a missing reading.

    `horizon` is how far after the last reading to look; by default five times the record's span.
    """

    data: Mapping[str, Sequence[float] | Floats]
    parameters: Sequence[TrendParameter]
    gamma: float = 0.9
    horizon: float | None = None


def check(inputs: TrendInputs) -> None:
    checks.probability(inputs.gamma, "gamma")
    if inputs.horizon is not None:
        checks.positive(inputs.horizon, "horizon")
    checks.count(len(inputs.parameters), checks.MAX_PARAMETERS, "parameters")
    taken = {TIME}
    for index, parameter in enumerate(inputs.parameters):
        if parameter.name in taken:
            raise InputError("name_taken", ("parameters", index, "name"), name=parameter.name)
        taken.add(parameter.name)
        _check_parameter(parameter, "parameters", index)


def readings(inputs: TrendInputs, index: int) -> tuple[Floats, Floats]:
    """The times and values of one parameter, without its missing readings."""
    name = inputs.parameters[index].name
    times, values = _column(inputs, TIME), _column(inputs, name)
    if len(times) != len(values):
        raise InputError("uneven_columns", ("data",), name=name)
    present = ~np.isnan(values)
    if not present.any():
        raise InputError("too_few_times", ("data",), name=name, count=0)
    if (untimed := present & np.isnan(times)).any():
        raise InputError("reading_without_time", ("data",), row=int(untimed.argmax()) + 1)
    times, values = times[present], values[present]
    _check_size(times, _LARGEST_TIME, TIME)
    _check_size(values, _LARGEST_VALUE, name)
    return times, values


def _check_parameter(parameter: TrendParameter, *field: str | int) -> None:
    if not isinstance(parameter.unit, str | None):
        raise InputError("unit_not_text", (*field, "unit"), value=parameter.unit)
    checks.limits(parameter.lower_limit, parameter.upper_limit, *field)
    for sign, limit in parameter.limits.items():
        key = "upper_limit" if sign > 0 else "lower_limit"
        checks.between(limit, -_LARGEST_VALUE, _LARGEST_VALUE, *field, key)
    for power in parameter.powers:
        checks.between(power, LEAST_POWER, MOST_POWER, *field, "powers")
    if len(parameter.powers):
        checks.count(len(parameter.powers), MOST_POWER - LEAST_POWER + 1, *field, "powers")


def _column(inputs: TrendInputs, name: str) -> Floats:
    if name not in inputs.data:
        raise InputError("no_readings_column", ("data",), name=name)
    return numbers(inputs.data[name], "data", name)


def _check_size(column: Floats, largest: float, name: str) -> None:
    size = float(np.abs(column).max())
    if size and not 1 / largest <= size <= largest:
        raise InputError("extreme_column", ("data",), name=name, value=size)
