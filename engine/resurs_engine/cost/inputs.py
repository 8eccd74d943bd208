"""The inputs of the method, checked and put in order of time."""

from collections.abc import Sequence
from dataclasses import KW_ONLY, dataclass

import numpy as np

from resurs_engine import checks
from resurs_engine.arrays import Bools, Floats
from resurs_engine.conversion import column, number_column
from resurs_engine.notices import InputError

LEAST_PERIODS = 3
INFLATIONS = (-0.5, 2.0)


@dataclass(frozen=True)
class Costs:
    """What was spent in each period, against the time of that period, in any order."""

    time: Sequence[float] | Floats
    cost: Sequence[float] | Floats


@dataclass(frozen=True)
class CostInputs:
    """`exclude` lists the times of periods to leave out of the fit, such as an overhaul's.

    `inflation` is a yearly rate. It needs `per_year`, the number of units of time in a year.
    `period` is the length of one period, by default the median spacing of the times.

    With a `replacement_cost`, `limit` may be None. The machine loses the share `resale_loss`
    of its value each period, and `discount_rate` is yearly. It was new at the time `new_at`, or
    with None just before the first period. `data` may be a data frame.
    """

    data: Costs
    limit: float | None
    gamma: float = 0.9
    confidence: float = 0.9
    horizon: float | None = None
    inflation: float = 0.0
    exclude: tuple[float, ...] = ()
    per_year: float | None = None
    period: float | None = None
    _: KW_ONLY
    replacement_cost: float | None = None
    resale_loss: float = 1.0
    discount_rate: float = 0.0
    new_at: float | None = 0.0


@dataclass(frozen=True)
class CostRecord:
    """The periods in order. `cost` is what was `paid`, in the money of the last period."""

    time: Floats
    paid: Floats
    cost: Floats
    used: Bools


def checked_history(inputs: CostInputs) -> CostRecord:
    _check_options(inputs)
    time, paid = _column(inputs.data, "time"), _column(inputs.data, "cost")
    if (paid < 0).any():
        row = int((paid < 0).argmax())
        raise InputError("negative_cost", ("data", "cost", row), value=float(paid[row]))
    if (periods := np.unique(time).size) < LEAST_PERIODS:
        raise InputError("too_few_periods", ("data",), count=periods)
    order = np.lexsort((paid, time))
    time, paid = time[order], paid[order]
    used = _kept(time, inputs.exclude)
    if np.unique(time[used]).size < LEAST_PERIODS:
        raise InputError("too_many_excluded", ("exclude",))
    years_ago = (time[-1] - time) / inputs.per_year if inputs.per_year else 0.0
    return CostRecord(time, paid, paid * (1 + inputs.inflation) ** years_ago, used)


def _check_options(inputs: CostInputs) -> None:
    if inputs.limit is not None:
        checks.positive(inputs.limit, "limit")
    if inputs.replacement_cost is not None:
        checks.positive(inputs.replacement_cost, "replacement_cost")
    elif inputs.limit is None:
        raise InputError("no_limit_or_price", ("limit",))
    checks.share(inputs.resale_loss, "resale_loss")
    checks.share(inputs.discount_rate, "discount_rate")
    if inputs.new_at is not None:
        checks.finite(inputs.new_at, "new_at")
    checks.probability(inputs.gamma, "gamma")
    checks.probability(inputs.confidence, "confidence")
    least, most = INFLATIONS
    if not least <= inputs.inflation <= most:
        bounds = {"least": least, "most": most}
        raise InputError("impossible_inflation", ("inflation",), value=inputs.inflation, **bounds)
    if inputs.period is not None:
        checks.positive(inputs.period, "period")
    if inputs.horizon is not None:
        checks.positive(inputs.horizon, "horizon")
    if inputs.per_year is not None:
        checks.positive(inputs.per_year, "per_year")
    elif inputs.inflation:
        raise InputError("inflation_needs_calendar", ("inflation",))
    elif inputs.discount_rate:
        raise InputError("discount_needs_calendar", ("discount_rate",))


def _column(costs: Costs, name: str) -> Floats:
    values = number_column(costs, name, "data")
    if values.shape != (np.size(column(costs, "time")),):
        raise InputError("unequal_columns", ("data", name))
    if not np.isfinite(values).all():
        raise InputError("not_finite", ("data", name, int(np.isfinite(values).argmin())))
    return values


def _kept(time: Floats, exclude: tuple[float, ...]) -> Bools:
    """An excluded time names the period that it matches to a thousandth of the least spacing."""
    distinct = np.unique(time)
    tolerance = np.diff(distinct).min() / 1000
    named = []
    for index, moment in enumerate(exclude):
        checks.finite(moment, "exclude", index)
        place = min(int(np.searchsorted(distinct, moment - tolerance)), distinct.size - 1)
        if abs(distinct[place] - moment) > tolerance:
            raise InputError("no_such_period", ("exclude", index), value=moment)
        named.append(distinct[place])
    return ~np.isin(time, named)
