"""The inputs of the probability forecast."""

from dataclasses import dataclass, replace
from functools import lru_cache
from pathlib import Path
from typing import Literal

from resurs_app.forms import (
    Choice,
    Entry,
    Flag,
    Number,
    Role,
    TableField,
    Text,
    common,
    suggestions,
)
from resurs_app.forms.field import is_empty
from resurs_app.language import N_, _
from resurs_app.mapping import kinds
from resurs_app.mapping.reading import unit_names
from resurs_app.messages import UserError
from resurs_app.register.request import Start
from resurs_app.stored.loading import load_table
from resurs_app.tables.table import Table


@dataclass(frozen=True, kw_only=True)
class ForecastForm:
    value_name: str | None
    value_unit: str | None
    lower_limit: float | None
    upper_limit: float | None
    gamma: float
    at: str | None
    fleet: Table
    unit: str | None
    until: str | None
    data: Table | None
    required_life: float | None
    confidence: float
    measurement_sd: float
    time_origin: Literal["auto", "first_reading", "common"]
    commissioned: Start | None
    order: int | Literal["auto"]
    regularise: bool
    straighten: bool
    by: tuple[str, ...]
    self_check: bool
    samples: int
    seed: int
    below_limit: str
    detection_limit: float | None


def fleet_names(entry: Entry) -> list[str]:
    """The units of a fleet that the entry holds inside it; none while it cannot be read."""
    stored = entry.get("fleet")
    return _fleet_names(_Unchanged(stored)) if isinstance(stored, dict) and "rows" in stored else []


@dataclass(frozen=True)
class _Unchanged:
    """A stored table as a cache key. Edits replace its rows, and the window asks after each."""

    table: Entry

    def __hash__(self) -> int:
        return id(self.table["rows"])


@lru_cache(maxsize=1)
def _fleet_names(stored: _Unchanged) -> list[str]:
    try:
        return unit_names(load_table(stored.table, Path(), "fleet"))
    except UserError:
        return []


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
    replace(common.COMMISSIONED, hint=N_("the first reading"), advanced=True),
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
        "straighten",
        N_("Follow wear that speeds up"),
        N_("Where the fleet shows that it forecasts better, wear is put on a straight scale."),
        default=True,
        advanced=True,
    ),
    replace(common.BY, hint=N_("the column of units' names"), suggestions=None, advanced=True),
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

FIELDS = (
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
        kind=kinds.FLEET,
        suggest=suggestions.of_one_parameter,
        required=True,
        hint=N_("A row for each reading, or a column of times and a column for each unit."),
    ),
    Text(
        "unit",
        N_("Unit to forecast"),
        N_("Pick a unit of the fleet to forecast it from all the others."),
        hint=N_("the readings below or, without any, every unit"),
        suggestions=fleet_names,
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
        N_("A row for each reading of the unit or units to forecast. One reading is enough."),
        roles=_unit_roles,
        kind=kinds.FLEET,
        shown_if=lambda entry: is_empty(entry.get("unit")),
    ),
    common.REQUIRED_LIFE,
    *_RARE,
)
