"""Wear that grows as a power of time, limits that scatter, and whole surveys."""

from dataclasses import replace
from decimal import Decimal, localcontext

import numpy as np
import pytest
from scipy import stats

from resurs_engine.gamma import GammaInputs, GammaParameter, Scatter, gamma_life
from resurs_engine.gamma.model import Elements
from resurs_engine.gamma.survey import gamma_survey
from resurs_engine.interval import IntervalInputs, IntervalParameter, interval_life
from resurs_engine.notices import InputError
from resurs_engine.progress import silent

FRONT = GammaParameter("front", 0, Scatter(18, 4), upper_limit=Scatter(35, 6), exponent=0.5)
WALL = GammaParameter("wall", Scatter(10, 0.1), Scatter(8.9, 0.2), Scatter(6, 0.2), exponent=2)


@pytest.mark.parametrize("exponent", [0.3, 0.5, 1.7, 2, 3])
def test_the_interval_encloses_every_point_and_its_corners_reach_the_ends(exponent):
    rng = np.random.default_rng(3)
    for _ in range(20):
        initial, current, limit, age = (np.sort(rng.uniform(a, a + 3, 2)) for a in (0, 9, 20, 5))
        front = IntervalParameter("front", tuple(initial), tuple(current), None, tuple(limit))
        life = interval_life(IntervalInputs(tuple(age), [replace(front, exponent=exponent)])).life
        lives = []
        with localcontext(prec=50):
            for shares in np.vstack([np.indices((2,) * 4).reshape(4, -1).T, rng.random((20, 4))]):
                x0, x, top, t = (
                    Decimal(np.interp(share, [0, 1], ends))
                    for share, ends in zip(shares, (initial, current, limit, age), strict=True)
                )
                lives.append(t * (((top - x0) / (x - x0)) ** (1 / Decimal(exponent)) - 1))
        assert life.lo <= min(lives) <= max(lives) <= life.hi
        assert life == pytest.approx((float(min(lives)), float(max(lives))), rel=1e-9)


def test_with_a_law_a_reading_at_its_limit_and_one_as_new_keep_their_meaning():
    for current, life in ((35, 0), (40, 0), (0, np.inf), (-1, np.inf)):
        front = IntervalParameter("front", 0, current, upper_limit=35, exponent=0.5)
        assert interval_life(IntervalInputs(30, [front])).life == (life, life)
    with pytest.raises(InputError, match="exponent"):
        interval_life(IntervalInputs(30, [replace(front, exponent=0)]))


def shares_left(front, cover, wall, new, least):
    return 1 - (front / cover) ** 2, 1 - np.sqrt((new - wall) / (new - least))


MEANS, DEVIATIONS = np.array([18, 35, 8.9, 10, 6]), np.array([4, 6, 0.2, 0.1, 0.2])


@pytest.mark.parametrize("samples", [None, 200_000])
def test_laws_and_scattered_limits_match_an_independent_simulation(samples):
    result = gamma_life(GammaInputs(30, [FRONT, WALL], samples=samples))
    drawn = np.random.default_rng(1).normal(MEANS, DEVIATIONS, (400_000, 5)).T
    with np.errstate(invalid="ignore"):
        left = np.maximum(np.nan_to_num(shares_left(*drawn), nan=1), 0)
    for life, shares in (
        (result.safe_life, left.min(axis=0)),
        (result.own_lives[0], left[0]),
        (result.gamma_life, np.sqrt(left.prod(axis=0))),
    ):
        assert np.mean(shares >= life / (life + 30)) == pytest.approx(0.9, abs=0.004)


def test_their_linearisation_matches_a_numerical_gradient():
    def life(values):
        ratio = np.sqrt(np.prod(shares_left(*values)))
        return 30 * ratio / (1 - ratio)

    slopes = [(life(MEANS + h) - life(MEANS - h)) / 2e-6 for h in 1e-6 * np.eye(5)]
    result = gamma_life(GammaInputs(30, [FRONT, WALL], samples=None))
    assert result.mean_life == pytest.approx(life(MEANS))
    assert result.sd_life == pytest.approx(np.linalg.norm(slopes * DEVIATIONS), rel=1e-6)


def test_a_measured_limit_is_drawn_as_a_new_reading():
    covers = np.array([31.0, 38, 35, 41, 33])
    front = replace(FRONT, current=18, upper_limit=covers)
    cover = stats.t.ppf(0.1, 4, covers.mean(), covers.std(ddof=1) * np.sqrt(1.2))
    life = gamma_life(GammaInputs(30, [front], samples=None)).safe_life
    assert life == pytest.approx(30 * ((cover / 18) ** 2 - 1), rel=0.01)


@pytest.mark.parametrize("samples", [None, 2000])
def test_each_element_of_a_survey_has_the_life_that_it_gets_alone(samples):
    rng = np.random.default_rng(2)
    owner = rng.permutation(np.repeat(np.arange(12), np.arange(12) % 6 + 1))
    depths, walls = rng.normal(15, 2, len(owner)), rng.normal(9, 0.2, len(owner))
    ages = rng.uniform(10, 40, 12)

    def inputs(own, age):
        parameters = [replace(FRONT, current=depths[own]), replace(WALL, current=walls[own])]
        return GammaInputs(age, parameters, samples=samples)

    survey = gamma_survey(inputs(owner >= 0, 1), Elements(ages, np.ones(12), owner), silent)
    for index, found in enumerate(survey):
        if index % 6 == 0:
            assert found.code == "too_few_readings"
        else:
            alone = gamma_life(inputs(owner == index, ages[index]))
            assert found[:5] == pytest.approx([getattr(alone, key) for key in found._fields[:5]])
