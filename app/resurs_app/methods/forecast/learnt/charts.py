"""A unit over its fleet, its chance of lasting, and what each parameter tells."""

from collections.abc import Iterable, Iterator

import numpy as np

from resurs_app.analysis.task import Task
from resurs_app.language import _, formats, say
from resurs_app.methods.forecast.charts import self_check_chart
from resurs_app.methods.forecast.form import ForecastForm
from resurs_app.methods.forecast.learnt.subject import Subject
from resurs_app.methods.forecast.learnt.working import by_telling
from resurs_app.presentation.chart import (
    Axis,
    Bars,
    Chart,
    Level,
    Line,
    Mark,
    Moment,
    Panel,
    Paths,
    Points,
    named_rows,
)
from resurs_engine.arrays import Floats
from resurs_engine.fleet_log import FleetLives, UnitRecord
from resurs_engine.forecast.paths import spread_out

_PANELS = 2  # parameters in each further chart
_MOST_PATHS = 100
_MOST_BARS = 15
_GONE = 0.05  # the time axis runs at least until the probability falls below this


def charts(task: Task[ForecastForm], result: FleetLives, subject: Subject) -> list[Chart]:
    found = subject.found
    first, *others = sorted(by_telling(result), key=lambda name: name != found.governing)
    ages = Axis(say("Age, {unit}", unit=task.unit.label), _ages(result, subject))

    def panel(name: str) -> Panel:
        return Panel(ages, Axis(subject.title(name)), list(_readings(result, subject, name)))

    panels = [panel(first)]
    if found.probability.any():
        chance = Axis(_("Probability, %"), (0, 1.05), percent=True)
        panels.append(Panel(ages, chance, list(_survival(task, subject))))
    made = [Chart(_("Forecast"), panels)]
    for start in range(0, len(others), _PANELS):
        names = others[start : start + _PANELS]
        made.append(Chart(", ".join(names), [panel(name) for name in names]))
    if others and result.models:
        made.append(_telling_chart(result))
    if (check := result.self_check) and check.decided:
        made.append(self_check_chart(task, check))
    return made


def _ages(result: FleetLives, subject: Subject) -> tuple[float, float]:
    found, every = subject.found, [*result.fleet.values(), subject.found.history]
    start = min(float(history.time[0]) for history in every)
    end = max(float(history.time[-1]) for history in every)
    end = max(end, float(found.times[found.probability >= _GONE].max(initial=end)))
    return start - (end - start) / 50, end + (end - start) / 50


def _readings(result: FleetLives, subject: Subject, name: str) -> Iterator[Mark]:
    column, found = list(result.influences).index(name), subject.found

    def paths(histories: Iterable[UnitRecord]) -> list[tuple[Floats, Floats]]:
        read = ((own, ~np.isnan(own.values[:, column])) for own in histories)
        return [(own.time[rows], own.values[rows, column]) for own, rows in read if rows.any()]

    others = [history for unit, history in result.fleet.items() if unit != subject.name]
    others = [others[place] for place in spread_out(len(others), _MOST_PATHS)]
    yield Paths(paths(others), _("Fleet"))
    ends = [
        (own.end, float(np.interp(own.end, *path)))
        for own in others
        for path in paths([own])
        if own.end is not None
    ]
    if ends:
        ages, levels = np.transpose(ends)
        yield Points(ages, levels, _("End of a life"), "other_data")
    if alike := [neighbour.unit for neighbour in found.neighbours]:
        label = say("Most alike: {names}", names=alike)
        for place, path in enumerate(paths(result.fleet[unit] for unit in alike)):
            yield Line(*path, "" if place else label, "second")
    yield Points(found.history.time, found.history.values[:, column], _("This unit"))
    if subject.later:
        yield Points(subject.later.time, subject.later.values[name], _("Set aside"), "third")
    limits = result.inputs.parameters[column].limits
    for place, (_sign, limit) in enumerate(limits):
        yield Level(limit, "" if place else _("Limit"))
    if (level := result.influences[name].failure_level) is not None:
        yield Level(level, _("Usual level at failure"), "fourth" if limits else "limit")
    yield Moment(found.age, _("Now"))


def _survival(task: Task[ForecastForm], subject: Subject) -> Iterator[Mark]:
    found, gamma = subject.found, task.inputs.gamma
    yield Line(found.times, found.probability, _("No failure"))
    yield Moment(found.age)
    if found.gamma_life and not found.beyond_horizon:
        label = task.say(
            "γ = {gamma:percent}: {life:time_down}", gamma=gamma, life=found.gamma_life
        )
        yield Points([found.age + found.gamma_life], [gamma], label, "answer")
    else:
        yield Level(gamma, say("γ = {gamma:percent}", gamma=gamma))
    if subject.at is not None and subject.probability_at is not None:
        yield Points([subject.at], [subject.probability_at], _("Time asked"), "other_data")


def _telling_chart(result: FleetLives) -> Chart:
    names = by_telling(result)[:_MOST_BARS]
    tells = [result.influences[name].tells or 0.0 for name in names]
    texts = [formats.percent(round(own, 2)) for own in tells]
    bars = Bars(range(len(names)), [0] * len(names), tells, texts=texts)
    share = Axis(_("Share of the error removed, %"), (0, 1), percent=True)
    return Chart(_("What tells"), [Panel(share, named_rows(names), [bars])])
