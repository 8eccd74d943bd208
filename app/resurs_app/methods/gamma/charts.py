"""The charts of the gamma-percent method for one inspection."""

import math
from statistics import NormalDist

import numpy as np

from resurs_app.analysis.task import Task
from resurs_app.language import _, say
from resurs_app.methods.gamma.form import GammaForm
from resurs_app.methods.interval_and_gamma.trajectory import Course, Plane, with_laws
from resurs_app.presentation.chart import Axis, Band, Chart, Level, Line, Mark, Panel, Points
from resurs_engine.gamma import GammaResult, Scatter


def trajectory_charts(task: Task[GammaForm], result: GammaResult) -> list[Chart]:
    inputs, score = result.inputs, abs(NormalDist().inv_cdf(result.inputs.gamma))

    def ends(value: Scatter) -> tuple[float, float]:
        return value.mean - score * value.sd, value.mean + score * value.sd

    values = (result.initial, result.current, result.limits, result.own_lives)
    courses = [
        Course(form, initial.mean, ends(now), ends(limit), life)
        for form, initial, now, limit, life in zip(task.inputs.parameters, *values, strict=True)
    ]
    index = _index_chart(task, result)
    return with_laws(task, index, courses, result.weakest, inputs.age, inputs.k)


def _index_chart(task: Task[GammaForm], result: GammaResult) -> Chart:
    curves, inputs = result.curves, result.inputs
    assert curves is not None
    sure = max(inputs.gamma, 1 - inputs.gamma)
    worst, best = (int(np.argmin(abs(curves.probability - p))) for p in (sure, 1 - sure))
    low, high = float(curves.index_life[worst]), float(curves.index_life[best])
    plane = Plane.showing(inputs.age, result.safe_life, low, result.mean_life, high)
    times = plane.times(low, high)
    marks: list[Mark] = [
        Band(
            times,
            plane.state(times, curves.index_ratio[worst], low),
            plane.state(times, curves.index_ratio[best], high),
            say("{share:percent} of cases", share=2 * sure - 1),
        ),
        Line(*plane.path(result.mean_ratio, result.mean_life), _("State index at the means")),
        Points([inputs.age], [result.mean_ratio], _("Found now")),
    ]
    own = result.own_lives[result.weakest]
    if len(inputs.parameters) > 1 and math.isfinite(own):
        name, ratio = inputs.parameters[result.weakest].name, own / (own + inputs.k * inputs.age)
        label = say("{name} alone, at γ", name=name)
        marks.append(Line(*plane.path(ratio, own), label, "second"))
    return plane.chart(task, marks, result.safe_life)


def survival_chart(task: Task[GammaForm], result: GammaResult) -> Chart:
    curves, gamma = result.curves, result.inputs.gamma
    assert curves is not None
    tail = float(curves.index_life[np.argmin(abs(curves.probability - 0.03))])
    shown = [result.safe_life, result.gamma_life, result.mean_life, tail]
    end = 1.05 * max(life for life in shown if math.isfinite(life)) or result.inputs.age
    if 0 < result.mean_life < math.inf:
        end = min(end, max(3 * result.mean_life, 1.2 * result.safe_life))

    def curve(lives: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        start = curves.probability[0] if lives[0] > 0 else np.nan
        return np.append(0, lives), np.append(start, curves.probability)

    marks: list[Mark] = [Line(*curve(curves.safe_life), _("No limit reached"))]
    if len(result.own_lives) > 1:
        marks.append(Line(*curve(curves.index_life), _("State index, simulated"), "third"))
    if result.sd_life:
        times, normal = np.linspace(0, end, 200), NormalDist(result.mean_life, result.sd_life)
        survival = [1 - normal.cdf(time) for time in times]
        marks.append(Line(times, survival, _("State index, linearised"), "second"))
    label = task.say("Safe life: {life:time_down}", life=result.safe_life)
    marks += [
        Level(gamma, say("γ = {gamma:percent}", gamma=gamma)),
        Points([result.safe_life], [gamma], label, "answer"),
    ]
    time = Axis(say("Time from now, {unit}", unit=task.unit.label), (0, end))
    chance = Axis(_("Probability of lasting, %"), (0, 1.03), percent=True)
    return Chart(_("Survival curve"), [Panel(time, chance, marks)])
