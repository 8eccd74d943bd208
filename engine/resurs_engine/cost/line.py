"""The least-squares line, and the distribution of one period's cost about it."""

import math
from dataclasses import dataclass

import numpy as np
from scipy import special

from resurs_engine.arrays import Floats

# Scatter below this share of the costs is rounding, not data.
ROUNDING = 1e-11


@dataclass(frozen=True)
class Line:
    """It passes through (`centre`, `level`); `spread` is √Σ(tᵢ − t̄)²."""

    periods: int
    centre: float
    spread: float
    level: float
    slope: float
    residual_sd: float

    def mean(self, time: Floats) -> Floats:
        return self.level + self.slope * (time - self.centre)

    def leverage(self, time: Floats) -> Floats:
        return 1 / self.periods + ((time - self.centre) / self.spread) ** 2


def fit_line(time: Floats, cost: Floats) -> Line:
    # Working in shares of the largest values keeps squares from overflowing or vanishing.
    centre, span, size = float(time.mean()), float(np.ptp(time)), float(cost.max()) or 1.0
    x, y = (time - centre) / span, cost / size
    level = float(y.mean())
    slope = float(x @ (y - level) / (x @ x))
    residuals = y - level - slope * x
    deviation = math.sqrt(residuals @ residuals / (time.size - 2))
    return Line(
        periods=time.size,
        centre=centre,
        spread=span * math.sqrt(x @ x),
        level=level * size,
        slope=slope * size / span if abs(slope) > ROUNDING else 0.0,
        residual_sd=deviation * size if deviation > ROUNDING else 0.0,
    )


class CostBand:
    """The cost of a period at any time: normal about the line, truncated at 0.

    `student` and `normal` are the two quantiles of the band's confidence.
    """

    def __init__(self, line: Line, confidence: float) -> None:
        self.line = line
        # Nearer to one half, the ratio of the two quantiles is lost in rounding.
        tail = min((1 - confidence) / 2, 0.4999)
        self.student = -float(special.stdtrit(line.periods - 2, tail))
        self.normal = -float(special.ndtri(tail))

    def half_width(self, time: Floats) -> Floats:
        return self.student * self.line.residual_sd * np.sqrt(1 + self.line.leverage(time))

    def probability(self, time: Floats, limit: float) -> Floats:
        """That the cost stays under `limit`."""
        mean = self.line.mean(time)
        if self.line.residual_sd == 0:
            return (mean <= limit * (1 + ROUNDING)).astype(float)
        sigma = self.half_width(time) / self.normal
        with np.errstate(over="ignore"):
            log_over = special.log_ndtr((mean - limit) / sigma) - special.log_ndtr(mean / sigma)
        return np.asarray(np.abs(np.expm1(log_over)))

    def quantile(self, time: Floats, share: float) -> Floats:
        """The cost that is not passed with probability `share`."""
        mean = self.line.mean(time)
        if self.line.residual_sd == 0:
            return np.maximum(mean, 0)
        sigma = self.half_width(time) / self.normal
        log_over = math.log1p(-share) + special.log_ndtr(mean / sigma)
        return np.asarray(np.maximum(mean - sigma * special.ndtri_exp(log_over), 0))
