"""The inputs of the interval method, and the answer for one element."""

from collections.abc import Sequence
from dataclasses import KW_ONLY, dataclass
from typing import NamedTuple

from resurs_engine.arithmetic import Interval
from resurs_engine.notices import Notice
from resurs_engine.results import Result
from resurs_engine.state_index import Combine


class Range(NamedTuple):
    lo: float
    hi: float


Known = float | tuple[float, float] | Interval
"""A number, a (lo, hi) pair or, for a survey, an `Interval` with an entry for each element."""


@dataclass(frozen=True)
class IntervalParameter:
    """A measured property with exactly one limit. Its wear grows as time to the `exponent`."""

    name: str
    initial: Known
    current: Known
    lower_limit: Known | None = None
    upper_limit: Known | None = None
    _: KW_ONLY
    exponent: float = 1.0


@dataclass(frozen=True)
class IntervalInputs:
    """`max_interval` caps the time to the next inspection; without it the age does."""

    age: Known
    parameters: Sequence[IntervalParameter]
    k: Known = 1.0
    combine: Combine = "geometric"
    max_interval: float | None = None


@dataclass(frozen=True, repr=False)
class IntervalLife(Result):
    """`life` and `ratio` are the index's; `own_lives` and `own_ratios` follow the parameters.

    An own ratio is the share of its time that a parameter has left: with steady wear, of its
    margin. `weakest` indexes the parameter with the shortest own life. The states are None where a
    limit may be zero, since a margin is relative to its limit.
    """

    _shown = ("safe_life", "life", "next_inspection")

    safe_life: float
    life: Range
    ratio: Range
    state: Range | None
    initial_state: Range | None
    own_lives: tuple[Range, ...]
    own_ratios: tuple[Range, ...]
    weakest: int
    next_inspection: float
    warnings: tuple[Notice, ...]


def enclose(known: Known) -> Interval:
    return Interval(*known) if isinstance(known, tuple | list) else Interval.of(known)
