"""The two plans that need no measuring of wear: run to failure, and replacement by calendar.

Both live in the same model as the best plan: a failure is found at a visit, and a visit costs what
an inspection does. A failed subsystem always gets the same action, the best one for that plan.
"""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from itertools import product

import numpy as np

from resurs_engine.arrays import Floats, Ints
from resurs_engine.maintenance.inputs import Action, Subsystem
from resurs_engine.maintenance.process import WearProcess
from resurs_engine.maintenance.solver import evaluate, occupancy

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
class SimplePlan:
    """One subsystem's income per unit of time, and its calendar interval.

    The actions for a working and a failed unit are `before` until that has passed, and then `due`.
    """

    income: float
    before: Sequence[Action]
    interval: float = math.inf
    due: Sequence[Action] = ()

    def move_shares(self, process: WearProcess) -> Floats:
        """The long-run share of each move."""
        if self.due:
            date = round(self.interval / process.period)
            return _calendar_shares(process, self.before, self.due, date)
        policy = _policy(process, self.before)
        return process.by_move(policy, occupancy(process, policy))


SimpleRule = Callable[[WearProcess], SimplePlan]
"""It takes the process of a subsystem `with_simple_actions`."""


def with_simple_actions(part: Subsystem) -> Subsystem:
    replacements = [action for action in part.allowed("working") if action.renews]
    return replace(part, actions=(_leave(part), *replacements, *part.fixes))


def to_failure(process: WearProcess) -> SimplePlan:
    def plan(*actions: Action) -> SimplePlan:
        gain = evaluate(process, _policy(process, actions))[0][0]
        return SimplePlan(float(gain) / process.period, actions)

    part = process.subsystem
    return max((plan(_leave(part), fix) for fix in part.fixes), key=lambda own: own.income)


def by_calendar(process: WearProcess) -> SimplePlan:
    part = process.subsystem
    replacements = [action for action in part.allowed("working") if action.renews]
    renewals = [action for action in part.fixes if action.renews]
    best = unattended = to_failure(process)
    for fix, replacement in product(part.fixes, replacements):
        # One that has failed by its date is renewed at once, if there is an action for that.
        for due_fix in [fix] if fix.renews or not renewals else renewals:
            before, due = (_leave(part), fix), (replacement, due_fix)
            income, interval = _calendar(process, before, due)
            if (income, interval) > (best.income, best.interval):
                best = SimplePlan(income, before, interval, due)
    # A date that hardly any unit lives to see is no plan.
    gain = best.income - unattended.income
    return best if gain > 1e-4 * (part.income - unattended.income) else unattended


def _leave(part: Subsystem) -> Action:
    return next((action for action in part.allowed("working") if action.keeps_wear), Action(""))


def _policy(process: WearProcess, actions: Sequence[Action]) -> Ints:
    return np.repeat([process.actions.index(action) for action in actions], len(process.ages))


def _renewal_moves(process: WearProcess, due: Sequence[Action]) -> list[int]:
    renewals = [action if action.renews else due[0] for action in due]
    return [process.moves[process.actions.index(action)].max() for action in renewals]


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
    moves = _renewal_moves(process, due)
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


def _calendar_shares(
    process: WearProcess, before: Sequence[Action], due: Sequence[Action], date: int
) -> Floats:
    """The visits to each state in a cycle of each kind, up to the date and from it on."""
    moves, states = _renewal_moves(process, due), process.transitions.shape[1]
    step, ending = (_step(process, own)[:states, :states] for own in (before, due))
    reached, early = process.transitions[moves], np.zeros((2, states))
    visits, left = np.eye(states), date - 1
    while left:  # by doubling, as the date may be thousands of periods away
        if left % 2:
            early, reached = early + reached @ visits, reached @ step
        if left := left // 2:
            visits, step = visits + visits @ step, step @ step
            step[step < 1e-100] = 0
    late = np.linalg.solve(np.eye(states) - ending.T, reached.T).T
    failed = np.repeat([0, 1], states // 2)
    to_failed = (early * before[1].renews + late * due[1].renews) @ failed
    kinds = np.array([max(1 - to_failed[1], 1e-300), to_failed[0]])
    shares = sum(
        process.by_move(_policy(process, actions), kinds @ own)
        for actions, own in ((before, early), (due, late))
    )
    return np.asarray(shares / np.sum(shares))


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
