"""Choosing a sum of powers of time by how well it predicts readings that it has not seen."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache
from itertools import combinations

import numpy as np
from scipy.linalg import solve_triangular

from resurs_engine.arrays import Bools, Floats, Ints
from resurs_engine.trend.record import RESOLUTION

_POWERS = (0, 1, 2, 3, 4, 5, 6, 0.5, -1)
_TIE = 1e-12
_RUNNERS_UP = 5
_EXAMINED_FROM = 15  # distinct times; fewer are all needed for training and checking
# A term that adds less than this share of its length to the others is lost in rounding.
_INDEPENDENT = 1e-12


class UnfittablePowers(ValueError):
    """The fixed powers cannot be told apart, or are not defined, at the given times."""


@dataclass(frozen=True)
class Split:
    """How many distinct times, earliest first, are in each part."""

    training: int
    checking: int
    examination: int


@dataclass(frozen=True)
class Candidate:
    """`error` is √(Σ(y − ŷ)²/Σy²) on the checking part."""

    powers: tuple[float, ...]
    error: float


@dataclass(frozen=True)
class Model:
    """A least-squares fit to all readings. An error is None where it could not be measured."""

    powers: tuple[float, ...]
    residual_sd: float
    split: Split
    checking_error: float | None
    examination_error: float | None
    runners_up: tuple[Candidate, ...]
    _scale: float
    _weights: Floats
    _triangle: Floats

    @property
    def coefficients(self) -> Floats:
        """For time as it was given, in the order of `powers`."""
        return np.asarray(self._weights / self._scale ** np.array(self.powers))

    def __call__(self, times: Floats) -> Floats:
        return _terms(times / self._scale, self.powers) @ self._weights

    def leverage(self, times: Floats) -> Floats:
        terms = _terms(times / self._scale, self.powers)
        whitened: Floats = solve_triangular(self._triangle, terms.T, trans="T", check_finite=False)
        return np.asarray(np.square(whitened).sum(axis=0))


def fit(times: Floats, counts: Ints, values: Floats, fixed: Sequence[float] = ()) -> Model:
    """`values` are in order of time, `counts` of them at each of the distinct `times`."""
    scale = float(np.abs(times).max())
    scaled = np.repeat(times / scale, counts)
    powers = _usable_powers(scaled[0], fixed)
    table = np.column_stack([_terms(scaled, powers), values])
    split = _split(len(times))
    ends = np.cumsum(counts)[[split.training - 1, split.training + split.checking - 1]]
    training, checking, examination = np.split(table, ends)

    groups = [np.arange(len(powers))[None]] if fixed else _subsets(len(powers))
    groups = [group for group in groups if group.shape[1] <= split.training]
    weights, used = _train(training, groups)
    errors = _errors(checking, weights, values)
    ranking = _rank(errors, used.sum(axis=1))
    candidates = [
        Candidate(tuple(sorted(p for p, kept in zip(powers, used[i], strict=True) if kept)), error)
        for i, error in zip(ranking, np.sqrt(errors[ranking]).tolist(), strict=True)
    ]
    chosen = powers if fixed else candidates[0].powers
    final, triangle, residual_sd = _refit(table[:, [*map(powers.index, chosen), -1]])
    examined = None
    if candidates and split.examination:
        examined = float(np.sqrt(_errors(examination, weights[ranking[:1]], values)[0]))
    checked = candidates[0].error if candidates else None
    return Model(
        chosen, residual_sd, split, checked, examined, tuple(candidates[1:]), scale, final, triangle
    )


def _terms(times: Floats, powers: Sequence[float]) -> Floats:
    return times[:, None] ** np.array(powers, dtype=np.float64)


def _usable_powers(earliest: float, fixed: Sequence[float]) -> tuple[float, ...]:
    def defined(power: float) -> bool:
        return earliest > RESOLUTION if power < 0 else earliest >= 0 or power % 1 == 0

    if not all(map(defined, fixed)):
        raise UnfittablePowers
    return tuple(sorted(set(fixed)) or filter(defined, _POWERS))


def _split(times: int) -> Split:
    unseen = round(times / 3)
    examination = round(unseen / 3) if times >= _EXAMINED_FROM else 0
    return Split(times - unseen, unseen - examination, examination)


@cache
def _subsets(terms: int) -> list[Ints]:
    """The constant with every choice of the other terms, as one array for each size."""
    others = range(1, terms)
    return [np.array([(0, *rest) for rest in combinations(others, n)]) for n in range(terms)]


def _train(table: Floats, groups: Sequence[Ints]) -> tuple[Floats, Floats]:
    """A row of weights for each candidate that can be fitted, and a row of 1 for its terms."""
    terms = table.shape[1] - 1
    # The triangular factor has the same least-squares solutions in at most ten rows.
    reduced = _triangular(table)
    weights, used = [np.empty((0, terms))], [np.empty((0, terms))]
    for group in groups:
        size = group.shape[1]
        columns = np.column_stack([group, np.full(len(group), terms)])
        factors = _triangular(reduced[:, columns].transpose(1, 0, 2))[:, :size]
        sound = _independent(factors[..., :size])
        solved = np.linalg.solve(factors[sound, :, :size], factors[sound, :, size:])
        placing = np.eye(terms)[group[sound]]
        weights.append((solved * placing).sum(axis=1))
        used.append(placing.sum(axis=1))
    return np.concatenate(weights), np.concatenate(used)


def _triangular(matrices: Floats) -> Floats:
    return np.asarray(np.linalg.qr(matrices, mode="r"))


def _independent(triangles: Floats) -> Bools:
    added = np.abs(np.diagonal(triangles, axis1=-2, axis2=-1))
    return np.asarray((added > _INDEPENDENT * np.abs(triangles).max(axis=-2)).all(axis=-1))


def _errors(table: Floats, weights: Floats, values: Floats) -> Floats:
    """Σ(y − ŷ)²/Σy²; where the part is all zeros, the size of all `values` stands in for it."""
    size = float(np.abs(values).max()) or 1.0
    reduced = _triangular(table)
    misses = (reduced[:, -1:] - reduced[:, :-1] @ weights.T) / size
    total = float(np.square(table[:, -1] / size).sum())
    return np.asarray(np.square(misses).sum(axis=0) / (total if total > _TIE**2 else 1.0))


def _rank(errors: Floats, sizes: Floats) -> Ints:
    """The winner, then its runners-up: of those as good as the best, the fewest terms lead."""
    tied = errors <= errors.min(initial=np.inf) + _TIE
    return np.lexsort((errors, np.where(tied, sizes, np.inf)))[: 1 + _RUNNERS_UP]


def _refit(table: Floats) -> tuple[Floats, Floats, float]:
    rows, size = len(table), table.shape[1] - 1
    factor = _triangular(table)
    triangle = factor[:size, :size]
    if not _independent(triangle):
        raise UnfittablePowers
    weights = solve_triangular(triangle, factor[:size, size], check_finite=False)
    return weights, triangle, float(abs(factor[size, size]) / np.sqrt(rows - size))
