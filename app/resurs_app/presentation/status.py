"""The statuses of a verdict, each with one word, sign and colour for the window and the report."""

from enum import StrEnum

from resurs_app.language import N_, _


class Status(StrEnum):
    """In the order in which they apply: the first is the gravest."""

    SPENT = "spent"
    OVERDUE = "overdue"
    SHORT = "short"
    UNKNOWN = "unknown"
    OK = "ok"

    @classmethod
    def with_badge(cls, cell: object) -> "Status | None":
        """The status that a table's cell shows, if it shows one."""
        status = _BY_SIGN.get(cell[:1]) if isinstance(cell, str) else None
        return status if status and status.badge == cell else None

    @property
    def rank(self) -> int:
        return _RANKS[self]

    @property
    def fails(self) -> bool:
        return self.rank < Status.UNKNOWN.rank

    @property
    def word(self) -> str:
        return _(_LOOKS[self][0])

    @property
    def badge(self) -> str:
        """The sign tells statuses apart where colour cannot, as on a photocopy."""
        return f"{_LOOKS[self][1]}\N{NO-BREAK SPACE}{self.word}"

    @property
    def colour(self) -> str:
        return _LOOKS[self][2]


_LOOKS = {
    Status.SPENT: (N_("Past its limit"), "✖", "#c62828"),
    Status.OVERDUE: (N_("Overdue"), "■", "#d84315"),
    Status.SHORT: (N_("Life too short"), "▼", "#c77700"),
    Status.UNKNOWN: (N_("Unknown"), "?", "#78838d"),
    Status.OK: (N_("Fit for service"), "✔", "#2e7d32"),
}
_BY_SIGN = {look[1]: status for status, look in _LOOKS.items()}
_RANKS = {status: rank for rank, status in enumerate(Status)}
