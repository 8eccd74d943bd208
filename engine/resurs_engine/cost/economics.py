"""The economic life: the number of periods over which owning the machine costs least a period."""

import math
from dataclasses import dataclass

import numpy as np

from resurs_engine.arrays import Floats
from resurs_engine.cost.inputs import CostInputs
from resurs_engine.cost.line import ROUNDING, Line
from resurs_engine.notices import InputError

NEARLY_AS_GOOD = 1.01
MAX_PERIODS = 1_000_000


@dataclass(frozen=True)
class Economics:
    """`costs[n − 1]` is the cost per period if the machine is kept for n periods from new.

    `life` is the n of the `least_cost`, and `near_best` the first and last n within 1 % of it.
    `age` is in periods too, and `remaining` is the time from the last period to the end of `life`.
    With `beyond_horizon` the cost still falls at the last n tried.
    """

    costs: Floats
    capital: Floats
    discount: float
    life: int
    least_cost: float
    near_best: tuple[int, int]
    age: float
    remaining: float
    beyond_horizon: bool


def economics(
    inputs: CostInputs, price: float, line: Line, times: Floats, period: float, horizon: float
) -> Economics:
    """`capital` is the part of each cost that the price makes."""
    start = float(times[0]) - period
    if inputs.new_at is not None:
        start = min(inputs.new_at, start)
    age = (float(times[-1]) - start) / period
    if (count := math.ceil(age + horizon / period)) > MAX_PERIODS:
        raise InputError("too_many", ("horizon",), count=count, most=MAX_PERIODS)
    kept = np.arange(1.0, count + 1)
    discount = (1 + inputs.discount_rate) ** (-period / (inputs.per_year or 1))
    worth = discount**kept
    annuity = np.cumsum(worth)
    capital = price * (1 - (1 - inputs.resale_loss) ** kept * worth) / annuity
    costs = capital + np.cumsum(np.maximum(line.mean(start + period * kept), 0) * worth) / annuity
    least = float(costs.min())
    life = int((costs <= least * (1 + ROUNDING)).argmax()) + 1
    near = np.flatnonzero(costs <= least * NEARLY_AS_GOOD) + 1
    return Economics(
        costs=costs,
        capital=capital,
        discount=discount,
        life=life,
        least_cost=least,
        near_best=(int(near[0]), int(near[-1])),
        age=age,
        remaining=max(round(life - age, 9), 0.0) * period,
        beyond_horizon=life == count,
    )
