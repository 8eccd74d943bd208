import csv
from itertools import combinations

import numpy as np
import pytest

from resurs_engine.trend import gmdh


def fit(times, values, fixed=()):
    order = np.argsort(times)
    distinct, counts = np.unique(times, return_counts=True)
    return gmdh.fit(distinct.astype(float), counts, np.asarray(values, float)[order], fixed)


@pytest.mark.parametrize(
    "terms",
    [{0: 3.117, 3: -0.009}, {0: 1, 0.5: 5}, {-1: 2, 0: 4, 1: -0.5}, {0: 7}, {0: 1, 2: 3, 6: 1e-3}],
)
def test_an_exact_law_is_recovered_with_no_spare_term(terms):
    times = np.linspace(0.25, 5, 20)
    model = fit(times, sum(c * times**p for p, c in terms.items()))
    assert model.powers == tuple(terms)
    assert model.coefficients == pytest.approx(list(terms.values()), rel=1e-8)
    assert model.examination_error < 1e-10


def test_ranking_agrees_with_fitting_every_candidate_separately():
    times = np.arange(1.0, 13.0)
    values = 10 - 0.2 * times + np.random.default_rng(0).normal(0, 0.05, 12)
    errors = {}
    for size in range(8):
        for rest in combinations([-1, 0.5, 1, 2, 3, 4, 5, 6], size):
            powers = tuple(sorted((0, *rest)))
            terms = (times[:, None] / 12) ** np.array(powers, float)
            weights = np.linalg.lstsq(terms[:8], values[:8])[0]
            misses = values[8:] - terms[8:] @ weights
            errors[powers] = np.linalg.norm(misses) / np.linalg.norm(values[8:])
    best = sorted(errors, key=errors.get)[:6]
    model = fit(times, values)
    assert model.split == gmdh.Split(training=8, checking=4, examination=0)
    assert [model.powers, *(other.powers for other in model.runners_up)] == best
    found = [model.checking_error, *(other.error for other in model.runners_up)]
    assert found == pytest.approx([errors[powers] for powers in best], rel=1e-6)


def test_the_examination_part_takes_no_share_in_the_choice():
    times = np.arange(18.0)
    values = 1 + 2 * times
    values[-2:] += 10
    model = fit(times, values)
    assert (model.powers, model.split) == ((0, 1), gmdh.Split(12, 4, 2))
    assert model.examination_error == pytest.approx(200**0.5 / np.linalg.norm(values[-2:]))


def test_leverage_of_a_line_has_its_closed_form():
    times = np.array([0.0, 1, 3, 4, 7])
    model = fit(times, [1, 2, 2, 4, 5], fixed=(0, 1))
    expected = 1 / 5 + (10 - times.mean()) ** 2 / (5 * times.var())
    assert model.leverage(np.array([10.0])) == pytest.approx([expected])


@pytest.mark.parametrize(("first", "power"), [(0, -1), (-1, 0.5)])
def test_a_power_that_is_undefined_at_some_time_is_refused(first, power):
    with pytest.raises(gmdh.UnfittablePowers):
        fit(first + np.arange(5.0), np.arange(5.0), fixed=(0, power))


@pytest.mark.parametrize(
    ("name", "degree", "digits"),
    [
        ("norris", 1, 10),
        ("pontius", 2, 10),
        ("wampler1", 5, 8),
        ("wampler4", 5, 7),
        ("filip", 10, 6),
    ],
)
def test_nist_certified_fits(shared, name, degree, digits):
    points = np.genfromtxt(shared / f"data/nist_{name}.csv", delimiter=",", names=True)
    with (shared / "data/nist_certified.csv").open(encoding="utf-8") as lines:
        certified = {row[1]: float(row[2]) for row in csv.reader(lines) if row[0] == name}
    model = fit(points["x"], points["y"], fixed=tuple(range(degree + 1)))
    expected = [certified[f"B{power}"] for power in range(degree + 1)]
    assert model.coefficients == pytest.approx(expected, rel=10.0**-digits, abs=0)
    assert model.residual_sd == pytest.approx(certified["residual_sd"], rel=1e-6, abs=1e-8)
