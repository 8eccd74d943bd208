"""The chart of the state against time, from commissioning through now to the limit."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from resurs_app.analysis.task import Task
from resurs_app.language import _, say
from resurs_app.methods.interval_and_gamma.fields import InspectedParameter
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
from resurs_engine.arrays import Floats
from resurs_engine.state_index import life_at, time_left

_CURVE_POINTS = 120


@dataclass(frozen=True)
class Plane:
    """Time from commissioning, drawn to `reach` past now, against the state as a share of new."""

    age: float
    reach: float

    @classmethod
    def showing(cls, age: float, *lives: float) -> "Plane":
        """Reaches the longest finite life, unless that would squeeze the rest out of sight."""
        finite = sorted(life for life in lives if math.isfinite(life)) or [age]
        cap = 4 * max(age, finite[(len(finite) - 1) // 2])
        return cls(age, min(max(1.08 * finite[-1], age / 4), cap))

    def times(self, *lives: float) -> Floats:
        """The corners of trajectories with these lives."""
        ahead = [life for life in lives if life < self.reach]
        return np.unique([0, self.age, *np.add(self.age, [*ahead, self.reach])])

    def state(self, times: Floats, ratio: float, life: float) -> Floats:
        """From 1 when new, through `ratio` now, to 0 when `life` ends."""
        if life == 0 or math.isinf(life):
            return np.interp(times, [0, self.age], [1, ratio])
        return np.interp(times, [0, self.age, self.age + life], [1, ratio, 0])

    def path(self, ratio: float, life: float) -> tuple[Floats, Floats]:
        times = self.times(life)
        times = times[times <= self.age + life]
        return times, self.state(times, ratio, life)

    def path_at_pace(self, ratio: float, scaled_age: float) -> tuple[Floats, Floats]:
        return self.path(ratio, float(life_at(ratio, scaled_age)))

    def chart(
        self, task: Task[object], marks: Sequence[Mark], safe_life: float, limit: float = 0
    ) -> Chart:
        """`marks`, with the limit, now and the answer."""
        frame: list[Mark] = [Level(limit, _("Limit")), Moment(self.age, _("Now"))]
        if 0 < safe_life < math.inf:
            label = task.say("Safe life: {life:time_down}", life=safe_life)
            frame.append(Moment(self.age + safe_life, label, "answer"))
        time_label = say("Time since commissioning, {unit}", unit=task.unit.label)
        time = Axis(time_label, (0, self.age + self.reach))
        state = Axis(_("State, % of new"), (-0.05, None), percent=True)
        return Chart(_("Trajectory"), [Panel(time, state, [*marks, *frame])])


@dataclass(frozen=True)
class Course:
    """One parameter in its own unit: the ranges of its value `now` and of its `limit`."""

    form: InspectedParameter
    initial: float
    now: tuple[float, float]
    limit: tuple[float, float]
    life: float

    def chart(self, task: Task[object], age: float, k: float) -> Chart:
        form, middle, limit = self.form, sum(self.now) / 2, sum(self.limit) / 2
        with np.errstate(all="ignore"):
            left = time_left(np.divide([middle - limit], self.initial - limit), form.exponent)
        plane = Plane.showing(age, self.life, float(life_at(left, k * age)[0]))
        times = np.union1d(np.linspace(0, 1, _CURVE_POINTS) ** 2 * (age + plane.reach), age)
        growth = (np.where(times < age, times, age + (times - age) / k) / age) ** form.exponent
        low, mean, high = (
            self.initial + (value - self.initial) * growth
            for value in (self.now[0], middle, self.now[1])
        )
        marks: list[Mark] = [
            Band(times, low, high),
            Line(times, mean, form.name),
            Points([age, age], self.now, _("Found now")),
        ]
        if self.limit[0] < self.limit[1]:
            marks.append(
                Band(times[[0, -1]], [self.limit[0]] * 2, [self.limit[1]] * 2, role="limit")
            )
        (panel,) = plane.chart(task, marks, self.life, limit).panels
        value = Axis(", ".join(filter(None, [form.name, form.unit])))
        return Chart(form.name, [replace(panel, y=value)])


def with_laws(
    task: Task[object], index: Chart, courses: list[Course], weakest: int, age: float, k: float
) -> list[Chart]:
    """The index's chart, and one for each parameter whose wear is not steady; the weakest leads."""
    own = {i: c.chart(task, age, k) for i, c in enumerate(courses) if c.form.exponent != 1}
    if not own or len(courses) == 1:
        return list(own.values()) or [index]
    (panel,) = index.panels
    shares = replace(panel, y=replace(panel.y, label=_("Share of the time left, %")))
    first = [own.pop(weakest)] if weakest in own else []
    return [*first, replace(index, panels=[shares]), *own.values()]
