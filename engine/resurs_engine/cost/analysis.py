"""The life that the line of costs gives, with its table and warnings."""

import math
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from resurs_engine.arrays import Floats
from resurs_engine.cost.diagnostics import history_warnings
from resurs_engine.cost.inputs import CostInputs, History, checked_history
from resurs_engine.cost.line import ROUNDING, Outlook, fit_line
from resurs_engine.notices import InputError, Notice, notice
from resurs_engine.progress import Progress, silent

HORIZON_SPANS = 5
MAX_TIMES = 10_000
SCAN_POINTS = 500


@dataclass(frozen=True)
class CostResult:
    """`times` run from the last period in steps of `period`, which `whole_periods` counts.

    Each of `limits` gives the matching one of `lives`. `outlook` gives the line, the band and the
    probability at any other time.
    """

    inputs: CostInputs
    history: History
    outlook: Outlook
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


def cost_life(inputs: CostInputs, progress: Progress = silent) -> CostResult:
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
    outlook = Outlook(line, inputs.confidence)
    now, span = float(history.time[-1]), float(np.ptp(history.time))
    period = inputs.period or float(np.median(np.diff(np.unique(history.time))))
    horizon = HORIZON_SPANS * span if inputs.horizon is None else inputs.horizon

    lives = _scan(span, horizon)
    latest = float(cost[time == time[-1]].mean())
    # The least limit that gives each life: the γ quantile of cost at its highest so far.
    limits = np.maximum.accumulate(np.maximum(outlook.quantile(now + lives, inputs.gamma), latest))
    passed = latest >= inputs.limit
    crossing = 0.0 if passed else _first_crossing(outlook, inputs, now, lives, limits)
    life = horizon if crossing is None else crossing

    times = now + _steps(period, horizon)
    mean, half_width = line.mean(times), outlook.half_width(times)
    probability = outlook.probability(times, inputs.limit)
    progress(0.5)
    if passed:
        about_life = [notice("cost_over_limit", ("limit",), cost=latest, limit=inputs.limit)]
    else:
        about_life = list(_life_warnings(crossing, horizon, span, float(probability[0])))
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
        whole_periods=_whole(life / period),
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
    )


def _scan(span: float, horizon: float) -> Floats:
    """Lives up to `horizon`, closest within a few spans of the data, where the band bends."""
    lives = span * np.sinh(np.linspace(0, np.arcsinh(horizon / span), SCAN_POINTS))
    return np.append(lives[:-1], horizon)


def _first_crossing(
    outlook: Outlook, inputs: CostInputs, now: float, lives: Floats, limits: Floats
) -> float | None:
    """The life at which the γ quantile of cost first passes the limit, if one of `lives` does."""
    over = limits > inputs.limit * (1 + ROUNDING)
    if not over.any():
        return None
    if over[0]:
        return 0.0
    low, high = float(lives[over.argmax() - 1]), float(lives[over.argmax()])
    for _ in range(60):
        middle = (low + high) / 2
        if outlook.quantile(np.array(now + middle), inputs.gamma) > inputs.limit:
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
    crossing: float | None, horizon: float, span: float, probability_now: float
) -> Iterator[Notice]:
    if crossing is None:
        yield notice("limit_beyond_horizon", horizon=horizon)
    elif crossing == 0:
        yield notice("limit_at_risk", ("limit",), probability=probability_now)
    if (horizon if crossing is None else crossing) > span:
        yield notice("far_forecast", span=span)
