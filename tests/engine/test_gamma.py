import math
from dataclasses import replace

import numpy as np
import pytest
from scipy import stats

from resurs_engine.gamma import GammaInputs, GammaParameter, Scatter, gamma_life
from resurs_engine.notices import InputError
from resurs_engine.progress import Cancelled

PH = GammaParameter("pH", Scatter(12.5, 0.06), Scatter(11.95, 0.18), lower_limit=10.5)
W = GammaParameter("W", Scatter(2.9, 0.24), Scatter(5.6, 0.42), upper_limit=7)
CORRELATION = np.array([[1, -0.6], [-0.6, 1]])
CONCRETE = GammaInputs(12, [PH, W], correlation=CORRELATION)
MEANS = np.array([11.95, 5.6, 12.5, 2.9])
COVARIANCE = np.diag(np.square([0.18, 0.42, 0.06, 0.24]))
COVARIANCE[0, 1] = COVARIANCE[1, 0] = -0.6 * 0.18 * 0.42


def lives(values, power=0.5):
    """The index's life and each parameter's own, straight from the definition."""
    ph, w, ph0, w0 = values
    own = np.maximum([(ph - 10.5) / (ph0 - 10.5), (7 - w) / (7 - w0)], 0)
    ratios = np.array([own.prod(axis=0) ** power, *own])
    return np.where(ratios < 1, 12 * ratios / (1 - ratios), np.inf)


def wall(current, **settings):
    return gamma_life(GammaInputs(12, [GammaParameter("wall", 10, current, 6)], **settings))


def codes(result):
    return [warning.code for warning in result.warnings]


@pytest.mark.parametrize(("combine", "power"), [("geometric", 0.5), ("product", 1)])
def test_linearisation_matches_a_numerical_gradient(combine, power):
    result = gamma_life(replace(CONCRETE, combine=combine, coefficient=1.6))
    steps = 1e-6 * np.eye(4)
    gradient = (
        np.array([lives(MEANS + h, power)[0] - lives(MEANS - h, power)[0] for h in steps]) / 2e-6
    )
    sd = math.sqrt(gradient @ COVARIANCE @ gradient)
    assert result.mean_life == pytest.approx(lives(MEANS, power)[0])
    assert result.sd_life == pytest.approx(sd, rel=1e-6)
    assert result.linearised_life == pytest.approx(result.mean_life - 1.6 * sd, rel=1e-5)
    shares = sorted(gradient * (COVARIANCE @ gradient) / sd**2, reverse=True)
    assert [item.share for item in result.variance_shares] == pytest.approx(shares, rel=1e-5)


@pytest.mark.parametrize(("combine", "power"), [("geometric", 0.5), ("product", 1)])
def test_quantiles_match_an_independent_simulation(combine, power):
    result = gamma_life(replace(CONCRETE, combine=combine))
    simulated = lives(
        np.random.default_rng(7).multivariate_normal(MEANS, COVARIANCE, 400_000).T, power
    )
    assert np.mean(simulated[0] >= result.gamma_life) == pytest.approx(0.9, abs=0.003)
    assert np.mean(simulated.min(axis=0) >= result.safe_life) == pytest.approx(0.9, abs=0.003)
    assert np.mean(simulated[2] >= result.own_lives[1]) == pytest.approx(0.9, abs=0.003)
    assert result.weakest == 1


def test_readings_give_the_student_prediction_bound():
    readings = [8.4, 8.7, 8.5, 8.2, 8.6]
    worst = stats.t.ppf(0.1, 4, np.mean(readings), np.std(readings, ddof=1) * math.sqrt(1.2))
    assert wall([*readings, math.nan]).safe_life == pytest.approx(12 * (worst - 6) / (10 - worst))


@pytest.mark.parametrize("count", [2, 3, 10])
def test_the_bound_from_few_readings_holds_nine_times_in_ten(count):
    spots = np.random.default_rng(count).normal(8.5, 0.3, (1500, count + 1))
    held = [wall(row[1:]).safe_life <= 12 * (row[0] - 6) / (10 - row[0]) for row in spots]
    assert np.mean(held) == pytest.approx(0.9, abs=0.025)


def test_correlation_comes_from_rows_in_any_order():
    table = np.random.default_rng(1).multivariate_normal(MEANS[:2], COVARIANCE[:2, :2], 12)

    def result(rows):
        return gamma_life(
            GammaInputs(12, [replace(PH, current=rows[:, 0]), replace(W, current=rows[:, 1])])
        )

    assert result(table).correlation == pytest.approx(np.corrcoef(table.T))
    assert result(table[::-1]).safe_life == pytest.approx(result(table).safe_life)


def test_life_follows_units_gamma_and_seed():
    result = gamma_life(CONCRETE)
    in_shares = GammaParameter(
        "W", Scatter(0.029, 0.0024), Scatter(0.056, 0.0042), upper_limit=0.07
    )
    months = gamma_life(replace(CONCRETE, age=144, parameters=[PH, in_shares]), curves=False)
    assert months.safe_life == pytest.approx(12 * result.safe_life)
    assert gamma_life(replace(CONCRETE, gamma=0.95)).safe_life < result.safe_life
    assert gamma_life(replace(CONCRETE, seed=1)).safe_life != result.safe_life
    assert gamma_life(CONCRETE).safe_life == result.safe_life
    assert (np.diff(result.curves.safe_life) >= 0).all()


def test_cantelli_coefficient():
    assert wall(Scatter(8.5, 0.1), coefficient="cantelli").coefficient == pytest.approx(3)


@pytest.mark.parametrize(
    ("current", "life", "code"),
    [
        (8.5, 20, "no_scatter"),
        (Scatter(10.5, 0.1), math.inf, "no_wear"),
        (Scatter(5.9, 0.1), 0, "past_limit"),
        ([*[8.5] * 50, 5.9], 0, "past_limit"),
        (Scatter(6.5, 1), 0, "scatter_reaches_limit"),
    ],
)
def test_edges_are_results_with_a_warning(current, life, code):
    result = wall(current)
    assert result.safe_life == pytest.approx(life)
    assert code in codes(result)


@pytest.mark.parametrize(
    ("changes", "code"),
    [
        ({"correlation": [[1, 2], [2, 1]]}, "out_of_bounds"),
        ({"correlation": [[1, 0.2], [0.3, 1]]}, "correlation_form"),
        ({"correlation": [[1]]}, "correlation_size"),
        (
            {"parameters": [PH, W, W], "correlation": 1.9 * np.eye(3) - 0.9},
            "correlation_impossible",
        ),
        ({"parameters": [PH, replace(W, current=[5.0])]}, "too_few_readings"),
        ({"parameters": [PH, replace(W, current=Scatter(5, -1))]}, "negative"),
        ({"parameters": [PH, replace(W, initial=7)]}, "initial_past_limit"),
        ({"gamma": 1}, "not_probability"),
        ({"samples": 10**7 + 1}, "out_of_bounds"),
    ],
)
def test_bad_input_is_refused(changes, code):
    with pytest.raises(InputError) as caught:
        gamma_life(replace(CONCRETE, **changes))
    assert caught.value.notice.code == code


def test_a_long_simulation_can_be_cancelled():
    def cancel(share):
        if share > 0:
            raise Cancelled

    with pytest.raises(Cancelled):
        gamma_life(replace(CONCRETE, samples=10**7), cancel)
