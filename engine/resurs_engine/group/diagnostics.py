"""Reasons to trust a fit less than its numbers suggest."""

import math
from collections.abc import Iterator, Sequence

import numpy as np
from scipy import special

from resurs_engine.group.curves import log_times_in_use
from resurs_engine.group.families import FAMILIES
from resurs_engine.group.fit import LifeFit, unlog
from resurs_engine.group.inputs import GroupInputs, Sample
from resurs_engine.notices import Notice, notice

ENOUGH_FAILURES = 20
NOTABLY_SHORTER = 0.85
# The deviation of ln t: wear-out seldom scatters lives by less than this.
LEAST_USUAL_SCATTER = 0.06
# A difference in AIC past which the data clearly prefer one distribution.
CLEAR_AIC = 4.0


def fit_warnings(
    sample: Sample, inputs: GroupInputs, fits: Sequence[LifeFit], lower: float, cautious: float
) -> Iterator[Notice]:
    """`fits` has the chosen one first; `lower` and `cautious` are the bounds on its life."""
    fit = fits[0]
    if sample.failures < ENOUGH_FAILURES:
        yield notice("few_failures", count=sample.failures)
    elif cautious < NOTABLY_SHORTER * lower:
        yield notice("unsure_bound")
    if inputs.shape is None:
        yield from _scatter_warnings(fits)
    for other in fits[1:]:
        if other.aic < fit.aic - CLEAR_AIC:
            yield notice("other_fits_better", ("distribution",), life=other.gamma_life)
        elif other.aic < fit.aic + CLEAR_AIC and other.gamma_life < lower:
            yield notice("other_is_shorter", life=other.gamma_life)
    if (fit.activation_energy or 0) < 0:
        yield notice("heat_lengthens_life")
    if (fit.load_exponent or 0) < 0:
        yield notice("load_lengthens_life")
    for stress in sample.stresses:
        low, high = float(stress.levels.min()), float(stress.levels.max())
        if not low <= stress.use <= high:
            yield notice(f"{stress.name}_untested", low=low, high=high, use=stress.use)
    shift = log_times_in_use(sample, fit) - sample.log_time
    served = np.where(np.arange(len(shift)) < sample.failed_rows, sample.log_start, sample.log_time)
    yield from reach_warnings(float((served + shift).max()), inputs.age + lower)
    if inputs.age + lower < (youngest := unlog(float((sample.log_entry + shift).min()))):
        yield notice("before_records", youngest=youngest)
    if sample.exact_rows == sample.failed_rows:
        yield from _excess_failures(sample, inputs, fit)


def reach_warnings(log_longest: float, reach: float) -> Iterator[Notice]:
    if reach > (longest := unlog(log_longest)) * (1 + 1e-9):
        yield notice("beyond_experience", longest=longest)


def _scatter_warnings(fits: Sequence[LifeFit]) -> Iterator[Notice]:
    fit = fits[0]
    deviation = fit.sigma * (math.pi / math.sqrt(6) if fit.distribution == "weibull" else 1)
    if deviation < LEAST_USUAL_SCATTER:
        yield notice("little_scatter")
    for each in fits:
        if each.distribution == "weibull" and each.shape < 0.9:
            yield notice("early_failures", shape=each.shape)


def _excess_failures(sample: Sample, inputs: GroupInputs, fit: LifeFit) -> Iterator[Notice]:
    """Count the failures within the very ages that the answer spans, against the fit's forecast."""
    family = FAMILIES[fit.distribution]
    z = (log_times_in_use(sample, fit) - fit.mu) / fit.sigma
    start = (math.log(inputs.age) - fit.mu) / fit.sigma if inputs.age else -math.inf
    if start >= z.max():
        return
    end = family.advance(start, -math.log(inputs.gamma))
    entered = z + (sample.log_entry - sample.log_time) / fit.sigma
    exposure = np.subtract(
        *(family.cumulative_hazard(np.clip(at, start, end)) for at in (z, entered))
    )
    expected = float(sample.count @ exposure)
    failed = slice(sample.failed_rows)
    seen = int(sample.count[failed] @ ((z[failed] > start) & (z[failed] <= end)))
    if seen > 1.1 * expected and special.pdtrc(seen - 1, expected) < 0.025:
        yield notice("poor_fit", seen=seen, expected=expected)
