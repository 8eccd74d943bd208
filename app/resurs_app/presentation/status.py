"""The statuses of a verdict: how a life stands against its limit and its requirement."""

from enum import StrEnum

from resurs_app.language import N_, _


class Status(StrEnum):
    """In the order in which they apply: the first is the gravest."""

    SPENT = "spent"
    OVERDUE = "overdue"
    SHORT = "short"
    UNKNOWN = "unknown"
    OK = "ok"

    @property
    def rank(self) -> int:
        return _RANKS[self]

    @property
    def fails(self) -> bool:
        return self.rank < Status.UNKNOWN.rank

    @property
    def word(self) -> str:
        return _(_WORDS[self])


_WORDS = {
    Status.SPENT: N_("Past its limit"),
    Status.OVERDUE: N_("No life left"),
    Status.SHORT: N_("Life too short"),
    Status.UNKNOWN: N_("Cannot be judged"),
    Status.OK: N_("Within its life"),
}
_RANKS = {status: rank for rank, status in enumerate(Status)}
