"""The user's answers about columns, turned into roles."""

import datetime

from resurs_app.language.vocabulary import mentions
from resurs_app.mapping.evidence import Column
from resurs_app.mapping.guess.draft import Draft
from resurs_app.register.cells.units import unit_named
from resurs_app.tables.dates import meanings, parse_period, parse_year
from resurs_app.tables.quantities import parse_quantity
from resurs_app.tables.uses import FORMS, LIMITS, ROLES

_SHARE_LIMITS = {"lost_share": "lower_limit", "share": "lower_limit", "gained_share": "upper_limit"}


def subject_of(column: str, about: str) -> str:
    """The key in `meanings` of a column's `role`, its `unit`, or the `size` of its readings."""
    return f"{column}: {about}"


def take_refusals(draft: Draft, named: list[str]) -> None:
    """Format 2 kept "it is something else" under the column's own name."""
    for column in draft.free() if draft.table.meanings else ():
        if draft.table.meanings.get(column.name) == "other" and column.name not in named:
            draft.give(column, "unused")


def apply_answers(draft: Draft) -> None:
    answers = draft.table.meanings
    for column in draft.columns if answers else ():
        meant = answers.get(subject_of(column.name, "role")) or answers.get(column.name, "")
        role = draft.use(column).role
        # A limit that the guess has found may be refused, but not given anew, or its form would go.
        refused = role in (*LIMITS, "initial") and meant.partition(":")[0] in ("reading", "other")
        if meant and (role == "unknown" or refused or (role, meant) == ("failed", "other")):
            _give(draft, column, *(part.strip() for part in meant.partition(":")[::2]))
    for column in draft.columns if answers else ():
        share = answers.get(subject_of(column.name, "share"))
        if share in _SHARE_LIMITS and draft.use(column).role in ("unknown", *LIMITS):
            draft.give(column, _SHARE_LIMITS[share], of=draft.use(column).of, form=share)
        elif share == "other" and draft.use(column).role == "unknown":
            draft.give(column, "unused")
        if unit := unit_named(answers.get(subject_of(column.name, "unit"), "")):
            draft.amend(column, unit=unit)
        meant, use = answers.get(subject_of(column.name, "size"), ""), draft.use(column)
        alike = [
            c for c in draft.having("reading") if (draft.use(c).of, c.unit) == (use.of, column.unit)
        ]
        for other in alike if meant else ():
            if meant in FORMS:
                draft.amend(other, form=meant)
            elif unit_named(meant):
                draft.amend(other, unit=unit_named(meant))


def complete_choices(draft: Draft) -> None:
    """A role that the user chose gets the parameter and the time that go with it."""
    readings = draft.having("reading")
    names = [name for column in readings if (name := draft.use(column).of)]
    for column in draft.having("reading", *LIMITS, "initial"):
        if not draft.use(column).of and names:
            draft.amend(column, of=names[0])
    in_lengths = any(column.unit not in ("", "%") for column in draft.having("initial"))
    for column in draft.having(*LIMITS) if in_lengths else ():
        if column.unit == "%" and mentions(column.name, "loss") and not draft.use(column).form:
            draft.give(column, "lower_limit", of=draft.use(column).of, form="lost_share")
    times = [time for column in readings if (time := draft.use(column).time)]
    for column in readings:
        if not draft.use(column).time and column.dated:
            draft.amend(column, time=column.dated[0])
        elif not draft.use(column).time and times and not draft.having("time"):
            draft.amend(column, time=max(times, key=_moment))


def _give(draft: Draft, column: Column, meant: str, of: str) -> None:
    if meant == "other":
        draft.give(column, "unused")
    elif meant in ("pit", "loss"):
        draft.give(column, "reading", of=of, form=meant)
    elif meant in ROLES:
        for rival in draft.having(meant) if meant in ("time", "commissioned") else ():
            if rival.holds_dates == column.holds_dates:
                draft.give(rival, "unknown")
        draft.give(column, meant, of=of)


def _moment(time: str) -> float:
    period, age = parse_period(time), parse_quantity(time)
    found: datetime.datetime | None = max(meanings(time).values(), default=None) or parse_year(time)
    found = found or (period[0] if period else None)
    return found.toordinal() if found else (age.value or 0) if age else 0
