"""What the lives of a fleet's units are learnt from, and the checks on it."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import KW_ONLY, dataclass, replace

import numpy as np

from resurs_engine import checks
from resurs_engine.arrays import Bools, Floats
from resurs_engine.conversion import column, has_column, number_column
from resurs_engine.forecast.inputs import LARGEST, SMALLEST
from resurs_engine.notices import InputError


@dataclass(frozen=True)
class Parameter:
    """It needs no limit where the fleet has failures."""

    name: str
    _: KW_ONLY
    lower_limit: float | None = None
    upper_limit: float | None = None

    @property
    def limits(self) -> list[tuple[int, float]]:
        """Each limit, after the way in which a value moves to reach it."""
        sides = (-1, self.lower_limit), (1, self.upper_limit)
        return [(sign, limit) for sign, limit in sides if limit is not None]

    def margin(self, values: Floats) -> Floats:
        """To the nearer limit: zero or less at or past it, and infinite without one."""
        margins = [sign * (limit - values) for sign, limit in self.limits]
        least: Floats = np.min([np.full(np.shape(values), math.inf), *margins], axis=0)
        return least


@dataclass(frozen=True)
class FleetLog:
    """A row for each inspection of a unit, in any order. Time is the unit's age.

    `values` has a column for each parameter, with NaN where it was not read; a data frame has
    those beside its other columns. `failed` marks a unit's last row, or all its rows. `withdrawn`
    marks in the same way a unit that was taken out of service without failing.
    """

    unit: Sequence[str]
    time: Floats
    values: Mapping[str, Floats]
    _: KW_ONLY
    failed: Bools | None = None
    withdrawn: Bools | None = None


@dataclass(frozen=True)
class FleetLogInputs:
    fleet: FleetLog
    parameters: Sequence[Parameter]
    _: KW_ONLY
    data: FleetLog | None = None
    """The units to forecast; without it, the fleet's units in service."""
    gamma: float = 0.9
    self_check: bool = True


def checked(inputs: FleetLogInputs) -> FleetLogInputs:
    """With any data frames turned into the engine's own tables."""
    check_parameters(inputs.parameters)
    names = [parameter.name for parameter in inputs.parameters]
    checks.probability(inputs.gamma, "gamma")
    data = None if inputs.data is None else _log(inputs.data, names, "data")
    return replace(inputs, fleet=_log(inputs.fleet, names, "fleet"), data=data)


def check_parameters(parameters: Sequence[Parameter]) -> None:
    checks.count(len(parameters), checks.MAX_PARAMETERS, "parameters")
    for index, parameter in enumerate(parameters):
        if parameter.name in (earlier.name for earlier in parameters[:index]):
            raise InputError("name_repeated", ("parameters", index, "name"), name=parameter.name)
        if parameter.limits:
            checks.limits(parameter.lower_limit, parameter.upper_limit, "parameters", index)


def _log(table: object, names: Sequence[str], key: str) -> FleetLog:
    units, time = list(map(str, column(table, "unit", key))), number_column(table, "time", key)
    held = table.values if isinstance(table, FleetLog) else table
    values = {name: number_column(held, name, key) for name in names}
    failed, withdrawn = (
        number_column(table, flag, key) > 0
        if has_column(table, flag)
        else np.zeros(len(time), bool)
        for flag in ("failed", "withdrawn")
    )
    if {len(own) for own in (units, failed, withdrawn, *values.values())} != {len(time)}:
        raise InputError("unequal_columns", (key,))
    if all(np.isnan(own).all() for own in values.values()):
        raise InputError("empty", (key,))
    for numbers in (time, *(own[~np.isnan(own)] for own in values.values())):
        largest = float(np.max(np.abs(numbers), initial=0))
        checks.finite(largest, key)
        if largest > LARGEST or 0 < largest < SMALLEST:
            raise InputError("extreme_numbers", (key,))
    return FleetLog(units, time, values, failed=failed, withdrawn=withdrawn)
