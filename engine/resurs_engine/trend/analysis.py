"""The life of a unit from the histories of all its parameters."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from resurs_engine import checks
from resurs_engine.arrays import Floats
from resurs_engine.notices import InputError, Notice, notice
from resurs_engine.progress import Progress, silent
from resurs_engine.results import Brief
from resurs_engine.trend import curves
from resurs_engine.trend.cautions import cautions
from resurs_engine.trend.inputs import TrendInputs, check, readings
from resurs_engine.trend.parameter import ParameterTrend, study
from resurs_engine.trend.record import MIN_TIMES, Record, gather

_DEFAULT_SPANS = 5
_MOST_SPANS = 1e6
_FAR = 1.0  # spans ahead, past which the record is shorter than the forecast


@dataclass(frozen=True, repr=False)
class TrendResult(Brief):
    """Lives count from `now`, the time of the last reading.

    `trends` and `own_lives` are keyed by parameter name. A unit that is past a limit has an answer
    however short its record, and then parameters read at fewer than three times are not in them.
    `governing` is None where no limit is reached within the horizon.
    """

    _shown = ("gamma_life", "classical_life", "mean_life", "governing")

    inputs: TrendInputs
    now: float
    horizon: float
    headline: curves.Lives
    classical: curves.Lives
    governing: str | None
    past_limit: bool
    trends: Mapping[str, ParameterTrend]
    own_lives: Mapping[str, curves.Lives]
    warnings: tuple[Notice, ...]

    @property
    def gamma_life(self) -> float:
        return self.headline.gamma_life

    @property
    def mean_life(self) -> float:
        return self.headline.mean_life

    @property
    def classical_life(self) -> float:
        return self.classical.gamma_life

    def survival(self, ahead: Floats) -> Floats:
        """The headline's curve at rising times after `now`."""
        if self.past_limit:
            return np.zeros(len(ahead))
        return np.minimum.accumulate(_survival(self.trends, ahead, self.inputs.gamma))

    def classical_survival(self, ahead: Floats) -> Floats:
        """The published curve at rising times after `now`."""
        if self.past_limit:
            return np.zeros(len(ahead))
        return np.minimum.accumulate(_classical_survival(self.trends, ahead))


def trend_life(inputs: TrendInputs, progress: Progress = silent) -> TrendResult:
    """The life of one unit from three or more readings of its own. `data` may be a data frame.

    >>> from resurs_engine.trend import TrendParameter
    >>> history = {"time": [0, 4, 8, 12], "wall": [10, 9.6, 9.1, 8.7]}
    >>> result = trend_life(TrendInputs(history, [TrendParameter("wall", "mm", lower_limit=6)]))
    >>> round(result.headline, 1), result.governing
    (13.0, 'wall')
    """
    check(inputs)
    parameters, gamma = inputs.parameters, inputs.gamma
    records = []
    for index in range(len(parameters)):
        progress(0.2 * index / len(parameters))
        records.append(gather(*readings(inputs, index)))
    passed = [p.name for p, r in zip(parameters, records, strict=True) if p.passed(r.latest)]
    if not passed:
        _check_lengths(inputs, records)
    now = max(float(record.times[-1]) for record in records)
    span = now - min(float(record.times[0]) for record in records)
    horizon = _horizon(inputs.horizon, span)

    trends, own = {}, {}
    for index, (parameter, record) in enumerate(zip(parameters, records, strict=True)):
        progress(0.2 + 0.8 * index / len(parameters))
        if len(record.times) >= MIN_TIMES:
            trends[parameter.name] = trend = study(record, parameter, index, now)
            own[parameter.name] = trend.lives(curves.search_grid(span, horizon), gamma)

    warnings = [notice("last_reading_past_limit", name=name) for name in passed]
    governing: str | None
    if passed:
        headline, classical, governing = curves.NO_LIFE, curves.NO_LIFE, passed[0]
    else:
        headline, classical = _unit_lives(trends, own, curves.search_grid(span, horizon), gamma)
        governing = _governing(trends, headline, gamma)
        warnings += _doubts(headline, classical, span)
    for name, trend in trends.items():
        warnings += cautions(trend, own[name], gamma)
    return TrendResult(
        inputs,
        now,
        horizon,
        headline,
        classical,
        governing,
        bool(passed),
        trends,
        own,
        tuple(warnings),
    )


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


def _survival(trends: Mapping[str, ParameterTrend], ahead: Floats, gamma: float) -> Floats:
    return np.asarray(np.prod([trend.survival(ahead, gamma) for trend in trends.values()], axis=0))


def _classical_survival(trends: Mapping[str, ParameterTrend], ahead: Floats) -> Floats:
    return np.asarray(
        np.prod([trend.classical_survival(ahead) for trend in trends.values()], axis=0)
    )


def _unit_lives(
    trends: Mapping[str, ParameterTrend],
    own: Mapping[str, curves.Lives],
    grid: Floats,
    gamma: float,
) -> tuple[curves.Lives, curves.Lives]:
    classical = curves.lives(lambda ahead: _classical_survival(trends, ahead), grid, gamma)
    if len(own) == 1:
        return next(iter(own.values())), classical
    return curves.lives(lambda ahead: _survival(trends, ahead, gamma), grid, gamma), classical


def _governing(
    trends: Mapping[str, ParameterTrend], headline: curves.Lives, gamma: float
) -> str | None:
    """The parameter most likely to be past a limit when the life ends."""
    if headline.beyond_horizon:
        return None
    end = np.array([headline.gamma_life])
    return min(trends, key=lambda name: trends[name].survival(end, gamma)[0])


def _doubts(headline: curves.Lives, classical: curves.Lives, span: float) -> Iterator[Notice]:
    if headline.gamma_life > _FAR * span:
        yield notice("far_extrapolation", span=span)
    if classical.gamma_life < headline.gamma_life:
        yield notice("classical_life_shorter", life=classical.gamma_life)
