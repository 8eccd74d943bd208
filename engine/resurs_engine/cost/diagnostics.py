"""Tests of what the method assumes: a rising straight line with independent, even scatter."""

import math
from collections.abc import Iterator

import numpy as np
from scipy import special

from resurs_engine.arrays import Floats
from resurs_engine.cost.line import CostBand, Line, fit_line
from resurs_engine.notices import Notice, notice

ADEQUATE_PERIODS = (7, 40)
SIGNIFICANCE = 0.05
MAX_OUTLIERS = 5
# With fewer periods than this the tests of the residuals have nothing to go on.
LEAST_TESTED = 5


def history_warnings(time: Floats, cost: Floats, outlook: CostBand) -> Iterator[Notice]:
    """`time` is in order."""
    line = outlook.line
    periods = np.unique(time).size
    least, most = ADEQUATE_PERIODS
    if periods < least:
        yield notice("short_history", count=periods, least=least)
    elif periods > most:
        yield notice("long_history", count=periods, most=most)
    if periods < time.size:
        yield notice("repeated_periods", time=float(time[1:][np.diff(time) == 0][0]))
    if abs(line.slope) * line.spread <= outlook.student * line.residual_sd:
        yield notice("flat_costs")
    elif line.slope < 0:
        yield notice("falling_costs")
    if line.residual_sd == 0:
        yield notice("exact_line")
    elif periods >= LEAST_TESTED:
        yield from _residual_warnings(time, cost, line, repeats=periods < time.size)


def _residual_warnings(time: Floats, cost: Floats, line: Line, repeats: bool) -> Iterator[Notice]:
    for index in _outliers(time, cost):
        usual = max(float(line.mean(time[index])), 0.0)
        yield notice("outlier", time=float(time[index]), cost=float(cost[index]), usual=usual)
    x = (time - line.centre) / line.spread
    residuals = (cost - line.mean(time)) / line.residual_sd
    if bend := _significant_bend(x, residuals):
        yield notice("curving_up" if bend > 0 else "curving_down")
    # Rows of one period have no order, so their serial correlation means nothing.
    if not repeats and _durbin_watson_level(x, residuals) < SIGNIFICANCE:
        yield notice("serial_correlation")


def _significant_bend(x: Floats, residuals: Floats) -> float:
    """The sign of a squared term that passes Student's test, else 0. `x` has unit length."""
    square = x**2 - np.mean(x**2) - (x**2 @ x) * x
    along = float(square @ residuals) / max(float(np.linalg.norm(square)), 1e-12)
    freedom = x.size - 3
    rest = max(float(residuals @ residuals) - along**2, 0.0) / freedom
    critical = special.stdtrit(freedom, 1 - SIGNIFICANCE / 2)
    return math.copysign(1, along) if along**2 > critical**2 * rest else 0.0


def _durbin_watson_level(x: Floats, residuals: Floats) -> float:
    """The chance of so low a statistic, by the beta law with its exact mean and variance."""
    n, steps = x.size, np.diff(x)
    bends = np.diff(steps, prepend=0, append=0)
    trace = 2 * (n - 1) - steps @ steps
    trace_of_square = 2 * (3 * n - 4) - 2 * bends @ bends + (steps @ steps) ** 2
    mean = trace / (n - 2)
    variance = 2 * (trace_of_square - trace * mean) / (n * (n - 2))
    weight = mean * (4 - mean) / variance - 1
    statistic = np.sum(np.diff(residuals) ** 2) / (residuals @ residuals)
    return float(special.betainc(weight * mean / 4, weight * (1 - mean / 4), statistic / 4))


def _outliers(time: Floats, cost: Floats) -> list[int]:
    """The periods that lie too far from the line of the others, by a Bonferroni test.

    The worst are set aside one by one, past any that fails the test, because two overhauls
    widen the scatter enough to hide each other.
    """
    kept = np.arange(time.size)
    suspects: list[int] = []
    confirmed = 0
    for _ in range(min(MAX_OUTLIERS, time.size // LEAST_TESTED)):
        line = fit_line(time[kept], cost[kept])
        if line.residual_sd == 0 or np.unique(time[kept]).size < LEAST_TESTED:
            break
        residuals = (cost[kept] - line.mean(time[kept])) / line.residual_sd
        # The share of the sum of squares that goes when a period is left out has a beta law.
        shares = residuals**2 / np.maximum(1 - line.leverage(time[kept]), 1e-12) / (kept.size - 2)
        worst = int(shares.argmax())
        level = kept.size * special.betainc((kept.size - 3) / 2, 0.5, max(1 - shares[worst], 0))
        # Setting periods aside narrows the scatter by itself, so later ones must stand out more.
        significant = level < (SIGNIFICANCE / 10 if suspects else SIGNIFICANCE)
        suspects.append(int(kept[worst]))
        if significant:
            confirmed = len(suspects)
        kept = np.delete(kept, worst)
    return sorted(suspects[:confirmed])
