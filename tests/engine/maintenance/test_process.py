import math
from dataclasses import replace

import numpy as np
import pytest
from scipy import integrate, stats

from resurs_engine.maintenance import preview, wear_process
from resurs_engine.notices import InputError
from tests.engine.maintenance.plants import PUMP


@pytest.mark.parametrize("period", [0.07, 1, 50])
def test_every_move_is_a_distribution(period):
    process = wear_process(PUMP, period, 50)
    assert process.transitions.min() >= 0
    assert process.transitions.sum(axis=1) == pytest.approx(1, abs=1e-12)
    assert process.running.max() <= period


def test_a_short_period_on_few_levels_still_ages_at_the_mean_pace():
    process = wear_process(replace(PUMP, weibull_scale=1e4), 0.07, 20)
    working = process.transitions[process.moves[0, :8], :20]
    assert working @ process.ages - process.ages[:8] == pytest.approx(0.07, rel=1e-3)


def test_the_first_period_agrees_with_integration():
    sigma = math.sqrt(math.log(1 + 0.4**2))
    pace = stats.lognorm(sigma, scale=math.exp(-(sigma**2) / 2))

    def survival(age):
        return math.exp(-((age / 6) ** 3))

    def earned(p):
        return integrate.quad(lambda t: survival(p * t) * (100 - 30 * p * t / (p * t + 4)), 0, 3)[0]

    failing = 1 - pace.expect(lambda p: survival(3 * p))
    process = wear_process(PUMP, 3, 50)
    assert process.failing[0] == pytest.approx(failing, rel=1e-3)
    assert process.rewards[0] == pytest.approx(pace.expect(earned) - 150 * failing, rel=1e-3)


def test_the_builder_checks_its_inputs():
    with pytest.raises(InputError, match="downtime_too_long"):
        wear_process(PUMP, 0.05, 50)


def test_the_preview_shows_half_wear_and_the_weibull_curve():
    shown = preview(replace(PUMP, pace_cv=0, actions=()))
    assert np.interp(4, shown.times, shown.paths[0]) == pytest.approx(0.5, abs=1e-3)
    assert shown.survival == pytest.approx(stats.weibull_min(3, scale=6).sf(shown.times))
