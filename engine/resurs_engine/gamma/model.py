"""The inputs of the gamma-percent method."""

from collections.abc import Sequence
from dataclasses import KW_ONLY, dataclass
from typing import Literal

from resurs_engine.arrays import Floats, Ints
from resurs_engine.conversion import Seed
from resurs_engine.scatter import Scattered
from resurs_engine.state_index import Combine

DEFAULT_SAMPLES = 200_000


@dataclass(frozen=True)
class GammaParameter:
    """A measured property with exactly one limit. Its wear grows as time to the `exponent`.

    `current` and the limit may be the readings themselves, NaN where missing. Readings at the same
    position are taken as from the same spot, which gives the correlation of the parameters.
    """

    name: str
    initial: Scattered
    current: Scattered
    lower_limit: Scattered | None = None
    upper_limit: Scattered | None = None
    _: KW_ONLY
    exponent: float = 1.0


@dataclass(frozen=True)
class GammaInputs:
    """`correlation` is that of the current values; `coefficient` is the t of the linearised bound.

    `max_interval` caps the time to the next inspection; without it the age does. `samples` is the
    number of random cases; with None, fewer are spread evenly, which is far quicker.
    """

    age: float
    parameters: Sequence[GammaParameter]
    k: float = 1.0
    combine: Combine = "geometric"
    gamma: float = 0.9
    correlation: Sequence[Sequence[float]] | Floats | None = None
    coefficient: float | Literal["normal", "cantelli"] = "normal"
    max_interval: float | None = None
    samples: int | None = DEFAULT_SAMPLES
    seed: Seed = 0


@dataclass(frozen=True)
class Elements:
    """Each element's age and K, in place of the inputs', and the element of each reading."""

    age: Floats
    k: Floats
    of_reading: Ints | None = None

    def __len__(self) -> int:
        return len(self.age)
