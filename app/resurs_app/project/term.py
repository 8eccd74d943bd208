"""The term of further service that the inspector assigns, held against the computed lives."""

import datetime
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path

from resurs_app.analysis.run import Outcome
from resurs_app.analysis.survey_views import first_names
from resurs_app.forms import Entry
from resurs_app.language import N_, say
from resurs_app.language.time_units import TimeUnit
from resurs_app.messages import UserError
from resurs_app.presentation.status import Status
from resurs_app.project.computing import run_analysis
from resurs_app.project.details import TERM, TERM_FROM, detail, in_unit, inspection_date, unit_of
from resurs_app.register.timing.axis import TimeAxis


def assigned_term(project: Entry, outcomes: Sequence[Outcome]) -> tuple[str, list[str]]:
    """The term as a sentence, empty where none is assigned, with any warnings about it."""
    if (term := detail(project, TERM)) is None:
        return "", []
    unit, today = unit_of(project, {}), _judged_on(outcomes)
    start = detail(project, TERM_FROM) or today
    until = TimeAxis(unit).pinned(start).day(term)
    values = {"term": term, "start": start, "date": until}
    if until is None:
        text = say("{term:time_exact}", unit, term=term)
    elif start == today:
        text = say("{term:time_exact}, until {date}", unit, **values)
    else:
        text = say("{term:time_exact} from {start}, until {date}", unit, **values)
    if until and today and until < today:
        return text, [say("The assigned term ended on {date}. Assign a new one.", date=until)]
    warnings = (
        _warning(outcome, term, unit, start, until, len(outcomes) > 1) for outcome in outcomes
    )
    return text, list(filter(None, warnings))


def with_term_pinned(project: Entry) -> Entry:
    """Before an inspection is added, so that the term keeps its end date."""
    if project.get("term") is not None and not project.get("term_from"):
        outcomes = (run_analysis(project, entry, Path()) for entry in project["analyses"])
        with suppress(UserError):
            if start := inspection_date(project) or _judged_on(list(outcomes)):
                return {**project, "term_from": start.isoformat()}
    return project


def _judged_on(outcomes: Sequence[Outcome]) -> datetime.date | None:
    return max(filter(None, (outcome.verdict.as_of for outcome in outcomes)), default=None)


def _warning(
    outcome: Outcome,
    term: float,
    unit: TimeUnit,
    start: datetime.date | None,
    until: datetime.date | None,
    named: bool,
) -> str:
    verdict, own = outcome.verdict, outcome.unit
    if verdict.actions is not None:
        return ""
    needed = in_unit(term, unit, own)
    if until and verdict.as_of not in (None, start) and own.calendar and own.days:
        needed = (until - (verdict.as_of or until)).days / own.days
    short = {
        name: element.remaining
        for name, element in outcome.verdicts().items()
        if element.remaining is not None and element.remaining < (needed or 0) * (1 - 1e-12)
    }
    if not short:
        unsure = verdict.status is Status.UNKNOWN or needed is None
        return say("“{name}” cannot confirm the assigned term.", name=outcome.name) * unsure
    template = (
        N_("The assigned term exceeds the life computed in “{name}”, {life:time_down}.")
        if named
        else N_("The assigned term exceeds the computed life, {life:time_down}.")
    )
    warning = say(template, own, name=outcome.name, life=min(short.values()))
    # Those with no life are on the action list already, and must not crowd out the others.
    if names := sorted(filter(None, short), key=lambda name: not short[name]):
        warning += " " + say(
            "The life ends within the term for {names} ({count} in all).",
            names=first_names(names),
            count=len(names),
        )
    return warning
