"""A verdict for each part of a survey, and for each element by its worst part."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import TYPE_CHECKING

from resurs_app.analysis import verdict_texts
from resurs_app.analysis.life import Life
from resurs_app.analysis.survey_views import (
    ElementRow,
)
from resurs_app.analysis.verdict import Verdict
from resurs_app.mapping.audit.standing import MATTERS
from resurs_app.messages import Message
from resurs_app.register.elements import JOINT
from resurs_app.register.register import Register

if TYPE_CHECKING:
    from resurs_app.analysis.survey import ElementLife, Survey


def _faster_rate(register: Register, element: int, life: Life, verdict: Verdict) -> Message | None:
    reading, length = life.reading, verdict.more_than or life.checked[1]
    for name, rates, doubt in register.stated_rates:
        faster = reading and reading.name == name and rates[element] > (life.rate or 0)
        margin = abs(reading.value - reading.limit) if reading else 0
        if faster and margin < (1 - MATTERS) * length * rates[element]:
            return doubt
    return None


def _spent_spot(register: Register, element: int, verdict: Verdict) -> str:
    """Where an element that is judged by several spots together is past its limit."""
    reading = verdict.reading
    if not (reading and reading.is_past and reading.name in register.values and len(register.rows)):
        return ""
    own = register.elements.readings(element)
    places = register.places[own[register.values[reading.name].low[own] == reading.value]]
    spot = register.naming.spots[places[-1]] if len(places) else ""
    several = len(set(register.places[own].tolist())) > 1
    return JOINT.join([register.elements.names[element], spot]) if spot and several else ""


def judged_parts(survey: "Survey", lives: Mapping[int, "ElementLife"]) -> list[ElementRow]:
    elements, judge = survey.elements, survey.judge
    rows = []
    told = set(survey.notes)
    for element, owner in enumerate(elements.owners.tolist()):
        if element in survey.evidence:
            continue
        name, own = elements.owner_names[owner], elements.names[element]
        part = "" if own == name else own
        if error := elements.errors.get(element):
            verdict = survey.without_life(element, error.text)
            if error.code == "failed" and not verdict.failed and verdict.reading:
                error = replace(error, text=verdict_texts.past_limit(verdict.reading))
            row = ElementRow(element, name, part, verdict, error=error)
        else:
            found = lives[element]
            verdict = judge.verdict(found.life)
            doubts = (warning for warning in found.warnings if warning.is_doubt)
            doubt = elements.doubts.get(element) or next(doubts, None)
            if doubt := doubt or _faster_rate(survey.register, element, found.life, verdict):
                verdict = verdict.doubted(doubt.text)
            cells, rate, warnings = found.cells, found.life.rate, found.warnings
            if doubt and doubt not in warnings and doubt not in told:
                warnings = [doubt, *warnings]
            row = ElementRow(element, name, part, verdict, cells, warnings, rate)
        if where := part or _spent_spot(survey.register, element, row.verdict):
            row = replace(row, verdict=replace(row.verdict, part=where))
        if survey.ratings:
            row = replace(row, rating=survey.ratings.of(element, row.verdict, row.rate))
        rows.append(row)
    return rows


def worst_parts(parts: Sequence[ElementRow]) -> list[ElementRow]:
    """For each element that the user named, the part whose status is the gravest.

    Its action is the gravest of any part.
    """
    worst: dict[str, ElementRow] = {}
    for row in parts:
        if other := worst.get(row.name):
            row, other = sorted((other, row), key=lambda own: own.gravity)
            decision = other.verdict.decision
            row = replace(row, verdict=row.verdict.no_milder_than(decision))
            if row.rating and other.rating:
                row = replace(row, rating=row.rating.with_weakest(other.rating))
        worst[row.name] = row
    return list(worst.values())
