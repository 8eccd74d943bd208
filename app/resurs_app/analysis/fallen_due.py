"""What has fallen due between the day of a verdict and today. No saved figure depends on it."""

import datetime
from collections.abc import Iterable

from resurs_app.analysis.answer import Answer
from resurs_app.analysis.survey_views import first_names
from resurs_app.analysis.verdict import Verdict
from resurs_app.language import N_, _, say
from resurs_app.presentation.action import Action


def due_since(named: Iterable[tuple[str, Verdict]], today: datetime.date) -> str:
    ended, missed = [], []
    for name, verdict in named:
        if verdict.action not in (None, Action.ACT) and (as_of := verdict.as_of):
            if verdict.until and verdict.until < today and not verdict.open_ended:
                ended.append(name)
            elif as_of <= (verdict.next_inspection_date or today) < today:
                missed.append(name)
    texts = (
        (ended, N_("Lives that have run out since these verdicts ({count}): {names}.")),
        (missed, N_("Inspections that have fallen due since ({count}): {names}.")),
    )
    return " ".join(say(t, names=first_names(own), count=len(own)) for own, t in texts if own)


def due_today(answer: Answer) -> str:
    named = ((name or _("this unit"), verdict) for name, verdict in answer.verdicts().items())
    return due_since(named, datetime.date.today())


def colour_today(answer: Answer, due: str) -> str:
    """Green only while nothing has fallen `due`."""
    stale = answer.verdict.action is Action.NONE and due
    return Action.MEASURE.colour if stale else answer.verdict.badge.colour
