"""The charts of the probability forecast."""

from collections.abc import Iterator

import numpy as np

from resurs_app.analysis.task import Task
from resurs_app.language import _, say
from resurs_app.methods.forecast.form import ForecastForm
from resurs_app.methods.forecast.working import value_title
from resurs_app.presentation.chart import (
    Axis,
    Band,
    Chart,
    Level,
    Line,
    Mark,
    Moment,
    Panel,
    Paths,
    Points,
    Role,
    time_axis,
)
from resurs_app.register.timing.axis import TimeAxis
from resurs_engine.forecast import ForecastResult, SelfCheck

_PADDING = 0.08
_GONE = 0.05  # the chart ends a little after the probability falls below this
_PAST_LIMIT = 0.3  # of the range that matters; what lies further past a limit is left out
_STANDARD_ERRORS = 2


def forecast_chart(task: Task[ForecastForm], result: ForecastResult, axis: TimeAxis) -> Chart:
    start, end = _time_range(result)
    time = time_axis(axis, start - (end - start) / 50, end)
    value = Axis(value_title(task), _value_range(result, end))
    panels = [Panel(time, value, list(_path_marks(result)))]
    if not result.past_limit:
        chance = Axis(_("Probability, %"), (0, 1.05), percent=True)
        panels.append(Panel(time, chance, list(_probability_marks(task, result))))
    return Chart(_("Forecast"), panels)


def self_check_chart(task: Task[ForecastForm], check: SelfCheck) -> Chart:
    kinds: list[tuple[bool, bool, str, Role]] = [
        (True, True, _("Outlived its bound"), "data"),
        (True, False, _("Outlived it, and had not failed when last read"), "other_data"),
        (False, True, _("Failed sooner"), "limit"),
    ]
    longest = 1.05 * max(max(trial.bound, trial.life) for trial in check.trials)
    marks: list[Mark] = [Line([0, longest], [0, longest], _("Life equal to the bound"), "second")]
    for held, failed, label, role in kinds:
        trials = [t for t in check.trials if (t.held, t.failed) == (held, failed)]
        if trials:
            marks.append(Points([t.bound for t in trials], [t.life for t in trials], label, role))
    bound = Axis(say("Bound, {unit}", unit=task.unit.label), (0, longest))
    life = Axis(say("Actual life, {unit}", unit=task.unit.label), (0, longest))
    return Chart(_("Self-check"), [Panel(bound, life, marks)])


def _path_marks(result: ForecastResult) -> Iterator[Mark]:
    times, later = result.times, result.later
    yield Paths([(path.time, path.value) for path in result.fleet.values()], _("Fleet"))
    if not result.past_limit:
        band = say("{share:percent} band", share=result.inputs.confidence)
        yield Band(times, result.lower, result.upper, band)
        yield Paths([(times, path) for path in result.continuations], _("Simulated"), "main")
        yield Line(times, result.mean, _("Mean"))
    yield Points(result.history.time, result.history.value, _("This unit"))
    if len(later.time):
        yield Points(later.time, later.value, _("Set aside"), "other_data")
    for index, limit in enumerate(_limits(result)):
        yield Level(limit, "" if index else _("Limit"))
    yield Moment(float(times[0]), _("Now") if result.past_limit else "")


def _probability_marks(task: Task[ForecastForm], result: ForecastResult) -> Iterator[Mark]:
    inputs, times, curve = result.inputs, result.curve_times, result.curve
    error = _STANDARD_ERRORS * result.simulation_error(curve)
    yield Band(times, curve - error, curve + error, _("Simulation error"))
    yield Line(times, curve, _("No failure"))
    yield Moment(float(times[0]), _("Now"))
    if result.gamma_life > 0 and not result.beyond_horizon:
        label = task.say(
            "γ = {gamma:percent}: {life:time_down}", gamma=inputs.gamma, life=result.gamma_life
        )
        yield Points([times[0] + result.gamma_life], [inputs.gamma], label, "answer")
    else:
        yield Level(inputs.gamma, say("γ = {gamma:percent}", gamma=inputs.gamma))
    if inputs.at is not None and result.probability_at is not None:
        yield Points([inputs.at], [result.probability_at], _("Time asked"), "other_data")


def _limits(result: ForecastResult) -> list[float]:
    return [x for x in (result.inputs.lower_limit, result.inputs.upper_limit) if x is not None]


def _time_range(result: ForecastResult) -> tuple[float, float]:
    firsts = [path.time[0] for path in result.fleet.values()]
    start = float(min(result.history.time[0], np.median(firsts or result.history.time[0])))
    if result.past_limit:
        return start, start + 1.3 * (float(result.times[0]) - start or 1)
    gone = result.curve_times[result.curve < _GONE]
    end = float(gone[0] if len(gone) else result.times[-1])
    if result.inputs.at is not None and result.probability_at is not None:
        end = max(end, result.inputs.at)
    end = max(end + 0.15 * (end - start), float(result.times[1]))
    return start, min(end, float(result.times[-1]))


def _value_range(result: ForecastResult, end: float) -> tuple[float, float]:
    """The readings, the limits and the band; wear far past a limit would flatten the rest."""
    inputs, shown = result.inputs, result.times <= end
    band = np.append(result.lower[shown], result.upper[shown])
    within = np.clip(band, inputs.lower_limit, inputs.upper_limit)
    matters = np.concatenate([result.history.value, within, _limits(result)])
    reach = _PAST_LIMIT * np.ptp(matters)
    matters = np.append(matters, np.clip(band, matters.min() - reach, matters.max() + reach))
    padding = _PADDING * (np.ptp(matters) or abs(matters[0]) or 1)
    return float(matters.min() - padding), float(matters.max() + padding)
