"""The JSON keys of a trend result."""

from collections.abc import Mapping

import numpy as np

from resurs_app.analysis.answer import Record
from resurs_app.analysis.life import Life
from resurs_app.methods.trend.code_figures import CodeFigures
from resurs_engine.trend import PublishedTrend, TrendResult
from resurs_engine.trend.curves import Curve
from resurs_engine.trend.gmdh import Model
from resurs_engine.wear_log import LogResult

_WEAR_KEYS = ("rate", "own_share", "pool_rate", "rate_spread", "growth", "noise_sd", "bias_sd")


def life_record(result: TrendResult, life: Life) -> Record:
    lives = result.headline
    mean = {"mean_life": lives.mean_life, "mean_beyond_horizon": lives.mean_beyond_horizon}
    record = published_record(result.published)
    for name, own in result.own_lives.items():
        record["models"][name]["gamma_life"] = own.gamma_life
    return _headline(life, result.governing) | mean | record


def published_record(result: PublishedTrend) -> Record:
    return {
        "classical_life": result.classical_life,
        "classical_beyond_horizon": result.classical.beyond_horizon,
        "classical_mean_life": result.classical.mean_life,
        "models": {name: _parameter(result, name) for name in result.trends},
    }


def models_record(codes: CodeFigures, life: Life, published: PublishedTrend | None) -> Record:
    """The published trend where there is one, with each parameter's life and rates from the log."""
    record = published_record(published) if published else {"classical_life": None, "models": {}}
    for name, lives in codes.result.own_lives.items():
        own = {"gamma_life": float(lives[codes.element]), **codes.by_each_rate(name, life)}
        record["models"][name] = record["models"].get(name, {}) | own
    return record


def log_record(result: LogResult, element: int, life: Life) -> Record:
    side, beyond = result.sides[result.governing[element]], life.horizon is not None
    record = _headline(life, None if beyond else side.name) | {
        "mean_life": float(result.mean_life[element]),
        "mean_beyond_horizon": bool(result.mean_beyond_horizon[element]),
        "pooled": bool(side.record.pooled[element]),
    }
    if leaders := int(side.lessons.ahead[element]):
        record["leaders"] = leaders
    if side.has_rate[element]:
        record["wear"] = {key: getattr(side.outlook, key).item(element) for key in _WEAR_KEYS}
    return record


def curve_record(life: Life, horizon: float, curves: Mapping[str, Curve]) -> Record:
    """The survival curves: up to the horizon, and more finely around the life."""
    near = np.linspace(0, 4, 81) * life.length
    ahead = np.union1d(np.linspace(0, horizon, 51), near[near < horizon])
    times, distinct = np.unique(life.now + ahead, return_index=True)
    return {"times": times} | {key: curve(ahead[distinct]) for key, curve in curves.items()}


def _headline(life: Life, governing: str | None) -> Record:
    record: Record = {
        "gamma_life": life.length,
        "beyond_horizon": life.horizon is not None,
        "governing": governing,
        "last_time": life.now,
    }
    if date := life.day(life.length):
        record["gamma_life_date"] = date
    return record


def _parameter(result: PublishedTrend, name: str) -> Record:
    trend = result.trends[name]
    variance = trend.classical.variance
    return {
        **_model(trend.classical.trend),
        "variance": _model(variance) if variance else None,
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
