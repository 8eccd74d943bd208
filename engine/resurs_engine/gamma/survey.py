"""The gamma-percent lives of many elements at once."""

import math
from collections.abc import Iterator
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from resurs_engine.arrays import Floats
from resurs_engine.conversion import whole_seed
from resurs_engine.gamma.linearisation import Linearised
from resurs_engine.gamma.margins import check_settings, margins_of
from resurs_engine.gamma.model import DEFAULT_SAMPLES, Elements, GammaInputs
from resurs_engine.gamma.simulation import ratio_quantiles
from resurs_engine.notices import Notice, notice
from resurs_engine.progress import Progress, stage
from resurs_engine.scatter import Scatters
from resurs_engine.state_index import UNWORN, life_at, next_inspection

_DISAGREEMENT = 0.1
_FEW_READINGS = 5
_ELEMENTS_AT_ONCE = 2000


class GammaLife(NamedTuple):
    """The main figures of `GammaResult`."""

    safe_life: float
    gamma_life: float
    linearised_life: float
    mean_life: float
    sd_life: float | None
    own_lives: tuple[float, ...]
    weakest: int
    next_inspection: float
    warnings: tuple[Notice, ...]


def gamma_survey(
    inputs: GammaInputs, elements: Elements, progress: Progress
) -> Iterator[GammaLife | Notice]:
    """Each element's life, or the reason why it has none."""
    inputs, size = replace(inputs, seed=whole_seed(inputs.seed)), len(elements)
    for start in range(0, size, _ELEMENTS_AT_ONCE):
        stop = min(start + _ELEMENTS_AT_ONCE, size)
        share = stage(progress, start / size, stop / size)
        yield from LifeQuantiles(
            *part_of(inputs, elements, start, stop), np.zeros(0), share
        ).elements()


def part_of(
    inputs: GammaInputs, elements: Elements, start: int, stop: int
) -> tuple[GammaInputs, Elements]:
    """The elements from `start` up to `stop`. The inputs get the age and K of the first."""
    owner, part = elements.of_reading, slice(start, stop)
    assert owner is not None
    own = np.flatnonzero((start <= owner) & (owner < stop))
    parameters = []
    for parameter in inputs.parameters:
        picked: dict[str, Any] = {
            key: value[part] if isinstance(value, Scatters) else value[own]
            for key, value in vars(parameter).items()
            if isinstance(value, Scatters | np.ndarray)
        }
        parameters.append(replace(parameter, **picked))
    age, k = elements.age[part], elements.k[part]
    inputs = replace(inputs, parameters=parameters, age=float(age[0]), k=float(k[0]))
    return inputs, Elements(age, k, owner[own] - start)


class LifeQuantiles:
    """`safe` and `index` have a row for each element, and a column for each of the `levels`.

    The first level is 1 − γ.
    """

    @np.errstate(all="ignore")
    def __init__(
        self, inputs: GammaInputs, elements: Elements, more_levels: Floats, progress: Progress
    ) -> None:
        check_settings(inputs)
        self._inputs, self.levels = inputs, np.append(1 - inputs.gamma, more_levels)
        margins = self.margins = margins_of(inputs, elements)
        scaled_age = elements.k * elements.age
        self.linear = Linearised(inputs, margins, scaled_age)
        seed = whole_seed(inputs.seed)
        self.ratios = ratio_quantiles(inputs, margins, self.levels, seed, progress)

        failed = margins.worst_ratio <= 0
        own_ratios = np.where(failed, 0, self.ratios.own)
        self._own = life_at(own_ratios, scaled_age[:, None])
        self._weakest = np.lexsort((margins.worst_ratio, own_ratios))[:, 0]
        self.index = life_at(self.ratios.index, scaled_age[:, None])
        least = np.where(failed.any(axis=1, keepdims=True), 0, self.ratios.least)
        self.safe = life_at(least, scaled_age[:, None])
        self._safe_life = np.minimum(self.safe[:, 0], self._own.min(axis=1))
        self._next = next_inspection(self._safe_life, elements.age, inputs.max_interval)

    def elements(self) -> Iterator[GammaLife | Notice]:
        linear, margins = self.linear, self.margins
        scatters = (margins.sd + margins.initial_sd + margins.limit_sd).sum(axis=1).tolist()
        index_lives = np.where(linear.mean > 0, self.index[:, 0], 0)
        columns = (self._safe_life, index_lives, linear.bound, linear.mean, linear.sd, self._own)
        rows = zip(*(c.tolist() for c in (*columns, self._weakest, self._next)), strict=True)
        wear = zip(
            *(c.tolist() for c in (margins.worst_ratio, margins.ratio, margins.count)), strict=True
        )
        for element, (row, own_wear) in enumerate(zip(rows, wear, strict=True)):
            if element in margins.errors:
                yield margins.errors[element]
                continue
            safe, index, bound, mean, sd, own, weakest, due = row
            warnings = list(self._wear_warnings(safe, *own_wear))
            if not scatters[element]:
                warnings.append(notice("no_scatter"))
            elif sd > 0 and abs(bound - index) > _DISAGREEMENT * index:
                warnings.append(notice("linearisation_off", linearised=bound, simulated=index))
            if self._inputs.samples and 0 < self.ratios.samples[element] < DEFAULT_SAMPLES:
                warnings.append(notice("few_samples", ("samples",), least=DEFAULT_SAMPLES))
            sd = None if math.isnan(sd) else sd
            yield GammaLife(safe, index, bound, mean, sd, tuple(own), weakest, due, tuple(warnings))

    def _wear_warnings(
        self, safe_life: float, worst: list[float], ratios: list[float], counts: list[int]
    ) -> Iterator[Notice]:
        if math.isinf(safe_life):
            yield notice("no_wear")
            return
        for index, parameter in enumerate(self._inputs.parameters):
            field = ("parameters", index, "current")
            if worst[index] <= 0:
                yield notice("past_limit", field, name=parameter.name)
            elif ratios[index] >= UNWORN:
                yield notice("unworn_on_average", field, name=parameter.name)
            if 0 < counts[index] < _FEW_READINGS:
                yield notice("few_readings", field, name=parameter.name, count=counts[index])
        if safe_life == 0 and min(worst) > 0:
            yield notice("scatter_reaches_limit")
