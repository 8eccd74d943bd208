"""The actions of a subsystem: their usual names, and their grid."""

from dataclasses import dataclass
from typing import Any, Literal

from resurs_app.forms import Choice, Entry, Number, Preset, Range, Records, Text
from resurs_app.forms.timed import Duration, Timed
from resurs_app.language import N_, _


@dataclass(frozen=True, kw_only=True)
class ActionForm:
    name: str
    when: Literal["working", "failed"]
    cost: float | None
    downtime: Timed | None
    removes: tuple[float, float]


def _action(name: str, when: str, removes: Any, **more: float) -> Preset:
    return Preset(name, {"name": name, "when": when, "removes": removes, **more})


# Only the user knows the prices, so they are asked for rather than made up.
_USUAL = (
    _action(N_("leave"), "working", 0, cost=0),
    _action(N_("service"), "working", [0.2, 0.5]),
    _action(N_("planned replacement"), "working", 1),
    _action(N_("emergency repair"), "failed", [0, 0.2]),
    _action(N_("emergency replacement"), "failed", 1),
)
_ALSO_KNOWN = (N_("overhaul"), N_("rewind"), N_("replace"), N_("repair"), N_("renew"))
_KNOWN = (*(preset.label for preset in _USUAL), *_ALSO_KNOWN)


def action_title(name: str) -> str:
    """The usual actions are kept in English, and shown in the language of the moment."""
    return _(name) if name in _KNOWN else name


def first_actions() -> list[Entry]:
    """The fewest that make a plan: to leave it, and to replace it before or after a failure."""
    return [dict(preset.entry) for preset in _USUAL if preset.entry["removes"] in (0, 1)]


@dataclass(frozen=True)
class _ActionName(Text):
    def text(self, stored: Any) -> str:
        return action_title(super().text(stored))

    def stored(self, text: str) -> Any:
        return next((name for name in _KNOWN if _(name) == text.strip()), super().stored(text))


ACTIONS = Records(
    "actions",
    N_("What can be done at an inspection"),
    N_("The choices that you have. The program finds which is best at each level of wear."),
    hint=N_("Fill in the costs and downtimes. Add a service or a repair if you have one."),
    presets=_USUAL,
    make=ActionForm,
    fields=(
        _ActionName(
            "name", N_("Work"), N_("What you call it; the answer uses this word."), required=True
        ),
        Choice(
            "when",
            N_("If it is"),
            N_("Whether this is done to a subsystem found working or found failed."),
            options={"working": N_("working"), "failed": N_("failed")},
            default="working",
        ),
        Number("cost", N_("Cost"), N_("Parts and labour for one unit, from your records.")),
        Duration(
            "downtime",
            N_("Downtime"),
            N_("How long the subsystem stands still for it, such as 8 h or 2 days."),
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
