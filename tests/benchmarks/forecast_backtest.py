"""Score the forecast's 90 % life on fleets whose true lives are known.

    python -m tests.benchmarks.forecast_backtest                    simulated fleets
    python -m tests.benchmarks.forecast_backtest --levels           cracks read at fixed lengths
    python -m tests.benchmarks.forecast_backtest FILE upper|lower LIMIT [--cuts SHARE ...]
                                                 [--small] [--literal ORDER]

--straighten turns that input on; --levels scores both settings and a ridge regression.

FILE has the columns unit, time and value. Each unit is cut at shares of the median life and
forecast from the others, or with --small from 5 to 15 of them. "held" is the share of trials in
which the unit outlived the bound, "used" the median of bound / true life, "loss" the pinball loss
at the 10 % quantile as a percentage of the median life, and "band" the share of later readings
inside the 90 % band. A refusal counts as a bound of zero.
"""

import argparse
import csv
from collections import defaultdict
from pathlib import Path

import numpy as np

from resurs_engine.forecast import Fleet, ForecastInputs, Readings, forecast_life
from resurs_engine.notices import InputError

MOST_READINGS = 40
AGES = np.linspace(0, 2, 21)

# Wear that reaches 1 at about age 1, from ages, the unit's pace, normal draws and a generator.
SIMULATED = {
    "Wiener": lambda age, pace, noise, rng: age + 0.06 * np.cumsum(noise * (age > 0)),
    "gamma process": lambda age, pace, noise, rng: np.cumsum(rng.gamma(1, 0.1, 21) * (age > 0)),
    "random slope, noise": lambda age, pace, noise, rng: pace * age + 0.04 * noise,
    "Paris law": lambda age, pace, noise, rng: (
        -np.log(np.maximum(1 - 0.8 * pace * age, 0.02)) / 1.6 + 0.01 * noise
    ),
    "knee": lambda age, pace, noise, rng: (
        0.4 * pace**0.5 * age
        + 3 * np.maximum(age - 0.6 / pace * rng.lognormal(0, 0.1), 0) ** 2
        + 0.01 * noise
    ),
    "square root": lambda age, pace, noise, rng: pace**0.6 * age**0.5 + 0.02 * noise,
}


# The lengths at which the time is recorded, the limit, and the scatter of the specimens' paces.
LEVELS = {
    "40 lengths": (np.linspace(9, 50, 40), 30, 0.06),
    "40 lengths, late limit": (np.linspace(9, 50, 40), 45, 0.06),
    "40 lengths, unlike paces": (np.linspace(9, 50, 40), 40, 0.2),
    "9 lengths": (np.geomspace(9, 50, 9), 39, 0.06),
}


def crack_path(lengths, scatter, rng):
    """Paris's law in a plate 152 mm wide, whose resistance varies along the crack."""
    edges = np.linspace(9, 50, 206)
    length = (edges[1:] + edges[:-1]) / 2
    intensity = np.sqrt(length / 15 / np.cos(np.pi * length / 152))
    memory = np.exp(-np.arange(100) / 20)
    resistance = np.convolve(rng.normal(size=304), memory / np.linalg.norm(memory), "valid")
    cycles = intensity ** -rng.normal(3.2, 0.12) * np.exp(rng.normal(0, scatter) + 0.1 * resistance)
    return np.column_stack([np.interp(lengths, edges, np.append(0, cycles.cumsum())), lengths])


def simulated_path(kind, rng):
    """Read at its own ages, and stopped at the first reading past the limit."""
    age = AGES + rng.uniform(-0.04, 0.04, len(AGES)) * (AGES > 0)
    wear = SIMULATED[kind](age, rng.lognormal(0, 0.25), rng.normal(size=len(age)), rng)
    count = np.argmax(wear >= 1) + 1 if wear.max() >= 1 else len(age)
    return np.column_stack([age, wear])[:count]


def load(file):
    readings = defaultdict(dict)
    with file.open(encoding="utf-8") as stream:
        for row in csv.DictReader(stream):
            readings[row["unit"]][float(row["time"])] = float(row["value"])
    paths = [np.array(sorted(path.items())) for path in readings.values()]
    counts = [min(len(path), MOST_READINGS) for path in paths]
    return [
        path[np.linspace(0, len(path) - 1, count).round().astype(int)]
        for path, count in zip(paths, counts, strict=True)
    ]


def as_fleet(paths):
    names = [str(number) for number, path in enumerate(paths) for _ in path]
    return Fleet(names, *np.vstack(paths).T)


def failure_time(path, side, limit):
    excess = (path[:, 1] - limit) * (1 if side == "upper" else -1)
    step = np.argmax(excess >= 0)
    if excess[step] < 0:
        return np.inf
    return np.interp(0, excess[step - 1 : step + 1], path[step - 1 : step + 1, 0]) if step else 0


def trial(path, others, cut, side, limit, **settings):
    """The bound, the true life and the band's coverage; None if the unit is not in service."""
    history, later = path[path[:, 0] <= cut], path[path[:, 0] > cut]
    failure = failure_time(path, side, limit)
    if not len(history) or not len(later) or failure <= history[-1, 0]:
        return None
    now, end = history[-1, 0], path[-1, 0]
    settings |= {f"{side}_limit": limit, "self_check": False, "samples": 4000}
    try:
        result = forecast_life(ForecastInputs(as_fleet(others), Readings(*history.T), **settings))
    except InputError:
        return 0, min(failure, end) - now, np.nan
    time, value = later[later[:, 0] <= result.times[-1]].T
    low, high = (np.interp(time, result.times, side) for side in (result.lower, result.upper))
    covered = np.mean((low <= value) & (value <= high)) if len(time) else np.nan
    return min(result.gamma_life, end - now), min(failure, end) - now, covered


def ridge_trial(path, others, cut, limit):
    """A baseline: the failure time regressed on the last level and the rise over three readings."""
    history, failure = path[path[:, 0] <= cut], failure_time(path, "upper", limit)
    now, earlier = history[-1, 0], history[max(len(history) - 4, 0), 0]
    if failure <= now:
        return None
    before, level = np.transpose([np.interp([earlier, now], *p.T) for p in (path, *others)])
    terms = np.column_stack([level, level - before])
    terms = (terms - terms[1:].mean(axis=0)) / (terms[1:].std(axis=0) + 1e-12)
    own, fleet = terms[0], terms[1:]
    lives = np.array([failure_time(other, "upper", limit) for other in others]) - now
    solver = np.linalg.solve(fleet.T @ fleet + 0.1 * np.eye(2), fleet.T)
    slopes, leverage = solver @ lives, 1 / len(lives) + np.diag(fleet @ solver)
    errors = (lives - lives.mean() - fleet @ slopes) / (1 - leverage)
    bound = lives.mean() + own @ slopes + np.quantile(errors, 0.1)
    return np.clip(bound, 0, path[-1, 0] - now), failure - now, np.nan


def report(name, trials, median_life):
    bound, life, covered = np.array([trial for trial in trials if trial]).T
    miss = (life - bound) / median_life
    print(
        f"{name:40} n={len(miss):<4} held {np.mean(miss >= 0):.2f}  "
        f"used {np.median(bound / life):.2f}  "
        f"loss {100 * np.mean(np.maximum(0.1 * miss, -0.9 * miss)):.2f}  "
        f"band {np.nanmean(covered) if np.isfinite(covered).any() else np.nan:.2f}"
    )


def score_simulated(fleets=300, **settings):
    for kind in SIMULATED:
        for units in (6, 30):
            rng, trials = np.random.default_rng(units), []
            for _ in range(fleets):
                path, *others = (simulated_path(kind, rng) for _ in range(units + 1))
                trials.append(trial(path, others, rng.uniform(0.2, 0.7), "upper", 1, **settings))
            report(f"{kind}, {units} units", trials, 1)


def score_levels(fleets=300, units=68):
    for kind, (lengths, limit, scatter) in LEVELS.items():
        rng, trials, lives = np.random.default_rng(units), defaultdict(list), []
        for number in range(fleets):
            path, *others = (crack_path(lengths, scatter, rng) for _ in range(units))
            lives.append(np.median([failure_time(other, "upper", limit) for other in others]))
            case = path, others, (0.4, 0.7)[number % 2] * lives[-1]
            trials["default"].append(trial(*case, "upper", limit))
            trials["straightened"].append(trial(*case, "upper", limit, straighten=True))
            trials["ridge"].append(ridge_trial(*case, limit))
        for name, scored in trials.items():
            report(f"{kind}, {name}", scored, np.median(lives))


def score_file(options):
    paths, rng = load(options.file), np.random.default_rng(0)
    median = np.median([failure_time(path, options.side, options.limit) for path in paths])
    start = min(path[0, 0] for path in paths)
    settings = {"regularise": False, "order": options.literal} if options.literal else {}
    settings["straighten"] = options.straighten
    trials = []
    for index, path in enumerate(paths):
        for share in options.cuts:
            others = paths[:index] + paths[index + 1 :]
            if options.small:
                others = [others[i] for i in rng.permutation(len(others))[: rng.integers(5, 16)]]
            cut = start + share * (median - start)
            trials.append(trial(path, others, cut, options.side, options.limit, **settings))
    report(options.file.stem, trials, median - start)


def main():
    parser = argparse.ArgumentParser(usage=__doc__)
    parser.add_argument("file", type=Path, nargs="?")
    parser.add_argument("side", choices=["upper", "lower"], nargs="?")
    parser.add_argument("limit", type=float, nargs="?")
    parser.add_argument("--cuts", type=float, nargs="+", default=[0.4, 0.7])
    parser.add_argument("--small", action="store_true")
    parser.add_argument("--literal", type=int, metavar="ORDER")
    parser.add_argument("--straighten", action="store_true")
    parser.add_argument("--levels", action="store_true")
    options = parser.parse_args()
    if options.levels:
        score_levels()
    elif options.file:
        score_file(options)
    else:
        score_simulated(straighten=options.straighten)


if __name__ == "__main__":
    main()
