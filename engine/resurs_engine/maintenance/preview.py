"""How one subsystem wears and fails when nothing is done to it."""

from dataclasses import dataclass

import numpy as np

from resurs_engine.arrays import Floats
from resurs_engine.conversion import Seed
from resurs_engine.maintenance import wear
from resurs_engine.maintenance.inputs import Subsystem, check_ageing
from resurs_engine.results import Brief

_PATHS = 8
_STEPS = 60
_STEPS_AT_ONE_PACE = 5


@dataclass(frozen=True, eq=False, repr=False)
class Preview(Brief):
    """`paths` has a row for each sample course of wear; `survival` is at the mean pace."""

    _shown = ("times", "survival")

    times: Floats
    paths: Floats
    survival: Floats


def preview(subsystem: Subsystem, seed: Seed = 0) -> Preview:
    """Only the inputs on wear and failure are used, so the rest may still be missing.

    >>> preview(Subsystem("pump", 4, 6, 3, actions=())).survival[[0, -1]].round(3).tolist()
    [1.0, 0.007]
    """
    check_ageing(subsystem)
    end = 1.3 * subsystem.limit_age
    if subsystem.weibull_scale and subsystem.weibull_shape:
        end = min(end, subsystem.weibull_scale * min(5 ** (1 / subsystem.weibull_shape), 5))
    times = np.linspace(0, end, _STEPS + 1)
    normal = np.random.default_rng(seed).standard_normal((_PATHS, _STEPS // _STEPS_AT_ONE_PACE))
    paces = np.repeat(wear.pace_at(subsystem, normal), _STEPS_AT_ONE_PACE, axis=1)
    ages = np.column_stack([np.zeros(_PATHS), np.cumsum(paces * np.diff(times), axis=1)])
    survival = np.exp(-wear.hazard(subsystem, np.zeros(1), times)) * (times < subsystem.limit_age)
    return Preview(times, wear.wear_at(subsystem, ages), survival)
