import math
from dataclasses import replace

import numpy as np
import pytest
from scipy import integrate, optimize, stats

from resurs_engine.group import GroupInputs, Lives, families, fit_lives, group_life
from resurs_engine.notices import InputError
from resurs_engine.progress import Cancelled

DISTRIBUTIONS = ["weibull", "lognormal"]
BOLTZMANN = 8.617333262e-5


def law(distribution, mu, sigma):
    if distribution == "weibull":
        return stats.weibull_min(1 / sigma, scale=np.exp(mu))
    return stats.lognorm(sigma, scale=np.exp(mu))


def log_likelihood(lives, distribution, mu, sigma):
    standard = stats.gumbel_l if distribution == "weibull" else stats.norm
    z = (np.log(lives.time) - mu) / sigma
    densities = standard.logpdf(z) - np.log(sigma * lives.time)
    return np.where(lives.failed, densities, standard.logsf(z)).sum()


def field_lives(seed=1, units=30):
    rng = np.random.default_rng(seed)
    life, stop = 100 * rng.weibull(2.5, units), rng.uniform(40, 160, units)
    return Lives(np.minimum(life, stop), life <= stop)


def accelerated_lives():
    celsius, load = np.repeat([60.0, 80, 100], 16), np.tile([2.0, 4.0], 24)
    mu = 9 + 0.5 * heat(celsius) - 1.5 * np.log(load)
    life = np.exp(mu) * np.random.default_rng(2).weibull(2, 48)
    return Lives(np.minimum(life, 300), life <= 300, celsius=celsius, load=load)


def heat(celsius):
    return (1 / (celsius + 273.15) - 1 / 313.15) / BOLTZMANN


def codes(result):
    return {warning.code for warning in result.warnings}


def refusal(lives, **options):
    with pytest.raises(InputError) as caught:
        group_life(GroupInputs(lives, **options))
    return caught.value.notice


def test_weibull_fit_agrees_with_scipy():
    lives = field_lives()
    data = stats.CensoredData.right_censored(lives.time, ~lives.failed)
    shape, _, scale = stats.weibull_min.fit(data, floc=0)
    fit = fit_lives(GroupInputs(lives, "weibull"))
    assert (fit.shape, fit.scale) == pytest.approx((shape, scale), rel=1e-4)
    assert fit.log_likelihood == pytest.approx(log_likelihood(lives, "weibull", fit.mu, fit.sigma))


def test_complete_lognormal_sample_has_the_closed_form():
    time = np.random.default_rng(3).lognormal(2, 0.7, 25)
    fit = fit_lives(GroupInputs(Lives(time, np.ones(25)), "lognormal"))
    assert (fit.mu, fit.sigma) == pytest.approx((np.log(time).mean(), np.log(time).std()), 1e-12)


def test_known_shape_has_the_closed_form_and_bound():
    lives = field_lives()
    result = group_life(GroupInputs(lives, shape=2.0))
    exposure, failures = np.sum(lives.time**2), lives.failed.sum()
    assert result.weibull.scale == pytest.approx(math.sqrt(exposure / failures), rel=1e-12)
    ratio = (result.gamma_life / result.gamma_life_lower) ** 2
    assert 2 * failures * (ratio - 1 - math.log(ratio)) == pytest.approx(stats.norm.ppf(0.9) ** 2)


@pytest.mark.parametrize(
    ("name", "scale", "shape"),
    [("life_shock_absorber", 27718.715, 3.160464), ("life_bearing_cage", 11792.178, 2.035319)],
)
def test_published_weibull_fits(shared, name, scale, shape):
    path = shared / "data" / f"{name}.csv"
    columns = np.loadtxt(path, delimiter=",", skiprows=1, usecols=(0, 1, 2)).T
    fit = fit_lives(GroupInputs(Lives(*columns), "weibull"))
    assert (fit.scale, fit.shape) == pytest.approx((scale, shape), rel=1e-5)


@pytest.mark.parametrize("distribution", DISTRIBUTIONS)
@pytest.mark.parametrize("age", [0, 50, 200])
def test_lives_are_conditional_on_age(distribution, age):
    result = group_life(GroupInputs(field_lives(), distribution, age=age))
    life = law(distribution, result.fits[0].mu, result.fits[0].sigma)
    assert life.sf(age + result.gamma_life) / life.sf(age) == pytest.approx(0.9)
    mean = integrate.quad(lambda t: life.sf(t) / life.sf(age), age, np.inf)[0]
    assert result.mean_life == pytest.approx(mean)
    assert result.probability == pytest.approx(life.sf(age + result.times) / life.sf(age))
    bound_curve = np.interp(result.gamma_life_lower, result.times, result.probability_lower)
    assert bound_curve == pytest.approx(0.9)


@pytest.mark.parametrize("distribution", DISTRIBUTIONS)
@pytest.mark.parametrize(("age", "units"), [(0, 30), (70, 30), (0, 4), (150, 6)])
def test_bound_is_where_the_profile_likelihood_falls(distribution, age, units):
    lives = field_lives(units=units)
    result = group_life(GroupInputs(lives, distribution, age=age))
    standard = stats.gumbel_l if distribution == "weibull" else stats.norm
    log_ages = np.log([age or 1e-300, age + result.gamma_life_lower])

    def deficit(sigma):
        def excess(mu):
            return np.diff(standard.logsf((log_ages - mu) / sigma))[0] - math.log(0.9)

        mu = optimize.brentq(excess, log_ages[1] - 300 * sigma, log_ages[1] + 10 * sigma)
        return result.fits[0].log_likelihood - log_likelihood(lives, distribution, mu, sigma)

    sigma = result.fits[0].sigma
    least = optimize.minimize_scalar(deficit, bounds=(sigma / 3, sigma * 3)).fun
    assert 2 * least == pytest.approx(stats.norm.ppf(0.9) ** 2, rel=1e-5)


@pytest.mark.parametrize("distribution", DISTRIBUTIONS)
def test_accelerated_fit_and_bound_agree_with_a_general_optimiser(distribution):
    lives = accelerated_lives()
    result = group_life(GroupInputs(lives, distribution, use_celsius=40, use_load=1))
    fit = result.fits[0]
    z = math.log(-math.log(0.9)) if distribution == "weibull" else stats.norm.ppf(0.1)

    def loss(log_life, energy, exponent, sigma):
        sigma = max(sigma, 0.05)
        mu = log_life - z * sigma + energy * heat(lives.celsius) - exponent * np.log(lives.load)
        return -log_likelihood(lives, distribution, mu, sigma)

    ours = [math.log(fit.gamma_life), fit.activation_energy, fit.load_exponent, fit.sigma]
    found = optimize.minimize(lambda x: loss(*x), np.multiply(ours, 1.02))
    assert ours == pytest.approx(found.x, rel=1e-4)
    assert fit.log_likelihood == pytest.approx(-found.fun)
    profile = optimize.minimize(lambda x: loss(math.log(result.gamma_life_lower), *x), ours[1:])
    assert 2 * (profile.fun - found.fun) == pytest.approx(stats.norm.ppf(0.9) ** 2, rel=1e-5)


def test_stress_curves_give_the_answer_for_each_level():
    inputs = GroupInputs(accelerated_lives(), use_celsius=40, use_load=1)
    for curve in group_life(inputs).stress_curves:
        there = group_life(replace(inputs, **{f"use_{curve.stress}": curve.levels[5]}))
        assert curve.gamma_life[5] == pytest.approx(there.gamma_life)
        assert curve.gamma_life_lower[5] == pytest.approx(there.gamma_life_lower)


def test_cautious_life_is_the_least_bound_in_a_wider_region():
    lives = field_lives(units=8)
    wider = stats.norm.cdf(stats.norm.ppf(0.9) + 1 / math.sqrt(lives.failed.sum()))
    results = [group_life(GroupInputs(lives, name, confidence=wider)) for name in DISTRIBUTIONS]
    least = min(result.gamma_life_lower for result in results)
    assert group_life(GroupInputs(lives)).cautious_life == pytest.approx(least)


def test_no_failures_give_the_success_run_bound():
    # 22 units that all outlast a time show 90 % survival there with 90 % confidence.
    result = group_life(GroupInputs(Lives([500], [0], [22]), shape=3, confidence=1 - 0.9**22))
    assert result.gamma_life_lower == pytest.approx(500)
    assert result.gamma_life == math.inf
    assert result.weibull is None


@pytest.mark.parametrize("factor", [1e-200, 1e-6, 3600, 1e200])
def test_unit_of_time_and_row_order_do_not_matter(factor):
    lives, order = field_lives(), np.random.default_rng(0).permutation(30)
    first = group_life(GroupInputs(lives, age=20))
    other = Lives(lives.time[order] * factor, lives.failed[order])
    second = group_life(GroupInputs(other, age=20 * factor))
    for name in ("gamma_life", "gamma_life_lower", "mean_life"):
        assert getattr(second, name) / factor == pytest.approx(getattr(first, name), rel=1e-7)
    assert codes(first) == codes(second)


def test_counts_stand_for_repeated_rows():
    time, failed, count = [3, 5, 8, 9, 0, 4], [1, 1, 1, 0, 0, 1], [2, 1, 3, 7, 5, 0]
    counted = group_life(GroupInputs(Lives(time, failed, count)))
    listed = group_life(GroupInputs(Lives(np.repeat(time, count), np.repeat(failed, count))))
    assert counted.gamma_life_lower == pytest.approx(listed.gamma_life_lower)
    assert counted.plot.failure_heights == pytest.approx(listed.plot.failure_heights)


def test_bound_falls_as_confidence_or_gamma_rises():
    for key in ("confidence", "gamma"):
        inputs = [GroupInputs(field_lives(), **{key: level}) for level in (0.6, 0.9, 0.9999)]
        bounds = [group_life(each).gamma_life_lower for each in inputs]
        assert bounds[0] > bounds[1] > bounds[2] > 0


def test_plot_has_the_middles_of_the_kaplan_meier_steps():
    plot = group_life(GroupInputs(Lives([1, 2, 3, 4], [1, 0, 1, 1]), "lognormal")).plot
    assert stats.norm.cdf(plot.failure_heights) == pytest.approx([1 / 8, 7 / 16, 13 / 16])
    assert np.all((plot.lower <= plot.line + 1e-12) & (plot.line <= plot.upper + 1e-12))


def test_auto_takes_the_better_and_keeps_the_weibull_fit():
    time = np.random.default_rng(4).lognormal(0, 1, 300)
    lives = Lives(time, np.ones(300))
    result = group_life(GroupInputs(lives))
    assert [fit.distribution for fit in result.fits] == ["lognormal", "weibull"]
    assert result.weibull == fit_lives(GroupInputs(lives, "weibull"))
    assert "other_fits_better" in codes(group_life(GroupInputs(lives, "weibull")))


@pytest.mark.parametrize(("broken", "left"), [DISTRIBUTIONS, DISTRIBUTIONS[::-1]])
def test_one_distribution_failing_leaves_the_other(monkeypatch, broken, left):
    monkeypatch.setattr(families.FAMILIES[broken], "failure_terms", lambda z: (z * np.nan,) * 3)
    result = group_life(GroupInputs(field_lives()))
    assert [fit.distribution for fit in result.fits] == [left]
    assert f"{broken}_not_fitted" in codes(result)
    assert refusal(field_lives(), distribution=broken).code == "no_convergence"


@pytest.mark.parametrize(
    ("lives", "options", "code", "field"),
    [
        (Lives([], []), {}, "no_service", ("data",)),
        (Lives([9, 9], [0, 0]), {}, "no_failures", ("shape",)),
        (Lives([0.3, 0.1 + 0.2], [1, 1]), {}, "no_scatter", ("shape",)),
        (Lives([9, 4, 9], [1, 0, 0]), {}, "no_scatter", ("shape",)),
        (Lives([1, -2], [1, 1]), {}, "negative_time", ("data", "time", 1)),
        (Lives([0, 2], [1, 1]), {}, "failed_at_zero", ("data", "time", 0)),
        (Lives([1, math.nan], [1, 1]), {}, "not_finite", ("data", "time", 1)),
        (Lives([1, 2], [1, 2]), {}, "not_a_status", ("data", "failed", 1)),
        (Lives([1, 2], [1, 1], [1.5, 1]), {}, "not_a_count", ("data", "count", 0)),
        (Lives([1, 2], [1]), {}, "unequal_columns", ("data", "failed")),
        (Lives([1, 2], [1, 1]), {"confidence": 0.5}, "low_confidence", ("confidence",)),
        (Lives([1, 2], [1, 1]), {"use_load": 2}, "no_load_column", ("use_load",)),
        (Lives([1, 2], [1, 1], load=[1, 2]), {}, "no_use_load", ("use_load",)),
        (Lives([1, 2], [1, 1], load=[3, 3]), {"use_load": 2}, "one_stress_level", ("use_load",)),
        (Lives([1, 2], [1, 1], load=[1, 0]), {}, "impossible_load", ("data", "load", 1)),
        (
            Lives([1, 2, 3, 4], [1] * 4, celsius=[50, 50, 80, 80], load=[1, 1, 2, 2]),
            {"use_celsius": 20, "use_load": 1},
            "stresses_confounded",
            ("data",),
        ),
    ],
)
def test_refusals_name_the_cause_and_the_field(lives, options, code, field):
    found = refusal(lives, **options)
    assert (found.code, found.field) == (code, field)


def endless_direction(lives):
    """By linear programming: whether the likelihood never falls along some direction."""
    rows = np.column_stack([-np.ones(lives.time.size), np.log(lives.load), np.log(lives.time)])
    falling = np.vstack([rows[~lives.failed], [0, 0, -1]])
    level = rows[lives.failed]
    found = optimize.linprog(
        falling.sum(axis=0), falling, np.zeros(len(falling)), level, np.zeros(len(level)), (-1, 1)
    )
    return found.fun < -1e-7


def test_an_estimate_is_refused_exactly_when_none_exists():
    rng, outcomes = np.random.default_rng(5), []
    for _ in range(200):
        time, load = 2.0 ** rng.integers(0, 4, 5), 2.0 ** np.r_[0, 1, rng.integers(0, 3, 3)]
        lives = Lives(time, rng.permutation([True, *(rng.random(4) < 0.25)]), load=load)
        try:
            outcomes.append(fit_lives(GroupInputs(lives, use_load=1)).sigma > 1e-3)
        except InputError as error:
            outcomes.append(error.notice.code)
        refused = outcomes[-1] in ("stress_effect_unbounded", "no_scatter_under_stress")
        assert refused == endless_direction(lives)
    assert set(outcomes) == {True, "stress_effect_unbounded", "no_scatter_under_stress"}


@pytest.mark.parametrize(
    ("lives", "options", "code"),
    [
        (Lives([5, 9], [1, 0]), {}, "few_failures"),
        (accelerated_lives(), {"use_celsius": 20, "use_load": 0.5}, "unsure_bound"),
        (Lives([100, 100.1, 100.3], [1, 1, 1]), {}, "little_scatter"),
        (Lives([1, 10, 300, 5000], [1, 1, 1, 1]), {}, "early_failures"),
        (field_lives(), {"age": 500}, "beyond_experience"),
        (Lives([1, 2, 8, 9], [1] * 4, load=[1, 1, 2, 2]), {"use_load": 1}, "load_lengthens_life"),
        (accelerated_lives(), {"use_celsius": 40, "use_load": 3}, "celsius_untested"),
        (Lives([10, 100, 110], [1, 1, 1], [30, 35, 35]), {"shape": 3}, "poor_fit"),
    ],
)
def test_warnings(lives, options, code):
    assert code in codes(group_life(GroupInputs(lives, **options)))


def test_a_sound_sample_has_no_warnings():
    assert not group_life(GroupInputs(field_lives(units=200))).warnings


def test_progress_rises_and_can_cancel():
    shares = []
    group_life(GroupInputs(field_lives()), shares.append)
    assert shares == sorted(shares)
    assert 0.5 < shares[-1] <= 1

    def cancel(share):
        if share > 0.3:
            raise Cancelled

    with pytest.raises(Cancelled):
        group_life(GroupInputs(field_lives()), cancel)
