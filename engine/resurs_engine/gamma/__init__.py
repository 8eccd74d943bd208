"""Gamma-percent residual life from one inspection with scatter.

With T the life by the state index (`resurs_engine.state_index`), the published form linearises it:
sd² = gᵀ Σ g for its gradient g at the means, and the bound is max(0, T(means) − t · sd).

T is skewed, so `gamma_life` is instead the (1 − γ) quantile of simulated lives. A value estimated
from m readings is drawn as a new reading would be: Student with m − 1 degrees of freedom and the
scale s · √(1 + 1/m). `safe_life` is that quantile for the shortest of the index's life and each
parameter's own.
"""

from resurs_engine.gamma.life import GammaResult, gamma_life
from resurs_engine.gamma.linearisation import VarianceShare
from resurs_engine.gamma.model import GammaInputs, GammaParameter
from resurs_engine.gamma.simulation import SurvivalCurves
from resurs_engine.scatter import Scatter

__all__ = [
    "GammaInputs",
    "GammaParameter",
    "GammaResult",
    "Scatter",
    "SurvivalCurves",
    "VarianceShare",
    "gamma_life",
]
