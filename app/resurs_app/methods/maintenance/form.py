"""The inputs of the maintenance strategy."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any, Literal

from resurs_app.forms import (
    TIME,
    Borrow,
    Cards,
    Choice,
    Entry,
    Flag,
    Number,
    Preset,
    Range,
    Records,
    Role,
    TableField,
    Text,
    Values,
    common,
)
from resurs_app.forms.field import is_empty
from resurs_app.language import N_, _, say
from resurs_app.language.time_units import TimeUnit
from resurs_app.mapping import kinds
from resurs_app.presentation.chart import Chart
from resurs_app.register.marks import HEADINGS
from resurs_app.tables.table import Table


@dataclass(frozen=True, kw_only=True)
class ActionForm:
    name: str
    when: Literal["working", "failed"]
    cost: float
    downtime: float
    removes: tuple[float, float]


@dataclass(frozen=True, kw_only=True)
class SubsystemForm:
    name: str
    records: Table | None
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
    actions: Sequence[ActionForm]
    wear: float | None
    reading: float | None
    new_value: float | None
    limit: float | None
    failed: bool


@dataclass(frozen=True, kw_only=True)
class MaintenanceForm:
    inspection_cost: float
    period: tuple[float, float] | None
    currency: str | None
    subsystems: Sequence[SubsystemForm]
    period_step: float | None
    states: int | None
    seed: int


def _action(name: str, when: str, removes: Any, **more: float) -> Preset:
    return Preset(name, {"name": name, "when": when, "removes": removes, **more})


# Only the user knows the prices, so they are asked for rather than made up.
_USUAL_ACTIONS = (
    _action(N_("leave"), "working", 0, cost=0),
    _action(N_("service"), "working", [0.2, 0.5]),
    _action(N_("replace"), "working", 1),
    _action(N_("repair"), "failed", [0, 0.2]),
    _action(N_("renew"), "failed", 1),
)
_IN_EXAMPLES = (N_("overhaul"), N_("rewind"))


def action_title(name: str) -> str:
    """The usual actions are kept in English, and shown in the language of the moment."""
    return (
        _(name) if name in (*(preset.label for preset in _USUAL_ACTIONS), *_IN_EXAMPLES) else name
    )


@dataclass(frozen=True)
class _ActionName(Text):
    def text(self, stored: Any) -> str:
        return action_title(super().text(stored))


def _new_subsystem(number: int) -> Entry:
    return {
        "name": say("Subsystem {number}", number=number),
        "law": "power",
        "on_failure": "at_once",
        "actions": [dict(preset.entry) for preset in _USUAL_ACTIONS],
    }


def _preview(values: Values, unit: TimeUnit) -> Chart | None:
    from resurs_app.methods.maintenance.preview import preview_chart

    return preview_chart(values, unit)


def _roles(_entry: Entry) -> list[Role]:
    return [
        Role("unit", _("Unit's name")),
        Role("time", _("Time or date")),
        Role("reading", _("Reading")),
        Role("failed", _("Failed"), True),
        *(Role(kind, _(heading), True) for kind, heading in HEADINGS.items()),
    ]


_ACTIONS = Records(
    "actions",
    N_("What can be done at an inspection"),
    N_("The choices that you have. The program finds which is best at each level of wear."),
    required=True,
    hint=N_("Fill in the costs, and delete any action that you cannot take."),
    presets=_USUAL_ACTIONS,
    make=ActionForm,
    fields=(
        _ActionName(
            "name", N_("Action"), N_("What you call it; the answer uses this word."), required=True
        ),
        Choice(
            "when",
            N_("If it is"),
            N_("Whether this is done to a subsystem found working or found failed."),
            options={"working": N_("working"), "failed": N_("failed")},
            default="working",
        ),
        Number(
            "cost",
            N_("Cost"),
            N_("Parts and labour for one unit, from your records."),
            required=True,
        ),
        Number(
            "downtime",
            N_("Downtime"),
            N_("How long the subsystem stands still for it. It must be shorter than the period."),
            unit=TIME,
            default=0.0,
        ),
        Range(
            "removes",
            N_("Wear removed"),
            N_("0 leaves the wear as it is, 100 makes it new. If it varies, type 20 - 50."),
            percent=True,
            required=True,
        ),
    ),
)

_RECORDS = (
    TableField(
        "records",
        N_("Inspection records"),
        N_(
            "Past readings of this part or of others like it. The program learns from them how it "
            "wears. Without any, enter the time to half wear under “More options”."
        ),
        hint=N_(
            "A row for each reading, with the age or the date. A few units with two readings each "
            "will do."
        ),
        required=lambda entry: is_empty(entry.get("half_wear_time")),
        roles=_roles,
        kind=kinds.FLEET,
    ),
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
    ),
    Choice(
        "on_failure",
        N_("A failure is mended"),
        N_(
            "At once, if a failure shows itself. A hidden one is found only by the next inspection."
        ),
        options={"at_once": N_("at once"), "wait": N_("at the next inspection")},
        default="wait",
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
            "What it earns when new in one unit of time, which is also what a stop loses. With 0, "
            "only costs count and standing idle is free."
        ),
        default=0.0,
        heading=N_("What it earns and loses"),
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
    Number(
        "inspection_cost",
        N_("Cost of one inspection"),
        N_("What one visit to all the subsystems costs, before any work is done on them."),
        default=0.0,
    ),
    Range(
        "period",
        N_("Periods to consider"),
        N_("The shortest and the longest time between inspections. One number fixes it."),
        unit=TIME,
        hint=N_("chosen from the lives"),
    ),
    Text("currency", N_("Currency"), N_("The label of every cost and income, such as EUR.")),
    Cards(
        "subsystems",
        N_("Subsystems"),
        N_("The parts that are inspected together, but wear and are repaired separately."),
        required=True,
        fields=(
            Text("name", N_("Name"), N_("What you call this subsystem."), required=True),
            *_RECORDS,
            *_MONEY,
            _ACTIONS,
            *(replace(field, advanced=True) for field in (*_MODEL, *FITTED, *_TODAY)),
        ),
        make=SubsystemForm,
        new=_new_subsystem,
        preview=_preview,
        borrow=Borrow(
            N_("Take the life from failures of similar units"),
            "group",
            {"weibull_scale": "scale", "weibull_shape": "shape"},
        ),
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
