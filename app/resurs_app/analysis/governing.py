"""Elements that several analyses judge: each has the gravest of its verdicts."""

import math
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass

from resurs_app.analysis.run import Outcome
from resurs_app.analysis.verdict import Verdict
from resurs_app.forms.names_and_dates import column_list
from resurs_app.language import _, formats
from resurs_app.presentation.blocks import Column, Listing, Value
from resurs_app.tables.headings import fold


@dataclass(frozen=True)
class Judged:
    """`shared` says that another analysis names its elements by the same columns."""

    name: str
    outcome: Outcome
    verdict: Verdict
    shared: bool

    @property
    def gravity(self) -> tuple[int, float]:
        remaining = math.inf if self.verdict.remaining is None else self.verdict.remaining
        return self.verdict.status.rank, remaining / (self.outcome.unit.per_year or 1)


def judged_elements(outcomes: Sequence[Outcome]) -> list[Judged]:
    """Every element once; an analysis that is no survey is one element without a name."""
    keys = [tuple(map(fold, column_list(outcome.entry.get("by")))) for outcome in outcomes]
    tables = [o.answer.verdicts() if o.answer else {"": o.verdict} for o in outcomes]
    seen = Counter((key, name) for key, own in zip(keys, tables, strict=True) for name in own)
    shared = {key for (key, name), count in seen.items() if key and name and count > 1}
    gravest: dict[object, Judged] = {}
    for index, (outcome, key, verdicts) in enumerate(zip(outcomes, keys, tables, strict=True)):
        for name, verdict in verdicts.items():
            own = Judged(name, outcome, verdict, key in shared and bool(name))
            whose = (key if own.shared else index, name)
            if whose not in gravest or own.gravity < gravest[whose].gravity:
                gravest[whose] = own
    return list(gravest.values())


def governing_listing(elements: Sequence[Judged]) -> Listing | None:
    rows: list[list[Value]] = []
    for item in sorted((item for item in elements if item.shared), key=lambda item: item.gravity):
        verdict, life = item.verdict, None
        if verdict.remaining is not None and math.isfinite(verdict.remaining):
            life = item.outcome.unit.counted(formats.down(verdict.remaining))
        cause = verdict.reading.name if verdict.reading and verdict.remaining is not None else None
        rows.append(
            [verdict.status.badge, item.name, cause, life, verdict.until, item.outcome.name]
        )
    titles = [
        _("Status"),
        _("Element"),
        _("Governed by"),
        _("Life left"),
        _("Until"),
        _("Analysis"),
    ]
    return Listing(_("What governs"), [*map(Column, titles)], rows) if rows else None
