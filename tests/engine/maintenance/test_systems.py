from dataclasses import replace

import numpy as np
import pytest

from resurs_engine.maintenance import Action, Group, MaintenanceInputs, Subsystem, maintenance_plan
from resurs_engine.maintenance.spells import Spells, overlap
from tests.engine.maintenance.plants import LEAVE, PART, PUMP
from tests.engine.maintenance.systems import (
    PAIRS,
    SHAPES,
    JointProcess,
    random_system,
    simulated_system,
    wall,
)


def plan(parts, system, stoppage_cost=1.0, period=1.0, states=30, **more):
    inputs = MaintenanceInputs(tuple(parts), period=(period, period), states=states)
    return maintenance_plan(replace(inputs, system=system, stoppage_cost=stoppage_cost, **more))


def ageless(name, life, mending=0.0, **more):
    actions = LEAVE, Action("renew", "failed", 0, mending, (1, 1))
    return Subsystem(name, life, life, 1, actions, pace_cv=0, **more)


PHASES = (np.arange(4000) + 0.5) / 4000
UP = np.exp(-PHASES / 3)


@pytest.mark.parametrize(
    ("system", "up"),
    [
        (Group("abc"), UP**3),
        (Group("abc", needs=2), 3 * UP**2 - 2 * UP**3),
        (Group(["a", Group("bc", needs=1)]), UP * (1 - (1 - UP) ** 2)),
        (Group("ab", needs=1, standby=True), UP * (1 + PHASES / 3)),
        (Group("abc", needs=2, standby=True), UP**2 * (1 + 2 * PHASES / 3)),
    ],
)
def test_failures_at_random_give_the_closed_form(system, up):
    found = plan([ageless(name, 3) for name in system.names], system).stoppages
    tolerance = 0.02 if system.waiting else 0.002
    assert 1 - found.availability == pytest.approx(1 - up.mean(), rel=tolerance)
    assert found.count == pytest.approx(1 - up[-1], rel=tolerance)
    assert sum(found.shares) == pytest.approx(1)


def test_a_pair_that_is_mended_at_once_is_down_as_the_product_of_its_members():
    parts = [ageless(name, 2, 0.004, on_failure="at_once") for name in "ab"]
    assert 1 - plan(parts, PAIRS["one of two"]).stoppages.availability == pytest.approx(
        (0.004 / 2) ** 2, rel=0.02
    )


@pytest.mark.parametrize("period", [0.15, 0.5, 2])
def test_an_inspection_cuts_no_repair_short(period):
    result = plan([ageless("a", 10, 0.1, on_failure="at_once")], Group("a"), period=period)
    assert 1 - result.stoppages.availability == pytest.approx(0.1 / 10.1, rel=0.015)
    assert result.stoppages.count == pytest.approx(1 / 10.1, rel=0.015)
    assert result.simulated_income == pytest.approx(result.income, rel=0.03)


def test_a_spare_saves_what_a_system_with_it_earns_more():
    parts = [ageless("a", 3), ageless("b", 30)]
    before = plan(parts, Group("ab"))
    after = plan([*parts, ageless("c", 3)], Group([Group("ac", needs=1, standby=True), "b"]))
    best, other = before.stoppages.spares
    assert (best.name, other.name) == ("a", "b")
    assert best.saving == pytest.approx(after.income - before.income, rel=0.02)
    assert best.availability == pytest.approx(after.stoppages.availability, abs=0.003)
    assert before.stoppages.shares[0] == pytest.approx(0.91, abs=0.01)


@pytest.mark.parametrize("number", [1, 3])
def test_the_claimed_income_is_earned_in_a_simulation_that_shares_no_code(number):
    inputs = random_system(number, [*SHAPES.values()][number])
    result = maintenance_plan(replace(inputs, period=(0.8, 0.8), states=80))
    income, error, availability, count = simulated_system(result, 1500, 150)
    assert abs(income - result.income) < -0.01 * result.income + 2 * error
    assert 1 - result.stoppages.availability == pytest.approx(1 - availability, rel=0.1)
    assert result.stoppages.count == pytest.approx(count, rel=0.1)
    assert "not_confirmed" not in [warning.code for warning in result.warnings]
    assert result.run_to_failure.income <= result.calendar.income <= result.income


@pytest.mark.parametrize("system", PAIRS.values(), ids=PAIRS)
def test_the_plan_is_near_that_of_the_joint_process(system):
    result = plan([wall("a"), wall("b", half=3)], system, stoppage_cost=200, states=80)
    process = JointProcess(result.inputs, 18)
    assert process.cost(result.subsystems) < 1.02 * process.cost()
    assert -result.income == pytest.approx(process.cost(), rel=0.05)


def test_a_stoppage_that_costs_nothing_leaves_every_figure_as_without_a_system():
    parts = [PUMP, replace(PUMP, name="other", weibull_scale=4, on_failure="at_once")]
    apart, together = (plan(parts, system, 0.0) for system in (None, Group(["other", "pump"])))
    assert apart.stoppages is None
    for figure in ("income", "availability", "failures"):
        assert getattr(together, figure) == pytest.approx(getattr(apart, figure))
    for figure in ("calendar", "run_to_failure"):
        one, other = (getattr(result, figure) for result in (apart, together))
        assert (other.income, *other.intervals) == pytest.approx((one.income, *one.intervals), 1e-4)


def test_the_downtime_of_one_subsystem_is_as_dear_as_its_income():
    """Its income is lost by the running time, and a stoppage by the phases."""
    part = replace(PART, pace_cv=0.3)
    earning = plan([replace(part, income=0.2)], None, 0.0, period=30)
    stopping = plan([part], None, 0.2, period=30)
    for figure in (lambda own: own.income, lambda own: own.calendar.income):
        assert figure(stopping) == pytest.approx(figure(earning) - 0.2, rel=0.002)


def test_dearer_stoppages_and_less_redundancy_never_make_the_plan_cheaper_or_bolder():
    parts = [wall(name, half, mending=0.02) for name, half in zip("abc", (3, 4, 5), strict=True)]
    by_need = [plan(parts, Group("abc", needs=needs), 300) for needs in (1, 2, 3)]
    by_cost = [plan(parts, Group("abc"), cost) for cost in (3, 30, 3000)]
    assert np.all(np.diff([[own.income for own in row] for row in (by_need, by_cost)]) < 0)
    assert np.all(np.diff([own.stoppages.availability for own in by_cost]) >= 0)


def test_the_order_of_the_subsystems_changes_nothing():
    parts = [wall(name, half, planned=0.01) for name, half in zip("abc", (3, 4, 5), strict=True)]
    system = SHAPES["duty and standby, behind a third"]
    one, other = (plan(order, system, 100) for order in (parts, parts[::-1]))
    assert (other.income, *other.stoppages.shares[::-1]) == pytest.approx(
        (one.income, *one.stoppages.shares)
    )


def test_a_unit_that_is_never_called_costs_and_earns_nothing():
    parts = [wall(name, on_failure="at_once", income=10) for name in "ab"]
    result = plan(parts, PAIRS["duty and standby"])
    assert result.subsystems[1].income == 0
    assert result.stoppages.availability == 1
    assert "mended_in_no_time" in [warning.code for warning in result.warnings]


def test_the_period_is_one_of_the_choices_within_its_range():
    inputs = MaintenanceInputs(
        (PUMP,), 3, (0.2, 3), states=20, period_choices=(0.1, 0.25, 0.5, 2, 4)
    )
    assert maintenance_plan(inputs).periods.tolist() == [0.25, 0.5, 2]


def test_spells_that_touch_are_one_and_do_not_overlap():
    early, late = (
        Spells(np.array([0.0, 5]), np.array([1.0, 7])),
        Spells(np.array([1.0]), np.array([6.0])),
    )
    either, both = (overlap([early, late], least) for least in (1, 2))
    assert [*either.starts, *either.ends, *both.starts, *both.ends] == [0, 7, 5, 6]
    assert early.moment_of(early.time_by(np.array([0.5, 3]))).tolist() == [0.5, 5]
