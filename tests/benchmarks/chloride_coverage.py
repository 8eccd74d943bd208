"""How often the 90 % life from a noisy chloride profile holds.

python -m tests.benchmarks.chloride_coverage
"""

import numpy as np
from scipy.special import erfc, erfcinv

from resurs_engine.chloride import ChlorideInputs, Scatter, chloride_life
from resurs_engine.notices import InputError

# The lab's error: as a share of the content, and as a share of the surface content.
NOISES = {"10 %": (0.1, 0), "20 %": (0.2, 0), "floor 3 %": (0, 0.03), "10 % and 1 %": (0.1, 0.01)}


def coverage(noise, scattered, trials, seed=0):
    """The share held, the median share of the true life used, and the share refused."""
    rng, pairs = np.random.default_rng(seed), []
    for _ in range(trials):
        age, surface, reach = rng.uniform(8, 35), rng.uniform(1.5, 5), rng.uniform(12, 35)
        slices = int(rng.integers(4, 8))
        depth = (np.arange(slices) + 0.5) * rng.uniform(1.2, 2.2) * reach / slices
        content = surface * erfc(depth / reach) * np.exp(rng.normal(0, noise[0], slices))
        content = np.maximum(content + rng.normal(0, noise[1] * surface, slices), 0)
        cover, critical = Scatter(55, 7 * scattered), Scatter(0.6, 0.15 * scattered)
        spread = np.sqrt(np.log1p((critical.sd / critical.mean) ** 2))
        threshold = critical.mean * rng.lognormal(-(spread**2) / 2, spread)
        front = reach * erfcinv(min(threshold / surface, 0.999))
        true = max(age * ((rng.normal(cover.mean, cover.sd) / front) ** 2 - 1), 1e-9)
        inputs = ChlorideInputs(
            age=age, depth=depth, chloride=content, cover=cover, critical=critical
        )
        try:
            pairs.append((chloride_life(inputs).gamma_life, true))
        except InputError:
            continue
    lives, truths = np.array(pairs).T
    return np.mean(lives <= truths), np.median(lives / truths), 1 - len(pairs) / trials


if __name__ == "__main__":
    print("lab's error    cover and threshold  held  used  refused")
    for name, noise in NOISES.items():
        for scattered in (False, True):
            figures = "  ".join(f"{figure:.2f}" for figure in coverage(noise, scattered, 1500))
            print(f"{name:14} {'scattered' if scattered else 'exact':20} {figures}")
