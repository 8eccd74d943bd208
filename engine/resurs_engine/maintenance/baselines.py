"""The two plans that need no measuring of wear: run to failure, and replacement by calendar.

Both live in the same model as the best plan: a failure is found at a visit, and a visit costs what
an inspection does. A failed subsystem always gets the same action, the best one for that plan.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import product

import numpy as np

from resurs_engine.arrays import Floats
from resurs_engine.maintenance.inputs import Action, Subsystem
from resurs_engine.maintenance.process import WearProcess, build, with_fix
from resurs_engine.maintenance.solver import evaluate

_BATCH = 24
_LIVES = 5


@dataclass(frozen=True)
class Baseline:
    """A simple plan at its own best `period`; `saving` is what the best plan earns above it.

    A saving under 0.3 % of the upkeep is given as 0. By subsystem, `intervals` is the time from a
    renewal to the next planned one, inf for never.
    """

    period: float
    income: float
    saving: float
    intervals: tuple[float, ...]


@dataclass(frozen=True)
class SimplePlans:
    """One subsystem's incomes per unit of time at one period, and its best calendar interval."""

    run_to_failure: float
    calendar: float
    interval: float


def simple_plans(part: Subsystem, period: float, ages: Floats) -> SimplePlans:
    if part.on_failure == "at_once" and len(part.fixes) > 1:
        plans = [simple_plans(with_fix(part, fix), period, ages) for fix in part.fixes]
        dated = max(plans, key=lambda plan: plan.calendar)
        return replace(dated, run_to_failure=max(plan.run_to_failure for plan in plans))
    working = part.allowed("working")
    leave = next((action for action in working if action.keeps_wear), Action(""))
    replacements = [action for action in working if action.renews]
    fixes = part.fixes
    process = build(replace(part, actions=(leave, *replacements, *fixes)), period, ages)
    unattended = max(_run_to_failure(process, leave, fix) for fix in fixes)
    renewals = [action for action in fixes if action.renews]
    best = (unattended, math.inf)
    for fix, replacement in product(fixes, replacements):
        # One that has failed by its date is renewed at once, if there is an action for that.
        for due_fix in [fix] if fix.renews or not renewals else renewals:
            best = max(best, _calendar(process, (leave, fix), (replacement, due_fix)))
    # A date that hardly any unit lives to see is no plan.
    if best[0] - unattended <= 1e-4 * (part.income - unattended):
        best = (unattended, math.inf)
    return SimplePlans(unattended, *best)


def _run_to_failure(process: WearProcess, leave: Action, fix: Action) -> float:
    policy = np.repeat(
        [process.actions.index(leave), process.actions.index(fix)], len(process.ages)
    )
    return float(evaluate(process, policy)[0][0]) / process.period


def _calendar(
    process: WearProcess, before: Sequence[Action], due: Sequence[Action]
) -> tuple[float, float]:
    """The best income and interval, given the working and failed actions before and at the date.

    A cycle starts with one of two renewals, of a working or of a failed unit. The two are followed
    period by period; any date then gives each one's mean reward, length and next start.
    """
    states = process.transitions.shape[1]
    step, ending = _step(process, before), _step(process, due)
    closing = np.vstack(
        [
            np.linalg.solve(np.eye(states) - ending[:states, :states], ending[:states, states:]),
            np.eye(3),
        ]
    )
    renewals = [action if action.renews else due[0] for action in due]
    moves = [process.moves[process.actions.index(action)].max() for action in renewals]
    cycles = np.column_stack([process.transitions[moves], process.rewards[moves], [1, 1], [0, 0]])
    part = process.subsystem
    longest = _LIVES * max(part.life, part.half_wear_time) / process.period
    best, date, stride = (-math.inf, 1), 1, 1
    while True:
        ends = []
        for _ in range(_BATCH):
            ends.append(cycles @ closing)
            cycles = cycles @ step
        incomes = _mean_reward(np.array(ends))
        best = max(best, (float(incomes.max()), date + stride * int(incomes.argmax())))
        date += stride * _BATCH
        if date > min(longest, 3 * best[1]):
            return best[0] / process.period, best[1] * process.period
        # Later dates are tried more sparsely, so a short period does not take for ever.
        if date > 2 * stride * _BATCH:
            step, stride = step @ step, 2 * stride
            step[np.abs(step) < 1e-100] = 0


def _step(process: WearProcess, actions: Sequence[Action]) -> Floats:
    """One period of a cycle, on the states and three running totals.

    The totals are the reward, the number of periods, and the chance that the cycle has ended with
    the renewal of a failed unit.
    """
    count = len(process.ages)
    states = 2 * count
    step = np.zeros((states + 3, states + 3))
    step[states:, states:] = np.eye(3)
    for failed, action in enumerate(actions):
        rows = slice(failed * count, (failed + 1) * count)
        if action.renews:
            step[rows, -1] = failed
        else:
            moves = process.moves[process.actions.index(action), rows]
            step[rows, :states] = process.transitions[moves]
            step[rows, -3] = process.rewards[moves]
            step[rows, -2] = 1
    return step


def _mean_reward(ends: Floats) -> Floats:
    """The reward per period at each date, from its three totals for each kind of start."""
    rewards, lengths, to_failed = ends.transpose(2, 1, 0)
    shares = np.array([np.maximum(1 - to_failed[1], 1e-300), to_failed[0]])
    shares /= shares.sum(axis=0)
    result: Floats = (shares * rewards).sum(axis=0) / (shares * lengths).sum(axis=0)
    return result
