"""The charts of the gamma-percent method for a history of readings."""

import numpy as np

from resurs_app.analysis.life import Life
from resurs_app.analysis.task import Task
from resurs_app.language import _, say
from resurs_app.methods.trend.form import TrendForm
from resurs_app.methods.trend.working import titled
from resurs_app.presentation.chart import (
    Axis,
    Band,
    Chart,
    Level,
    Line,
    Mark,
    Moment,
    Panel,
    Points,
    Role,
    time_axis,
)
from resurs_app.register.timing.axis import TimeAxis
from resurs_engine.trend import ParameterTrend, PublishedTrend, TrendResult
from resurs_engine.trend.curves import Curve

_POINTS = 200
_PADDING = 0.1
_NEAR_LIMIT = 10  # ranges of the readings; a limit further off, and not reached, is left out


def trajectory_chart(
    task: Task[TrendForm], result: TrendResult, name: str, axis: TimeAxis
) -> Chart:
    trend, gamma = result.trends[name], result.inputs.gamma
    own, first = result.own_lives[name], float(trend.record.times[0])
    reach = min(max(1.8 * own.gamma_life, trend.record.span / 4), result.horizon)
    if own.beyond_horizon and not result.headline.beyond_horizon:
        reach = min(reach, max(2 * result.gamma_life, trend.record.span))
    since = float(trend.record.times[-1]) - result.now
    ahead, whole = np.linspace(since, reach, _POINTS), np.linspace(first, result.now + reach, 400)
    future, sure = result.now + ahead, max(gamma, 1 - gamma)
    limits = trend.parameter.limits.values()
    marks: list[Mark] = [
        Band(future, *trend.band(ahead, sure), say("Bounds, {gamma:percent} each", gamma=sure)),
        Line(future, trend.threat(own.gamma_life, gamma).path(future), _("Continued wear")),
        Line(whole, trend.classical.trend(whole), _("Published trend"), "second"),
        *_readings(trend),
        *(Level(limit, "" if index else _("Limit")) for index, limit in enumerate(limits)),
        Moment(result.now, _("Now")),
    ]
    if 0 < result.gamma_life <= reach and not result.headline.beyond_horizon:
        marks.append(
            Moment(result.now + result.gamma_life, life_label(task, result.gamma_life), "answer")
        )
    time = time_axis(axis, first - trend.record.span / 40, result.now + reach)
    value = Axis(titled(trend.parameter), _value_range(result, name, reach))
    return Chart(name, [Panel(time, value, marks)])


def survival_chart(
    task: Task[TrendForm],
    life: Life,
    mean: float,
    horizon: float,
    survival: Curve,
    published: PublishedTrend | None,
) -> Chart:
    gamma, length = task.inputs.gamma, life.length
    other = published.classical_life if published else 0
    wanted = max(2 * mean, 1.2 * length, min(1.3 * other, 5 * length))
    ahead = np.linspace(0, min(wanted, horizon) or horizon, 2 * _POINTS)
    marks: list[Mark] = [Line(ahead, survival(ahead), _("No limit reached"))]
    if published:
        marks.append(
            Line(ahead, published.classical_survival(ahead), _("Published trend"), "second")
        )
    marks.append(Level(gamma, say("γ = {gamma:percent}", gamma=gamma)))
    if length > 0 and life.horizon is None:
        at = np.array([length])
        marks.append(Points(at, survival(at), life_label(task, length), "answer"))
    time = Axis(say("Time from now, {unit}", unit=task.unit.label), (0, float(ahead[-1])))
    chance = Axis(_("Probability of lasting, %"), (0, 1.03), percent=True)
    return Chart(_("Survival curve"), [Panel(time, chance, marks)])


def life_label(task: Task[TrendForm], life: float) -> str:
    return task.say("Life: {life:time_down}", life=life)


def _readings(trend: ParameterTrend) -> list[Points]:
    record, split = trend.record, trend.classical.trend.split
    ends = np.cumsum(record.counts)[[split.training - 1, -split.examination - 1]]
    parts: list[tuple[str, Role]] = [
        (_("Training readings"), "data"),
        (_("Checking readings"), "other_data"),
        (_("Examination readings"), "third"),
    ]
    pieces = zip(np.split(record.reading_times, ends), np.split(record.values, ends), strict=True)
    return [
        Points(times, values, label, role)
        for (times, values), (label, role) in zip(pieces, parts, strict=True)
        if len(times)
    ]


def _value_range(result: TrendResult, name: str, reach: float) -> tuple[float, float]:
    """The readings and the limits; left to itself, a wild polynomial would flatten them."""
    trend, own = result.trends[name], result.own_lives[name]
    shown = [float(trend.record.values.min()), float(trend.record.values.max())]
    side = trend.threat(own.gamma_life, result.inputs.gamma)
    if own.beyond_horizon:
        shown.append(float(side.bound(np.array([result.now + reach]), result.inputs.gamma)[0]))
    else:
        shown.append(trend.parameter.limits[side.sign])
    near = _NEAR_LIMIT * (max(shown) - min(shown)) or np.inf
    shown += [limit for limit in trend.parameter.limits.values() if abs(limit - shown[0]) <= near]
    padding = _PADDING * ((max(shown) - min(shown)) or abs(shown[0]) or 1)
    return min(shown) - padding, max(shown) + padding
