"""A subsystem's wear and failures, learned from the records of its units.

Each unit's effective age is a random walk around a pace of its own, which is 1 on average over
the units. A reading is the wear at that age, plus gauge noise. A Kalman filter gives the
likelihood: noise makes a reading stray and come back, while a change of pace stays, and that is
what tells the two apart. Weak priors keep the answer sensible where the records are few.
"""

import math
from collections.abc import Sequence
from dataclasses import KW_ONLY, dataclass
from typing import Any

import numpy as np

from resurs_engine import checks
from resurs_engine.arrays import Bools, Floats, Ints
from resurs_engine.conversion import column, has_column, number_column
from resurs_engine.maintenance.inputs import EXPONENTS, LAWS, MAX_PACE_CV, Law
from resurs_engine.maintenance.wear import age_at, worn
from resurs_engine.notices import InputError
from resurs_engine.progress import Progress, silent
from resurs_engine.results import Brief

# The centre and deviation of the logarithms of: the exponent, the scatter of the pace from step
# to step and from unit to unit, and the noise.
_PRIOR = np.log([1.0, 0.3, 0.1, 0.02]), np.array([0.35, 0.7, 1.0, 1.0])
_SHAPE_PRIOR = math.log(2), 0.5
_LEAST_NOISE = 1e-4
# A fall of this share of the way to the limit is a new part, whether or not it is marked.
_STEP_BACK = 0.25
# Past this wear, a failure under the power law is put down to wear and not to chance.
_WORN_OUT = 0.9
_BOUND = 1.645  # deviations each way that hold 90 %


@dataclass(frozen=True)
class WearRecords:
    """A row for each reading or failure. `time` is the unit's age; `wear` is 0 new, 1 at the limit.

    `wear` may be NaN in a row that `failed`. `replaced` marks the first reading of a part whose
    age is not known, which then only says where that part starts.
    """

    unit: Sequence[Any] | Ints
    time: Sequence[float] | Floats
    wear: Sequence[float] | Floats
    _: KW_ONLY
    failed: Sequence[bool] | Bools | None = None
    replaced: Sequence[bool] | Bools | None = None


@dataclass(frozen=True, kw_only=True)
class Ageing:
    """Values for the `Subsystem` arguments of the same names."""

    half_wear_time: float
    exponent: float
    pace_cv: float
    pace_spacing: float
    lasting_cv: float
    weibull_scale: float | None = None
    weibull_shape: float | None = None


@dataclass(frozen=True, kw_only=True, repr=False)
class WearFit(Brief):
    """`harsh` and `mild` are the ends of a range of about 90 % around the `best` values.

    `noise` is the gauge's, as a share of the way to the limit. `courses` has each part's ages and
    wear; where its age is not known, the fitted one. `renewals` counts the unmarked ones.
    """

    _shown = ("best", "noise", "steps", "failures")

    law: Law
    best: Ageing
    harsh: Ageing
    mild: Ageing
    noise: float
    steps: int
    failures: int
    renewals: int
    courses: tuple[tuple[Floats, Floats], ...]

    def wear(self, age: Floats, ageing: Ageing | None = None) -> Floats:
        ageing = ageing or self.best
        return worn(self.law, ageing.half_wear_time, ageing.exponent, age)


def fit_wear(
    records: WearRecords,
    *,
    law: Law = "power",
    exponent: float | None = None,
    progress: Progress = silent,
) -> WearFit:
    """`records` may be a data frame. A given `exponent` is kept, and the rest fitted to it.

    >>> walls = WearRecords(unit=[1, 1, 2, 2], time=[2, 4, 3, 6], wear=[0.21, 0.39, 0.31, 0.6])
    >>> round(fit_wear(walls, exponent=1).best.half_wear_time, 1)
    5.1
    """
    from scipy.optimize import minimize

    checks.one_of(law, LAWS, "law")
    if exponent is not None:
        checks.between(exponent, *EXPONENTS, "exponent")
    parts = _Parts(records)
    model = _Model(parts, law, 1.0 if law != "power" else exponent)

    def misfit(free: Floats) -> float:
        progress(0.5)
        return model.misfit(free)

    found = minimize(misfit, model.start, method="L-BFGS-B", bounds=model.bounds)
    covariance = _covariance(model, found.x)
    ages = model.filtered(found.x)[1]
    sudden, scale, shape = _weibull(model, found.x, ages)

    def ageing(harshness: float) -> Ageing:
        # The age at a wear near the limit is what a plan turns on; the scatter moves with it.
        slope = model.slope_of_life(found.x)
        free = found.x - harshness * covariance @ slope / math.sqrt(slope @ covariance @ slope)
        free[-3:-1] += harshness * np.sqrt(np.diag(covariance)[-3:-1])
        half, power, scatter, lasting, _noise = model.values(
            np.clip(free, *np.transpose(model.bounds))
        )
        shift = math.exp(-harshness / (shape * math.sqrt(sudden))) if shape else 1.0
        return Ageing(
            half_wear_time=half,
            exponent=power,
            pace_cv=min(math.hypot(scatter, lasting), MAX_PACE_CV),
            lasting_cv=lasting,
            pace_spacing=parts.spacing,
            weibull_scale=scale and scale * shift,
            weibull_shape=shape,
        )

    return WearFit(
        law=law,
        best=ageing(0),
        harsh=ageing(_BOUND),
        mild=ageing(-_BOUND),
        noise=model.values(found.x)[-1],
        steps=int(parts.informative.sum()),
        failures=sudden,
        renewals=parts.renewals,
        courses=parts.courses(ages),
    )


class _Parts:
    """The rows in order, part by part. `anchor` is the first row of a part of unknown age."""

    def __init__(self, records: WearRecords) -> None:
        time, wear = (number_column(records, name, "records") for name in ("time", "wear"))
        unit = np.unique(np.asarray(column(records, "unit", "records"), str), return_inverse=True)[
            1
        ]
        failed, replaced = (
            number_column(records, name, "records") > 0
            if has_column(records, name)
            else time < time
            for name in ("failed", "replaced")
        )
        if not time.shape == wear.shape == unit.shape == failed.shape == replaced.shape:
            raise InputError("unequal_columns", ("records",))
        kept = np.flatnonzero(~np.isnan(wear) | failed)
        if not np.isfinite(time[kept]).all() or np.isinf(wear).any() or (time[kept] < 0).any():
            raise InputError("bad_records", ("records",))
        rows = kept[np.lexsort((wear[kept], replaced[kept], time[kept], unit[kept]))]
        self.time, self.wear, self.failed = time[rows], wear[rows], failed[rows]
        unit, replaced = unit[rows], replaced[rows]
        first = np.diff(unit, prepend=-1) != 0
        fallen = np.diff(self.wear, prepend=0) < -_STEP_BACK
        self.renewals = int((fallen & ~first & ~replaced).sum())
        # What follows a failure is another part, or one repaired by an unknown amount.
        self.anchor = replaced | ((fallen | np.roll(self.failed, 1)) & ~first)
        self.begins = first | self.anchor
        self.gaps = np.where(self.begins, self.time * ~self.anchor, np.diff(self.time, prepend=0))
        self.part = np.cumsum(self.begins) - 1
        # A reading when new is its nominal value as often as a measurement.
        self.informative = ~np.isnan(self.wear) & ~self.anchor & (self.time > 0)
        timed = self.informative & (self.gaps > 0)
        if not timed.any():
            raise InputError("too_few_records", ("records",))
        self.spacing = float(np.median(self.gaps[timed]))
        before = np.where(self.begins, 0, np.roll(self.wear, 1))
        self.rate = float(
            np.nansum((self.wear - before)[self.informative]) / self.gaps[timed].sum()
        )
        between = (self.wear - before)[self.informative & ~self.begins]
        # Readings that only recede from the limit mean that it and the new value are swapped.
        if self.rate <= 0 or (len(between) > 2 and np.nansum(between) < 0):
            raise InputError("no_wear_in_records", ("records",))
        place = np.arange(len(rows)) - np.flatnonzero(self.begins)[self.part]
        order = np.argsort(place, kind="stable")
        self.rounds: list[Ints] = np.split(order, np.cumsum(np.bincount(place))[:-1])

    def courses(self, ages: Floats) -> tuple[tuple[Floats, Floats], ...]:
        starts = np.flatnonzero(self.begins)
        time = self.time + np.where(self.anchor, ages - self.time, 0)[starts][self.part]
        return tuple(zip(np.split(time, starts[1:]), np.split(self.wear, starts[1:]), strict=True))


class _Model:
    """`free` holds the logarithms of the half-wear time, any free exponent, and the rest."""

    def __init__(self, parts: _Parts, law: Law, exponent: float | None) -> None:
        self.parts, self.law, self._exponent = parts, law, exponent
        used = slice(exponent is not None, None)
        self._centre, self._width = _PRIOR[0][used], _PRIOR[1][used]
        half = math.log(0.5 / parts.rate)
        self.start = np.append(half, self._centre)
        limits = np.log([EXPONENTS, (0.01, MAX_PACE_CV), (0.01, 1), (_LEAST_NOISE, 1)])[used]
        self.bounds = [(half - 10, half + 10), *map(tuple, limits)]

    def values(self, free: Floats) -> tuple[float, ...]:
        half, *rest = np.exp(free).tolist()
        return half, self._exponent or rest[0], *rest[-3:]

    def misfit(self, free: Floats) -> float:
        return (
            self.filtered(free)[0]
            + float(np.sum(((free[1:] - self._centre) / self._width) ** 2)) / 2
        )

    def slope_of_life(self, free: Floats) -> Floats:
        """How the logarithm of the age at the limit changes with `free`."""
        slope = np.eye(len(free))[0]
        if self._exponent is None:
            slope[1] = -math.log(2) / self.values(free)[1]
        return np.asarray(slope)

    def filtered(self, free: Floats) -> tuple[float, Floats]:
        """Minus the log-likelihood, and the effective age at each row."""
        parts, (half, power, scatter, lasting, noise) = self.parts, self.values(free)
        # Each part's age and own pace, their variances, and their covariance.
        age, variance, shared = np.zeros((3, parts.part[-1] + 1))
        pace, pace_variance = np.ones_like(age), np.full_like(age, lasting**2)
        ages, misfit = np.zeros(len(parts.time)), 0.0
        for rows in parts.rounds:
            own, read, gaps = parts.part[rows], parts.informative[rows], parts.gaps[rows]
            guess = np.maximum(age[own] + pace[own] * gaps, 1e-9 * half)
            cross = shared[own] + gaps * pace_variance[own]
            doubt = variance[own] + gaps * (shared[own] + cross + scatter**2 * parts.spacing)
            expected = worn(self.law, half, power, guess)
            slope = expected / guess * (power if self.law == "power" else 1 - expected)
            spread = slope**2 * doubt + noise**2
            miss = np.where(read, parts.wear[rows] - expected, 0)
            misfit += float(np.sum(miss**2 / spread + read * np.log(spread))) / 2
            age[own] = np.maximum(guess + doubt * slope / spread * miss, guess / 10)
            pace[own] = np.maximum(pace[own] + cross * slope / spread * miss, 0.05)
            pace_variance[own] -= read * (cross * slope) ** 2 / spread
            kept = np.where(read, noise**2 / spread, 1)
            variance[own], shared[own] = doubt * kept, cross * kept
            if (anchors := rows[parts.anchor[rows]]).size:
                level = np.maximum(np.nan_to_num(parts.wear[anchors]), 0)
                low, high = (age_at(self.law, half, power, level + step) for step in (0, noise))
                age[parts.part[anchors]], variance[parts.part[anchors]] = low, (high - low) ** 2
            ages[rows] = age[own]
        return misfit, ages


def _covariance(model: _Model, best: Floats) -> Floats:
    """From the curvature at the best fit; a direction with none is as wide as the widest prior."""
    steps = 1e-2 * np.eye(len(best))
    curvature = [
        [
            sum(a * b * model.misfit(best + a * one + b * two) for a in (1, -1) for b in (1, -1))
            for two in steps
        ]
        for one in steps
    ]
    sizes, directions = np.linalg.eigh(np.array(curvature) / 4e-4)
    return np.asarray(directions / np.maximum(sizes, 1) @ directions.T)


def _weibull(model: _Model, best: Floats, ages: Floats) -> tuple[int, float | None, float | None]:
    """The number of sudden failures, and their scale and shape in effective age."""
    parts, (half, power, *_scatters) = model.parts, model.values(best)
    worn_out = (worn(model.law, half, power, ages) >= _WORN_OUT) & (model.law == "power")
    sudden = parts.failed & ~worn_out & ~parts.anchor & (parts.time > 0)
    if not (count := int(sudden.sum())):
        return 0, None, None
    size = float(ages.max())
    entry = np.where(parts.anchor, ages, 0)[parts.begins] / size
    end = np.maximum(ages[np.roll(parts.begins, -1)] / size, entry)
    shapes = np.geomspace(0.5, 12, 200)
    exposure = np.array([max(np.sum(end**shape - entry**shape), 1e-300) for shape in shapes])
    support = count * np.log(shapes / exposure) + shapes * np.log(ages[sudden] / size).sum()
    chosen = np.argmax(support - ((np.log(shapes) - _SHAPE_PRIOR[0]) / _SHAPE_PRIOR[1]) ** 2 / 2)
    return (
        count,
        float(size * (exposure[chosen] / count) ** (1 / shapes[chosen])),
        float(shapes[chosen]),
    )
