"""Failures found at inspections, and records that start late."""

import numpy as np
import pytest
from scipy import optimize, stats

from resurs_engine.group import GroupInputs, Lives, fit_lives, group_life
from resurs_engine.notices import InputError
from tests.benchmarks.group_coverage import Scenario, trial

NAN = np.nan
LAWS = {
    "weibull": lambda mu, sigma: stats.weibull_min(1 / sigma, scale=np.exp(mu)),
    "lognormal": lambda mu, sigma: stats.lognorm(sigma, scale=np.exp(mu)),
}


def records(seed, units=40):
    rng = np.random.default_rng(seed)
    entry = np.where(rng.random(units) < 0.2, 0, rng.uniform(0, 25, units))
    life = 30 * ((entry / 30) ** 2.5 + rng.exponential(size=units)) ** 0.4
    failed, seen = life < entry + 15, entry + 5 * ((life - entry) // 5)
    exact = rng.random(units) < 0.3
    time = np.where(failed, np.where(exact, life, seen + 5), entry + 15)
    return Lives(time, failed, last_working=np.where(failed & ~exact, seen, NAN), entry=entry)


def log_likelihood(law, data):
    found = law.sf(np.nan_to_num(data.last_working)) - law.sf(data.time)
    failure = np.where(np.isnan(data.last_working), law.pdf(data.time), found)
    with np.errstate(all="ignore"):
        rows = np.where(data.failed, failure, law.sf(data.time)) / law.sf(data.entry)
        return np.nan_to_num(np.log(rows).sum(), nan=-1e9, neginf=-1e9)


@pytest.mark.parametrize("name", LAWS)
@pytest.mark.parametrize("seed", range(3))
def test_the_fit_and_its_bound_are_those_of_a_general_optimiser(name, seed):
    data = records(seed)
    result, law = group_life(GroupInputs(data, name)), LAWS[name]
    best = optimize.minimize(
        lambda x: -log_likelihood(law(x[0], np.exp(x[1])), data), [3, -0.5], method="Nelder-Mead"
    )
    fit = result.fits[0]
    assert (fit.mu, np.log(fit.sigma)) == pytest.approx(best.x, abs=1e-3)
    assert fit.log_likelihood == pytest.approx(-best.fun, abs=1e-5)

    def at_the_bound(sigma):
        mu = np.log(result.gamma_life_lower / law(0, sigma).ppf(0.1))
        return -log_likelihood(law(mu, sigma), data)

    profile = optimize.minimize_scalar(at_the_bound, bounds=(0.2, 3)).fun
    assert profile - best.fun == pytest.approx(stats.norm.ppf(0.9) ** 2 / 2, abs=1e-3)


def test_the_cautious_life_covers_with_inspections_and_late_entry():
    rng, scenario = np.random.default_rng(0), Scenario(60, 0.3, looks=3, late=1.2)
    assert np.mean([trial(scenario, rng)[2] for _ in range(80)]) >= 0.87


def test_the_plot_of_inspections_shows_the_shares_counted():
    data = Lives([2, 4, 6, NAN], [1, 1, 1, 0], [5, 15, 30, 50], last_working=[0, 2, 4, 6])
    plot = group_life(GroupInputs(data, "weibull")).plot
    assert plot.failure_times == pytest.approx([2, 4, 6])
    assert plot.failure_heights == pytest.approx([plot.height(p) for p in (0.05, 0.2, 0.5)])


def test_the_plot_of_late_records_lies_along_the_true_law():
    plot = group_life(GroupInputs(records(1, 3000), "weibull")).plot
    inner = (plot.failure_times > 12) & (plot.failure_times < 35)
    true = 2.5 * np.log(plot.failure_times[inner] / 30)
    assert np.median(abs(plot.failure_heights[inner] - true)) < 0.08


def test_only_the_time_watched_counts_where_nothing_failed():
    late = group_life(GroupInputs(Lives([30, 25], [0, 0], entry=[20, 5]), shape=1))
    assert late.headline == pytest.approx(
        group_life(GroupInputs(Lives([30], [0]), shape=1)).headline
    )


@pytest.mark.parametrize(
    ("data", "code"),
    [
        (Lives([5, 6], [1, 1], last_working=[0, 0]), "none_seen_working"),
        (Lives([5, 6, 3], [1, 1, 0], last_working=[2, 4, NAN]), "one_inspection_interval"),
        (
            Lives([2, 2, 9, 9], [1, 0, 1, 0], [6, 4, 3, 7], last_working=[0, NAN] * 2),
            "no_rise_with_age",
        ),
        (Lives([5, 9], [1, 1], last_working=[6, 0]), "working_after_failure"),
        (Lives([NAN, 9], [1, 1], last_working=[6, 0]), "no_time"),
        (Lives([5, 9], [1, 1], entry=[6, 0]), "late_entry"),
    ],
)
def test_records_that_cannot_be_fitted_are_refused(data, code):
    with pytest.raises(InputError) as caught:
        fit_lives(GroupInputs(data))
    assert caught.value.notice.code == code


def test_published_fit_of_cracked_turbine_parts():
    """Nelson (1982), with the inspections in months, as fitted by Meeker and Escobar (1998)."""
    months = [6.12, 19.92, 29.64, 35.40, 39.72, 45.24, 52.32, 63.48]
    parts = Lives(
        [*months, 63.48],
        [1] * 8 + [0],
        [5, 16, 12, 18, 18, 2, 6, 17, 73],
        last_working=[0, *months[:-1], np.nan],
    )
    fit = group_life(GroupInputs(parts, "weibull")).weibull
    assert 1 / fit.sigma == pytest.approx(1.485367, rel=1e-6)
    assert fit.log_likelihood == pytest.approx(-309.668, abs=5e-4)
