"""A project's elements, each once, with the gravest verdict of the analyses that judge it."""

import math
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass

from resurs_app.analysis.run import Outcome
from resurs_app.analysis.verdict import Verdict
from resurs_app.analysis.verdict_texts import life_left
from resurs_app.forms.names_and_dates import column_list
from resurs_app.language import _, say
from resurs_app.presentation.blocks import Column, Listing, Value
from resurs_app.tables.headings import fold


@dataclass(frozen=True, slots=True)
class Judged:
    """`source` names the analysis, and `milder` has the verdicts of others on the same element."""

    name: str
    source: str
    outcome: Outcome
    verdict: Verdict
    milder: Sequence["Judged"] = ()

    @property
    def gravity(self) -> tuple[object, ...]:
        verdict = self.verdict
        remaining = math.inf if verdict.remaining is None else verdict.remaining
        years = remaining / (self.outcome.unit.per_year or 1)
        return verdict.priority, verdict.status.rank, years, verdict.urgency


def analysis_names(outcomes: Sequence[Outcome]) -> list[str]:
    """Analyses of one name are told apart by their methods."""
    counts = Counter(outcome.name for outcome in outcomes)
    return [
        f"{own.name} ({title})" if counts[own.name] > 1 and title != own.name else own.name
        for own in outcomes
        for title in [_(own.method.title)]
    ]


def judged_elements(outcomes: Sequence[Outcome]) -> list[Judged]:
    """The gravest first. Elements are the same where the same columns give them the same name."""
    found: dict[object, list[Judged]] = {}
    for index, (outcome, source) in enumerate(zip(outcomes, analysis_names(outcomes), strict=True)):
        key = tuple(map(fold, column_list(outcome.entry.get("by"))))
        for name, verdict in outcome.verdicts().items():
            whose = (key if key and name else index, name)
            found.setdefault(whose, []).append(Judged(name, source, outcome, verdict))
    ranked = (sorted(own, key=lambda item: item.gravity) for own in found.values())
    gravest = (
        Judged(top.name, top.source, top.outcome, top.verdict, rest) for top, *rest in ranked
    )
    return sorted(gravest, key=lambda item: item.gravity)


def governing_listing(elements: Sequence[Judged]) -> Listing | None:
    rows: list[list[Value]] = [
        [item.verdict.badge, item.name, _account(item), " ".join(map(_account, item.milder))]
        for item in elements
        if item.milder
    ]
    titles = [_("Action"), _("Element"), _("Governs"), _("The others")]
    return Listing(_("What governs"), [*map(Column, titles)], rows) if rows else None


def _account(item: Judged) -> str:
    """Two lives of one element differ in the parameter, or in what they rest on."""
    verdict = item.verdict
    life = life_left(verdict, item.outcome.unit) or verdict.status.word
    if verdict.remaining is None:
        return f"{item.source}: {life}."
    bases = {"worst_spot": _("the worst measured spot"), "code_life": _("the codes' rule")}
    return say(
        "{name}: {life}, by {basis}.",
        name=", ".join([item.source, *([verdict.reading.name] if verdict.reading else [])]),
        life=life,
        basis=bases.get(verdict.bound_by or "") or _(item.outcome.method.basis),
    )
