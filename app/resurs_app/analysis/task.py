"""All that a method is given to compute one analysis."""

import datetime
from dataclasses import dataclass
from functools import cached_property

from resurs_app.analysis.method import Method
from resurs_app.analysis.notice_texts import NOTICE_TEXTS
from resurs_app.forms import Entry, Values
from resurs_app.forms.lists import place_of
from resurs_app.language import formats, say
from resurs_app.language.time_units import TimeUnit
from resurs_app.messages import Message
from resurs_app.presentation.blocks import Column
from resurs_engine.notices import FieldPath, Notice
from resurs_engine.progress import Progress, silent


@dataclass(frozen=True)
class Task:
    """`values` are the form's, read and checked; `inspected` is the project's date, if given."""

    method: Method
    entry: Entry
    values: Values
    unit: TimeUnit
    inspected: datetime.date | None = None
    progress: Progress = silent

    def say(self, template: str, /, **values: object) -> str:
        """As `language.say`, with lengths of time in the analysis's unit."""
        return say(template, self.unit, **values)

    def place(self, path: FieldPath) -> str:
        return place_of(self.method.all_fields, self.entry, path)

    def warning(self, notice: Notice) -> Message:
        """An engine notice in the method's words."""
        text = self.say(self._wording[notice.code], **notice.values)
        return Message(notice.code, text, notice.field)

    def error(self, notice: Notice) -> Message:
        """The same, after the name of its field."""
        return self.placed(self.warning(notice))

    def placed(self, problem: Message) -> Message:
        place = self.place(problem.field)
        text = f"{place}: {problem.text}" if place else problem.text
        return Message(problem.code, text, problem.field)

    def life_column(self, template: str) -> Column:
        """A column of lower bounds, whose title has a place for the unit of time."""
        return Column(say(template, unit=self.unit.label), formats.down)

    def date_after(self, length: float) -> datetime.date | None:
        """The day that lies `length` after the inspection, where that can be told."""
        return self.unit.date_after(self.inspected, length)

    @cached_property
    def _wording(self) -> dict[str, str]:
        return {**NOTICE_TEXTS, **self.method.wording}
