"""The inputs of the gamma-percent method."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

from resurs_engine.arrays import Floats
from resurs_engine.state_index import Combine

DEFAULT_SAMPLES = 200_000


@dataclass(frozen=True)
class Scatter:
    """A normal value; `count` is the number of readings behind it, where it was estimated."""

    mean: float
    sd: float = 0.0
    count: int | None = None


@dataclass(frozen=True)
class GammaParameter:
    """A measured property with exactly one limit.

    `current` may be the readings themselves, NaN where missing. Readings at the same position in
    different parameters are taken as from the same spot, which gives their correlation.
    """

    name: str
    initial: float | Scatter
    current: float | Scatter | Sequence[float] | Floats
    lower_limit: float | None = None
    upper_limit: float | None = None


@dataclass(frozen=True)
class GammaInputs:
    """`correlation` is that of the current values; `coefficient` is the t of the linearised bound.

    `max_interval` caps the time to the next inspection; without it the age does.
    """

    age: float
    parameters: Sequence[GammaParameter]
    k: float = 1.0
    combine: Combine = "geometric"
    gamma: float = 0.9
    correlation: Sequence[Sequence[float]] | Floats | None = None
    coefficient: float | Literal["normal", "cantelli"] = "normal"
    max_interval: float | None = None
    samples: int = DEFAULT_SAMPLES
    seed: int = 0
