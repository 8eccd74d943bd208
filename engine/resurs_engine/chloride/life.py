"""The time until the chloride at the steel is critical."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from resurs_engine import checks, lattice
from resurs_engine.arrays import Bools, Floats
from resurs_engine.chloride.profile import Profile, fitted_profile, likely_profiles
from resurs_engine.conversion import Seed, numbers, whole_seed
from resurs_engine.notices import InputError, Notice, notice
from resurs_engine.results import Result
from resurs_engine.scatter import Scatter, Scattered, scatters_of

_LEAST_SLICES = 3
_MOST_AGEING = 0.9
_POOR_FIT = 0.12  # the residual deviation, as a share of the highest content
_NEAR_BACKGROUND = 0.15
_NOTABLY = 0.9
_CURVE_POINTS = 400


@dataclass(frozen=True, kw_only=True)
class ChlorideInputs:
    """`depth` and `cover` share a unit of length; `chloride`, `critical` and `background` another.

    `cover` is normal and `critical` lognormal; either may be the readings themselves. Slices above
    `skip_depth` are left out, or without it those above the peak. `propagation` is added to a life.
    """

    age: float
    depth: Sequence[float] | Floats
    chloride: Sequence[float] | Floats
    cover: Scattered
    critical: Scattered
    background: float = 0.0
    ageing: float = 0.0
    propagation: float = 0.0
    skip_depth: float | None = None
    gamma: float = 0.9
    seed: Seed = 0


@dataclass(frozen=True, repr=False)
class ChlorideResult(Result):
    """The slices are in order of `depth`. `at_cover` is the content at the mean cover now.

    By each of the `times` from now, corrosion has begun with that `probability`. A life is
    infinite where the surface content is below the critical one.
    """

    _shown = ("gamma_life", "nominal_life", "surface", "diffusion")

    inputs: ChlorideInputs
    gamma_life: float
    nominal_life: float
    surface: float
    diffusion: float
    residual_sd: float
    at_cover: float
    cover: Scatter
    critical: Scatter
    depth: Floats
    chloride: Floats
    used: Bools
    times: Floats
    probability: Floats
    warnings: tuple[Notice, ...]

    def content(self, depth: ArrayLike, after: float = 0.0) -> Floats:
        """The fitted profile, this long from now."""
        from scipy.special import erfc

        age, base = self.inputs.age, self.inputs.background
        reach = 2 * math.sqrt(self.diffusion * age * (1 + after / age) ** (1 - self.inputs.ageing))
        return np.asarray(base + (self.surface - base) * erfc(np.asarray(depth, float) / reach))


@np.errstate(all="ignore")
def chloride_life(inputs: ChlorideInputs) -> ChlorideResult:
    """The time from now until the steel under the cover may begin to corrode.

    >>> core = ChlorideInputs(
    ...     age=20, depth=[5, 15, 25, 35], chloride=[2.2, 0.85, 0.24, 0.05],
    ...     cover=Scatter(50, 6), critical=Scatter(0.6, 0.15),
    ... )
    >>> result = chloride_life(core)
    >>> round(result.headline), round(result.nominal_life)
    (78, 134)
    """
    from scipy.special import erfc

    cover, critical = _checked(inputs)
    depth, chloride, used = _slices(inputs)
    excess, seed = chloride[used] - inputs.background, whole_seed(inputs.seed)
    fit = fitted_profile(depth[used], excess)
    fitted_there = inputs.background + fit.excess * erfc(cover.mean / fit.reach)
    at_cover = float(np.max(chloride[depth >= cover.mean], initial=fitted_there))

    def waits(excess: ArrayLike, reach: ArrayLike, cover: ArrayLike, critical: ArrayLike) -> Floats:
        """From now to the start of corrosion; negative if that has passed."""
        growth = (np.asarray(cover) / _front(inputs, excess, reach, critical)) ** 2
        growth = np.where(np.isnan(growth), 0, growth)
        return np.sort(inputs.age * (growth ** (1 / (1 - inputs.ageing)) - 1), axis=None)

    def life(wait: float) -> float:
        return max(wait + inputs.propagation, 0.0)

    drawn = _covers(cover, seed), _thresholds(critical, seed)
    by_fit = waits(*likely_profiles(fit, depth[used], excess, seed, 2), *drawn)
    # No curve may put the critical content above a slice that was found to hold it.
    reached = float(np.max(depth[chloride >= critical.mean], initial=0))
    deeper = _through(inputs, fit, reached, critical.mean)
    cases = by_fit if deeper is None else np.minimum(by_fit, waits(*deeper, *drawn))
    rank = int((1 - inputs.gamma) * len(cases))
    nominal = float(waits(fit.excess, fit.reach, cover.mean, critical.mean)[0])
    cautious = min(float(cases[rank]), nominal if inputs.gamma >= 0.5 else math.inf)
    if at_cover >= critical.mean:
        cautious = min(cautious, 0.0)

    warnings = list(_cautions(fit, depth, chloride, used, inputs.background))
    if life(cautious) < _NOTABLY * life(by_fit[rank]) and deeper is not None:
        warnings.append(notice("fit_too_shallow", ("data",), depth=reached))
    if at_cover >= critical.mean:
        warnings.append(notice("at_the_steel"))
    elif math.isinf(nominal):
        warnings.append(notice("never_critical", ("critical",)))
    if not cover.sd:
        warnings.append(notice("exact_cover", ("cover",)))
    ranks = np.linspace(0, len(cases) - 1, _CURVE_POINTS).astype(int)
    ranks = ranks[np.isfinite(cases[ranks]) & (cases[ranks] > 0)]
    begun = np.append(np.count_nonzero(cases <= 0), ranks + 1) / len(cases)
    return ChlorideResult(
        inputs=inputs,
        gamma_life=life(cautious),
        nominal_life=life(nominal),
        surface=inputs.background + fit.excess,
        diffusion=fit.reach**2 / (4 * inputs.age),
        residual_sd=fit.misfit,
        at_cover=at_cover,
        cover=cover,
        critical=critical,
        depth=depth,
        chloride=chloride,
        used=used,
        times=np.append(0, cases[ranks]),
        probability=begun,
        warnings=tuple(warnings),
    )


def _checked(inputs: ChlorideInputs) -> tuple[Scatter, Scatter]:
    checks.positive(inputs.age, "age")
    checks.probability(inputs.gamma, "gamma")
    checks.between(inputs.ageing, 0, _MOST_AGEING, "ageing")
    for key in ("background", "propagation", "skip_depth"):
        checks.not_negative(getattr(inputs, key) or 0, key)
    found = {}
    for key in ("cover", "critical"):
        found[key] = scatters_of(getattr(inputs, key), None, 1, key).certain_where_even().of(0)
        checks.positive(found[key].mean, key)
        checks.not_negative(found[key].sd, key)
    return found["cover"], found["critical"]


def _slices(inputs: ChlorideInputs) -> tuple[Floats, Floats, Bools]:
    depth, chloride = numbers(inputs.depth, "depth"), numbers(inputs.chloride, "chloride")
    if depth.shape != chloride.shape or depth.ndim != 1:
        raise InputError("unequal_columns", ("chloride",))
    order = np.lexsort((-chloride, depth))
    order = order[~np.isnan(depth + chloride)[order]]
    depth, chloride = depth[order], chloride[order]
    for values in (depth, chloride):
        checks.not_negative(float(values.min(initial=0)), "data")
        checks.finite(float(values.max(initial=0)) * 1e150, "data")
    if len(set(depth)) < _LEAST_SLICES:
        raise InputError("too_few_slices", ("data",), count=len(set(depth)))
    peak = float(depth[chloride.argmax()])
    if peak == depth[-1] or chloride.max() <= inputs.background:
        raise InputError("no_ingress", ("data",))
    used = depth >= (peak if inputs.skip_depth is None else inputs.skip_depth)
    if len(set(depth[used])) < _LEAST_SLICES:
        raise InputError("too_few_slices", ("data",), count=len(set(depth[used])))
    return depth, chloride, used


def _front(
    inputs: ChlorideInputs, excess: ArrayLike, reach: ArrayLike, critical: ArrayLike
) -> Floats:
    """The depth down to which the content is critical now."""
    from scipy.special import erfcinv

    share = (np.asarray(critical) - inputs.background) / np.asarray(excess)
    return np.asarray(np.asarray(reach) * abs(erfcinv(np.clip(share, 0, 1))))


def _through(
    inputs: ChlorideInputs, fit: Profile, depth: float, critical: float
) -> tuple[float, float] | None:
    """The fit stretched until it is critical at this depth; None where it is so already."""
    if not depth or _front(inputs, fit.excess, fit.reach, critical) >= depth:
        return None
    excess = max(fit.excess, (critical - inputs.background) / _NOTABLY)
    return excess, depth / float(_front(inputs, excess, 1, critical))


def _covers(cover: Scatter, seed: int) -> Floats:
    return np.maximum(cover.mean + cover.sd * _scores(cover, seed, 0, 6), 0)


def _thresholds(critical: Scatter, seed: int) -> Floats:
    spread = math.sqrt(math.log1p((critical.sd / critical.mean) ** 2))
    return critical.mean * np.exp(spread * _scores(critical, seed, 1, 7) - spread**2 / 2)


def _scores(value: Scatter, seed: int, dimension: int, of_factor: int) -> Floats:
    """A value estimated from readings is drawn as a new reading would fall."""
    scores = lattice.normals(lattice.FEW, seed, dimension)
    if not value.count or value.count < 2:
        return scores
    factors = lattice.student_factors(lattice.FEW, seed, of_factor, value.count - 1)
    return scores * factors * math.sqrt(1 + 1 / value.count)


def _cautions(
    fit: Profile, depth: Floats, chloride: Floats, used: Bools, background: float
) -> Iterator[Notice]:
    highest = float(chloride[used].max()) - background
    if fit.misfit > _POOR_FIT * highest:
        yield notice("poor_fit", ("data",), share=round(fit.misfit / highest, 2))
    if chloride[-1] - background > _NEAR_BACKGROUND * highest:
        yield notice("above_background", ("data",), depth=float(depth[-1]))
    if not used.all():
        yield notice("slices_left_out", ("skip_depth",), depths=depth[~used].tolist())
