"""A verdict in words."""

import math

from resurs_app.analysis.verdict import Cause, Verdict
from resurs_app.language import N_, _, formats, say
from resurs_app.language.time_units import TimeUnit
from resurs_app.messages import Message, Rank
from resurs_app.presentation.action import Action
from resurs_app.presentation.blocks import Value
from resurs_app.presentation.prompts import first_sentence
from resurs_app.presentation.status import Status
from resurs_app.register.limits_check import LastReading

_CAUSES = {
    Cause.SPENT: N_("Past its limit"),
    Cause.NO_LIFE: N_("No life left"),
    Cause.WORK_DUE: N_("Work is due"),
    Cause.UNKNOWN: N_("Cannot be judged"),
    Cause.MISSED: N_("Inspection missed"),
    Cause.DOUBT: N_("A doubt is open"),
    Cause.SHORT: N_("Life too short"),
    Cause.ENDING: N_("Life ends soon"),
    Cause.DUE: N_("Inspection due"),
}
_BOUNDS = {
    "worst_spot": N_("The life is held to that of the worst measured spot, at its own rate."),
    "code_life": N_("The life is held to that by the codes' rule: the margin over the rate."),
}


def status_line(verdict: Verdict, unit: TimeUnit) -> str:
    """The action and its cause, with the date and the requirement that it was judged by."""
    parts: list[str] = [verdict.badge]
    if verdict.action_by not in (None, verdict.as_of):
        parts.append(say("by {date}", date=verdict.action_by))
    if verdict.decision and verdict.action is not Action.NONE:
        parts.append(_cause(verdict, verdict.decision.cause))
    if verdict.as_of:
        parts.append(say("as of {date}", date=verdict.as_of))
    if verdict.required is not None:
        parts.append(say("required: {life:time_exact}", unit, life=verdict.required))
    return "  ·  ".join(parts)


def why(verdict: Verdict, unit: TimeUnit) -> str:
    """The cause of the action in a few words, with the figures behind it."""
    if verdict.decision is None or verdict.action is Action.NONE:
        return ""
    cause, reading, detail = verdict.decision.cause, verdict.reading, verdict.decision.detail
    if detail:
        detail = (detail if verdict.failed else first_sentence(detail)).removesuffix(".")
    elif cause is Cause.NO_LIFE and verdict.elapsed and verdict.until:
        detail = say("it ended on {date}", date=verdict.until)
    elif cause in (Cause.SPENT, Cause.NO_LIFE) and reading and not verdict.failed:
        detail = "; ".join(map(_against_limit, (reading, *reading.others)))
    elif cause is Cause.MISSED and verdict.next_inspection_date:
        detail = say("due by {date}", date=verdict.next_inspection_date)
    elif cause.action in (Action.PLAN, Action.INSPECT) and (left := life_left(verdict, unit)):
        detail = say("{life} left", life=left)
    text = ": ".join(filter(None, [_cause(verdict, cause), detail]))
    if verdict.failed and reading and reading.is_past:
        text = "; ".join([text, *map(_against_limit, (reading, *reading.others))])
    if cause is Cause.UNKNOWN and reading and not reading.derived:
        text += f"; {say('last reading {value}', value=reading.with_unit(reading.value))}"
    # Measuring comes first, but must not hide an end that is near.
    if cause.action is Action.MEASURE and verdict.remaining and not verdict.more_than:
        left = life_left(verdict, unit)
        gap = " " if text.endswith("?") else "; "
        text += gap + say("{life} left", life=left) if left else ""
    return text


def _against_limit(reading: LastReading) -> str:
    value, limit = map(reading.with_unit, (reading.value, reading.limit))
    return say("{name} {value}, limit {limit}", name=reading.name, value=value, limit=limit)


def life_left(verdict: Verdict, unit: TimeUnit) -> str:
    if verdict.more_than:
        return say("more than {life:time_down}", unit, life=verdict.more_than)
    known = verdict.remaining is not None and math.isfinite(verdict.remaining)
    return say("{life:time_down}", unit, life=verdict.remaining) if known else ""


def life_cells(verdict: Verdict) -> list[Value]:
    """The life left and its last day, for a table."""
    if verdict.more_than:
        return [f">{formats.NBSP}{formats.down(verdict.more_than)}", None]
    return [
        verdict.remaining if math.isfinite(verdict.remaining or 0) else None,
        None if verdict.status is Status.SPENT else verdict.until,
    ]


def _cause(verdict: Verdict, cause: Cause) -> str:
    if verdict.decision and verdict.decision.stake > 0:
        return _("Past its economic life")
    return _("Recorded as failed") if verdict.failed else _(_CAUSES[cause])


def past_limit(reading: LastReading) -> str:
    if reading.value == reading.limit:
        template = N_("No life is left: {name} has reached its limit of {limit}.")
    else:
        template = N_("No life is left: {name} is {value}, past its limit of {limit}.")
    value, limit = map(reading.with_unit, (reading.value, reading.limit))
    text = say(template, name=reading.name, value=value, limit=limit)
    others = "; ".join(map(_against_limit, reading.others))
    return " ".join([text, say("Also: {readings}.", readings=others)]) if others else text


def from_judged_date(verdict: Verdict, unit: TimeUnit) -> str:
    """A life that has run on since its reading, or that the verdict does not take as it is."""
    values = {"until": verdict.until, "read": verdict.read_on, "date": verdict.as_of}
    if verdict.more_than:
        return say("More than {life:time_down}.", unit, life=verdict.more_than)
    if verdict.status is Status.OVERDUE and not verdict.elapsed:
        return _("No safe life is left.")
    if verdict.as_of is None:
        return say("At least {life:time_down}.", unit, life=verdict.remaining)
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
    if verdict.failed and not name:
        return _("It is recorded as failed.")
    if verdict.failed:
        return say("The worst is {name}, which is recorded as failed.", name=name)
    if verdict.decision and verdict.decision.stake > 0:
        return say("The worst is {name}: {reason}.", name=name, reason=verdict.decision.detail)
    if verdict.status is Status.SPENT and (reading := verdict.reading):
        value, limit = map(reading.with_unit, (reading.value, reading.limit))
        return say(
            "The worst is {name}, with {parameter} at {value} against a limit of {limit}.",
            name=name,
            parameter=reading.name,
            value=value,
            limit=limit,
        )
    if verdict.remaining is None or math.isinf(verdict.remaining):
        return _("No element shows wear, so no life can be estimated.")
    if verdict.more_than:
        template = N_("The shortest life is that of {name}: more than {life:time_down}.")
        return say(template, unit, name=name, life=verdict.more_than)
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
    if verdict.remaining and (text := _BOUNDS.get(verdict.bound_by or "")):
        found.append(Message(f"held_to_{verdict.bound_by}", _(text), rank=Rank.ROUTINE))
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
