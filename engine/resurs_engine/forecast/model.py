"""From the fleet on its grid to the distribution of the unit's future, in either form."""

import math
from dataclasses import dataclass, replace

from resurs_engine.arrays import Floats
from resurs_engine.forecast.expansion import Future
from resurs_engine.forecast.grid import Grid, restated
from resurs_engine.forecast.inputs import ORDERS, ForecastInputs
from resurs_engine.forecast.literal import literal_future, residual_sd
from resurs_engine.forecast.regression import Fit, fit
from resurs_engine.forecast.regularised import best_order, is_clearly_better, regularised_future
from resurs_engine.forecast.scale import Scale, straight_scale
from resurs_engine.progress import Progress, stage


@dataclass(frozen=True)
class Model:
    future: Future
    order: int
    errors: dict[int, float]
    """The root mean square error of each order that was tried."""
    scale: Scale | None = None
    """The scale of `future` and `errors`, if it is not that of the readings."""


def build_model(inputs: ForecastInputs, grid: Grid, progress: Progress) -> Model:
    if not inputs.regularise:
        return _literal(inputs, grid, progress)
    known: dict[int, Fit] = {}
    if inputs.straighten and (scale := straight_scale(grid)):
        straight = restated(grid, scale.straight, stage(progress, 0, 0.2))
        plain = fit(grid, 1, 0.0, stage(progress, 0.2, 0.3))
        errors = fit(straight, 1, 0.0, stage(progress, 0.3, 0.4)).errors
        progress = stage(progress, 0.4, 1)
        # Errors can be compared only on one scale; on the straight one all ages count alike.
        missed = straight.future - scale.straight(grid.future - plain.errors)
        if is_clearly_better(straight, missed, errors):
            error_sd = scale.error_sd(grid.history.value, inputs.measurement_sd)
            return replace(_regularised(inputs, straight, error_sd, {}, progress), scale=scale)
        known = {} if inputs.measurement_sd else {1: plain}
    return _regularised(inputs, grid, inputs.measurement_sd, known, progress)


def _regularised(
    inputs: ForecastInputs,
    grid: Grid,
    error_sd: float | Floats,
    known: dict[int, Fit],
    progress: Progress,
) -> Model:
    orders = ORDERS if inputs.order == "auto" else tuple({1, int(inputs.order)})
    wanted = tuple(order for order in orders if order not in known)
    fits = known | _fits(grid, wanted, error_sd, stage(progress, 0, 0.8))
    order = best_order(fits, grid.resolution) if inputs.order == "auto" else int(inputs.order)
    errors = {o: math.sqrt(fits[o].squared_errors.mean()) for o in sorted(fits)}
    return Model(regularised_future(grid, fits[order], stage(progress, 0.8, 1)), order, errors)


def _literal(inputs: ForecastInputs, grid: Grid, progress: Progress) -> Model:
    error_sd, expanding = inputs.measurement_sd, stage(progress, 0.8, 1)
    if inputs.order == "auto":
        order = best_order(_fits(grid, ORDERS, error_sd, stage(progress, 0, 0.8)), grid.resolution)
    else:
        order = int(inputs.order)
    futures = {
        o: literal_future(grid, o, error_sd, stage(expanding, (o > 1) / 2, (1 + (o > 1)) / 2))
        for o in sorted({1, order})
    }
    return Model(futures[order], order, {o: residual_sd(f) for o, f in futures.items()})


def _fits(
    grid: Grid, orders: tuple[int, ...], error_sd: float | Floats, progress: Progress
) -> dict[int, Fit]:
    return {
        order: fit(grid, order, error_sd, stage(progress, i / len(orders), (i + 1) / len(orders)))
        for i, order in enumerate(orders)
    }
