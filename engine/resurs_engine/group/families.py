"""The two standard distributions of z = (ln t − μ)/σ, and the lives that follow from them."""

import math
from abc import ABC, abstractmethod

import numpy as np
from scipy import special

from resurs_engine.arrays import Floats
from resurs_engine.group.inputs import Distribution

Values = Floats | float
# A row's log-likelihood, its derivative in z, and minus its second derivative.
Terms = tuple[Floats, Floats, Floats]


class Family(ABC):
    name: Distribution

    @abstractmethod
    def cumulative_hazard(self, z: Values) -> Floats:
        """−ln S(z)."""

    @abstractmethod
    def advance(self, z: Values, hazard: Values) -> Floats:
        """Where the cumulative hazard has grown by `hazard` from its value at `z`."""

    @abstractmethod
    def failure_terms(self, z: Floats) -> Terms: ...

    @abstractmethod
    def survivor_terms(self, z: Floats) -> Terms: ...

    def quantile(self, share: Values) -> Floats:
        """The z by which `share` of new units have failed."""
        return self.advance(-math.inf, -np.log1p(-share))

    def log_life(self, mu: Values, sigma: Values, age: float, hazard: Values) -> Floats:
        """ln of the time after `age` that a unit outlives with probability exp(−hazard)."""
        with np.errstate(divide="ignore"):
            start = (np.log(age) - mu) / sigma
            end = self.advance(start, hazard)
            beyond_age = -np.expm1(sigma * np.minimum(start - end, 0))
            return np.asarray(mu + sigma * end + np.log(beyond_age))

    def survival(self, mu: Values, sigma: Values, age: float, lives: Values) -> Floats:
        """The probability that a unit of `age` outlives each of `lives`."""
        with np.errstate(divide="ignore", over="ignore", invalid="ignore"):
            spent = self.cumulative_hazard((np.log(age) - mu) / sigma)
            added = self.cumulative_hazard((np.log(age + lives) - mu) / sigma) - spent
        # Both hazards overflow only at an age that no unit outlives.
        return np.asarray(np.exp(-np.nan_to_num(added, nan=math.inf)))

    def log_mean_life(self, mu: float, sigma: float, age: float) -> float:
        """ln of the mean life after `age`.

        The hazard that a unit has yet to meet is a unit exponential variable. Over its logarithm
        the integrand is smooth and dies away at both ends, so a plain sum is exact to rounding.
        """
        step = 0.02
        log_hazard = np.arange(-36, 8, step)
        hazard = np.exp(log_hazard)
        terms = self.log_life(mu, sigma, age, hazard) + log_hazard - hazard
        return float(np.logaddexp.reduce(terms)) + math.log(step)


class _Weibull(Family):
    name = "weibull"

    def cumulative_hazard(self, z: Values) -> Floats:
        return np.asarray(np.exp(z))

    def advance(self, z: Values, hazard: Values) -> Floats:
        return np.asarray(np.logaddexp(z, np.log(hazard)))

    def failure_terms(self, z: Floats) -> Terms:
        hazard = np.exp(z)
        return z - hazard, 1 - hazard, hazard

    def survivor_terms(self, z: Floats) -> Terms:
        hazard = np.exp(z)
        log_survival = -hazard
        return log_survival, log_survival, hazard


class _Lognormal(Family):
    name = "lognormal"

    def cumulative_hazard(self, z: Values) -> Floats:
        return np.asarray(-special.log_ndtr(-z))

    def advance(self, z: Values, hazard: Values) -> Floats:
        return np.asarray(-special.ndtri_exp(special.log_ndtr(-z) - hazard))

    def failure_terms(self, z: Floats) -> Terms:
        return -0.5 * (z * z + math.log(2 * math.pi)), -z, np.ones_like(z)

    def survivor_terms(self, z: Floats) -> Terms:
        rate = math.sqrt(2 / math.pi) / special.erfcx(z / math.sqrt(2))
        return special.log_ndtr(-z), -rate, np.clip(rate * (rate - z), 0, 1)


FAMILIES: dict[Distribution, Family] = {"weibull": _Weibull(), "lognormal": _Lognormal()}
