"""The fields that both forms have."""

from collections.abc import Sequence

from resurs_app.forms import TIME, Choice, Entry, Field, Number, Preset, Records, TableField
from resurs_app.forms.common import (
    NAME,
    UNIT,
    element_roles,
    parameter_roles,
    with_parameters_of_table,
)
from resurs_app.forms.table import column_names
from resurs_app.language import N_
from resurs_app.tables.headings import best_matches

AGE = (
    "age",
    N_("Age in service"),
    N_("Time from commissioning to this inspection. In a survey it may be a column's name."),
)
K = (
    "k",
    N_("Factor K"),
    N_("An empirical factor on the life, from your code or experience. Below 1 is cautious."),
)
INITIAL = (
    "initial",
    N_("When new"),
    N_("The value at commissioning, from the design or acceptance tests; or a column's name."),
)
CURRENT = (
    "current",
    N_("Now"),
    N_("The value found at this inspection. Leave it empty to use the readings below."),
)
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
MAX_INTERVAL = Number(
    "max_interval",
    N_("Longest inspection interval"),
    N_("The most time that your code allows between inspections."),
    unit=TIME,
    hint=N_("5 years, or the age for running time"),
    advanced=True,
)
PRESETS = (
    Preset(N_("Concrete: pH, at least 11.5"), {"name": N_("pH"), "lower_limit": 11.5}),
    Preset(
        N_("Concrete: water absorption W, at most 7 %"),
        {"name": N_("W"), "unit": "%", "upper_limit": 7},
    ),
    Preset(N_("Pipe: wall thickness"), {"name": N_("Wall"), "unit": N_("mm")}),
)


def parameters_field(hint: str, fields: Sequence[Field]) -> Records:
    return Records(
        "parameters",
        N_("Parameters"),
        N_("The properties that wear changes, each with the one limit that it moves towards."),
        fields=(NAME, UNIT, *fields),
        presets=PRESETS,
        required=True,
        hint=hint,
    )


def _prefer_readings(entry: Entry) -> Entry:
    """Imported readings take the place of the typed values that they would otherwise yield to."""
    columns = column_names(entry)
    parameters = [
        {key: value for key, value in parameter.items() if key != "current"}
        if best_matches(str(parameter.get("name", "")), columns)
        else parameter
        for parameter in entry.get("parameters") or ()
    ]
    return {**entry, "parameters": parameters} if parameters else with_parameters_of_table(entry)


READINGS = TableField(
    "data",
    N_("Readings"),
    N_("A column for each parameter and a row for each measured spot."),
    roles=lambda entry: [*element_roles(entry), *parameter_roles(entry)],
    after_import=_prefer_readings,
    hint=N_("Used for each parameter whose “Now” is empty."),
)
