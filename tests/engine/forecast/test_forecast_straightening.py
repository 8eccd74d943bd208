"""Wear that speeds up, against Paris's law with exponent 4: length = 1 / (1 − pace · age)."""

from dataclasses import replace

import numpy as np
import pytest
from scipy import stats

from resurs_engine.forecast import Fleet, ForecastInputs, Readings, forecast_life

LENGTHS = np.linspace(1, 6, 26)
PACE = stats.lognorm(0.2)
PACES = PACE.ppf((np.arange(60) + 0.5) / 60)


def as_fleet(times, values):
    times, values = np.broadcast_arrays(times, values)
    return Fleet([str(unit) for unit, _ in np.ndindex(times.shape)], times.ravel(), values.ravel())


def ages(pace):
    return (1 - 1 / LENGTHS) / pace


FLEET = as_fleet(ages(PACES[:, None]), LENGTHS)
DATA = Readings(ages(1.3)[:3], LENGTHS[:3])
BASE = ForecastInputs(FLEET, DATA, upper_limit=5, samples=4000, self_check=False, straighten=True)


def forecast(**changes):
    return forecast_life(replace(BASE, **changes))


@pytest.mark.parametrize("pace", [0.8, 1, 1.3])
def test_a_known_pace_gives_the_life_and_path_of_the_law(pace):
    data = Readings(ages(pace)[:3], LENGTHS[:3])
    result, life = forecast(data=data), 0.8 / pace - data.time[-1]
    assert result.straightened
    assert result.gamma_life == pytest.approx(life, rel=0.01)
    assert forecast(data=data, straighten=False).gamma_life < 0.97 * life
    alive = result.times < 0.8 / pace
    law = 1 / (1 - pace * result.times[alive])
    for path in (result.mean, result.lower, result.upper, np.median(result.continuations, axis=0)):
        assert path[alive] == pytest.approx(law, rel=0.03)


def test_measurement_error_is_carried_to_the_straight_scale():
    """One noisy reading against Bayes's rule over the paces."""
    age, length, error = 0.4, 1.7, 0.05
    paces = np.linspace(0.4, 2, 4000)
    weights = PACE.pdf(paces) * stats.norm(1 / (1 - paces * age), error).pdf(length)
    fast = np.interp(0.9, weights.cumsum() / weights.sum(), paces)
    result = forecast(data=Readings(np.array([age]), np.array([length])), measurement_sd=error)
    assert result.straightened
    assert result.gamma_life == pytest.approx(0.8 / fast - age, rel=0.025)


@pytest.mark.parametrize(
    ("clock", "scale", "offset"), [(8766, -25.4, 3), (1e-60, 1e-70, 0), (1e60, 1e70, 0)]
)
def test_units_and_direction_do_not_matter(clock, scale, offset):
    limit = {"upper_limit": None, "upper_limit" if scale > 0 else "lower_limit": 5 * scale + offset}
    restated = forecast(
        fleet=Fleet(FLEET.unit, FLEET.time * clock, FLEET.value * scale + offset),
        data=Readings(DATA.time * clock, DATA.value * scale + offset),
        **limit,
    )
    assert restated.straightened
    assert restated.gamma_life / clock == pytest.approx(forecast().gamma_life, rel=1e-3)


@pytest.mark.parametrize("power", [0.5, 1])
def test_wear_that_does_not_speed_up_is_left_alone(power):
    age, noise = np.arange(12.0), np.random.default_rng(0).normal(0, 0.1, (60, 12))
    fleet = as_fleet(age, PACES[:, None] * age**power + noise)
    settings = {"fleet": fleet, "data": Readings(age[:3], age[:3] ** power), "upper_limit": 3}
    result = forecast(**settings)
    assert not result.straightened
    assert np.array_equal(result.upper, forecast(**settings, straighten=False).upper)


def test_the_default_and_the_published_form_are_not_straightened():
    assert not forecast_life(
        ForecastInputs(FLEET, DATA, upper_limit=5, self_check=False)
    ).straightened
    assert not forecast(regularise=False).straightened


def test_the_bound_holds_and_is_nearer_when_the_pace_wanders():
    rng, misses = np.random.default_rng(0), {True: [], False: []}
    for _ in range(100):
        steps = np.diff(ages(1)) * rng.lognormal(rng.normal(0, 0.2, (21, 1)), 0.1, (21, 25))
        own, *others = np.pad(steps.cumsum(axis=1), ((0, 0), (1, 0)))
        case = {"fleet": as_fleet(others, LENGTHS), "data": Readings(own[:5], LENGTHS[:5])}
        for straighten, missed in misses.items():
            result = forecast(**case, order=1, samples=500, straighten=straighten)
            missed.append(own[20] - own[4] - result.gamma_life)
    straight, plain = (np.maximum(0.1 * m, -0.9 * m).mean() for m in map(np.array, misses.values()))
    assert 0.84 <= np.mean(np.array(misses[True]) >= 0) <= 0.97
    assert straight < 0.75 * plain
