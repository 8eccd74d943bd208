"""An element's readings among its neighbours', with its band and limit."""

from collections.abc import Iterator
from functools import partial

import numpy as np

from resurs_app.analysis.life import Life
from resurs_app.analysis.task import Task
from resurs_app.language import _, say
from resurs_app.messages import Reply
from resurs_app.methods.trend.charts import life_label
from resurs_app.methods.trend.code_figures import CodeFigures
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
    Paths,
    Points,
    Role,
    time_axis,
)
from resurs_app.register.marks import HEADINGS
from resurs_app.register.register import Register
from resurs_engine.arrays import Floats, Ints
from resurs_engine.trend import PublishedTrend
from resurs_engine.wear_log import WearToLimit

_POINTS = 200
_MOST_NEIGHBOURS = 20  # of each kind
_PADDING = 0.1


def log_chart(
    task: Task[TrendForm],
    register: Register,
    codes: CodeFigures,
    name: str,
    life: Life,
    published: PublishedTrend | None,
) -> Chart:
    result, element = codes.result, codes.element
    sides = [side for side in result.sides if side.name == name]
    side = codes.side_of(name)
    # The engine has one axis for all, and the chart the element's own.
    shift, own = life.now - float(result.now[element]), side.record.readings(element)
    first = float(side.record.time[own.start]) + shift
    span = life.now - first or 1.0
    reach = max(life.length * (1.5 if life.horizon is None else 0.4), span / 4)
    limits = [other.sign * float(other.record.limit[element]) for other in sides]
    marks: list[Mark] = [*_neighbours(side, element, shift)]
    if side.has_rate[element] and not result.past_limit[element]:
        times = np.linspace(side.outlook.start[element], life.now - shift + reach, _POINTS)
        sure = max(task.inputs.gamma, 1 - task.inputs.gamma)
        path, bound = side.band(element, times, sure)
        label = say("Up to the {gamma:percent} bound", gamma=sure)
        marks.append(Band(times + shift, np.minimum(path, bound), np.maximum(path, bound), label))
        marks.append(Line(times + shift, path, _("Continued wear")))
    if published and name in published.trends and not task.inputs.by:
        trend = published.trends[name]
        times = np.linspace(trend.record.times[0], life.now + reach, 2 * _POINTS)
        marks.append(Line(times, trend.classical.trend(times), _("Published trend"), "second"))
    points = [*_readings(register, side, element, shift)]
    record = side.record
    marks.append(Line(record.time[own] + shift, side.sign * record.value[own], role="data"))
    marks += [*points, Moment(life.now, _("Last reading"))]
    marks += [Level(limit, "" if index else _("Limit")) for index, limit in enumerate(limits)]
    if life.length > 0 and life.horizon is None:
        marks.append(Moment(life.now + life.length, life_label(task, life.length), "answer"))
    shown = np.concatenate([limits, *(group.y for group in points)])
    padding = _PADDING * (float(np.ptp(shown)) or abs(shown[0]) or 1)
    parameter = next(p for p in task.inputs.parameters if p.name == name)
    value = Axis(titled(parameter), (shown.min() - padding, shown.max() + padding))
    start = min(first, *(np.min(group.x) for group in points)) - (span + reach) / 40
    return Chart(name, [Panel(time_axis(life.axis, start, life.now + reach), value, marks)])


def _neighbours(side: WearToLimit, element: int, shift: float) -> Iterator[Paths]:
    """Those of its pool whose limits are nearest to its own, so that they fit the picture."""
    record = side.record
    others = np.flatnonzero(record.label == record.label[element])
    others = others[others != element]
    others = others[
        np.lexsort((abs(others - element), abs(record.limit[others] - record.limit[element])))
    ]
    lessons = side.lessons
    leads = (lessons.furthest[others] > lessons.furthest[element]) & (lessons.ahead[element] > 0)
    groups: list[tuple[Ints, str, Role]] = [
        (
            others[~leads & (record.pool[others] == record.pool[element])],
            _("Neighbours"),
            "background",
        ),
        (others[leads], _("Those that have worn further"), "third"),
    ]
    for elements, label, role in groups:
        parts = map(record.readings, elements[:_MOST_NEIGHBOURS].tolist())
        if paths := [(record.time[own] + shift, side.sign * record.value[own]) for own in parts]:
            yield Paths(paths, label, role)


def _readings(
    register: Register, side: WearToLimit, element: int, shift: float
) -> Iterator[Points]:
    """A click on one offers its marks."""
    name, record, own = side.name, side.record, side.record.readings(element)
    rows = register.elements.readings(element)
    values, left_out = register.values[name].low, register.left_out[name]
    read, renewed = ~np.isnan(values[rows]), register.marks.replaced[rows]
    suspect = np.isin(rows, record.source[own][record.suspect[own]])
    groups: list[tuple[Ints, Floats, str, Role]] = [
        (rows[read & ~renewed & ~suspect], values, _("Readings"), "data"),
        (rows[read & renewed], values, _("New part"), "third"),
        (rows[suspect], values, _("Suspect"), "limit"),
        (
            rows[~np.isnan(left_out[rows] + register.time[rows])],
            left_out,
            _("Left out"),
            "other_data",
        ),
    ]
    for readings, numbers, label, role in groups:
        if len(readings):
            replies = partial(_markings, register, name, readings)
            yield Points(register.time[readings] + shift, numbers[readings], label, role, replies)
    if record.source[own.start] < 0:
        time, value = record.time[own][:1] + shift, side.sign * record.value[own][:1]
        yield Points(time, value, _("When new"), "fourth")


def _markings(register: Register, name: str, readings: Ints, place: int) -> list[Reply]:
    return [register.marking(name, int(readings[place]), kind) for kind in HEADINGS]
