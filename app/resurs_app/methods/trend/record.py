"""The JSON keys of a trend result."""

import numpy as np

from resurs_app.analysis.answer import Record
from resurs_app.analysis.verdict import Life
from resurs_engine.trend import TrendResult
from resurs_engine.trend.gmdh import Model


def life_record(result: TrendResult, life: Life) -> Record:
    """What every element of a survey has too."""
    record: Record = {
        "gamma_life": result.gamma_life,
        "beyond_horizon": result.headline.beyond_horizon,
        "mean_life": result.mean_life,
        "mean_beyond_horizon": result.headline.mean_beyond_horizon,
        "classical_life": result.classical_life,
        "classical_beyond_horizon": result.classical.beyond_horizon,
        "classical_mean_life": result.classical.mean_life,
        "governing": result.governing,
        "last_time": result.now,
        "models": {name: _parameter(result, name) for name in result.trends},
    }
    if date := life.day(result.gamma_life):
        record["gamma_life_date"] = date
    return record


def curve_record(result: TrendResult) -> Record:
    """The survival curves: up to the horizon, and more finely around the life."""
    near = np.linspace(0, 4, 81) * result.gamma_life
    ahead = np.union1d(np.linspace(0, result.horizon, 51), near[near < result.horizon])
    times, distinct = np.unique(result.now + ahead, return_index=True)
    return {
        "times": times,
        "probability": result.survival(ahead[distinct]),
        "classical_probability": result.classical_survival(ahead[distinct]),
    }


def _parameter(result: TrendResult, name: str) -> Record:
    trend = result.trends[name]
    variance = trend.classical.variance
    return {
        **_model(trend.classical.trend),
        "variance": _model(variance) if variance else None,
        "gamma_life": result.own_lives[name].gamma_life,
        "long_term": vars(trend.long_term),
        "short_term": vars(trend.short_term),
    }


def _model(model: Model) -> Record:
    return {
        "powers": model.powers,
        "coefficients": model.coefficients,
        "residual_sd": model.residual_sd,
        "split": vars(model.split),
        "checking_error": model.checking_error,
        "examination_error": model.examination_error,
        "runners_up": [vars(candidate) for candidate in model.runners_up],
    }
