"""The charts of the maintenance strategy."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from resurs_app.analysis.task import Task
from resurs_app.language import N_, _, say
from resurs_app.methods.maintenance import phrases
from resurs_app.methods.maintenance.actions import action_title
from resurs_app.methods.maintenance.form import MaintenanceForm
from resurs_app.methods.maintenance.learning import Learned
from resurs_app.methods.maintenance.plan import Plan
from resurs_app.presentation.block_diagram import block_diagram
from resurs_app.presentation.chart import (
    Axis,
    Band,
    Bars,
    Chart,
    Level,
    Line,
    Mark,
    Panel,
    Paths,
    Points,
    Role,
    Span,
    named_rows,
)
from resurs_engine.arrays import Floats
from resurs_engine.maintenance import (
    Action,
    History,
    MaintenanceResult,
    Rule,
    Subsystem,
    SubsystemPlan,
    WearFit,
)
from resurs_engine.maintenance.wear import wear_at

_SUBSYSTEMS_A_CHART = 6
_WEAR_CHARTS = 3
_MOST_COURSES = 300
_WIDE_RANGE = 60
_KINDS: dict[Role, str] = {
    "background": N_("Wear stays"),
    "second": N_("Some wear is removed"),
    "main": N_("As new"),
}


def charts(task: Task[MaintenanceForm], plan: Plan) -> list[Chart]:
    result = plan.result
    plans, parts = result.subsystems, result.inputs.subsystems
    system = result.inputs.whole_system
    shown = [block_diagram(system)] if system else []
    for first in range(0, len(plans), _SUBSYSTEMS_A_CHART):
        last = min(first + _SUBSYSTEMS_A_CHART, len(plans))
        numbers = str(last) if last == first + 1 else f"{first + 1}–{last}"
        title = say("Actions {numbers}", numbers=numbers)
        title = _("Actions") if last - first == len(plans) else title
        shown.append(Chart(title, [_policy_panel(parts[first:last], plans[first:last])]))
    shown += [_income_chart(task, result)] if len(result.periods) > 1 else []
    dearest = sorted(range(len(plans)), key=lambda index: -plans[index].upkeep)[:_WEAR_CHARTS]
    fits: list[WearFit] = []
    for index in sorted(dearest):
        if (fit := plan.parts[index].fit) and not any(fit is own for own in fits):
            shown.append(_records_chart(task, plan.parts[index], fit, plans[index]))
            fits.append(fit)
    running = (index for index in sorted(dearest) if plans[index].duty == 1)
    return shown + [_wear_chart(task, plans[index], result.histories[index]) for index in running]


def _income_chart(task: Task[MaintenanceForm], result: MaintenanceResult) -> Chart:
    calendar, unplanned = result.calendar, result.run_to_failure
    best = say("Best: {period}", period=phrases.length(task, result.period))
    earns = phrases.earns(result)
    sign = 1 if earns else -1
    marks: list[Mark] = [
        Span(*result.nearly_best, _("Nearly as good")),
        Line(result.periods, sign * result.incomes, _("With the best actions")),
        Level(sign * calendar.income, _("Replace by calendar"), "second"),
        Level(sign * unplanned.income, _("Run to failure"), "third"),
        Points([result.period], [sign * result.income], best, "answer"),
    ]
    # Very short and very long periods can lose so much that they would flatten the peak.
    lowest = min(unplanned.income, float(np.median(result.incomes)))
    top = max(result.income, calendar.income)
    room = (top - lowest) or abs(top) or 1.0
    floor = max(lowest - room / 2, min(float(result.incomes.min()), lowest) - room / 10)
    shortest, longest = result.periods[[0, -1]]
    period = Axis(
        say("Inspection period, {unit}", unit=task.unit.label),
        (shortest, longest),
        log=longest > _WIDE_RANGE * shortest,
    )
    low, high = sorted((sign * floor, sign * (top + room / 10)))
    money = Axis(phrases.money_title(task, result), (low, high))
    return Chart(_("Income") if earns else _("Cost"), [Panel(period, money, marks)])


def _policy_panel(parts: Sequence[Subsystem], plans: Sequence[SubsystemPlan]) -> Panel:
    bands = [
        (2 * index + (rule.action.when == "failed"), rule)
        for index, plan in enumerate(plans)
        for rule in plan.policy
    ]
    today = [
        (plan.wear_today, 2 * index + part.failed)
        for index, (part, plan) in enumerate(zip(parts, plans, strict=True))
        if plan.wear_today is not None
    ]
    end = _axis_end([*(rule.start for _row, rule in bands), *(wear for wear, _row in today)], 2)
    marks: list[Mark] = []
    for role, label in _KINDS.items():
        if alike := [(row, rule) for row, rule in bands if _kind(rule.action) == role]:
            rows, rules = zip(*alike, strict=True)
            starts, ends = [rule.start for rule in rules], [min(rule.end, end) for rule in rules]
            names = [action_title(rule.action.name) for rule in rules]
            marks.append(Bars(rows, starts, ends, _(label), role, names))
    if today:
        # Just above the bar, where it hides no name.
        wears, heights = [wear for wear, _row in today], [row - 0.33 for _wear, row in today]
        marks.append(Points(wears, heights, _("Today"), "answer"))
    names = [_short(plan.name) for plan in plans]
    titles = [title for name in names for title in (name, say("{name}, failed", name=name))]
    return Panel(Axis(_("Wear, %"), (0, end), percent=True), named_rows(titles), marks)


def _records_chart(
    task: Task[MaintenanceForm], part: Learned, fit: WearFit, plan: SubsystemPlan
) -> Chart:
    new, limit = part.scale or (0.0, 1.0)

    def shown(wear: Floats | float) -> Any:
        return new + wear * (limit - new)

    used = part.subsystem()
    times, wears = map(np.concatenate, zip(*fit.courses, strict=True))
    ages = np.linspace(0, max(float(times.max()), min(used.limit_age, 3 * float(times.max()))), 121)
    harsh, mild = (shown(np.minimum(fit.wear(ages, end), 1.2)) for end in (fit.harsh, fit.mild))
    marks: list[Mark] = [
        Paths([(time, shown(wear)) for time, wear in fit.courses[:_MOST_COURSES]]),
        Band(ages, np.minimum(harsh, mild), np.maximum(harsh, mild), _("Uncertainty of the fit")),
        Line(ages, shown(fit.wear(ages)), _("Fitted wear")),
        Points(times, shown(wears), _("Readings")),
        Level(limit, _("Limit")),
    ]
    if (used.half_wear_time, used.exponent) != (fit.best.half_wear_time, fit.best.exponent):
        marks.append(Line(ages, shown(wear_at(used, ages)), _("As typed"), "fourth"))
    for rule in plan.rules("working")[1:2]:
        marks.append(Level(shown(rule.start), _threshold_label(rule), "second"))
    title = N_("Time from new, {unit}") if part.running_share == 1 else N_("Running time, {unit}")
    time = Axis(say(title, unit=task.unit.label), (0, None))
    reading = Axis(_("Reading")) if part.scale else Axis(_("Wear, %"), percent=True)
    return Chart(say("Records: {name}", name=_short(plan.name)), [Panel(time, reading, marks)])


def _wear_chart(
    task: Task[MaintenanceForm], plan: SubsystemPlan, histories: Sequence[History]
) -> Chart:
    first, *others = histories
    marks: list[Mark] = [
        Paths([(other.times, other.wear) for other in others], _("Other possible courses")),
        Line(first.times, first.wear, _("One possible course")),
    ]
    rules = plan.rules("working")[1:4]
    roles: tuple[Role, ...] = ("second", "third", "fourth")
    for rule, role in zip(rules, roles, strict=False):
        marks.append(Level(rule.start, _threshold_label(rule), role))
    times = np.concatenate([history.failure_times for history in histories])
    wears = np.concatenate([history.failure_wear for history in histories])
    if times.size:
        marks.append(Points(times, wears, _("Failure")))
    highest = [*(history.wear.max() for history in histories), *(rule.start for rule in rules)]
    time = Axis(say("Time from new, {unit}", unit=task.unit.label), (0, float(first.times[-1])))
    wear = Axis(_("Wear, %"), (0, _axis_end(highest, 1.15)), percent=True)
    return Chart(say("Wear: {name}", name=_short(plan.name)), [Panel(time, wear, marks)])


def _threshold_label(rule: Rule) -> str:
    action = _short(action_title(rule.action.name))
    return say("{action} from {wear}", action=action, wear=phrases.wear(rule.start))


def _kind(action: Action) -> Role:
    return "background" if action.keeps_wear else "main" if action.renews else "second"


def _axis_end(wears: Sequence[float], room: float) -> float:
    """All of the wear, unless everything happens at the very start of it."""
    return min(room * float(max(wears)), 1.0) or 1.0


def _short(name: str) -> str:
    return name if len(name) <= 24 else f"{name[:23]}…"
