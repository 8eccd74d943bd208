"""The chart of the state against time, from commissioning through now to the limit."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from resurs_app.analysis.task import Task
from resurs_app.language import _, say
from resurs_app.presentation.chart import Axis, Chart, Level, Mark, Moment, Panel
from resurs_engine.arrays import Floats
from resurs_engine.state_index import life_at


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

    def chart(self, task: Task[object], marks: Sequence[Mark], safe_life: float) -> Chart:
        """`marks`, with the limit, now and the answer."""
        frame: list[Mark] = [Level(0, _("Limit")), Moment(self.age, _("Now"))]
        if 0 < safe_life < math.inf:
            label = task.say("Safe life: {life:time_down}", life=safe_life)
            frame.append(Moment(self.age + safe_life, label, "answer"))
        time_label = say("Time since commissioning, {unit}", unit=task.unit.label)
        time = Axis(time_label, (0, self.age + self.reach))
        state = Axis(_("State, % of new"), (-0.05, None), percent=True)
        return Chart(_("Trajectory"), [Panel(time, state, [*marks, *frame])])
