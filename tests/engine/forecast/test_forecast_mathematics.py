"""The forecast against closed forms, independent calculations and simulated truth."""

import numpy as np
import pytest
from scipy import stats

from resurs_engine.forecast import Fleet, ForecastInputs, Readings, forecast_life

BOTH_FORMS = pytest.mark.parametrize("regularise", [True, False])


def forecast(rows, readings, **settings):
    """`rows` has a unit's values at times 0, 1, 2 … in each row, NaN where it was not read."""
    unit, time = np.nonzero(~np.isnan(rows))
    fleet = Fleet(list(map(str, unit)), time.astype(float), rows[unit, time])
    data = Readings(np.arange(len(readings), dtype=float), np.array(readings, float))
    return forecast_life(ForecastInputs(fleet, data, **{"self_check": False, **settings}))


def walks(units, steps=11, seed=0):
    return np.random.default_rng(seed).normal(1, 0.5, (units, steps)).cumsum(axis=1)


@pytest.mark.parametrize("order", [1, 2, 3, 4])
def test_literal_mean_is_the_least_squares_fit_on_powers_of_the_readings(order):
    rng = np.random.default_rng(order)
    rows = np.sin(rng.normal(size=(80, 6)).cumsum(axis=1)) + rng.normal(0, 0.2, (80, 6))
    readings = np.array([0.3, -0.2, 0.5])

    def design(values):
        return np.hstack([np.ones((len(values), 1)), *(values**p for p in range(1, order + 1))])

    slopes = np.linalg.lstsq(design(rows[:, :3]), rows[:, 2:])[0]
    result = forecast(rows, readings, upper_limit=9, order=order, regularise=False, samples=100)
    assert result.mean == pytest.approx((design(readings[None]) @ slopes)[0], abs=1e-9)


def test_literal_form_with_measurement_error_is_the_gaussian_conditional():
    rows, readings = walks(300), [1.2, 1.9, 3.6]
    covariance = np.cov(rows.T, bias=True)
    gain = covariance[2:, :3] @ np.linalg.inv(covariance[:3, :3] + 0.7**2 * np.eye(3))
    mean = rows.mean(axis=0)[2:] + gain @ (readings - rows.mean(axis=0)[:3])
    sd = np.sqrt(np.diag(covariance[2:, 2:] - gain @ covariance[:3, 2:]))
    result = forecast(rows, readings, upper_limit=9, measurement_sd=0.7, order=1, regularise=False)
    assert result.mean == pytest.approx(mean)
    assert result.upper - result.lower == pytest.approx(2 * 1.645 * sd, rel=0.04)


@BOTH_FORMS
def test_powers_of_noisy_readings_match_a_fit_to_simulated_noisy_readings(regularise):
    rng = np.random.default_rng(0)
    first = rng.uniform(-2, 2, 500)
    noisy = (first + rng.normal(0, 0.5, (2000, 500))).ravel()
    expected = np.polynomial.Polynomial.fit(noisy, np.tile(first**2, 2000), 3)(1.5)
    rows = np.column_stack([first, first**2])
    result = forecast(
        rows, [1.5], upper_limit=9, measurement_sd=0.5, order=3, regularise=regularise
    )
    assert result.mean[1] == pytest.approx(expected, abs=0.015)


@BOTH_FORMS
def test_random_walk_has_its_known_mean_band_and_probability(regularise):
    result = forecast(walks(4000), [1, 2, 3.5], upper_limit=9, regularise=regularise)
    ahead = result.times - 2
    assert result.order == 1
    assert result.mean == pytest.approx(3.5 + ahead, abs=0.08)
    assert result.upper == pytest.approx(3.5 + ahead + 1.645 * 0.5 * ahead**0.5, abs=0.12)
    truth = 3.5 + walks(100_000, steps=8, seed=1)
    staying = (np.maximum.accumulate(truth, axis=1) < 9).mean(axis=0)
    assert result.probability[1:] == pytest.approx(staying, abs=0.03)


@BOTH_FORMS
def test_a_path_that_left_the_limits_and_came_back_has_failed(regularise):
    rows = np.random.default_rng(0).normal(size=(3000, 6))
    result = forecast(rows, [0, 0.2], lower_limit=-1.5, upper_limit=1.5, regularise=regularise)
    inside = 2 * stats.norm.cdf(1.5) - 1
    assert result.probability == pytest.approx(inside ** np.arange(5), abs=0.025)


def test_life_between_two_steps_is_the_quantile_of_the_crossing_time():
    pace = stats.norm(1, 0.1).ppf((np.arange(1000) + 0.5) / 1000)
    result = forecast(np.outer(pace, np.arange(8)), [0], upper_limit=4, at=4.2)
    assert result.gamma_life == pytest.approx(4 / stats.norm(1, 0.1).ppf(0.9), rel=0.003)
    assert result.median_life == pytest.approx(4, rel=0.003)
    assert result.probability_at == pytest.approx(stats.norm(1, 0.1).cdf(4 / 4.2), abs=0.01)
    assert np.interp(result.gamma_life, result.curve_times, result.curve) == pytest.approx(
        0.9, abs=1e-3
    )


def test_a_square_link_is_found_and_its_gain_reported():
    rng = np.random.default_rng(0)
    first = rng.normal(size=300)
    rows = np.column_stack([first, first**2 + rng.normal(0, 0.1, 300)])
    result = forecast(rows, [1.5], upper_limit=3)
    assert result.order == 2
    assert result.mean[1] == pytest.approx(2.25, abs=0.04)
    assert result.gain == pytest.approx(1 - 0.1 / 2**0.5, abs=0.02)
    assert forecast(rows, [1.5], upper_limit=3, order=1).gain == 0


def test_units_that_stop_at_failure_still_count():
    pace = np.exp(stats.norm(0, 0.3).ppf((np.arange(60) + 0.5) / 60))
    whole = np.outer(pace, np.arange(16))
    stopped = np.where(whole - pace[:, None] >= 8, np.nan, whole)
    survivors = whole[~np.isnan(stopped[:, 10])]
    full, short, flattered = (forecast(r, [0], upper_limit=8) for r in (whole, stopped, survivors))
    assert short.gamma_life == pytest.approx(full.gamma_life, rel=0.04)
    assert short.mean[10] == pytest.approx(full.mean[10], rel=0.02)
    assert flattered.gamma_life > 1.3 * full.gamma_life


def test_the_bound_holds_on_small_fleets_where_the_literal_form_does_not():
    rng = np.random.default_rng(0)
    held = {True: [], False: []}
    for _ in range(200):
        own, *others = rng.normal(rng.lognormal(0, 0.2, (9, 1)), 0.3, (9, 25)).cumsum(axis=1)
        life = np.interp(12, own, np.arange(25)) - 5
        for regularise, outcomes in held.items():
            settings = {"order": 1, "regularise": regularise, "samples": 500}
            result = forecast(np.array(others), own[:6], upper_limit=12, **settings)
            outcomes.append(life >= result.gamma_life)
    assert 0.85 <= np.mean(held[True]) <= 0.96
    assert np.mean(held[False]) < 0.7


def test_simulation_error_is_the_scatter_between_seeds():
    settings = {"upper_limit": 9, "order": 1, "samples": 1000}
    results = [forecast(walks(20), [1, 2], seed=seed, **settings) for seed in range(60)]
    claimed = np.mean([result.gamma_life_error for result in results])
    assert np.std([result.gamma_life for result in results]) == pytest.approx(claimed, rel=0.3)
    chances = np.array([result.probability[7] for result in results])
    assert chances.std() == pytest.approx(results[0].simulation_error(chances.mean()), rel=0.3)


def test_self_check_repeats_the_forecast_of_each_unit_from_the_others():
    rows = walks(12, steps=14)
    rows[0, 5:] = np.nan
    check = forecast(rows, [1, 2, 3], upper_limit=9, self_check=True).self_check
    assert (len(check.trials), check.decided, check.trials[0].held) == (12, 11, None)
    for index, trial in list(enumerate(check.trials))[1:4]:
        alone = forecast(np.delete(rows, index, 0), rows[index, :3], upper_limit=9, samples=2000)
        assert trial.bound == pytest.approx(alone.gamma_life)
        assert np.interp(2 + trial.life, np.arange(14), rows[index]) == pytest.approx(9)
    assert check.held == sum(trial.life >= trial.bound for trial in check.trials[1:])
    assert check.chance(0.9) == pytest.approx(stats.binom.cdf(check.held, 11, 0.9))
