"""What the result panel shows, prepared off the GUI thread."""

from collections.abc import Sequence
from dataclasses import dataclass
from importlib import import_module

from resurs_app.analysis.answer import Answer
from resurs_app.analysis.fallen_due import colour_today, due_today
from resurs_app.analysis.run import Outcome
from resurs_app.analysis.survey import SurveyAnswer
from resurs_app.analysis.work_list import Item, work_list
from resurs_app.language import _
from resurs_app.messages import Message
from resurs_app.presentation.blocks import Block, Heading, Listing, Text
from resurs_app.presentation.chart import Chart
from resurs_app.presentation.grid_map import GridMap


@dataclass(frozen=True)
class Content:
    """For a survey, `elements` takes the place of the working, with `tips` by row.

    `levels` is the number of columns that name an element.
    """

    colour: str
    status_line: str
    sentence: str
    remarks: Sequence[str]
    work: Sequence[Item]
    routine: Sequence[Message]
    charts: Sequence[Chart]
    working: Sequence[Block]
    elements: Listing | None = None
    tips: Sequence[str] = ()
    levels: int = 1
    maps: Sequence[GridMap] = ()
    figures: Sequence[Block] = ()


@dataclass(frozen=True)
class Prepared:
    outcome: Outcome
    content: Content | None


def prepare(outcome: Outcome) -> Prepared:
    if outcome.answer is None:
        return Prepared(outcome, None)
    # Loading matplotlib here spares the GUI thread a stall before the first chart.
    import_module("resurs_app.charts.drawing")
    return Prepared(outcome, content_of(outcome.answer, outcome.warnings))


def content_of(answer: Answer, warnings: Sequence[Message]) -> Content:
    due = due_today(answer)
    head = (
        colour_today(answer, due),
        answer.status_line(),
        answer.sentence(),
        [*[f"⚠ {due}"] * bool(due), *answer.remarks()],
        work_list(answer, warnings),
        [warning for warning in warnings if warning.is_routine],
        answer.charts(),
    )
    if isinstance(answer, SurveyAnswer):
        tips = [" ".join(note.text for note in row.notes) for row in answer.rows]
        return Content(*head, (), answer.brief_listing, tips, answer.levels, answer.maps())
    assumptions: list[Block] = [Heading(_("Assumptions")), *map(Text, answer.assumptions())]
    return Content(*head, working=[*answer.whole_working(), *assumptions], figures=answer.figures())
