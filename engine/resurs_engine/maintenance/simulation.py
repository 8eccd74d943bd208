"""A policy run on continuous wear, with no levels: the check on the decision process."""

import math
import zlib
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from resurs_engine.arrays import Bools, Floats, Ints
from resurs_engine.maintenance import wear
from resurs_engine.maintenance.inputs import Subsystem
from resurs_engine.maintenance.policy import Rule, rules_when
from resurs_engine.progress import Progress, silent

_BATCH_PERIODS = 200_000
_MAX_BATCHES = 10
_LIVES = 12
_MIN_STEPS, _MAX_STEPS = 120, 3000
_MAX_HISTORY_STEPS = 2000


@dataclass(frozen=True, eq=False)
class History:
    """One possible course of wear from new, and the moments at which it failed."""

    times: Floats
    wear: Floats
    failure_times: Floats
    failure_wear: Floats


@dataclass(frozen=True, eq=False)
class _Period:
    """What happened to each unit from one inspection to the next."""

    action: Ints
    start_age: Floats
    pace: Floats
    end_age: Floats
    failed: Bools
    reward: Floats


class Simulator:
    """Many units of one subsystem under one policy."""

    def __init__(self, part: Subsystem, policy: Sequence[Rule], period: float, seed: int) -> None:
        self._part, self._period = part, period
        # A stream for each name keeps the numbers the same in any order of subsystems.
        self._random = np.random.default_rng([seed, zlib.crc32(ascii(part.name).encode())])
        # Failed wear is looked up as 2 + x, so one search finds the rule in either condition.
        self._starts = np.array([rule.start for rule in policy])
        self._starts[len(rules_when(policy, "working")) :] += 2
        actions = [rule.action for rule in policy]
        self._cost = np.array([action.cost for action in actions], dtype=float)
        self._downtime = np.array([action.downtime for action in actions], dtype=float)
        self._least, self._most = np.array([action.removes for action in actions], dtype=float).T
        fix = min(rule.action.cost for rule in rules_when(policy, "failed"))
        idle = part.income * (1 - part.income_loss / 2) * period / 2
        self._price_of_failure = part.failure_cost + fix + idle

    def income(
        self, ages: Floats, shares: Floats, life: float, error: float, progress: Progress = silent
    ) -> tuple[float, float]:
        """Income per unit of time and its standard error, aiming for `error` within a budget.

        Units start in the states of the process with their long-run `shares`, and the first
        quarter of a run several times `life` long is left out.
        """
        steps = int(np.clip(_LIVES * life / self._period, _MIN_STEPS, _MAX_STEPS))
        incomes = np.empty(0)
        for batch in range(_MAX_BATCHES):
            states = self._random.choice(len(shares), _BATCH_PERIODS // steps, p=shares)
            progress(batch / _MAX_BATCHES)
            incomes = np.append(
                incomes, self._mean_rewards(ages[states % len(ages)], states >= len(ages), steps)
            )
            reached = float(incomes.std(ddof=1)) / math.sqrt(len(incomes)) / self._period
            if reached <= error:
                break
        return float(incomes.mean()) / self._period, reached

    def histories(self, count: int, length: float) -> tuple[History, ...]:
        steps = int(np.clip(length / self._period, 8, _MAX_HISTORY_STEPS))
        age, failed = np.zeros(count), np.zeros(count, dtype=bool)
        times, ages, failures = [], [], []
        for step in range(steps):
            now = self._next(age, failed)
            begin = np.full(count, step * self._period)
            restart = begin + self._downtime[now.action]
            stop = restart + (now.end_age - now.start_age) / now.pace
            times += [begin, restart, stop]
            ages += [age, now.start_age, now.end_age]
            never = np.zeros(count, dtype=bool)
            failures += [never, never, now.failed]
            age, failed = now.end_age, now.failed
        columns = (np.array(times).T, wear.wear_at(self._part, np.array(ages).T))
        return tuple(
            History(time, worn, time[failure], worn[failure])
            for time, worn, failure in zip(*columns, np.array(failures).T, strict=True)
        )

    def _mean_rewards(self, age: Floats, failed: Bools, steps: int) -> Floats:
        """Each unit's reward per period, over a stretch of its own.

        Stretches that begin and end at random are not in step with a regular cycle of renewals.
        """
        first = self._random.integers(steps // 8, steps // 4, len(age))
        counted = steps - steps // 4
        total = np.zeros(len(age))
        for step in range(steps):
            now = self._next(age, failed)
            total += now.reward * ((first <= step) & (step < first + counted))
            age, failed = now.end_age, now.failed
        return total / counted

    def _next(self, age: Floats, failed: Bools) -> _Period:
        part, random, count = self._part, self._random, len(age)
        action = np.searchsorted(self._starts, wear.wear_at(part, age) + 2 * failed, "right") - 1
        least = self._least[action]
        removed = least + (self._most[action] - least) * random.random(count)
        age = wear.age_after(part, age, removed)
        pace = wear.pace_at(part, random.standard_normal(count))
        gained = pace * (self._period - self._downtime[action])
        bearable = random.standard_exponential(count)
        hazard = wear.hazard(part, age, gained)
        failed = hazard > bearable
        # Luck with failures averages 0; taking its rough price out leaves the mean and less noise.
        luck = (-np.expm1(-hazard) - failed) * self._price_of_failure
        gained[failed] = np.minimum(
            wear.age_to_failure(part, age[failed], bearable[failed]), gained[failed]
        )
        reward = wear.earnings(part, age, gained) / pace
        reward -= self._cost[action] + part.failure_cost * failed + luck
        return _Period(action, age, pace, age + gained, failed, reward)
