"""The inputs of the probability forecast."""

from dataclasses import replace

from resurs_app.analysis.method import Method
from resurs_app.forms import Choice, Date, Entry, Flag, Number, Role, TableField, Text, common
from resurs_app.forms.field import is_empty
from resurs_app.language import N_, _
from resurs_app.methods.forecast.layout import unit_names


def _unit_roles(entry: Entry) -> list[Role]:
    return [Role("time", _("Age or date")), Role("value", _("Reading"))]


def _fleet_roles(entry: Entry) -> list[Role]:
    return [Role("unit", _("Unit's name")), *_unit_roles(entry)]


_RARE = (
    replace(common.CONFIDENCE, tip=N_("The share of continuations that the band should hold.")),
    Number(
        "measurement_sd",
        N_("Measurement error"),
        N_(
            "The standard deviation of this unit's readings, from the instrument's certificate. "
            "Give it only if they are rougher than the fleet's."
        ),
        default=0.0,
        advanced=True,
    ),
    Choice(
        "time_origin",
        N_("Count age from"),
        N_("Units are compared at the same age. This says where each unit's age starts."),
        options={
            "auto": N_("zero, or the first date"),
            "first_reading": N_("each unit's first reading"),
            "common": N_("one start for all units"),
        },
        default="auto",
        advanced=True,
    ),
    Date(
        "commissioned",
        N_("Commissioning date"),
        N_("Where this unit's readings have dates, its age counts from this day."),
        hint=N_("the first reading"),
        advanced=True,
    ),
    Choice(
        "order",
        N_("Order"),
        N_("Order 1 is linear. A higher one follows curved links, but needs a larger fleet."),
        options={"auto": N_("chosen for you"), 1: "1", 2: "2", 3: "3", 4: "4"},
        default="auto",
        advanced=True,
    ),
    Flag(
        "regularise",
        N_("Allow for a small fleet"),
        N_("Clear this only to reproduce the published form, whose bounds are often too narrow."),
        default=True,
        advanced=True,
    ),
    Flag(
        "self_check",
        N_("Check on the fleet"),
        N_("Forecasts each fleet unit from the others, and counts how often the bound held."),
        default=True,
        advanced=True,
    ),
    replace(common.SAMPLES, default=20_000),
    common.SEED,
    common.BELOW_LIMIT,
    common.DETECTION_LIMIT,
)

METHOD = Method(
    key="forecast",
    title=N_("Probability forecast"),
    purpose=N_(
        "For a unit with a few readings, when you have the records of five or more similar, older "
        "units."
    ),
    examples={
        "liner-fleet": N_("Cylinder liner"),
        "crack-fleet": N_("Fatigue crack"),
    },
    fields=(
        Text("value_name", N_("What is measured"), N_("A name for the chart and the report.")),
        replace(common.UNIT, key="value_unit", label=N_("Measured in")),
        common.LOWER_LIMIT,
        common.UPPER_LIMIT,
        common.GAMMA,
        Text(
            "at",
            N_("Probability at"),
            N_("An age or a date, such as the next overhaul, at which you want the probability."),
            hint=N_("an age or a date"),
        ),
        TableField(
            "fleet",
            N_("Fleet"),
            N_("The readings of similar units in similar service, the failed ones too."),
            roles=_fleet_roles,
            required=True,
            hint=N_("A row for each reading, or a column of times and a column for each unit."),
        ),
        Text(
            "unit",
            N_("Unit to forecast"),
            N_("Pick a unit of the fleet to forecast it from all the others."),
            hint=N_("the readings below"),
            suggestions=unit_names,
        ),
        Text(
            "until",
            N_("Use readings up to"),
            N_("An age or a date. Later readings are set aside, to be compared with the forecast."),
            hint=N_("the last one"),
            shown_if=lambda entry: not is_empty(entry.get("unit")),
        ),
        TableField(
            "data",
            N_("This unit's readings"),
            N_("A row for each reading of the unit to forecast. One reading is enough."),
            roles=_unit_roles,
            shown_if=lambda entry: is_empty(entry.get("unit")),
        ),
        *_RARE,
    ),
)
