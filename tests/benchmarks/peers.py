"""The same work set up for Resurs and for other libraries. Resurs's call comes first."""

import copy
import warnings

import numpy as np

from resurs_engine.forecast import ForecastInputs, Readings, forecast_life
from resurs_engine.group import GroupInputs, Lives, fit_lives
from resurs_engine.maintenance import solve, wear_process
from tests.benchmarks.forecast_backtest import as_fleet, failure_time, load
from tests.engine.maintenance.plants import PUMP


def agreeing(*calls):
    assert np.allclose([call() for call in calls], calls[0](), rtol=1e-5)
    return calls


def weibull_fits():
    """The shape of 10,000 censored lives, by Resurs, SurPyval, reliability and lifelines."""
    import lifelines
    import surpyval
    from reliability.Fitters import Fit_Weibull_2P

    rng = np.random.default_rng(0)
    life, stop = 1000 * rng.weibull(2.2, 10_000), rng.uniform(200, 1800, 10_000)
    time, failed = np.minimum(life, stop), life <= stop
    quiet = {"show_probability_plot": False, "print_results": False}
    return agreeing(
        lambda: fit_lives(GroupInputs(Lives(time, failed), "weibull")).shape,
        lambda: surpyval.Weibull.fit(time, (~failed).astype(int)).beta,
        lambda: Fit_Weibull_2P(time[failed], time[~failed], **quiet).beta,
        lambda: lifelines.WeibullFitter().fit(time, failed).rho_,
    )


def forecasts(file, lower_limit):
    """The file's first unit, cut at 70 % of its life, forecast from the others."""
    from surpyval.degradation import DegradationAnalysis

    path, *others = load(file)
    fleet = as_fleet(others)
    history = Readings(*path[path[:, 0] <= 0.7 * failure_time(path, "lower", lower_limit)].T)
    inputs = ForecastInputs(
        fleet, history, lower_limit=lower_limit, samples=10_000, self_check=False
    )

    def peer():
        with warnings.catch_warnings(action="ignore"):
            model = DegradationAnalysis.fit(
                fleet.time, fleet.value, np.array(fleet.unit), threshold=lower_limit, path="best"
            )
            return model.predict_rul(history.time, history.value, n_samples=10_000)

    return lambda: forecast_life(inputs), peer


def pump_solvers(period):
    """The gain of a pump's ready-built process of 400 states."""
    from mdptoolbox.mdp import RelativeValueIteration

    process = wear_process(PUMP, period, 200)
    # The peer wants three actions in every state, so a failed pump has its last one twice.
    moves = np.hstack([process.moves[:3, :200], process.moves[[3, 4, 4], 200:]])
    transitions = process.transitions[moves]
    transitions /= transitions.sum(axis=2, keepdims=True)
    unsolved = RelativeValueIteration(transitions, process.rewards[moves].T, 1e-6, 100_000)

    def iterate():
        peer = copy.copy(unsolved)
        peer.run()
        return peer.average_reward

    return agreeing(lambda: solve(process).gain[0], iterate)
