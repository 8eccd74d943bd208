"""How often the bound on the 90 % life of similar units lies below the true life.

python -m tests.benchmarks.group_coverage [TRIALS]
"""

import sys
from dataclasses import dataclass

import numpy as np
from scipy import stats

from resurs_engine.group import GroupInputs, Lives, group_life
from resurs_engine.notices import InputError

LAWS = {"weibull": stats.weibull_min(2), "lognormal": stats.lognorm(0.6)}


@dataclass(frozen=True)
class Scenario:
    """The watch ends when `failing` of the units are expected to have failed.

    `aged` is the share failed by the age asked about. With `loads`, life falls as load⁻² and the
    watch is set by the lightest.
    """

    units: int
    failing: float = 1.0
    law: str = "weibull"
    fitted: str = "weibull"
    shape: float | None = None
    aged: float = 0.0
    loads: tuple[float, ...] = ()


SCENARIOS = [
    *(Scenario(units) for units in (3, 5, 10, 30, 100)),
    *(Scenario(100, failing) for failing in (0.03, 0.05, 0.1, 0.3)),
    Scenario(1000, 0.005),
    Scenario(30, 0.6, aged=0.3),
    Scenario(20, 0.05, shape=2),
    Scenario(20, 0.25, shape=2),
    *(Scenario(units, law="lognormal", fitted="lognormal") for units in (5, 30)),
    *(Scenario(30, 0.6, law, "auto") for law in LAWS),
    Scenario(30, law="weibull", fitted="auto"),
    Scenario(30, 0.5, loads=(2, 3, 4)),
]


def trial(scenario, rng):
    """The number of failures, and whether each of the two bounds held."""
    law = LAWS[scenario.law]
    load = np.resize(scenario.loads or 1.0, scenario.units)
    life = law.rvs(scenario.units, random_state=rng) / load**2
    stop, age = law.ppf(scenario.failing) / load.min() ** 2, law.ppf(scenario.aged)
    inputs = GroupInputs(
        Lives(np.minimum(life, stop), life <= stop, load=load),
        scenario.fitted,
        scenario.shape,
        age,
        use_load=1.0,
    )
    result = group_life(inputs)
    truth = law.isf(0.9 * law.sf(age)) - age
    return result.failures, result.gamma_life_lower <= truth, result.cautious_life <= truth


def main(trials):
    print("units failing law       fitted    shape aged loads | failures answered lower cautious")
    for seed, scenario in enumerate(SCENARIOS):
        rng, answers = np.random.default_rng(seed), []
        for _ in range(trials):
            try:
                answers.append(trial(scenario, rng))
            except InputError as error:
                if error.notice.code not in ("no_failures", "no_scatter"):
                    raise
        failures, held, cautious = np.mean(answers, axis=0)
        print(
            f"{scenario.units:5} {scenario.failing:7} {scenario.law:9} {scenario.fitted:9}",
            f"{scenario.shape or '-':>5} {scenario.aged:4} {len(scenario.loads):5} |",
            f"{failures:8.1f} {len(answers):8} {held:.3f} {cautious:.3f}",
            flush=True,
        )


if __name__ == "__main__":
    main(int(sys.argv[1]) if sys.argv[1:] else 1000)
