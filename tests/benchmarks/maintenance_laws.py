"""Each law of wear and kind of repair against simulation, and plans fitted to noisy records.

python -m tests.benchmarks.maintenance_laws [PLANTS [TRIALS]]
"""

import sys
from dataclasses import asdict, replace
from itertools import product

import numpy as np

from resurs_engine.maintenance import MaintenanceInputs, fit_wear, maintenance_plan
from tests.engine.maintenance.plants import WALL, simulated_income, simulated_records, varied_plant

WALLS = {
    "exponent 0.8, scatter 0.3": WALL,
    "exponent 1.5, scatter 0.5": replace(WALL, exponent=1.5, pace_cv=0.5, half_wear_time=6),
}
NOISE = 0.025  # 0.1 mm on a wall that may lose 4


def income_gap(seed, law, on_failure):
    result = maintenance_plan(varied_plant(seed, law, on_failure))
    size = max(abs(result.income), (result.inputs.subsystems[0].income - result.income) / 4)
    return 100 * abs(simulated_income(result, units=2000, periods=1000) - result.income) / size


def extra_upkeep(wall, trials):
    """In percent of the best plan's, for plans fitted to 20 units with six readings each."""
    plant = MaintenanceInputs((wall,), inspection_cost=0.05, period=(0.25, 4), states=120)
    best = simulated_income(maintenance_plan(plant), 2000, 1000)
    for seed in range(trials):
        fit = fit_wear(simulated_records(wall, 20, 6, NOISE, np.random.default_rng(seed)))
        plan = maintenance_plan(replace(plant, subsystems=(replace(wall, **asdict(fit.best)),)))
        yield 100 * (simulated_income(replace(plan, inputs=plant), 2000, 1000) / best - 1)


def main(plants=12, trials=30):
    for law, on_failure in product(("hyperbolic", "power"), ("wait", "at_once")):
        gaps = [income_gap(seed, law, on_failure) for seed in range(plants)]
        print(
            f"{law:10} {on_failure:7} claimed against simulated: median {np.median(gaps):.2f} %,",
            f"worst {max(gaps):.2f} % (plant {np.argmax(gaps)})",
            flush=True,
        )
    for name, wall in WALLS.items():
        extra = np.array([*extra_upkeep(wall, trials)])
        print(
            f"{name}: within 5 % in {(extra <= 5).sum()} of {trials}; extra upkeep: median",
            f"{np.median(extra):.1f} %, 90th centile {np.quantile(extra, 0.9):.1f} %,",
            f"worst {extra.max():.1f} %",
        )


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
