"""The published form alone: each parameter's polynomial, and the life that they give."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from resurs_engine import checks
from resurs_engine.arrays import Floats
from resurs_engine.notices import InputError
from resurs_engine.progress import Progress, silent
from resurs_engine.results import Brief
from resurs_engine.trend import curves
from resurs_engine.trend.inputs import TrendInputs, check, readings
from resurs_engine.trend.parameter import ParameterTrend, study
from resurs_engine.trend.record import MIN_TIMES, Record, gather

_DEFAULT_SPANS = 5
_MOST_SPANS = 1e6


@dataclass(frozen=True, repr=False)
class PublishedTrend(Brief):
    """`passed` names the parameters whose last reading is past a limit."""

    _shown = ("classical_life",)

    inputs: TrendInputs
    now: float
    span: float
    horizon: float
    classical: curves.CurveLives
    passed: Sequence[str]
    trends: Mapping[str, ParameterTrend]

    @property
    def classical_life(self) -> float:
        return self.classical.gamma_life

    def classical_survival(self, ahead: Floats) -> Floats:
        """At rising times after `now`."""
        if self.passed:
            return np.zeros(len(ahead))
        return np.minimum.accumulate(_classical_survival(self.trends, ahead))


def published_trend(inputs: TrendInputs, progress: Progress = silent) -> PublishedTrend:
    """The life by the published form, with no allowance for a change of pace.

    >>> from resurs_engine.trend import TrendParameter
    >>> history = {"time": [0, 1, 2, 3], "wall": [10, 9.5, 9, 8.5]}
    >>> result = published_trend(TrendInputs(history, [TrendParameter("wall", lower_limit=6)]))
    >>> round(result.classical_life, 2)
    5.0
    """
    check(inputs)
    parameters, records = inputs.parameters, []
    for index in range(len(parameters)):
        progress(0.2 * index / len(parameters))
        records.append(gather(*readings(inputs, index)))
    passed = [p.name for p, r in zip(parameters, records, strict=True) if p.passed(r.latest)]
    if not passed:
        _check_lengths(inputs, records)
    now = max(float(record.times[-1]) for record in records)
    span = now - min(float(record.times[0]) for record in records)
    horizon, trends, lives = _horizon(inputs.horizon, span), {}, curves.NO_LIFE
    for index, (parameter, record) in enumerate(zip(parameters, records, strict=True)):
        progress(0.2 + 0.8 * index / len(parameters))
        if len(record.times) >= MIN_TIMES:
            trends[parameter.name] = study(record, parameter, index, now)
    if not passed:
        grid = curves.search_grid(span, horizon)
        lives = curves.lives(lambda ahead: _classical_survival(trends, ahead), grid, inputs.gamma)
    return PublishedTrend(inputs, now, span, horizon, lives, passed, trends)


def _check_lengths(inputs: TrendInputs, records: Sequence[Record]) -> None:
    for parameter, record in zip(inputs.parameters, records, strict=True):
        if (count := len(record.times)) < MIN_TIMES:
            raise InputError("too_few_times", ("data",), name=parameter.name, count=count)


def _horizon(given: float | None, span: float) -> float:
    if given is None:
        return _DEFAULT_SPANS * span
    if span:
        checks.between(given, span / _MOST_SPANS, span * _MOST_SPANS, "horizon")
    return given


def _classical_survival(trends: Mapping[str, ParameterTrend], ahead: Floats) -> Floats:
    return np.asarray(
        np.prod([trend.classical_survival(ahead) for trend in trends.values()], axis=0)
    )
