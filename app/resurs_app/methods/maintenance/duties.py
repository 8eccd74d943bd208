"""What each unit needs and when, by its wear today, and the verdicts that follow."""

import datetime
import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from resurs_app.analysis.survey_views import first_names
from resurs_app.analysis.task import Task
from resurs_app.analysis.verdict import Cause, Decision, Verdict
from resurs_app.language import _
from resurs_app.methods.maintenance.actions import action_title
from resurs_app.methods.maintenance.form import MaintenanceForm
from resurs_app.methods.maintenance.periods import axis_from
from resurs_app.methods.maintenance.plan import Plan
from resurs_app.presentation.status import Status
from resurs_app.register.records.wear_records import LastState
from resurs_engine.maintenance import Action, Rule, Subsystem, SubsystemPlan
from resurs_engine.maintenance.wear import age_at

_HASTY = 0.7  # of the usual time left
_BY_CHANCE, _LEAST_STEP = 3, 0.03  # times the noise, and of the wear allowed
_NO_RESERVE = 0.9
_WORN = 0.25  # of the wear allowed; before that, the rate so far is mostly running-in


@dataclass(frozen=True)
class Duty:
    """`now` is today's work, and `later` the next rule that its wear will reach.

    That is expected after `time`: at an inspection on `day`, or of running where the unit `waits`
    on standby. With no such rule, it is the time to its limit. A `hasty` unit is timed by its
    own last step, which was far faster than its subsystem's pace.
    """

    unit: LastState
    waits: bool
    now: Action | None
    later: Rule | None
    time: float | None
    day: datetime.date | None
    verdict: Verdict
    hasty: bool


def duties(task: Task[MaintenanceForm], plan: Plan) -> list[Duty]:
    """The most urgent first."""
    result, found = plan.result, []
    for learned, part, own in zip(
        plan.parts, result.inputs.subsystems, result.subsystems, strict=True
    ):
        typed = LastState(part.name, part.wear_today, part.failed, task.inspected)
        units = [replace(unit, name=unit.name or part.name) for unit in learned.units]
        if learned.itself:
            units = [replace(learned.itself, name=part.name, failed=part.failed)]
        elif not units or part.failed or part.wear_today is not None:
            units.insert(0, typed)
        alone = len(units) == 1 and not learned.units
        noise = learned.fit.noise if learned.fit else 0.0
        found += [_duty(task, plan, part, own, unit, alone, noise) for unit in units]
    return sorted(found, key=_urgency)


def verdict_of(task: Task[MaintenanceForm], plan: Plan, found: Sequence[Duty]) -> Verdict:
    """A plan has no life: it says what to do today, and when to look again."""
    result, verdicts = plan.result, [duty.verdict for duty in found]
    decision = min((own.decision for own in verdicts if own.decision), key=lambda own: own.gravity)
    if work := work_today(found):
        decision = Decision(Cause.WORK_DUE, plan.as_of, work)
    dates = (own.next_inspection_date for own in verdicts)
    return Verdict(
        Status.SPENT if any(own.status is Status.SPENT for own in verdicts) else Status.OK,
        decision,
        plan.as_of,
        next_inspection_date=min(filter(None, dates), default=None),
        remedy=task.remedy,
        actions=[
            (own.name, own.action_today.name if own.action_today else None)
            for part, own in zip(result.inputs.subsystems, result.subsystems, strict=True)
            if part.failed or own.action_today
        ],
    )


def work_today(found: Sequence[Duty]) -> str:
    names: dict[str, list[str]] = {}
    for duty in found:
        if duty.now:
            names.setdefault(action_title(duty.now.name), []).append(duty.unit.name)
    return "; ".join(f"{', '.join(first_names(own))} — {work}" for work, own in names.items())


def _duty(
    task: Task[MaintenanceForm],
    plan: Plan,
    part: Subsystem,
    own: SubsystemPlan,
    unit: LastState,
    alone: bool,
    noise: float,
) -> Duty:
    period, system = plan.result.period, plan.result.inputs.system
    waits = system is not None and part.name in system.waiting
    now, later = _work(part, own, unit), _next_rule(own, unit.wear or 0.0)
    to_limit = _time_to(part, unit.wear, 1.0) if part.law == "power" else None
    time = _time_to(part, unit.wear, later.start) if later else to_limit
    hasty = _at_last_pace(unit, noise, 1.0) < _HASTY * (to_limit or 0)
    if hasty:
        to_limit = _at_last_pace(unit, noise, 1.0)
        time = min(time or 0, _at_last_pace(unit, noise, later.start if later else 1.0))
    if later and time is not None and not waits and not (hasty and (to_limit or 0) < period):
        # The first inspection past the threshold, unless the limit comes before that.
        before_limit = math.inf if to_limit is None else math.floor(to_limit / period)
        time = period * max(min(math.ceil(time / period - 1e-9), before_limit), 1)
    held = period if plan.result.inputs.period_choices else None
    read = axis_from(unit.day or plan.as_of, task.unit, held)
    day = None if waits or time is None else read.day(time)
    # A fleet's table also has units that left service long ago, so only its latest date counts.
    due = (read if alone else axis_from(plan.visited, task.unit, held)).day(period)
    due = day if hasty and day and due and day < due else due
    spent, notice = unit.failed or (unit.wear or 0) >= 1, task.judge(None).notice_at(0)
    # The plan counts on a standby's resting. One that takes turns, or is worn out, cannot wait.
    in_use = (
        unit.step is not None and unit.step[0] > _LEAST_STEP and (to_limit or math.inf) <= period
    )
    if waits and later and to_limit is not None and (in_use or (unit.wear or 0) >= _NO_RESERVE):
        now = now or later.action
    if now or spent:
        work = action_title(now.name) if now else ""
        decision = Decision(Cause.WORK_DUE if now else Cause.SPENT, plan.as_of, work)
    elif due and plan.as_of and due < plan.as_of:
        decision = Decision(Cause.MISSED, plan.as_of)
    elif waits and to_limit is not None and to_limit <= period:
        decision = Decision(
            Cause.ENDING, due, _("on duty it would not last to the next inspection")
        )
    elif waits and (unit.wear or 0) >= _NO_RESERVE and to_limit is not None:
        decision = Decision(Cause.ENDING, due, _("too worn to be a reserve"))
    elif not waits and to_limit is not None and to_limit <= max(notice, period):
        work = action_title(later.action.name) if later else _("run until it fails")
        decision = Decision(Cause.ENDING, read.day(min(time or 0, to_limit)), work)
    else:
        decision = Decision(Cause.DUE, due) if period < notice else Decision(Cause.NONE)
    verdict = Verdict(
        Status.SPENT if spent else Status.OK,
        decision,
        plan.as_of,
        next_inspection_date=due,
        remedy=task.remedy,
        failed=unit.failed,
    )
    verdict = verdict.doubted(unit.doubt) if unit.doubt else verdict
    return Duty(unit, waits, now, later, time, day, verdict, hasty)


def _work(part: Subsystem, plan: SubsystemPlan, unit: LastState) -> Action | None:
    if unit.failed:
        return plan.action_at("failed", unit.wear)
    action = plan.action_at("working", unit.wear)
    if action is None or not action.keeps_wear:
        return action
    # Where reaching the limit is a failure, a plan that waits for one has its work now.
    worn_out = part.law == "power" and (unit.wear or 0) >= 1
    return plan.action_at("failed", unit.wear) if worn_out else None


def _next_rule(plan: SubsystemPlan, wear: float) -> Rule | None:
    rules = (rule for rule in plan.rules("working") if rule.end > wear)
    return next((rule for rule in rules if not rule.action.keeps_wear), None)


def _time_to(part: Subsystem, wear: float | None, end: float) -> float | None:
    """Of running, at the mean pace. As by the codes' rule, a worn part is not trusted to slow."""
    if wear is None:
        return None
    ages = age_at(part.law, part.half_wear_time, part.exponent, np.clip([wear, end], 0, 1))
    time = float(ages[1] - ages[0])
    if part.law == "power" and wear >= _WORN:
        time = min(time, float(ages[0]) * (end / wear - 1))
    return max(time, 0.0)


def _at_last_pace(unit: LastState, noise: float, end: float) -> float:
    """Infinite where the last step may be gauge noise."""
    if (
        unit.wear is None
        or unit.step is None
        or unit.step[0] < max(_BY_CHANCE * noise, _LEAST_STEP)
    ):
        return math.inf
    gained, span = unit.step
    return max(end - unit.wear, 0.0) * span / gained


def _urgency(duty: Duty) -> tuple[object, ...]:
    time = math.inf if duty.time is None else duty.time
    sound = not duty.unit.failed, not duty.verdict.status.fails
    return duty.verdict.priority[:2], sound, duty.waits, time, -(duty.unit.wear or 0)
