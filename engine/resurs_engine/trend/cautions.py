"""What the user should know about one parameter's readings before trusting the life."""

from collections.abc import Iterator

import numpy as np

from resurs_engine.notices import Notice, notice
from resurs_engine.trend.curves import CurveLives
from resurs_engine.trend.parameter import ParameterTrend
from resurs_engine.trend.record import FEW_TIMES, jump_back

_FAST = 1.5  # the present rate over the overall one


def cautions(trend: ParameterTrend, lives: CurveLives, gamma: float) -> Iterator[Notice]:
    """`lives` are the parameter's own."""
    name, record = trend.parameter.name, trend.record
    if trend.parameter.passed(record.latest):
        return
    if lives.gamma_life == 0:
        yield notice("may_be_at_limit", name=name, gamma=gamma)
    within = float(trend.classical.within(trend.parameter, np.array([trend.now]))[0])
    if within < gamma:
        yield notice("already_at_risk", name=name, probability=within)
    if trend.parameter.passed(record.values):
        yield notice("earlier_reading_past_limit", name=name)
    if len(record.times) <= FEW_TIMES:
        yield notice("few_times", name=name, count=len(record.times))
    if record.times[-1] < trend.now:
        yield notice("not_read_lately", name=name, gap=trend.now - float(record.times[-1]))
    yield from _about_pace(trend, lives, gamma)
    yield from _jumps(trend)


def _about_pace(trend: ParameterTrend, lives: CurveLives, gamma: float) -> Iterator[Notice]:
    name = trend.parameter.name
    if all(max(side.wear.overall_rate, side.wear.recent_rate) <= 0 for side in trend.outlooks):
        yield notice("no_wear_in_history", name=name)
    wear = trend.threat(lives.gamma_life, gamma).wear
    present = max((speedup.rate for speedup in wear.speedups), default=0.0)
    if present > _FAST * wear.overall_rate > 0:
        yield notice("speeding_up", name=name, ratio=present / wear.overall_rate)
    if trend.short_term.life < lives.gamma_life:
        yield notice("short_term_life_shorter", name=name, life=trend.short_term.life)


def _jumps(trend: ParameterTrend) -> Iterator[Notice]:
    means = trend.record.means
    for sign in trend.parameter.limits:
        if after := jump_back(means, sign):
            yield notice("jump_back", name=trend.parameter.name, value=float(means[after]))
