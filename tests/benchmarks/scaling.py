"""Time and peak memory of each method at a usual size and at ten times that.

    python -m tests.benchmarks.scaling

Each analysis runs from its project entry to its JSON record. Memory is the peak that it allocates.
"""

import tracemalloc
from pathlib import Path

import numpy as np

from resurs_app.project.computing import run_analysis
from resurs_app.project.examples import load_example
from tests.benchmarks.surveys import ANALYSIS
from tests.benchmarks.timing import seconds


def table(**columns):
    return {"columns": list(columns), "rows": np.column_stack([*columns.values()]).tolist()}


def interval(elements, rng):
    ph, w = rng.normal([[11.9], [5.2]], 0.2, (2, 10 * elements))
    return {**ANALYSIS, "data": table(element=np.arange(10 * elements) // 10, pH=ph, W=w)}


def gamma(elements, rng):
    parameters = [{**item, "initial": item["initial"][0]} for item in ANALYSIS["parameters"]]
    return {**interval(elements, rng), "method": "gamma", "parameters": parameters}


def trend(elements, rng):
    element, time = np.divmod(np.arange(8 * elements), 8)
    data = table(element=element, time=time, wall=rng.normal(10 - 0.2 * time, 0.05))
    parameters = [{"name": "wall", "lower_limit": 6}]
    return {"method": "trend", "by": "element", "data": data, "parameters": parameters}


def group(units, rng):
    life = rng.weibull(2, units)
    return {"method": "group", "data": table(time=np.minimum(life, 1), failed=life < 1)}


def forecast(units, rng):
    """Random walks with 10 readings behind and 100 steps ahead."""
    unit, time = np.divmod(np.arange(110 * units), 110)
    walks = rng.normal(1, 0.5, (units, 110)).cumsum(axis=1)
    fleet = table(unit=unit, time=time, value=walks.ravel())
    return {"method": "forecast", "fleet": fleet, "unit": "0", "until": 9, "upper_limit": 80}


def forecast_paths(samples, rng):
    return {**forecast(50, rng), "samples": samples, "self_check": False}


def cost(periods, rng):
    time = np.arange(periods)
    return {
        "method": "cost",
        "limit": 300,
        "data": table(time=time, cost=rng.normal(100 + 100 * time / periods, 5)),
    }


def maintenance(count, rng):
    example = load_example("pumping-station")["analyses"][0]
    subsystems = [
        {**part, "name": str(index), "weibull_scale": part["weibull_scale"] * rng.uniform(0.9, 1.1)}
        for index, part in enumerate(example["subsystems"] * (count // 3))
    ]
    return {**example, "subsystems": subsystems}


JOBS = [
    (interval, 1000, "elements"),
    (gamma, 100, "elements"),
    (trend, 100, "elements"),
    (group, 1000, "units"),
    (forecast, 30, "units"),
    (forecast_paths, 100_000, "paths"),
    (cost, 40, "periods"),
    (maintenance, 3, "subsystems"),
]


def measure(entry):
    def run():
        record = run_analysis({}, entry, Path()).record()
        assert "error" not in record, record

    tracemalloc.start()
    run()
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return seconds(run), peak / 1e6


def main():
    for build, size, things in JOBS:
        entries = [build(count, np.random.default_rng(0)) for count in (size, 10 * size)]
        run_analysis({}, entries[0], Path())  # loads the method's modules
        (time, memory), (more_time, more_memory) = map(measure, entries)
        print(
            f"{entries[0]['method']:12} {size:6} {things:10} {time:.3f} s {memory:.1f} MB;  ten "
            f"times: {more_time:.3f} s {more_memory:.1f} MB;  ratios {more_time / time:.1f} and "
            f"{more_memory / memory:.1f}"
        )


if __name__ == "__main__":
    main()
