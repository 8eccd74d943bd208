"""The interval method on arrays: any number of elements at once."""

import math
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from resurs_engine.arithmetic import Interval
from resurs_engine.arrays import Bools, Floats, Ints
from resurs_engine.interval import bounds
from resurs_engine.interval.model import IntervalInputs, IntervalLife, Range, enclose
from resurs_engine.notices import FieldPath, Notice, notice
from resurs_engine.results import Result
from resurs_engine.state_index import LARGEST, UNWORN, check_index, next_inspection, root_degree

_Ranges = tuple[Range, ...]
_Row = tuple[float, Range, Range, Range | None, Range | None, _Ranges, _Ranges, int, float]


@dataclass(frozen=True, repr=False)
class IntervalSurvey(Result):
    """As `IntervalLife`, with a last axis of elements. Those in `errors` have NaN for a life."""

    _shown = ("safe_life", "next_inspection")

    inputs: IntervalInputs
    safe_life: Floats
    life: Interval
    ratio: Interval
    state: Interval
    initial_state: Interval
    own_lives: Interval
    own_ratios: Interval
    weakest: Ints
    next_inspection: Floats
    errors: dict[int, Notice]

    def elements(self) -> Iterator[IntervalLife | Notice]:
        """Each element's answer with its warnings, or the reason why it has none."""
        names = [parameter.name for parameter in self.inputs.parameters]
        rows: Iterator[_Row] = zip(
            self.safe_life.tolist(),
            _ranges(self.life),
            _ranges(self.ratio),
            _states(self.state),
            _states(self.initial_state),
            zip(*(_ranges(self.own_lives[i]) for i in range(len(names))), strict=True),
            zip(*(_ranges(self.own_ratios[i]) for i in range(len(names))), strict=True),
            self.weakest.tolist(),
            self.next_inspection.tolist(),
            strict=True,
        )
        for index, row in enumerate(rows):
            if index in self.errors:
                yield self.errors[index]
            else:
                safe_life, life, _, _, _, _, own_ratios, _, _ = row
                warnings = tuple(_warnings(safe_life, life, names, own_ratios))
                yield IntervalLife(*row, warnings)


def interval_survey(inputs: IntervalInputs) -> IntervalSurvey:
    """Lives of many elements. A fault in one element's numbers does not stop the others.

    >>> from resurs_engine.interval import IntervalParameter
    >>> walls = IntervalParameter("wall", 10, Interval([8.5, 7.5], [9, 8]), lower_limit=6)
    >>> interval_survey(IntervalInputs(12, [walls])).headline.round(1).tolist()
    [20.0, 7.2]
    """
    check_index(inputs.parameters, inputs.combine, inputs.max_interval)
    given = ranges_by_field(inputs)
    initial, current = _falling(inputs, given, "initial"), _falling(inputs, given, "current")
    limit = _falling(inputs, given, "lower_limit", "upper_limit")
    errors = _errors(given, starts_past_limit=initial.lo <= limit.hi)
    refused = np.zeros(initial.lo.shape[1])
    refused[list(errors)] = np.nan

    degree = root_degree(inputs.combine, len(inputs.parameters))
    scaled_age = given["age",] * given["k",]
    exponents = [parameter.exponent for parameter in inputs.parameters]
    own_ratios = bounds.time_left(bounds.margin_ratio(initial, current, limit), exponents)
    ratio = bounds.combined(own_ratios, degree)
    own_lives = _marked(bounds.life(own_ratios, scaled_age), refused)
    life = _marked(bounds.life(ratio, scaled_age), refused)
    safe_life = np.minimum(life.lo, own_lives.lo.min(axis=0))
    return IntervalSurvey(
        inputs=inputs,
        safe_life=safe_life,
        life=life,
        ratio=ratio,
        state=_state(current, limit, degree),
        initial_state=_state(initial, limit, degree),
        own_lives=own_lives,
        own_ratios=own_ratios,
        weakest=own_ratios.lo.argmin(axis=0),
        next_inspection=next_inspection(safe_life, given["age",].lo, inputs.max_interval),
        errors=errors,
    )


def ranges_by_field(inputs: IntervalInputs) -> dict[FieldPath, Interval]:
    """Every range among the inputs, broadcast to one entry per element."""
    given: dict[FieldPath, Interval] = {("age",): enclose(inputs.age), ("k",): enclose(inputs.k)}
    for index, parameter in enumerate(inputs.parameters):
        for key in ("lower_limit", "upper_limit", "initial", "current"):
            if (known := getattr(parameter, key)) is not None:
                given["parameters", index, key] = enclose(known)
    shape = np.broadcast_shapes((1,), *(value.lo.shape for value in given.values()))
    return {
        field: Interval(np.broadcast_to(value.lo, shape), np.broadcast_to(value.hi, shape))
        for field, value in given.items()
    }


def _falling(inputs: IntervalInputs, given: dict[FieldPath, Interval], *keys: str) -> Interval:
    rows = []
    for index, parameter in enumerate(inputs.parameters):
        value = next(given[f] for key in keys if (f := ("parameters", index, key)) in given)
        rows.append(value if parameter.upper_limit is None else -value)
    return Interval([row.lo for row in rows], [row.hi for row in rows])


def _errors(given: dict[FieldPath, Interval], starts_past_limit: Bools) -> dict[int, Notice]:
    errors: dict[int, Notice] = {}

    def refuse(where: Bools, code: str, field: FieldPath, **values: Floats) -> None:
        for index in np.flatnonzero(where).tolist():
            own = {name: float(array[index]) for name, array in values.items()}
            errors.setdefault(index, Notice(code, own, field))

    for field, value in given.items():
        refuse(~(np.maximum(abs(value.lo), abs(value.hi)) <= LARGEST), "not_finite", field)
        refuse(value.lo > value.hi, "reversed_range", field, low=value.lo, high=value.hi)
        if field in (("age",), ("k",)):
            refuse(value.lo <= 0, "not_positive", field, value=value.lo)
    for index, past in enumerate(starts_past_limit):
        refuse(past, "initial_past_limit", ("parameters", index, "initial"))
    return errors


def _marked(value: Interval, refused: Floats) -> Interval:
    return Interval(value.lo + refused, value.hi + refused)


def _state(value: Interval, limit: Interval, degree: int) -> Interval:
    undefined = np.where(limit.holds(0).any(axis=0), np.nan, 0)
    return _marked(bounds.combined(bounds.margin(value, limit), degree), undefined)


def _ranges(value: Interval) -> list[Range]:
    return list(map(Range, value.lo.tolist(), value.hi.tolist()))


def _states(value: Interval) -> list[Range | None]:
    return [None if math.isnan(state.lo) else state for state in _ranges(value)]


def _warnings(
    safe_life: float, life: Range, names: list[str], own_ratios: tuple[Range, ...]
) -> Iterator[Notice]:
    if math.isinf(safe_life):
        yield notice("no_wear")
        return
    for index, (name, ratio) in enumerate(zip(names, own_ratios, strict=True)):
        field = ("parameters", index, "current")
        if ratio.hi == 0:
            yield notice("past_limit", field, name=name)
        elif ratio.lo == 0:
            yield notice("partly_past_limit", field, name=name)
        elif ratio.lo >= UNWORN:
            yield notice("unworn_parameter", field, name=name)
    if math.isinf(life.hi) and math.isfinite(life.lo):
        yield notice("unbounded_top")
