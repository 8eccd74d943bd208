"""The gamma-percent life of one element."""

import math
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from resurs_engine.arrays import Floats
from resurs_engine.gamma.linearisation import Linearisation, linearise
from resurs_engine.gamma.margins import Margins, margins_of
from resurs_engine.gamma.model import DEFAULT_SAMPLES, GammaInputs, Scatter
from resurs_engine.gamma.simulation import SurvivalCurves, ratio_quantiles
from resurs_engine.notices import Notice, notice
from resurs_engine.progress import Progress, silent
from resurs_engine.state_index import UNWORN, life_at, next_inspection

_CURVE_LEVELS = np.linspace(0.001, 0.999, 500)
_DISAGREEMENT = 0.1
_FEW_READINGS = 5


@dataclass(frozen=True)
class GammaResult(Linearisation):
    """`current`, `correlation`, `own_ratios` (at the means) and `own_lives` follow the parameters.

    `weakest` indexes the shortest own life. `samples` is 0 where the quantile has a closed form.
    """

    inputs: GammaInputs
    safe_life: float
    gamma_life: float
    own_lives: tuple[float, ...]
    own_ratios: tuple[float, ...]
    weakest: int
    next_inspection: float
    current: tuple[Scatter, ...]
    correlation: Floats
    samples: int
    curves: SurvivalCurves | None
    warnings: tuple[Notice, ...]


def gamma_life(
    inputs: GammaInputs, progress: Progress = silent, *, curves: bool = True
) -> GammaResult:
    """Leaving out the `curves` changes no other number, and is quicker for a survey."""
    margins = margins_of(inputs)
    linear = linearise(inputs, margins)
    levels = np.array([1 - inputs.gamma])
    if curves:
        levels = np.concatenate([levels, [inputs.gamma], _CURVE_LEVELS])
    ratios = ratio_quantiles(inputs, margins, levels, progress)

    scaled_age = inputs.k * inputs.age
    failed = margins.worst_ratio <= 0
    own_ratios = np.where(failed, 0, ratios.own)
    own_lives = life_at(own_ratios, scaled_age)
    index_lives = life_at(ratios.index, scaled_age)
    safe_lives = life_at(0 * ratios.least if failed.any() else ratios.least, scaled_age)
    safe_life = min(float(safe_lives[0]), float(own_lives.min()))
    index_life = float(index_lives[0]) if linear.mean_life > 0 else 0.0
    order = np.argsort(levels)
    survival = SurvivalCurves(
        1 - levels[order], safe_lives[order], index_lives[order], ratios.index[order]
    )
    return GammaResult(
        **vars(linear),
        inputs=inputs,
        safe_life=safe_life,
        gamma_life=index_life,
        own_lives=tuple(own_lives.tolist()),
        own_ratios=tuple(margins.ratio.tolist()),
        weakest=int(np.lexsort((margins.worst_ratio, own_ratios))[0]),
        next_inspection=float(next_inspection(safe_life, inputs.age, inputs.max_interval)),
        current=margins.current,
        correlation=margins.correlation,
        samples=ratios.samples,
        curves=survival if curves else None,
        warnings=(
            *_wear_warnings(inputs, margins, safe_life),
            *_method_warnings(margins, linear, index_life, ratios.samples),
        ),
    )


def _wear_warnings(inputs: GammaInputs, margins: Margins, safe_life: float) -> Iterator[Notice]:
    if math.isinf(safe_life):
        yield notice("no_wear")
        return
    for index, parameter in enumerate(inputs.parameters):
        field = ("parameters", index, "current")
        count = margins.current[index].count
        if margins.worst_ratio[index] <= 0:
            yield notice("past_limit", field, name=parameter.name)
        elif margins.ratio[index] >= UNWORN:
            yield notice("unworn_on_average", field, name=parameter.name)
        if count is not None and count < _FEW_READINGS:
            yield notice("few_readings", field, name=parameter.name, count=count)
    if safe_life == 0 and (margins.worst_ratio > 0).all():
        yield notice("scatter_reaches_limit")


def _method_warnings(
    margins: Margins, linear: Linearisation, simulated: float, samples: int
) -> Iterator[Notice]:
    if not margins.sd.any() and not margins.initial_sd.any():
        yield notice("no_scatter")
    elif linear.sd_life and abs(linear.linearised_life - simulated) > _DISAGREEMENT * simulated:
        yield notice("linearisation_off", linearised=linear.linearised_life, simulated=simulated)
    if 0 < samples < DEFAULT_SAMPLES:
        yield notice("few_samples", ("samples",), least=DEFAULT_SAMPLES)
