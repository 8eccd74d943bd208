"""The forecast's time beside SurPyval's, and its time and memory on large jobs.

    python tests/benchmarks/forecast_speed.py FILE LOWER_LIMIT    the first unit against the others
    python tests/benchmarks/forecast_speed.py                     large simulated jobs

FILE has the columns unit, time and value. The unit is cut at 70 % of its life.
"""

import sys
import time
import timeit
import tracemalloc
import warnings
from pathlib import Path

import numpy as np
from forecast_backtest import as_fleet, failure_time, load

from resurs_engine.forecast import ForecastInputs, Readings, forecast_life


def forecasts(file, limit):
    """For each library, a call that forecasts the same unit from the same fleet."""
    from surpyval.degradation import DegradationAnalysis

    path, *others = load(file)
    fleet = as_fleet(others)
    history = Readings(*path[path[:, 0] <= 0.7 * failure_time(path, "lower", limit)].T)
    inputs = ForecastInputs(fleet, history, lower_limit=limit, samples=10_000, self_check=False)

    def peer():
        with warnings.catch_warnings(action="ignore"):
            model = DegradationAnalysis.fit(
                fleet.time, fleet.value, np.array(fleet.unit), threshold=limit, path="best"
            )
            return model.predict_rul(history.time, history.value, n_samples=10_000)

    return {"Resurs": lambda: forecast_life(inputs), "SurPyval": peer}


def side_by_side(file, limit):
    calls = forecasts(file, limit)
    seconds = {
        name: min(timeit.repeat(call, timer=time.process_time, number=1, repeat=9))
        for name, call in calls.items()
    }
    for name, taken in seconds.items():
        print(f"{name:10} {1000 * taken:8.1f} ms {taken / seconds['Resurs']:6.1f} times")


def large_job(units, samples, self_check):
    """Random walks with 10 readings behind and 100 steps ahead."""
    ages = np.arange(110.0)
    walks = np.random.default_rng(0).normal(1, 0.5, (units + 1, len(ages))).cumsum(axis=1)
    fleet = as_fleet([np.column_stack([ages, walk]) for walk in walks[1:]])
    history = Readings(ages[:10], walks[0, :10])
    inputs = ForecastInputs(fleet, history, upper_limit=80, samples=samples, self_check=self_check)
    tracemalloc.start()
    forecast_life(inputs)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    reports = [time.process_time()]
    forecast_life(inputs, lambda share: reports.append(time.process_time()))
    print(
        f"{units:6} units {samples:8} paths  self-check {self_check!s:5} "
        f"{reports[-1] - reports[0]:6.2f} s {peak / 1e6:5.0f} MB  "
        f"longest wait for progress {np.diff(reports).max():.2f} s"
    )


def main():
    if sys.argv[1:]:
        side_by_side(Path(sys.argv[1]), float(sys.argv[2]))
        return
    for units, samples in ((50, 20_000), (200, 1_000_000), (1000, 20_000), (10_000, 20_000)):
        large_job(units, samples, self_check=False)
    large_job(50, 20_000, self_check=True)


if __name__ == "__main__":
    main()
