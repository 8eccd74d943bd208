"""The interval life of one element, and which input is most worth knowing better."""

import math
from dataclasses import dataclass, replace

import numpy as np

from resurs_engine.arithmetic import Interval
from resurs_engine.interval.model import IntervalInputs, IntervalLife, Range
from resurs_engine.interval.survey import interval_survey, ranges_by_field
from resurs_engine.notices import FieldPath, InputError, Notice


@dataclass(frozen=True)
class Narrowing:
    """The result if the input at `field` were known to be the middle of its range.

    `share` is the part of the life's width that would go: 1 if an unbounded life would get a top,
    0 if it would not.
    """

    field: FieldPath
    life: Range
    safe_life: float
    share: float


@dataclass(frozen=True, repr=False)
class IntervalResult(IntervalLife):
    """`narrowing` has an entry for each input that is a true range, the most useful first."""

    inputs: IntervalInputs
    narrowing: tuple[Narrowing, ...]


def interval_life(inputs: IntervalInputs) -> IntervalResult:
    """The range of one element's life, from the ranges of its inputs.

    >>> from resurs_engine.interval import IntervalParameter
    >>> wall = IntervalParameter("wall", initial=(9.8, 10.2), current=(8.2, 8.7), lower_limit=6)
    >>> round(interval_life(IntervalInputs(age=12, parameters=[wall])).headline, 1)
    13.2
    """
    given = ranges_by_field(inputs)
    if given["age",].lo.size != 1:
        raise ValueError("interval_life takes one element; use interval_survey for arrays")
    uncertain = [field for field, value in given.items() if value.lo[0] < value.hi[0]]
    life, *trials = interval_survey(_with_trials(inputs, given, uncertain)).elements()
    if isinstance(life, Notice):
        raise InputError(life.code, life.field, **life.values)
    narrowing = [
        Narrowing(field, trial.life, trial.safe_life, _width_removed(life.life, trial.life))
        for field, trial in zip(uncertain, trials, strict=True)
        if isinstance(trial, IntervalLife)
    ]
    narrowing.sort(key=lambda item: (-item.share, -item.safe_life))
    return IntervalResult(**vars(life), inputs=inputs, narrowing=tuple(narrowing))


@np.errstate(invalid="ignore")
def _with_trials(
    inputs: IntervalInputs, given: dict[FieldPath, Interval], uncertain: list[FieldPath]
) -> IntervalInputs:
    """A survey of the element as given, followed by a copy for each input made exact."""

    def trials(*field: str | int) -> Interval:
        value = given[field]
        exact = np.array([False, *(other == field for other in uncertain)])
        middle = value.lo / 2 + value.hi / 2
        return Interval(np.where(exact, middle, value.lo), np.where(exact, middle, value.hi))

    def limit(*field: str | int) -> Interval | None:
        return trials(*field) if field in given else None

    parameters = [
        replace(
            parameter,
            initial=trials("parameters", index, "initial"),
            current=trials("parameters", index, "current"),
            lower_limit=limit("parameters", index, "lower_limit"),
            upper_limit=limit("parameters", index, "upper_limit"),
        )
        for index, parameter in enumerate(inputs.parameters)
    ]
    return replace(inputs, age=trials("age"), k=trials("k"), parameters=parameters)


def _width_removed(before: Range, after: Range) -> float:
    if math.isinf(before.hi):
        return float(math.isfinite(after.hi))
    width = before.hi - before.lo
    return max(0.0, 1 - (after.hi - after.lo) / width) if width > 0 else 0.0
