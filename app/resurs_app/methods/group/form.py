"""The inputs of the method of similar units."""

import datetime
from dataclasses import dataclass, replace
from typing import Literal

from resurs_app.forms import (
    TIME,
    Choice,
    Date,
    Entry,
    Number,
    Role,
    TableField,
    common,
    suggestions,
)
from resurs_app.forms.table import column_names, first_rows
from resurs_app.language import N_, _
from resurs_app.mapping import kinds
from resurs_app.mapping.guess.headings import matches
from resurs_app.tables.table import Table


@dataclass(frozen=True, kw_only=True)
class GroupForm:
    data: Table
    records_began: datetime.datetime | None
    by: tuple[str, ...]
    age: float
    required_life: float | None
    gamma: float
    confidence: float
    distribution: Literal["auto", "weibull", "lognormal"]
    shape: float | None
    use_celsius: float | None
    use_load: float | None


DISTRIBUTIONS = {"weibull": N_("Weibull"), "lognormal": N_("lognormal")}


def _is_dated(entry: Entry) -> bool:
    roles = [use.role for _name, use in first_rows(entry, most=1).chosen]
    return "commissioned" in roles or bool(matches("installed", column_names(entry)))


def _roles(entry: Entry) -> list[Role]:
    dated, names = _is_dated(entry), column_names(entry)
    return [
        Role("time", _("Found failed") if dated else _("Time in service")),
        Role("failed", _("Failed")),
        Role("count", _("Count")),
        Role("last_working", _("Last seen working"), bool(names)),
        Role("entry", _("Record began"), bool(names)),
        Role("installed", _("Installed"), bool(names)),
        Role("celsius", _("Temperature, °C")),
        Role("load", _("Load")),
    ]


def _suggested(table: Table) -> Entry:
    names = [table.columns[index] for index in table.having("name")]
    return suggestions.of_times(table) | (
        {"by": names[0] if len(names) == 1 else names} if names else {}
    )


FIELDS = (
    TableField(
        "data",
        N_("Similar units"),
        N_(
            "From the failure log or the test record: each unit's time to failure, or its "
            "time so far if it has not failed. Leave no working unit out."
        ),
        required=True,
        hint=N_(
            "Failed: 1 or F if it failed, 0 or S if it still works. For a failure found at an "
            "inspection, add when it was last seen working. With “Installed”, times may be dates. "
            "Leave empty what you do not need."
        ),
        roles=_roles,
        kind=kinds.FAILURES,
        suggest=_suggested,
    ),
    Date(
        "records_began",
        N_("Records began on"),
        N_(
            "If units that failed before some date are missing from the table, enter that date. "
            "Otherwise the life comes out too long."
        ),
        hint=N_("at installation"),
        shown_if=_is_dated,
    ),
    replace(
        common.BY,
        label=N_("Judge each running unit, named by"),
        tip=N_("The column that names the units. Each that still runs is judged at its own age."),
        hint=N_("only the age below"),
    ),
    Number(
        "age",
        N_("Age of your unit"),
        N_("How long your own unit has already served without failure; 0 for a new one."),
        unit=TIME,
        default=0.0,
    ),
    common.REQUIRED_LIFE,
    common.GAMMA,
    replace(
        common.CONFIDENCE,
        tip=N_("How sure it must be that the true life is not below the bound; 90 % is usual."),
    ),
    Choice(
        "distribution",
        N_("Distribution of lives"),
        N_("Leave the choice to the data, unless your code names a distribution."),
        options={"auto": N_("the one that fits better"), **DISTRIBUTIONS},
        default="auto",
        advanced=True,
    ),
    Number(
        "shape",
        N_("Known Weibull shape"),
        N_(
            "From a handbook or earlier records of this kind of failure: 1 for chance "
            "failures, about 2 to 4 for wear. It is needed when nothing has failed yet."
        ),
        hint=N_("estimated from the failures"),
        advanced=True,
    ),
    Number(
        "use_celsius",
        N_("Temperature in use"),
        N_("Where the table has temperatures: the one at which your unit works."),
        unit=N_("°C"),
        heading=N_("For an accelerated test"),
    ),
    Number(
        "use_load",
        N_("Load in use"),
        N_("Where the table has loads: the one on your unit, in the same unit of measure."),
    ),
)
