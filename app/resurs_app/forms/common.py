"""Fields that several methods have. Adapt one with `dataclasses.replace`."""

from resurs_app.forms.choices import Choice
from resurs_app.forms.field import TIME, Entry, is_empty
from resurs_app.forms.names_and_dates import ColumnList, StartDate, Text, column_list
from resurs_app.forms.numbers import Number
from resurs_app.forms.table import Role, column_names, first_rows
from resurs_app.language import N_, _
from resurs_app.language.time_units import TIME_UNITS
from resurs_app.mapping.guess.headings import split_time, spot_of, topic_of
from resurs_app.register.marks import HEADINGS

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

AGE = (
    "age",
    N_("Age in service"),
    N_("Time from commissioning to this inspection. In a survey it may be a column's name."),
)
INITIAL = (
    "initial",
    N_("When new"),
    N_("The value at commissioning, from the design or acceptance tests; or a column's name."),
)
BY = ColumnList(
    "by",
    N_("Split into elements by"),
    N_(
        "For a survey: the column that names each beam or pipe section, or several with "
        "semicolons between. Each element gets its own life."
    ),
    hint=N_("one element"),
    default=(),
    suggestions=lambda entry: _by_choices(entry),
)
COMMISSIONED = StartDate(
    "commissioned",
    N_("Commissioning date"),
    N_("When service began: a date, a year, or the name of the column that gives it."),
)
MAX_INTERVAL = Number(
    "max_interval",
    N_("Longest inspection interval"),
    N_("The most time that your code allows between inspections; or a column's name."),
    per_element=True,
    unit=TIME,
    hint=N_("5 years, or the age for running time"),
    advanced=True,
)
REQUIRED_LIFE = Number(
    "required_life",
    N_("Required life"),
    N_("How much longer it must serve, by the design or the owner's plan."),
    unit=TIME,
)


def readings_roles(entry: Entry, time_is_optional: bool) -> list[Role]:
    """The columns that name the elements and give the times, and one for each parameter.

    None is offered for what a wide table has in its headings.
    """
    table = first_rows(entry)
    wide = any(map(split_time, table.columns))
    names = [
        str(parameter["name"]).strip()
        for parameter in (*(entry.get("parameters") or ()), *(entry.get("checks") or ()))
        if not is_empty(parameter.get("name"))
    ]
    limits = [str(parameter.get("upper_limit")) for parameter in entry.get("parameters") or ()]
    return [
        *(Role(name, name, bool(len(table))) for name in column_list(entry.get("by"))),
        Role("time", _("Time or date"), time_is_optional or wide),
        *(
            Role(name, name, wide or any(spot_of(column, name) for column in table.columns))
            for name in dict.fromkeys(names)
        ),
        *(Role(name, name) for name in dict.fromkeys(limits) if topic_of(name) == "cover"),
        *(Role(kind, _(heading), True) for kind, heading in HEADINGS.items()),
    ]


def _by_choices(entry: Entry) -> list[str]:
    stored = entry.get("data")
    roles = stored.get("roles", ()) if isinstance(stored, dict) else ()
    together = [use["column"] for use in roles if use["role"] == "name"]
    return [*["; ".join(together)] * (len(together) > 1), *column_names(entry)]
