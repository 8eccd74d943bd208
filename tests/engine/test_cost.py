import math
from dataclasses import replace

import numpy as np
import pytest
from scipy import stats

from resurs_engine.cost import CostInputs, Costs, cost_life
from resurs_engine.notices import InputError
from tests.benchmarks.cost_coverage import next_four_held, real_ledgers, trial
from tests.wine import wine_lacks

TIME = np.arange(1.0, 17)
COST = 100 + 4 * TIME + np.random.default_rng(1).normal(0, 6, 16)
USUAL = CostInputs(Costs(TIME, COST), limit=200)


def with_costs(cost, **options):
    return cost_life(replace(USUAL, data=Costs(np.arange(1.0, len(cost) + 1), cost), **options))


def codes(result):
    return {warning.code for warning in result.warnings}


@pytest.mark.parametrize(
    ("cost", "limit"), [(COST, 200), (np.abs(COST - 100 - 4 * TIME), 14), (COST[::-1], 130)]
)
@wine_lacks("cexp, which scipy's truncated normal law calls")
def test_band_and_probability_agree_with_scipy(cost, limit):
    result = with_costs(cost, limit=limit, confidence=0.95)
    line = stats.linregress(TIME, cost)
    assert (result.intercept, result.slope) == pytest.approx((line.intercept, line.slope))
    assert result.times == pytest.approx(np.arange(16, 16 + 76))
    deviation = line.stderr * math.sqrt(16 * TIME.var())
    error = np.hypot(deviation * math.sqrt(17 / 16), line.stderr * (result.times - 8.5))
    mean = line.intercept + line.slope * result.times
    lower, upper = stats.t.interval(0.95, 14, mean, error)
    assert result.lower == pytest.approx(lower)
    assert result.upper == pytest.approx(upper)
    sigma = (upper - mean) / stats.norm.ppf(0.975)
    expected = stats.truncnorm.cdf(limit, -mean / sigma, np.inf, mean, sigma)
    assert result.probability == pytest.approx(expected, abs=1e-10)


def test_life_is_where_the_probability_falls_to_gamma():
    result = cost_life(replace(USUAL, gamma=0.8))
    assert result.outlook.probability(np.array(result.total_life), 200) == pytest.approx(0.8)
    assert result.total_life == pytest.approx(16 + result.gamma_life)
    assert result.whole_periods == np.count_nonzero(result.probability[1:] >= 0.8)
    assert not result.warnings


def test_a_long_horizon_changes_nothing_and_keeps_the_table_small():
    result = cost_life(replace(USUAL, horizon=1e12))
    assert result.gamma_life == pytest.approx(cost_life(USUAL).gamma_life)
    assert result.times.size <= 10_001


def test_each_limit_of_the_curve_gives_its_life():
    result = cost_life(USUAL)
    for limit, life in zip(result.limits[50::100], result.lives[50::100], strict=True):
        assert cost_life(replace(USUAL, limit=limit)).gamma_life == pytest.approx(life)


def test_an_exact_line_reaches_the_limit_on_time():
    result = with_costs(1 + 0.1 * TIME, limit=3.5)
    assert result.gamma_life == pytest.approx(9)
    assert result.whole_periods == 9
    assert list(result.probability[9:11]) == [1, 0]
    assert "exact_line" in codes(result)


@pytest.mark.parametrize(
    ("unit", "start", "money"), [(0.25, 2020, 1e6), (1e-150, 0, 1e-150), (1e9, -5e9, 1e200)]
)
def test_units_origin_and_row_order_do_not_matter(unit, start, money):
    order = np.random.default_rng(0).permutation(16)
    result = cost_life(
        CostInputs(Costs(start + unit * TIME[order], money * COST[order]), 200 * money)
    )
    assert result.gamma_life / unit == pytest.approx(cost_life(USUAL).gamma_life)
    assert result.probability == pytest.approx(cost_life(USUAL).probability)


def test_inflation_restates_costs_in_the_last_periods_money():
    result = with_costs(COST / 1.12 ** ((16 - TIME) / 4), inflation=0.12, per_year=4)
    assert result.gamma_life == pytest.approx(cost_life(USUAL).gamma_life)


def test_excluding_a_period_is_the_same_as_missing_it():
    missing = cost_life(replace(USUAL, data=Costs(np.delete(TIME, 4), np.delete(COST, 4))))
    assert cost_life(replace(USUAL, exclude=(5,))).gamma_life == missing.gamma_life


def test_life_still_counts_from_an_excluded_last_period():
    result = with_costs(np.append(COST, 900), exclude=(17,))
    assert result.gamma_life == pytest.approx(cost_life(USUAL).gamma_life - 1)


def test_two_overhauls_do_not_hide_each_other():
    cost = COST + 150 * np.isin(TIME, (4, 11))
    found = [w.values["time"] for w in with_costs(cost).warnings if w.code == "outlier"]
    assert found == [4, 11]
    assert not with_costs(cost, exclude=(4, 11)).warnings


def test_a_limit_at_risk_or_passed_is_a_life_of_zero():
    at_risk = with_costs(COST, limit=COST[-1] + 0.1)
    assert (at_risk.gamma_life, codes(at_risk)) == (0, {"limit_at_risk"})
    passed = with_costs(np.append(COST, 200))
    assert passed.gamma_life == 0
    assert "cost_over_limit" in codes(passed)


def test_a_limit_not_reached_gives_the_horizon():
    result = with_costs(COST, limit=900, horizon=12)
    assert (result.gamma_life, result.beyond_horizon) == (12, True)


@pytest.mark.parametrize(
    ("cost", "code"),
    [
        (COST[:6], "short_history"),
        (np.tile(COST, 3), "long_history"),
        (COST - 4 * TIME, "flat_costs"),
        (np.zeros(8), "flat_costs"),
        (COST[::-1], "falling_costs"),
        (COST + TIME**2, "curving_up"),
        (COST + 300 - (TIME - 16) ** 2, "curving_down"),
        (COST + 20 * np.sin(TIME * 0.8), "serial_correlation"),
    ],
)
def test_warnings(cost, code):
    assert code in codes(with_costs(cost))


def test_band_covers_and_false_alarms_are_as_rare_as_stated():
    rng, covered, seen = np.random.default_rng(2), 0, []
    for _ in range(600):
        cost = 100 + 4 * TIME + rng.normal(0, 6, 16)
        result = with_costs(cost[:10], limit=120)
        covered += result.lower[6] <= cost[15] <= result.upper[6]
        seen += codes(result)
    assert covered / 600 == pytest.approx(0.9, abs=0.035)
    for alarms in (("outlier",), ("serial_correlation",), ("curving_up", "curving_down")):
        assert sum(map(seen.count, alarms)) / 600 == pytest.approx(0.05, abs=0.03)


@pytest.mark.parametrize(
    ("change", "code", "field"),
    [
        ({"data": Costs([], [])}, "too_few_periods", ("data",)),
        ({"data": Costs([1, 2, 2], [5, 6, 7])}, "too_few_periods", ("data",)),
        ({"data": Costs([3, 2, 1], [-5, 6, 7])}, "negative_cost", ("data", "cost", 0)),
        ({"data": Costs([1, math.inf, 3], [5, 6, 7])}, "not_finite", ("data", "time", 1)),
        ({"data": Costs([-1e308, 0, 1e308], [5, 6, 8])}, "costs_out_of_scale", ("data",)),
        ({"limit": 0}, "not_positive", ("limit",)),
        ({"inflation": 0.1}, "inflation_needs_calendar", ("inflation",)),
        ({"exclude": (3, 4.5)}, "no_such_period", ("exclude", 1)),
        ({"exclude": tuple(range(1, 15))}, "too_many_excluded", ("exclude",)),
    ],
)
def test_refusals_name_the_cause_and_the_field(change, code, field):
    with pytest.raises(InputError) as caught:
        cost_life(replace(USUAL, **change))
    assert (caught.value.notice.code, caught.value.notice.field) == (code, field)


def test_the_cautious_life_holds_where_costs_curve_and_is_of_use_where_they_do_not():
    rng = np.random.default_rng(0)
    curved, straight = (
        np.mean([trial(name, 16, rng) for _ in range(150)], axis=0)
        for name in ("plus 0.15·t²", "normal")
    )
    assert curved[2] < 0.4 < 0.85 < curved[3]
    assert straight[5] > 0.5


def test_the_cautious_bound_holds_on_real_ledgers(shared):
    for _name, ledgers in real_ledgers(shared / "data"):
        assert 0.87 <= next_four_held(ledgers)[0][1] <= 0.96


@pytest.mark.parametrize("seed", range(8))
def test_the_cautious_figures_follow_the_units_and_never_pass_the_published(seed):
    cost = np.random.default_rng(seed).lognormal(np.log(50 + 5 * TIME), 0.1 * (seed + 1))
    result = with_costs(cost, limit=3 * cost.max())
    scaled = cost_life(CostInputs(Costs(12 * TIME, 1000 * cost), 3000 * cost.max()))
    assert scaled.cautious_life == pytest.approx(12 * result.cautious_life)
    assert result.headline == result.cautious_life <= result.gamma_life
    assert (result.cautious_upper >= cost.mean()).all()


def test_the_economic_life_of_a_steady_rise_meets_its_closed_form():
    """With no resale or discount the cost is P/n + a + b·(n + 1)/2, least at n = √(2P/b)."""
    result = with_costs(100 + 4 * TIME, limit=None, replacement_cost=1250)
    assert (result.economic_life, result.headline) == (25, 9)
    assert result.least_cost == pytest.approx(1250 / 25 + 100 + 2 * 26)
    assert result.economics.near_best == (21, 30)
    assert with_costs(100 + 4 * TIME, limit=180, replacement_cost=1250).headline == pytest.approx(4)


def test_a_yearly_rate_is_restated_for_the_period():
    options = {"limit": None, "replacement_cost": 1250, "resale_loss": 0.05}
    quarterly = with_costs(COST, discount_rate=1.02**4 - 1, per_year=4, **options)
    assert quarterly.least_cost == pytest.approx(
        with_costs(COST, discount_rate=0.02, per_year=1, **options).least_cost
    )


def test_flat_costs_give_no_economic_life_in_sight():
    result = with_costs(np.full(8, 50.0), limit=None, replacement_cost=1000)
    assert result.open_ended
    assert "still_worth_keeping" in codes(result)
