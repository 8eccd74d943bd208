"""The published form: the life at the means, less a multiple of its linearised deviation."""

import math
from dataclasses import dataclass
from statistics import NormalDist

import numpy as np

from resurs_engine.gamma.margins import Margins
from resurs_engine.gamma.model import GammaInputs
from resurs_engine.notices import FieldPath
from resurs_engine.state_index import life_at, root_degree


@dataclass(frozen=True)
class VarianceShare:
    """`effect` is the change of life for one deviation of the input at `field`.

    Shares sum to 1; a correlation that narrows the spread can make one negative.
    """

    field: FieldPath
    effect: float
    share: float


@dataclass(frozen=True)
class Linearisation:
    """`sd_life` is None where the life at the means is 0 or unbounded, and has no gradient."""

    mean_ratio: float
    mean_life: float
    sd_life: float | None
    coefficient: float
    linearised_life: float
    variance_shares: tuple[VarianceShare, ...]


@np.errstate(all="ignore")
def linearise(inputs: GammaInputs, margins: Margins) -> Linearisation:
    power = 1 / root_degree(inputs.combine, len(margins.ratio))
    ratio = float(np.prod(np.maximum(margins.ratio, 0) ** power))
    mean = float(life_at(ratio, inputs.k * inputs.age))
    coefficient = _coefficient(inputs)
    if not 0 < mean < math.inf:
        return Linearisation(ratio, mean, None, coefficient, mean, ())

    # ∂T/∂ln q = power · T/(1 − r) for each parameter's ratio q; here relative to T.
    slope = power / (1 - ratio)
    current = slope * margins.sides * margins.sd / margins.ratio
    initial = -slope * margins.sides * margins.initial_sd
    parts = {
        "current": (current, current * (margins.correlation @ current)),
        "initial": (initial, initial**2),
    }
    variance = max(0.0, float(sum(part.sum() for _, part in parts.values())))
    shares = [
        VarianceShare(("parameters", index, key), mean * effect, float(part[index] / variance))
        for key, (effects, part) in parts.items()
        for index, effect in enumerate(effects.tolist())
        if effect and variance
    ]
    shares.sort(key=lambda item: -item.share)
    sd = mean * math.sqrt(variance)
    bound = max(0.0, mean - coefficient * sd)
    return Linearisation(ratio, mean, sd, coefficient, bound, tuple(shares))


def _coefficient(inputs: GammaInputs) -> float:
    if not isinstance(inputs.coefficient, str):
        return float(inputs.coefficient)
    if inputs.coefficient == "cantelli":
        return math.sqrt(inputs.gamma / (1 - inputs.gamma))
    return NormalDist().inv_cdf(inputs.gamma)
