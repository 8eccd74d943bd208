"""The charts of the interval method."""

import math

import numpy as np

from resurs_app.analysis.task import Task
from resurs_app.language import _, formats
from resurs_app.methods.interval.form import IntervalForm
from resurs_app.methods.interval_and_gamma.trajectory import Course, Plane, with_laws
from resurs_app.presentation.chart import (
    Axis,
    Band,
    Bars,
    Chart,
    Line,
    Mark,
    Moment,
    Panel,
    Paths,
    Points,
    named_rows,
)
from resurs_engine.interval import IntervalParameter, IntervalResult, Range
from resurs_engine.interval.model import Known, enclose

_FAN_LINES = 7


def limit_of(parameter: IntervalParameter) -> Known:
    limit = parameter.lower_limit if parameter.upper_limit is None else parameter.upper_limit
    assert limit is not None
    return limit


def own_margins(result: IntervalResult) -> list[Range]:
    """The share of its margin that each parameter keeps, whatever its law."""
    return [
        ratio if item.exponent == 1 else Range(*(1 - max(1 - r, 0) ** item.exponent for r in ratio))
        for item, ratio in zip(result.inputs.parameters, result.own_ratios, strict=True)
    ]


def trajectory_charts(task: Task[IntervalForm], result: IntervalResult) -> list[Chart]:
    age, k = (float(enclose(value).lo.item()) for value in (result.inputs.age, result.inputs.k))

    def ends(value: Known) -> tuple[float, float]:
        return enclose(value).lo.item(), enclose(value).hi.item()

    courses = [
        Course(form, sum(ends(item.initial)) / 2, ends(item.current), ends(limit_of(item)), own.lo)
        for form, item, own in zip(
            task.inputs.parameters, result.inputs.parameters, result.own_lives, strict=True
        )
    ]
    return with_laws(task, _fan_chart(task, result), courses, result.weakest, age, k)


def _fan_chart(task: Task[IntervalForm], result: IntervalResult) -> Chart:
    age_range, k = enclose(result.inputs.age), enclose(result.inputs.k)
    age = float(age_range.lo + age_range.hi) / 2
    (low, high), (worst, best) = result.life, result.ratio
    plane = Plane.showing(age, result.safe_life, low, high)
    times = plane.times(low, high)
    inner = np.linspace(worst, best, _FAN_LINES)[1:-1] if worst < best else np.array([worst])
    scaled_age = age * float(k.lo + k.hi) / 2
    marks: list[Mark] = [
        Band(
            times, plane.state(times, worst, low), plane.state(times, best, high), _("State index")
        ),
        Paths([plane.path_at_pace(ratio, scaled_age) for ratio in inner], role="main"),
        Points([age, age], [worst, best], _("Found now")),
    ]
    name = result.inputs.parameters[result.weakest].name
    if len(result.own_lives) > 1:
        own = plane.path(result.own_ratios[result.weakest].lo, result.own_lives[result.weakest].lo)
        marks.append(Line(*own, task.say("{name} alone, at worst", name=name), "second"))
    ends = [life for life in dict.fromkeys((low, high)) if life <= plane.reach]
    if ends:
        bounds = formats.bounds(low, high) if math.isfinite(high) else f"≥ {formats.down(low)}"
        label = task.say("Index's life: {bounds}", bounds=bounds)
        marks.append(Points([age + life for life in ends], [0] * len(ends), label, "third"))
    return plane.chart(task, marks, result.safe_life)


def margin_chart(result: IntervalResult) -> Chart:
    names = [parameter.name for parameter in result.inputs.parameters]
    rows = range(len(names))
    least = [max(0.0, 1 - ratio.hi) for ratio in own_margins(result)]
    most = [max(0.0, 1 - ratio.lo) for ratio in own_margins(result)]
    marks: list[Mark] = [
        Bars(rows, [0] * len(names), least, _("Certainly used")),
        Bars(rows, least, most, _("Possibly used"), "second"),
        Moment(1, _("Limit"), "limit"),
    ]
    used = Axis(_("Margin used, %"), (0, 1.05), percent=True)
    return Chart(_("Margin used"), [Panel(used, named_rows(names), marks)])
