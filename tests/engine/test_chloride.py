from dataclasses import replace

import numpy as np
import pytest
from scipy import optimize, stats
from scipy.special import erfc, erfcinv

from resurs_engine.chloride import ChlorideInputs, Scatter, chloride_life
from resurs_engine.notices import InputError
from tests.benchmarks.chloride_coverage import NOISES, coverage

DEPTH = np.array([5.0, 12, 20, 30, 45])
EXACT = ChlorideInputs(
    age=20, depth=DEPTH, chloride=3 * erfc(DEPTH / 20), cover=Scatter(50, 6), critical=0.6
)
NOISY = replace(EXACT, chloride=EXACT.chloride * [1.05, 0.92, 1.1, 0.9, 1.2] + 0.03)


def codes(inputs):
    return [warning.code for warning in chloride_life(inputs).warnings]


@pytest.mark.parametrize("ageing", [0, 0.3])
def test_an_exact_profile_gives_the_closed_form(ageing):
    result = chloride_life(replace(EXACT, ageing=ageing, propagation=5))

    def life(cover):
        return 20 * ((cover / (20 * erfcinv(0.2))) ** (2 / (1 - ageing)) - 1) + 5

    assert (result.surface, result.diffusion) == pytest.approx((3, 5), rel=1e-6)
    assert result.nominal_life == pytest.approx(life(50), rel=1e-5)
    assert result.headline == pytest.approx(life(stats.norm.ppf(0.1, 50, 6)), rel=1e-3)
    assert result.content(50, result.nominal_life - 5) == pytest.approx(0.6)
    begun = np.interp(result.gamma_life - 5, result.times, result.probability)
    assert begun == pytest.approx(0.1, abs=0.002)


def test_the_fit_is_that_of_scipy():
    def law(x, surface, diffusion):
        return 0.02 + (surface - 0.02) * erfc(x / (2 * np.sqrt(diffusion * 20)))

    result = chloride_life(replace(NOISY, background=0.02))
    fitted = optimize.curve_fit(law, DEPTH, NOISY.chloride, (3, 5), ftol=1e-14)[0]
    assert (result.surface, result.diffusion) == pytest.approx(fitted, rel=1e-5)


@pytest.mark.parametrize("noise", NOISES)
def test_the_life_holds_nine_times_in_ten(noise):
    held = [coverage(NOISES[noise], scattered, 250)[0] for scattered in (False, True)]
    assert 0.87 <= np.mean(held) <= 0.95


def test_units_and_the_order_of_slices_change_nothing():
    other = replace(
        NOISY,
        age=240,
        depth=DEPTH[::-1] / 25.4,
        chloride=NOISY.chloride[::-1] * 3.5,
        cover=Scatter(50 / 25.4, 6 / 25.4),
        critical=2.1,
    )
    assert chloride_life(other).headline == pytest.approx(12 * chloride_life(NOISY).headline, 1e-5)


def test_the_washed_skin_is_left_out_and_named():
    washed = replace(EXACT, depth=[1, *DEPTH], chloride=[1.2, *EXACT.chloride])
    result = chloride_life(washed)
    assert result.diffusion == pytest.approx(5, rel=1e-6)
    assert result.warnings[-1].values == {"depths": [1]}
    assert "poor_fit" in codes(replace(washed, skip_depth=0))
    assert "above_background" in codes(replace(EXACT, depth=DEPTH[:3], chloride=[3, 2.4, 1.8]))


def test_a_critical_slice_counts_whatever_the_curve_says():
    tail = replace(EXACT, chloride=[6, 2.2, 0.8, 0.7, 0.62], cover=Scatter(60, 3))
    result = chloride_life(tail)
    assert result.headline <= 20 * ((60 / 45) ** 2 - 1) < result.nominal_life / 2
    assert "fit_too_shallow" in codes(tail)
    assert chloride_life(replace(tail, cover=44)).headline == 0


@pytest.mark.parametrize(
    ("chloride", "code"),
    [
        ([0.1, 0.2, 0.3, 0.4, 0.5], "no_ingress"),
        ([1, 1, 1, 1, 1], "no_ingress"),
        ([0, 0, 0, 0, 0], "no_ingress"),
        ([1, 2, 3, 4, 1], "too_few_slices"),
        ([2, np.nan, np.nan, np.nan, 0.1], "too_few_slices"),
        ([3, 0, 0, 0, 0], "too_steep"),
        ([3, 2, 1, 0.5, -1], "negative"),
    ],
)
def test_a_profile_that_cannot_be_fitted_is_refused(chloride, code):
    with pytest.raises(InputError) as caught:
        chloride_life(replace(EXACT, chloride=chloride))
    assert caught.value.notice.code == code
