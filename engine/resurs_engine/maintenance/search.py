"""The search for the common period, without assuming that income has a single peak."""

import math
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from resurs_engine.arrays import Floats
from resurs_engine.progress import Progress, silent

_MAX_SCAN = 150
_MAX_PEAKS = 6
# Neighbouring periods this close are not told apart.
_RESOLUTION = 1.004
_SCAN_SHARE = 0.85


@dataclass(frozen=True, eq=False)
class Curve:
    """The income at every period tried, by rising period."""

    periods: Floats
    incomes: Floats

    @property
    def best(self) -> float:
        return float(self.periods[self.incomes.argmax()])

    def within(self, loss: float) -> tuple[float, float]:
        """The unbroken range around the best period where income is at most `loss` lower."""
        peak = int(self.incomes.argmax())
        return self._edge(slice(peak, None, -1), loss), self._edge(slice(peak, None), loss)

    def _edge(self, outward: slice, loss: float) -> float:
        periods = self.periods[outward]
        lost = self.incomes.max() - self.incomes[outward]
        if lost.max() <= loss:
            return float(periods[-1])
        outside = int(np.argmax(lost > loss))
        pair = slice(outside - 1, outside + 1)
        return float(np.interp(loss, lost[pair], periods[pair]))


@dataclass(frozen=True)
class Periods:
    """All periods from `shortest` to `longest`, or only those two and multiples of `step`.

    With `choices`, only those.
    """

    shortest: float
    longest: float
    step: float | None = None
    choices: Sequence[float] = ()

    @classmethod
    def within(
        cls, ends: tuple[float, float], step: float | None, choices: Sequence[float]
    ) -> "Periods":
        """The `choices` count where any lie between the `ends`."""
        inside = [
            float(own) for own in choices if own / ends[0] >= 1 - 1e-9 and own / ends[1] <= 1 + 1e-9
        ]
        return cls(min(inside), max(inside), None, inside) if inside else cls(*ends, step)

    def scan(self, ratio: float) -> list[float]:
        """Periods across the range, each about `ratio` times the one before."""
        steps = math.ceil(math.log(self.longest / self.shortest) / math.log(ratio) - 1e-9)
        inner = np.geomspace(self.shortest, self.longest, min(steps, _MAX_SCAN) + 1)[1:-1]
        return sorted({self.shortest, self.longest, *map(self._nearest, inner)})

    def between(self, low: float, high: float) -> float | None:
        middle = self._nearest((low + high) / 2)
        return middle if high > low * _RESOLUTION and low < middle < high else None

    def _nearest(self, period: float) -> float:
        if self.choices:
            return min(self.choices, key=lambda choice: abs(choice - period))
        if self.step:
            # The nudge sends an exact half the same way in every unit of time.
            period = float(f"{math.floor(period / self.step + 0.5 + 1e-9) * self.step:.12g}")
        return float(min(max(period, self.shortest), self.longest))


def search(
    income: Callable[[float], float],
    periods: Periods,
    ratio: float,
    also: Iterable[float] = (),
    progress: Progress = silent,
) -> Curve:
    """Scan the range in steps of `ratio`, then close in on every peak that may be the highest."""
    scan = sorted({*periods.scan(ratio), *also})
    tried = {}
    for index, period in enumerate(scan):
        progress(_SCAN_SHARE * index / len(scan))
        tried[period] = income(period)
    while wanted := _refinements(tried, periods):
        for period in wanted:
            extra = len(tried) - len(scan)
            progress(_SCAN_SHARE + (1 - _SCAN_SHARE) * extra / (extra + 5))
            tried[period] = income(period)
    ordered = sorted(tried)
    return Curve(np.array(ordered), np.array([tried[period] for period in ordered]))


def _refinements(tried: dict[float, float], periods: Periods) -> list[float]:
    """New periods on both sides of the peaks that could still rise above the best income."""
    ordered = sorted(tried)
    best = max(tried.values())
    peaks = []
    for index, period in enumerate(ordered):
        around = ordered[max(index - 1, 0) : index + 2]
        incomes = [tried[neighbour] for neighbour in around]
        # Between its neighbours a peak is unlikely to gain more than it stands above the lower one.
        if tried[period] == max(incomes) and 2 * max(incomes) - min(incomes) > best:
            peaks.append((tried[period], around))
    highest = sorted(peaks, reverse=True)[:_MAX_PEAKS]
    middles = {periods.between(*pair) for _, around in highest for pair in pairwise(around)}
    return sorted(middle for middle in middles if middle is not None)
