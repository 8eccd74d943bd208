"""A policy run on continuous wear, with no levels: the check on the decision process."""

import math
import zlib
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from resurs_engine.arrays import Bools, Floats
from resurs_engine.maintenance import wear
from resurs_engine.maintenance.inputs import Subsystem
from resurs_engine.maintenance.policy import Rule, rules_when
from resurs_engine.maintenance.spells import Spells, overlap
from resurs_engine.progress import Progress, silent

_BATCH_PERIODS = 200_000
_MAX_BATCHES = 10
_LIVES = 12
_MIN_STEPS, _MAX_STEPS = 120, 3000
_MAX_HISTORY_STEPS = 2000
_MAX_FAILURES = 300  # in one period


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

    end_age: Floats
    failed: Bools
    reward: Floats
    course: list[tuple[Floats, Floats, Bools]]  # its corners: the time, the age, and if it fails
    overrun: Floats  # of a repair that is not finished by the next inspection


@dataclass(frozen=True, eq=False)
class _Clock:
    """The running time of units on standby, in the periods that begin at `origins` of the `calls`.

    Without calls they run all the time.
    """

    period: float
    calls: Spells | None = None
    origins: Floats | float = 0.0

    def left(self, time: Floats) -> Floats:
        if self.calls is None:
            return self.period - time
        end = self.calls.time_by(self.origins + np.ones_like(time))
        return self.period * (end - self.calls.time_by(self.origins + time / self.period))

    def after(self, time: Floats, running: Floats) -> Floats:
        if self.calls is None:
            return time + running
        called = self.calls.time_by(self.origins + time / self.period) + running / self.period
        moment = self.period * (self.calls.moment_of(called) - self.origins)
        return np.asarray(np.clip(moment, time, self.period))


class Simulator:
    """Many units of one subsystem under one policy."""

    def __init__(self, part: Subsystem, policy: Sequence[Rule], period: float, seed: int) -> None:
        self._part, self._period = part.at_period(period), period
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
        idle = part.income * (1 - part.income_loss / 2) * period / 2 * (part.on_failure == "wait")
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

    def in_system(
        self,
        ages: Floats,
        shares: Floats,
        origins: Floats,
        steps: int,
        counted: int,
        calls: Spells | None,
    ) -> tuple[Floats, Floats, Spells]:
        """Each unit's reward and failures in the last `counted` steps, and when it is down.

        A unit's run begins at its one of the `origins`, on a line of time counted in periods.
        """
        states = self._random.choice(len(shares), len(origins), p=shares)
        failed, level = states >= len(ages), states % len(ages)
        # On standby a whole run may wear a unit by less than a level, so it starts between two.
        place = level + self._random.random(len(level)) * (calls is not None)
        age = np.asarray(np.interp(place, np.arange(len(ages)), ages))
        rewards, failures = np.zeros((2, len(origins)))
        starts, ends = [], []
        for step in range(steps):
            now = self._next(age, failed, _Clock(self._period, calls, origins + step))
            age, failed = now.end_age, now.failed
            times, _ages, failing = map(np.array, zip(*now.course, strict=True))
            if step >= steps - counted:
                rewards += now.reward
                failures += failing.sum(axis=0)
            times = np.vstack([times, np.where(failed, self._period, times[-1])]) / self._period
            down = np.nonzero(times[1::2] > times[::2])
            starts.append(origins[down[1]] + step + times[::2][down])
            ends.append(origins[down[1]] + step + times[1::2][down])
            late = now.overrun > 0
            starts.append(origins[late] + step + 1)
            ends.append(starts[-1] + now.overrun[late] / self._period)
        return rewards, failures, overlap([Spells(np.concatenate(starts), np.concatenate(ends))], 1)

    def histories(self, count: int, length: float) -> tuple[History, ...]:
        steps = int(np.clip(length / self._period, 8, _MAX_HISTORY_STEPS))
        age, failed = np.zeros(count), np.zeros(count, dtype=bool)
        corners = []
        for step in range(steps):
            now = self._next(age, failed)
            corners += [(step * self._period + time, *rest) for time, *rest in now.course]
            age, failed = now.end_age, now.failed
        times, ages, failures = zip(*corners, strict=True)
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

    def _next(self, age: Floats, failed: Bools, clock: _Clock | None = None) -> _Period:
        part, random, count = self._part, self._random, len(age)
        clock = clock or _Clock(self._period)
        never, time, reward = np.zeros(count, bool), np.zeros(count), np.zeros(count)
        course, acting, pace, overrun = [(time, age, never)], ~never, None, np.zeros(count)
        for _ in range(_MAX_FAILURES):
            action = (
                np.searchsorted(self._starts, wear.wear_at(part, age) + 2 * failed, "right") - 1
            )
            least = self._least[action]
            removed = least + (self._most[action] - least) * random.random(count)
            age = wear.age_after(part, age, removed * acting)
            time = time + self._downtime[action] * acting
            time, overrun = np.minimum(time, self._period), np.maximum(time - self._period, overrun)
            course.append((time, age, never))
            pace = wear.pace_at(part, random.standard_normal(count)) if pace is None else pace
            gained, failed, luck = self._run(age, pace * clock.left(time) * acting)
            reward += wear.earnings(part, age, gained) / pace - self._cost[action] * acting
            reward -= part.failure_cost * failed + luck
            age, time, acting = age + gained, clock.after(time, gained / pace), failed
            course.append((time, age, failed))
            if part.on_failure == "wait":
                return _Period(age, failed, reward, course, overrun)
            if not failed.any():
                break
        return _Period(age, never, reward, course, overrun)

    def _run(self, age: Floats, possible: Floats) -> tuple[Floats, Bools, Floats]:
        """The age gained, whether the run ended in a failure, and the price of the luck in that."""
        part = self._part
        gained = np.minimum(possible, np.maximum(part.limit_age - age, 0))
        worn_out, hazard = gained < possible, wear.hazard(part, age, gained)
        bearable = self._random.standard_exponential(len(age))
        sudden = hazard > bearable
        # Luck with failures averages 0; taking its rough price out leaves the mean and less noise.
        luck = (-np.expm1(-hazard) - sudden) * ~worn_out * self._price_of_failure
        gained[sudden] = np.minimum(
            wear.age_to_failure(part, age[sudden], bearable[sudden]), gained[sudden]
        )
        return gained, sudden | worn_out, luck
