import math
from dataclasses import replace

import numpy as np
import pytest
from scipy import integrate, optimize

from resurs_engine.maintenance import Action, MaintenanceInputs, maintenance_plan
from resurs_engine.notices import InputError
from resurs_engine.progress import Cancelled
from tests.engine.maintenance import plants
from tests.engine.maintenance.plants import LEAVE, PART, PUMP


def at_period(part, period=0.8, **settings):
    return maintenance_plan(MaintenanceInputs((part,), period=(period, period), **settings))


def codes(result):
    return [warning.code for warning in result.warnings]


def test_replacement_by_age_agrees_with_its_closed_form():
    def survival(age):
        return math.exp(-((age / 150) ** 3))

    def cost_rate(age):
        return (8 - 6 * survival(age)) / integrate.quad(survival, 0, age)[0]

    best = optimize.minimize_scalar(cost_rate, bounds=(10, 300))
    result = at_period(PART, 1)
    leave, replacement, _renewal = result.subsystems[0].policy
    assert -result.income == pytest.approx(best.fun, rel=0.004)
    assert leave.end == replacement.start == pytest.approx(best.x / (best.x + 100), abs=0.005)
    # At a steady pace the calendar tells the wear, so measuring it saves nothing.
    assert result.calendar.intervals[0] == pytest.approx(best.x, abs=2)
    assert result.calendar.saving == 0
    life = 150 * math.gamma(4 / 3) + 0.5
    assert -result.run_to_failure.income == pytest.approx(8 / life, rel=0.005)


def test_without_ageing_it_runs_to_failure():
    result = at_period(replace(PART, weibull_shape=1), 30)
    failing = -math.expm1(-30 / 150)
    assert [rule.action.name for rule in result.subsystems[0].policy] == ["leave", "renew"]
    assert result.failures == pytest.approx(failing / 30)
    assert result.availability == pytest.approx(150 * failing / 30)
    assert result.income_bounds == pytest.approx((-8 * failing / 30,) * 2, rel=1e-5)
    assert result.calendar.intervals == (math.inf,)
    assert result.run_to_failure.saving == 0


@pytest.mark.parametrize("seed", [1, 6, 11])
def test_a_random_plant_earns_what_is_claimed_and_has_no_better_period(seed):
    inputs = plants.random_plant(seed)
    result = maintenance_plan(inputs)
    assert plants.simulated_income(result, 1500, 500) == pytest.approx(result.income, rel=0.01)
    assert result.simulated_income == pytest.approx(result.income, rel=0.01)
    scan = plants.scanned_incomes(inputs, [result.period, *np.geomspace(0.1, 5, 90)], 60)
    assert scan.max() - scan[0] <= 0.001 * abs(result.income)
    assert result.run_to_failure.saving >= result.calendar.saving >= 0


@pytest.mark.parametrize(("income", "short"), [(26, False), (28, True)])
def test_the_higher_of_two_peaks_is_found(income, short):
    inputs = plants.two_peaks(income)
    result = maintenance_plan(inputs)
    scan = plants.scanned_incomes(inputs, np.geomspace(*inputs.period, 120), 50)
    assert np.sum((scan[1:-1] > scan[:-2]) & (scan[1:-1] > scan[2:])) >= 2
    assert (result.period < 1) == short
    assert result.income >= scan.max() - 0.003 * abs(scan.max())


@pytest.mark.parametrize("fixes", [["repair"], ["renew"], ["repair", "renew"]])
def test_the_calendar_plan_earns_what_is_claimed(fixes):
    named = {action.name: action for action in PUMP.actions}
    named["repair"] = replace(named["repair"], cost=15, removes=(0.3, 0.6))
    part = replace(PUMP, actions=(LEAVE, named["replace"], *(named[fix] for fix in fixes)))
    result = at_period(part)

    def earned(date):
        def choose(_wear, failed, since):
            due = since >= date
            early, late = named[fixes[0]], named[fixes[-1]]
            return [(named["replace"], due & ~failed), (early, failed & ~due), (late, failed & due)]

        return plants.simulated_reward(part, choose, 0.8, 1500, 300) / 0.8

    date = round(result.calendar.intervals[0] / 0.8)
    assert earned(date) == pytest.approx(result.calendar.income, rel=0.01)
    assert max(earned(date - 1), earned(date + 1)) < 1.005 * result.calendar.income


def test_units_and_order_do_not_matter():
    def in_days_and_cents(part):
        actions = [replace(a, cost=100 * a.cost, downtime=365 * a.downtime) for a in part.actions]
        return replace(
            part,
            half_wear_time=365 * part.half_wear_time,
            weibull_scale=365 * part.weibull_scale,
            income=part.income * 100 / 365,
            failure_cost=100 * part.failure_cost,
            actions=tuple(reversed(actions)),
        )

    parts = (PUMP, replace(PUMP, name="spare", weibull_scale=4))
    years = maintenance_plan(MaintenanceInputs(parts, 3, (0.4, 1.2)))
    days = maintenance_plan(
        MaintenanceInputs(tuple(map(in_days_and_cents, parts[::-1])), 300, (146, 438))
    )
    assert days.period == pytest.approx(365 * years.period)
    assert days.income * 3.65 == pytest.approx(years.income)
    assert days.simulated_income * 3.65 == pytest.approx(years.simulated_income)
    assert days.calendar.saving * 3.65 == pytest.approx(years.calendar.saving)
    edges = [
        [rule.end for rule in plan.policy] for plan in (days.subsystems[1], years.subsystems[0])
    ]
    assert edges[0] == pytest.approx(edges[1])


def test_doubling_the_default_levels_hardly_moves_the_income():
    default = at_period(PUMP, 0.1)
    doubled = at_period(PUMP, 0.1, states=2 * default.states)
    assert doubled.income == pytest.approx(default.income, rel=0.003)
    assert codes(default) == []
    assert codes(at_period(PART, 1, states=10)) == ["few_levels", "not_confirmed"]


def test_a_short_period_does_not_stop_the_wear():
    """Rounding wear down to 20 levels would: such a plan claims nearly 100 and loses money."""
    default, coarse = at_period(PUMP, 0.07), at_period(PUMP, 0.07, states=20)
    for result in (default, coarse):
        earned = plants.simulated_income(result, 1000, 2000)
        assert earned == pytest.approx(default.income, rel=0.01)
    assert "few_levels" in codes(coarse)


def test_a_saving_is_not_lost_beside_a_vast_income():
    steady = replace(PUMP, name="mill", income=1e5, income_loss=0, weibull_scale=6e5)
    both = maintenance_plan(MaintenanceInputs((PUMP, steady), period=(0.8, 0.8)))
    assert both.calendar.saving == pytest.approx(at_period(PUMP).calendar.saving, rel=0.02)


def test_a_state_of_ruin_that_is_never_reached_does_not_decide_the_plan():
    """Patched at a great age it would fail in every period, and never be found working again."""
    part = replace(PUMP, actions=(*PUMP.actions[:3], Action("patch", "failed", 35)))
    result = at_period(part)
    assert result.income > 60
    assert plants.simulated_income(result, 1000, 400) == pytest.approx(result.income, rel=0.01)


@pytest.mark.parametrize(
    ("today", "wear", "action", "warnings"),
    [
        ({}, None, None, []),
        ({"wear": 0.1}, 0.1, "leave", []),
        ({"reading": 8.4, "new_value": 10, "limit": 6}, 0.4, "service", []),
        ({"wear": 0.1, "failed": True}, 0.1, "repair", []),
        ({"reading": 9, "new_value": 2, "limit": 7}, 1, "replace", ["fully_worn"]),
        ({"reading": 1, "new_value": 2, "limit": 7}, 0, "leave", ["better_than_new"]),
    ],
)
def test_todays_wear_gives_todays_action(today, wear, action, warnings):
    result = at_period(replace(PUMP, **today))
    plan = result.subsystems[0]
    assert plan.wear_today == pytest.approx(wear)
    assert (plan.action_today and plan.action_today.name) == action
    assert codes(result) == warnings


@pytest.mark.parametrize(
    ("cost", "period", "warnings"),
    [(3, (1.5, 2), ["period_at_shortest"]), (30, (0.2, 0.3), ["period_at_longest", "loses_money"])],
)
def test_a_poor_range_is_pointed_out(cost, period, warnings):
    result = maintenance_plan(MaintenanceInputs((PUMP,), cost, period))
    assert codes(result) == warnings


def test_a_plan_that_saves_by_standing_idle_is_pointed_out():
    assert codes(maintenance_plan(MaintenanceInputs((PART,), 5))) == [
        "period_at_longest",
        "often_idle",
    ]


def with_service(**changes):
    return {"actions": (LEAVE, replace(PUMP.actions[1], **changes), *PUMP.actions[2:])}


@pytest.mark.parametrize(
    ("changes", "code", "field"),
    [
        ({"actions": PUMP.actions[:3]}, "no_failed_action", ("actions",)),
        ({"actions": PUMP.actions[3:]}, "no_working_action", ("actions",)),
        (with_service(downtime=0.8), "downtime_too_long", ("actions", 1, "downtime")),
        (with_service(removes=(0.2, 1.5)), "not_share", ("actions", 1, "removes")),
        (with_service(removes=(0.5, 0.2)), "reversed_range", ("actions", 1, "removes")),
        (with_service(cost=-1), "negative", ("actions", 1, "cost")),
        (with_service(name="leave"), "name_repeated", ("actions", 1, "name")),
        ({"income_loss": 30}, "not_share", ("income_loss",)),
        ({"income": math.inf}, "not_finite", ("income",)),
        ({"pace_cv": math.nan}, "too_scattered", ("pace_cv",)),
        ({"weibull_shape": 1e16}, "out_of_bounds", ("weibull_shape",)),
        ({"half_wear_time": 1e-9}, "times_far_apart", ("half_wear_time",)),
        ({"reading": 3}, "reading_without_scale", ("new_value",)),
        ({"reading": 3, "wear": 0.2}, "wear_given_twice", ("wear",)),
        ({"reading": 3, "new_value": 2, "limit": 2}, "limit_equals_new", ("limit",)),
    ],
)
def test_bad_input_is_an_error_at_its_field(changes, code, field):
    with pytest.raises(InputError) as error:
        at_period(replace(PUMP, **changes))
    assert (error.value.notice.code, error.value.notice.field) == (code, ("subsystems", 0, *field))


def test_progress_rises_to_one():
    shares = []
    maintenance_plan(MaintenanceInputs((PUMP,), 3, (0.6, 1)), shares.append)
    assert shares == sorted(shares)
    assert shares[-1] == 1


def test_thirty_subsystems_can_be_cancelled_and_101_are_refused():
    def cancel(share):
        if share > 0.01:
            raise Cancelled

    parts = tuple(replace(PUMP, name=f"pump {number}") for number in range(101))
    with pytest.raises(Cancelled):
        maintenance_plan(MaintenanceInputs(parts[:30], 30), cancel)
    with pytest.raises(InputError, match="too_many"):
        maintenance_plan(MaintenanceInputs(parts))
