"""Cost-based life: when the cost of upkeep per period is likely to pass its limit.

The line cost = a + b·t is fitted by least squares to n periods, with residual deviation s on
n − 2 degrees of freedom. The band for one period's cost at `confidence` c has the half-width

    h(t) = t_Student((1 + c)/2, n − 2) · s · √(1 + 1/n + (t − t̄)²/Σ(tᵢ − t̄)²).

That cost is taken as normal with mean a + b·t and deviation σ(t) = h(t)/Φ⁻¹((1 + c)/2), truncated
at 0. `probability` is that of its staying under `limit`. `total_life` is the first time, from the
last period on, at which this is below γ; `gamma_life` counts it from the last period.

That published bound holds too seldom on real costs, so the headline comes from `cautious.py`
and, with a price, from `economics.py`.
"""

from resurs_engine.cost.analysis import CostResult, cost_life
from resurs_engine.cost.inputs import CostInputs, Costs

__all__ = ["CostInputs", "CostResult", "Costs", "cost_life"]
