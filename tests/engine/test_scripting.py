"""What a program that calls the engine may rely on, whichever the method."""

import copy
import doctest
import inspect
import pickle
import re
from dataclasses import replace
from importlib import import_module
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import resurs_engine
from resurs_engine.chloride import ChlorideInputs, chloride_life
from resurs_engine.cost import CostInputs, cost_life
from resurs_engine.error_texts import ERROR_TEXTS
from resurs_engine.forecast import ForecastInputs, forecast_life
from resurs_engine.gamma import GammaInputs, GammaParameter, gamma_life
from resurs_engine.group import GroupInputs, group_life
from resurs_engine.interval import IntervalInputs, IntervalParameter, interval_life, reading_ranges
from resurs_engine.maintenance import MaintenanceInputs, maintenance_plan
from resurs_engine.notices import InputError
from resurs_engine.trend import TrendInputs, TrendParameter, trend_life
from resurs_engine.wear_log import LogInputs, LogParameter, log_lives
from tests.engine.maintenance.plants import PUMP

ROOT = Path(resurs_engine.__file__).parent
PACKAGES = [
    import_module(f"resurs_engine.{path.parent.name}")
    for path in sorted(ROOT.glob("*/__init__.py"))
]
CALLS = [
    call for p in PACKAGES for name in p.__all__ if inspect.isfunction(call := getattr(p, name))
]
TABLE = {
    "time": [2.0, 4, 6, 8, 10, 12],
    "wall": [9.8, 9.5, 9.4, 9.0, 8.9, 8.6],
    "cost": [50.0, 56, 62, 65, 71, 77],
    "failed": [1, 1, 0, 1, 1, 0],
}
FLEET = {
    "unit": np.repeat(list("abcdefgh"), 12),
    "time": np.tile(np.arange(12.0), 8),
    "value": np.random.default_rng(0).normal(1, 0.2, (8, 12)).cumsum(axis=1).ravel(),
}
WALL = TrendParameter("wall", lower_limit=6)
# Each method on a table, and the attribute that is its headline.
METHODS = {
    "interval": (
        lambda t: interval_life(
            IntervalInputs(12, [IntervalParameter("t", 0, reading_ranges(t["time"]), None, 20)])
        ),
        "safe_life",
    ),
    "gamma": (
        lambda t: gamma_life(GammaInputs(12, [GammaParameter("t", 0, t["time"], None, 20)])),
        "safe_life",
    ),
    "trend": (lambda t: trend_life(TrendInputs(t, [WALL])), "gamma_life"),
    "log": (
        lambda t: log_lives(
            LogInputs(
                element=[0] * 6,
                time=t["time"],
                parameters=[LogParameter(name="w", values=t["wall"], lower_limit=6)],
            )
        ),
        "gamma_life",
    ),
    "group": (lambda t: group_life(GroupInputs(t)), "cautious_life"),
    "cost": (lambda t: cost_life(CostInputs(t, 120)), "cautious_life"),
    "chloride": (
        lambda t: chloride_life(
            ChlorideInputs(
                age=20, depth=t["time"], chloride=[3, 2.2, 1.6, 1, 0.7, 0.4], cover=30, critical=0.6
            )
        ),
        "gamma_life",
    ),
}


@pytest.mark.parametrize("call", CALLS, ids=lambda call: call.__name__)
def test_each_entry_point_has_an_example_that_runs(call):
    (example,) = doctest.DocTestFinder().find(call)
    outcome = doctest.DocTestRunner().run(example)
    assert outcome.attempted > 0 == outcome.failed


@pytest.mark.parametrize(("call", "key"), METHODS.values(), ids=METHODS)
def test_a_data_frame_gives_the_same_headline_and_prints_briefly(call, key):
    frame = pd.DataFrame(TABLE, index=range(10, 16)).convert_dtypes()
    result = call(frame)
    assert result.headline == getattr(call(TABLE), key) > 0
    assert key in repr(result)
    assert len(repr(result)) < 400


@pytest.mark.parametrize("call", [call for call, _key in METHODS.values()], ids=METHODS)
@pytest.mark.parametrize(
    "kind", [pd.Series, np.asarray, lambda days: list(days.date), lambda days: days - days[0]]
)
def test_dates_are_refused(call, kind):
    with pytest.raises(InputError, match="Dates and durations are not taken"):
        call({**TABLE, "time": kind(pd.date_range("2010", periods=6, freq="YS"))})


def test_a_forecast_takes_frames_and_a_generator_and_refuses_dates():
    frame = pd.DataFrame(FLEET)
    inputs = ForecastInputs(frame, frame[:4], upper_limit=9, self_check=False)
    first, again = (forecast_life(replace(inputs, seed=np.random.default_rng(1))) for _ in "12")
    assert first.headline == again.headline == pytest.approx(forecast_life(inputs).gamma_life, 0.02)
    assert len(repr(first)) < 400
    with pytest.raises(InputError, match="Dates"):
        forecast_life(replace(inputs, fleet=frame.assign(time=pd.to_datetime(frame["time"]))))


def test_a_plan_takes_a_generator():
    plan = maintenance_plan(
        MaintenanceInputs((PUMP,), period=(1, 1), seed=np.random.default_rng(1))
    )
    assert plan.headline == 1
    assert len(repr(plan)) < 400


def test_a_limit_in_the_place_of_the_unit_is_an_error():
    with pytest.raises(InputError, match=r"^parameters\.0\.unit: A unit is text.* \(value: 6\)\."):
        trend_life(TrendInputs(TABLE, [TrendParameter("wall", 6, 12)]))


def test_the_headline_of_a_trend_keeps_its_released_attributes():
    headline = trend_life(TrendInputs(TABLE, [WALL])).headline
    for kept in (headline, copy.deepcopy(headline), pickle.loads(pickle.dumps(headline))):
        assert (kept.gamma_life, kept.beyond_horizon) == (float(headline), False)


def test_every_error_has_a_sentence_and_every_sentence_an_error():
    source = "".join(
        p.read_text(encoding="utf-8") for p in ROOT.rglob("*.py") if p.stem != "error_texts"
    )
    assert set(re.findall(r'InputError\(\s*"(\w+)"', source)) <= set(ERROR_TEXTS)
    built = r"(impossible|no_use)_(celsius|load)|no_\w+_(column|action)"
    assert [c for c in ERROR_TEXTS if f'"{c}"' not in source and not re.fullmatch(built, c)] == []
