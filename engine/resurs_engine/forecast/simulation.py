"""Continuations simulated in batches, so that only their lives take memory."""

import math
from collections.abc import Iterable, Iterator
from dataclasses import dataclass

import numpy as np

from resurs_engine.arrays import Floats
from resurs_engine.conversion import whole_seed
from resurs_engine.forecast.expansion import Draws, Lottery
from resurs_engine.forecast.inputs import ForecastInputs
from resurs_engine.forecast.model import Model
from resurs_engine.forecast.paths import crossing_times
from resurs_engine.progress import Progress

BATCH_VALUES = 250_000
KEPT_VALUES = 4_000_000
"""The band is read from as many of the first continuations as fit in this many numbers."""
SHARED_VALUES = 4_000_000
"""How many random numbers are kept for the next units of a fleet."""


@dataclass(frozen=True)
class Simulation:
    failures: Floats
    """When each continuation first touched a limit, sorted; infinity if it never did."""
    paths: Floats
    """The first continuations, on the model's scale."""

    def probability(self, times: Floats) -> Floats:
        return 1 - np.searchsorted(self.failures, times, side="right") / len(self.failures)

    def time_at(self, probability: float) -> float:
        """When the probability falls below the given one; infinity if it does not."""
        count = len(self.failures)
        failed = math.floor(round((1 - probability) * count, 6))
        return float(self.failures[min(max(failed, 0), count - 1)])


@dataclass(frozen=True)
class _Plan:
    lottery: Lottery
    seed: int
    samples: int
    batch: int

    @property
    def size(self) -> int:
        return self.samples * (self.lottery.terms + self.lottery.blurs + 2)

    def draws(self) -> Iterator[Draws]:
        rng = np.random.default_rng(self.seed)
        for done in range(0, self.samples, self.batch):
            yield self.lottery.draw(min(self.batch, self.samples - done), rng)


class SharedDraws:
    """Units of one fleet start from one seed, so most would draw the very same numbers again."""

    def __init__(self) -> None:
        self._kept: dict[_Plan, list[Draws]] = {}

    def of(self, plan: _Plan) -> Iterable[Draws]:
        if plan.size > SHARED_VALUES:
            return plan.draws()
        self._kept[plan] = self._kept.pop(plan, []) or list(plan.draws())
        while sum(kept.size for kept in self._kept) > SHARED_VALUES:
            del self._kept[next(iter(self._kept))]  # the one unused for longest
        return self._kept[plan]


def simulate(
    inputs: ForecastInputs,
    model: Model,
    times: Floats,
    progress: Progress,
    shared: SharedDraws | None = None,
) -> Simulation:
    future = model.future
    if model.scale:
        inputs = model.scale.with_limits(inputs)
    samples = inputs.samples
    batch = BATCH_VALUES // max(len(times), len(future.functions), len(future.blur))
    failures = np.empty(samples)
    kept = []
    plan = _Plan(future.lottery, whole_seed(inputs.seed), samples, batch)
    for number, draws in enumerate(shared.of(plan) if shared else plan.draws()):
        done = number * batch
        progress(done / samples)
        paths = future.paths(draws)
        failures[done : done + batch] = crossing_times(inputs, times, paths)
        if done * len(times) < KEPT_VALUES:
            kept.append(paths)
    failures.sort()
    return Simulation(failures, np.concatenate(kept))
