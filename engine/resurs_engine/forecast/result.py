"""What a forecast gives."""

from collections.abc import Mapping
from dataclasses import dataclass, field

import numpy as np

from resurs_engine.arrays import Floats
from resurs_engine.forecast.inputs import ForecastInputs, Readings
from resurs_engine.forecast.self_check import SelfCheck
from resurs_engine.notices import Notice
from resurs_engine.results import Result


@dataclass(frozen=True, repr=False)
class ForecastResult(Result):
    """Lives count from the last reading; times are on the data's own axis."""

    _shown = ("gamma_life", "beyond_horizon", "median_life", "units")

    inputs: ForecastInputs
    warnings: tuple[Notice, ...]
    history: Readings
    later: Readings
    """The unit's readings after `until`, which the forecast did not see."""
    fleet: Mapping[str, Readings]
    """Without the unit itself."""
    units: int
    """How many of the fleet were watched beyond the unit's age, and so inform the forecast."""

    gamma_life: float
    gamma_life_error: float
    """The standard error that comes from simulating a finite number of paths."""
    beyond_horizon: bool
    """The probability is still above γ where the fleet's record, and so `gamma_life`, ends."""
    median_life: float
    probability_at: float | None
    """None unless `inputs.at` lies within `times`."""

    times: Floats
    mean: Floats
    lower: Floats
    upper: Floats
    probability: Floats
    curve_times: Floats
    curve: Floats
    """The probability at `curve_times`, which are close enough to draw it."""
    continuations: Floats
    """A few simulated paths at `times`, one a row."""

    order: int
    order_errors: Mapping[int, float]
    """Each order's root mean square error: leave-one-out, or in the literal form as fitted."""
    self_check: SelfCheck | None
    straightened: bool = field(default=False, kw_only=True)
    """The forecast was made on the straight scale, and `order_errors` are on it."""

    @property
    def past_limit(self) -> bool:
        """The last reading is at or past a limit, so the life is 0 and nothing is forecast."""
        return bool(self.inputs.margin(self.history.value)[-1] <= 0)

    @property
    def gain(self) -> float:
        """The share of the linear order's error that the order used removes."""
        linear = self.order_errors.get(1, 0.0)
        return 1 - self.order_errors[self.order] / linear if linear > 0 else 0.0

    def simulation_error(self, probability: Floats) -> Floats:
        """The standard error of probabilities that are shares of the simulated paths."""
        return np.sqrt(probability * (1 - probability) / self.inputs.samples)
