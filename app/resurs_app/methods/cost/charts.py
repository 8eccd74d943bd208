"""The charts of the cost method."""

import math

import numpy as np

from resurs_app.language import _, say
from resurs_app.methods.cost.forecast import Forecast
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
    Span,
    time_axis,
)
from resurs_engine.cost.economics import Economics

_CURVE_POINTS = 241


def cost_chart(forecast: Forecast) -> Chart:
    result = forecast.result
    history, used = result.history, result.history.used
    times = np.linspace(history.time[0], forecast.now + forecast.reach, _CURVE_POINTS)
    mean, half_width = result.outlook.line.mean(times), result.outlook.half_width(times)
    band = say("{confidence:percent} band", confidence=result.inputs.confidence)
    ahead = times[times >= forecast.now]
    bound = say("Cautious {gamma:percent} bound", gamma=result.inputs.gamma)
    costs = _("Costs in the latest money") if result.inputs.inflation else _("Costs")
    marks: list[Mark] = [
        Band(times, np.maximum(mean - half_width, 0), np.maximum(mean + half_width, 0), band),
        Line(times, np.maximum(mean, 0), _("Trend")),
        Points(history.time[used], history.cost[used], costs),
        Moment(forecast.now, _("Now")),
    ]
    top = None
    if limit := result.inputs.limit:
        marks += [
            Line(ahead, result.cautious_cost(ahead), bound, "second"),
            Level(limit, _("Limit")),
        ]
        # The cautious bound climbs fast past the limit, and would flatten all the rest.
        top = 1.15 * max(limit, history.cost.max(), (mean + half_width).max())
    if not used.all():
        marks.append(Points(history.time[~used], history.cost[~used], _("Left out"), "other_data"))
    if not result.open_ended:
        marks.append(
            Moment(forecast.now + result.life, _life_label(forecast, result.life), "answer")
        )
    cost = Axis(forecast.in_currency(_("Cost per period")), (None, top))
    return Chart(_("Costs and trend"), [Panel(time_axis(forecast.axis), cost, marks)])


def keeping_chart(forecast: Forecast, economics: Economics) -> Chart:
    period, (first, last) = forecast.result.period, economics.near_best
    count = min(
        len(economics.costs), math.ceil(max(2 * economics.life, 1.2 * economics.age, 1.2 * last))
    )
    ages, total = period * np.arange(1.0, count + 1, dtype=float), economics.costs[:count]
    marks: list[Mark] = [
        Span(first * period, last * period, _("Within 1 % of the least")),
        Line(ages, total, _("In all")),
        Line(ages, economics.capital[:count], _("Loss of value"), "second"),
        Line(ages, total - economics.capital[:count], _("Upkeep"), "third"),
        Moment(economics.age * period, _("Now")),
    ]
    if not economics.beyond_horizon:
        label = forecast.task.say("Cheapest: {age:time}", age=economics.life * period)
        marks.append(Points([economics.life * period], [economics.least_cost], label, "answer"))
    age = Axis(say("Age at replacement, {unit}", unit=forecast.task.unit.label), (0, None))
    top = min(1.05 * total.max(), 2 * economics.least_cost)
    cost = Axis(forecast.in_currency(_("Cost per period")), (0, top))
    return Chart(_("Cost of keeping it"), [Panel(age, cost, marks)])


def probability_chart(forecast: Forecast, limit: float) -> Chart:
    result, gamma = forecast.result, forecast.result.inputs.gamma
    lives = np.linspace(0, forecast.reach, _CURVE_POINTS)
    probability = result.outlook.probability(forecast.now + lives, limit)
    marks: list[Mark] = [
        Line(lives, probability, _("Within the limit, by the published method")),
        Level(gamma, say("γ = {gamma:percent}", gamma=gamma)),
    ]
    if not result.beyond_horizon:
        height = gamma if result.gamma_life else float(probability[0])
        marks.append(
            Points(
                [result.gamma_life], [height], _life_label(forecast, result.gamma_life), "answer"
            )
        )
    time = Axis(say("Time from now, {unit}", unit=forecast.task.unit.label), (0, forecast.reach))
    chance = Axis(_("Probability, %"), (0, 1.03), percent=True)
    return Chart(_("Probability curve"), [Panel(time, chance, marks)])


def limit_chart(forecast: Forecast, limit: float) -> Chart:
    result = forecast.result
    shown = result.lives <= forecast.reach
    published, lives = result.limits[shown], result.lives[shown]
    cautious = np.maximum(
        np.maximum.accumulate(result.cautious_cost(forecast.now + lives)), published
    )
    marks: list[Mark] = [
        Line(np.append(min(limit, cautious[0]), cautious), np.append(0, lives), _("Cautious life")),
        Line(published, lives, _("Published method"), "second"),
        Moment(limit, _("Limit"), "limit"),
    ]
    if forecast.limit_in_sight:
        label = _life_label(forecast, result.cautious_life)
        marks.append(Points([limit], [result.cautious_life], label, "answer"))
    life = Axis(say("Life, {unit}", unit=forecast.task.unit.label))
    cost = Axis(forecast.in_currency(_("Cost limit per period")))
    return Chart(_("Life against limit"), [Panel(cost, life, marks)])


def _life_label(forecast: Forecast, life: float) -> str:
    return forecast.task.say("Life: {life:time_down}", life=life)
