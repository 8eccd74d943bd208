"""The curves that show a fit: survival, the probability plot, and life against stress."""

import math
from dataclasses import dataclass

import numpy as np

from resurs_engine.arrays import Bools, Floats
from resurs_engine.group.families import FAMILIES
from resurs_engine.group.fit import Candidate, LifeFit, location_and_spread
from resurs_engine.group.inputs import Distribution, GroupInputs, Sample, Stress
from resurs_engine.group.likelihood import Point
from resurs_engine.group.positions import plotting_positions
from resurs_engine.group.region import Region

CURVE_POINTS = 121
STRESS_POINTS = 13
LOG_LARGEST = 700.0


@dataclass(frozen=True)
class ProbabilityPlot:
    """Shares failed against time at the use conditions, on the distribution's own paper.

    Heights are in z, where the fit is a straight line in ln t; `height` places any share.
    """

    fit: LifeFit
    failure_times: Floats
    failure_heights: Floats
    times: Floats
    line: Floats
    lower: Floats
    upper: Floats

    def height(self, share: float) -> float:
        return float(FAMILIES[self.fit.distribution].quantile(share))


@dataclass(frozen=True)
class StressCurve:
    """Lives of new units against `stress` ("celsius" or "load"), any other being as in use."""

    stress: str
    use: float
    levels: Floats
    median_life: Floats
    gamma_life: Floats
    gamma_life_lower: Floats
    unit_levels: Floats
    unit_times: Floats
    unit_failed: Bools


def log_times_in_use(sample: Sample, fit: LifeFit, keep: Stress | None = None) -> Floats:
    """Each row's ln t had it run at the use level of every stress but `keep`."""
    effects = {"celsius": fit.activation_energy, "load": fit.load_exponent}
    log_time = sample.log_time
    for stress in sample.stresses:
        if stress is not keep:
            log_time = log_time - (effects[stress.name] or 0.0) * stress.term(stress.levels)
    return log_time


def probability_plot(
    sample: Sample, fit: LifeFit, mus: Floats, sigmas: Floats, gamma: float
) -> ProbabilityPlot:
    """`mus` and `sigmas` outline the likelihood region."""
    family = FAMILIES[fit.distribution]
    log_failures, shares = plotting_positions(sample, log_times_in_use(sample, fit), fit)
    z = family.advance(-math.inf, -math.log(gamma))
    first = min(log_failures[0], (mus + sigmas * z).min())
    last = max(log_failures[-1], fit.mu + fit.sigma * float(z))
    log_times = np.linspace(first - fit.sigma / 2, last + fit.sigma / 2, CURVE_POINTS)
    heights = (log_times - mus[:, None]) / sigmas[:, None]
    return ProbabilityPlot(
        fit=fit,
        failure_times=_times(log_failures),
        failure_heights=family.quantile(shares),
        times=_times(log_times),
        line=(log_times - fit.mu) / fit.sigma,
        lower=heights.min(axis=0),
        upper=heights.max(axis=0),
    )


def stress_curve(
    candidate: Candidate, region: Region, starts: list[Point], stress: Stress, gamma: float
) -> StressCurve:
    design = candidate.likelihood.design
    sample = design.sample
    ends = min(stress.levels.min(), stress.use), max(stress.levels.max(), stress.use)
    spaced = np.geomspace if stress.name == "load" else np.linspace
    levels = np.unique(np.append(spaced(*ends, STRESS_POINTS), stress.use))
    varied = np.array([each is stress for each in sample.stresses])
    lives = []
    for term in stress.term(levels):
        condition = design.condition(term * varied)
        log_life = region.log_life(condition, 0.0, gamma)
        median = region.log_life(condition, 0.0, 0.5)(candidate.best.theta)
        bound = region.least(log_life, starts)
        starts = [*starts, bound]
        lives.append([median, log_life(candidate.best.theta), log_life(bound.theta)])
    median_life, gamma_life, gamma_life_lower = _times(np.array(lives).T)
    return StressCurve(
        stress=stress.name,
        use=stress.use,
        levels=levels,
        median_life=median_life,
        gamma_life=gamma_life,
        gamma_life_lower=gamma_life_lower,
        unit_levels=stress.levels,
        unit_times=_times(log_times_in_use(sample, candidate.fit, keep=stress)),
        unit_failed=np.arange(sample.log_time.size) < sample.failed_rows,
    )


def outline_parameters(candidate: Candidate, outline: list[Point]) -> tuple[Floats, Floats]:
    """μ in use and σ at each point."""
    thetas = np.array([point.theta for point in outline])
    return location_and_spread(thetas, candidate.likelihood.design.condition())


def survival_times(
    distribution: Distribution, mu: float, sigma: float, inputs: GroupInputs, bound: float
) -> Floats:
    """Times after the age, `bound` among them, on to where five times 1 − γ have failed."""
    hazard = -math.log(max(1 - 5 * (1 - inputs.gamma), inputs.gamma / 4))
    end = FAMILIES[distribution].log_life(mu, sigma, inputs.age, hazard)
    return np.unique(np.append(np.linspace(0, float(_times(end)), CURVE_POINTS), bound))


def _times(log_times: Floats) -> Floats:
    return np.exp(np.clip(log_times, -LOG_LARGEST, LOG_LARGEST))
