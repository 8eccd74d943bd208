"""The life that the line of costs gives, with its table and warnings."""

import math
from collections.abc import Callable, Iterator
from dataclasses import KW_ONLY, dataclass, field

import numpy as np

from resurs_engine.arrays import Floats
from resurs_engine.cost.cautious import CautiousOutlook, fit_cautious
from resurs_engine.cost.diagnostics import history_warnings
from resurs_engine.cost.economics import Economics, economics
from resurs_engine.cost.inputs import CostInputs, CostRecord, checked_history
from resurs_engine.cost.line import ROUNDING, CostBand, fit_line
from resurs_engine.notices import InputError, Notice, notice
from resurs_engine.progress import Progress, silent
from resurs_engine.results import Result

HORIZON_SPANS = 5
MAX_TIMES = 10_000
SCAN_POINTS = 500


@dataclass(frozen=True, repr=False)
class CostResult(Result):
    """`times` run from the last period in steps of `period`, which `whole_periods` counts.

    Each of `limits` gives the matching one of `lives`. `outlook` gives the line, the band and the
    probability at any other time. All those are the published method's, and often too hopeful.

    `cautious_life` is the time until `cautious_upper` passes the limit, and `life` the earlier of
    that and the end of the economic life. With `open_ended`, neither comes within the horizon.
    Without a limit, the lives that depend on it are infinite.
    """

    _shown = ("life", "cautious_life", "gamma_life", "economic_life", "least_cost")

    inputs: CostInputs
    history: CostRecord
    outlook: CostBand
    intercept: float
    slope: float
    residual_sd: float
    gamma_life: float
    total_life: float
    period: float
    whole_periods: int
    horizon: float
    beyond_horizon: bool
    times: Floats
    mean: Floats
    lower: Floats
    upper: Floats
    probability: Floats
    limits: Floats
    lives: Floats
    warnings: tuple[Notice, ...]
    _: KW_ONLY
    life: float = math.nan
    open_ended: bool = False
    cautious_life: float = math.nan
    cautious_upper: Floats = field(default_factory=lambda: np.zeros(0))
    cautious: CautiousOutlook | None = None
    economics: Economics | None = None

    @property
    def economic_life(self) -> int | None:
        """In periods from new."""
        return self.economics.life if self.economics else None

    @property
    def least_cost(self) -> float | None:
        return self.economics.least_cost if self.economics else None

    def cautious_cost(self, time: Floats) -> Floats:
        """As `cautious_upper`, at any times."""
        return _cautious_cost(self.outlook, self.cautious, self.inputs.gamma, time)


def cost_life(inputs: CostInputs, progress: Progress = silent) -> CostResult:
    """The time for which upkeep is likely to stay within its limit, and worth paying.

    >>> from resurs_engine.cost import Costs
    >>> upkeep = Costs(time=[1, 2, 3, 4, 5, 6, 7], cost=[61, 66, 77, 82, 95, 97, 110])
    >>> result = cost_life(CostInputs(upkeep, limit=160, replacement_cost=900))
    >>> round(result.headline, 1), result.economic_life
    (4.0, 15)
    """
    try:
        with np.errstate(over="raise", invalid="raise", divide="raise"):
            return _analysed(inputs, progress)
    except ArithmeticError:
        raise InputError("costs_out_of_scale", ("data",)) from None


def _analysed(inputs: CostInputs, progress: Progress) -> CostResult:
    history = checked_history(inputs)
    progress(0.3)
    time, cost = history.time[history.used], history.cost[history.used]
    line = fit_line(time, cost)
    outlook = CostBand(line, inputs.confidence)
    now, span = float(history.time[-1]), float(np.ptp(history.time))
    period = inputs.period or float(np.median(np.diff(np.unique(history.time))))
    horizon = HORIZON_SPANS * span if inputs.horizon is None else inputs.horizon

    cautious, limit = fit_cautious(time, cost, line), inputs.limit or math.inf

    lives = _scan(span, horizon)
    latest = float(cost[time == time[-1]].mean())
    passed = latest >= limit

    def published(life: Floats) -> Floats:
        return outlook.quantile(now + life, inputs.gamma)

    def careful(life: Floats) -> Floats:
        return _cautious_cost(outlook, cautious, inputs.gamma, now + life)

    # The least limit that gives each life: the γ quantile of cost at its highest so far.
    limits = np.maximum.accumulate(np.maximum(published(lives), latest))
    crossing, early = (
        0.0 if passed else _first_crossing(bound, limit, lives) for bound in (published, careful)
    )
    far = math.inf if inputs.limit is None else horizon
    life, cautious_life = (far if end is None else end for end in (crossing, early))
    price = inputs.replacement_cost
    economy = economics(inputs, price, line, history.time, period, horizon) if price else None
    ends = [early, None if not economy or economy.beyond_horizon else economy.remaining]
    first_end = min((end for end in ends if end is not None), default=None)

    times = now + _steps(period, horizon)
    mean, half_width = line.mean(times), outlook.half_width(times)
    probability = outlook.probability(times, limit)
    progress(0.5)
    if passed:
        about_life = [notice("cost_over_limit", ("limit",), cost=latest, limit=limit)]
    else:
        about_life = list(_life_warnings(inputs, first_end, horizon, span))
    if crossing == 0 and not passed:
        about_life.insert(0, notice("limit_at_risk", ("limit",), probability=float(probability[0])))
    return CostResult(
        inputs=inputs,
        history=history,
        outlook=outlook,
        intercept=float(line.mean(np.zeros(1))[0]),
        slope=line.slope,
        residual_sd=line.residual_sd,
        gamma_life=life,
        total_life=now + life,
        period=period,
        whole_periods=_whole(min(life, horizon) / period),
        horizon=horizon,
        beyond_horizon=crossing is None,
        times=times,
        mean=mean,
        lower=mean - half_width,
        upper=mean + half_width,
        probability=probability,
        limits=limits,
        lives=lives,
        warnings=(*about_life, *history_warnings(time, cost, outlook)),
        life=horizon if first_end is None else first_end,
        open_ended=first_end is None,
        cautious_life=cautious_life,
        cautious_upper=careful(times - now),
        cautious=cautious,
        economics=economy,
    )


def _cautious_cost(
    outlook: CostBand, cautious: CautiousOutlook | None, gamma: float, time: Floats
) -> Floats:
    published = outlook.quantile(time, gamma)
    return np.maximum(published, cautious.quantile(time, gamma)) if cautious else published


def _scan(span: float, horizon: float) -> Floats:
    """Lives up to `horizon`, closest within a few spans of the data, where the band bends."""
    lives = span * np.sinh(np.linspace(0, np.arcsinh(horizon / span), SCAN_POINTS))
    return np.append(lives[:-1], horizon)


def _first_crossing(bound: Callable[[Floats], Floats], limit: float, lives: Floats) -> float | None:
    """The life at which the bound on the cost first passes the limit, if one of `lives` does."""
    over = bound(lives) > limit * (1 + ROUNDING)
    if not over.any():
        return None
    if over[0]:
        return 0.0
    low, high = float(lives[over.argmax() - 1]), float(lives[over.argmax()])
    for _ in range(60):
        middle = (low + high) / 2
        if bound(np.array(middle)) > limit:
            high = middle
        else:
            low = middle
    return low


def _steps(period: float, horizon: float) -> Floats:
    """Whole periods up to the horizon; several at a time where they would be too many to list."""
    stride = period * max(1, math.ceil(horizon / period / MAX_TIMES))
    return stride * np.arange(_whole(horizon / stride) + 1, dtype=float)


def _whole(periods: float) -> int:
    return math.floor(round(periods, 7))


def _life_warnings(
    inputs: CostInputs, end: float | None, horizon: float, span: float
) -> Iterator[Notice]:
    if end is None:
        yield notice(
            "limit_beyond_horizon" if inputs.limit else "still_worth_keeping", horizon=horizon
        )
    if (horizon if end is None else end) > span:
        yield notice("far_forecast", span=span)
