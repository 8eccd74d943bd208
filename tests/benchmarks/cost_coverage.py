"""How often the 90 % band of cost covers a later period, and the 90 % life holds.

python -m tests.benchmarks.cost_coverage [TRIALS]
"""

import csv
import sys
from collections import Counter, defaultdict
from pathlib import Path

import numpy as np
from scipy import signal

from resurs_engine.cost import CostInputs, Costs, cost_life

SHARED = Path(__file__).resolve().parents[3] / "shared" / "data"
FUTURE = 200
DOUBTS = {"outlier", "curving_up", "curving_down", "serial_correlation"}
# Each gives the departures from the line 100 + 4·t, with a deviation of 6 where it is constant.
DEPARTURES = {
    "normal": lambda rng, time: rng.normal(0, 6, time.size),
    "skewed": lambda rng, time: rng.exponential(6, time.size) - 6,
    "growing scatter": lambda rng, time: rng.normal(0, 0.05 * (100 + 4 * time)),
    "correlation 0.5": lambda rng, time: signal.lfilter(
        [0.75**0.5], [1, -0.5], rng.normal(0, 6, time.size)
    ),
    "plus 0.15·t²": lambda rng, time: rng.normal(0.15 * time**2, 6),
}
SCENARIOS = [("normal", periods) for periods in (3, 7, 16, 40)]
SCENARIOS += [(name, 16) for name in DEPARTURES if name != "normal"]


def trial(name, periods, rng):
    time = np.arange(1.0, periods + FUTURE)
    cost = 100 + 4 * time + DEPARTURES[name](rng, time)
    limit = 100 + 4 * (periods + 12) + (0.15 * periods**2 if "t²" in name else 0)
    result = cost_life(CostInputs(Costs(time[:periods], cost[:periods]), limit, horizon=100))
    ahead = cost[periods - 1 :]
    covered = [result.lower[k] <= ahead[k] <= result.upper[k] for k in (1, 8)]
    within = ahead[1 : result.whole_periods + 1] <= limit
    doubted = any(warning.code in DOUBTS for warning in result.warnings)
    cautious = (ahead[1 : int(result.cautious_life) + 1] <= limit).all()
    return (
        *covered,
        within.all(),
        cautious,
        result.gamma_life / 12,
        result.cautious_life / 12,
        doubted,
    )


def real_ledgers(folder):
    """Each machine's costs by period, without its last, unfinished one."""
    periods = {
        "excavators by quarter": (
            "excavator",
            lambda row: (int(row["date"][:4]) * 12 + int(row["date"][5:7]) - 1) // 3,
        ),
        "earthmovers by 500 hours": ("earthmover", lambda row: int(float(row["time"]) // 500)),
    }
    for name, (file, period_of) in periods.items():
        with (folder / f"cost_{file}_orders.csv").open(encoding="utf-8") as source:
            sums = defaultdict(Counter)
            for row in csv.DictReader(source):
                sums[row["unit"]][period_of(row)] += float(row["cost"])
        yield name, [np.array([own[k] for k in range(min(own), max(own))]) for own in sums.values()]


def next_four_held(ledgers):
    """How often the published and the cautious bound held, cutting from the seventh period on."""
    held = []
    for cost in ledgers:
        for cut in range(7, len(cost)):
            result = cost_life(CostInputs(Costs(np.arange(cut) + 1, cost[:cut]), 100 * cost.max()))
            bounds = [result.outlook.quantile(result.times, 0.9), result.cautious_upper]
            held += [
                np.array(bounds)[:, k] >= paid for k, paid in enumerate(cost[cut : cut + 4], 1)
            ]
    return np.mean(held, axis=0), len(held)


def main(trials):
    print("costs           periods | band+1 band+8, held and used: published cautious, warned")
    for seed, (name, periods) in enumerate(SCENARIOS):
        rng = np.random.default_rng(seed)
        shares = np.mean([trial(name, periods, rng) for _ in range(trials)], axis=0)
        print(f"{name:15} {periods:7} |", *(f"{share:.3f}" for share in shares), flush=True)
    for name, ledgers in real_ledgers(SHARED) if SHARED.is_dir() else ():
        (published, cautious), count = next_four_held(ledgers)
        print(f"{name}: of {count}, published {published:.3f}, cautious {cautious:.3f}")


if __name__ == "__main__":
    main(int(sys.argv[1]) if sys.argv[1:] else 2000)
