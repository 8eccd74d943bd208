"""The gamma-percent life of one element."""

from dataclasses import KW_ONLY, dataclass

import numpy as np

from resurs_engine.arrays import Floats
from resurs_engine.conversion import numbers
from resurs_engine.gamma.linearisation import Linearisation
from resurs_engine.gamma.model import Elements, GammaInputs
from resurs_engine.gamma.simulation import SurvivalCurves
from resurs_engine.gamma.survey import LifeQuantiles
from resurs_engine.notices import InputError, Notice
from resurs_engine.progress import Progress, silent
from resurs_engine.results import Result
from resurs_engine.scatter import Scatter, scatters_of

_CURVE_LEVELS = np.linspace(0.001, 0.999, 500)


@dataclass(frozen=True, repr=False)
class GammaResult(Result, Linearisation):
    """`initial`, `current`, `limits`, `correlation` and the own figures follow the parameters.

    An own ratio is the share of its margin that a parameter keeps, at the means. `weakest` indexes
    the shortest own life. `samples` is 0 where the quantile has a closed form.
    """

    _shown = ("safe_life", "gamma_life", "mean_life", "next_inspection")

    inputs: GammaInputs
    safe_life: float
    gamma_life: float
    own_lives: tuple[float, ...]
    own_ratios: tuple[float, ...]
    weakest: int
    next_inspection: float
    current: tuple[Scatter, ...]
    correlation: Floats
    samples: int
    curves: SurvivalCurves | None
    warnings: tuple[Notice, ...]
    _: KW_ONLY
    limits: tuple[Scatter, ...] = ()
    initial: tuple[Scatter, ...] = ()


def gamma_life(
    inputs: GammaInputs, progress: Progress = silent, *, curves: bool = True
) -> GammaResult:
    """The life that is outlived with the probability γ. Leaving out the `curves` saves time.

    >>> from resurs_engine.gamma import GammaParameter
    >>> front = GammaParameter("carbonation", 0, Scatter(18, 4), upper_limit=35, exponent=0.5)
    >>> round(gamma_life(GammaInputs(30, [front])).headline, 1)
    38.7
    """
    element = Elements(numbers([inputs.age], "age"), numbers([inputs.k], "k"))
    levels = np.append(inputs.gamma, _CURVE_LEVELS) if curves else np.zeros(0)
    lives = LifeQuantiles(inputs, element, levels, progress)
    (life,) = lives.elements()
    if isinstance(life, Notice):
        raise InputError(life.code, life.field, **life.values)
    margins, order = lives.margins, np.argsort(lives.levels)
    survival = SurvivalCurves(
        1 - lives.levels[order],
        lives.safe[0, order],
        lives.index[0, order],
        lives.ratios.index[0, order],
    )
    return GammaResult(
        **(vars(lives.linear.of(0)) | life._asdict()),
        inputs=inputs,
        own_ratios=tuple(margins.ratio[0].tolist()),
        current=tuple(found.of(0) for found in margins.current),
        initial=tuple(scatters_of(item.initial, None, 1).of(0) for item in inputs.parameters),
        limits=tuple(found.of(0) for found in margins.limits),
        correlation=margins.correlation[0],
        samples=int(lives.ratios.samples[0]),
        curves=survival if curves else None,
    )
