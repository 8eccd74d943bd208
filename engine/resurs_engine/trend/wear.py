"""What a record shows about wear towards one side: its level, pace and irregularity.

Here time is counted from the last reading in spans of the record, and wear is the change towards
the side in question, so it is negative where the parameter moves away from it.
"""

from dataclasses import dataclass

import numpy as np

from resurs_engine.arrays import Floats
from resurs_engine.trend.record import FEW_TIMES, RESOLUTION, Record, jump_back

SLOWED_MARGIN = 1.35  # on the late rate of slowed wear, since running-in often precedes wear-out
_LEAST_SLOWED = 1 / 3  # share of the overall rate; wear that has paused may start again
_SIGNIFICANT = 2  # standard errors, for wear to count as speeding up or slowing
_MOST_GROWTH = 4  # of the rate's logarithm in one span; more comes only from a rate near zero
_MOST_EXPONENT = 50
_REPLAYED = 40  # readings, evenly picked, on which past forecasts are replayed


@dataclass(frozen=True)
class Speedup:
    """A rate that grows as rate·exp(growth·t)."""

    rate: float
    growth: float


@dataclass(frozen=True)
class Scatter:
    """A standard deviation on `freedom` degrees of freedom, and how it grows with time."""

    sd: float
    freedom: int
    growth: float


@dataclass(frozen=True)
class Wear:
    """`start` is the last reading, or the mean of the last time's readings."""

    start: float
    overall_rate: float
    recent_rate: float
    slowed_rate: float | None
    speedups: tuple[Speedup, ...]
    between: Scatter  # of one time's mean around its neighbours
    within: Scatter | None  # of the readings taken at one time
    wander: float  # standard deviation of past forecast errors, per √(t·(1 + t))

    @property
    def steady_rate(self) -> float:
        """The rate of the straight continuation."""
        if self.slowed_rate is None:
            return max(self.overall_rate, self.recent_rate)
        # Where the parameter moves away from this side, slowing is no relief.
        return self.slowed_rate if self.slowed_rate > 0 else max(self.slowed_rate, self.recent_rate)

    def fastest(self, ahead: Floats) -> Floats:
        """The most wear that any of the continuations brings by each time."""
        wear = self.steady_rate * ahead
        for speedup in self.speedups:
            exponent = np.minimum(speedup.growth * ahead, _MOST_EXPONENT)
            wear = np.maximum(wear, speedup.rate / speedup.growth * np.expm1(exponent))
        return wear


def measure(record: Record, sign: int) -> Wear:
    times = (record.times - record.times[-1]) / record.span
    wear = sign * (record.means - record.means[-1])
    recent = _latest(times, 1 / 3, min(3, len(times) - 1))
    _, overall_rate, rate_error = _line(times, wear)
    # Wear that slows as the root of time is smooth, though far from straight.
    sd = min(_roughness(times, wear), _roughness(np.sqrt(times - times[0]), wear))
    # So few readings cannot tell a bend from scatter, and are given no benefit of the doubt.
    doubt = _SIGNIFICANT * sd if len(times) > FEW_TIMES else 0.0
    later = _latest(times, 2 / 3, 3)
    steady, late = _speedup(times, wear, doubt), _speedup(times[later], wear[later], doubt)
    # Steady speeding up is carried forward as it is, so it is no error of past forecasts.
    straightened = wear - steady.rate * steady.growth / 2 * times**2 if steady else wear
    return Wear(
        start=float(record.means[-1]),
        overall_rate=overall_rate,
        recent_rate=_line(times[recent], wear[recent])[1],
        slowed_rate=_slowed(times, wear, overall_rate, sd),
        speedups=tuple(speedup for speedup in (steady, late) if speedup),
        between=Scatter(sd, len(times) - 2, sd * rate_error),
        within=_spread(record, times),
        wander=_wander(times, straightened),
    )


def _latest(times: Floats, share: float, least: int) -> slice:
    return slice(-max(least, int((times >= -share - RESOLUTION).sum())), None)


def _line(times: Floats, values: Floats) -> tuple[float, float, float]:
    """The value at time 0, the slope, and the slope's standard error for unit scatter."""
    centred = times - times.mean()
    squares = float(centred @ centred)
    slope = float(centred @ values) / squares
    return float(values.mean() - slope * times.mean()), slope, squares**-0.5


def _roughness(times: Floats, wear: Floats) -> float:
    """Scatter that needs no trend: how far each reading is off the line between its neighbours."""
    share = (times[1:-1] - times[:-2]) / (times[2:] - times[:-2])
    misses = wear[1:-1] - (1 - share) * wear[:-2] - share * wear[2:]
    return float(np.sqrt(np.mean(misses**2 / (1 + share**2 + (1 - share) ** 2))))


def _speedup(times: Floats, wear: Floats, doubt: float) -> Speedup | None:
    """A parabola's present rate and relative growth, where it clearly bends towards the limit."""
    length = -float(times[0])
    solver = np.linalg.pinv(np.vander(times / length, 3))
    bend, rate, _ = (solver @ wear).tolist()
    if rate <= 0 or bend <= max(doubt * np.linalg.norm(solver[0]), RESOLUTION * rate):
        return None
    return Speedup(rate / length, min(2 * bend / (rate * length), _MOST_GROWTH))


def _slowed(times: Floats, wear: Floats, overall_rate: float, sd: float) -> float | None:
    """The rate that replaces the overall one, where the latest half is clearly slower than that."""
    sign = 1 if overall_rate > 0 else -1
    if len(times) <= FEW_TIMES or jump_back(wear, sign):
        return None
    wear, overall = sign * wear, abs(overall_rate)
    half, third = _latest(times, 1 / 2, 2), _latest(times, 1 / 3, 2)
    _, half_rate, rate_error = _line(times[half], wear[half])
    late_rate = max(half_rate, _line(times[third], wear[third])[1])
    rate = max(SLOWED_MARGIN * late_rate, _LEAST_SLOWED * overall)
    if rate >= overall:
        return None
    # Over half a span, a random walk's rate has √2 times the deviation that it has over a span.
    error = np.hypot(sd * rate_error, np.sqrt(2) * _wander(times, wear))
    return sign * rate if overall - half_rate > _SIGNIFICANT * error else None


def _spread(record: Record, times: Floats) -> Scatter | None:
    """The scatter from spot to spot; it widens where spots wear at different rates."""
    several = record.counts > 1
    if not several.any():
        return None
    freedom = record.counts[several] - 1
    pooled = float(np.sqrt(np.average(record.variances[several], weights=freedom)))
    now, growth = pooled, 0.0
    if len(freedom) > 1:
        now, growth, _ = _line(times[several], np.sqrt(record.variances[several]))
    return Scatter(max(now, pooled), int(freedom.sum()), max(growth, 0.0))


def _wander(times: Floats, wear: Floats) -> float:
    """Replay the past: how far did wear outrun the rate that was known at each earlier reading?"""
    picked = np.linspace(0, len(times) - 1, min(len(times), _REPLAYED)).round().astype(int)
    elapsed, wear = times[picked] - times[0], wear[picked]
    # Origins lie in the last two thirds, where enough was known, and have a reading after them.
    first = len(picked) + _latest(times[picked], 2 / 3, 2).start
    origins = np.arange(max(first, 1), len(picked) - 1)
    sum_t, sum_w, sum_tt, sum_tw = np.cumsum([elapsed, wear, elapsed**2, elapsed * wear], axis=1)[
        :, origins
    ]
    known = origins + 1
    rates = (sum_tw - sum_t * sum_w / known) / (sum_tt - sum_t**2 / known)
    ahead = np.maximum(elapsed - elapsed[origins, None], 0)
    excess = np.maximum(wear - wear[origins, None] - rates[:, None] * ahead, 0)[ahead > 0]
    # A random walk's forecast error has this variance. Only half of such errors are excesses.
    expected = np.sum(ahead * (1 + ahead / elapsed[origins, None]))
    return float(np.sqrt(2 * (excess @ excess) / expected))
