"""The distribution of the margin ratios. Life rises with the ratio, so their quantiles match."""

from dataclasses import dataclass

import numpy as np

from resurs_engine.arrays import Floats, Ints
from resurs_engine.gamma.cases import Cases, Source, batches
from resurs_engine.gamma.margins import Margins
from resurs_engine.gamma.model import GammaInputs
from resurs_engine.progress import Progress
from resurs_engine.state_index import root_degree, time_left

_NUMBERS_IN_CACHE = 70_000


@dataclass(frozen=True)
class SurvivalCurves:
    """For each `probability`, the lives outlived that often, and the index's ratio there."""

    probability: Floats
    safe_life: Floats
    index_life: Floats
    index_ratio: Floats


@dataclass(frozen=True)
class RatioQuantiles:
    """A row for each element. `index` and `least` follow the levels asked for, and `own` is each
    parameter's at the first. `samples` is 0 where nothing had to be simulated.
    """

    index: Floats
    least: Floats
    own: Floats
    samples: Ints


@np.errstate(all="ignore")
def ratio_quantiles(
    inputs: GammaInputs, margins: Margins, levels: Floats, seed: int, progress: Progress
) -> RatioQuantiles:
    size = len(margins.sides)
    own = np.hstack([_exact_quantiles(margins, column, levels[:1]) for column in range(size)])
    index = _exact_quantiles(margins, 0, levels)
    found = RatioQuantiles(index, index.copy(), own, np.zeros(len(own), np.intp))
    unsure_start = (margins.initial_sd > 0) | (margins.limit_sd > 0)
    own[unsure_start] = 0
    simulated = unsure_start.sum(axis=1) + size > 1
    simulated[list(margins.errors)] = False
    if not simulated.any():
        return found

    parts, power = batches(inputs.samples, seed, size), 1 / root_degree(inputs.combine, size)
    found.samples[simulated] = total = sum(part.length for part in parts)
    rows, step = np.flatnonzero(simulated), max(_NUMBERS_IN_CACHE // (total * size), 1)
    draw = _Ratios(margins)
    for start in range(0, len(rows), step):
        chunk, end = rows[start : start + step], 0
        products, leasts = np.empty((2, len(chunk), total))
        for cases in parts:
            progress((start + end / total) / len(rows))
            ratios, at = draw(chunk, cases), slice(end, end := end + cases.length)
            ratios.prod(axis=1, out=products[:, at])
            ratios.min(axis=1, out=leasts[:, at])
            if (where := unsure_start[chunk]).any():
                own[chunk] += where * _quantiles(ratios, levels[:1])[..., 0] / len(parts)
        if size > 2:
            np.nan_to_num(products, copy=False)  # 0 times an overflow
        if power == 1:
            # A root of the product is never below the least ratio, but the product itself can be.
            np.minimum(leasts, products, out=leasts)
        index[chunk] = _quantiles(products, levels) ** power
        found.least[chunk] = np.minimum(_quantiles(leasts, levels), index[chunk])
    return found


def _exact_quantiles(margins: Margins, column: int, levels: Floats) -> Floats:
    """A parameter's own ratio where its initial value and its limit are certain."""
    from scipy.special import ndtri, stdtrit

    counts, of_element = np.unique(margins.count[:, column], return_inverse=True)
    counts = counts[:, None]
    student = stdtrit(np.maximum(counts - 1, 1), levels) * np.sqrt(1 + 1 / counts)
    scores = np.where(counts > 1, student, ndtri(levels))[of_element]
    ratios = margins.ratio[:, [column]] + margins.sd[:, [column]] * scores
    return time_left(np.maximum(ratios, 0), margins.exponents[column])


def _quantiles(values: Floats, levels: Floats) -> Floats:
    """Along the last axis. Reorders `values`."""
    length = values.shape[-1]
    ranks = np.minimum((levels * length).astype(int), length - 1)
    if len(ranks) == 1:
        values.partition(ranks[0])
    else:
        values.sort()
    return np.asarray(values[..., ranks])


class _Ratios:
    """Each parameter's ratio in each case, for some of the elements."""

    def __init__(self, margins: Margins) -> None:
        self._margins = margins
        # The symmetric root also serves a singular matrix, and moves smoothly with the correlation.
        variances, axes = np.linalg.eigh(
            margins.correlation * np.outer(margins.sides, margins.sides)
        )
        root = (axes * np.sqrt(np.maximum(variances, 0))[:, None]) @ axes.transpose(0, 2, 1)
        self._loadings = margins.sd[..., None] * root

    def __call__(self, rows: Ints, cases: Cases) -> Floats:
        margins = self._margins
        ratios: Floats = self._loadings[rows] @ cases.normals("current")
        _as_new_readings(ratios, margins.count[rows], cases, "current")
        ratios += margins.ratio[rows, :, None]
        if margins.initial_sd[rows].any() or margins.limit_sd[rows].any():
            start = 1 + margins.initial_sd[rows, :, None] * cases.normals("initial")
            if margins.limit_sd[rows].any():
                shift = margins.limit_sd[rows, :, None] * cases.normals("limit")
                _as_new_readings(shift, margins.limit_count[rows], cases, "limit")
                ratios += shift
                start += shift
            # A draw that starts past its limit has no life at all.
            ratios = np.where(start > 0, ratios / start, 0)
        np.maximum(ratios, 0, out=ratios)
        for column, exponent in enumerate(margins.exponents):
            if exponent != 1:
                ratios[:, column] = time_left(ratios[:, column], exponent)
        return ratios


def _as_new_readings(draws: Floats, counts: Ints, cases: Cases, source: Source) -> None:
    distinct = set(counts.ravel().tolist())
    for count in (count for count in distinct if count > 1):
        if len(distinct) == 1:
            draws *= cases.student_factors(source, count)
        else:
            draws[counts == count] *= cases.student_factors(source, count)
