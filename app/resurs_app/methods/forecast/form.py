"""The inputs of the probability forecast."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import lru_cache
from pathlib import Path
from typing import Any, Literal

from resurs_app.analysis.measurements import ParameterForm
from resurs_app.forms import (
    Choice,
    Entry,
    Field,
    Flag,
    Number,
    Records,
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

OF_THE_EXPANSION = ("confidence", "measurement_sd", "order", "regularise", "samples")
"""The keys that change nothing in a forecast that is learnt from how lives ended."""
_HIDDEN_FOR_SEVERAL = (*OF_THE_EXPANSION, "straighten", "seed")


@dataclass(frozen=True, kw_only=True)
class FleetParameterForm(ParameterForm):
    lower_limit: float | None
    upper_limit: float | None


@dataclass(frozen=True, kw_only=True)
class ForecastForm:
    parameters: Sequence[FleetParameterForm]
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


def _listed(entry: Entry) -> list[str]:
    names = (row.get("name") for row in entry.get("parameters") or ())
    return list(dict.fromkeys(str(name).strip() for name in names if not is_empty(name)))


def _unit_roles(entry: Entry) -> list[Role]:
    readings = [Role(name, name) for name in _listed(entry)] or [Role("value", _("Reading"))]
    return [Role("time", _("Age or date")), *readings]


def _fleet_roles(entry: Entry) -> list[Role]:
    failed = Role("failed", _("Failed"), optional=not _listed(entry))
    return [Role("unit", _("Unit's name")), *_unit_roles(entry), failed]


def _suggested(table: Table) -> dict[str, Any]:
    """A list of parameters where there are several, or failures to learn from."""
    rows = suggestions.of_readings(table)["parameters"]
    if len(rows) < 2 and not table.having("failed"):
        return suggestions.of_one_parameter(table) | {"parameters": []}
    listed = [{key: row[key] for key in ("name", "unit") if key in row} for row in rows]
    return {"parameters": listed} | suggestions.of_times(table)


def _for_at_most(parameters: int, field: Field) -> Field:
    return replace(field, shown_if=lambda entry: len(_listed(entry)) <= parameters)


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

_SOLE_PARAMETER = (
    Text(
        "value_name",
        N_("What is measured"),
        N_("A name for the chart and the report. Of several columns, the one so named is used."),
    ),
    replace(common.UNIT, key="value_unit", label=N_("Measured in")),
    common.LOWER_LIMIT,
    common.UPPER_LIMIT,
)

FIELDS = (
    *(_for_at_most(0, field) for field in _SOLE_PARAMETER),
    Records(
        "parameters",
        N_("Parameters"),
        N_("The columns to forecast from. A life ends at the first limit, or at a failure."),
        fields=(common.NAME, common.UNIT, common.LOWER_LIMIT, common.UPPER_LIMIT),
        make=FleetParameterForm,
        default=(),
        hint=N_("For several parameters, or a fleet with failures: those need no limit."),
    ),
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
        suggest=_suggested,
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
    *(_for_at_most(1, f) if f.key in _HIDDEN_FOR_SEVERAL else f for f in _RARE),
)
