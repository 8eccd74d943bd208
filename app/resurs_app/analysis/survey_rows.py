"""What the rows of a survey say beyond their lives, and which part speaks for an element."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace

from resurs_app.analysis.life import Life
from resurs_app.analysis.survey_views import ElementRow
from resurs_app.analysis.verdict import Verdict
from resurs_app.mapping.audit.standing import MATTERS
from resurs_app.messages import Message, Rank
from resurs_app.presentation.status import Status
from resurs_app.register.elements import JOINT
from resurs_app.register.register import Register


def faster_rate(register: Register, element: int, life: Life, verdict: Verdict) -> Message | None:
    """The doubt about a rate that the sheet states, where that rate would shorten this life."""
    reading, length = life.reading, verdict.more_than or life.checked[1]
    for name, rates, doubt in register.stated_rates:
        faster = reading and reading.name == name and rates[element] > (life.rate or 0)
        margin = abs(reading.value - reading.limit) if reading else 0
        if faster and margin < (1 - MATTERS) * length * rates[element]:
            return doubt
    return None


def spent_spot(register: Register, element: int, verdict: Verdict) -> str:
    """Where an element that is judged by several spots together is past its limit."""
    reading = verdict.reading
    if not (reading and reading.is_past and reading.name in register.values and len(register.rows)):
        return ""
    own = register.elements.readings(element)
    places = register.places[own[register.values[reading.name].low[own] == reading.value]]
    spot = register.naming.spots[places[-1]] if len(places) else ""
    several = len(set(register.places[own].tolist())) > 1
    return JOINT.join([register.elements.names[element], spot]) if spot and several else ""


def worst_parts(parts: Sequence[ElementRow]) -> list[ElementRow]:
    """For each element that the user named, the part whose status is the gravest.

    Its action is the gravest of any part.
    """
    by_name: dict[str, list[ElementRow]] = defaultdict(list)
    for row in parts:
        by_name[row.name].append(row)
    return [own[0] if len(own) == 1 else _speaking(own) for own in by_name.values()]


def _speaking(parts: Sequence[ElementRow]) -> ElementRow:
    row, *others = sorted(parts, key=lambda own: own.gravity)
    living = [own for own in others if own.verdict.remaining and not own.verdict.open_ended]
    # A spot that cannot be judged must not hide the short life of another.
    if row.error and row.verdict.status is Status.UNKNOWN and living:
        others.insert(0, row)
        verdict = replace(living[0].verdict, status=Status.UNKNOWN)
        unknown = replace(row.error, text=f"{row.part}: {row.error.text}", rank=Rank.DOUBT)
        row = replace(living[0], verdict=verdict, warnings=[unknown, *living[0].warnings])
    for other in others:
        row = replace(row, verdict=row.verdict.no_milder_than(other.verdict.decision))
        if row.rating and other.rating:
            row = replace(row, rating=row.rating.with_weakest(other.rating))
    return row
