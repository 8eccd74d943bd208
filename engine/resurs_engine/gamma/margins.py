"""Checked inputs, restated as distances from each parameter's limit."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from numbers import Real

import numpy as np

from resurs_engine import checks
from resurs_engine.arrays import Floats
from resurs_engine.gamma.model import GammaInputs, GammaParameter, Scatter
from resurs_engine.notices import InputError
from resurs_engine.state_index import LARGEST, check_index

_LEAST_SAMPLES = 1000
_ROWS_FOR_CORRELATION = 3
_ROUNDING = 1e-9


@dataclass(frozen=True)
class Margins:
    """Per parameter, in shares of its mean initial margin; `ratio` is the mean current margin.

    `sides` is 1 for a lower limit and −1 for an upper one. `correlation` is that of the values.
    """

    current: tuple[Scatter, ...]
    ratio: Floats
    sd: Floats
    initial_sd: Floats
    worst_ratio: Floats
    sides: Floats
    correlation: Floats

    @property
    def margin_correlation(self) -> Floats:
        return self.correlation * np.outer(self.sides, self.sides)


@np.errstate(all="ignore")
def margins_of(inputs: GammaInputs) -> Margins:
    _check_settings(inputs)
    readings = {
        index: np.asarray(parameter.current, dtype=float)
        for index, parameter in enumerate(inputs.parameters)
        if not isinstance(parameter.current, Real | Scatter)
    }
    current, rows = [], []
    for index, parameter in enumerate(inputs.parameters):
        initial = _scatter(parameter.initial, "parameters", index, "initial")
        now = _scatter(parameter.current, "parameters", index, "current")
        limit, side = _limit(parameter, index)
        start = side * (initial.mean - limit)
        if start <= 0:
            raise InputError("initial_past_limit", ("parameters", index, "initial"))
        margin = side * (now.mean - limit)
        worst = np.nanmin(side * (readings[index] - limit)) if index in readings else margin
        row = [margin / start, now.sd / start, initial.sd / start, worst / start, side]
        checks.finite(start + sum(row), "parameters", index, "current")
        current.append(now)
        rows.append(row)
    ratio, sd, initial_sd, worst_ratio, sides = np.array(rows).T
    if inputs.correlation is None:
        correlation = _estimated_correlation(readings, len(rows))
    else:
        correlation = _checked_correlation(inputs.correlation, len(rows))
    return Margins(tuple(current), ratio, sd, initial_sd, worst_ratio, sides, correlation)


def _check_settings(inputs: GammaInputs) -> None:
    check_index(inputs.parameters, inputs.combine, inputs.max_interval)
    for key, value in (("age", inputs.age), ("k", inputs.k)):
        checks.positive(value, key)
        checks.between(value, 1 / LARGEST, LARGEST, key)
    checks.probability(inputs.gamma, "gamma")
    checks.between(inputs.samples, _LEAST_SAMPLES, checks.MAX_SAMPLES, "samples")
    checks.not_negative(inputs.seed, "seed")
    if isinstance(inputs.coefficient, str):
        checks.one_of(inputs.coefficient, ("normal", "cantelli"), "coefficient")
    else:
        checks.not_negative(inputs.coefficient, "coefficient")


def _limit(parameter: GammaParameter, index: int) -> tuple[float, int]:
    checks.limits(parameter.lower_limit, parameter.upper_limit, "parameters", index)
    if parameter.lower_limit is not None:
        return parameter.lower_limit, 1
    assert parameter.upper_limit is not None
    return parameter.upper_limit, -1


def _scatter(value: float | Scatter | Sequence[float] | Floats, *field: str | int) -> Scatter:
    if isinstance(value, Real):
        value = Scatter(float(value))
    elif not isinstance(value, Scatter):
        readings = np.asarray(value, dtype=float)
        present = np.sort(readings[~np.isnan(readings)])
        if len(present) < 2:
            raise InputError("too_few_readings", field)
        sd = 0.0 if present[0] == present[-1] else float(present.std(ddof=1))
        value = Scatter(float(present.mean()), sd, len(present))
    checks.finite(value.mean, *field)
    checks.not_negative(value.sd, *field)
    if value.count is not None and value.count < 2:
        raise InputError("too_few_readings", field)
    return value


def _estimated_correlation(readings: dict[int, Floats], size: int) -> Floats:
    """From the spots where every parameter was read; independence where there are too few."""
    correlation = np.eye(size)
    if len(readings) < 2 or len({len(column) for column in readings.values()}) > 1:
        return correlation
    table = np.array(list(readings.values()))
    table = table[:, ~np.isnan(table).any(axis=0)]
    if table.shape[1] >= _ROWS_FOR_CORRELATION:
        varies = np.ptp(table, axis=1) > 0
        estimate = np.where(np.outer(varies, varies), np.nan_to_num(np.corrcoef(table)), 0)
        correlation[np.ix_(list(readings), list(readings))] = estimate
        np.fill_diagonal(correlation, 1)
    return correlation


def _checked_correlation(given: Sequence[Sequence[float]] | Floats, size: int) -> Floats:
    field = ("correlation",)
    if len(given) != size or any(len(row) != size for row in given):
        raise InputError("correlation_size", field, size=size)
    matrix = np.array(given, dtype=float)
    for value in matrix.flat:
        if not math.fabs(value) <= 1 + _ROUNDING:
            raise InputError("out_of_bounds", field, value=float(value), least=-1, most=1)
    if abs(matrix - matrix.T).max() > _ROUNDING or abs(np.diag(matrix) - 1).max() > _ROUNDING:
        raise InputError("correlation_form", field)
    if np.linalg.eigvalsh(matrix)[0] < -_ROUNDING:
        raise InputError("correlation_impossible", field)
    return matrix
