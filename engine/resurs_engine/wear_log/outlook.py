"""Each element's level and rate today, and the wear ahead with its allowances."""

from dataclasses import dataclass, fields

import numpy as np
from scipy.special import ndtri

from resurs_engine import grouped
from resurs_engine.arrays import Bools, Floats, Ints
from resurs_engine.trend.outlook import PACE_SD, PACE_SD_GROWTH
from resurs_engine.wear_log.code_rates import CodeRates
from resurs_engine.wear_log.pooling import Pooled, visit_misses
from resurs_engine.wear_log.record import Record
from resurs_engine.wear_log.steps import Fit, Steps, clock, fit

# The deviation of the logarithm of future pace in a pool, and its growth with the reach. They are
# less than a lone element's, as the pool has measured what those must stand in for.
POOLED_PACE_SD = 0.15
POOLED_PACE_SD_GROWTH = 0.06
_UNSEEN_BEND = 0.3  # of the growth's own deviation
_SLOWING, _MOST_SLOWING = 0.8, 0.4  # a pace that has fallen can rise again
_SPEEDING, _MOST_SPEEDING = 0.8, 0.18  # one that is rising may outrun the exponential
_LEAST_SPREAD = 0.2  # of the pool's mean rate
_TAIL_FREEDOM = 4  # of Student's distribution of rates
_HOT_PULL = 0.3  # of the usual pull towards the pool's rate, for an element faster than that
_LEAST_SCORE, _MOST_SCORE = 0.25, 8
KNOTS = np.geomspace(1 / 16, 16, 13)
_SURPRISE = 2.5  # deviations, for a last step to be a change of rate


@dataclass(frozen=True)
class WearAhead:
    """By element, in the inputs' units and towards the limit, as of the time `start`.

    `rate` is today's, of which `own_share` is the element's own and the rest its pool's, whose
    rates have `pool_rate` and `rate_spread`. `growth` is that of the rate's logarithm in a unit of
    time. `noise_sd` and `bias_sd` are those of a reading and a visit, and `wander` is a variance
    per unit of time. A `hot` element's last step was too large for its earlier rate. `lag` is the
    time for which the level's estimate leans on the rate. The self-check's `widening` multiplies
    the allowances. `taught` has the times at which leaders put the wear that the element's own
    record puts at so many spans as `KNOTS` says. Wear and allowances go by that `own_time`.
    """

    start: Floats
    span: Floats
    level: Floats
    level_sd: Floats
    rate: Floats
    rate_sd: Floats
    lag: Floats
    growth: Floats
    wander: Floats
    pace_sd: Floats
    pace_sd_growth: Floats
    own_share: Floats
    pool_rate: Floats
    rate_spread: Floats
    noise_sd: Floats
    bias_sd: Floats
    hot: Bools
    widening: Floats
    taught: Floats

    def of(self, elements: Ints) -> "WearAhead":
        return WearAhead(*(getattr(self, field.name)[elements] for field in fields(self)))

    def own_time(self, ahead: Floats) -> Floats:
        """The time in which its own record gives the wear that is expected so far `ahead`."""
        own = np.zeros(np.broadcast(ahead, self.span).shape)
        for knot, share in enumerate(np.diff(KNOTS, prepend=0).tolist()):
            begin = self.taught[:, knot - 1] if knot else 0
            passed = (ahead - begin) / np.maximum(self.taught[:, knot] - begin, 1e-9 * self.span)
            own += share * np.clip(passed, 0, 1)
        return np.asarray(own * self.span + np.maximum(ahead - self.taught[:, -1], 0))

    def wear(self, ahead: Floats) -> Floats:
        return self.rate * clock(ahead, self.growth)

    def pace_factor(self, ahead: Floats, score: float) -> Floats:
        return np.exp(score * (self.pace_sd + self.pace_sd_growth * np.log1p(ahead / self.span)))

    def allowances(self, ahead: Floats, score: float) -> tuple[Floats, Floats, Floats, Floats]:
        """For pace, for the errors of the level and of the rate, and for wander."""
        elapsed = clock(ahead, self.growth)
        return (
            self.wear(self.pace_factor(ahead, score) * ahead) - self.rate * elapsed,
            score * self.level_sd + 0 * ahead,
            score * self.rate_sd * (elapsed + self.lag),
            score * np.sqrt(self.wander * elapsed),
        )

    def allowance(self, ahead: Floats, score: float) -> Floats:
        pace, level, rate, wander = self.allowances(ahead, score)
        return self.widening * np.hypot(np.hypot(pace, level), np.hypot(rate, wander))


def outlook_of(record: Record, steps: Steps, pooled: Pooled, codes: CodeRates) -> WearAhead:
    # Slowing is never carried forward: running-in is often followed by wear-out.
    growth = np.where(pooled.growth > 1e-9, pooled.growth, 0)
    fitted = fit(steps, record.pool, growth, pooled.wander_share, pooled.scale)
    rate, rate_variance, share, mean, spread = _rates(record, fitted, pooled.own_scale)
    elapsed = np.maximum(fitted.elapsed.sum(axis=1), 1e-100)
    # Neither the biases of visits nor the error of a shared nominal averages out over a pool.
    nominal = steps.nominal_variance[:, -1] * record.pooled
    rate_variance += (2 * pooled.bias + nominal) / elapsed**2

    reach, start = fitted.reach[:, -1], grouped.picked(record.time, record.anchor)
    unexplained = (fitted.rate - rate) * reach
    surprise = visit_misses(steps, fitted, pooled.weights)[1][:, -1] + unexplained
    room = pooled.scale * np.maximum(1 - share * reach**2 / fitted.precision, 0.05)
    hot = record.pooled & (steps.known.sum(axis=1) > 1) & (surprise > _SURPRISE * np.sqrt(room))
    last_rate = steps.wear[:, -1] / np.maximum(fitted.elapsed[:, -1], 1e-100)
    # The share of the last step's residual that was the noise of the last reading.
    smoothed = (steps.last_time == start) & ~hot & ~record.doubted
    gain = smoothed * fitted.noise / np.sqrt(fitted.variance[:, -1])
    level = grouped.picked(record.value, record.anchor) - gain * (fitted.miss[:, -1] + unexplained)

    today = (1 + growth * clock(steps.end[:, -1], growth)) / clock(np.ones(1), growth) / steps.span
    rate = today * np.where(hot, np.maximum(rate, last_rate), rate)
    rate = np.fmax(np.where(record.doubted, np.fmax(rate, codes.long_term), rate), codes.least)
    slowing = np.minimum(_SLOWING * np.maximum(-pooled.growth - pooled.growth_sd, 0), _MOST_SLOWING)
    changing = slowing + np.minimum(_SPEEDING * growth, _MOST_SPEEDING)
    pace_sd = np.sqrt(POOLED_PACE_SD**2 + changing**2 + (_UNSEEN_BEND * pooled.growth_sd) ** 2)
    length = (steps.end - steps.start).sum(axis=1) * steps.span
    span = np.where(length > 0, length, np.nan)
    # A step that is taken for a change of rate is not the gauge's scatter as well.
    scale = np.where(hot, np.minimum(pooled.scale, pooled.own_scale), pooled.own_scale)
    return WearAhead(
        start=start,
        span=span,
        level=level,
        level_sd=np.sqrt(scale * (fitted.noise - gain**2) + pooled.bias),
        rate=rate,
        rate_sd=today * np.sqrt(rate_variance),
        lag=gain * reach / today,
        growth=growth / steps.span,
        wander=today * pooled.own_scale * fitted.wander,
        pace_sd=np.where(record.pooled, pace_sd, PACE_SD),
        pace_sd_growth=np.where(record.pooled, POOLED_PACE_SD_GROWTH, PACE_SD_GROWTH),
        own_share=np.where(hot, 1, share),
        pool_rate=today * mean,
        rate_spread=today * spread,
        noise_sd=np.sqrt(pooled.scale * fitted.noise),
        bias_sd=np.sqrt(pooled.bias),
        hot=hot,
        widening=np.ones(record.count),
        taught=span[:, None] * KNOTS,
    )


def _rates(
    record: Record, fitted: Fit, scale: Floats
) -> tuple[Floats, Floats, Floats, Floats, Floats]:
    """Each rate with its variance and its own share, and its pool's mean and spread."""
    pool, own, error = record.pool, fitted.rate, scale / fitted.precision
    has_step = fitted.reach[:, -1] != 0

    def pool_mean(values: Floats, weights: np.ndarray = has_step) -> Floats:
        return grouped.mean(values, pool, record.count, weights)[pool]

    size = np.maximum(grouped.total(has_step, pool, record.count)[pool], 1)
    scatter = pool_mean((own - pool_mean(own)) ** 2)
    mean, usual_error = pool_mean(own, has_step / (error + scatter)), pool_mean(error)
    least = np.maximum((_LEAST_SPREAD * mean) ** 2, usual_error / np.sqrt(size))
    spread = wide = np.maximum(pool_mean((own - mean) ** 2 - error), least)
    # Rates have a long tail, so the further one lies from the rest, the less it is drawn in.
    for _ in range(6):
        share = wide / (wide + error)
        wide = (_TAIL_FREEDOM * spread + (share * (own - mean)) ** 2 + share * error) / (
            _TAIL_FREEDOM + 1
        )
    share = np.where(record.pooled, 1 - np.where(own > mean, _HOT_PULL, 1) * (1 - share), 1)
    variance = share * error + (1 - share) ** 2 * (spread + usual_error) / size
    return np.maximum(mean + share * (own - mean), 0), variance, share, mean, np.sqrt(spread)


def score_of(gamma: float) -> float:
    """The normal score at which the allowances are worked out."""
    return float(np.clip(ndtri(gamma), _LEAST_SCORE, _MOST_SCORE))
