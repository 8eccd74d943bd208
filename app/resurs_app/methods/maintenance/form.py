"""The inputs of the maintenance strategy."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Literal

from resurs_app.forms import (
    TIME,
    Borrow,
    Cards,
    Choice,
    ColumnList,
    Entry,
    Flag,
    Number,
    Range,
    Role,
    TableField,
    Text,
    Values,
    common,
)
from resurs_app.forms.arrangement import Arrangement
from resurs_app.forms.field import is_empty
from resurs_app.forms.table import column_names, first_rows
from resurs_app.forms.timed import Rate, Timed
from resurs_app.language import N_, _
from resurs_app.language.time_units import TimeUnit
from resurs_app.mapping import kinds
from resurs_app.mapping.reading import unit_names
from resurs_app.messages import UserError
from resurs_app.methods.maintenance import cards
from resurs_app.methods.maintenance.actions import ACTIONS, ActionForm
from resurs_app.presentation.chart import Chart
from resurs_app.register.marks import HEADINGS
from resurs_app.tables.table import Table
from resurs_engine.maintenance import Group


@dataclass(frozen=True, kw_only=True)
class SubsystemForm:
    name: str
    units: Sequence[str] | None
    like: str | None
    records: Table | None
    running_share: float | None
    law: Literal["hyperbolic", "power"]
    on_failure: Literal["wait", "at_once"]
    half_wear_time: float | None
    exponent: float | None
    pace_cv: float | None
    weibull_scale: float | None
    weibull_shape: float | None
    income: float
    income_loss: float
    failure_cost: float
    actions: Sequence[ActionForm] | None
    wear: float | None
    reading: float | None
    new_value: float | None
    limit: float | None
    failed: bool


@dataclass(frozen=True, kw_only=True)
class MaintenanceForm:
    records: Table | None
    new_value: float | None
    limit: float | None
    inspection_cost: float
    stoppage_cost: Timed | None
    system: Group | None
    period: tuple[float, float] | None
    currency: str | None
    subsystems: Sequence[SubsystemForm]
    period_kind: Literal["calendar", "any"] | None
    period_step: float | None
    states: int | None
    seed: int


def _preview(values: Values, unit: TimeUnit) -> Chart | None:
    from resurs_app.methods.maintenance.preview import preview_chart

    return preview_chart(values, unit)


def _roles(owners: Sequence[Entry]) -> list[Role]:
    """A table that came with headings of its own is offered no empty columns beside them."""
    headings = [column_names(owner, "records") for owner in owners]
    filled = any(len(own) > 1 and not {"time", "reading"} & {*own} for own in headings)
    return [
        Role("unit", _("Unit's name"), filled),
        Role("time", _("Time or date"), filled),
        Role("reading", _("Reading"), filled),
        Role("failed", _("Failed"), True),
        *(Role(kind, _(heading), True) for kind, heading in HEADINGS.items()),
    ]


def _unit_names(entry: Entry) -> list[str]:
    owners = (own for own in (entry, *(entry.get("subsystems") or ())) if _has_log(own))
    table = first_rows(next(owners, {}), "records")
    try:
        return unit_names(table) if len(table) else []
    except UserError:
        return []


def _subsystem_names(entry: Entry) -> list[str]:
    return [str(card["name"]) for card in entry.get("subsystems") or () if card.get("name")]


def _has_log(entry: Entry) -> bool:
    return not is_empty(entry.get("records"))


def _stands_alone(card: Entry) -> bool:
    return is_empty(card.get("like"))


_LOG = TableField(
    "records",
    N_("Inspection records"),
    N_("Past readings of the plant's units. Each subsystem learns from its own how it wears."),
    hint=N_("A row for each reading, with the unit's name and the age or the date."),
    roles=lambda entry: _roles([entry]),
    kind=kinds.FLEET,
    suggest=cards.suggested,
)

_SCALE = (
    Number(
        "new_value",
        N_("Reading when new"),
        N_("The measured value with no wear, from the drawing or the first inspection."),
    ),
    Number(
        "limit",
        N_("Reading at the limit"),
        N_("The measured value at full wear, from your code or the maker."),
    ),
)

_WHOSE = (
    ColumnList(
        "units",
        N_("Its units in the records"),
        N_("The unit that it is. Several, with semicolons between, are a fleet with one plan."),
        hint=N_("those of its name"),
        suggestions=_unit_names,
    ),
    Text(
        "like",
        N_("It is like"),
        N_(
            "Another subsystem of the same make. The two learn from their records together, and "
            "what is left empty here is taken from that one."
        ),
        hint=N_("no other"),
        suggestions=_subsystem_names,
    ),
)

_OWN_RECORDS = (
    replace(
        _LOG,
        label=N_("Records of its own"),
        tip=N_("Past readings of this part or of others like it, in place of the plant's records."),
        roles=lambda entry: _roles(entry.get("subsystems") or ()),
        suggest=None,
    ),
    Number(
        "running_share",
        N_("Share of the time that it ran"),
        N_("Over its records. The members of a standby group are taken to have shared the duty."),
        hint=N_("from its group"),
        percent=True,
    ),
)

_MODEL = (
    Choice(
        "law",
        N_("Wear"),
        N_(
            "A wall or a lining fails when it reaches its limit. In the published model wear never "
            "does, and only raises the risk of failure."
        ),
        options={"power": N_("fails at the limit"), "hyperbolic": N_("never reaches the limit")},
        default="hyperbolic",
        heading=N_("How it wears and fails"),
        shown_if=_stands_alone,
    ),
    Choice(
        "on_failure",
        N_("A failure is mended"),
        N_(
            "At once, if a failure shows itself. A hidden one is found only by the next inspection."
        ),
        options={"at_once": N_("at once"), "wait": N_("at the next inspection")},
        default="wait",
        shown_if=_stands_alone,
    ),
)

FITTED = (
    Number(
        "half_wear_time",
        N_("Time to half wear"),
        N_(
            "How long a new one runs, without maintenance, until its wear is halfway to the "
            "limit. Take it from past readings."
        ),
        unit=TIME,
        hint=N_("from the records"),
    ),
    Number(
        "exponent",
        N_("Exponent of wear"),
        N_("1 for steady wear, less for wear that slows down, more for wear that speeds up."),
        hint=N_("from the records, or 1"),
    ),
    Number(
        "pace_cv",
        N_("Scatter of the pace of wear"),
        N_("How much the pace differs between periods: 10 % in steady duty, 60 % in erratic duty."),
        hint=N_("from the records, or 30"),
        percent=True,
    ),
    Number(
        "weibull_scale",
        N_("Typical life"),
        N_(
            "The age by which 63 % of such units have failed without maintenance: the Weibull "
            "scale. Take it from failures of similar units or from the maker."
        ),
        unit=TIME,
    ),
    Number(
        "weibull_shape",
        N_("Rise of failures with age"),
        N_(
            "The Weibull shape: 1 if failures come at random, 2 to 3 for ordinary wear, 5 or more "
            "if nearly all fail at the same age."
        ),
        hint=N_("usually 2 to 4"),
    ),
)

_MONEY = (
    Number(
        "income",
        N_("Income per unit of time"),
        N_(
            "What it earns by itself when new, in one unit of time. Leave it at 0 where the loss "
            "from a stoppage stands for it."
        ),
        default=0.0,
        heading=N_("What it earns and loses"),
        shown_if=_stands_alone,
    ),
    Number(
        "income_loss",
        N_("Income lost at full wear"),
        N_("The share of that income that a fully worn one loses by low output or high fuel use."),
        default=0.0,
        percent=True,
        shown_if=lambda entry: not is_empty(entry.get("income")),
    ),
    Number(
        "failure_cost",
        N_("Damage from a failure"),
        N_("Damage, clean-up and fines. The repair and the lost income are counted separately."),
        default=0.0,
        shown_if=_stands_alone,
    ),
)

_TODAY = (
    Number(
        "wear",
        N_("Wear today"),
        N_(
            "From 0 % when new to 100 % at its limit. Fill in this or a reading for today's action."
        ),
        percent=True,
        heading=N_("Today (optional)"),
    ),
    Number(
        "reading",
        N_("Or today's reading"),
        N_("A measured value that wear changes, such as a clearance or a wall thickness."),
    ),
    Flag(
        "failed", N_("It has failed"), N_("Tick this if it was found failed today."), default=False
    ),
)

FIELDS = (
    _LOG,
    *(replace(field, shown_if=_has_log) for field in _SCALE),
    Number(
        "inspection_cost",
        N_("Cost of one inspection"),
        N_("What one visit to all the subsystems costs, before any work is done on them."),
        default=0.0,
    ),
    Rate(
        "stoppage_cost",
        N_("Loss from a stoppage"),
        N_("What is lost while the whole system is down, such as 500 / h or 9000 / day."),
    ),
    Range(
        "period",
        N_("Periods to consider"),
        N_("The shortest and the longest time between inspections. One number fixes it."),
        unit=TIME,
        hint=N_("chosen from the lives"),
    ),
    Text("currency", N_("Currency"), N_("The label of every cost and income, such as EUR.")),
    Arrangement(
        "system",
        N_("How the subsystems work together"),
        N_("Which of them must work for the system to work."),
        hint=N_("Choose those that back one another up, and group them."),
        over="subsystems",
        implied_by="stoppage_cost",
        shown_if=lambda entry: len(entry.get("subsystems") or ()) > 1,
    ),
    Cards(
        "subsystems",
        N_("Subsystems"),
        N_("The parts that are inspected together, but wear and are repaired separately."),
        required=True,
        fields=(
            Text("name", N_("Name"), N_("What you call this subsystem."), required=True),
            *_WHOSE,
            *(replace(own, hint=N_("as for all"), shown_if=_stands_alone) for own in _SCALE),
            replace(ACTIONS, shown_if=_stands_alone),
            *_MONEY,
            *(replace(own, advanced=True) for own in (*_OWN_RECORDS, *_MODEL, *FITTED, *_TODAY)),
        ),
        make=SubsystemForm,
        new=cards.new_subsystem,
        follow=cards.followed,
        preview=_preview,
        borrow=Borrow(
            N_("Take the life from failures of similar units"),
            "group",
            {"weibull_scale": "scale", "weibull_shape": "shape"},
        ),
    ),
    Choice(
        "period_kind",
        N_("The period is"),
        N_("Whole days, weeks, months or years fit a schedule, and seldom cost much more."),
        options={"calendar": N_("one of the calendar"), "any": N_("any length")},
        hint=N_("of the calendar, given records or a system"),
        advanced=True,
    ),
    Number(
        "period_step",
        N_("Step of the period"),
        N_("Only multiples of this are tried, so that the answer fits your schedule."),
        unit=TIME,
        hint=N_("any period"),
        advanced=True,
    ),
    Number(
        "states",
        N_("Levels of wear"),
        N_("How finely wear is divided for the calculation. More levels take longer."),
        hint=N_("as many as needed"),
        whole=True,
        advanced=True,
    ),
    common.SEED,
)
