"""Plans for systems: against a simulation, against the joint process, and their time.

python -m tests.benchmarks.maintenance_systems [simulation] [joint] [speed]
"""

import sys
from dataclasses import replace
from itertools import product

import numpy as np

from resurs_engine.maintenance import Group, MaintenanceInputs, maintenance_plan
from tests.benchmarks.timing import in_turns
from tests.engine.maintenance.plants import PUMP
from tests.engine.maintenance.systems import (
    PAIRS,
    SHAPES,
    JointProcess,
    random_system,
    simulated_system,
    wall,
)

SYSTEMS_A_SHAPE = 5


def simulation():
    """Percentages of the upkeep, but for the downtime, which is of itself."""
    for number, (title, system) in enumerate(SHAPES.items()):
        rows = []
        for seed in range(SYSTEMS_A_SHAPE):
            result = maintenance_plan(random_system(10 * seed + number, system))
            income, error, availability, _count = simulated_system(result, 1500, 600)
            upkeep, found = -result.income, result.stoppages
            down = abs((1 - found.availability) / (1 - availability) - 1)
            rows.append([abs(income - result.income) / upkeep, error / upkeep, down])
            rows[-1].append(found.loss / upkeep)
        gaps, errors, downs, losses = 100 * np.transpose(rows)
        print(
            f"{title:34} income: median {np.median(gaps):.2f} %, worst {gaps.max():.2f} %",
            f"(its standard error {errors[gaps.argmax()]:.2f} %); downtime: worst",
            f"{downs.max():.1f} %; stoppages are {losses.min():.0f} to {losses.max():.0f} %",
            flush=True,
        )


def joint():
    """What the plan costs above the best that sees both wears, both on the joint grid."""
    for (title, system), planned in product(PAIRS.items(), (0, 0.01)):
        gaps = []
        for stoppage_cost, other_half in product((20, 500), (5, 3)):
            parts = (
                wall(name, half, planned=planned, mending=3 * planned)
                for name, half in (("a", 5), ("b", other_half))
            )
            inputs = MaintenanceInputs(
                tuple(parts), period=(1, 1), system=system, stoppage_cost=stoppage_cost
            )
            process = JointProcess(inputs, 36)
            gaps.append(process.cost(maintenance_plan(inputs).subsystems) / process.cost() - 1)
        shown = ", ".join(f"{100 * gap:.1f}" for gap in gaps)
        print(f"{title:18} planned work takes {planned} of the period: {shown} %", flush=True)


def speed():
    """Four times over: a part in series, one of two, and duty and standby."""
    for on_failure in ("wait", "at_once"):
        actions = [own for own in PUMP.actions if on_failure == "wait" or own.name != "repair"]
        pump = replace(PUMP, on_failure=on_failure, actions=tuple(actions), income=0)
        parts = tuple(replace(pump, name=str(n), weibull_scale=5 + n / 8) for n in range(20))
        members = []
        for first in range(0, 20, 5):
            alone, *pairs = (part.name for part in parts[first : first + 5])
            members += [alone, Group(pairs[:2], needs=1), Group(pairs[2:], needs=1, standby=True)]
        alone = MaintenanceInputs(parts, inspection_cost=40)
        grouped = replace(alone, system=Group(members), stoppage_cost=2000)
        calls = (lambda own=inputs: maintenance_plan(own) for inputs in (alone, grouped))
        without, within = in_turns(*calls, rounds=1)
        print(
            f"{on_failure:8} {without:.1f} s without groups; {within / without:.2f} times in them"
        )


if __name__ == "__main__":
    for part in (simulation, joint, speed):
        if part.__name__ in sys.argv[1:] or not sys.argv[1:]:
            part()
