"""What a forecast is made from, and the checks on it."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from typing import Literal

import numpy as np

from resurs_engine import checks
from resurs_engine.arrays import Floats
from resurs_engine.conversion import Seed, column, number_column, whole_seed
from resurs_engine.notices import InputError

ORDERS = (1, 2, 3, 4)
MIN_SAMPLES = 100
MIN_SAMPLED = 10
# Inside these magnitudes every sum of squares is a normal floating-point number.
LARGEST = 1e100
SMALLEST = 1e-100


@dataclass(frozen=True)
class Readings:
    """One unit's readings. In a result they are sorted, with one value at each time."""

    time: Floats
    value: Floats


@dataclass(frozen=True)
class Fleet:
    """The readings of similar units, one row each, in any order. Time is the unit's age."""

    unit: Sequence[str]
    time: Floats
    value: Floats


@dataclass(frozen=True)
class ForecastInputs:
    fleet: Fleet
    data: Readings | None = None
    """The unit to forecast. Give either this or `unit`."""
    unit: str | None = None
    """A unit of the fleet to forecast from all the others."""
    until: float | None = None
    """The unit's readings after this time are set aside."""
    lower_limit: float | None = None
    upper_limit: float | None = None
    gamma: float = 0.9
    confidence: float = 0.9
    """The share of continuations inside the band at each time."""
    at: float | None = None
    """A time at which the probability is wanted."""
    order: int | Literal["auto"] = "auto"
    regularise: bool = True
    measurement_sd: float = 0.0
    """The error of the unit's readings; the fleet is taken as exact."""
    self_check: bool = True
    samples: int = 20_000
    seed: Seed = 0
    straighten: bool = field(default=False, kw_only=True)
    """Forecast wear that speeds up on a scale that makes its paths straight, where the fleet shows
    that this is clearly better. The published form (`regularise=False`) is never straightened."""
    most_units: int | None = field(default=None, kw_only=True)
    """Of a larger fleet, an even sample of so many stands for the whole. By default all count,
    unless `forecast_fleet` is given over 300."""

    def margin(self, values: Floats) -> Floats:
        """How far the values are from the nearer limit: zero or less at or past it."""
        if self.lower_limit is None:
            assert self.upper_limit is not None
            return self.upper_limit - values
        if self.upper_limit is None:
            return values - self.lower_limit
        return np.minimum(values - self.lower_limit, self.upper_limit - values)


def checked(inputs: ForecastInputs) -> ForecastInputs:
    """With any data frames and generator turned into the engine's own tables and seed."""

    def readings(table: object, name: str) -> list[Floats]:
        return [number_column(table, key, name) for key in ("time", "value")]

    units = list(column(inputs.fleet, "unit", "fleet"))
    inputs = replace(
        inputs,
        fleet=Fleet(units, *readings(inputs.fleet, "fleet")),
        data=None if inputs.data is None else Readings(*readings(inputs.data, "data")),
        seed=whole_seed(inputs.seed),
    )
    check_columns(inputs.fleet, "fleet")
    if len(inputs.fleet.unit) != len(inputs.fleet.time):
        raise InputError("unequal_columns", ("fleet",))
    if (inputs.data is None) == (inputs.unit is None):
        raise InputError("data_or_unit", ("data",))
    if inputs.data is not None:
        check_columns(inputs.data, "data")
    checks.limits(inputs.lower_limit, inputs.upper_limit)
    for name in ("lower_limit", "upper_limit", "until", "at"):
        if (value := getattr(inputs, name)) is not None:
            checks.between(value, -LARGEST, LARGEST, name)
    checks.probability(inputs.gamma, "gamma")
    checks.probability(inputs.confidence, "confidence")
    checks.one_of(inputs.order, ("auto", *ORDERS), "order")
    checks.not_negative(inputs.measurement_sd, "measurement_sd")
    checks.between(inputs.measurement_sd, 0, LARGEST, "measurement_sd")
    checks.between(inputs.samples, MIN_SAMPLES, checks.MAX_SAMPLES, "samples")
    if inputs.most_units is not None:
        checks.between(inputs.most_units, MIN_SAMPLED, LARGEST, "most_units")
    return inputs


def check_columns(table: Fleet | Readings, name: str) -> None:
    if len(table.time) != len(table.value):
        raise InputError("unequal_columns", (name,))
    if len(table.time) == 0:
        raise InputError("empty", (name,))
    for values in (table.time, table.value):
        largest = float(np.max(np.abs(values)))
        checks.finite(largest, name)
        if largest > LARGEST or 0 < largest < SMALLEST:
            raise InputError("extreme_numbers", (name,))
