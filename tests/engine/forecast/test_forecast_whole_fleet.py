"""Every unit at once, against one unit at a time."""

from dataclasses import replace

import numpy as np
import pytest

from resurs_engine.forecast import Fleet, ForecastInputs, Readings, forecast_fleet, forecast_life
from resurs_engine.notices import InputError
from resurs_engine.progress import Cancelled


def cracks(counts):
    """Units of unlike ages, whose wear speeds up."""
    rng, rows = np.random.default_rng(0), []
    for unit, count in enumerate(counts):
        length = np.linspace(1, 4, 16)[:count]
        age = (1 - 1 / length) * rng.lognormal(0, 0.15) + rng.uniform(0, 0.005, count)
        rows += [(f"U{unit}", *reading) for reading in zip(age, length, strict=True)]
    names, time, value = zip(*rows, strict=True)
    return Fleet(names, np.array(time), np.array(value))


BASE = ForecastInputs(cracks([16] * 7 + [1, 3, 4, 6, 12]), upper_limit=3.5, samples=500, seed=3)


@pytest.mark.parametrize(
    "settings",
    [
        {},
        {"until": 0.3, "straighten": True},
        {"until": 0.3, "measurement_sd": 0.05, "samples": 6000},
        {"until": 0.3, "regularise": False, "order": 2},
        {"until": 0.002},
    ],
)
def test_each_unit_gets_what_it_gets_alone(settings):
    inputs = replace(BASE, self_check=False, **settings)
    whole = forecast_fleet(inputs)
    assert list(whole.units) == [f"U{unit}" for unit in range(12)]
    assert whole.self_check is None
    for name, result in whole.units.items():
        if isinstance(result, InputError):
            with pytest.raises(InputError) as refusal:
                forecast_life(replace(inputs, unit=name))
            assert refusal.value.notice == result.notice
        else:
            alone = forecast_life(replace(inputs, unit=name))
            assert (result.gamma_life, result.warnings) == (alone.gamma_life, alone.warnings)
            assert np.array_equal(result.upper, alone.upper)
            assert list(result.fleet) == list(alone.fleet)


def test_the_oldest_units_are_refused_and_the_rest_forecast():
    units = forecast_fleet(replace(BASE, upper_limit=9, self_check=False)).units.values()
    codes = sorted(unit.notice.code for unit in units if isinstance(unit, InputError))
    assert codes == ["few_older", "few_older", "older_than_fleet"]


def test_one_self_check_is_made_at_the_median_age_of_the_units_in_service():
    whole = forecast_fleet(BASE)
    in_service = [result for result in whole.units.values() if not result.past_limit]
    assert len(in_service) == 5
    assert whole.check_age == np.median([result.times[0] for result in in_service])
    assert all(result.self_check is None for result in in_service)
    outsider = Readings(np.array([whole.check_age]), np.array([1.5]))
    assert whole.self_check == forecast_life(replace(BASE, data=outsider)).self_check


def test_a_failed_self_check_is_one_warning():
    walks = np.random.default_rng(0).normal(0.25, 0.1, (12, 20)).cumsum(axis=1)
    fleet = Fleet([str(row // 20) for row in range(240)], np.arange(240.0) % 20, walks.ravel())
    whole = forecast_fleet(replace(BASE, fleet=fleet, until=5, regularise=False, order=4))
    assert [warning.code for warning in whole.warnings] == ["self_check_failed"]


def test_a_fleet_too_small_has_only_refusals():
    whole = forecast_fleet(replace(BASE, fleet=cracks([4, 5, 6])))
    assert [error.notice.code for error in whole.units.values()] == ["fleet_too_small"] * 3
    assert (whole.self_check, whole.check_age) == (None, None)


def test_a_fault_common_to_all_units_is_raised():
    with pytest.raises(InputError, match="no_limit"):
        forecast_fleet(replace(BASE, upper_limit=None))


def test_progress_rises_to_one_and_can_cancel():
    shares = []
    forecast_fleet(replace(BASE, straighten=True), progress=shares.append)
    assert (shares[0], shares[-1]) == (0, 1)
    assert np.diff(shares).min() > -1e-12

    def cancel(share):
        if share > 0.3:
            raise Cancelled

    with pytest.raises(Cancelled):
        forecast_fleet(BASE, progress=cancel)


def test_forecasts_cut_by_until_are_their_own_check():
    steps = np.random.default_rng(5).normal(1, 0.3, (10, 14))
    unit, time = np.divmod(np.arange(140), 14)
    fleet = Fleet(unit.astype(str), 1.0 * time, steps.cumsum(axis=1).ravel())
    result = forecast_fleet(ForecastInputs(fleet, until=4.5, upper_limit=10, samples=500))
    assert result.check_age == 4.5
    assert [trial.bound for trial in result.self_check.trials] == pytest.approx(result.headline)


def test_a_large_fleet_is_judged_by_a_sample_of_its_older_units():
    fleet = cracks([16] * 30 + [3, 5, 8] * 10)
    inputs = replace(BASE, fleet=fleet, upper_limit=9, self_check=False, most_units=15)
    sampled, whole = (forecast_fleet(replace(inputs, most_units=n)).units for n in (15, 59))
    for name, result in sampled.items():
        assert type(result) is type(whole[name])
        if not isinstance(result, InputError):
            assert len(result.fleet) <= 16
            assert "fleet_sampled" in [warning.code for warning in result.warnings]
            assert result.gamma_life == pytest.approx(whole[name].gamma_life, rel=0.5, abs=0.02)
    assert sampled["U31"].gamma_life == forecast_life(replace(inputs, unit="U31")).gamma_life
    alone = forecast_life(replace(inputs, unit="U31", most_units=None))
    assert (alone.gamma_life, alone.warnings) == (whole["U31"].gamma_life, whole["U31"].warnings)
