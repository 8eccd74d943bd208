"""The term of further service that the inspector assigns, held against the computed lives."""

from collections.abc import Sequence
from pathlib import Path

from resurs_app.analysis.run import Outcome
from resurs_app.analysis.survey_views import first_names
from resurs_app.forms import Entry
from resurs_app.forms.field import Reading, read_fields
from resurs_app.language import _, say
from resurs_app.messages import UserError
from resurs_app.presentation.status import Status
from resurs_app.project.details import TERM, unit_of
from resurs_app.register.timing.axis import TimeAxis


def assigned_term(project: Entry, outcomes: Sequence[Outcome]) -> tuple[str, list[str]]:
    """The term as a sentence, empty where none is assigned, with any warnings about it."""
    reading = Reading(Path())
    term = read_fields([TERM], project, reading)["term"]
    if reading.problems or (term is not None and term < 0):
        problem = (
            reading.problems[0].text
            if reading.problems
            else say("It cannot be negative, but is {value:exact}.", value=term)
        )
        raise UserError("bad_value", f"{_(TERM.label)}: {problem}", ("term",))
    if term is None:
        return "", []
    unit = unit_of(project, {})
    start = max(filter(None, (outcome.verdict.as_of for outcome in outcomes)), default=None)
    until = TimeAxis(unit).pinned(start).day(term)
    if until:
        text = say("{term:time_exact}, until {date}", unit, term=term, date=until)
    else:
        text = say("{term:time_exact}", unit, term=term)
    warnings = []
    for outcome in outcomes:
        verdict, own = outcome.verdict, outcome.unit
        if verdict.actions is not None:
            continue
        factor = (
            own.per_year / unit.per_year if own.per_year and unit.per_year else float(own == unit)
        )
        # Analyses without a project date may each be judged from their own.
        ends_sooner = verdict.as_of != start and until and verdict.until and verdict.until < until
        if verdict.remaining is not None and (
            ends_sooner or verdict.remaining < term * factor * (1 - 1e-12)
        ):
            warning = say(
                "The assigned term exceeds the life computed in “{name}”, {life:time_down}.",
                own,
                name=outcome.name,
                life=verdict.remaining,
            )
            elements = outcome.answer.verdicts() if outcome.answer else {}
            names = [
                name
                for name, own_verdict in elements.items()
                if name
                and own_verdict.remaining is not None
                and own_verdict.remaining < term * factor
            ]
            if names:
                warning += " " + say(
                    "The life ends within the term for {names} ({count} in all).",
                    names=first_names(names),
                    count=len(names),
                )
            warnings.append(warning)
        elif verdict.status is Status.UNKNOWN or not factor:
            warnings.append(say("“{name}” cannot confirm the assigned term.", name=outcome.name))
    return text, warnings
