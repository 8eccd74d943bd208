"""The distribution of the margin ratios. Life rises with the ratio, so their quantiles match."""

import math
from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from resurs_engine.arrays import Floats
from resurs_engine.gamma.margins import Margins
from resurs_engine.gamma.model import GammaInputs
from resurs_engine.progress import Progress
from resurs_engine.state_index import root_degree

_NUMBERS_AT_ONCE = 2_000_000


@dataclass(frozen=True)
class SurvivalCurves:
    """For each `probability`, the lives outlived that often, and the index's ratio there."""

    probability: Floats
    safe_life: Floats
    index_life: Floats
    index_ratio: Floats


@dataclass(frozen=True)
class RatioQuantiles:
    """`index` and `least` follow the levels asked for; `own` is each parameter's, at the first."""

    index: Floats
    least: Floats
    own: Floats
    samples: int


def ratio_quantiles(
    inputs: GammaInputs, margins: Margins, levels: Floats, progress: Progress
) -> RatioQuantiles:
    size = len(margins.ratio)
    if size == 1 and not margins.initial_sd.any():
        exact = _exact_quantiles(margins, 0, levels)
        return RatioQuantiles(exact, exact, exact[:1], samples=0)

    power = 1 / root_degree(inputs.combine, size)
    index, least = np.empty(inputs.samples), np.empty(inputs.samples)
    uncertain_start = np.flatnonzero(margins.initial_sd)
    batches = math.ceil(inputs.samples * size / _NUMBERS_AT_ONCE)
    edges = np.linspace(0, inputs.samples, batches + 1).astype(int).tolist()
    own = np.array([_exact_quantiles(margins, row, levels[:1])[0] for row in range(size)])
    own[uncertain_start] = 0
    for batch in range(batches):
        progress(batch / batches)
        part = slice(edges[batch], edges[batch + 1])
        ratios = _draw_ratios(margins, inputs.seed, batch, part.stop - part.start)
        with np.errstate(all="ignore"):
            index[part] = np.nan_to_num(ratios.prod(axis=0), copy=False)
        least[part] = ratios.min(axis=0)
        for row in uncertain_start:
            own[row] += _quantiles(ratios[row], levels[:1])[0] / batches
    if power == 1:
        # A root of the product is never below the least ratio, but the product itself can be.
        np.minimum(least, index, out=least)
    index_quantiles = _quantiles(index, levels) ** power
    least_quantiles = np.minimum(_quantiles(least, levels), index_quantiles)
    return RatioQuantiles(index_quantiles, least_quantiles, own, inputs.samples)


def _exact_quantiles(margins: Margins, row: int, levels: Floats) -> Floats:
    """A parameter's own ratio where its initial value is certain."""
    from scipy.special import ndtri, stdtrit

    count = margins.current[row].count
    score = stdtrit(count - 1, levels) * math.sqrt(1 + 1 / count) if count else ndtri(levels)
    return np.asarray(np.maximum(margins.ratio[row] + margins.sd[row] * score, 0))


def _quantiles(values: Floats, levels: Floats) -> Floats:
    """Reorders `values`."""
    ranks = np.minimum((levels * len(values)).astype(int), len(values) - 1)
    if len(ranks) == 1:
        values.partition(ranks[0])
    else:
        values.sort()
    return np.asarray(values[ranks])


@np.errstate(all="ignore")
def _draw_ratios(margins: Margins, seed: int, batch: int, length: int) -> Floats:
    size = len(margins.ratio)
    # The symmetric root also serves a singular matrix, and moves smoothly with the correlation.
    variances, axes = np.linalg.eigh(margins.margin_correlation)
    root = (axes * np.sqrt(np.maximum(variances, 0))) @ axes.T
    ratios = (margins.sd[:, None] * root) @ _normals(seed, batch, 0, size, length)
    for row, scatter in enumerate(margins.current):
        if scatter.count:
            ratios[row] *= _student_factors(seed, batch, scatter.count, length)
    ratios += margins.ratio[:, None]
    if margins.initial_sd.any():
        start = 1 + margins.initial_sd[:, None] * _normals(seed, batch, 1, size, length)
        # A draw that starts past its limit has no life at all.
        ratios = np.where(start > 0, ratios / start, 0)
    return np.asarray(np.maximum(ratios, 0, out=ratios))


# The elements of a survey share their draws: it saves most of the time, and ranks them fairly.
@lru_cache(maxsize=2)
def _normals(seed: int, batch: int, stream: int, size: int, length: int) -> Floats:
    return np.random.default_rng([seed, batch, stream]).standard_normal((size, length))


@lru_cache(maxsize=16)
def _student_factors(seed: int, batch: int, count: int, length: int) -> Floats:
    """Turns normal draws into new readings, given `count` earlier ones."""
    chi_square = np.random.default_rng([seed, batch, count]).chisquare(count - 1, length)
    return np.asarray(np.sqrt((1 + 1 / count) * (count - 1) / chi_square))
