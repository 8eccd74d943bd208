"""Who must do what by when: every element of a project that is not green."""

import math
from collections.abc import Sequence

from resurs_app.analysis.governing import Judged
from resurs_app.analysis.survey import SurveyAnswer
from resurs_app.analysis.verdict import Verdict
from resurs_app.analysis.verdict_texts import why
from resurs_app.language import _
from resurs_app.presentation.action import Action
from resurs_app.presentation.blocks import BY_ELEMENT, Column, Listing, Value


def needing_action(elements: Sequence[Judged]) -> list[Judged]:
    return [item for item in elements if item.verdict.action not in (None, Action.NONE)]


def action_listing(elements: Sequence[Judged]) -> Listing:
    """It names the analysis where there are several."""
    several = len({item.source for item in elements}) > 1
    titles = [_("Action"), _("Element"), _("By"), _("Why"), *[_("Analysis")] * several]
    rows = [[*_cells(item), *[item.source] * several] for item in needing_action(elements)]
    return Listing(_("Action list"), [*map(Column, titles)], rows, BY_ELEMENT)


def planner_listing(elements: Sequence[Judged]) -> Listing:
    """The same with a column for each column that names the elements, to sort and filter by."""
    due = needing_action(elements)
    answers = {id(answer): answer for item in due if (answer := item.outcome.answer)}
    namings = {key: own.namings() for key, own in answers.items() if isinstance(own, SurveyAnswer)}
    names = [namings.get(id(item.outcome.answer), {}).get(item.name, {}) for item in due]
    headings = list(dict.fromkeys(heading for own in names for heading in own))
    rows: list[list[Value]] = []
    for item, own in zip(due, names, strict=True):
        verdict, reading = item.verdict, item.verdict.reading
        limit = None if reading is None or math.isnan(reading.limit) else reading.limit
        badge, name, day, reason = _cells(item)
        rows.append(
            [
                *(str(badge)[2:], day, name, *map(own.get, headings), reason),
                *((reading.name, reading.value, limit) if reading else [None] * 3),
                *(reading.unit if reading else None, verdict.read_on),
                *(_life(verdict), item.outcome.unit.label, item.source),
            ]
        )
    titles = [
        *(_("Action"), _("By"), _("Full name"), *headings, _("Why"), _("Parameter")),
        *(_("Last reading"), _("Limit"), _("Unit"), _("Read on"), _("Life left")),
        *(_("Unit of time"), _("Analysis")),
    ]
    return Listing(_("Action list"), [*map(Column, titles)], rows)


def _life(verdict: Verdict) -> float | None:
    """A number, so that the planner can sort by it. It is rounded down, as on the screen."""
    life = verdict.more_than or verdict.remaining
    return None if life is None or math.isinf(life) else math.floor(round(100 * life, 9)) / 100


def _cells(item: Judged) -> list[Value]:
    verdict = item.verdict
    now = verdict.action in (Action.ACT, Action.MEASURE)
    day = verdict.action_by or (_("now") if now else None)
    return [
        verdict.badge,
        verdict.part or item.name or item.source,
        day,
        why(verdict, item.outcome.unit),
    ]
