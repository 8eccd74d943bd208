"""Maximum-likelihood estimates of each distribution, and the choice between them."""

import math
from dataclasses import dataclass

import numpy as np

from resurs_engine.arrays import Floats
from resurs_engine.group.existence import require_estimate
from resurs_engine.group.families import FAMILIES
from resurs_engine.group.inputs import Distribution, GroupInputs, Sample, checked_sample
from resurs_engine.group.likelihood import Design, Likelihood, Point
from resurs_engine.notices import InputError, Notice, notice
from resurs_engine.progress import Progress, silent, stage


@dataclass(frozen=True)
class LifeFit:
    """One distribution at the use conditions. Lives are counted from the inputs' `age`."""

    distribution: Distribution
    mu: float
    sigma: float
    log_likelihood: float
    aic: float
    gamma_life: float
    activation_energy: float | None = None
    load_exponent: float | None = None

    @property
    def scale(self) -> float:
        """exp μ: the Weibull scale, or the lognormal median."""
        return unlog(self.mu)

    @property
    def shape(self) -> float:
        """1/σ: the Weibull shape."""
        return 1 / self.sigma


@dataclass(frozen=True)
class Candidate:
    fit: LifeFit
    likelihood: Likelihood
    best: Point


def fit_lives(inputs: GroupInputs) -> LifeFit:
    """The estimates alone, without bounds, curves or warnings. It needs at least one failure.

    >>> from resurs_engine.group import Lives
    >>> round(fit_lives(GroupInputs(Lives([40, 60, 100], [1, 1, 0]), shape=1)).scale)
    100
    """
    names = tuple(FAMILIES) if inputs.distribution == "auto" else (inputs.distribution,)
    return fit_candidates(checked_sample(inputs), inputs, names, silent)[0][0].fit


def fit_candidates(
    sample: Sample, inputs: GroupInputs, names: tuple[Distribution, ...], progress: Progress
) -> tuple[list[Candidate], list[Notice]]:
    """The fits that succeed, the chosen one first, and a warning for each that does not."""
    if sample.failed_rows == 0:
        if sample.stresses:
            raise InputError("stress_effect_unbounded", ("data",))
        raise InputError("no_failures", ("shape",))
    design = Design(sample)
    require_estimate(design, inputs.shape is not None)
    if inputs.shape is not None:
        names = ("weibull",)
    candidates, warnings = [], []
    for index, name in enumerate(names):
        likelihood = Likelihood(design, FAMILIES[name], inputs.shape)
        try:
            best = likelihood.maximum(stage(progress, index / len(names), (index + 1) / len(names)))
            candidates.append(Candidate(_described(likelihood, best, inputs), likelihood, best))
        except InputError:
            if name == inputs.distribution or (name == names[-1] and not candidates):
                raise
            warnings.append(notice(f"{name}_not_fitted"))
    # Rounding makes an exact tie go to Weibull whatever the unit of time.
    candidates.sort(
        key=lambda each: (each.fit.distribution != inputs.distribution, round(-each.best.value, 9))
    )
    return candidates, warnings


def location_and_spread(thetas: Floats, condition: Floats) -> tuple[Floats, Floats]:
    """μ and σ for one θ, or for a row of each."""
    sigma = 1 / thetas[..., -1]
    return (thetas @ condition) * sigma, sigma


def unlog(value: float) -> float:
    with np.errstate(over="ignore"):
        return float(np.exp(value))


def _described(likelihood: Likelihood, best: Point, inputs: GroupInputs) -> LifeFit:
    design = likelihood.design
    mu, sigma = map(float, location_and_spread(best.theta, design.condition()))
    life = unlog(float(likelihood.family.log_life(mu, sigma, inputs.age, -math.log(inputs.gamma))))
    if not (0 < unlog(mu) < math.inf and life < math.inf):
        raise InputError("life_out_of_scale", ("data",))
    names = [stress.name for stress in design.sample.stresses]
    effects = dict(zip(names, (best.theta[1:-1] * sigma / design.spans).tolist(), strict=True))
    log_likelihood = best.value + likelihood.constant
    return LifeFit(
        distribution=likelihood.family.name,
        mu=mu,
        sigma=sigma,
        log_likelihood=log_likelihood,
        aic=2 * (likelihood.free - log_likelihood),
        gamma_life=life,
        activation_energy=effects.get("celsius"),
        load_exponent=effects.get("load"),
    )
