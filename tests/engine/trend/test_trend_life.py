import math

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import optimize, stats

from resurs_engine.notices import InputError
from resurs_engine.progress import Cancelled
from resurs_engine.trend import TrendInputs, TrendParameter, trend_life
from tests.benchmarks import trend_backtest

TIMES = np.arange(11.0)
WALL = 10 - 0.2 * TIMES + np.random.default_rng(1).normal(0, 0.06, 11)


def life(times=TIMES, values=WALL, lower=6.0, upper=None, powers=(), **options):
    parameter = TrendParameter("x", lower_limit=lower, upper_limit=upper, powers=powers)
    return trend_life(TrendInputs({"time": times, "x": values}, [parameter], **options))


def codes(result):
    return [warning.code for warning in result.warnings]


def test_published_life_of_a_line_follows_the_textbook_prediction_variance():
    line = stats.linregress(TIMES, WALL)
    sd = line.stderr * math.sqrt(110)

    def within(t):
        spread = sd * math.sqrt(1 + 1 / 11 + (t - 5) ** 2 / 110)
        return stats.norm.sf(6, line.intercept + line.slope * t, spread)

    end = optimize.brentq(lambda t: within(t) / within(10) - 0.9, 10, 30)
    assert life(powers=(0, 1)).classical_life == pytest.approx(end - 10, rel=1e-5)


def test_several_readings_at_every_time_get_a_variance_model():
    sd = np.sqrt(0.04 + 0.01 * TIMES)
    values = (10 - 0.2 * TIMES + np.outer([-1, 0, 1], sd)).ravel()
    result = life(np.tile(TIMES, 3), values)
    variance = result.trends["x"].classical.variance
    assert variance.powers == (0, 1)
    assert variance.coefficients == pytest.approx([0.04, 0.01])
    end = optimize.brentq(lambda t: 4 - 0.2 * t - 1.281552 * (0.04 + 0.01 * t) ** 0.5, 10, 30)
    assert result.classical_life == pytest.approx(end - 10, rel=1e-4)
    assert result.gamma_life < life(values=10 - 0.2 * TIMES).gamma_life


@pytest.mark.parametrize("gamma", [0.2, 0.5, 0.9, 0.99])
def test_headline_of_an_exact_line_is_its_life_over_the_pace_factor(gamma):
    def pace(t):
        return math.exp(stats.norm.ppf(gamma) * (0.4 + 0.1 * math.log1p(t / 10)))

    result = life(values=10 - 0.2 * TIMES, gamma=gamma)
    expected = optimize.brentq(lambda t: t * pace(t) - 10, 0, 50)
    assert result.gamma_life == pytest.approx(expected, rel=1e-5)
    assert result.classical_life == pytest.approx(10, rel=1e-3)


def test_band_curve_and_lives_tell_one_story():
    result = life()
    end = np.array([result.gamma_life])
    assert result.trends["x"].band(end, 0.9)[0] == pytest.approx([6], rel=1e-6)
    assert result.survival(end) == pytest.approx([0.9], rel=1e-6)
    ahead = np.linspace(0, result.horizon, 5001)
    assert result.mean_life == pytest.approx(np.trapezoid(result.survival(ahead), ahead), rel=5e-3)


def test_a_stricter_gamma_or_limit_shortens_the_life():
    by_gamma = [life(gamma=gamma).gamma_life for gamma in (0.5, 0.8, 0.9, 0.99, 0.9999)]
    by_limit = [life(lower=limit).gamma_life for limit in (4, 5, 6, 7, 7.5)]
    assert (np.diff(by_gamma) < 0).all()
    assert (np.diff(by_limit) < 0).all()


@pytest.mark.parametrize(("hours", "size"), [(8766, 1), (1e-9, 25.4), (1, 1e-80), (1e12, -1e80)])
def test_units_direction_and_row_order_do_not_matter(hours, size):
    order = np.random.default_rng(2).permutation(11)
    limits = {"lower": 6 * size} if size > 0 else {"lower": None, "upper": 6 * size}
    plain, other = life(), life(TIMES[order] * hours, WALL[order] * size, **limits)
    for name in ("gamma_life", "classical_life", "mean_life"):
        assert getattr(other, name) / hours == pytest.approx(getattr(plain, name), rel=1e-6)


def test_the_headline_does_not_depend_on_where_time_starts():
    assert life(TIMES + 2010).gamma_life == pytest.approx(life().gamma_life, rel=1e-9)


def test_the_nearer_of_two_limits_decides():
    assert life(upper=30).gamma_life == pytest.approx(life().gamma_life, rel=1e-4)


def test_parameters_multiply_and_the_riskiest_governs():
    data = {"time": TIMES, "wall": WALL, "crack": 1 + 0.22 * TIMES}
    parameters = [TrendParameter("wall", lower_limit=6), TrendParameter("crack", upper_limit=5)]
    result = trend_life(TrendInputs(data, parameters))
    end = np.array([result.gamma_life])
    assert result.governing == "crack"
    assert result.gamma_life < result.own_lives["crack"].gamma_life
    each = [trend.survival(end, 0.9)[0] for trend in result.trends.values()]
    assert math.prod(each) == pytest.approx(0.9, rel=1e-5)


def test_a_parameter_that_was_not_read_lately_has_gone_on_wearing():
    data = {"time": TIMES, "x": np.where(TIMES > 8, np.nan, WALL), "y": np.ones(11)}
    parameters = [TrendParameter("x", lower_limit=6), TrendParameter("y", upper_limit=5)]
    result, alone = trend_life(TrendInputs(data, parameters)), life(TIMES[:9], WALL[:9])
    assert result.gamma_life == pytest.approx(alone.gamma_life - 2, rel=1e-5)
    assert result.trends["x"].long_term.life == pytest.approx(alone.trends["x"].long_term.life - 2)
    assert "not_read_lately" in codes(result)


def test_wear_rates_as_an_inspector_works_them_out():
    trend = life([0, 6, 10], [10, 9.4, 8.6]).trends["x"]
    assert (trend.long_term.rate, trend.long_term.life) == pytest.approx((-0.14, 2.6 / 0.14))
    assert (trend.short_term.rate, trend.short_term.life) == pytest.approx((-0.2, 13))
    assert life([0, 6, 10], [10, 9, 9.1]).trends["x"].short_term.life == math.inf


def test_three_readings_on_a_root_law_are_not_taken_for_scatter():
    times = np.array([0, 10, 20])
    result = life(times, 5 * times**0.5, lower=None, upper=30)
    assert 3 < result.gamma_life < 36 - 20


def wear_of(values, times=None):
    times = np.arange(len(values)) if times is None else times
    return life(times, values, lower=None, upper=100).trends["x"].outlooks[0].wear


def test_wear_that_has_run_in_is_continued_at_its_late_rate_with_a_margin():
    values = np.minimum(2 * TIMES, 4 + 0.25 * TIMES)
    assert wear_of(values).steady_rate / 10 == pytest.approx(1.35 * 0.25)
    assert life(TIMES, values, lower=None, upper=9).gamma_life < (9 - 6.5) / 0.25 / 2


def test_wear_that_has_paused_keeps_a_third_of_its_overall_rate():
    values = np.minimum(TIMES, 4)
    assert wear_of(values).steady_rate / 10 == pytest.approx(np.polyfit(TIMES, values, 1)[0] / 3)


@pytest.mark.parametrize(
    ("times", "values"),
    [
        pytest.param([0, 1, 2, 3], [0, 3, 3.5, 3.7], id="few readings"),
        pytest.param(range(6), [0, 2, 1, 4, 3, 4], id="scatter"),
        pytest.param([0, 2, 4, 9.9, 10], [0, 2.2, 3.9, 10, 10], id="two close readings"),
        pytest.param(range(60), np.arange(60) - 12 * (np.arange(60) > 49), id="repair"),
        pytest.param(TIMES, np.interp(TIMES, [0, 4, 7, 10], [0, 4, 4, 7]), id="resumed"),
    ],
)
def test_what_only_looks_like_slowing_earns_no_longer_life(times, values):
    assert wear_of(values, times).slowed_rate is None


def test_the_band_of_slowed_wear_surrounds_its_continuation():
    times, ahead = np.array([2, 5, 10, 20, 50, 100, 200]), np.array([50.0, 500])
    trend = life(times, np.log(times), lower=None, upper=9).trends["x"]
    (side,) = trend.outlooks
    low, high = trend.band(ahead, 0.6)
    assert side.wear.slowed_rate
    assert ((low < side.path(200 + ahead)) & (side.path(200 + ahead) < high)).all()


def test_no_change_lasts_beyond_the_horizon():
    result = life(values=np.full(11, 7.1), upper=9)
    assert (result.gamma_life, result.headline.beyond_horizon, result.governing) == (50, True, None)
    assert "no_wear_in_history" in codes(result)
    assert life(horizon=2).gamma_life == 2


@pytest.mark.parametrize(
    ("times", "values"), [([0, 1, 2], [9, 7, 6]), ([0, 1, 2, 2], [9, 8, 5.9, 9]), ([3], [5])]
)
def test_a_last_reading_at_the_limit_is_a_life_of_zero(times, values):
    result = life(times, values)
    assert (result.gamma_life, result.classical_life, result.mean_life) == (0, 0, 0)
    assert codes(result) == ["last_reading_past_limit"]


@pytest.mark.parametrize(
    ("values", "code"),
    [
        ([10, 9.5, 9.1], "few_times"),
        ([8, 7, 7.6, 6.4, 7, 6.1], "already_at_risk"),
        ([8, 7, 7.6, 6.4, 7, 6.1], "may_be_at_limit"),
        ([9, 8.9, 5, 8.7, 8.6], "earlier_reading_past_limit"),
        ([10, 9.9, 9.7, 9.3, 8.7, 7.9], "speeding_up"),
        ([10, 9.5, 9, 8.5, 10, 9.5], "jump_back"),
        ([10, 9.95, 9.9, 9.85, 9.8], "far_extrapolation"),
    ],
)
def test_warnings(values, code):
    assert code in codes(life(np.arange(len(values)), values))
    assert not codes(life(values=10 - 0.2 * TIMES))


@pytest.mark.parametrize(
    ("change", "code", "field"),
    [
        ({"times": [0, 1, 1], "values": [9, 8, 8]}, "too_few_times", "data"),
        ({"values": np.full(11, np.nan)}, "too_few_times", "data"),
        ({"times": [0, np.nan, 2], "values": [9, 8, 7]}, "reading_without_time", "data"),
        ({"values": [9, 8]}, "uneven_columns", "data"),
        ({"values": WALL * np.inf}, "extreme_column", "data"),
        ({"times": TIMES * 1e-200}, "extreme_column", "data"),
        ({"lower": None}, "no_limit", "lower_limit"),
        ({"powers": range(11)}, "too_many_powers", "powers"),
        ({"powers": (0, -1)}, "unfittable_powers", "powers"),
        ({"gamma": 1}, "not_probability", "gamma"),
        ({"horizon": 1e300}, "out_of_bounds", "horizon"),
    ],
)
def test_errors_name_their_field(change, code, field):
    with pytest.raises(InputError) as raised:
        life(**change)
    assert (raised.value.notice.code, raised.value.notice.field[-1]) == (code, field)


def test_it_can_be_cancelled():
    def cancel(share):
        raise Cancelled

    with pytest.raises(Cancelled):
        trend_life(life().inputs, cancel)


ANY_NUMBER = st.one_of(st.integers(-3, 9), st.floats(-10, 10), st.floats())


def test_any_input_gives_an_input_error_or_a_sound_answer():
    answered = []

    @settings(max_examples=200, deadline=None, derandomize=True, database=None)
    @given(
        rows=st.lists(st.tuples(ANY_NUMBER, ANY_NUMBER), min_size=3, max_size=8),
        limit=st.sampled_from([10.5, 1e3, 1e100]),
        powers=st.sampled_from([(), (), (0, 12), (-3, 0.5)]),
        gamma=st.sampled_from([1e-300, 0.5, 0.9, 1 - 1e-16]),
        horizon=st.sampled_from([None, 1e-4, 1e6]),
    )
    def check(rows, limit, powers, gamma, horizon):
        times, values = np.transpose(rows)
        try:
            result = life(times, values, -limit, limit, powers, gamma=gamma, horizon=horizon)
        except InputError:
            return
        for value in (result.gamma_life, result.classical_life, result.mean_life):
            assert 0 <= value <= result.horizon * (1 + 1e-12)
        curve = result.survival(np.linspace(0, result.horizon, 9))
        assert ((curve >= 0) & (curve <= 1)).all()
        answered.append(result)

    check()
    assert len(answered) >= 15


# Where the true rate is near 0.9, it takes hundreds of units to tell it from 0.85.
@pytest.mark.parametrize(
    ("kind", "keep", "units"),
    [
        ("line, 12 % noise", 40, 150),
        ("gamma process", 3, 500),
        ("run-in, steady, wear-out", 40, 100),
        ("Paris law", 3, 40),
        ("Paris law", 40, 40),
    ],
)
def test_the_headline_holds_on_simulated_paths(kind, keep, units):
    paths = trend_backtest.simulate(kind, units, seed=3)
    _, (held, used), (classical_held, _) = trend_backtest.score(paths, 1.0, keep=keep)
    assert held >= 0.85 > classical_held
    assert used > 0.15


def test_the_headline_holds_on_real_paths_and_uses_over_half_their_life(shared):
    limits = {
        "gaas_laser": (1, 6.0),
        "alloy_a_crack": (1, 1.25),
        "battery_baumhofer": (-1, 1.48),
        "nist_coating": (-1, -0.3),
    }
    scores = []
    for name, (sign, limit) in limits.items():
        paths = trend_backtest.load(shared / f"data/deg_{name}.csv", sign)
        scores.append(trend_backtest.score(paths, sign * limit)[1])
    held, used = np.transpose(scores)
    assert held.min() >= 0.85
    assert used.mean() >= 0.55
