"""Simulated fleets of several kinds, whose true lives are known. A typical life is 100."""

from dataclasses import dataclass

import numpy as np

from resurs_engine.fleet_log import FleetLog, FleetLogInputs, Parameter

AGES = np.arange(0.0, 1500)


def _ending(level, threshold):
    return float(np.interp(threshold, np.maximum.accumulate(level), AGES))


def steady(rng):
    """Wear that speeds up, each unit at its own pace, and fails near one level."""
    wear = (AGES / (100 * rng.lognormal(0, 0.3))) ** 2
    return _ending(wear, rng.normal(1, 0.05)), [wear, 0 * AGES], [0.02, 1]


def two_modes(rng):
    """Either of two parameters may get there first."""
    paths = [(AGES / (120 * rng.lognormal(0, 0.35))) ** power for power in (1.5, 3)]
    return min(_ending(path, 1) for path in paths), paths, [0.03, 0.03]


def onset(rng):
    """Nothing shows until a fault starts, at a random age."""
    wear = np.expm1(np.clip(AGES - 70 * rng.weibull(2), 0, 400) / (20 * rng.lognormal(0, 0.2))) / 6
    return _ending(wear, 1), [wear + rng.normal(0, 0.05), 0.5 * wear, 0 * AGES], [0.05, 0.1, 1]


def jumps(rng):
    """Wear in random steps, whose past says nothing of its pace."""
    wear = rng.gamma(0.1, 0.1, len(AGES)).cumsum()
    return _ending(wear, 1), [wear, rng.normal(0, 1, len(AGES)).cumsum()], [0.02, 1]


def duty(rng):
    """No wear shows, but a hotter unit fails sooner."""
    heat = rng.normal()
    return 105 * np.exp(-0.4 * heat) * rng.weibull(6), [heat + 0 * AGES, 0 * AGES], [0.3, 1]


def blind(rng):
    """Ten parameters, none of which tells anything."""
    return 115 * rng.weibull(2.5), [rng.normal() + 0 * AGES for _ in range(10)], [1] * 10


def shocks(rng):
    """Steady wear, but a third of the units fail without warning."""
    life, paths, noise = steady(rng)
    return min(life, rng.exponential(250)), paths, noise


KINDS = (steady, two_modes, onset, jumps, duty, blind, shocks)


@dataclass
class Sample:
    inputs: FleetLogInputs
    left: dict[str, float]
    """The true life left to each unit in service."""


def sample(kind, units, seed=0, *, running=0.5, step=5.0, gaps=0.0, pulled=0.0, **settings):
    """Units go into service at random dates, so that about the share `running` still serve.

    A share `gaps` of the readings is missing. A share `pulled` of the units is withdrawn, if it
    gets that far, when its first parameter reads 0.7.
    """
    rng, rows, left = np.random.default_rng(seed), [], {}
    served = 100 / running
    for number in range(units):
        life, paths, noise = kind(rng)
        now = served * rng.uniform()
        time = np.append(0, (step * rng.uniform(0.5, 1.5, int(1500 / step))).cumsum())
        failed = bool(life <= now)
        time = np.append(time[time < min(life, now)], [life] * failed)
        values = np.array([np.interp(time, AGES, path) for path in paths]).T
        values += rng.normal(0, noise, values.shape)
        alarms = np.flatnonzero(values[: len(time) - failed, 0] > 0.7)
        withdrawn = bool(rng.uniform() < pulled and len(alarms))
        if withdrawn:
            time, values, failed = time[: alarms[0] + 1], values[: alarms[0] + 1], False
        values[rng.uniform(size=values.shape) < gaps] = np.nan
        last = time == time[-1]
        rows.append(([f"U{number}"] * len(time), time, values, last & failed, last & withdrawn))
        if not (failed or withdrawn):
            left[f"U{number}"] = life - time[-1]
    unit, time, values, failed, withdrawn = map(np.concatenate, zip(*rows, strict=True))
    columns = {f"p{number}": column for number, column in enumerate(values.T)}
    fleet = FleetLog(unit.tolist(), time, columns, failed=failed, withdrawn=withdrawn)
    return Sample(FleetLogInputs(fleet, list(map(Parameter, columns)), **settings), left)
