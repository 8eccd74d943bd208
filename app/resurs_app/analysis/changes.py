"""What the latest inspection changed: each verdict against the one given without it."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass
from enum import IntEnum

from resurs_app.analysis.survey_views import first_names, gauge_digits
from resurs_app.analysis.verdict import Cause, Verdict
from resurs_app.analysis.verdict_texts import life_cells
from resurs_app.language import N_, _, formats, say
from resurs_app.language.time_units import TimeUnit
from resurs_app.presentation.action import Action
from resurs_app.presentation.blocks import BY_ELEMENT, Column, Listing, Value
from resurs_app.tables.table import quoted

_NOTICEABLE = 0.1  # share of the life that was left


class Kind(IntEnum):
    FAILED = 0
    WORSE = 1
    SHORTER = 2
    FAILING = 3
    IN_DOUBT = 4
    NOT_READ = 5
    UNJUDGED = 6
    BETTER = 7
    FIRST = 8
    READ = 9


_WORDS = {
    Kind.FAILED: N_("Recorded as failed"),
    Kind.WORSE: N_("Status worsened"),
    Kind.SHORTER: N_("Life shortened"),
    Kind.FAILING: N_("Fails with or without it"),
    Kind.IN_DOUBT: N_("In doubt"),
    Kind.NOT_READ: N_("Not read"),
    Kind.UNJUDGED: N_("Cannot be judged"),
    Kind.BETTER: N_("Status improved"),
    Kind.FIRST: N_("First verdict"),
    Kind.READ: N_("New reading"),
}


@dataclass(frozen=True)
class Change:
    name: str
    kind: Kind
    before: Verdict | None
    now: Verdict


def changes(
    before: Mapping[str, Verdict], now: Mapping[str, Verdict], unread: Collection[str] = ()
) -> list[Change]:
    """Both are judged from the same date, so every difference is the work of the new readings."""
    found = [
        Change(name, kind, None if verdict.failed else before.get(name), verdict)
        for name, verdict in now.items()
        if (kind := Kind.NOT_READ if name in unread else _kind(before.get(name), verdict))
        is not None
    ]
    return sorted(found, key=lambda change: change.kind)


def summary(found: Sequence[Change]) -> str:
    """It reassures only of elements that were read again and could be judged."""
    others = Kind.FAILED, Kind.FAILING, Kind.IN_DOUBT, Kind.NOT_READ, Kind.UNJUDGED, Kind.FIRST
    worse, failed, failing, doubted, unread, unjudged, first = (
        [quoted(change.name) for change in found if change.kind in kinds]
        for kinds in ((Kind.WORSE, Kind.SHORTER), *((kind,) for kind in others))
    )
    if failed and not failed[0]:
        return _("It is recorded as failed.")
    if failing and not failing[0]:
        return _("It fails with or without the latest inspection.")
    if worse and not worse[0]:
        return _("The latest inspection shortened the life.")
    if doubted and not doubted[0]:
        return _("What the latest inspection shows is in doubt.")
    templates = (
        (failed, N_("Recorded as failed ({count}): {names}.")),
        (worse, N_("Worse after the latest inspection ({count}): {names}.")),
        (failing, N_("Failing with or without the latest inspection ({count}): {names}.")),
        (doubted, N_("In doubt ({count}): {names}.")),
        (unread, N_("Not read this time ({count}): {names}.")),
        (unjudged, N_("Cannot be judged ({count}): {names}.")),
        (first, N_("Judged for the first time ({count}): {names}.")),
    )
    texts = [
        say(text, count=len(own), names=first_names(own)) for own, text in templates if any(own)
    ]
    return " ".join(texts) or _("The latest inspection made nothing worse.")


def listing(found: Sequence[Change], unit: TimeUnit) -> Listing:
    digits = gauge_digits([own.now.reading for own in found if own.now.reading])
    columns = [
        Column(_("Action")),
        Column(_("Element")),
        Column(_("Change")),
        Column(_("Action without it")),
        Column(_("Reading before"), digits),
        Column(_("Last reading"), digits),
        Column(say("Life without it, {unit}", unit=unit.label), formats.down),
        Column(say("Life left, {unit}", unit=unit.label), formats.down),
    ]
    return Listing(_("What changed"), columns, [_row(change) for change in found], BY_ELEMENT)


def _kind(before: Verdict | None, now: Verdict) -> Kind | None:
    if now.failed:  # The verdict without the latest readings knows nothing of remarks.
        return Kind.FAILED
    if before is None or before.remaining is None:
        if now.status.fails:
            return Kind.WORSE
        return Kind.FIRST if before is None or now.remaining is not None else Kind.UNJUDGED
    if now.status.rank < before.status.rank:
        return Kind.WORSE
    lost = (before.end or 0) - (now.end or 0)
    if not now.open_ended and lost > _NOTICEABLE * (now.remaining or before.remaining) > 0:
        return Kind.SHORTER
    if now.decision and now.decision.cause is Cause.DOUBT:
        return Kind.IN_DOUBT
    if now.status.rank > before.status.rank:
        return Kind.BETTER
    # A stricter limit that came with the inspection is applied to the earlier readings too.
    if now.action is Action.ACT:
        return Kind.FAILING
    return Kind.READ if (now.reading, now.read_on) != (before.reading, before.read_on) else None


def _row(change: Change) -> list[Value]:
    before, now = change.before, change.now
    same = before is not None and before.action is now.action
    return [
        now.badge,
        change.name,
        _("Worse") if change.kind is Kind.WORSE and same else _(_WORDS[change.kind]),
        before.badge if before else None,
        before.reading.value if before and before.reading else None,
        now.reading.value if now.reading else None,
        life_cells(before)[0] if before else None,
        life_cells(now)[0],
    ]
