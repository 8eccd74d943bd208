"""Continuations simulated in batches, so that only their lives take memory."""

import math
from dataclasses import dataclass

import numpy as np

from resurs_engine.arrays import Floats
from resurs_engine.forecast.expansion import Future
from resurs_engine.forecast.inputs import ForecastInputs
from resurs_engine.forecast.paths import crossing_times
from resurs_engine.progress import Progress

BATCH_VALUES = 250_000
KEPT_VALUES = 4_000_000
"""The band is read from as many of the first continuations as fit in this many numbers."""


@dataclass(frozen=True)
class Simulation:
    failures: Floats
    """When each continuation first touched a limit, sorted; infinity if it never did."""
    paths: Floats
    """The first continuations."""

    def probability(self, times: Floats) -> Floats:
        return 1 - np.searchsorted(self.failures, times, side="right") / len(self.failures)

    def time_at(self, probability: float) -> float:
        """When the probability falls below the given one; infinity if it does not."""
        count = len(self.failures)
        failed = math.floor(round((1 - probability) * count, 6))
        return float(self.failures[min(max(failed, 0), count - 1)])


def simulate(
    inputs: ForecastInputs, future: Future, times: Floats, progress: Progress
) -> Simulation:
    rng, samples = np.random.default_rng(inputs.seed), inputs.samples
    batch = BATCH_VALUES // max(len(times), len(future.functions), len(future.blur))
    failures = np.empty(samples)
    kept = []
    for done in range(0, samples, batch):
        progress(done / samples)
        paths = future.draw(min(batch, samples - done), rng)
        failures[done : done + batch] = crossing_times(inputs, times, paths)
        if done * len(times) < KEPT_VALUES:
            kept.append(paths)
    failures.sort()
    return Simulation(failures, np.concatenate(kept))
