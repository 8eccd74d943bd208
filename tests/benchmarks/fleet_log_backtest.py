"""How often the bound from a fleet's log holds: on simulated fleets, or on a real one.

python -m tests.benchmarks.fleet_log_backtest [--units 40] [--fleets 20] [--pulled 0.5] ...
python -m tests.benchmarks.fleet_log_backtest FILE [--lower LIMIT | --upper LIMIT]
"""

import argparse
import csv
from dataclasses import replace
from pathlib import Path

import numpy as np

from resurs_engine.fleet_log import FleetLog, FleetLogInputs, Parameter, fleet_lives
from resurs_engine.notices import InputError
from tests.engine.fleet_log.fleets import KINDS, sample

CUTS = (0.3, 0.5, 0.7, 0.9)  # shares of the median life
MOST_LEFT_OUT = 24
STRANGE = {"outside_range", "unlike_fleet", "outlived_fleet"}


def report(name, trials):
    bound, median, life, strange = np.transpose(
        [
            (unit.gamma_life, unit.median_life, life, any(w.code in STRANGE for w in unit.warnings))
            for unit, life in trials
        ]
    )
    print(
        f"{name:12} trials {len(life):4}  held {np.mean(bound <= life):.2f}"
        f"  used {np.median(bound / life):.2f}  median over true {np.median(median / life):.2f}"
        f"  called unlike {strange.mean():.2f}"
    )


def simulated(kind, units, fleets, **keys):
    for seed in range(fleets):
        fleet = sample(kind, units, seed, self_check=False, **keys)
        try:
            found = fleet_lives(fleet.inputs).units
        except InputError:  # by chance none has failed, or all have
            continue
        yield from ((found[name], life) for name, life in fleet.left.items())


def real(path, lower, upper):
    """Each ended unit is cut at a few ages, and forecast from all the others."""
    with path.open(encoding="utf-8") as file:
        rows = list(csv.DictReader(file))
    unit = np.array([row["unit"] for row in rows])
    names = [name for name in rows[0] if name not in ("unit", "group")]
    columns = {name: np.array([row[name] for row in rows], float) for name in names}
    time, failed = columns.pop("time"), columns.pop("failed", np.zeros(len(unit))) > 0

    def log(rows, names):
        values = {name: column[rows] for name, column in columns.items()}
        return FleetLog(names, time[rows], values, failed=failed[rows])

    parameters = [Parameter(name, lower_limit=lower, upper_limit=upper) for name in columns]
    whole = log(np.arange(len(unit)), unit)
    inputs = FleetLogInputs(whole, parameters, data=whole, self_check=False)
    ends = {name: own.end for name, own in fleet_lives(inputs).fleet.items() if own.end}
    ages = np.multiply(CUTS, np.median(list(ends.values())))
    for name in list(ends)[:: -(-len(ends) // MOST_LEFT_OUT)]:
        cuts = [np.flatnonzero((unit == name) & (time <= age)) for age in ages[ages < ends[name]]]
        if cuts := [rows for rows in cuts if len(rows)]:
            data = log(np.concatenate(cuts), np.repeat(range(len(cuts)), list(map(len, cuts))))
            others = log(unit != name, unit[unit != name])
            found = fleet_lives(replace(inputs, fleet=others, data=data)).units.values()
            yield from ((life, ends[name] - life.age) for life in found)


def main():
    parser = argparse.ArgumentParser()
    parser.add_argument("file", nargs="?", type=Path)
    for option in ("lower", "upper"):
        parser.add_argument(f"--{option}", type=float)
    defaults = {"units": 40, "fleets": 20, "running": 0.5, "step": 5.0, "gaps": 0.0, "pulled": 0.0}
    for option, default in defaults.items():
        parser.add_argument(f"--{option}", type=type(default), default=default)
    options = parser.parse_args()
    if options.file:
        report(options.file.stem, list(real(options.file, options.lower, options.upper)))
        return
    for kind in KINDS:
        report(kind.__name__, list(simulated(kind, **{k: getattr(options, k) for k in defaults})))


if __name__ == "__main__":
    main()
