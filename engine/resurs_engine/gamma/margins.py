"""Checked inputs, restated as distances from each parameter's limit."""

from dataclasses import dataclass

import numpy as np

from resurs_engine import checks, grouped
from resurs_engine.arrays import Bools, Floats, Ints
from resurs_engine.gamma.correlation import checked_correlation, estimated_correlation
from resurs_engine.gamma.model import Elements, GammaInputs, GammaParameter
from resurs_engine.notices import FieldPath, Notice
from resurs_engine.scatter import Scatters, readings_of, scatters_of
from resurs_engine.state_index import LARGEST, check_index

_LEAST_SAMPLES = 1000


@dataclass(frozen=True)
class Margins:
    """A row for each element and a column for each parameter, in shares of the initial margin.

    `ratio` is the mean current margin. `sides` is 1 for a lower limit and −1 for an upper one.
    `correlation` is that of the values. The rows of the elements in `errors` mean nothing.
    """

    current: list[Scatters]
    limits: list[Scatters]
    ratio: Floats
    sd: Floats
    initial_sd: Floats
    limit_sd: Floats
    worst_ratio: Floats
    count: Ints
    limit_count: Ints
    sides: Floats
    exponents: list[float]
    correlation: Floats
    errors: dict[int, Notice]


class _Errors(dict[int, Notice]):
    def refuse(self, where: Bools, code: str, field: FieldPath, **values: Floats) -> None:
        for index in np.flatnonzero(where).tolist():
            own = {name: float(array[index]) for name, array in values.items()}
            self.setdefault(index, Notice(code, own, field))

    def checked(self, found: Scatters, field: FieldPath) -> Scatters:
        self.refuse((found.count == 0) | (found.count == 1), "too_few_readings", field)
        self.refuse(~np.isfinite(found.mean + found.sd), "not_finite", field)
        self.refuse(found.sd < 0, "negative", field, value=found.sd)
        return found


def check_settings(inputs: GammaInputs) -> None:
    check_index(inputs.parameters, inputs.combine, inputs.max_interval)
    checks.probability(inputs.gamma, "gamma")
    if inputs.samples is not None:
        checks.between(inputs.samples, _LEAST_SAMPLES, checks.MAX_SAMPLES, "samples")
    if isinstance(inputs.coefficient, str):
        checks.one_of(inputs.coefficient, ("normal", "cantelli"), "coefficient")
    else:
        checks.not_negative(inputs.coefficient, "coefficient")


@np.errstate(all="ignore")
def margins_of(inputs: GammaInputs, elements: Elements) -> Margins:
    errors, size = _Errors(), len(elements)
    for key, value in (("age", elements.age), ("k", elements.k)):
        errors.refuse(~np.isfinite(value), "not_finite", (key,))
        errors.refuse(value <= 0, "not_positive", (key,), value=value)
        least, most = np.full(size, 1 / LARGEST), np.full(size, LARGEST)
        outside = (value < least) | (value > most)
        errors.refuse(outside, "out_of_bounds", (key,), value=value, least=least, most=most)
    sides = np.array([-1.0 if p.lower_limit is None else 1.0 for p in inputs.parameters])
    current, limits, shares = zip(
        *(
            _parameter(parameter, ("parameters", index), sides[index], elements, errors)
            for index, parameter in enumerate(inputs.parameters)
        ),
        strict=True,
    )
    table = np.array(shares).transpose(1, 2, 0)
    table[:, list(errors)] = 0
    if inputs.correlation is None:
        readings = [readings_of(parameter.current) for parameter in inputs.parameters]
        correlation = estimated_correlation(readings, elements.of_reading, size)
    else:
        correlation = np.tile(checked_correlation(inputs.correlation, len(sides)), (size, 1, 1))
    counts = (np.array([found.count for found in part]).T for part in (current, limits))
    exponents = [parameter.exponent for parameter in inputs.parameters]
    ratio, sd, initial_sd, limit_sd, worst = table
    count, limit_count = counts
    return Margins(
        list(current),
        list(limits),
        ratio,
        sd,
        initial_sd,
        limit_sd,
        worst,
        count,
        limit_count,
        sides,
        exponents,
        correlation,
        errors,
    )


def _parameter(
    parameter: GammaParameter, place: FieldPath, side: float, elements: Elements, errors: _Errors
) -> tuple[Scatters, Scatters, Floats]:
    def scatters(key: str) -> Scatters:
        found = scatters_of(getattr(parameter, key), owner, size, *place, key)
        return errors.checked(
            found.certain_where_even() if key == limit_key else found, (*place, key)
        )

    owner, size = elements.of_reading, len(elements)
    limit_key = "lower_limit" if side > 0 else "upper_limit"
    initial, now, limit = scatters("initial"), scatters("current"), scatters(limit_key)
    start = side * (initial.mean - limit.mean)
    errors.refuse(start <= 0, "initial_past_limit", (*place, "initial"))
    margin = worst = side * (now.mean - limit.mean)
    if (readings := readings_of(parameter.current)) is not None:
        owner = np.zeros(len(readings), np.intp) if owner is None else owner
        beside, own = limit.mean[owner], readings_of(getattr(parameter, limit_key))
        if own is not None and len(own) == len(readings):
            beside = np.where(np.isnan(own), beside, own)
        worst = np.minimum(grouped.least(side * (readings - beside), owner, size), margin)
    shares = np.array([margin, now.sd, initial.sd, limit.sd, worst]) / start
    errors.refuse(~np.isfinite(start + shares.sum(axis=0)), "not_finite", (*place, "current"))
    return now, limit, shares
