"""A verdict in words."""

import math

from resurs_app.analysis.verdict import Verdict
from resurs_app.language import N_, _, formats, say
from resurs_app.language.time_units import TimeUnit
from resurs_app.messages import Message
from resurs_app.presentation.status import Status
from resurs_app.register.limits_check import LastReading


def status_line(verdict: Verdict, unit: TimeUnit) -> str:
    """The status, with the date and the requirement that it was judged by."""
    parts = [verdict.status.badge]
    if verdict.as_of:
        parts.append(say("as of {date}", date=verdict.as_of))
    if verdict.required is not None:
        parts.append(say("required: {life:time_exact}", unit, life=verdict.required))
    return "  ·  ".join(parts)


def past_limit(reading: LastReading) -> str:
    if reading.value == reading.limit:
        template = N_("No life is left: {name} has reached its limit of {limit}.")
    else:
        template = N_("No life is left: {name} is {value}, past its limit of {limit}.")
    value, limit = (with_unit(number, reading.unit) for number in (reading.value, reading.limit))
    return say(template, name=reading.name, value=value, limit=limit)


def from_judged_date(verdict: Verdict, unit: TimeUnit) -> str:
    """The headline of a life that has been running since an earlier reading."""
    values = {"until": verdict.until, "read": verdict.read_on, "date": verdict.as_of}
    if verdict.status is Status.OVERDUE:
        return say(
            "No computed life remains: the reading of {read} vouched for it only until {until}. "
            "Inspect it now.",
            **values,
        )
    if verdict.until is None:
        return say("At least {life:time_down} from {date}.", unit, life=verdict.remaining, **values)
    return say(
        "At least {life:time_down} from {date}, until {until}.",
        unit,
        life=verdict.remaining,
        **values,
    )


def of_element(name: str, verdict: Verdict, unit: TimeUnit) -> str:
    """What the worst element of a survey has left."""
    if verdict.failed:
        return say("The worst is {name}, which is recorded as failed.", name=name)
    if verdict.status is Status.SPENT and (reading := verdict.reading):
        value, limit = (with_unit(n, reading.unit) for n in (reading.value, reading.limit))
        return say(
            "The worst is {name}, with {parameter} at {value} against a limit of {limit}.",
            name=name,
            parameter=reading.name,
            value=value,
            limit=limit,
        )
    if verdict.remaining is None or math.isinf(verdict.remaining):
        return _("No element shows wear, so no life can be estimated.")
    if verdict.remaining == 0:
        template = N_("The worst is {name}, which has no safe life left.")
        if verdict.until and verdict.elapsed:
            template = N_("The worst is {name}, whose computed life ended on {until}.")
    elif verdict.until:
        template = N_(
            "The shortest life is that of {name}: at least {life:time_down}, until {until}."
        )
    else:
        template = N_("The shortest life is that of {name}: at least {life:time_down}.")
    return say(template, unit, name=name, life=verdict.remaining, until=verdict.until)


def cautions(verdict: Verdict) -> list[Message]:
    """What the status alone does not say."""
    found = []
    if verdict.status is Status.UNKNOWN and verdict.open_ended:
        text = _("No end of life is in sight, but the record is too short to look far enough.")
        found.append(Message("too_short_to_tell", text))
    due = verdict.next_inspection_date
    if due and verdict.as_of and due < verdict.as_of and verdict.remaining:
        text = say("The next inspection was due by {date}.", date=due)
        found.append(Message("inspection_overdue", text))
    return found


def with_unit(value: float, unit: str) -> str:
    return f"{formats.number(value, 6)}{formats.NBSP}{unit}".rstrip(formats.NBSP)
