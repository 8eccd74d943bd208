"""How often the bound on the 90 % life of similar units lies below the true life.

python -m tests.benchmarks.group_coverage [TRIALS [FIRST ROW]]
"""

import sys
from dataclasses import dataclass

import numpy as np
from scipy import stats

from resurs_engine.group import GroupInputs, Lives, group_life
from resurs_engine.notices import InputError

NO_ESTIMATE = ("no_failures", "no_scatter", "one_inspection_interval", "no_rise_with_age")
LAWS = {"weibull": stats.weibull_min(2), "lognormal": stats.lognorm(0.6)}


@dataclass(frozen=True)
class Scenario:
    """The watch ends when `failing` of the units are expected to have failed.

    `aged` is the share failed by the age asked about. With `loads`, life falls as load⁻² and the
    watch is set by the lightest. With `looks`, failures are found at so many evenly spaced
    inspections. With `late`, units are up to that many median lives old when the watch begins.
    """

    units: int
    failing: float = 1.0
    law: str = "weibull"
    fitted: str = "weibull"
    shape: float | None = None
    aged: float = 0.0
    loads: tuple[float, ...] = ()
    looks: int = 0
    late: float = 0.0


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
    *(Scenario(units, 0.6, looks=4) for units in (10, 30, 100)),
    Scenario(30, 0.6, looks=2),
    *(Scenario(units, 0.3, late=1.2) for units in (20, 100)),
    *(Scenario(units, 0.3, looks=3, late=1.2) for units in (20, 100)),
    *(Scenario(50, 0.3, law, "auto", looks=3, late=1.2) for law in LAWS),
    Scenario(50, 0.3, aged=0.3, looks=3, late=1.2),
]


def trial(scenario, rng):
    """The number of failures, and whether each of the two bounds held."""
    law = LAWS[scenario.law]
    load = np.resize(scenario.loads or 1.0, scenario.units)
    entry = rng.uniform(0, scenario.late * law.median(), scenario.units if scenario.late else 1)
    life = law.isf(rng.random(scenario.units) * law.sf(entry)) / load**2
    watch, age = law.ppf(scenario.failing) / load.min() ** 2, law.ppf(scenario.aged)
    entry, failed = np.resize(entry, scenario.units), life <= entry + watch
    time, seen = np.minimum(life, entry + watch), None
    if scenario.looks:
        step = watch / scenario.looks
        seen = np.where(failed, entry + step * ((life - entry) // step), np.nan)
        time = np.where(failed, seen + step, time)
    inputs = GroupInputs(
        Lives(time, failed, load=load, last_working=seen, entry=entry),
        scenario.fitted,
        scenario.shape,
        age,
        use_load=1.0,
    )
    result = group_life(inputs)
    truth = law.isf(0.9 * law.sf(age)) - age
    return result.failures, result.gamma_life_lower <= truth, result.cautious_life <= truth


def main(trials, first):
    print(
        "units failing law       fitted    shape aged loads looks late | failures answered lower "
        "cautious"
    )
    for seed, scenario in list(enumerate(SCENARIOS))[first:]:
        rng, answers = np.random.default_rng(seed), []
        for _ in range(trials):
            try:
                answers.append(trial(scenario, rng))
            except InputError as error:
                if error.notice.code not in NO_ESTIMATE:
                    raise
        failures, held, cautious = np.mean(answers, axis=0)
        print(
            f"{scenario.units:5} {scenario.failing:7} {scenario.law:9} {scenario.fitted:9}",
            f"{scenario.shape or '-':>5} {scenario.aged:4} {len(scenario.loads):5}",
            f"{scenario.looks:5} {scenario.late:4} |",
            f"{failures:8.1f} {len(answers):8} {held:.3f} {cautious:.3f}",
            flush=True,
        )


if __name__ == "__main__":
    main(int(sys.argv[1]) if sys.argv[1:] else 1000, int(sys.argv[2]) if sys.argv[2:] else 0)
