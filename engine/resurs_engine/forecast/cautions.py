"""Warnings on how far a forecast can be trusted."""

from collections.abc import Iterator, Mapping

import numpy as np

from resurs_engine.forecast.grid import Grid
from resurs_engine.forecast.inputs import ForecastInputs, Readings
from resurs_engine.forecast.paths import just_after
from resurs_engine.forecast.result import ForecastResult
from resurs_engine.forecast.self_check import SelfCheck
from resurs_engine.forecast.summaries import is_outside
from resurs_engine.forecast.witnesses import Witnesses
from resurs_engine.notices import Notice, notice

SMALL_FLEET = 10
SIGNIFICANCE = 0.05
TELLING_READINGS = 3
"""Fewer equal readings than this may well be a coincidence."""


def about_readings(
    inputs: ForecastInputs, unit: Readings, fleet: Mapping[str, Readings], witnesses: Witnesses
) -> Iterator[Notice]:
    """`unit` holds all the unit's readings, and `fleet` those that it is judged by."""
    repeats = witnesses.repeats
    if inputs.data is not None:
        repeats += len(inputs.data.time) - len(unit.time)
        copies = [name for name, path in fleet.items() if _starts_with(path, unit)]
        if len(copies) == 1 and len(unit.time) >= TELLING_READINGS:
            yield notice("same_as_fleet_unit", ("data",), unit=copies[0])
    if len(fleet) < len(witnesses.paths) - (inputs.data is None):
        yield notice("fleet_sampled", ("fleet",), count=inputs.most_units)
    if repeats:
        yield notice("repeated_times", count=repeats)


def _starts_with(path: Readings, start: Readings) -> bool:
    count = len(start.time)
    return np.array_equal(path.time[:count], start.time) and np.array_equal(
        path.value[:count], start.value
    )


def about_forecast(result: ForecastResult, grid: Grid) -> Iterator[Notice]:
    inputs, history = result.inputs, result.history
    passed = history.time[inputs.margin(history.value) <= 0]
    if len(passed):
        yield notice("passed_earlier", ("data",), time=float(passed[0]))
    if is_outside(grid, inputs.measurement_sd):
        yield notice("outside_fleet", ("data",))
    yield from about_self_check(result.self_check, inputs.gamma)
    if not inputs.regularise:
        yield notice("literal_form", ("regularise",))
    if result.beyond_horizon:
        yield notice("beyond_record", end=float(grid.times[-1]))
    if inputs.at is not None and result.probability_at is None:
        start, end = float(grid.times[0]), float(grid.times[-1])
        yield notice("at_outside_forecast", ("at",), start=start, end=end)
    yield from _about_fleet(result, grid)


def about_self_check(check: SelfCheck | None, gamma: float) -> Iterator[Notice]:
    if check is not None and check.chance(gamma) < SIGNIFICANCE:
        yield notice("self_check_failed", held=check.held, count=check.decided)


def _about_fleet(result: ForecastResult, grid: Grid) -> Iterator[Notice]:
    if grid.units < SMALL_FLEET:
        yield notice("small_fleet", ("fleet",), count=grid.units)
    elif (grid.units + 1) * (1 - result.inputs.gamma) < 1:
        yield notice("gamma_beyond_fleet", ("gamma",), count=grid.units)
    end = grid.times[0] + result.gamma_life
    watched = sum(just_after(last) >= end for last in grid.ends.tolist())
    if 2 * watched < grid.units:
        yield notice("thin_record", ("fleet",), watched=int(watched), count=grid.units)
    if np.ptp(grid.future - grid.future[:, :1], axis=0).max() <= grid.resolution:
        yield notice("no_scatter", ("fleet",))
    if grid.thinned:
        yield notice("grid_thinned", ("fleet",), steps=len(grid.times) - 1)
