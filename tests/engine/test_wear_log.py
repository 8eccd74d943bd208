import doctest

import numpy as np
import pytest

from resurs_engine.notices import InputError
from resurs_engine.wear_log import LogInputs, LogParameter, analysis, log_lives
from tests.benchmarks.log_backtest import KINDS, simulated_scores


def lives(times, walls, initial=None, min_rate=None, limit=6, **options):
    """`walls` has a row for each element."""
    walls = np.atleast_2d(np.array(walls, float))
    wall = LogParameter(
        name="wall", values=walls.ravel(), lower_limit=limit, initial=initial, min_rate=min_rate
    )
    element = np.repeat(np.arange(len(walls)), walls.shape[1])
    time = np.tile(times, len(walls))
    return log_lives(LogInputs(element=element, time=time, parameters=[wall], **options))


def survey(seed, count=40, noise=0.1, bias=0.0, growth=0.0, visits=4):
    rng = np.random.default_rng(seed)
    times = 4.0 * np.arange(visits)
    clock = np.expm1(growth * times) / growth if growth else times
    walls = 10 - rng.normal(0.1, 0.025, (count, 1)) * clock
    return times, walls + rng.normal(0, noise, walls.shape) + rng.normal(0, bias, visits)


@pytest.mark.parametrize(
    ("times", "walls", "options", "rate", "life"),
    [
        ([0, 2, 4, 10], [8.6, 8.4, 8.4, 7.5], {}, 0.15, 10),
        ([0, 4, 8], [9, 8, 7.8], {}, 0.15, 12),
        ([3, 7], [7.6, 6.4], {}, 0.3, 4 / 3),
        ([10], [8], {"initial": 10}, 0.2, 10),
        ([0, 4, 8], [10, 10, 10], {"min_rate": 0.2, "horizon": 50}, 0.2, 20),
        ([0, 4, 4, 8, 8], [10, 9.5, 9, 8, 9], {}, 0.25, 8),
        ([0, 2, 4, 6], [10, 9, 8, 10], {"replaced": [0, 0, 0, 1]}, 0.5, 8),
        ([0, 2, 4, 6], [10, 8, 10, 9.6], {"replaced": [0, 0, 1, 0]}, 0.2, 18),
    ],
)
def test_the_codes_figures_are_the_margin_over_the_greatest_rate(times, walls, options, rate, life):
    result = lives(times, walls, max_interval=5, **options)
    assert result.sides[0].codes.rate[0] == pytest.approx(rate)
    assert result.code_life[0] == pytest.approx(life)
    assert 0 < result.gamma_life[0] <= life
    assert result.next_inspection[0] == pytest.approx(min(result.gamma_life[0], life / 2, 5))


def test_one_reading_has_no_life_unless_it_is_past_the_limit():
    assert np.array_equal(lives([5], [[8], [6]]).gamma_life, [np.nan, 0], equal_nan=True)
    assert np.isnan(lives([5], [8], initial=10, new_at=np.nan).gamma_life[0])


def test_a_nominal_is_less_sure_than_a_reading():
    assert lives([10], [9], initial=10).gamma_life[0] < lives([0, 10], [10, 9]).gamma_life[0]


def test_gauge_noise_is_not_taken_for_speeding_up():
    four, five = (lives(4 * np.arange(n), [8.2, 7.9, 7.8, 7.4, 7.2][:n]) for n in (4, 5))
    assert five.gamma_life[0] == pytest.approx(four.gamma_life[0], rel=0.25)


@pytest.mark.parametrize("seed", range(20))
def test_an_unmarked_step_back_is_named_and_does_not_lengthen_the_life(seed):
    rng = np.random.default_rng(seed)
    times, walls = survey(seed, count=rng.choice([1, 30]), noise=0.03, visits=5)
    at = rng.integers(2, 5)
    walls[0, at : at + rng.choice([1, 5])] += 1.5
    marks = np.zeros(walls.shape)
    marks[0, at] = 1
    doubted, replaced = lives(times, walls), lives(times, walls, replaced=marks.ravel())
    ignored = lives(times, np.where(marks, np.nan, walls))
    record = doubted.sides[0].record
    assert record.source[record.suspect].tolist() == [at]
    assert doubted.now[0] + doubted.gamma_life[0] <= 1.02 * (ignored.now + ignored.gamma_life)[0]
    assert doubted.gamma_life[0] <= replaced.code_life[0]


def test_two_replacements_do_not_hide_each_other():
    result = lives(range(9), [10, 9, 8, 7, 10, 9, 8, 7, 10])
    assert np.flatnonzero(result.sides[0].record.suspect).tolist() == [4, 8]
    assert result.gamma_life[0] == 0


def test_a_survey_shows_its_noise_rates_and_speeding_up():
    outlook = lives(*survey(1, count=400, noise=0.1, growth=0.05, visits=5)).sides[0].outlook
    today = np.exp(0.05 * 16)
    assert outlook.noise_sd[0] == pytest.approx(0.1, rel=0.15)
    assert outlook.growth[0] == pytest.approx(0.05, rel=0.2)
    assert outlook.pool_rate[0] == pytest.approx(0.1 * today, rel=0.1)
    assert outlook.rate_spread[0] == pytest.approx(0.025 * today, rel=0.15)


def test_biased_visits_are_noticed():
    def bias(size):
        found = (lives(*survey(seed, bias=size, visits=6)) for seed in range(6))
        return np.mean([result.sides[0].outlook.bias_sd[0] for result in found])

    assert bias(0) < 0.05
    assert bias(0.15) == pytest.approx(0.15, rel=0.4)


@pytest.mark.parametrize("hot", [[10, 9.1, 8.2, 7.3], [10, 9.6, 9.2, 7.6]])
def test_a_hot_spot_keeps_its_own_rate_also_if_it_is_new(hot):
    times, walls = survey(2)
    result = lives(times, [hot, *walls])
    assert result.sides[0].outlook.rate[0] > 0.95 * (hot[2] - hot[3]) / 4
    assert result.gamma_life[0] < result.code_life[0]


def test_pools_take_five_and_keep_apart():
    times, walls = survey(3, count=14)
    labels = ["a"] * 5 + ["b"] * 5 + ["c"] * 4
    found = lives(times, walls, pool=labels).gamma_life
    assert found[:5] == pytest.approx(lives(times, walls[:5]).gamma_life)
    assert found[10:] == pytest.approx([lives(times, own).gamma_life[0] for own in walls[10:]])
    assert found[:5] != pytest.approx(lives(times, walls[:5], pool=False).gamma_life)


@pytest.mark.parametrize("seed", range(5))
def test_units_direction_and_the_order_of_rows_change_nothing(seed):
    times, walls = survey(seed, count=8, visits=[3, 4, 30, 2, 5][seed])
    walls[1, 1] = np.nan
    order = np.random.default_rng(seed).permutation(walls.size)
    loss = LogParameter(
        name="loss", values=(10 - walls.ravel()[order]) / 25.4, upper_limit=20 / 25.4
    )
    element, time = np.repeat(np.arange(8)[::-1], len(times)), np.tile(times, 8) * 8766 + 1e5
    other = log_lives(LogInputs(element=element[order], time=time[order], parameters=[loss]))
    expected = lives(times, walls, limit=-10).gamma_life
    assert other.gamma_life[::-1] / 8766 == pytest.approx(expected, rel=1e-6, nan_ok=True)


def test_more_certainty_a_stricter_limit_or_another_parameter_never_lengthens_a_life():
    times, walls = survey(4)
    by_gamma = [lives(times, walls, gamma=g).gamma_life for g in (0.3, 0.5, 0.8, 0.9, 0.99)]
    assert (np.diff(by_gamma, axis=0) <= 0).all()
    result = lives(times, walls)
    stricter = lives(times, walls, limit=7)
    assert ((stricter.gamma_life < result.gamma_life) | stricter.beyond_horizon).all()
    (wall,) = result.inputs.parameters
    twin = LogParameter(name="twin", values=wall.values, lower_limit=6)
    both = log_lives(LogInputs(**vars(result.inputs) | {"parameters": [wall, twin]}))
    assert ((both.gamma_life < result.gamma_life) | both.beyond_horizon).all()
    assert both.own_lives["twin"] == pytest.approx(result.gamma_life)


def test_the_band_meets_the_limit_and_the_curve_gamma_at_the_life():
    result = lives(*survey(5))
    life = result.gamma_life[:1]
    assert result.sides[0].band(0, result.now[0] + life, 0.9)[1] == pytest.approx([6])
    assert result.survival(0, life) == pytest.approx([0.9])


@pytest.mark.parametrize("kind", ["steady, noisy", "hot spots", "exponential", "Paris law"])
def test_the_bound_holds_on_simulated_surveys(kind):
    scores = simulated_scores(KINDS[kind], seeds=range(4))
    assert scores["held"] >= 0.87
    assert scores["used"] >= 0.3


@pytest.mark.parametrize(
    ("options", "code"),
    [
        ({"limit": None}, "no_limit"),
        ({"min_rate": -1}, "negative"),
        ({"gamma": 1}, "not_probability"),
        ({"replaced": [1]}, "wrong_length"),
        ({"new_at": np.datetime64("2020")}, "dates_not_numbers"),
    ],
)
def test_bad_inputs_are_refused(options, code):
    with pytest.raises(InputError) as refusal:
        lives([0, 1], [9, 8], **options)
    assert refusal.value.notice.code == code


def test_the_example_in_the_docstring_runs():
    assert doctest.testmod(analysis) == (0, 4)


def test_one_wild_step_does_not_spoil_its_neighbours_lives():
    times, walls = survey(6, count=8, noise=0.05, visits=5)
    calm = lives(times, walls).gamma_life
    walls[0, -1] -= 1.5
    assert lives(times, walls).gamma_life[1:] == pytest.approx(calm[1:], rel=0.2)
