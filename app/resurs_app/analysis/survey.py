"""The answer for a survey: many elements ranked by their life."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property

from resurs_app.analysis.answer import Answer, Record
from resurs_app.analysis.elements import Elements
from resurs_app.analysis.task import Task
from resurs_app.language import _, formats, say, say_count
from resurs_app.messages import Message, UserError
from resurs_app.presentation.blocks import Block, Column, Heading, Listing, Text, Value
from resurs_app.presentation.chart import Axis, Bars, Chart, Line, Mark, Moment, Panel, named_rows
from resurs_engine import checks
from resurs_engine.progress import Progress, silent

_BARS = 10


@dataclass(frozen=True)
class ElementLife:
    """One element's headline `life`, its JSON keys, and its cells under the method's columns."""

    life: float
    record: Record
    cells: Sequence[Value]
    warnings: Sequence[Message]


class SurveyAnswer(Answer):
    """`lives` has every element that is not in `elements.errors`, by its index.

    `headline` is the JSON key of the life that ranks them. `detail` computes one element's full
    answer. `notes` are warnings about the survey as a whole.
    """

    def __init__(
        self,
        task: Task,
        elements: Elements,
        lives: dict[int, ElementLife],
        *,
        headline: str,
        columns: Sequence[Column],
        detail: Callable[[int, Progress], Answer],
        notes: Sequence[Message] = (),
        seed: int | None = None,
    ) -> None:
        if not lives:
            reason = elements.errors[min(elements.errors)]
            raise UserError(reason.code, reason.text, reason.field)
        self._task, self._elements, self._lives = task, elements, lives
        self._headline, self._columns, self._detail = headline, columns, detail
        self._required: float | None = task.values["required_life"]
        if self._required is not None:
            checks.positive(self._required, "required_life")
        self._ranked = sorted(lives, key=lambda index: (lives[index].life, elements.names[index]))
        self._order = [*self._ranked, *sorted(elements.errors)]
        self.warnings = [*self._own_warnings(), *notes]
        self.seed = seed

    def element(self, rank: int, progress: Progress = silent) -> Answer:
        """The full answer behind a row of `listing`; raises `UserError` for one that has none."""
        index = self._order[rank]
        if reason := self._elements.errors.get(index):
            raise UserError(reason.code, reason.text, reason.field)
        return self._detail(index, progress)

    def record(self) -> Record:
        record = {
            self._headline: self._lives[self._ranked[0]].life,
            "elements": [self._element_record(index) for index in self._order],
        }
        if self._required is not None:
            record["short_of_required"] = self._short_count()
        return record

    def sentence(self) -> str:
        life, name = self._lives[self._ranked[0]].life, self._elements.names[self._ranked[0]]
        if math.isinf(life):
            return _("No element shows wear, so no life can be estimated.")
        return say_count(
            "Of {count} element, the shortest life is that of {name}: {life:time_down}.",
            "Of {count} elements, the shortest life is that of {name}: {life:time_down}.",
            len(self._lives),
            self._task.unit,
            name=name,
            life=life,
        )

    def remarks(self) -> list[str]:
        if self._required is None:
            return []
        return [
            self._task.say(
                "Elements short of the required life ({required:time_exact}): {short} of {count}.",
                required=self._required,
                short=self._short_count(),
                count=len(self._lives),
            )
        ]

    @cached_property
    def listing(self) -> Listing:
        life = Column(say("Life, {unit}", unit=self._task.unit.label), formats.down)
        columns = [Column(_("Element")), life, *self._columns, Column(_("Note"))]
        return Listing(_("Elements"), columns, [self._row(index) for index in self._order])

    def charts(self) -> list[Chart]:
        finite = [index for index in self._ranked if math.isfinite(self._lives[index].life)]
        if not finite:
            return []
        lives = [self._lives[index].life for index in finite]
        time = Axis(say("Residual life, {unit}", unit=self._task.unit.label), (0, None))
        required: list[Mark] = []
        if self._required is not None:
            required = [Moment(self._required, _("Required life"), "limit")]
        names = [self._elements.names[index] for index in finite[:_BARS]]
        shortest = lives[:_BARS]
        texts = [formats.down(life) for life in shortest]
        bars = Bars(range(len(names)), [0] * len(names), shortest, _("Life"), texts=texts)
        charts = [Chart(_("Shortest lives"), [Panel(time, named_rows(names), [bars, *required])])]
        if len(finite) > _BARS:
            count = Axis(_("Elements with this life or less"), (0, None))
            curve = Line(lives, range(1, len(lives) + 1), _("Elements"))
            charts.append(Chart(_("All elements"), [Panel(time, count, [curve, *required])]))
        return charts

    def working(self) -> list[Block]:
        name = self._elements.names[self._ranked[0]]
        return [
            self.listing,
            Heading(say("The element with the shortest life: {name}", name=name)),
            Text(self._shortest.sentence()),
            *self._shortest.working(),
        ]

    def assumptions(self) -> Sequence[str]:
        return self._shortest.assumptions()

    @cached_property
    def _shortest(self) -> Answer:
        return self.element(0)

    def _is_short(self, life: float) -> bool:
        # Outward rounding must not fail an element that meets the requirement exactly.
        return self._required is not None and life < self._required * (1 - 1e-12)

    def _short_count(self) -> int:
        return sum(self._is_short(element.life) for element in self._lives.values())

    def _own_warnings(self) -> list[Message]:
        warnings = [e for e in self._elements.errors.values() if e.code == "unnamed_rows"]
        if refused := len(self._elements.errors) - len(warnings):
            text = say_count(
                "{count} element could not be computed; the end of the table gives the reason.",
                "{count} elements could not be computed; the end of the table gives the reasons.",
                refused,
            )
            warnings.append(Message("elements_refused", text))
        if spent := sum(element.life == 0 for element in self._lives.values()):
            text = say_count(
                "{count} element has no life left.", "{count} elements have no life left.", spent
            )
            warnings.append(Message("elements_spent", text))
        return warnings

    def _element_record(self, index: int) -> Record:
        name = self._elements.names[index]
        if reason := self._elements.errors.get(index):
            return {"name": name, "error": reason.record(), "warnings": []}
        life = self._lives[index]
        return {"name": name, **life.record, "warnings": [w.record() for w in life.warnings]}

    def _row(self, index: int) -> list[Value]:
        name = self._elements.names[index]
        if reason := self._elements.errors.get(index):
            return [name, None, *[None] * len(self._columns), reason.text]
        life = self._lives[index]
        notes = [_("Short of the required life.")] if self._is_short(life.life) else []
        notes += [warning.text for warning in life.warnings]
        return [name, life.life if math.isfinite(life.life) else None, *life.cells, " ".join(notes)]
