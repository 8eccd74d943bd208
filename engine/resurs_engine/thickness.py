"""The least wall that a code's formula allows, and the pressure that a worn wall can bear.

Lengths are in mm, and pressures and stresses in MPa. P is the pressure, D the diameter, S the
allowable stress and E the joint factor. Every rule for pressure has the form

    t = P·L / (2·S·E + c·P),    so that    P = 2·S·E·t / (L − c·t),

with a length L and a number c of its own. The formulas cover internal pressure only. They are taken
from secondary sources, not from the standards: check them against the edition in force.
"""

import math
from dataclasses import KW_ONLY, dataclass
from typing import Literal

from resurs_engine import checks
from resurs_engine.notices import InputError, Notice
from resurs_engine.results import Result

__all__ = ["ThicknessInputs", "ThicknessResult", "outside_diameter", "required_thickness"]

INCH, FOOT, PSI = 25.4, 304.8, 0.006894757293168
RULES = (
    *("asme_pipe", "asme_shell", "asme_head", "api_tank"),
    *("gost_shell", "gost_head", "gost_pipe", "share"),
)
# The least wall for each outside diameter up to this one.
STRUCTURAL = {
    "api574": {
        size * INCH: wall * INCH
        for size, wall in {2.375: 0.07, 3.5: 0.08, 4.5: 0.09, 18: 0.11, 24: 0.12}.items()
    },
    "gost32388": {25: 1.0, 57: 1.5, 114: 2.0, 219: 2.5, 325: 3.0, 377: 3.5, math.inf: 4.0},
}
_OUTSIDE_INCHES = {0.5: 0.84, 0.75: 1.05, 1: 1.315, 1.25: 1.66, 1.5: 1.9, 2: 2.375, 2.5: 2.875} | {
    **{3: 3.5, 3.5: 4.0, 4: 4.5, 5: 5.563, 6: 6.625, 8: 8.625, 10: 10.75, 12: 12.75}
}
_SMALL_BORES = {15: 0.5, 20: 0.75, 25: 1, 32: 1.25, 40: 1.5, 50: 2, 65: 2.5, 80: 3, 90: 3.5}
_TANK_FLOOR = 0.1 * INCH
_TANK_FACTOR = 2.6 * INCH * PSI / FOOT**2  # the code's 2.6, for mm and MPa
# Beyond these a number is in another unit: no steel is allowed so much, and no tank so small.
_MOST_STRESS, _LEAST_TANK, _LEAST_HEIGHT = 600.0, 1000.0, 100.0
_SAME_SIZE = 1.003  # 114.3 mm is the size 114


@dataclass(frozen=True)
class ThicknessInputs:
    """`diameter` is the outside one of a pipe, and the inside one of a shell or a head.

    `height` is a head's inside depth (D/4 by default), or that of the liquid above a tank course's
    foot. `structural` is a least wall, or the name of a table of them. The rule `share` takes that
    share of `initial`.
    """

    rule: str
    _: KW_ONLY
    pressure: float | None = None
    diameter: float | None = None
    stress: float | None = None
    joint: float | None = None
    height: float | None = None
    gravity: float = 1.0
    y: float = 0.4
    allowance: float = 0.0
    structural: float | str | None = None
    share: float | None = None
    initial: float | None = None


@dataclass(frozen=True, repr=False)
class ThicknessResult(Result):
    """`required_thickness` is the greater of `structural`, and `by_formula` with the allowance."""

    _shown = ("required_thickness", "by_formula", "governing")

    inputs: ThicknessInputs
    required_thickness: float
    by_formula: float
    structural: float
    governing: Literal["formula", "structural"]
    warnings: tuple[Notice, ...] = ()

    def allowable_pressure(self, thickness: float) -> float | None:
        """What such a wall bears, the allowance set aside; None for a tank or a share."""
        inputs, wall = self.inputs, max(thickness - self.inputs.allowance, 0.0)
        if inputs.rule in ("api_tank", "share"):
            return None
        length, factor = _terms(inputs)
        # Past the formula's range a thicker wall is credited with no more.
        wall = min(wall, _most_wall(inputs))
        return 2 * _strength(inputs) * wall / (length - factor * wall)

    def allowable_height(self, thickness: float) -> float | None:
        """The liquid that a tank's course of this thickness bears above its foot."""
        inputs, wall = self.inputs, max(thickness - self.inputs.allowance, 0.0)
        if inputs.rule != "api_tank":
            return None
        load = _TANK_FACTOR * _given(inputs, "diameter") * inputs.gravity
        return FOOT + wall * _strength(inputs) / load


def required_thickness(inputs: ThicknessInputs) -> ThicknessResult:
    """The least wall by one of the `RULES`.

    >>> shell = ThicknessInputs("gost_shell", pressure=0.6, diameter=1200, stress=140.5, joint=0.9)
    >>> result = required_thickness(shell)
    >>> round(result.headline, 3), round(result.allowable_pressure(5.2), 3)
    (2.854, 1.091)
    """
    checks.one_of(inputs.rule, RULES, "rule")
    checks.not_negative(inputs.allowance, "allowance")
    formula = {"share": _by_share, "api_tank": _by_height}.get(inputs.rule, _by_pressure)(inputs)
    least = max(_structural(inputs), _TANK_FLOOR * (inputs.rule == "api_tank"))
    whole = formula + inputs.allowance
    return ThicknessResult(
        inputs, max(whole, least), formula, least, "formula" if whole >= least else "structural"
    )


def outside_diameter(nps: float) -> float:
    """That of a nominal pipe size, in mm.

    >>> round(outside_diameter(6), 1)
    168.3
    """
    if nps not in _OUTSIDE_INCHES and not (14 <= nps <= 80 and nps % 2 == 0):
        raise InputError("no_such_size", ("nps",), value=nps)
    return INCH * _OUTSIDE_INCHES.get(nps, nps)


def size_of_bore(bore: float) -> float:
    """The nominal pipe size that goes with a DN."""
    return _SMALL_BORES.get(round(bore), bore / 25)


def _given(inputs: ThicknessInputs, key: str) -> float:
    value: float | None = getattr(inputs, key)
    if value is None:
        raise InputError("needed_by_rule", (key,))
    checks.positive(value, key)
    return value


def _strength(inputs: ThicknessInputs) -> float:
    stress, joint = _given(inputs, "stress"), _given(inputs, "joint")
    checks.between(stress, 0, _MOST_STRESS, "stress")
    checks.between(joint, 0, 1, "joint")
    return stress * joint


def _terms(inputs: ThicknessInputs) -> tuple[float, float]:
    """L and c."""
    rule, diameter = inputs.rule, _given(inputs, "diameter")
    if not rule.endswith("head"):
        checks.between(inputs.y, 0, 0.7, "y")
        factors = {"asme_pipe": 2 * inputs.y, "asme_shell": -1.2, "gost_shell": -1, "gost_pipe": 1}
        return diameter, factors[rule]
    depth = diameter / 4 if inputs.height is None else _given(inputs, "height")
    shallowest = 0.2 if rule == "gost_head" else 1 / 6
    checks.between(depth, shallowest * diameter, diameter / 2, "height")
    if rule == "gost_head":
        return diameter**2 / (4 * depth), -0.5
    return diameter * (2 + (diameter / (2 * depth)) ** 2) / 6, -0.2


def _most_wall(inputs: ThicknessInputs) -> float:
    """The thickest wall for which the formula holds."""
    diameter = _given(inputs, "diameter")
    shares = {
        "asme_pipe": 1 / 6,
        "asme_shell": 0.385 / (2 - 1.2 * 0.385),  # where P = 0.385·S·E
        "gost_shell": 0.3 if diameter < 200 else 0.1,
        "gost_head": 0.1,
        "gost_pipe": 0.25,
    }
    return diameter * shares.get(inputs.rule, math.inf)


def _by_pressure(inputs: ThicknessInputs) -> float:
    pressure, (length, factor) = _given(inputs, "pressure"), _terms(inputs)
    bearing = 2 * _strength(inputs) + factor * pressure
    if bearing <= 0 or pressure * length / bearing > _most_wall(inputs):
        raise InputError("too_thick_for_rule", ("pressure",))
    wall = pressure * length / bearing
    if inputs.rule == "asme_head" and wall < 0.0018 * _given(inputs, "diameter"):
        raise InputError("too_thin_for_rule", ("pressure",))
    return wall


def _by_height(inputs: ThicknessInputs) -> float:
    diameter, height = _given(inputs, "diameter"), _given(inputs, "height")
    checks.between(diameter, _LEAST_TANK, 200 * FOOT * (1 + 1e-12), "diameter")
    checks.between(height, _LEAST_HEIGHT, 200 * FOOT, "height")
    checks.positive(inputs.gravity, "gravity")
    return _TANK_FACTOR * max(height - FOOT, 0) * diameter * inputs.gravity / _strength(inputs)


def _by_share(inputs: ThicknessInputs) -> float:
    checks.probability(_given(inputs, "share"), "share")
    return round(_given(inputs, "share") * _given(inputs, "initial"), 12)


def _structural(inputs: ThicknessInputs) -> float:
    if not isinstance(inputs.structural, str):
        checks.not_negative(inputs.structural or 0.0, "structural")
        return inputs.structural or 0.0
    checks.one_of(inputs.structural, STRUCTURAL, "structural")
    diameter, walls = _given(inputs, "diameter"), STRUCTURAL[inputs.structural]
    checks.between(diameter, 0, max(walls) * _SAME_SIZE, "diameter")
    return next(wall for size, wall in walls.items() if diameter <= size * _SAME_SIZE)
