"""A log learns from the parts that have worn further, and from its own past."""

import numpy as np
import pytest

from resurs_engine.wear_log import LogInputs, LogParameter, log_lives
from tests.engine.test_wear_log import lives, survey


def plant(path, ages, seed=0, **options):
    """Each element is read at 0, 1, 2... up to its age, under a limit of 10."""
    time = np.concatenate([np.arange(age + 1.0) for age in ages])
    element = np.repeat(np.arange(len(ages)), np.add(ages, 1))
    values = path(time) + np.random.default_rng(seed).normal(0, 0.02, len(time))
    wear = LogParameter(name="wear", values=values, upper_limit=10)
    return log_lives(LogInputs(element=element, time=time, parameters=[wear], **options))


def knee(time):
    """It reaches 10 at the time 10, where its first pace would take 20."""
    return 0.5 * time + 2.5 * np.maximum(time - 8, 0)


def test_leaders_show_a_knee_that_an_elements_own_record_cannot():
    alone, led = (plant(knee, ages).gamma_life[0] for ages in ([6] * 3, [6, 11, 11, 11]))
    assert led < 0.7 * alone


def test_so_do_its_own_replaced_parts():
    ages = np.array([*range(12), *range(12), *range(7)], float)
    wear = LogParameter(name="wear", values=knee(ages), upper_limit=10)
    inputs = LogInputs(element=[0] * 31, time=np.arange(31), parameters=[wear], replaced=ages == 0)
    result = log_lives(inputs)
    assert result.sides[0].lessons.ahead[0] == 2
    assert result.gamma_life[0] < 0.75 * plant(knee, [6]).gamma_life[0]


def test_leaders_that_slowed_lengthen_a_life_but_not_past_the_truth():
    alone, led = (
        plant(lambda t: 2 * np.sqrt(t), [9] * 5 + more).gamma_life[0] for more in ([], [30] * 8)
    )
    assert 1.5 * alone < led < 25 - 9


def test_a_record_is_trusted_for_twice_its_length_or_as_far_as_others_were_followed():
    assert plant(lambda t: 0.01 * t, [3, 3]).gamma_life.tolist() == [6, 6]
    result = plant(lambda t: 0.01 * t, [1, 3, 10])
    assert (result.gamma_life.tolist(), result.beyond_horizon.all()) == ([5, 10, 20], True)


@pytest.mark.parametrize("seed", range(24))
def test_a_tighter_limit_never_lengthens_a_life(seed):
    rng = np.random.default_rng(seed)
    times, walls = survey(
        seed, rng.choice([1, 3, 8, 60]), rng.choice([0.03, 0.25]), 0.05, rng.choice([0, 0.1]), 5
    )
    walls[np.arange(5) > rng.integers(1, 7, (len(walls), 1))] = np.nan
    walls[0, 3:] += rng.choice([0, 0.5, 2])
    nominal = {"initial": 10.4, "new_at": -4} if seed % 2 else {}
    found = [lives(times, walls, limit=limit, **nominal) for limit in np.arange(3, 9.6, 0.5)]
    assert (np.diff(np.nan_to_num([own.gamma_life for own in found]), axis=0) <= 1e-6).all()


def test_the_self_check_counts_the_readings_that_held_their_earlier_bound():
    held = tried = 0
    for seed in range(10):
        result = lives(*survey(seed, bias=0.05))
        held, tried = np.add((held, tried), result.self_check)
    assert tried == 400
    assert 0.88 < held / tried < 1
    assert lives([0, 4], [[10, 9], [10, 8]]).self_check == (0, 0)


def test_where_too_few_held_the_bounds_widen():
    times, walls = survey(1, noise=0.05)
    walls[::2, -1] -= 0.5
    result = lives(times, walls)
    assert result.self_check[0] <= 22
    assert (result.sides[0].outlook.widening > 1.5).all()
    assert (lives(*survey(1, noise=0.05)).sides[0].outlook.widening == 1).all()


@pytest.mark.parametrize(("count", "visits"), [(8, 4), (20, 3), (20, 4), (40, 2), (40, 6)])
def test_ordinary_noise_raises_few_alarms_and_a_new_part_is_still_found(count, visits):
    flagged, found, noise = [], [], []
    for seed in range(30):
        times, walls = survey(seed, count, noise=0.25, visits=visits)
        (side,) = lives(times, walls.round(1)).sides
        flagged.append(side.record.doubted | side.outlook.hot)
        noise.append(side.record.step_noise[0] / np.sqrt(2))
        walls[0, :-1] -= 3
        found.append(lives(times, walls).sides[0].record.doubted[0])
    assert np.mean(flagged) < 0.02
    assert np.mean(found) > 0.9
    assert np.median(noise) == pytest.approx(0.25, rel=0.2)


@pytest.mark.parametrize("count", [1, 20])
def test_a_point_that_has_sped_up_is_called_that(count):
    times, walls = survey(0, count, noise=0.03)
    walls[0] = 10, 9.7, 9.4, 6.1
    codes = [own.code for own in lives(times, walls).warnings(0)]
    assert "sped_up" in codes
    assert "may_be_at_limit" not in codes
