"""All that a method is given to compute one analysis."""

import datetime
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Generic, NamedTuple, TypeVar

from resurs_app.analysis.notice_texts import NOTICE_TEXTS
from resurs_app.analysis.verdict import Judge
from resurs_app.forms import Entry, Field
from resurs_app.forms.lists import place_of
from resurs_app.language import formats, say
from resurs_app.language.time_units import TimeUnit
from resurs_app.messages import Message, Rank, Ranked
from resurs_app.presentation.action import ANY_REMEDY, Remedy
from resurs_app.presentation.blocks import Column
from resurs_app.register.timing.axis import TimeAxis
from resurs_engine import checks
from resurs_engine.notices import FieldPath, Notice
from resurs_engine.progress import Progress, silent

Inputs_co = TypeVar("Inputs_co", covariant=True)


class Term(NamedTuple):
    """In the analysis's unit of time. Without a `start` it counts from the verdicts' date."""

    length: float
    start: datetime.date | None


@dataclass(frozen=True)
class Task(Generic[Inputs_co]):
    """`inputs` are the form's values, read and checked; `inspected` is the project's date.

    `without_latest` asks for the answer as it stood before the table's latest inspection.
    `notice` and `remedy` are the judge's, and `term` is the one that the inspector assigns.
    """

    inputs: Inputs_co
    entry: Entry
    fields: Sequence[Field]
    notice_texts: Mapping[str, str]
    unit: TimeUnit
    inspected: datetime.date | None = None
    progress: Progress = silent
    without_latest: bool = False
    notice: float | None = None
    remedy: Remedy = ANY_REMEDY
    term: Term | None = None

    def say(self, template: str, /, **values: object) -> str:
        """As `language.say`, with lengths of time in the analysis's unit."""
        return say(template, self.unit, **values)

    def place(self, path: FieldPath) -> str:
        return place_of(self.fields, self.entry, path)

    def warning(self, notice: Notice) -> Message:
        """An engine notice in the method's words."""
        wording = self.notice_texts.get(notice.code) or NOTICE_TEXTS[notice.code]
        rank = wording.rank if isinstance(wording, Ranked) else Rank.PLAIN
        return Message(notice.code, self.say(wording, **notice.values), notice.field, rank=rank)

    def error(self, notice: Notice) -> Message:
        """The same, after the name of its field."""
        return self.placed(self.warning(notice))

    def placed(self, problem: Message) -> Message:
        place = self.place(problem.field)
        text = f"{place}: {problem.text}" if place else problem.text
        if place and problem.code == "missing":
            text = say(
                "For an answer, fill in “{place}”. {advice}", place=place, advice=problem.text
            )
        return replace(problem, text=text)

    def life_column(self, template: str) -> Column:
        """A column of lower bounds, whose title has a place for the unit of time."""
        return Column(say(template, unit=self.unit.label), formats.down)

    def judge(self, required: float | None, latest_day: datetime.date | None = None) -> Judge:
        """`latest_day` is the last date in the table, which stands in for the project's."""
        if required is not None:
            checks.positive(required, "required_life")
        return Judge(self.unit, self.inspected or latest_day, required, self.notice, self.remedy)

    def term_after(self, judge: Judge) -> float | None:
        """What is left of the term on the judge's date."""
        if self.term is None:
            return None
        length, start = self.term
        days = (judge.as_of - start).days if judge.as_of and start and self.unit.calendar else 0
        return max(length - days / (self.unit.days or 1), 0.0)

    @property
    def from_today(self) -> TimeAxis:
        """The axis on which 0 is the project's date."""
        return TimeAxis(self.unit).pinned(self.inspected)
