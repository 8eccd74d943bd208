"""What must be done, with one word, sign and colour for the window and the report."""

from enum import StrEnum
from typing import NamedTuple

from resurs_app.language import N_, _

NO_COLOUR = "#78838d"


class Remedy(NamedTuple):
    """A method's words for acting now, and for planning to."""

    act: str
    plan: str


ANY_REMEDY = Remedy(N_("Act now"), N_("Plan the work"))
REPAIR = Remedy(N_("Repair or derate"), N_("Plan a repair"))
REPLACE = Remedy(N_("Replace it"), N_("Plan to replace"))
SERVICE = Remedy(N_("Service it"), ANY_REMEDY.plan)


class Action(StrEnum):
    """In the order in which they apply: the first is the gravest. Only the last is green."""

    ACT = "act"
    MEASURE = "measure"
    PLAN = "plan"
    INSPECT = "inspect"
    NONE = "none"

    @property
    def rank(self) -> int:
        return _RANKS[self]

    @property
    def colour(self) -> str:
        return _LOOKS[self][1]

    def badge(self, remedy: Remedy = ANY_REMEDY) -> "Badge":
        """The sign tells actions apart where colour cannot, as on a photocopy."""
        word = {Action.ACT: remedy.act, Action.PLAN: remedy.plan}.get(self) or _WORDS[self]
        badge = Badge(f"{_LOOKS[self][0]}\N{NO-BREAK SPACE}{_(word)}")
        badge.action, badge.colour = self, self.colour
        return badge


class Badge(str):
    """A cell that is shown in colour. No text of the user's can pass for one."""

    action: Action | None = None
    colour = NO_COLOUR


_LOOKS = {
    Action.ACT: ("✖", "#c62828"),
    Action.MEASURE: ("?", "#8e44ad"),
    Action.PLAN: ("▼", "#c77700"),
    Action.INSPECT: ("◆", "#1f6fb5"),
    Action.NONE: ("✔", "#2e7d32"),
}
_WORDS = {
    Action.MEASURE: N_("Measure or check"),
    Action.INSPECT: N_("Inspect soon"),
    Action.NONE: N_("Fit for service"),
}
_RANKS = {action: rank for rank, action in enumerate(Action)}
