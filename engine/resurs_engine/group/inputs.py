"""The inputs of the method, checked and turned into a sample on the logarithmic scale."""

from collections.abc import Sequence
from dataclasses import KW_ONLY, dataclass
from typing import Literal

import numpy as np

from resurs_engine import checks
from resurs_engine.arrays import Bools, Floats
from resurs_engine.conversion import column, has_column, number_column
from resurs_engine.notices import InputError

Distribution = Literal["weibull", "lognormal"]
Numbers = Sequence[float] | Floats

BOLTZMANN = 8.617333262e-5  # eV/K
ABSOLUTE_ZERO = -273.15
MAX_COUNT = 1_000_000_000
SHAPES = (0.05, 100.0)
# Logarithms that differ by less than this are the same value, apart from rounding.
RESOLUTION = 1e-7
# The chance of failing within a narrower share of the age is lost in rounding.
_NARROWEST = 1e-5


@dataclass(frozen=True)
class Lives:
    """A row for each unit, or for `count` like units, that `failed` or was working at `time`.

    A failure with a `last_working` time happened between then and `time`; a row with no `time`
    still worked then. `entry` is the age at which a unit's record began. NaN leaves these out.
    """

    time: Numbers
    failed: Numbers | Bools
    count: Numbers | None = None
    celsius: Numbers | None = None
    load: Numbers | None = None
    _: KW_ONLY
    last_working: Numbers | None = None
    entry: Numbers | None = None


@dataclass(frozen=True)
class GroupInputs:
    """`data` may also be a data frame or a mapping with the columns of `Lives`."""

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
    """The rows that carry information; the first `failed_rows` of them are failures.

    Of those, the ones after `exact_rows` happened since `log_start`. That and `log_entry` are −∞
    for an age of 0.
    """

    log_time: Floats
    log_start: Floats
    log_entry: Floats
    exact_rows: int
    count: Floats
    failed_rows: int
    stresses: tuple[Stress, ...]

    @property
    def failures(self) -> int:
        return int(self.count[: self.failed_rows].sum())

    @property
    def between(self) -> slice:
        """The failures found at inspections."""
        return slice(self.exact_rows, self.failed_rows)

    @property
    def late(self) -> Bools:
        return np.isfinite(self.log_entry)

    @property
    def is_plain(self) -> bool:
        return self.exact_rows == self.failed_rows and not self.late.any()


def checked_sample(inputs: GroupInputs) -> Sample:
    _check_options(inputs)
    time, start, entry, failed, count = _checked_rows(inputs.data)
    informative = (time > entry) & (count > 0)
    exact = failed & (start >= time * (1 - _NARROWEST))
    kinds = [np.flatnonzero(informative & kind) for kind in (exact, failed & ~exact, ~failed)]
    rows = np.concatenate(kinds)
    if rows.size == 0:
        raise InputError("no_service", ("data",))
    stresses = []
    for name, use, least in (
        ("celsius", inputs.use_celsius, ABSOLUTE_ZERO),
        ("load", inputs.use_load, 0.0),
    ):
        if not has_column(inputs.data, name):
            if use is not None:
                raise InputError(f"no_{name}_column", (f"use_{name}",))
            continue
        levels = _column(inputs.data, name)
        _refuse(levels <= least, f"impossible_{name}", name, levels)
        if stress := _varying_stress(name, levels[rows], use, least):
            stresses.append(stress)
    with np.errstate(divide="ignore"):
        log_time, log_start, log_entry = (np.log(ages[rows]) for ages in (time, start, entry))
    failed_rows = kinds[0].size + kinds[1].size
    return Sample(
        log_time, log_start, log_entry, kinds[0].size, count[rows], failed_rows, tuple(stresses)
    )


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


def _checked_rows(lives: Lives) -> tuple[Floats, Floats, Floats, Bools, Floats]:
    """Each row's time, when it was last known to work, its entry, whether it failed, its count."""
    if not np.size(column(lives, "time", "data")):
        raise InputError("no_service", ("data",))
    inspected = has_column(lives, "last_working")
    time = _column(lives, "time", gaps=inspected)
    seen, entry = (
        _column(lives, name, gaps=True) if has_column(lives, name) else np.full(len(time), np.nan)
        for name in ("last_working", "entry")
    )
    by_times = inspected and not has_column(lives, "failed")
    status = 1.0 * ~np.isnan(time) if by_times else _column(lives, "failed")
    failed = status == 1
    for name, ages in (("time", time), ("last_working", seen), ("entry", entry)):
        _refuse(ages < 0, "negative_time", name, ages)
    _refuse(~failed & (status != 0), "not_a_status", "failed", status)
    _refuse(np.isnan(time) & (failed | np.isnan(seen)), "no_time", "time", time)
    _refuse(failed & (seen > time), "working_after_failure", "last_working", seen)
    count = np.ones_like(time)
    if has_column(lives, "count"):
        count = _column(lives, "count")
        improper = (count < 0) | (count > MAX_COUNT) | (count != np.floor(count))
        _refuse(improper, "not_a_count", "count", count)
    _refuse(failed & (time == 0) & (count > 0), "failed_at_zero", "time", time)
    time, entry = np.fmax(time, seen), np.nan_to_num(entry)
    _refuse((entry > time) | (failed & (entry == time) & (entry > 0)), "late_entry", "entry", entry)
    return time, np.where(np.isnan(seen), time, np.maximum(seen, entry)), entry, failed, count


def _column(lives: Lives, name: str, gaps: bool = False) -> Floats:
    values = number_column(lives, name, "data")
    if values.shape != (np.size(column(lives, "time")),):
        raise InputError("unequal_columns", ("data", name))
    _refuse(np.isinf(values) if gaps else ~np.isfinite(values), "not_finite", name, values)
    return values


def _refuse(wrong: Bools, code: str, name: str, values: Floats) -> None:
    if wrong.any():
        row = int(wrong.argmax())
        raise InputError(code, ("data", name, row), value=float(values[row]))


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
