"""The life of a unit from the histories of all its parameters."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass

import numpy as np

from resurs_engine.arrays import Floats
from resurs_engine.notices import Notice, notice
from resurs_engine.progress import Progress, silent, stage
from resurs_engine.results import Brief
from resurs_engine.trend import curves
from resurs_engine.trend.cautions import cautions
from resurs_engine.trend.inputs import TrendInputs
from resurs_engine.trend.parameter import ParameterTrend
from resurs_engine.trend.published import PublishedTrend, published_trend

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
    headline: curves.CurveLives
    classical: curves.CurveLives
    governing: str | None
    past_limit: bool
    trends: Mapping[str, ParameterTrend]
    own_lives: Mapping[str, curves.CurveLives]
    warnings: tuple[Notice, ...]
    published: PublishedTrend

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
        return self.published.classical_survival(ahead)


def trend_life(inputs: TrendInputs, progress: Progress = silent) -> TrendResult:
    """The life of one unit from three or more readings of its own. `data` may be a data frame.

    >>> from resurs_engine.trend import TrendParameter
    >>> history = {"time": [0, 4, 8, 12], "wall": [10, 9.6, 9.1, 8.7]}
    >>> result = trend_life(TrendInputs(history, [TrendParameter("wall", "mm", lower_limit=6)]))
    >>> round(result.headline, 1), result.governing
    (13.0, 'wall')
    """
    published, gamma = published_trend(inputs, stage(progress, 0, 0.5)), inputs.gamma
    trends, passed, classical = published.trends, published.passed, published.classical
    own = {}
    grid = curves.search_grid(published.span, published.horizon) if trends else np.zeros(0)
    for index, (name, trend) in enumerate(trends.items()):
        progress(0.5 + 0.5 * index / len(trends))
        own[name] = trend.lives(grid, gamma)

    warnings = [notice("last_reading_past_limit", name=name) for name in passed]
    governing: str | None
    if passed:
        headline, governing = curves.NO_LIFE, passed[0]
    else:
        headline = next(iter(own.values()))
        if len(own) > 1:
            headline = curves.lives(lambda ahead: _survival(trends, ahead, gamma), grid, gamma)
        governing = _governing(trends, headline, gamma)
        warnings += _doubts(headline, classical, published.span)
    for name, trend in trends.items():
        warnings += cautions(trend, own[name], gamma)
    return TrendResult(
        inputs,
        published.now,
        published.horizon,
        headline,
        classical,
        governing,
        bool(passed),
        trends,
        own,
        tuple(warnings),
        published,
    )


def _survival(trends: Mapping[str, ParameterTrend], ahead: Floats, gamma: float) -> Floats:
    return np.asarray(np.prod([trend.survival(ahead, gamma) for trend in trends.values()], axis=0))


def _governing(
    trends: Mapping[str, ParameterTrend], headline: curves.CurveLives, gamma: float
) -> str | None:
    """The parameter most likely to be past a limit when the life ends."""
    if headline.beyond_horizon:
        return None
    end = np.array([headline.gamma_life])
    return min(trends, key=lambda name: trends[name].survival(end, gamma)[0])


def _doubts(
    headline: curves.CurveLives, classical: curves.CurveLives, span: float
) -> Iterator[Notice]:
    if headline.gamma_life > _FAR * span:
        yield notice("far_extrapolation", span=span)
    if classical.gamma_life < headline.gamma_life:
        yield notice("classical_life_shorter", life=classical.gamma_life)
