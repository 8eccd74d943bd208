"""The charts of the chloride method."""

import math

import numpy as np

from resurs_app.analysis.task import Task
from resurs_app.language import _, say
from resurs_app.presentation.chart import (
    Axis,
    Chart,
    Level,
    Line,
    Mark,
    Moment,
    Panel,
    Points,
    Role,
    Span,
)
from resurs_engine.chloride import ChlorideResult


def profile_chart(task: Task[object], result: ChlorideResult, unit: str) -> Chart:
    cover, used = result.cover, result.used
    depths = np.linspace(0, 1.1 * max(cover.mean + cover.sd, result.depth[-1]), 200)
    marks: list[Mark] = [Span(cover.mean - cover.sd, cover.mean + cover.sd, role="background")]
    marks = marks if cover.sd else []
    marks += [
        Line(depths, result.content(depths), _("Fitted, now")),
        Points(result.depth[used], result.chloride[used], _("Slices")),
    ]
    if not used.all():
        marks.append(
            Points(result.depth[~used], result.chloride[~used], _("left out"), "other_data")
        )
    waits = [life - result.inputs.propagation for life in (result.gamma_life, result.nominal_life)]
    later = [wait for wait in dict.fromkeys(waits) if 0 < wait < math.inf] or [result.inputs.age]
    roles: tuple[Role, ...] = ("second", "third")
    for wait, role in zip(later, roles, strict=False):
        label = task.say("In {time:time_down}", time=wait)
        marks.append(Line(depths, result.content(depths, wait), label, role))
    marks += [Level(result.critical.mean, _("Critical content")), Moment(cover.mean, _("Cover"))]
    content = Axis(", ".join(filter(None, [_("Chloride"), unit])), (0, None))
    return Chart(_("Profile"), [Panel(Axis(_("Depth, mm"), (0, depths[-1])), content, marks)])


def probability_chart(task: Task[object], result: ChlorideResult) -> Chart:
    risk, wait = 1 - result.inputs.gamma, result.gamma_life - result.inputs.propagation
    likely = float(np.interp(0.7, result.probability, result.times))
    end = min(likely, 4 * max(wait, result.inputs.age)) or result.inputs.age
    marks: list[Mark] = [
        Line(result.times, result.probability, _("Corrosion has begun")),
        Level(risk, say("Accepted risk: {risk:percent}", risk=risk)),
    ]
    if 0 < wait < math.inf:
        end = max(end, 1.2 * wait)
        marks.append(Moment(wait, task.say("In {time:time_down}", time=wait), "answer"))
    time = Axis(say("Time from now, {unit}", unit=task.unit.label), (0, end))
    chance = Axis(_("Probability, %"), (0, 1.03), percent=True)
    return Chart(_("Risk of corrosion"), [Panel(time, chance, marks)])
