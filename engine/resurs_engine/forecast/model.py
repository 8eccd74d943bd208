"""From the fleet on its grid to the distribution of the unit's future, in either form."""

import math
from dataclasses import dataclass

from resurs_engine.forecast.expansion import Future
from resurs_engine.forecast.grid import Grid
from resurs_engine.forecast.inputs import ORDERS, ForecastInputs
from resurs_engine.forecast.literal import literal_future, residual_sd
from resurs_engine.forecast.regression import Fit, fit
from resurs_engine.forecast.regularised import best_order, regularised_future
from resurs_engine.progress import Progress, stage


@dataclass(frozen=True)
class Model:
    future: Future
    order: int
    errors: dict[int, float]
    """The root mean square error of each order that was tried."""


def build_model(inputs: ForecastInputs, grid: Grid, progress: Progress) -> Model:
    error_sd = inputs.measurement_sd
    fitting, expanding = stage(progress, 0, 0.8), stage(progress, 0.8, 1)
    if inputs.order == "auto":
        fits = _fits(grid, ORDERS, error_sd, fitting)
        order = best_order(fits, grid.resolution)
    else:
        order = int(inputs.order)
        fits = _fits(grid, tuple({1, order}), error_sd, fitting) if inputs.regularise else {}
    if inputs.regularise:
        errors = {o: math.sqrt(fits[o].squared_errors.mean()) for o in sorted(fits)}
        return Model(regularised_future(grid, fits[order], expanding), order, errors)
    futures = {
        o: literal_future(grid, o, error_sd, stage(expanding, (o > 1) / 2, (1 + (o > 1)) / 2))
        for o in sorted({1, order})
    }
    return Model(futures[order], order, {o: residual_sd(f) for o, f in futures.items()})


def _fits(
    grid: Grid, orders: tuple[int, ...], error_sd: float, progress: Progress
) -> dict[int, Fit]:
    return {
        order: fit(grid, order, error_sd, stage(progress, i / len(orders), (i + 1) / len(orders)))
        for i, order in enumerate(orders)
    }
