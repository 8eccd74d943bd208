"""The charts of the cost method."""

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
    time_axis,
)

_CURVE_POINTS = 241


def cost_chart(forecast: Forecast) -> Chart:
    result = forecast.result
    history, used = result.history, result.history.used
    times = np.linspace(history.time[0], forecast.now + forecast.reach, _CURVE_POINTS)
    mean, half_width = result.outlook.line.mean(times), result.outlook.half_width(times)
    band = say("{confidence:percent} band", confidence=result.inputs.confidence)
    costs = _("Costs in the latest money") if result.inputs.inflation else _("Costs")
    marks: list[Mark] = [
        Band(times, np.maximum(mean - half_width, 0), np.maximum(mean + half_width, 0), band),
        Line(times, np.maximum(mean, 0), _("Trend")),
        Points(history.time[used], history.cost[used], costs),
        Level(result.inputs.limit, _("Limit")),
        Moment(forecast.now, _("Now")),
    ]
    if not used.all():
        marks.append(Points(history.time[~used], history.cost[~used], _("Left out"), "other_data"))
    if not result.beyond_horizon:
        marks.append(Moment(result.total_life, _life_label(forecast), "answer"))
    cost = Axis(forecast.in_currency(_("Cost per period")))
    return Chart(_("Costs and trend"), [Panel(time_axis(forecast.axis), cost, marks)])


def probability_chart(forecast: Forecast) -> Chart:
    result, gamma = forecast.result, forecast.result.inputs.gamma
    lives = np.linspace(0, forecast.reach, _CURVE_POINTS)
    probability = result.outlook.probability(forecast.now + lives, result.inputs.limit)
    marks: list[Mark] = [
        Line(lives, probability, _("Cost within the limit")),
        Level(gamma, say("γ = {gamma:percent}", gamma=gamma)),
    ]
    if not result.beyond_horizon:
        height = gamma if result.gamma_life else float(probability[0])
        marks.append(Points([result.gamma_life], [height], _life_label(forecast), "answer"))
    time = Axis(say("Time from now, {unit}", unit=forecast.task.unit.label), (0, forecast.reach))
    chance = Axis(_("Probability, %"), (0, 1.03), percent=True)
    return Chart(_("Probability curve"), [Panel(time, chance, marks)])


def limit_chart(forecast: Forecast) -> Chart:
    result, limit = forecast.result, forecast.result.inputs.limit
    shown = result.lives <= forecast.reach
    limits, lives = result.limits[shown], result.lives[shown]
    if limit < limits[0]:
        limits, lives = np.append(limit, limits), np.append(0, lives)
    marks: list[Mark] = [
        Line(limits, lives, say("{gamma:percent} life", gamma=result.inputs.gamma)),
        Moment(limit, _("Limit"), "limit"),
    ]
    if not result.beyond_horizon:
        marks.append(Points([limit], [result.gamma_life], _life_label(forecast), "answer"))
    life = Axis(say("Life, {unit}", unit=forecast.task.unit.label))
    cost = Axis(forecast.in_currency(_("Cost limit per period")))
    return Chart(_("Life against limit"), [Panel(cost, life, marks)])


def _life_label(forecast: Forecast) -> str:
    return forecast.task.say("Life: {life:time_down}", life=forecast.result.gamma_life)
