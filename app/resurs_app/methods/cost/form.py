"""The inputs of the cost method."""

import datetime
import re
from dataclasses import dataclass, replace
from typing import Any

from resurs_app.forms import (
    Choice,
    Date,
    Entry,
    Number,
    Role,
    TableField,
    Text,
    common,
    suggestions,
)
from resurs_app.forms.field import Reading, is_empty, wrong_shape
from resurs_app.forms.names_and_dates import column_list
from resurs_app.language import N_, _, formats
from resurs_app.mapping import kinds
from resurs_app.register.records.ledger import SUMMING
from resurs_app.register.request import Given, Start
from resurs_app.register.timing.axis import MONTHS_IN
from resurs_app.tables.table import Table
from resurs_engine.notices import FieldPath


@dataclass(frozen=True, kw_only=True)
class CostForm:
    sum_by: str | float | None
    data: Table
    ledger_end: datetime.datetime | None
    by: tuple[str, ...]
    limit: Given | None
    replacement_cost: Given | None
    resale_loss: float
    discount_rate: float
    commissioned: Start | None
    currency: str | None
    required_life: float | None
    gamma: float
    exclude: str | None
    inflation: float
    confidence: float
    horizon: float | None


@dataclass(frozen=True)
class _PeriodList(Text):
    """Numbers, dates or labels on one line; a file may also hold them as a list."""

    def check_keys(self, stored: Any) -> None:
        if not all(isinstance(item, str | int | float) for item in _items(stored)):
            raise wrong_shape(self.key)

    def text(self, stored: Any) -> str:
        items = [] if stored is None else _items(stored)
        return "; ".join(item if isinstance(item, str) else formats.exact(item) for item in items)

    def read(self, stored: Any, path: FieldPath, reading: Reading) -> str:
        return self.text(stored)


def listed_periods(text: str | None) -> list[str]:
    """A comma parts two periods only before a space, since it may be a decimal mark."""
    return [part.strip() for part in re.split(r";|,\s", text or "") if part.strip()]


def _items(stored: Any) -> list[Any]:
    return stored if isinstance(stored, list) else [stored]


def _roles(entry: Entry) -> list[Role]:
    return [
        *(Role(name, name, True) for name in column_list(entry.get("by"))),
        Role("time", _("Date") if _is_ledger(entry) else _("Period")),
        Role("cost", _("Cost")),
    ]


def _suggested(table: Table) -> Entry:
    found = suggestions.of_any_table(table, "commissioned", "price")
    several = any(len(set(table.cells[index]) - {None}) > 1 for index in table.having("name"))
    return {
        **found,
        "by": found["by"] if several else None,
        "replacement_cost": found.get("price"),
        "price": None,
    }


def _has_price(entry: Entry) -> bool:
    return not is_empty(entry.get("replacement_cost"))


def _is_ledger(entry: Entry) -> bool:
    return str(entry.get("sum_by")).strip().lower() in MONTHS_IN


FIELDS = (
    Choice(
        "sum_by",
        N_("Each row is"),
        N_(
            "Single expenses, as in a ledger, are first summed into periods. For running hours or "
            "km, type the length of a period, such as 500."
        ),
        options=SUMMING,
        otherwise=Number("sum_by", "", ""),
        hint=N_("not chosen"),
    ),
    TableField(
        "data",
        N_("Costs"),
        N_("From the accounts: what the repair and upkeep cost."),
        required=True,
        hint=N_("A period is a number, a date, or a label such as 2024 Q1."),
        roles=_roles,
        kind=kinds.LEDGER,
        suggest=_suggested,
    ),
    Date(
        "ledger_end",
        N_("Ledger complete up to"),
        N_("The last day that the accounts cover. A period unfinished by then is left out."),
        hint=N_("the last expense"),
        shown_if=_is_ledger,
    ),
    replace(
        common.BY,
        tip=N_(
            "For a ledger of several machines: the column that names them. Each gets its own life."
        ),
    ),
    Number(
        "limit",
        N_("Cost limit per period"),
        N_("The most that one period's upkeep may cost before replacing is the better choice."),
        hint=N_("or give the price below"),
        per_element=True,
    ),
    Number(
        "replacement_cost",
        N_("Price of a new one"),
        N_(
            "With the price, the program finds the age at which replacing becomes the cheaper "
            "choice."
        ),
        per_element=True,
    ),
    Number(
        "resale_loss",
        N_("Value lost in a period"),
        N_(
            "The share of its resale price that the machine loses in each period, from the "
            "second-hand market."
        ),
        default=1.0,
        hint=N_("no resale value"),
        percent=True,
        shown_if=_has_price,
    ),
    Number(
        "discount_rate",
        N_("Yearly discount rate"),
        N_("What money costs your company, over and above inflation. Ask the accounts department."),
        default=0.0,
        percent=True,
        shown_if=_has_price,
    ),
    replace(common.COMMISSIONED, hint=N_("the start of the records"), shown_if=_has_price),
    Text("currency", N_("Currency"), N_("A label for the costs and the limit, such as EUR.")),
    common.REQUIRED_LIFE,
    common.GAMMA,
    _PeriodList(
        "exclude",
        N_("Periods to leave out"),
        N_(
            "One-off costs, such as an overhaul. Type each period as in the table, with "
            "semicolons between: 7; 12 or 2023 Q2. The report lists them."
        ),
        hint=N_("none"),
    ),
    Number(
        "inflation",
        N_("Yearly inflation"),
        N_("Restates earlier costs in the money of the last period. Give the limit in it too."),
        default=0.0,
        percent=True,
        advanced=True,
    ),
    replace(
        common.CONFIDENCE,
        tip=N_("How often a period's cost should lie within the band; 90 % is usual."),
    ),
    common.HORIZON,
)
