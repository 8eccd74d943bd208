"""The state index of Dubnytskyi, Kobylin and Cherniavskyi, shared by `interval` and `gamma`.

A parameter with limit L that began at x₀ and is now x keeps the ratio q = (x − L)/(x₀ − L) of its
margin. The index keeps r = Π q (`product`) or its n-th root (`geometric`), and at an unchanged
pace the residual life is T = K · age · r / (1 − r).

Where a parameter's wear grows as tⁿ, its ratio is replaced by 1 − (1 − q)^(1/n), the share of its
time that is left.
"""

from collections.abc import Sequence
from typing import Literal, Protocol

import numpy as np
from numpy.typing import ArrayLike

from resurs_engine import checks
from resurs_engine.arrays import Floats
from resurs_engine.notices import InputError

Combine = Literal["geometric", "product"]
# A ratio this near 1 is rounding error, not wear that any instrument could see.
UNWORN = 1 - 1e-12
# K · age must not overflow, or it would pass for an unbounded life.
LARGEST = 1e100
_EXPONENTS = (0.1, 10)


class Limited(Protocol):
    @property
    def name(self) -> str: ...
    @property
    def lower_limit(self) -> object: ...
    @property
    def upper_limit(self) -> object: ...
    @property
    def exponent(self) -> float: ...


def check_index(parameters: Sequence[Limited], combine: str, max_interval: float | None) -> None:
    checks.count(len(parameters), checks.MAX_PARAMETERS, "parameters")
    checks.one_of(combine, ("geometric", "product"), "combine")
    check_interval(max_interval)
    for index, parameter in enumerate(parameters):
        checks.between(parameter.exponent, *_EXPONENTS, "parameters", index, "exponent")
        if parameter.lower_limit is None and parameter.upper_limit is None:
            raise InputError("no_limit", ("parameters", index, "lower_limit"))
        if parameter.lower_limit is not None and parameter.upper_limit is not None:
            raise InputError("two_limits", ("parameters", index, "upper_limit"))


def check_interval(max_interval: float | None) -> None:
    if max_interval is not None:
        checks.positive(max_interval, "max_interval")


def root_degree(combine: Combine, parameter_count: int) -> int:
    return parameter_count if combine == "geometric" else 1


def time_left(ratio: Floats, exponent: float) -> Floats:
    """The share of its time that is left to a parameter with this share of its margin."""
    return ratio if exponent == 1 else 1 - (1 - np.minimum(ratio, 1)) ** (1 / exponent)


@np.errstate(all="ignore")
def life_at(ratio: ArrayLike, scaled_age: float | Floats) -> Floats:
    """T for a ratio r, where `scaled_age` is K · age."""
    r = np.maximum(np.asarray(ratio, dtype=float), 0)
    return np.where(r >= UNWORN, np.inf, scaled_age * r / (1 - r))


def next_inspection(safe_life: ArrayLike, age: ArrayLike, max_interval: float | None) -> Floats:
    """Half the safe life, at most `max_interval` or, without one, the time already served."""
    longest = np.asarray(age if max_interval is None else max_interval, dtype=float)
    return np.asarray(np.minimum(np.asarray(safe_life, dtype=float) / 2, longest))
