from dataclasses import asdict, replace

import numpy as np
import pytest

from resurs_engine.maintenance import (
    Action,
    MaintenanceInputs,
    WearRecords,
    fit_wear,
    maintenance_plan,
)
from resurs_engine.notices import InputError
from tests.engine.maintenance.plants import (
    LEAVE,
    PART,
    PUMP,
    WALL,
    simulated_income,
    simulated_records,
    varied_plant,
)


def plan(part, period, **options):
    return maintenance_plan(MaintenanceInputs((part,), period=(period, period), **options))


@pytest.mark.parametrize("on_failure", ["wait", "at_once"])
@pytest.mark.parametrize("ageing", [{}, {"law": "power", "exponent": 1.4, "pace_spacing": 2}])
def test_the_claimed_income_is_earned_in_an_independent_simulation(ageing, on_failure):
    result = plan(replace(PUMP, on_failure=on_failure, **ageing), 1.5)
    assert simulated_income(result, 1000, 300) == pytest.approx(result.income, rel=0.01)
    assert "not_confirmed" not in [warning.code for warning in result.warnings]


def test_mending_at_once_holds_where_the_period_outlasts_the_life():
    result = plan(varied_plant(6, "power", "at_once").subsystems[0], 5)
    assert simulated_income(result, 1000, 300) == pytest.approx(result.income, rel=0.01)


def test_minimal_repair_at_once_meets_its_closed_form():
    """Replaced every T and patched in between, it costs (2 + 8·(T/scale)^shape)/T."""
    actions = Action("replace", "working", 2, 0, (1, 1)), Action("patch", "failed", 8)
    result = plan(replace(PART, on_failure="at_once", actions=actions), 200, states=160)
    assert -result.income == pytest.approx((2 + 8 * (200 / 150) ** 3) / 200, rel=0.01)


def test_a_wall_renewed_at_its_limit_fails_once_in_each_life():
    result = plan(replace(WALL, actions=(LEAVE, WALL.actions[-1])), 3)
    assert result.failures == pytest.approx(1 / (4 * 2 ** (1 / 0.8)), rel=0.005)
    assert result.availability == pytest.approx(1, abs=1e-3)


def test_a_short_period_does_not_even_out_a_fitted_pace():
    restated, unchanged = (plan(replace(WALL, pace_spacing=spacing), 0.1) for spacing in (1, None))
    assert restated.subsystems[0].policy[0].end < unchanged.subsystems[0].policy[0].end - 0.02


@pytest.mark.parametrize("noise", [0.002, 0.02, 0.05])
def test_gauge_noise_is_not_taken_for_scatter_of_the_pace(noise):
    fit = fit_wear(simulated_records(WALL, 400, 6, noise, np.random.default_rng(1)))
    assert (fit.best.half_wear_time, fit.best.exponent) == pytest.approx((4, 0.8), rel=0.03)
    assert fit.best.pace_cv == pytest.approx(0.3, abs=0.04)
    assert fit.noise == pytest.approx(noise, abs=0.006)


def test_the_fit_follows_the_unit_of_time_and_ignores_the_order_of_rows():
    records = simulated_records(WALL, 8, 4, 0.02, np.random.default_rng(2))
    turned = WearRecords(records.unit[::-1], 12 * records.time[::-1], records.wear[::-1])
    years, months = fit_wear(records).best, fit_wear(turned).best
    assert months.half_wear_time == pytest.approx(12 * years.half_wear_time, rel=1e-3)
    assert months.pace_cv == pytest.approx(years.pace_cv, rel=1e-2)


def test_the_range_of_a_fit_mostly_holds_the_true_age_at_the_limit():
    def age(ageing):
        return ageing.half_wear_time * 2 ** (1 / ageing.exponent)

    fits = [
        fit_wear(simulated_records(WALL, 6, 4, 0.02, np.random.default_rng(n))) for n in range(60)
    ]
    assert sum(age(fit.harsh) <= age(WALL) <= age(fit.mild) for fit in fits) >= 48


def test_sudden_failures_give_their_weibull_law():
    life = 5 * np.random.default_rng(3).weibull(3, 400)
    time = np.minimum(life, 6)
    fit = fit_wear(WearRecords(np.arange(400), time, time / 20, failed=life < 6))
    assert (fit.best.weibull_scale, fit.best.weibull_shape) == pytest.approx((5, 3), rel=0.08)


@pytest.mark.parametrize(
    ("change", "code"),
    [
        ({"law": "hyperbolic", "exponent": 1}, "no_weibull"),
        ({"law": "hyperbolic"}, "exponent_needs_power"),
        ({"weibull_scale": 5}, "no_weibull"),
        ({"actions": (LEAVE, Action("look", "failed"))}, "no_failed_action"),
    ],
)
def test_a_model_that_cannot_run_is_refused(change, code):
    with pytest.raises(InputError) as caught:
        plan(replace(WALL, **change), 1)
    assert caught.value.notice.code == code


def test_units_that_wear_fast_for_life_are_not_evened_out_by_a_long_period():
    random = np.random.default_rng(4)
    pace, time = np.repeat(random.lognormal(-0.08, 0.4, 60), 4), np.tile(np.arange(1.0, 5), 60)
    wear = random.normal(pace * time / 10, 0.005)
    best = fit_wear(WearRecords(np.arange(240) // 4, time, wear)).best
    assert best.lasting_cv == pytest.approx(pace.std() / pace.mean(), abs=0.05)
    wall = replace(WALL, **asdict(best), actions=WALL.actions[1:])
    assert 6 * plan(wall, 6).failures == pytest.approx(np.mean(6 * pace >= 10), abs=0.04)
