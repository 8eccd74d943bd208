"""How the log's constants fare on kinds of wear that had no part in choosing them.

    python -m tests.benchmarks.log_constants

For each kind in turn, the constants of leaders and self-check are chosen on all the other kinds,
and scored on that one. The surveys and their cuts are those of ../shared/tools/survey_backtest.py.
"""

import sys
from contextlib import ExitStack
from importlib import import_module
from itertools import product
from pathlib import Path
from unittest.mock import patch

import numpy as np

from resurs_engine.wear_log import LogInputs, LogParameter, leaders, log_lives, self_check

GRID = {
    (leaders, "MOST_TRUST"): (0.5, 0.7, 0.9),
    (leaders, "LEAST_WEAR"): (1, 3),
    (self_check, "MOST_WIDENING"): (2, 3),
    (self_check, "CHANCE"): (1, 2),
}
KINDS = {
    "abrasion": ("belts", "liners", "cutters"),
    "roads": ("pavements", "road cracks"),
    "light sources": ("laser", "leds"),
    "fatigue": ("alloy",),
    "batteries": ("batter",),
    "corrosion and coatings": ("soil", "coating"),
    "simulated": ("simulated",),
}
LEAST = {"held": (0.93, 0.92), "fast": (0.85, 0.86)}  # in a young plant, and in a mixed one


def run_engine(analyses, *_command):
    """In place of `resurs run`, which would not see the constants."""
    for analysis in analyses:
        units, time, values = zip(*analysis["data"]["rows"], strict=True)
        names, element = np.unique(units, return_inverse=True)
        wear = LogParameter(values=values, **analysis["parameters"][0])
        lives = log_lives(LogInputs(element=element, time=time, parameters=[wear])).gamma_life
        pairs = zip(names.tolist(), np.nan_to_num(lives), strict=True)
        yield {"elements": [{"name": name, "gamma_life": life} for name, life in pairs]}


def scored(tool, constants):
    with ExitStack() as stack:
        stack.enter_context(patch.object(tool, "run", run_engine))
        for place, value in zip(GRID, constants, strict=True):
            stack.enter_context(patch.object(*place, value))
        return [tool.backtest(tool.SETS, mixed=mixed) for mixed in (False, True)]


def cost(tool, plants, names):
    """The loss, with three times any shortfall in what held."""
    found = [tool.summary({name: plant[name] for name in names}) for plant in plants]
    short = sum(max(least[i] - found[i][key], 0) for key, least in LEAST.items() for i in (0, 1))
    return sum(own["loss_ratio"] for own in found) + 3 * short


def main():
    sys.path.insert(0, str(Path(__file__).parents[3] / "shared" / "tools"))
    tool = import_module("survey_backtest")
    trials = {constants: scored(tool, constants) for constants in product(*GRID.values())}
    left_out = [{}, {}]
    for kind, words in KINDS.items():
        own = [name for name in tool.SETS if any(word in name for word in words)]
        rest = [name for name in tool.SETS if name not in own]
        chosen = min(trials, key=lambda constants: cost(tool, trials[constants], rest))
        print(kind, dict(zip((name for _module, name in GRID), chosen, strict=True)))
        for scores, plant in zip(left_out, trials[chosen], strict=True):
            scores |= {name: plant[name] for name in own}
            print("   ", line(tool, {name: plant[name] for name in own}))
    print("All, young and mixed:", *(line(tool, scores) for scores in left_out), sep="\n    ")


def line(tool, scores):
    return "  ".join(f"{key} {value:.3f}" for key, value in tool.summary(scores).items())


if __name__ == "__main__":
    main()
