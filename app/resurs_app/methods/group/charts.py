"""The charts of the method of similar units."""

import numpy as np

from resurs_app.analysis.task import Task
from resurs_app.language import N_, _, formats, say
from resurs_app.methods.group.form import GroupForm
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
)
from resurs_engine.group import GroupResult, ProbabilityPlot, StressCurve

# The shares failed that may label the probability paper, the most wanted first.
_SHARES = (0.1, 0.5, 0.01, 0.9, *(10.0**-n for n in range(3, 13)), 0.99, 0.03, 0.3, 0.003, 0.7)
_MOST_TICKS = 12
_STRESS_TEXTS = {
    "celsius": (N_("Life against temperature"), N_("Temperature, °C")),
    "load": (N_("Life against load"), N_("Load")),
}


def survival_chart(task: Task[GroupForm], result: GroupResult) -> Chart:
    gamma, times, lower = result.inputs.gamma, result.times, result.probability_lower
    marks: list[Mark] = [Line(times, lower, _("Lower bound"))]
    if result.fits:
        marks = [
            Band(times, lower, result.probability_upper, _bounds_label(result)),
            Line(times, result.probability, _("Best estimate")),
        ]
    marks += [
        Level(gamma, say("γ = {gamma:percent}", gamma=gamma)),
        Points([result.cautious_life], [gamma], _answer_label(task, result), "answer"),
    ]
    label = N_("Time from now, {unit}") if result.inputs.age else N_("Time in service, {unit}")
    least = max(0.0, 1 - 6 * (1 - gamma))
    time = Axis(say(label, unit=task.unit.label), (0, float(times[-1]) or None))
    chance = Axis(_("Probability of lasting, %"), (least, 1 + 0.03 * (1 - least)), percent=True)
    return Chart(_("Survival curve"), [Panel(time, chance, marks)])


def probability_chart(task: Task[GroupForm], result: GroupResult, plot: ProbabilityPlot) -> Chart:
    age, gamma = result.inputs.age, result.inputs.gamma
    marks: list[Mark] = [
        Band(plot.times, plot.lower, plot.upper, _bounds_label(result)),
        Line(plot.times, plot.line, _("Best estimate")),
        Points(plot.failure_times, plot.failure_heights, _("Failures")),
    ]
    start, end = float(plot.times[0]), float(plot.times[-1])
    if age:
        marks.append(Moment(age, _("Your unit now")))
        start, end = min(start, age / 1.1), max(end, age * 1.1)
    elif result.cautious_life > 0:
        height, label = plot.height(min(1 - gamma, 1 - 1e-12)), _answer_label(task, result)
        marks.append(Points([result.cautious_life], [height], label, "answer"))
    if result.stress_curves:
        label = N_("Time converted to the conditions in use, {unit}")
    else:
        label = N_("Time in service, {unit}")
    time = Axis(say(label, unit=task.unit.label), (start, end), log=True)
    return Chart(_("Probability plot"), [Panel(time, _paper(plot, 1 - gamma), marks)])


def stress_chart(task: Task[GroupForm], result: GroupResult, curve: StressCurve) -> Chart:
    title, name = _STRESS_TEXTS[curve.stress]
    failed, gamma = curve.unit_failed, result.inputs.gamma
    marks: list[Mark] = [
        Line(curve.levels, curve.median_life, _("Median life"), "second"),
        Line(curve.levels, curve.gamma_life, say("{gamma:percent} life", gamma=gamma)),
        Band(curve.levels, curve.gamma_life_lower, curve.gamma_life, _("Down to its lower bound")),
        Points(curve.unit_levels[failed], curve.unit_times[failed], _("Failures")),
        Moment(curve.use, _("In use")),
    ]
    if not failed.all():
        working = curve.unit_levels[~failed], curve.unit_times[~failed]
        marks.append(Points(*working, _("Still working"), "other_data"))
    stress = Axis(_(name), log=curve.stress == "load")
    life = Axis(say("Life from new, {unit}", unit=task.unit.label), log=True)
    return Chart(_(title), [Panel(stress, life, marks)])


def _paper(plot: ProbabilityPlot, share: float) -> Axis:
    """The axis of shares failed: it takes in the failures and `share`, with uncrowded labels."""
    heights = np.append(plot.failure_heights, plot.height(min(share, 0.999)))
    low, high = float(heights.min()) - 0.7, float(heights.max()) + 0.5
    ticks: dict[float, str] = {}
    for each in _SHARES:
        height = plot.height(each)
        clear = all(abs(height - other) > (high - low) / _MOST_TICKS for other in ticks)
        if low <= height <= high and clear:
            ticks[height] = formats.number(100 * each)
    return Axis(_("Share failed, %"), (low, high), ticks=sorted(ticks.items()))


def _bounds_label(result: GroupResult) -> str:
    return say("Bounds, each {confidence:percent}", confidence=result.inputs.confidence)


def _answer_label(task: Task[GroupForm], result: GroupResult) -> str:
    return task.say("At least {life:time_down}", life=result.cautious_life)
