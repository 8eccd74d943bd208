"""How often the life from a log holds, on simulated surveys of several kinds of wear.

python -m tests.benchmarks.log_backtest [FIRST_SEED]

A survey is cut at 0.4 and 0.7 of its median life, and each element keeps at most four readings.
"""

import sys
from dataclasses import dataclass

import numpy as np

from resurs_engine.wear_log import LogInputs, LogParameter, log_lives

CUTS = (0.4, 0.7)


@dataclass(frozen=True)
class Kind:
    """`path` gives the wear from each element's own clock; the limit is 1."""

    path: object
    noise: float = 0.02
    spread: float = 0.3
    visits: int = 12  # in a usual life
    count: int = 30


def _some(rng, clock, share):
    return rng.random((len(clock), 1)) < share


def _jumps(clock, rng, shape):
    steps = np.diff(clock, prepend=0)
    return np.cumsum(rng.gamma(shape * steps, 1 / shape), axis=1)


def _onset(clock, rng):
    return clock + _some(rng, clock, 0.15) * 3 * np.maximum(clock - rng.random((len(clock), 1)), 0)


def _paris(clock, rng):
    return (np.maximum(1 - clock * (1 - 3.3**-0.8), 0.02) ** -1.25 - 1) / 2.3


def _seasons(clock, rng):
    steps = np.diff(clock, prepend=0)
    return np.cumsum(steps * rng.lognormal(-0.08, 0.4, clock.shape[1]), axis=1)


KINDS = {
    "steady, noisy": Kind(lambda t, rng: t, noise=0.05, visits=6),
    "steady, two readings": Kind(lambda t, rng: t, noise=0.05, visits=3),
    "steady, six elements": Kind(lambda t, rng: t, noise=0.05, visits=6, count=6),
    "hot spots": Kind(lambda t, rng: t * np.where(_some(rng, t, 0.2), 3, 0.9), 0.04, visits=6),
    "late hot spots": Kind(_onset),
    "gamma process": Kind(lambda t, rng: _jumps(t, rng, 6)),
    "square root": Kind(lambda t, rng: np.sqrt(t)),
    "square": Kind(lambda t, rng: t**2, noise=0.01),
    "exponential": Kind(lambda t, rng: np.expm1(np.minimum(2.2 * t, 9)) / np.expm1(2.2), 0.01),
    "Paris law": Kind(_paris, noise=0.003, spread=0.1),
    "Paris law, noisy": Kind(_paris, spread=0.2, visits=8),
    "run-in, steady, wear-out": Kind(lambda t, rng: -0.2 * np.expm1(-8 * t) + t / 2 + 0.3 * t**5),
    # These four were first tried after the model was fixed.
    "good and bad years": Kind(_seasons, visits=8),
    "S-shaped": Kind(lambda t, rng: 2 * t**3 / (1 + t**3)),
    "half do not wear": Kind(lambda t, rng: t * np.where(_some(rng, t, 0.45), 0.05, 1.3), 0.03),
    "knee at 0.8 of the life": Kind(lambda t, rng: 0.6 * t + 2 * np.maximum(t - 0.8, 0)),
}


def trials(kind, seed, pool):
    """For each cut, every living element's bound, the codes' half life, and its true life."""
    rng = np.random.default_rng(seed)
    times = np.arange(4 * kind.visits + 1) / kind.visits
    wear = kind.path(rng.lognormal(0, kind.spread, (kind.count, 1)) * times, rng)
    read = wear + rng.normal(0, kind.noise, wear.shape) + rng.normal(0, kind.noise / 2, len(times))
    ends = np.array([np.interp(1, path, times) for path in wear])
    for cut in CUTS:
        known = int((times <= cut * np.median(ends)).sum())
        if known < 2:
            continue
        kept = np.linspace(0, known - 1, min(known, 4)).round().astype(int)
        inputs = LogInputs(
            element=np.repeat(np.arange(kind.count), len(kept)),
            time=np.tile(times[kept], kind.count),
            parameters=[LogParameter(name="wear", values=read[:, kept].ravel(), upper_limit=1)],
            pool=pool,
        )
        result, now = log_lives(inputs), times[known - 1]
        bounds = np.minimum(
            np.nan_to_num([result.gamma_life, result.code_life / 2]), times[-1] - now
        )
        yield np.vstack([bounds, ends - now, ends])[:, ends > now]


def simulated_scores(kind, seeds, pool=True):
    bound, rule, life, end = np.hstack([own for seed in seeds for own in trials(kind, seed, pool)])

    def loss(lives):
        return np.maximum(0.1 * (life - lives), 0.9 * (lives - life)).mean()

    return {
        "held": np.mean(bound <= life),
        "fast": np.mean((bound <= life)[end <= np.quantile(end, 0.25)]),
        "used": np.median(bound / life),
        "loss": loss(bound) / loss(rule),
    }


if __name__ == "__main__":
    first = int(sys.argv[1]) if sys.argv[1:] else 100
    print("Held, held among the shortest-lived quarter, used, and loss over the codes' rule")
    print("| Wear | Pooled | Each alone |\n|---|---|---|")
    for name, kind in KINDS.items():
        both = (simulated_scores(kind, range(first, first + 30), pool) for pool in (True, False))
        cells = [", ".join(f"{value:.2f}" for value in scores.values()) for scores in both]
        print("|", " | ".join([name, *cells]), "|")
