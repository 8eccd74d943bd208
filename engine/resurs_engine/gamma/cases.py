"""Standard draws for the simulation. All elements share them, which also ranks them fairly."""

import math
from dataclasses import dataclass
from functools import lru_cache
from typing import Literal, Protocol

import numpy as np

from resurs_engine import lattice
from resurs_engine.arrays import Floats

NUMBERS_AT_ONCE = 2_000_000
Source = Literal["current", "initial", "limit"]


class Cases(Protocol):
    @property
    def length(self) -> int: ...

    def normals(self, source: Source) -> Floats:
        """A row for each parameter."""

    def student_factors(self, source: Source, count: int) -> Floats:
        """Turns normal draws into new readings, given `count` earlier ones."""


def batches(samples: int | None, seed: int, size: int) -> list[Cases]:
    """For `size` parameters: the random `samples` in parts that fit in memory, or a lattice."""
    if samples is None:
        return [_Even(seed, size, lattice.FEW if size < 3 else lattice.MANY)]
    parts = math.ceil(samples * size / NUMBERS_AT_ONCE)
    lengths = np.diff(np.linspace(0, samples, parts + 1).astype(int)).tolist()
    return [_Random(seed, size, length, batch) for batch, length in enumerate(lengths)]


@dataclass(frozen=True)
class _Random:
    seed: int
    size: int
    length: int
    batch: int

    def normals(self, source: Source) -> Floats:
        stream = {"current": (0,), "initial": (1,), "limit": (0, 0, 1)}[source]
        return _random_normals((self.seed, self.batch, *stream), self.size, self.length)

    def student_factors(self, source: Source, count: int) -> Floats:
        stream = (count,) if source == "current" else (count, 0, 1)
        return _random_factors((self.seed, self.batch, *stream), count, self.length)


@dataclass(frozen=True)
class _Even:
    seed: int
    size: int
    length: int

    def normals(self, source: Source) -> Floats:
        first = {"current": 0, "limit": self.size + 1, "initial": 2 * self.size + 2}[source]
        rows = range(first, first + self.size)
        return np.array([lattice.normals(self.length, self.seed, row) for row in rows])

    def student_factors(self, source: Source, count: int) -> Floats:
        dimension = self.size if source == "current" else 2 * self.size + 1
        factors = lattice.student_factors(self.length, self.seed, dimension, count - 1)
        return math.sqrt(1 + 1 / count) * factors


@lru_cache(maxsize=3)
def _random_normals(seeds: tuple[int, ...], size: int, length: int) -> Floats:
    return np.random.default_rng(seeds).standard_normal((size, length))


@lru_cache(maxsize=16)
def _random_factors(seeds: tuple[int, ...], count: int, length: int) -> Floats:
    chi_square = np.random.default_rng(seeds).chisquare(count - 1, length)
    return np.asarray(np.sqrt((1 + 1 / count) * (count - 1) / chi_square))
