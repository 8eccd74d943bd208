"""Fields that several methods have. Adapt one with `dataclasses.replace`."""

from resurs_app.forms.choices import Choice
from resurs_app.forms.field import TIME, Entry, is_empty
from resurs_app.forms.names_and_dates import Text
from resurs_app.forms.numbers import Number
from resurs_app.forms.table import Role, column_names
from resurs_app.language import N_
from resurs_app.language.time_units import TIME_UNITS
from resurs_app.tables.headings import role_of
from resurs_app.tables.numbers import parse_number
from resurs_app.tables.units import split_unit

_ROWS_TO_JUDGE_BY = 20
# A logger's dozens of channels would be more work to delete than the few wanted are to type.
_MOST_OFFERED = 6

TIME_UNIT = Choice(
    "time_unit",
    N_("Unit of time"),
    N_("The unit of every age and life. Pick one or type your own; numbers are not converted."),
    options={key: unit.plural for key, unit in TIME_UNITS.items()},
    otherwise=Text("time_unit", "", ""),
)
GAMMA = Number(
    "gamma",
    N_("Probability γ"),
    N_("How sure it must be that the life is outlived. Your code sets it; 90 % is usual."),
    default=0.9,
    percent=True,
)
CONFIDENCE = Number(
    "confidence",
    N_("Confidence"),
    N_("How often the true value should lie within the bounds; 90 % is usual."),
    default=0.9,
    percent=True,
    advanced=True,
)
HORIZON = Number(
    "horizon",
    N_("Look ahead"),
    N_("How far past the last reading to forecast."),
    unit=TIME,
    hint=N_("five times the span of the data"),
    advanced=True,
)
SAMPLES = Number(
    "samples",
    N_("Simulated cases"),
    N_("More cases make the simulated figures steadier and take longer."),
    whole=True,
    advanced=True,
)
SEED = Number(
    "seed",
    N_("Random seed"),
    N_("The same seed always gives the same simulated figures."),
    default=0,
    whole=True,
    advanced=True,
)
BELOW_LIMIT = Choice(
    "below_limit",
    N_("Readings below the detection limit"),
    N_("Which value stands for a lab result such as <0.8."),
    options={
        "ask": N_("not chosen"),
        "limit": N_("the detection limit"),
        "half": N_("half the detection limit"),
        "zero": N_("zero"),
    },
    default="ask",
    advanced=True,
)
DETECTION_LIMIT = Number(
    "detection_limit",
    N_("Detection limit"),
    N_("The number behind a lab result such as <LOQ, from the lab's certificate."),
    advanced=True,
)

NAME = Text(
    "name",
    N_("Name"),
    N_("What was measured. Its readings are the table's column of this name."),
    required=True,
)
UNIT = Text("unit", N_("Unit"), N_("The unit of the values and limits, such as mm."))
LOWER_LIMIT = Number(
    "lower_limit",
    N_("Lower limit"),
    N_("For a value that falls with wear: the least that your code or the design allows."),
)
UPPER_LIMIT = Number(
    "upper_limit",
    N_("Upper limit"),
    N_("For a value that rises with wear: the most that your code or the design allows."),
)

BY = Text(
    "by",
    N_("Split into elements by"),
    N_("For a survey: the column that names each beam or pipe section. Each gets its own life."),
    hint=N_("one element"),
    suggestions=column_names,
)
REQUIRED_LIFE = Number(
    "required_life",
    N_("Required life"),
    N_("How much longer the elements must serve, by the design or the owner's plan."),
    unit=TIME,
    shown_if=lambda entry: not is_empty(entry.get("by")),
)


def element_roles(entry: Entry) -> list[Role]:
    """The column that names the elements, if the analysis is a survey."""
    by = entry.get("by")
    return [] if is_empty(by) else [Role(str(by).strip(), str(by).strip())]


def with_parameters_of_table(entry: Entry) -> Entry:
    """A form without parameters gets one for each column of measurements in its table."""
    if entry.get("parameters"):
        return entry
    table = entry["data"]
    first_rows = table["rows"][:_ROWS_TO_JUDGE_BY]
    parameters = []
    for index, column in enumerate(table["columns"]):
        values = [parse_number(str(row[index])) for row in first_rows if index < len(row)]
        numbers_the_rows = values == list(range(1, len(values) + 1))
        if any(values) and not numbers_the_rows and role_of(column) in (None, "value"):
            name, unit = split_unit(column)
            parameters.append({"name": name, "unit": unit} if unit else {"name": name})
    return {**entry, "parameters": parameters} if 0 < len(parameters) <= _MOST_OFFERED else entry


def parameter_roles(entry: Entry) -> list[Role]:
    """A column for each named parameter."""
    names = [
        str(parameter["name"]).strip()
        for parameter in entry.get("parameters") or ()
        if not is_empty(parameter.get("name"))
    ]
    return [Role(name, name) for name in dict.fromkeys(names)]
