"""The inputs of the method, checked and turned into a sample on the logarithmic scale."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

import numpy as np

from resurs_engine import checks
from resurs_engine.arrays import Bools, Floats
from resurs_engine.notices import InputError

Distribution = Literal["weibull", "lognormal"]
Numbers = Sequence[float] | Floats

BOLTZMANN = 8.617333262e-5  # eV/K
ABSOLUTE_ZERO = -273.15
MAX_COUNT = 1_000_000_000
SHAPES = (0.05, 100.0)
# Logarithms that differ by less than this are the same value, apart from rounding.
RESOLUTION = 1e-7


@dataclass(frozen=True)
class Lives:
    """A row for each unit, or for `count` like units, that `failed` or was working at `time`."""

    time: Numbers
    failed: Numbers | Bools
    count: Numbers | None = None
    celsius: Numbers | None = None
    load: Numbers | None = None


@dataclass(frozen=True)
class GroupInputs:
    data: Lives
    distribution: Distribution | Literal["auto"] = "auto"
    shape: float | None = None
    age: float = 0.0
    gamma: float = 0.9
    confidence: float = 0.9
    use_celsius: float | None = None
    use_load: float | None = None


@dataclass(frozen=True)
class Stress:
    """A test condition that varies: its level in each row of the sample, and in use."""

    name: str
    levels: Floats
    use: float

    def term(self, levels: Floats) -> Floats:
        """What the stress's coefficient multiplies in μ, counted from the use conditions."""
        if self.name == "load":
            return np.asarray(np.log(self.use) - np.log(levels))
        return (1 / (levels - ABSOLUTE_ZERO) - 1 / (self.use - ABSOLUTE_ZERO)) / BOLTZMANN


@dataclass(frozen=True)
class Sample:
    """The rows that carry information; the first `failed_rows` of them are failures."""

    log_time: Floats
    count: Floats
    failed_rows: int
    stresses: tuple[Stress, ...]

    @property
    def failures(self) -> int:
        return int(self.count[: self.failed_rows].sum())


def checked_sample(inputs: GroupInputs) -> Sample:
    _check_options(inputs)
    time, failed, count = _checked_rows(inputs.data)
    informative = (time > 0) & (count > 0)
    failures = np.flatnonzero(informative & failed)
    rows = np.concatenate([failures, np.flatnonzero(informative & ~failed)])
    if rows.size == 0:
        raise InputError("no_service", ("data",))
    stresses = []
    for name, use, least in (
        ("celsius", inputs.use_celsius, ABSOLUTE_ZERO),
        ("load", inputs.use_load, 0.0),
    ):
        if getattr(inputs.data, name) is None:
            if use is not None:
                raise InputError(f"no_{name}_column", (f"use_{name}",))
            continue
        levels = _column(inputs.data, name)
        _refuse(levels <= least, f"impossible_{name}", name, levels)
        if stress := _varying_stress(name, levels[rows], use, least):
            stresses.append(stress)
    return Sample(np.log(time[rows]), count[rows], failures.size, tuple(stresses))


def _check_options(inputs: GroupInputs) -> None:
    checks.one_of(inputs.distribution, ("auto", "weibull", "lognormal"), "distribution")
    checks.not_negative(inputs.age, "age")
    checks.probability(inputs.gamma, "gamma")
    checks.probability(inputs.confidence, "confidence")
    if inputs.confidence <= 0.5:
        raise InputError("low_confidence", ("confidence",), value=inputs.confidence)
    if inputs.shape is not None:
        checks.between(inputs.shape, *SHAPES, "shape")
        if inputs.distribution == "lognormal":
            raise InputError("shape_needs_weibull", ("shape",))


def _checked_rows(lives: Lives) -> tuple[Floats, Bools, Floats]:
    if len(lives.time) == 0:
        raise InputError("no_service", ("data",))
    time, status = _column(lives, "time"), _column(lives, "failed")
    failed = status == 1
    _refuse(time < 0, "negative_time", "time", time)
    _refuse(~failed & (status != 0), "not_a_status", "failed", status)
    if lives.count is None:
        count = np.ones_like(time)
    else:
        count = _column(lives, "count")
        improper = (count < 0) | (count > MAX_COUNT) | (count != np.floor(count))
        _refuse(improper, "not_a_count", "count", count)
    _refuse(failed & (time == 0) & (count > 0), "failed_at_zero", "time", time)
    return time, failed, count


def _column(lives: Lives, name: str) -> Floats:
    values = np.asarray(getattr(lives, name), dtype=float)
    if values.shape != (len(lives.time),):
        raise InputError("unequal_columns", ("data", name))
    _refuse(~np.isfinite(values), "not_finite", name, values)
    return values


def _refuse(wrong: Bools, code: str, column: str, values: Floats) -> None:
    if wrong.any():
        row = int(wrong.argmax())
        raise InputError(code, ("data", column, row), value=float(values[row]))


def _varying_stress(name: str, levels: Floats, use: float | None, least: float) -> Stress | None:
    """None where every unit ran at the use level, so that the column adds nothing."""
    field = f"use_{name}"
    if use is not None:
        checks.finite(use, field)
        if use <= least:
            raise InputError(f"impossible_{name}", (field,), value=use)
    if np.ptp(np.log(levels - least)) > RESOLUTION:
        if use is None:
            raise InputError(f"no_use_{name}", (field,))
        return Stress(name, levels, use)
    if use is not None and abs(np.log(use - least) - np.log(levels[0] - least)) > RESOLUTION:
        raise InputError("one_stress_level", (field,), level=float(levels[0]))
    return None
