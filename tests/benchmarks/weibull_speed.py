"""A Weibull fit to 10,000 censored lives, beside SurPyval, reliability and lifelines.

python tests/benchmarks/weibull_speed.py
"""

import timeit

import lifelines
import numpy as np
import surpyval
from reliability.Fitters import Fit_Weibull_2P

from resurs_engine.group import GroupInputs, Lives, fit_lives


def weibull_fits():
    """For each library, a call that fits the same lives and returns the shape."""
    rng = np.random.default_rng(0)
    life, stop = 1000 * rng.weibull(2.2, 10_000), rng.uniform(200, 1800, 10_000)
    time, failed = np.minimum(life, stop), life <= stop
    return {
        "Resurs": lambda: fit_lives(GroupInputs(Lives(time, failed), "weibull")).shape,
        "SurPyval": lambda: surpyval.Weibull.fit(time, (~failed).astype(int)).beta,
        "reliability": lambda: (
            Fit_Weibull_2P(
                time[failed], time[~failed], show_probability_plot=False, print_results=False
            ).beta
        ),
        "lifelines": lambda: lifelines.WeibullFitter().fit(time, failed).rho_,
    }


def main():
    fits = weibull_fits()
    seconds = {name: min(timeit.repeat(fit, number=1, repeat=9)) for name, fit in fits.items()}
    for name, fit in fits.items():
        ratio = seconds[name] / seconds["Resurs"]
        print(f"{name:12} {1000 * seconds[name]:8.2f} ms {ratio:7.1f} times  shape {fit():.6f}")


if __name__ == "__main__":
    main()
