"""Probability that a unit stays within its limits, judged by a fleet of similar units.

The fleet is put on one time grid 1 … I, and its variables are ordered

    X(1), X²(1) … Xᴺ(1), X(2), X²(2) … Xᴺ(I)        N is the order, 1 to 4.

Pugachev's polynomial canonical expansion writes each variable Y as

    Y = E[Y] + Σ Vᵥ φᵥ(Y),

with uncorrelated coefficients Vᵥ and coordinate functions φᵥ: the LDLᵀ factorisation of the
covariance. The unit's k readings fix the first kN coefficients, which gives the conditional mean of
its future. The rest are drawn from Parzen estimates to simulate continuations. P(t) is the share of
continuations that have touched no limit up to t, and the gamma-percent life is where P falls to γ.

That literal form (`regularise=False`) needs far more units than readings. The default form finds
the conditional mean by ridge regressions weighted by their leave-one-out errors, and expands those
errors in place of the fitted residuals. With `straighten=True` it does so, for wear that speeds up,
on a scale that makes the fleet's paths straight.
"""

from resurs_engine.forecast.inputs import Fleet, ForecastInputs, Readings
from resurs_engine.forecast.method import forecast_life
from resurs_engine.forecast.result import ForecastResult
from resurs_engine.forecast.self_check import SelfCheck, Trial
from resurs_engine.forecast.whole_fleet import FleetForecast, forecast_fleet

__all__ = [
    "Fleet",
    "FleetForecast",
    "ForecastInputs",
    "ForecastResult",
    "Readings",
    "SelfCheck",
    "Trial",
    "forecast_fleet",
    "forecast_life",
]
