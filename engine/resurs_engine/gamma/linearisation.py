"""The published form: the life at the means, less a multiple of its linearised deviation."""

import math
from dataclasses import dataclass
from statistics import NormalDist

import numpy as np

from resurs_engine.arrays import Floats
from resurs_engine.gamma.margins import Margins
from resurs_engine.gamma.model import GammaInputs
from resurs_engine.notices import FieldPath
from resurs_engine.state_index import life_at, root_degree, time_left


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


class Linearised:
    """The same for every element of `margins`, with NaN for a deviation that there is not."""

    @np.errstate(all="ignore")
    def __init__(self, inputs: GammaInputs, margins: Margins, scaled_age: Floats) -> None:
        power, exponents = 1 / root_degree(inputs.combine, len(margins.sides)), margins.exponents
        own = np.maximum(margins.ratio, 0)
        left = np.array([time_left(q, n) for q, n in zip(own.T, exponents, strict=True)]).T
        self.ratio = np.prod(left**power, axis=1)
        self.mean = life_at(self.ratio, scaled_age)
        self.coefficient = _coefficient(inputs)

        # ∂ln T/∂ln r = 1/(1 − r), carried through the law to each parameter's ratio q.
        degrees = 1 / np.array(exponents)
        law = np.where(own < 1, degrees * (1 - own) ** (degrees - 1), degrees == 1)
        slope = margins.sides * power * law / (left * (1 - self.ratio[:, None]))
        self._effects = {
            "current": slope * margins.sd,
            "initial": -slope * own * margins.initial_sd,
            "limit": slope * (own - 1) * margins.limit_sd,
        }
        self._parts = {key: effects**2 for key, effects in self._effects.items()}
        current = self._effects["current"]
        self._parts["current"] = current * np.einsum("eij,ej->ei", margins.correlation, current)
        self._variance = np.maximum(np.sum(list(self._parts.values()), axis=(0, 2)), 0)
        self._limits = ["lower_limit" if side > 0 else "upper_limit" for side in margins.sides]
        sloping = (self.mean > 0) & np.isfinite(self.mean)
        self.sd = np.where(sloping, self.mean * np.sqrt(self._variance), np.nan)
        bound = np.maximum(self.mean - self.coefficient * self.sd, 0)
        self.bound = np.where(sloping, bound, self.mean)

    def of(self, element: int) -> Linearisation:
        ratio, mean, sd = (float(part[element]) for part in (self.ratio, self.mean, self.sd))
        shares = [
            VarianceShare(
                ("parameters", index, self._limits[index] if key == "limit" else key),
                mean * effect,
                float(self._parts[key][element, index] / self._variance[element]),
            )
            for key, effects in self._effects.items()
            for index, effect in enumerate(effects[element].tolist())
            if effect and sd > 0
        ]
        shares.sort(key=lambda item: -item.share)
        deviation, bound = None if math.isnan(sd) else sd, float(self.bound[element])
        return Linearisation(ratio, mean, deviation, self.coefficient, bound, tuple(shares))


def _coefficient(inputs: GammaInputs) -> float:
    if not isinstance(inputs.coefficient, str):
        return float(inputs.coefficient)
    if inputs.coefficient == "cantelli":
        return math.sqrt(inputs.gamma / (1 - inputs.gamma))
    return NormalDist().inv_cdf(inputs.gamma)
