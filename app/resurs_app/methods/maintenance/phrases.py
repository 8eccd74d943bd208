"""Periods, money and policies in words."""

import math
from collections.abc import Sequence

from resurs_app.analysis.task import Task
from resurs_app.language import N_, _, formats, say
from resurs_app.language.formats import NBSP
from resurs_app.language.time_units import TIME_UNITS, YEAR
from resurs_app.methods.maintenance.form import MaintenanceForm, action_title
from resurs_engine.maintenance import Rule, SubsystemPlan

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
    """A length of time with its unit; part of a year is told in months."""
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
    return per_unit(task, formats.about(failures))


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
