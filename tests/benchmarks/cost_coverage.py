"""How often the 90 % band of cost covers a later period, and the 90 % life holds.

python -m tests.benchmarks.cost_coverage [TRIALS]
"""

import sys

import numpy as np
from scipy import signal

from resurs_engine.cost import CostInputs, Costs, cost_life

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
    return *covered, within[-1:].all(), within.all(), doubted


def main(trials):
    print("costs           periods | band+1 band+8 last-period every-period warned")
    for seed, (name, periods) in enumerate(SCENARIOS):
        rng = np.random.default_rng(seed)
        shares = np.mean([trial(name, periods, rng) for _ in range(trials)], axis=0)
        print(f"{name:15} {periods:7} |", *(f"{share:.3f}" for share in shares), flush=True)


if __name__ == "__main__":
    main(int(sys.argv[1]) if sys.argv[1:] else 5000)
