"""What is learnt from a fleet's log."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from resurs_engine.arrays import Floats
from resurs_engine.fleet_log.inputs import FleetLogInputs
from resurs_engine.forecast.self_check import SelfCheck
from resurs_engine.notices import Notice
from resurs_engine.results import Result

_HARDLY = 0.01


@dataclass(frozen=True)
class UnitRecord:
    """One unit's readings: a row for each time, and a column for each parameter."""

    time: Floats
    values: Floats
    end: float | None
    """The age at which it failed or first reached a limit."""


@dataclass(frozen=True)
class Neighbour:
    """A fleet unit that, at this `age`, was much as the unit in question is now."""

    unit: str
    age: float
    life: float
    """From that age to its end if it has `ended`, otherwise to its last reading."""
    ended: bool


@dataclass(frozen=True)
class Influence:
    """What the fleet shows of one parameter."""

    tells: float | None
    """The share of the error from age alone that it removes; None where too few lives ended."""
    new: float
    failure_level: float | None
    """Its usual value at the failures that it foretold."""


@dataclass(frozen=True, repr=False)
class UnitLife(Result):
    """Lives count from the unit's last row, at `age`. One that failed or is past a limit has 0."""

    _shown = ("gamma_life", "beyond_horizon", "median_life", "governing")

    warnings: tuple[Notice, ...]
    history: UnitRecord
    age: float
    gamma_life: float
    beyond_horizon: bool
    """`gamma_life` is only as far as the fleet's longest record can show."""
    median_life: float
    """Infinite where it is longer than that record."""
    governing: str | None
    """The parameter that will end the life first; None where it rests on age alone."""
    shares: Mapping[str, float]
    """How far each parameter that can govern has gone, from new to where lives end."""
    neighbours: tuple[Neighbour, ...]
    times: Floats
    probability: Floats
    """That of outliving each of the `times`, which are ages."""

    def probability_at(self, time: float) -> float | None:
        """None before the unit's age, and past the last of `times` if a chance is left then."""
        if time < self.age or (time > self.times[-1] and self.probability[-1] > _HARDLY):
            return None
        return float(np.interp(time, self.times, self.probability, right=0))


@dataclass(frozen=True, repr=False)
class FleetLives(Result):
    _shown = ("gamma_life", "ended")

    inputs: FleetLogInputs
    warnings: tuple[Notice, ...]
    """Those on the fleet; the rest are in each unit's result."""
    units: Mapping[str, UnitLife]
    """In order of first appearance."""
    fleet: Mapping[str, UnitRecord]
    ended: int
    """How many of the fleet's lives were seen to end."""
    influences: Mapping[str, Influence]
    models: Mapping[str, float]
    """The weight of each rival regression; empty where too few lives ended to fit any."""
    self_check: SelfCheck | None
    check_age: float | None
    """Where the self-check cut the units: at the median age of those forecast."""

    @property
    def gamma_life(self) -> Floats:
        """In the order of `units`."""
        return np.array([unit.gamma_life for unit in self.units.values()])
