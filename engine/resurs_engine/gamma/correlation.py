"""The correlation of the current values: as given, or from the readings."""

import math
from collections.abc import Sequence
from itertools import combinations

import numpy as np

from resurs_engine import grouped
from resurs_engine.arrays import Floats, Ints
from resurs_engine.notices import InputError
from resurs_engine.scatter import Scatters

_LEAST_ROWS = 3
_ROUNDING = 1e-9


@np.errstate(all="ignore")
def estimated_correlation(
    readings: Sequence[Floats | None], owner: Ints | None, size: int
) -> Floats:
    """From the spots where every parameter was read; independence where there are too few."""
    correlation = np.tile(np.eye(len(readings)), (size, 1, 1))
    read = {index: column for index, column in enumerate(readings) if column is not None}
    if len(read) < 2 or len({len(column) for column in read.values()}) > 1:
        return correlation
    whole = ~np.isnan(list(read.values())).any(axis=0)
    owner = np.zeros(whole.sum(), np.intp) if owner is None else owner[whole]
    rows, scores = np.bincount(owner, minlength=size), {}
    for index, column in read.items():
        found = Scatters.estimated(column[whole], owner, size)
        scores[index] = (column[whole] - found.mean[owner]) / found.sd[owner]
    for first, second in combinations(read, 2):
        value = grouped.total(scores[first] * scores[second], owner, size) / (rows - 1)
        value = np.where((rows >= _LEAST_ROWS) & np.isfinite(value), value.clip(-1, 1), 0)
        correlation[:, first, second] = correlation[:, second, first] = value
    return correlation


def checked_correlation(given: Sequence[Sequence[float]] | Floats, size: int) -> Floats:
    field = ("correlation",)
    if len(given) != size or any(len(row) != size for row in given):
        raise InputError("correlation_size", field, size=size)
    matrix = np.array(given, dtype=float)
    for value in matrix.flat:
        if not math.fabs(value) <= 1 + _ROUNDING:
            raise InputError("out_of_bounds", field, value=float(value), least=-1, most=1)
    if abs(matrix - matrix.T).max() > _ROUNDING or abs(np.diag(matrix) - 1).max() > _ROUNDING:
        raise InputError("correlation_form", field)
    if np.linalg.eigvalsh(matrix)[0] < -_ROUNDING:
        raise InputError("correlation_impossible", field)
    return matrix
