"""Many units at once: every unit of a fleet from the others, or outsiders from one fleet."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from statistics import median_low

import numpy as np

from resurs_engine.arrays import Floats
from resurs_engine.forecast.cautions import about_self_check
from resurs_engine.forecast.inputs import Fleet, ForecastInputs, Readings, check_columns, checked
from resurs_engine.forecast.method import forecast_unit
from resurs_engine.forecast.result import ForecastResult
from resurs_engine.forecast.self_check import SelfCheck, check_on_fleet
from resurs_engine.forecast.simulation import SharedDraws
from resurs_engine.forecast.witnesses import Witnesses
from resurs_engine.notices import InputError, Notice
from resurs_engine.progress import Progress, silent, stage
from resurs_engine.results import Result

LARGE_FLEET, SAMPLED_UNITS = 300, 100
"""In a larger fleet each unit is judged by a sample, which keeps the work linear."""
CHECK_SHARE = 0.4
"""Roughly the self-check's share of the work."""


@dataclass(frozen=True, repr=False)
class FleetForecast(Result):
    _shown = ("gamma_life",)

    units: Mapping[str, ForecastResult | InputError]
    """In order of first appearance: each unit's forecast, with no self-check, or its refusal."""
    self_check: SelfCheck | None
    """None if it was not asked for, or if no unit within its limits could be forecast."""
    check_age: float | None
    """Where the self-check cut the units: at `until`, or the median age of those forecast."""
    warnings: tuple[Notice, ...]
    """Those of the self-check; the rest are in each unit's result."""

    @property
    def gamma_life(self) -> Floats:
        """In the order of `units`; NaN for one that was refused."""
        return np.array([getattr(unit, "gamma_life", np.nan) for unit in self.units.values()])


def forecast_fleet(inputs: ForecastInputs, *, progress: Progress = silent) -> FleetForecast:
    """What `forecast_life` gives for each unit of `inputs.fleet`, and one self-check for them all.

    `inputs.data` and `inputs.unit` are not used. A fault that concerns every unit alike, such as a
    missing limit, is raised. In a fleet of over 300 units `inputs.most_units` is 100 by default.

    >>> unit, age = np.divmod(np.arange(200), 10)
    >>> fleet = Fleet(unit.astype(str), age, value=age * (0.8 + unit / 50))
    >>> forecast_fleet(ForecastInputs(fleet, until=3, upper_limit=7)).headline[10].round(1).item()
    4.0
    """
    inputs = _for_many(inputs)
    each = replace(inputs, self_check=False)
    witnesses, draws = Witnesses(inputs.fleet), SharedDraws()
    fleet = witnesses.paths
    share = 1 - CHECK_SHARE if inputs.self_check else 1
    units: dict[str, ForecastResult | InputError] = {}
    for done, name in enumerate(fleet):
        step = stage(progress, share * done / len(fleet), share * (done + 1) / len(fleet))
        try:
            units[name] = forecast_unit(replace(each, unit=name), witnesses, step, draws)
        except InputError as refusal:
            units[name] = refusal.with_traceback(None)  # its frames would hold on to the arrays
    results = {n: u for n, u in units.items() if isinstance(u, ForecastResult) and not u.past_limit}
    age, self_check = None, None
    if inputs.self_check and results:
        age, bounds = median_low(float(result.times[0]) for result in results.values()), {}
        # Where `until` has set most units' later readings aside, the forecasts are their own check.
        if inputs.until and 2 * sum(len(r.later.time) > 0 for r in results.values()) > len(results):
            age = inputs.until
            if not inputs.measurement_sd:
                bounds = {name: float(r.times[0]) + r.gamma_life for name, r in results.items()}
        self_check = check_on_fleet(inputs, fleet, age, stage(progress, share, 1), bounds)
    progress(1.0)
    return FleetForecast(units, self_check, age, tuple(about_self_check(self_check, inputs.gamma)))


def forecast_outsiders(
    inputs: ForecastInputs, units: Sequence[Readings], progress: Progress
) -> tuple[list[ForecastResult | InputError], SelfCheck | None]:
    """The same for units that are not in the fleet. The self-check is at the middle one's age."""
    inputs, check = _for_many(inputs), None
    witnesses, draws = Witnesses(inputs.fleet), SharedDraws()
    found: dict[int, ForecastResult | InputError] = {}
    for done, place in enumerate(sorted(range(len(units)), key=lambda n: units[n].time.max())):
        checks = inputs.self_check and check is None and 2 * done >= len(units) - 2
        own = replace(inputs, data=units[place], unit=None, self_check=checks)
        step = stage(progress, done / len(units), (done + 1) / len(units))
        try:
            check_columns(units[place], "data")
            found[place] = result = forecast_unit(own, witnesses, step, draws)
            check = check or result.self_check
        except InputError as refusal:
            found[place] = refusal.with_traceback(None)
    return [found[place] for place in range(len(units))], check


def usual_sample(fleet: Fleet) -> int | None:
    return SAMPLED_UNITS if len(set(fleet.unit)) > LARGE_FLEET else None


def _for_many(inputs: ForecastInputs) -> ForecastInputs:
    inputs = checked(replace(inputs, data=None, unit=""))
    return replace(inputs, most_units=inputs.most_units or usual_sample(inputs.fleet))
