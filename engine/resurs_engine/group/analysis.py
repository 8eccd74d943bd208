"""The whole analysis: the fit, the bound on the life, the curves and the warnings."""

import math
from dataclasses import dataclass

import numpy as np
from scipy import special

from resurs_engine.arrays import Floats
from resurs_engine.group import curves
from resurs_engine.group.curves import ProbabilityPlot, StressCurve
from resurs_engine.group.diagnostics import CLEAR_AIC, fit_warnings, reach_warnings
from resurs_engine.group.families import FAMILIES
from resurs_engine.group.fit import Candidate, LifeFit, fit_candidates, unlog
from resurs_engine.group.inputs import GroupInputs, Sample, checked_sample
from resurs_engine.group.likelihood import log_power_sum
from resurs_engine.group.region import Region
from resurs_engine.notices import InputError, Notice, notice
from resurs_engine.progress import Progress, silent, stage
from resurs_engine.results import Result

OUTLINE_POINTS = 36
SEARCH_POINTS = 8


@dataclass(frozen=True, repr=False)
class GroupResult(Result):
    """`fits` has the chosen distribution first; lives and `times` are counted from `age`.

    `probability` is that of outliving each of `times`, between its one-sided bounds. With no
    failures there is no fit and no plot, the estimates are unbounded, and `scale_lower` is given.
    """

    _shown = ("cautious_life", "gamma_life_lower", "gamma_life", "units", "failures")

    inputs: GroupInputs
    units: int
    failures: int
    fits: tuple[LifeFit, ...]
    gamma_life: float
    gamma_life_lower: float
    cautious_life: float
    mean_life: float
    times: Floats
    probability: Floats
    probability_lower: Floats
    probability_upper: Floats
    warnings: tuple[Notice, ...]
    plot: ProbabilityPlot | None = None
    stress_curves: tuple[StressCurve, ...] = ()
    scale_lower: float | None = None

    @property
    def weibull(self) -> LifeFit | None:
        """The Weibull fit, whether or not it is the chosen one."""
        return next((fit for fit in self.fits if fit.distribution == "weibull"), None)


def group_life(inputs: GroupInputs, progress: Progress = silent) -> GroupResult:
    """The life that a unit like these outlives with the probability γ.

    `gamma_life` is the best estimate, and far too hopeful to plan by: use the `headline`.

    >>> from resurs_engine.group import Lives
    >>> pumps = Lives([61, 88, 104, 120, 131, 150, 150], [1, 1, 1, 1, 1, 0, 0])
    >>> result = group_life(GroupInputs(pumps, "weibull"))
    >>> round(result.headline), round(result.gamma_life)
    (29, 68)
    """
    sample = checked_sample(inputs)
    if sample.failed_rows == 0 and inputs.shape is not None and not sample.stresses:
        return _without_failures(sample, inputs, inputs.shape)
    candidates, unfitted = fit_candidates(sample, inputs, tuple(FAMILIES), stage(progress, 0, 0.1))
    chosen, fits = candidates[0], tuple(candidate.fit for candidate in candidates)
    fit, family = chosen.fit, chosen.likelihood.family

    pulse = _Pulse(progress, 200 + 600 * len(sample.stresses))
    region = Region(chosen, float(special.ndtri(inputs.confidence)), pulse)
    in_use = chosen.likelihood.design.condition()
    log_life = region.log_life(in_use, inputs.age, inputs.gamma)
    outline = region.outline(in_use, OUTLINE_POINTS)
    bound = region.least(log_life, outline)
    lower = min(unlog(float(log_life(bound.theta))), fit.gamma_life)
    cautious = min(lower, _cautious_life(candidates, inputs, pulse))
    if cautious < lower / 1000:  # a failure or two: the figure would only look precise
        cautious = 0.0

    mus, sigmas = curves.outline_parameters(chosen, [*outline, bound, chosen.best])
    times = curves.survival_times(fit.distribution, fit.mu, fit.sigma, inputs, lower)
    survival = family.survival(mus[:, None], sigmas[:, None], inputs.age, times)
    return GroupResult(
        inputs=inputs,
        units=int(sample.count.sum()),
        failures=sample.failures,
        fits=fits,
        gamma_life=fit.gamma_life,
        gamma_life_lower=lower,
        cautious_life=cautious,
        mean_life=unlog(family.log_mean_life(fit.mu, fit.sigma, inputs.age)),
        times=times,
        probability=survival[-1],
        probability_lower=survival.min(axis=0),
        probability_upper=survival.max(axis=0),
        warnings=(*unfitted, *fit_warnings(sample, inputs, fits, lower, cautious)),
        plot=curves.probability_plot(sample, fit, mus, sigmas, inputs.gamma),
        stress_curves=tuple(
            curves.stress_curve(chosen, region, outline, stress, inputs.gamma)
            for stress in sample.stresses
        ),
    )


def _cautious_life(candidates: list[Candidate], inputs: GroupInputs, pulse: "_Pulse") -> float:
    """The bound, allowing for a small sample and for having chosen the distribution from it.

    Each estimated parameter narrows the fitted scatter, which shifts the signed root of the
    likelihood ratio by an amount of the order of 1/√failures. The region is widened to match.
    """
    lives = []
    for candidate in candidates if inputs.distribution == "auto" else candidates[:1]:
        if candidate.fit.aic < candidates[0].fit.aic + CLEAR_AIC:
            design = candidate.likelihood.design
            # With late entry the youngest ages are seen least, which costs as much as a parameter.
            unknowns = candidate.likelihood.free + design.sample.late.any()
            shift = unknowns / (2 * math.sqrt(design.sample.failures))
            region = Region(candidate, float(special.ndtri(inputs.confidence)) + shift, pulse)
            log_life = region.log_life(design.condition(), inputs.age, inputs.gamma)
            bound = region.least(log_life, region.outline(design.condition(), SEARCH_POINTS))
            lives.append(unlog(float(log_life(bound.theta))))
    return min(lives)


def _without_failures(sample: Sample, inputs: GroupInputs, shape: float) -> GroupResult:
    weibull, sigma = FAMILIES["weibull"], 1 / shape
    exposure = log_power_sum(sample.log_time, sample.count, shape)
    exposure += math.log1p(-float(sample.count @ np.exp(shape * sample.log_entry - exposure)))
    mu = sigma * (exposure - math.log(-math.log1p(-inputs.confidence)))
    lower = unlog(float(weibull.log_life(mu, sigma, inputs.age, -math.log(inputs.gamma))))
    if math.inf in (lower, unlog(mu)):
        raise InputError("life_out_of_scale", ("data",))
    times = curves.survival_times("weibull", mu, sigma, inputs, lower)
    return GroupResult(
        inputs=inputs,
        units=int(sample.count.sum()),
        failures=0,
        fits=(),
        gamma_life=math.inf,
        gamma_life_lower=lower,
        cautious_life=lower,
        mean_life=math.inf,
        times=times,
        probability=np.ones_like(times),
        probability_lower=weibull.survival(mu, sigma, inputs.age, times),
        probability_upper=np.ones_like(times),
        warnings=(
            notice("bound_only", shape=shape),
            *reach_warnings(float(sample.log_time.max()), inputs.age + lower),
        ),
        scale_lower=unlog(mu),
    )


class _Pulse:
    """Reports progress by counting passes over the data, of which about `expected` are needed."""

    def __init__(self, progress: Progress, expected: int) -> None:
        self._progress = progress
        self._expected = expected
        self._passes = 0

    def __call__(self) -> None:
        self._passes += 1
        self._progress(1 - 0.9 * math.exp(-2 * self._passes / self._expected))
