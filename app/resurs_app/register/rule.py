"""A lower limit that a code's formula gives, as an analysis states it."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import NamedTuple

from resurs_app.language import N_
from resurs_app.register.columns import FromColumn
from resurs_app.register.request import Given
from resurs_engine.notices import FieldPath

RULES = {
    "asme_pipe": N_("Pipe, ASME B31.3"),
    "asme_shell": N_("Shell, ASME VIII-1"),
    "asme_head": N_("Elliptical head, ASME VIII-1"),
    "api_tank": N_("Tank course, API 653"),
    "gost_pipe": N_("Pipe, GOST 32388"),
    "gost_shell": N_("Shell, GOST 34233.2"),
    "gost_head": N_("Elliptical head, GOST 34233.2"),
    "share": N_("A share of the value when new"),
}
TABLES = {"api574": N_("by API 574"), "gost32388": N_("by GOST 32388")}
PLAIN_SHAPE, OTHER_SHAPE = "plain", "other"


class Input(NamedTuple):
    """`unit` is that of a bare number."""

    label: str
    unit: str = ""


INPUTS = {
    "rule": Input(N_("Rule")),
    "pressure": Input(N_("Pressure"), "mpa"),
    "diameter": Input(N_("Diameter"), "mm"),
    "nps": Input(N_("Or nominal pipe size")),
    "height": Input(N_("Height"), "mm"),
    "stress": Input(N_("Allowable stress"), "mpa"),
    "joint": Input(N_("Joint factor")),
    "share": Input(N_("Share")),
    "structural": Input(N_("Structural minimum"), "mm"),
    "allowance": Input(N_("Allowance"), "mm"),
    "gravity": Input(N_("Specific gravity")),
    "y": Input(N_("Coefficient y")),
}

Stated = Mapping[str, Given | str]
"""Inputs in mm and MPa, or their columns. The rule and a table of least walls go by name."""


@dataclass(frozen=True, eq=False)
class ByRule(FromColumn):
    """Stands where a column of limits would. `name` is that of typed limits, which it fills up.

    `elements` has the inputs in which single elements differ, and `shapes` what the table's words
    for them mean: a rule, or a plain or another shape. `field` is its place in the analysis.
    """

    stated: Stated
    elements: Mapping[str, Stated]
    parameter: str
    initial: Given | None
    field: FieldPath
    shapes: Mapping[str, str] | None = None
    pressure_unit: str = ""  # as it was typed

    __eq__, __hash__ = object.__eq__, object.__hash__

    @property
    def columns(self) -> list[str]:
        given = (value for own in (self.stated, *self.elements.values()) for value in own.values())
        return [own.name for own in given if isinstance(own, FromColumn)]
