"""The fields that both forms have."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from typing import Literal

from resurs_app.analysis.measurements import ParameterForm, SurveyForm
from resurs_app.forms import Choice, Entry, Field, Number, Preset, Records, TableField, suggestions
from resurs_app.forms.common import (
    COMMISSIONED,
    LOWER_LIMIT,
    NAME,
    UNIT,
    UPPER_LIMIT,
    readings_roles,
)
from resurs_app.forms.field import is_empty
from resurs_app.language import N_
from resurs_app.language.vocabulary import mentions
from resurs_app.mapping import kinds
from resurs_app.mapping.guess.headings import topic_of
from resurs_app.register.request import Given
from resurs_app.tables.table import Table
from resurs_engine.state_index import Combine

Pair = tuple[Given, Given]


@dataclass(frozen=True, kw_only=True)
class InspectedParameter(ParameterForm):
    """`initial` and `current` are the ends of a range, or a mean and its deviation."""

    lower_limit: Pair | None
    upper_limit: Pair | None
    initial: Pair
    current: Pair | None
    exponent: float

    @property
    def sign(self) -> int:
        return -1 if self.upper_limit is None else 1

    @property
    def given(self) -> tuple[object, ...]:
        return self.lower_limit, self.upper_limit, self.initial, self.current


@dataclass(frozen=True, kw_only=True)
class CheckedParameter(ParameterForm):
    lower_limit: Given | None
    upper_limit: Given | None


@dataclass(frozen=True, kw_only=True)
class InspectionForm(SurveyForm):
    checks: Sequence[CheckedParameter]
    combine: Combine
    max_interval: Given | None
    readings: Literal["spots", "repeats"]


K = (
    "k",
    N_("Factor K"),
    N_("An empirical factor on the life, from your code or experience. Below 1 is cautious."),
)
CURRENT = (
    "current",
    N_("Now"),
    N_("The value found at this inspection. Leave it empty to use the readings below."),
)
START = replace(COMMISSIONED, hint=N_("instead of the age"))
COMBINE = Choice(
    "combine",
    N_("State index"),
    N_("How the parameters' margins are combined. The plain product gives shorter lives."),
    options={
        "geometric": N_("geometric mean of the margins"),
        "product": N_("product of the margins"),
    },
    default="geometric",
    advanced=True,
)
KIND_OF_READINGS = Choice(
    "readings",
    N_("An element's readings are"),
    N_("The life never exceeds that of the worst spot. Repeats of one value have no worst spot."),
    options={"spots": N_("of different spots"), "repeats": N_("repeats of one value")},
    default="spots",
    advanced=True,
)
LAW = Choice(
    "exponent",
    N_("Law of wear"),
    N_(
        "How wear grows with time. Carbonation follows the root of time. For another power, type "
        "it: 2 for the square."
    ),
    options={1: N_("steady"), 0.5: N_("root of time")},
    otherwise=Number("exponent", "", ""),
    default=1,
)
_CARBONATION = {"initial": 0, "exponent": 0.5}
CARBONATION = Preset(
    N_("Concrete: carbonation, up to the measured cover"),
    {"name": N_("Carbonation"), "unit": N_("mm"), "upper_limit": N_("Cover"), **_CARBONATION},
)
PRESETS = (
    Preset(N_("Concrete: pH, at least 11.5"), {"name": N_("pH"), "lower_limit": 11.5}, "[pр][hн]"),
    Preset(
        N_("Concrete: water absorption W, at most 7 %"),
        {"name": N_("W"), "unit": "%", "upper_limit": 7},
        r"W|water absorption.*|водопогл[ои].*",
    ),
    CARBONATION,
    Preset(N_("Pipe: wall thickness"), {"name": N_("Wall"), "unit": N_("mm")}),
)
STRENGTH = Preset(N_("Concrete: strength"), {"name": N_("Strength"), "unit": N_("MPa")})
CHECKS = Records(
    "checks",
    N_("Also checked"),
    N_("Properties that do not wear, such as strength. An element past their limit fails."),
    fields=(
        NAME,
        UNIT,
        replace(
            LOWER_LIMIT,
            per_element=True,
            required=lambda row: is_empty(row.get("upper_limit")),
            tip=N_("The least that the design allows. If it was not measured, delete the row."),
        ),
        replace(UPPER_LIMIT, per_element=True, tip=N_("The most that is allowed.")),
    ),
    make=CheckedParameter,
    presets=(STRENGTH,),
    default=(),
    hint=N_("They need no value when new, and give no life."),
)


def parameters_field(hint: str, fields: Sequence[Field], make: Callable[..., object]) -> Records:
    return Records(
        "parameters",
        N_("Parameters"),
        N_("The properties that wear changes, each with the one limit that it moves towards."),
        fields=(NAME, UNIT, *fields, LAW),
        make=make,
        presets=PRESETS,
        required=True,
        hint=hint,
    )


def _suggested(table: Table) -> Entry:
    found = suggestions.of_readings(table)
    rows = [*map(_with_usual, found["parameters"])]
    checks = [row for row in rows if mentions(row["name"], "strength") and "initial" not in row]
    if not 0 < len(checks) < len(rows):
        return found | {"parameters": rows}
    return found | {"parameters": [row for row in rows if row not in checks], "checks": checks}


def _with_usual(row: Entry) -> Entry:
    """Carbonation has its law, and a parameter without a limit the usual one, where it has any."""
    if topic_of(row["name"]) == "carbonation":
        return {**_CARBONATION, **row}
    preset = next((preset for preset in PRESETS if preset.is_for(row)), None)
    has_limit = row.keys() & {"lower_limit", "upper_limit"}
    return {**preset.row(), **row} if preset and not has_limit else row


READINGS = TableField(
    "data",
    N_("Readings"),
    N_("A column for each parameter and a row for each measured spot."),
    roles=lambda entry: readings_roles(entry, time_is_optional=True),
    kind=kinds.READINGS,
    suggest=_suggested,
    hint=N_("Give each spot a row, or type several readings in a cell: 10/12/11."),
)
