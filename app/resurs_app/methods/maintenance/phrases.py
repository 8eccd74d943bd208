"""Periods, money and policies in words."""

import math
from collections.abc import Sequence

from resurs_app.analysis.task import Task
from resurs_app.language import N_, _, formats, say
from resurs_app.language.formats import NBSP
from resurs_app.language.time_units import DAYS_A_YEAR, TIME_UNITS, YEAR
from resurs_app.methods.maintenance.actions import action_title
from resurs_app.methods.maintenance.form import MaintenanceForm
from resurs_app.methods.maintenance.periods import in_whole_units
from resurs_engine.maintenance import MaintenanceResult, Rule, SubsystemPlan

_MOST_COUNTED, _DAYS_IN_HOURS, _MOST_DIGITS = 60, 4, 7
_PER_UNIT = {
    "year": N_("{amount} a year"),
    "quarter": N_("{amount} a quarter"),
    "month": N_("{amount} a month"),
    "week": N_("{amount} a week"),
    "day": N_("{amount} a day"),
    "hour": N_("{amount} an hour"),
    "cycles": N_("{amount} per cycle"),
}


def length(task: Task[MaintenanceForm], time: float) -> str:
    """A length of time with its unit; part of a year is told in months or days."""
    whole = in_whole_units(task.unit, time)
    whole = (12, TIME_UNITS["month"]) if whole == (1, YEAR) else whole
    if whole and whole[0] <= _MOST_COUNTED:
        return whole[1].counted(formats.exact(whole[0]))
    if task.unit == YEAR and time < 1 / 12:
        return TIME_UNITS["day"].counted(formats.about(DAYS_A_YEAR * time))
    if task.unit == YEAR and time < 1:
        return TIME_UNITS["month"].counted(formats.about(12 * time))
    return task.unit.counted(formats.about(time))


def per_unit(task: Task[MaintenanceForm], amount: str) -> str:
    template = _PER_UNIT.get(task.unit.key, N_("{amount} per {unit}"))
    return say(template, amount=amount, unit=task.unit.label)


def money_rate(task: Task[MaintenanceForm], amount: float) -> str:
    """Such as "90.9 EUR a year"."""
    parts = [formats.number(amount, 3), task.inputs.currency]
    return per_unit(task, NBSP.join(filter(None, parts)))


def money_unit(task: Task[MaintenanceForm]) -> str:
    """Such as "EUR a year", for an axis or a column."""
    return per_unit(task, task.inputs.currency or _("money"))


def failure_rate(task: Task[MaintenanceForm], failures: float) -> str:
    """A year's failures where time is calendar time."""
    if task.unit.per_year:
        return say(_PER_UNIT["year"], amount=formats.about(failures * task.unit.per_year))
    if 0 < failures < 1:
        return say("one in {time}", time=task.unit.counted(formats.about(1 / failures)))
    return per_unit(task, formats.about(failures))


def downtime_rate(task: Task[MaintenanceForm], share: float) -> str:
    """A share of the time as hours or days a year, where time is calendar time."""
    if not task.unit.calendar:
        return say("{share:percent} of the time", share=share)
    days = share * DAYS_A_YEAR
    amount, unit = (days, "day") if days >= _DAYS_IN_HOURS else (24 * days, "hour")
    return say(_PER_UNIT["year"], amount=TIME_UNITS[unit].counted(formats.about(amount)))


def availability(share: float) -> str:
    """With two digits of the time that is lost, which is what plans differ in."""
    if not 0 < 1 - share < 0.1:
        return formats.percent(share)
    digits = min(1 - math.floor(math.log10(1 - share)), _MOST_DIGITS)
    return f"{formats.down(100 * share, digits)}{NBSP}%"


def earns(result: MaintenanceResult) -> bool:
    """A plant with no income is told of its cost."""
    return any(part.income for part in result.inputs.subsystems)


def money_title(task: Task[MaintenanceForm], result: MaintenanceResult) -> str:
    template = N_("Net income, {unit}") if earns(result) else N_("Cost, {unit}")
    return say(template, unit=money_unit(task))


def threshold(rule: Rule) -> str:
    return say("{action} from {wear}", action=action_title(rule.action.name), wear=wear(rule.start))


def wear(share: float) -> str:
    """In whole percents, and finer only near the ends, where those would not tell bands apart."""
    gap = min(share, 1 - share)
    decimals = 0 if gap >= 0.05 or gap <= 0 else min(1 - math.floor(math.log10(100 * gap)), 8)
    return f"{formats.exact(round(100 * share, decimals))}{NBSP}%"


def policy_sentence(plan: SubsystemPlan, scale: tuple[float, float] | None) -> str:
    """With a `scale` from new to the limit, each wear is also given as a reading."""

    def edge(share: float) -> str:
        if scale is None:
            return wear(share)
        reading = formats.number(scale[0] + share * (scale[1] - scale[0]), 3)
        return say("{wear} (a reading of {reading})", wear=wear(share), reading=reading)

    def clauses(rules: Sequence[Rule], only: str, last: str) -> list[str]:
        first = (
            N_("{action} below {wear} wear")
            if scale is None
            else N_("{action} at a wear below {wear}")
        )
        middle = N_("{action} up to {wear}")
        templates = [first, *[middle] * (len(rules) - 2), last] if len(rules) > 1 else [only]
        return [
            say(template, action=action_title(rule.action.name), wear=edge(rule.end))
            for template, rule in zip(templates, rules, strict=True)
        ]

    return say(
        "{name}: {working}; after a failure, {failed}.",
        name=plan.name,
        working=clauses(plan.rules("working"), N_("{action} at any wear"), N_("{action} above")),
        failed=clauses(plan.rules("failed"), N_("{action}"), N_("otherwise {action}")),
    )
