"""Random plants: the claimed income against simulation, and the period against a fine scan.

python -m tests.benchmarks.maintenance_validation [PLANTS]
"""

import sys
from dataclasses import replace

import numpy as np

from resurs_engine.maintenance import maintenance_plan
from tests.engine.maintenance.plants import random_plant, scanned_incomes, simulated_income


def compare(seed):
    """Three percentages of the income, and the warnings that the plant raised."""
    inputs = random_plant(seed)
    result = maintenance_plan(inputs)
    upkeep = sum(part.income for part in inputs.subsystems) - result.income
    size = max(abs(result.income), upkeep / 4) / 100
    finer = maintenance_plan(replace(inputs, period=(result.period,) * 2, states=2 * result.states))
    scan = scanned_incomes(inputs, [result.period, *np.geomspace(*inputs.period, 300)], 100)
    return (
        abs(simulated_income(result, units=2000, periods=2000) - result.income) / size,
        abs(finer.income - result.income) / size,
        (scan.max() - scan[0]) / size,
    ), [warning.code for warning in result.warnings]


def main(plants):
    gaps, warnings = zip(*map(compare, range(plants)), strict=True)
    titles = ("simulated against claimed", "twice the levels", "best of 300 periods above ours")
    for title, column in zip(titles, np.transpose(gaps), strict=True):
        print(
            f"{title:32} median {np.median(column):.3f} %,",
            f"worst {column.max():.3f} % (plant {column.argmax()})",
        )
    for code in ("not_confirmed", "few_levels"):
        print(f"{code}: {sum(code in codes for codes in warnings)} of {plants}")


if __name__ == "__main__":
    main(int(sys.argv[1]) if len(sys.argv) > 1 else 30)
