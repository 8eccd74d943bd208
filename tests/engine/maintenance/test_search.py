import numpy as np
import pytest

from resurs_engine.maintenance.search import Periods, search


def test_a_narrow_high_peak_beats_a_broad_lower_one():
    def income(period):
        return max(1 - np.log(period / 0.5) ** 2, 1.02 - 2 * abs(np.log(period / 7.3)))

    assert search(income, Periods(0.1, 20), 1.06).best == pytest.approx(7.3, rel=0.004)


def test_a_step_allows_only_its_multiples_and_the_ends():
    curve = search(lambda period: -((period - 0.74) ** 2), Periods(0.15, 3.95, 0.1), 1.5)
    assert curve.best == 0.7
    assert (curve.periods[0], curve.periods[-1]) == (0.15, 3.95)
    assert curve.periods[1:-1] * 10 == pytest.approx(np.round(curve.periods[1:-1] * 10))


def test_the_range_that_is_nearly_as_good():
    curve = search(lambda period: -abs(period - 2), Periods(1.8, 5), 1.06)
    assert curve.within(0.5) == pytest.approx((1.8, 2.5), abs=0.01)


def test_a_flat_income_ends_the_search():
    assert len(search(lambda period: 0.0, Periods(1e-6, 1e6), 1.06).periods) == 151
