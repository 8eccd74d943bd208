import math
from dataclasses import replace
from fractions import Fraction
from itertools import product

import numpy as np
import pytest
from scipy import stats

from resurs_engine.arithmetic import Interval
from resurs_engine.interval import (
    IntervalInputs,
    IntervalParameter,
    interval_life,
    interval_survey,
    reading_ranges,
)
from resurs_engine.notices import InputError

PH = IntervalParameter("pH", (12.4, 12.6), (11.6, 12.32), lower_limit=10.5)
W = IntervalParameter("W", (2.48, 3.31), (4.82, 6.5), upper_limit=7)


def wall(age=12, **changes):
    parameter = replace(IntervalParameter("wall", 10, 8.5, lower_limit=6), **changes)
    return interval_life(IntervalInputs(age, [parameter]))


def codes(result):
    return [warning.code for warning in result.warnings]


def test_published_concrete_example_of_dubnytskyi_kobylin_cherniavskyi():
    result = interval_life(IntervalInputs(12, [PH, W]))
    assert result.life == pytest.approx((3.80, 36.44), abs=0.005)
    assert result.safe_life == pytest.approx(12 * 0.5 / 4.02)
    assert result.weakest == 1
    assert result.next_inspection == pytest.approx(result.safe_life / 2)


def test_one_parameter_is_the_long_term_corrosion_rate_rule():
    assert wall().life == pytest.approx((2.5 / (1.5 / 12),) * 2)


def test_a_limit_of_zero_gives_a_life_but_no_state():
    result = wall(lower_limit=0)
    assert result.safe_life == pytest.approx(68)
    assert result.state is None


def test_an_unworn_parameter_lengthens_the_index_but_not_the_safe_life():
    plain = interval_life(IntervalInputs(12, [PH, W]))
    padded = interval_life(IntervalInputs(12, [PH, W, IntervalParameter("x", 5, 5, lower_limit=1)]))
    assert padded.life.lo > plain.life.lo
    assert padded.safe_life == plain.safe_life
    assert codes(padded) == ["unworn_parameter"]


@pytest.mark.parametrize(
    ("current", "life", "code"),
    [
        (10, (math.inf, math.inf), "no_wear"),
        (10.2, (math.inf, math.inf), "no_wear"),
        ((9, 10), (36, math.inf), "unbounded_top"),
        ((5.8, 7), (0, 4), "partly_past_limit"),
        (6, (0, 0), "past_limit"),
    ],
)
def test_edges_are_results_with_a_warning(current, life, code):
    result = wall(current=current)
    assert result.life == pytest.approx(life, abs=0, rel=1e-12)
    assert codes(result) == [code]


@pytest.mark.parametrize(
    ("changes", "code", "key"),
    [
        ({"age": 0}, "not_positive", "age"),
        ({"age": (1, math.inf)}, "not_finite", "age"),
        ({"age": 1e308}, "not_finite", "age"),
        ({"current": math.nan}, "not_finite", "current"),
        ({"current": (9, 8)}, "reversed_range", "current"),
        ({"initial": (6, 10)}, "initial_past_limit", "initial"),
        ({"lower_limit": None}, "no_limit", "lower_limit"),
        ({"upper_limit": 11}, "two_limits", "upper_limit"),
    ],
)
def test_bad_input_names_its_field(changes, code, key):
    with pytest.raises(InputError) as caught:
        wall(**changes)
    assert (caught.value.notice.code, caught.value.notice.field[-1]) == (code, key)


def random_inputs(rng, combine):
    def around(centre, width):
        return tuple(sorted(centre + width * rng.uniform(-1, 1, 2)))

    parameters = []
    for index in range(rng.integers(1, 4)):
        side, limit = rng.choice([-1, 1]), rng.uniform(-5, 5)
        values = around(limit + 4 * side, 0.5), around(limit + side * rng.uniform(0, 4.5), 0.5)
        key = "lower_limit" if side > 0 else "upper_limit"
        parameters.append(IntervalParameter(str(index), *values, **{key: around(limit, 0.3)}))
    return IntervalInputs(around(10, 2), parameters, around(1, 0.2), combine)


def exact_ratio(initial, current, limit):
    return max((Fraction(current) - Fraction(limit)) / (Fraction(initial) - Fraction(limit)), 0)


def ranges_of(parameter):
    return parameter.initial, parameter.current, parameter.lower_limit or parameter.upper_limit


@pytest.mark.parametrize("combine", ["geometric", "product"])
def test_every_point_in_the_ranges_gives_a_life_inside_the_result(combine):
    rng = np.random.default_rng(1)

    def point(ends):
        return rng.choice([*ends, rng.uniform(*ends)])

    for _ in range(60):
        inputs = random_inputs(rng, combine)
        life = interval_life(inputs).life
        degree = len(inputs.parameters) if combine == "geometric" else 1
        for _ in range(30):
            ratio = math.prod(exact_ratio(*map(point, ranges_of(p))) for p in inputs.parameters)
            served = Fraction(point(inputs.age)) * Fraction(point(inputs.k))
            # T ≥ L is r ≥ L/(L + K·age), which needs no root and so stays exact.
            low, high = (1 if math.isinf(t) else Fraction(t) / (Fraction(t) + served) for t in life)
            assert low**degree <= min(ratio, 1) <= high**degree


def test_the_result_is_no_wider_than_the_corners():
    rng = np.random.default_rng(2)
    for _ in range(100):
        inputs = random_inputs(rng, "product")
        corners = [[exact_ratio(*c) for c in product(*ranges_of(p))] for p in inputs.parameters]
        ratios = [float(math.prod(map(pick, corners))) for pick in (min, max)]
        expected = [
            math.inf if r >= 1 else k * age * r / (1 - r)
            for r, k, age in zip(ratios, inputs.k, inputs.age, strict=True)
        ]
        assert interval_life(inputs).life == pytest.approx(expected, rel=1e-10)


def test_units_and_order_of_parameters_do_not_matter():
    in_shares = IntervalParameter("W", (0.0248, 0.0331), (0.0482, 0.065), upper_limit=0.07)
    months = interval_life(IntervalInputs(144, [in_shares, PH]))
    years = interval_life(IntervalInputs(12, [PH, W]))
    assert np.divide(months.life, 12) == pytest.approx(years.life)


def test_narrowing_is_the_result_with_that_input_at_its_middle():
    best = interval_life(IntervalInputs(12, [PH, W])).narrowing[0]
    exact = interval_life(IntervalInputs(12, [PH, replace(W, current=(4.82 + 6.5) / 2)]))
    assert best.field == ("parameters", 1, "current")
    assert best.life == pytest.approx(exact.life)
    assert best.share == pytest.approx(1 - np.ptp(exact.life) / (36.43991 - 3.80433), abs=1e-5)


def test_one_bad_element_does_not_stop_a_survey():
    parameter = IntervalParameter("wall", Interval([10, 5, 10]), Interval([8.5, 8, np.nan]), 6)
    survey = interval_survey(IntervalInputs(12, [parameter]))
    good, born_bad, unread = survey.elements()
    assert good.safe_life == pytest.approx(20)
    assert (born_bad.code, unread.code) == ("initial_past_limit", "not_finite")
    assert np.isnan(survey.safe_life[1:]).all()


def test_ranges_from_readings_match_scipy():
    values = np.random.default_rng(3).normal(8, 0.3, 20)
    element = np.arange(20) % 2
    extremes = reading_ranges([*values, np.nan], [*element, 0])
    of_mean = reading_ranges([*values, np.nan], [*element, 0], confidence=0.95)
    for index in (0, 1):
        own = values[element == index]
        assert (extremes.lo[index], extremes.hi[index]) == (own.min(), own.max())
        expected = stats.ttest_1samp(own, 0).confidence_interval(0.95)
        assert (of_mean.lo[index], of_mean.hi[index]) == pytest.approx(expected)


def test_the_range_of_the_mean_covers_any_value_below_a_detection_limit():
    found = reading_ranges(Interval([0, 1, 1.2, 0.9], [0.8, 1, 1.2, 0.9]), confidence=0.9)
    for hidden in np.linspace(0, 0.8, 9):
        low, high = stats.ttest_1samp([hidden, 1, 1.2, 0.9], 0).confidence_interval(0.9)
        assert found.lo[0] <= low
        assert high <= found.hi[0]
