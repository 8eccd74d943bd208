"""The forecast tried on the fleet itself: each unit is left out, cut at this age and forecast."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, replace

import numpy as np

from resurs_engine.forecast.grid import on_grid
from resurs_engine.forecast.inputs import ForecastInputs, Readings
from resurs_engine.forecast.model import build_model
from resurs_engine.forecast.paths import crossing_times, cut, just_after, spread_out
from resurs_engine.forecast.simulation import simulate
from resurs_engine.notices import InputError
from resurs_engine.progress import Progress, silent, stage

MAX_UNITS = 100
"""A larger fleet is checked on this many of its units, since the work grows as their square."""
SAMPLES = 2000


@dataclass(frozen=True)
class Trial:
    unit: str
    age: float
    """The time of the last reading used; `bound` and `life` count from it."""
    bound: float
    life: float
    """To the limit if `failed`, otherwise to the unit's last reading."""
    failed: bool

    @property
    def held(self) -> bool | None:
        """None where the unit's record stops, with no failure, before the bound."""
        if just_after(self.life) >= self.bound:
            return True
        return False if self.failed else None


@dataclass(frozen=True)
class SelfCheck:
    trials: tuple[Trial, ...]
    sampled: bool
    """Only a part of a large fleet took part."""

    @property
    def held(self) -> int:
        return sum(trial.held is True for trial in self.trials)

    @property
    def decided(self) -> int:
        return sum(trial.held is not None for trial in self.trials)

    def chance(self, gamma: float) -> float:
        """The probability of so few bounds holding, if each holds with probability γ."""
        count = self.decided
        return sum(
            math.comb(count, held) * gamma**held * (1 - gamma) ** (count - held)
            for held in range(self.held + 1)
        )


def check_on_fleet(
    inputs: ForecastInputs,
    fleet: Mapping[str, Readings],
    now: float,
    progress: Progress,
    bounds: Mapping[str, float] | None = None,
) -> SelfCheck:
    """`bounds` are the ends of the lives that have already been forecast from `now`."""
    # In order of last value, so that a sample spans the fleet whatever the order of the rows.
    names = sorted(fleet, key=lambda name: (fleet[name].value[-1], name))
    taken = {names[i] for i in spread_out(len(names), MAX_UNITS)}
    sample = {name: path for name, path in fleet.items() if name in taken}
    settings = replace(inputs, measurement_sd=0.0, samples=SAMPLES)
    trials = []
    for done, name in enumerate(sample):
        step = stage(progress, done / len(sample), (done + 1) / len(sample))
        if trial := _trial(settings, sample, name, now, (bounds or {}).get(name), step):
            trials.append(trial)
    return SelfCheck(tuple(trials), sampled=len(sample) < len(fleet))


def _trial(
    inputs: ForecastInputs,
    fleet: Mapping[str, Readings],
    name: str,
    now: float,
    bound: float | None,
    progress: Progress,
) -> Trial | None:
    """None for a unit that was not in service at this age, or that the others cannot forecast."""
    path = fleet[name]
    history, later = cut(path, now)
    if not len(history.time) or not len(later.time) or np.any(inputs.margin(history.value) <= 0):
        return None
    if bound is None:
        try:
            grid = on_grid(history, (fleet[other] for other in fleet if other != name), silent)
        except InputError:
            return None
        simulation = simulate(inputs, build_model(inputs, grid, progress), grid.times, silent)
        bound = min(simulation.time_at(inputs.gamma), grid.times[-1])
    failure = crossing_times(inputs, path.time, path.value[None])[0]
    age, end = history.time[-1], min(failure, path.time[-1])
    return Trial(name, float(age), float(bound - age), float(end - age), math.isfinite(failure))
