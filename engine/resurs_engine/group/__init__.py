"""Life from the failures of similar units: Weibull and lognormal fits.

A unit's life T follows

    ln T = μ + σ·ε,    μ = b₀ + Eₐ/(k·kelvin) − n·ln(load),

where ε is a standard smallest extreme value (Weibull: scale = exp μ, shape = 1/σ) or normal
(lognormal) variable with density f and survival S. Either stress term may be absent. With
z = (ln t − μ)/σ, a failure at t adds ln f(z) − ln σ − ln t to the log-likelihood and a unit still
working adds ln S(z). It is concave in (b/σ, 1/σ), so Newton's method finds its one maximum.
A failure found at an inspection adds ln(S(last_working) − S(time)), and a record that began late
subtracts ln S(entry).

`gamma_life` is the L at which S(age + L)/S(age) = γ at the use conditions. `gamma_life_lower` is
the least such L among the parameters whose log-likelihood is within Φ⁻¹(confidence)²/2 of the
maximum. With a known shape and no failures it follows from

    scale ≥ (Σ t^shape / −ln(1 − confidence))^(1/shape).

That bound holds less often than stated in small samples. `cautious_life` adds p/(2√r) to
Φ⁻¹(confidence), for p parameters and r failures, and with `"auto"` takes the least bound among the
distributions that the data cannot tell apart.

`group_life` gives the whole analysis; `fit_lives` gives the estimates alone.
"""

from resurs_engine.group.analysis import GroupResult, group_life
from resurs_engine.group.curves import ProbabilityPlot, StressCurve
from resurs_engine.group.fit import LifeFit, fit_lives
from resurs_engine.group.inputs import GroupInputs, Lives

__all__ = [
    "GroupInputs",
    "GroupResult",
    "LifeFit",
    "Lives",
    "ProbabilityPlot",
    "StressCurve",
    "fit_lives",
    "group_life",
]
