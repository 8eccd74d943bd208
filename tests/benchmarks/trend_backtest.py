"""Score the 90 % life of the trend method on paths whose true lives are known.

    python -m tests.benchmarks.trend_backtest                       simulated paths
    python -m tests.benchmarks.trend_backtest FILE upper|lower LIMIT [--cuts SHARE ...] [--keep N]

FILE has the columns unit, time and value. Each unit is cut at shares of the median life, and its
life is predicted from the readings before the cut. "held" is the share of trials in which the unit
outlived the bound, and "used" the median of bound / true life.
"""

import argparse
import csv
from collections import defaultdict
from pathlib import Path

import numpy as np

from resurs_engine.trend import TrendInputs, TrendParameter, trend_life

MOST_READINGS = 40
READINGS_A_LIFE = 16


def walk(steps):
    return np.concatenate([[0], np.cumsum(steps[1:])])


# Wear that reaches 1 at about age 1, from ages, standard normal draws and a generator.
SIMULATED = {
    "line, 3 % noise": lambda age, noise, rng: age + 0.03 * noise,
    "line, 12 % noise": lambda age, noise, rng: age + 0.12 * noise,
    "Wiener, sd 0.2": lambda age, noise, rng: age + 0.2 * walk(noise) / READINGS_A_LIFE**0.5,
    "Wiener, sd 0.5": lambda age, noise, rng: age + 0.5 * walk(noise) / READINGS_A_LIFE**0.5,
    "gamma process": lambda age, noise, rng: walk(rng.gamma(12 * age[1], 1 / 12, len(age))),
    "square root": lambda age, noise, rng: age**0.5 + 0.015 * noise,
    "Paris law": lambda age, noise, rng: (
        (np.maximum(1 - 0.7 * age, 0.02) ** -1.3 - 1) / 3.78 + 0.003 * noise
    ),
    "exponential": lambda age, noise, rng: np.expm1(3 * age) / np.expm1(3) + 0.02 * noise,
    "run-in, steady, wear-out": lambda age, noise, rng: (
        0.25 * -np.expm1(-10 * age) + 0.5 * age + 0.25 * age**5 + 0.015 * noise
    ),
    "knee": lambda age, noise, rng: 0.6 * age + 0.4 * age**6 + 0.005 * noise,
}


def simulate(kind, units, seed):
    rng = np.random.default_rng(seed)
    times = np.arange(3 * READINGS_A_LIFE) / READINGS_A_LIFE
    paths = []
    for pace in np.exp(0.15 * rng.normal(size=units)):
        paths.append((times, SIMULATED[kind](pace * times, rng.normal(size=len(times)), rng)))
    return paths


def load(file, sign):
    """Each unit's path, turned so that wear is a rise."""
    units = defaultdict(dict)
    with Path(file).open(encoding="utf-8") as lines:
        for row in csv.DictReader(lines):
            units[row["unit"]][float(row["time"])] = sign * float(row["value"])
    return [thin(*np.array(sorted(unit.items())).T, MOST_READINGS) for unit in units.values()]


def thin(times, values, most):
    kept = np.linspace(0, len(times) - 1, min(len(times), most)).round().astype(int)
    return times[kept], values[kept]


def true_life(times, values, limit):
    if values.max() < limit:
        return np.inf
    after = int(np.argmax(values >= limit))
    return np.interp(limit, values[after - 1 : after + 1], times[after - 1 : after + 1])


def score(paths, limit, cuts=(0.6, 0.8), least=5, keep=MOST_READINGS):
    """The number of trials, then (held, used) for the headline and for the published form."""
    lives = [true_life(*path, limit) for path in paths]
    shares = []
    for (times, values), life in zip(paths, lives, strict=True):
        for cut in cuts:
            seen = int((times <= cut * np.median(lives)).sum())
            if not least <= seen < len(times) or times[seen - 1] >= life:
                continue
            data = dict(zip(("time", "x"), thin(times[:seen], values[:seen], keep), strict=True))
            result = trend_life(TrendInputs(data, [TrendParameter("x", upper_limit=limit)]))
            # Nothing is known of a unit after its last reading, so both lives stop there.
            watched = times[-1] - result.now
            bounds = np.minimum([result.gamma_life, result.classical_life], watched)
            shares.append(bounds / min(life - result.now, watched))
    return len(shares), *((np.mean(s <= 1), np.median(s)) for s in np.transpose(shares))


def report(name, trials, *forms):
    print(f"{name:26} n={trials:<4}", *(f"  held {h:.2f} used {u:.2f}" for h, u in forms))


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("file", nargs="?")
    parser.add_argument("side", nargs="?", choices=["upper", "lower"], default="upper")
    parser.add_argument("limit", nargs="?", type=float, default=1.0)
    parser.add_argument("--cuts", nargs="+", type=float, default=[0.6, 0.8])
    parser.add_argument("--least", type=int, default=5, help="skip shorter histories")
    parser.add_argument("--keep", type=int, default=MOST_READINGS, help="thin histories to this")
    given = parser.parse_args()
    options = {"cuts": given.cuts, "least": given.least, "keep": given.keep}
    print(f"{'':35}{'headline':22}published form")
    if given.file:
        sign = 1 if given.side == "upper" else -1
        paths = load(given.file, sign)
        report(Path(given.file).stem, *score(paths, sign * given.limit, **options))
    else:
        for kind in SIMULATED:
            report(kind, *score(simulate(kind, units=200, seed=2), 1.0, **options))


if __name__ == "__main__":
    main()
