"""A whole fleet through `resurs run`: against the bare imports, and as the fleet grows.

    python -m tests.benchmarks.fleet_speed

The engines need their files in ../shared.
"""

import csv
import json
import sys
import tempfile
from pathlib import Path

import numpy as np

from tests.benchmarks.timing import in_turns, process, seconds
from tests.engine.fleet_log.fleets import sample, steady

ENGINES = Path(__file__).resolve().parents[3] / "shared" / "data" / "multi_engines_fleet.csv"
IMPORTS = process(sys.executable, "-c", "import numpy, scipy.special, scipy.linalg")
SIZES = (300, 1000, 3000)


def run(folder, **keys):
    path = folder / "project.json"
    analysis = {"method": "forecast", "time_unit": "cycles", **keys}
    path.write_text(json.dumps({"format": 3, "analyses": [analysis]}))
    return process(sys.executable, "-m", "resurs_app", "run", str(path), "--json")


def written(path, columns):
    with path.open("w", newline="") as file:
        csv.writer(file).writerows([columns, *zip(*columns.values(), strict=True)])
    return str(path)


def main(folder):
    if ENGINES.exists():
        data = str(ENGINES).replace("_fleet.csv", "_units.csv")
        listed = [{"name": f"p{number}"} for number in range(1, 15)]
        engines = run(folder, fleet=str(ENGINES), data=data, by="unit", parameters=listed)
        ours, bare = in_turns(engines, IMPORTS, rounds=3)
        print(f"100 engines: {ours:.1f} s, {ours / bare:.1f} times the imports")
    for size in SIZES:
        rng, (unit, time) = np.random.default_rng(0), np.divmod(np.arange(size * 12), 12)
        wear = rng.normal(rng.lognormal(0, 0.2, (size, 1)), 0.3, (size, 12)).cumsum(axis=1).ravel()
        read = time <= rng.integers(4, 20, size)[unit]
        columns = {"unit": unit[read], "time": time[read], "value": wear[read].round(2)}
        expansion = seconds(run(folder, fleet=written(folder / "one.csv", columns), upper_limit=14))
        log = sample(steady, size).inputs.fleet
        columns = {"unit": log.unit, "time": log.time.round(2), "failed": log.failed.astype(int)}
        columns |= {"wear": log.values["p0"].round(3), "heat": (60 + log.values["p1"]).round(1)}
        two, listed = written(folder / "two.csv", columns), [{"name": "wear"}, {"name": "heat"}]
        learnt = seconds(run(folder, fleet=two, parameters=listed))
        print(f"{size} units: the expansion {expansion:.1f} s, from failures {learnt:.1f} s")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as name:
        main(Path(name))
