"""A solved subsystem in the user's terms: bands of wear with their actions, and what they yield."""

from collections.abc import Sequence
from dataclasses import KW_ONLY, dataclass

import numpy as np

from resurs_engine.arrays import Floats
from resurs_engine.maintenance import wear
from resurs_engine.maintenance.inputs import CONDITIONS, Action, When
from resurs_engine.maintenance.process import WearProcess
from resurs_engine.maintenance.solver import Solution, occupancy

_TIE = 1e-11


@dataclass(frozen=True)
class Rule:
    """Take `action` at a wear from `start` up to `end`; the action says in which condition."""

    start: float
    end: float
    action: Action


@dataclass(frozen=True)
class SubsystemPlan:
    """`income` (before the cost of inspections), `failures` and `upkeep` are per unit of time.

    `upkeep` is what wear costs: actions, failures and the income lost. `policy` lists the working
    rules first, by rising wear. `wear_today` is clipped to 0 … 1. `duty` is the share of the
    time for which it is called to run: under 1 on standby.
    """

    name: str
    policy: tuple[Rule, ...]
    income: float
    upkeep: float
    availability: float
    failures: float
    wear_today: float | None
    action_today: Action | None
    _: KW_ONLY
    duty: float = 1.0

    def rules(self, when: When) -> list[Rule]:
        return rules_when(self.policy, when)

    def action_at(self, when: When, wear: float | None) -> Action | None:
        """None where the action depends on a wear that is not known."""
        return _action(self.policy, when, wear if wear is None else max(wear, 0.0))


@dataclass(frozen=True, eq=False)
class Solved:
    """A process with its solution and the long-run share of each state."""

    process: WearProcess
    solution: Solution
    shares: Floats

    @classmethod
    def of(cls, process: WearProcess, solution: Solution) -> "Solved":
        return cls(process, solution, occupancy(process, solution.policy))

    @property
    def level_shares(self) -> Floats:
        shares: Floats = self.shares.reshape(2, -1).sum(axis=0)
        return shares

    @property
    def move_shares(self) -> Floats:
        return self.process.by_move(self.solution.policy, self.shares)

    def usual_age(self) -> float:
        """The age that all but one inspection in a hundred finds the subsystem within."""
        ages = self.process.ages
        level = np.searchsorted(np.cumsum(self.level_shares), 0.99)
        return float(ages[np.clip(level, 1, len(ages) - 1)])

    def rate(self, per_move: Floats) -> float:
        """The long-run amount per unit of time."""
        moves = self.process.chosen(self.solution.policy)
        return float(self.shares @ per_move[moves]) / self.process.period

    def plan(self) -> SubsystemPlan:
        part = self.process.subsystem
        policy = tuple(rule for when in CONDITIONS for rule in self._rules(when))
        income = float(self.solution.gain[0]) / self.process.period
        today = part.wear_today
        today = None if today is None else min(max(today, 0.0), 1.0)
        return SubsystemPlan(
            name=part.name,
            policy=policy,
            income=income,
            upkeep=max(part.income - income, 0.0),
            availability=min(self.rate(self.process.running), 1.0),
            failures=self.rate(self.process.failing),
            wear_today=today,
            action_today=_action(policy, CONDITIONS[part.failed], today),
        )

    def _rules(self, when: When) -> list[Rule]:
        """Bands meet where the values of their two actions cross, between two levels."""
        process = self.process
        allowed = [index for index, action in enumerate(process.actions) if action.when == when]
        values = np.split(self.solution.values, 2, axis=1)[CONDITIONS.index(when)][allowed]
        margin = _TIE * (np.abs(values.max(axis=0)) + abs(self.solution.gain[0]))
        # Under the published law the last level is an endless age, where a period's wear is lost.
        best = np.argmax(values >= values.max(axis=0) - margin, axis=0)
        best = best if process.subsystem.law == "power" else best[:-1]
        last = np.flatnonzero(np.diff(best))
        lead = [values[best[last], at] - values[best[last + 1], at] for at in (last, last + 1)]
        way = np.clip(lead[0] / np.maximum(lead[0] - lead[1], 1e-300), 0, 1)
        ages = process.ages[last] + way * np.diff(process.ages)[last]
        edges = [0.0, *wear.wear_at(process.subsystem, ages).tolist(), 1.0]
        actions = [process.actions[allowed[index]] for index in (best[0], *best[last + 1])]
        return [rule for rule in map(Rule, edges, edges[1:], actions) if rule.end > rule.start]


def rules_when(policy: Sequence[Rule], when: When) -> list[Rule]:
    return [rule for rule in policy if rule.action.when == when]


def _action(policy: Sequence[Rule], when: When, today: float | None) -> Action | None:
    rules = rules_when(policy, when)
    if today is None:
        return rules[0].action if when == "failed" and len(rules) == 1 else None
    return [rule.action for rule in rules if rule.start <= today][-1]
