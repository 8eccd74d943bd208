"""Awkward fleets, refusals, warnings, and what must not change the answer."""

import math
import tracemalloc
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from resurs_engine.forecast import Fleet, ForecastInputs, Readings, forecast_life
from resurs_engine.notices import InputError
from resurs_engine.progress import Cancelled


def as_fleet(paths):
    names = [f"U{number}" for number, (time, _) in enumerate(paths) for _ in time]
    return Fleet(names, *(np.concatenate(part, dtype=float) for part in zip(*paths, strict=True)))


def ragged_paths(units=14):
    """Each with its own times, stopped at the first reading past 10."""
    rng, paths = np.random.default_rng(1), []
    for _ in range(units):
        time = np.append(0, np.arange(1, 20) + rng.uniform(-0.3, 0.3, 19))
        wear = np.append(0, rng.normal(rng.lognormal(0, 0.2), 0.25, 19).cumsum())
        count = np.argmax(wear > 10) + 1
        paths.append((time[:count], wear[:count]))
    return paths


def readings(time, value):
    return Readings(np.array(time, float), np.array(value, float))


FLEET = as_fleet(ragged_paths())
DATA = readings([0, 1, 2.5, 4], [0, 1.1, 2.4, 4.2])
BASE = ForecastInputs(FLEET, DATA, upper_limit=9, samples=1000, self_check=False)


def forecast(**changes):
    return forecast_life(replace(BASE, **changes))


def codes(result):
    return [warning.code for warning in result.warnings]


@pytest.mark.parametrize("form", [{}, {"order": 3}, {"regularise": False, "order": 1}])
@pytest.mark.parametrize(
    ("clock", "scale", "offset"), [(8766, 25.4, 0), (1e-60, 1e-70, 0), (1e60, 1e70, 0), (1, 1, 1e5)]
)
def test_units_of_time_and_value_do_not_matter(form, clock, scale, offset):
    restated = forecast(
        fleet=Fleet(FLEET.unit, FLEET.time * clock, FLEET.value * scale + offset),
        data=Readings(DATA.time * clock, DATA.value * scale + offset),
        upper_limit=9 * scale + offset,
        **form,
    )
    assert restated.gamma_life / clock == pytest.approx(forecast(**form).gamma_life, rel=1e-6)


def test_row_order_and_names_do_not_matter():
    order = np.random.default_rng(0).permutation(len(FLEET.time))
    fleet = Fleet([FLEET.unit[i][::-1] for i in order], FLEET.time[order], FLEET.value[order])
    shuffled = forecast(fleet=fleet, data=Readings(DATA.time[::-1], DATA.value[::-1]))
    assert shuffled.gamma_life == forecast().gamma_life


def test_falling_wear_mirrors_rising_wear():
    falling = forecast(
        fleet=replace(FLEET, value=-FLEET.value),
        data=replace(DATA, value=-DATA.value),
        upper_limit=None,
        lower_limit=-9,
        samples=20_000,
    )
    rising = forecast(samples=20_000)
    assert falling.mean == pytest.approx(-rising.mean)
    assert falling.gamma_life == pytest.approx(rising.gamma_life, rel=0.02)


def test_the_seed_decides_the_draws():
    assert np.array_equal(forecast(seed=5).upper, forecast(seed=5).upper)
    assert forecast(seed=5).gamma_life != forecast(seed=6).gamma_life


def test_a_nearer_limit_or_a_higher_gamma_shortens_the_life():
    life = forecast().gamma_life
    assert forecast(upper_limit=8).gamma_life < life
    assert forecast(gamma=0.99).gamma_life < life < forecast(gamma=0.5).gamma_life


def test_a_picked_unit_is_left_out_of_its_fleet_and_cut():
    (time, value), *others = ragged_paths()
    picked = forecast(data=None, unit="U0", until=3.5)
    alone = forecast(fleet=as_fleet(others), data=Readings(time[:4], value[:4]))
    assert picked.gamma_life == alone.gamma_life
    assert np.array_equal(picked.later.value, value[4:])
    assert "U0" not in picked.fleet


def test_repeated_times_are_averaged():
    result = forecast(data=readings([0, 1, 2.5, 4, 4], [0, 1.1, 2.4, 4.0, 4.4]))
    assert result.gamma_life == pytest.approx(forecast().gamma_life)
    assert codes(result) == ["repeated_times"]


def test_one_reading_is_enough_even_before_the_fleet_was_first_read():
    late = as_fleet([(time[1:], value[1:]) for time, value in ragged_paths()])
    new = readings([0.6], [0.6])
    assert 5 < forecast(fleet=late, data=new).gamma_life < 8


def test_a_reading_at_the_limit_leaves_no_life_whatever_the_fleet():
    result = forecast(data=readings([50], [9]), at=60)
    assert (result.gamma_life, result.probability_at, codes(result)) == (0, 0, ["limit_reached"])


def test_a_far_limit_gives_the_length_of_the_record():
    result = forecast(upper_limit=100)
    third_longest = sorted(time[-1] for time, _ in ragged_paths())[-3]
    assert result.beyond_horizon
    assert result.gamma_life == pytest.approx(third_longest - 4)
    assert result.median_life == math.inf


@pytest.mark.parametrize("regularise", [True, False])
def test_identical_units_give_their_own_life_and_a_warning(regularise):
    fleet = as_fleet([(np.arange(12), np.arange(12))] * 12)
    result = forecast(fleet=fleet, data=readings([0, 2], [0, 2]), regularise=regularise)
    assert result.gamma_life == pytest.approx(7)
    assert "no_scatter" in codes(result)


@pytest.mark.parametrize(
    ("changes", "code"),
    [
        ({"data": readings([0, 2], [0, 6])}, "outside_fleet"),
        ({"data": readings([0, 1, 4], [0, 9.5, 4])}, "passed_earlier"),
        ({"data": Readings(FLEET.time[:3], FLEET.value[:3])}, "same_as_fleet_unit"),
        ({"fleet": as_fleet(ragged_paths(5))}, "small_fleet"),
        ({"gamma": 0.999}, "gamma_beyond_fleet"),
        ({"at": 99}, "at_outside_forecast"),
        ({"at": 1}, "at_outside_forecast"),
        ({"upper_limit": 100}, "thin_record"),
        ({"regularise": False, "order": 4, "self_check": True}, "self_check_failed"),
    ],
)
def test_warnings(changes, code):
    assert code in codes(forecast(**changes))
    assert not codes(forecast())


@pytest.mark.parametrize(
    ("changes", "code", "field"),
    [
        ({"fleet": as_fleet(ragged_paths(3))}, "fleet_too_small", "fleet"),
        ({"fleet": as_fleet([([0], [0])] * 10_001)}, "too_many_units", "fleet"),
        ({"fleet": replace(FLEET, value=FLEET.value * 1e200)}, "extreme_numbers", "fleet"),
        ({"fleet": replace(FLEET, unit=["a"])}, "unequal_columns", "fleet"),
        ({"data": readings([30], [5])}, "older_than_fleet", "data"),
        ({"data": readings([FLEET.time.max() - 0.01], [5])}, "few_older", "data"),
        ({"data": readings([-9], [0])}, "younger_than_fleet", "data"),
        ({"data": readings([1], [math.nan])}, "not_finite", "data"),
        ({"data": readings([], [])}, "empty", "data"),
        ({"data": None}, "data_or_unit", "data"),
        ({"data": None, "unit": "nobody"}, "unknown_unit", "unit"),
        ({"until": -1}, "cut_before_readings", "until"),
        ({"upper_limit": None}, "no_limit", "lower_limit"),
        ({"order": 5}, "not_a_choice", "order"),
        ({"measurement_sd": -1}, "negative", "measurement_sd"),
        ({"samples": 10_000_001}, "out_of_bounds", "samples"),
    ],
)
def test_refusals(changes, code, field):
    with pytest.raises(InputError) as refusal:
        forecast(**changes)
    assert (refusal.value.notice.code, refusal.value.notice.field) == (code, (field,))


def test_many_paths_take_little_memory_and_report_progress():
    ages = np.arange(101)
    walks = np.random.default_rng(0).normal(1, 0.5, (10, 101)).cumsum(axis=1)
    inputs = replace(BASE, fleet=as_fleet([(ages, w) for w in walks]), samples=1_000_000)
    shares = []
    tracemalloc.start()
    forecast_life(inputs, shares.append)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 200e6
    assert np.diff(shares).min() > -1e-12
    assert np.diff(shares).max() < 0.1


def test_the_self_check_can_be_cancelled():
    def cancel(share):
        if 0.7 < share < 1:
            raise Cancelled

    with pytest.raises(Cancelled):
        forecast_life(replace(BASE, self_check=True), cancel)


NUMBERS = st.sampled_from([0.0, 1.0, -1.0, 2.0, 0.5, 1e-9, 1e9, 1e-99, 1e99])
TIMES = st.integers(0, 8).map(float) | NUMBERS
PATHS = st.lists(st.tuples(TIMES, NUMBERS), min_size=1, max_size=6)


def test_any_numbers_give_a_sound_answer_or_a_refusal():
    answered = []

    @settings(max_examples=150)
    @given(
        paths=st.lists(PATHS, min_size=4, max_size=7),
        own=PATHS,
        error=NUMBERS.map(abs),
        order=st.sampled_from(["auto", 1, 4]),
        form=st.sampled_from([{}, {"regularise": False}, {"straighten": True}]),
    )
    def check(paths, own, error, order, form):
        fleet = as_fleet([np.array([*path, (9, 1)]).T for path in paths])
        form = {"measurement_sd": error, "order": order, **form}
        try:
            result = forecast(fleet=fleet, data=Readings(*np.array(own).T), samples=100, **form)
        except InputError:
            return
        assert np.isfinite([result.mean, result.lower, result.upper]).all()
        assert np.all(result.lower <= result.upper)
        assert np.all(np.diff(result.probability) <= 0)
        assert 0 <= result.gamma_life <= result.times[-1] - result.times[0]
        answered.append(result)

    check()
    assert len(answered) >= 30
