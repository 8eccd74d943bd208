"""When corrosion of the steel begins, from the chloride profile of one core.

    C(x) = background + (surface − background) · erfc(x / (2·√(diffusion · age)))

is fitted by least squares, from the profile's peak inwards. Later, diffusion · age grows as
(t/age)^(1 − ageing). `nominal_life` is the time until C(cover) reaches the critical content.
`gamma_life` is the (1 − γ) quantile of that time, given the scatter of both and the fit's error.
"""

from resurs_engine.chloride.life import ChlorideInputs, ChlorideResult, chloride_life
from resurs_engine.scatter import Scatter

__all__ = ["ChlorideInputs", "ChlorideResult", "Scatter", "chloride_life"]
