"""A bound on a period's cost that allows for what real repair costs do.

They are skewed, scatter more as they rise, may speed up, and do not stay low after a lull.
"""

from dataclasses import dataclass

import numpy as np
from scipy import special

from resurs_engine.arrays import Floats
from resurs_engine.cost.line import Line

# Before the data speak, the bend is of the order that growth by compounding would give.
_USUAL_BEND = 0.7
# A fitted bend widens that allowance once its square is this many times its variance.
_CLEAR_BEND = 2.0


@dataclass(frozen=True)
class CautiousOutlook:
    """`bend` multiplies the part of x² that the line does not explain, with x = (t − t̄)/spread.

    It is a share of the mean cost, as is its error `bend_sd`. `scatter` is a share of the level.
    """

    line: Line
    bend: float = 0.0
    bend_sd: float = 0.0
    lean: float = 0.0
    scatter: float = 0.0
    mean_square: float = 1.0

    @property
    def freedom(self) -> float:
        """Fewer than the line's: a skewed sample says less about its own scatter."""
        usual = self.line.periods - 2
        return max(usual / (1 + 3 * self.scatter**2), min(usual, 2))

    def level(self, time: Floats) -> Floats:
        """The line with its bend, and never less than the mean so far."""
        bent = self.line.mean(time) + self.line.level * self.bend * self._square(time)
        return np.maximum(bent, self.line.level)

    def quantile(self, time: Floats, share: float) -> Floats:
        """The cost that is not passed with probability `share`: normal or lognormal, if higher."""
        if self.line.level == 0:
            return np.zeros_like(time)
        level = self.level(time) / self.line.level
        fit_error = self.scatter**2 * self.mean_square * self.line.leverage(time)
        variance = (
            self.scatter**2 + (fit_error + (self.bend_sd * self._square(time)) ** 2) / level**2
        )
        student, logs = special.stdtrit(self.freedom, share), np.log1p(variance)
        skewed = np.exp(np.minimum(student * np.sqrt(logs) - logs / 2, 50))
        factor = np.maximum(1 + student * np.sqrt(variance), skewed)
        return np.asarray(self.line.level * level * factor)

    def _square(self, time: Floats) -> Floats:
        x = (time - self.line.centre) / self.line.spread
        return x**2 - 1 / self.line.periods - self.lean * x


def fit_cautious(time: Floats, cost: Floats, line: Line) -> CautiousOutlook:
    if line.residual_sd == 0:
        return CautiousOutlook(line)
    x, count = (time - line.centre) / line.spread, time.size
    lean = float(np.sum(x**3))
    square = x**2 - 1 / count - lean * x
    straight = line.mean(time) / line.level
    residuals, size = cost / line.level - straight, max(float(square @ square), 1e-24)
    fitted = float(square @ residuals) / size
    rest = residuals - fitted * square if count > 3 else residuals
    error = float(rest @ rest) / max(count - 3, 1) / size

    compounding = max(line.slope * line.spread / line.level, 0) ** 2 / 2
    allowance = (_USUAL_BEND * compounding) ** 2
    allowance += max(max(fitted, 0) ** 2 - _CLEAR_BEND * error, 0)
    weight = allowance / (allowance + error) if allowance else 0.0
    bend = max(weight * fitted, 0)

    levels = np.maximum(straight + bend * square, 0.5)
    scatter = np.sqrt(np.sum(((residuals - bend * square) / levels) ** 2) / (count - 2))
    return CautiousOutlook(
        line, bend, (weight * error) ** 0.5, lean, float(scatter), float(np.mean(levels**2))
    )
