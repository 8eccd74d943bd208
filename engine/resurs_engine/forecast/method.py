"""The forecast from start to finish."""

import math
from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from resurs_engine.forecast.cautions import about_forecast, about_readings
from resurs_engine.forecast.grid import on_grid
from resurs_engine.forecast.inputs import ForecastInputs, Readings, checked
from resurs_engine.forecast.model import build_model
from resurs_engine.forecast.paths import cut, just_after, tidy
from resurs_engine.forecast.result import ForecastResult
from resurs_engine.forecast.self_check import check_on_fleet
from resurs_engine.forecast.simulation import SharedDraws, Simulation, simulate
from resurs_engine.forecast.witnesses import Witnesses
from resurs_engine.notices import InputError, notice
from resurs_engine.progress import Progress, silent, stage

CURVE_POINTS = 200
SHOWN_CONTINUATIONS = 8


def forecast_life(inputs: ForecastInputs, progress: Progress = silent) -> ForecastResult:
    """The unit's future, its probability of staying within the limits, and its γ-percent life.

    >>> from resurs_engine.forecast import Fleet
    >>> unit, age = np.divmod(np.arange(200), 10)
    >>> fleet = Fleet(unit.astype(str), age, value=age * (0.8 + unit / 50))
    >>> ours = Readings(time=np.arange(4.0), value=np.arange(4.0))
    >>> round(forecast_life(ForecastInputs(fleet, ours, upper_limit=7)).headline, 1)
    4.0
    """
    inputs = checked(inputs)
    return forecast_unit(inputs, Witnesses(inputs.fleet), progress)


def forecast_unit(
    inputs: ForecastInputs,
    witnesses: Witnesses,
    progress: Progress,
    draws: SharedDraws | None = None,
) -> ForecastResult:
    """From checked inputs and the paths of their fleet."""
    progress(0.0)
    unit = _own_readings(inputs, witnesses.paths)
    history, later = cut(unit, unit.time[-1] if inputs.until is None else inputs.until)
    if not len(history.time):
        raise InputError("cut_before_readings", ("until",), time=float(unit.time[0]))
    fleet = witnesses.of(inputs.unit, float(history.time[-1]), inputs.most_units)
    if inputs.margin(history.value)[-1] <= 0:
        result = _spent(inputs, history, later, fleet)
    else:
        result = _forecast(inputs, history, later, fleet, progress, draws)
    progress(1.0)
    notes = about_readings(inputs, unit, fleet, witnesses)
    return replace(result, warnings=(*result.warnings, *notes))


def _own_readings(inputs: ForecastInputs, fleet: Mapping[str, Readings]) -> Readings:
    if inputs.unit is None:
        assert inputs.data is not None
        return tidy(inputs.data)
    if inputs.unit not in fleet:
        raise InputError("unknown_unit", ("unit",), unit=inputs.unit)
    return fleet[inputs.unit]


def _forecast(
    inputs: ForecastInputs,
    history: Readings,
    later: Readings,
    fleet: Mapping[str, Readings],
    progress: Progress,
    draws: SharedDraws | None,
) -> ForecastResult:
    own = stage(progress, 0, 0.5 if inputs.self_check else 1)
    grid = on_grid(history, fleet.values(), stage(own, 0, 0.1))
    model = build_model(inputs, grid, stage(own, 0.1, 0.3))
    simulation = simulate(inputs, model, grid.times, stage(own, 0.3, 1), draws)
    now, end = float(grid.times[0]), float(grid.times[-1])
    bound = simulation.time_at(inputs.gamma)
    tail = (1 - inputs.confidence) / 2
    # Sorting whole rows is several times faster than selecting quantiles down columns.
    ranked = simulation.paths.T.copy()
    ranked.sort()
    mean, shown = model.future.mean, simulation.paths[:SHOWN_CONTINUATIONS].copy()
    if model.scale:
        ranked, shown = model.scale.plain(ranked), model.scale.plain(shown)
        mean = ranked.mean(axis=1)
    outside = math.floor(round(tail * len(simulation.paths), 6))
    curve_times = np.union1d(np.linspace(now, end, CURVE_POINTS), [*grid.times, min(bound, end)])
    checking = stage(progress, 0.5, 1)
    result = ForecastResult(
        inputs=inputs,
        warnings=(),
        history=history,
        later=later,
        fleet=fleet,
        units=grid.units,
        gamma_life=min(bound, end) - now,
        gamma_life_error=_life_error(simulation, inputs, end),
        beyond_horizon=math.isinf(bound),
        median_life=simulation.time_at(0.5) - now,
        probability_at=_probability_at(simulation, inputs.at, now, end),
        times=grid.times,
        mean=mean,
        lower=ranked[:, outside].copy(),
        upper=ranked[:, -1 - outside].copy(),
        probability=simulation.probability(grid.times),
        curve_times=curve_times,
        curve=simulation.probability(curve_times),
        continuations=shown,
        order=model.order,
        order_errors=model.errors,
        self_check=check_on_fleet(inputs, fleet, now, checking) if inputs.self_check else None,
        straightened=model.scale is not None,
    )
    return replace(result, warnings=tuple(about_forecast(result, grid)))


def _life_error(simulation: Simulation, inputs: ForecastInputs, end: float) -> float:
    """Half the time in which the probability falls from one standard error above γ to one below."""
    error = math.sqrt(inputs.gamma * (1 - inputs.gamma) / inputs.samples)
    early, late = (min(simulation.time_at(inputs.gamma + e), end) for e in (error, -error))
    return (late - early) / 2


def _probability_at(
    simulation: Simulation, at: float | None, now: float, end: float
) -> float | None:
    if at is None or just_after(at) < now or at > just_after(end):
        return None
    return float(simulation.probability(np.array([max(at, now)]))[0])


def _spent(
    inputs: ForecastInputs, history: Readings, later: Readings, fleet: Mapping[str, Readings]
) -> ForecastResult:
    """A unit at or past a limit has no life left, whatever its fleet did."""
    now, value = history.time[-1:], history.value[-1:]
    asked = inputs.at is not None and just_after(inputs.at) >= now[0]
    return ForecastResult(
        inputs=inputs,
        warnings=(notice("limit_reached", ("data",), value=float(value[0])),),
        history=history,
        later=later,
        fleet=fleet,
        units=0,
        gamma_life=0.0,
        gamma_life_error=0.0,
        beyond_horizon=False,
        median_life=0.0,
        probability_at=0.0 if asked else None,
        times=now,
        mean=value,
        lower=value,
        upper=value,
        probability=np.zeros(1),
        curve_times=now,
        curve=np.zeros(1),
        continuations=np.empty((0, 1)),
        order=1 if inputs.order == "auto" else inputs.order,
        order_errors={},
        self_check=None,
    )
