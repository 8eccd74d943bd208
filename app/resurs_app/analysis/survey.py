"""The answer for a survey: many elements, each with a verdict, the most urgent first."""

from collections import Counter
from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np

from resurs_app.analysis import verdict_texts
from resurs_app.analysis.answer import Answer, Record, Refused
from resurs_app.analysis.life import Life
from resurs_app.analysis.rating import CAUTION, Ratings, rating_listing, weakest_sentences
from resurs_app.analysis.survey_map import survey_maps
from resurs_app.analysis.survey_rows import faster_rate, spent_spot, worst_parts
from resurs_app.analysis.survey_views import (
    ElementRow,
    brief_listing,
    figures_listing,
    first_names,
    full_listing,
    life_charts,
    shared_notes,
)
from resurs_app.analysis.verdict import Judge, Verdict
from resurs_app.language import N_, _, say, say_count
from resurs_app.messages import Message, Rank, UserError
from resurs_app.presentation.action import Action
from resurs_app.presentation.blocks import Block, Column, Heading, Listing, Text, Value
from resurs_app.presentation.chart import Chart
from resurs_app.presentation.grid_map import GridMap
from resurs_app.presentation.status import Status
from resurs_app.register.columns import column_title, labels
from resurs_app.register.elements import Elements, filled_down
from resurs_app.register.limits_check import LastReadings
from resurs_app.register.register import Register
from resurs_engine.notices import InputError
from resurs_engine.progress import Progress, silent


@dataclass(slots=True)
class ElementLife:
    """One element's headline `life`, its JSON keys, and its cells under the method's columns.

    `more` works out the keys that nothing but JSON needs, given the element's rank from 0.
    """

    life: Life
    record: Record
    cells: Sequence[Value]
    warnings: Sequence[Message]
    more: Callable[[int], Record] = lambda _rank: {}


@dataclass(frozen=True, kw_only=True)
class Survey:
    """What a method offers for a table of elements.

    `lives` computes every element that it does not refuse in `elements.errors`, and `detail` one
    element's full answer. `headline` is the JSON key of the life. `notes`, `remarks` and
    `record` are about the whole. The `columns` at the places `brief` stand beside the verdict.
    The elements that are only `evidence` for the others are not listed.
    """

    register: Register
    judge: Judge
    readings: LastReadings
    lives: Callable[[], Mapping[int, ElementLife]]
    detail: Callable[[int, Progress], Answer]
    headline: str
    columns: Sequence[Column]
    notes: Sequence[Message]
    seed: int | None = None
    remarks: Sequence[str] = ()
    record: Record = field(default_factory=dict)
    brief: Sequence[int] = ()
    ratings: Ratings | None = None
    evidence: Collection[int] = ()

    @property
    def elements(self) -> Elements:
        return self.register.elements

    def answer(self, split: bool, progress: Progress) -> Answer:
        """The ranking where the user has `split` the table; otherwise its one or worst element."""
        for element in sorted(self.register.unfit):
            words = self.register.unfit[element]
            text = say("It is recorded as failed: “{words}”.", words=words)
            text = text if words else _("It is recorded as failed.")
            self.elements.errors[element] = Message("failed", text)
        split = split or bool(self.register.unfit)
        answer = SurveyAnswer(self, self.lives()) if split else self._worst(progress)
        if self.ratings:
            answer.warnings.append(Message("rule_caution", _(CAUTION), rank=Rank.ROUTINE))
        answer.has_history, answer.unread = self.register.has_history, self.register.unread
        return answer

    def without_life(self, element: int, reason: str = "") -> Verdict:
        register = self.register
        reading, failed = self.readings.of(element), element in register.unfit
        reason = register.unfit.get(element, reason)
        return self.judge.without_life(reading, register.day_read(element), reason, failed)

    def judged_parts(self, lives: Mapping[int, ElementLife]) -> list[ElementRow]:
        elements, judge = self.elements, self.judge
        rows = []
        told = set(self.notes)
        for element, owner in enumerate(elements.owners.tolist()):
            if element in self.evidence:
                continue
            name, own = elements.owner_names[owner], elements.names[element]
            part = "" if own == name else own
            if error := elements.errors.get(element):
                verdict = self.without_life(element, error.text)
                if error.code == "failed" and not verdict.failed and verdict.reading:
                    error = replace(error, text=verdict_texts.past_limit(verdict.reading))
                row = ElementRow(element, name, part, verdict, error=error)
            else:
                found = lives[element]
                verdict = judge.verdict(found.life)
                doubts = (warning for warning in found.warnings if warning.is_doubt)
                doubt = elements.doubts.get(element) or next(doubts, None)
                if doubt := doubt or faster_rate(self.register, element, found.life, verdict):
                    verdict = verdict.doubted(doubt.text)
                cells, rate, warnings = found.cells, found.life.rate, found.warnings
                if doubt and doubt not in warnings and doubt not in told:
                    warnings = [doubt, *warnings]
                row = ElementRow(element, name, part, verdict, cells, warnings, rate)
            if where := part or spent_spot(self.register, element, row.verdict):
                row = replace(row, verdict=replace(row.verdict, part=where))
            if self.ratings:
                row = replace(row, rating=self.ratings.of(element, row.verdict, row.rate))
            rows.append(row)
        return rows

    def _worst(self, progress: Progress) -> Answer:
        element, notes, row = 0, [], None
        compared = self.ratings or self.register.stated_rates
        if len(self.elements) > 1 or (compared and not self.elements.errors):
            (row,) = worst_parts(self.judged_parts(self.lives()))
            element = row.element
        if len(self.elements) > 1:
            text = say(
                "The table holds {count} elements or spots. They are not averaged: this is the "
                "answer for the worst, {name}. To list them all, choose their column under “Split "
                "into elements by”.",
                count=len(self.elements),
                name=self.elements.names[element],
            )
            notes.append(Message("worst_part", text, ("by",), rank=Rank.UNSAFE))
        try:
            self.elements.raise_if_refused(element)
            answer = self.detail(element, progress)
        except (UserError, InputError) as error:
            raise Refused(error, self.without_life(element)) from error
        answer.verdict = answer.verdict.no_milder_than(row.verdict.decision if row else None)
        answer.rating = row.rating if row else None
        doubts = [own for own in self.elements.doubts.values() if own not in self.notes][:1]
        doubts += [own for own in (row.warnings if row else ()) if own.code == "faster_rate"]
        answer.warnings = [*notes, *doubts, *answer.warnings, *self.notes]
        return answer


class SurveyAnswer(Answer):
    """`rows` are ranked by their action. The JSON and the sentence go by the life.

    `parts` has every spot that is judged by itself, and `summaries` sum up their warnings.
    """

    def __init__(self, survey: Survey, lives: Mapping[int, ElementLife]) -> None:
        self._survey, self._lives = survey, lives
        self.parts = survey.judged_parts(lives)
        self._by_life = sorted(worst_parts(self.parts), key=lambda row: row.order)
        self.rows = sorted(self._by_life, key=lambda row: row.verdict.priority)
        self.notes = shared_notes(self.rows)
        first = self._by_life[0]
        if not lives and first.verdict.status is Status.UNKNOWN:
            survey.elements.raise_if_refused(min(survey.elements.errors))
        found = Counter(row.verdict.status for row in self.rows)
        self._counts = {status: found[status] for status in Status}
        due = (row.verdict.next_inspection_date for row in self.rows)
        verdict = replace(
            first.verdict,
            status=next(status for status in Status if found[status]),
            decision=self.rows[0].verdict.decision,
            required=survey.judge.required,
            next_inspection_date=min(filter(None, due), default=None),
            governing=first.name,
            counts=self._counts,
        )
        self.summaries = self._own_warnings()
        warnings = [*self.summaries, *survey.notes]
        super().__init__(verdict, survey.judge.unit, warnings, survey.seed)

    def element(self, rank: int, progress: Progress = silent) -> Answer:
        """The full answer behind a row of `listing`; raises `UserError` for one that has none."""
        return self._detail(self.rows[rank], progress)

    def _detail(self, row: ElementRow, progress: Progress) -> Answer:
        self._survey.elements.raise_if_refused(row.element)
        answer = self._survey.detail(row.element, progress)
        answer.verdict = answer.verdict.no_milder_than(row.verdict.decision)
        answer.rating = row.rating
        return answer

    def _called(self, row: ElementRow) -> str:
        """A bare number names nothing in a sentence, so it gets its heading and its spot."""
        register = self._survey.register
        if any(map(str.isalpha, row.name)) or len(register.naming.by) != 1:
            return row.name
        return f"{column_title(register.table, register.naming.by[0])} {row.part or row.name}"

    def verdicts(self) -> dict[str, Verdict]:
        return {row.name: row.verdict for row in self.rows}

    def namings(self) -> dict[str, dict[str, str]]:
        """For each element, what each of the columns that name it holds."""
        register = self._survey.register
        table, layout = register.table, register.layout
        columns = {
            table.columns[index]: filled_down(table, index, layout.filled, [])
            for index in register.naming.by
        }
        firsts = (layout.at[register.elements.readings(row.element)[0]] for row in self.rows)
        return {
            row.name: {heading: names[at] or "" for heading, names in columns.items()}
            for row, at in zip(self.rows, firsts if columns else (), strict=False)
        }

    def record(self) -> Record:
        lengths = [found.life.length for found in self._lives.values()]
        spent = [0.0] * bool(self._counts[Status.SPENT])
        record = {
            self._survey.headline: min(lengths + spent),
            **self._survey.record,
            "elements": [self._element_record(*ranked) for ranked in enumerate(self._by_life)],
        }
        if self.verdict.required is not None:
            record["short_of_required"] = self._failing
        return record

    def sentence(self) -> str:
        return self.finding()

    def finding(self) -> str:
        dearest = self.verdict.decision is not None and self.verdict.decision.stake > 0
        first, count = (self.rows if dearest else self._by_life)[0], len(self.rows)
        worst = verdict_texts.of_element(self._called(first), first.verdict, self.unit)
        if count == 1 and first.verdict.remaining is not None:
            return worst
        needing = sum(row.verdict.action is not Action.NONE for row in self.rows)
        if needing and needing == self._counts[Status.UNKNOWN]:
            lead = say("{unknown} of {count} cannot be judged.", unknown=needing, count=count)
        elif needing:
            lead = say("Action is needed for {failing} of {count}.", failing=needing, count=count)
        else:
            lead = say_count(
                "{count} element is fit for service.",
                "All {count} elements are fit for service.",
                count,
            )
        return f"{lead} {worst}"

    def remarks(self) -> list[str]:
        counts = Counter(row.verdict.badge for row in self.rows)
        remarks = ["; ".join(f"{badge}: {count}" for badge, count in counts.items()) + "."]
        later = [row for row in self.rows if row.verdict.action not in (Action.ACT, Action.MEASURE)]
        if days := [day for row in later if (day := row.verdict.next_inspection_date)]:
            day = min(days)
            names = [self._called(row) for row in later if row.verdict.next_inspection_date == day]
            template = N_("The first inspection is due by {date}.")
            if len(later) < len(self.rows):
                template = N_("Of the others, inspect first, by {date}: {names}.")
            elif len(names) < len(later):
                template = N_("Inspect first, by {date}: {names}.")
            remarks.append(say(template, date=day, names=first_names(names)))
        living = next((row for row in self._by_life if row.verdict.remaining), None)
        if living and living is not self._by_life[0]:
            life = verdict_texts.life_left(living.verdict, self.unit)
            text = say(
                "Of those that stay in service, {name} has the least life: {life}.",
                name=self._called(living),
                life=life,
            )
            remarks += [text] * bool(life)
        doubts = self._survey.elements.doubts
        rated = []
        for row in self.rows if self._survey.ratings else ():
            name = row.rating.named(row.name) if row.rating else row.name
            name = say("{name} (in doubt)", name=name) if row.element in doubts else name
            rated.append((name, row.rating))
        return [*remarks, *weakest_sentences(rated), *self.details()]

    def details(self) -> Sequence[str]:
        """How the method has fared on this table."""
        return self._survey.remarks

    @cached_property
    def listing(self) -> Listing:
        """Every column, with the notes in full: for a spreadsheet."""
        return full_listing(self.rows, self._survey.columns, self.unit)

    @cached_property
    def brief_listing(self) -> Listing:
        """One line an element, with its notes as the marks of `notes`."""
        figures = {place: self._survey.columns[place] for place in self._survey.brief}
        return brief_listing(self.rows, self.notes, self.unit, figures)

    @cached_property
    def printed_listing(self) -> Listing:
        """A page has room for a rate or for the method's figures, which then follow apart."""
        if any(row.rate is not None for row in self.rows):
            return brief_listing(self.rows, self.notes, self.unit, {}, rated=False)
        return self.brief_listing

    def charts(self) -> list[Chart]:
        return life_charts(self.rows, self.verdict.required, self.unit)

    def maps(self) -> list[GridMap]:
        return survey_maps(self.rows, self.parts, self.unit)

    @property
    def levels(self) -> int:
        """How many columns name an element."""
        register = self._survey.register
        return len(register.naming.by) + register.layout.apart

    def written_remarks(self) -> Listing:
        """What the table's columns of remarks last said of each element."""
        register = self._survey.register
        table, elements = register.table, register.elements
        found: dict[str, dict[int, str]] = {}
        for index in (own for own in table.having("remark") if not table.uses[own].titled):
            texts = labels(table, index)
            for reading in np.argsort(register.time, kind="stable").tolist():
                if text := texts[register.rows[reading]]:
                    name = elements.owner_names[elements.owners[elements.of_reading[reading]]]
                    found.setdefault(name, {})[index] = text
        rows: list[list[Value]] = [
            [row.verdict.badge, row.name, "; ".join(dict.fromkeys(found[row.name].values()))]
            for row in self.rows
            if row.name in found
        ]
        columns = [Column(_("Action")), Column(_("Element")), Column(_("Remark"))]
        return Listing(_("Remarks in the record"), columns, rows)

    def worst_chart(self) -> Chart | None:
        if self._shortest is None or not (charts := self._shortest[1].charts()):
            return None
        return replace(charts[0], title=f"{self._shortest[0]}: {charts[0].title}")

    def figures(self) -> list[Block]:
        """The method's own columns."""
        rated = [(row.name, row.rating) for row in self.rows if row.rating]
        return [
            *([rating_listing(rated)] if rated else []),
            *figures_listing(self.rows, self._survey.columns, self.printed_listing.columns),
        ]

    def working(self) -> list[Block]:
        """A life of 0 shows nothing of how the others were found, so the next one is added."""
        blocks: list[Block] = []
        shown = [(N_("The element with the shortest life: {name}"), self._shortest)]
        living = next((row for row in self._by_life if row.verdict.remaining), None)
        if living and self._shortest and self._called(living) != self._shortest[0]:
            found = self._called(living), self._detail(living, silent)
            shown.append((N_("The first with life left: {name}"), found))
        for title, own in shown:
            if own:
                name, answer = own
                blocks += [Heading(say(title, name=name)), Text(answer.sentence())]
                blocks += answer.whole_working()
        return blocks

    def assumptions(self) -> Sequence[str]:
        return self._shortest[1].assumptions() if self._shortest else ()

    @property
    def _failing(self) -> int:
        return sum(count for status, count in self._counts.items() if status.fails)

    @cached_property
    def _shortest(self) -> tuple[str, Answer] | None:
        row = next((row for row in self._by_life if row.error is None), None)
        return None if row is None else (self._called(row), self._detail(row, silent))

    def _own_warnings(self) -> list[Message]:
        elements = self._survey.elements
        errors = elements.errors.values()
        warnings = list(dict.fromkeys(error for error in errors if error.code == "unnamed_rows"))
        refused = [error for error in errors if error.code not in ("unnamed_rows", "failed")]
        refused.sort(key=lambda error: not error.replies)
        if refused:
            name = next(
                elements.names[e] for e, why in elements.errors.items() if why is refused[0]
            )
            text = say_count(
                "{count} element could not be computed: {reason}",
                "{count} elements could not be computed. The first reason: {reason}",
                len(refused),
                reason=f"{name}: {refused[0].text}",
            )
            warnings.append(
                replace(refused[0], code="elements_refused", text=text, rank=Rank.UNSAFE)
            )
        for note in self.notes:
            if not note.refusal and not note.examples[0].is_routine:
                warnings.append(replace(note.examples[0], text=note.with_names()))
        if spent := sum(row.verdict.remaining == 0 for row in self.rows):
            text = say_count(
                "{count} element has no life left.", "{count} elements have no life left.", spent
            )
            warnings.append(Message("elements_spent", text, rank=Rank.ROUTINE))
        return warnings

    def _element_record(self, rank: int, row: ElementRow) -> Record:
        head: Record = {"name": row.name, "verdict": row.verdict.record()}
        if row.part:
            head["worst_part"] = row.part
        if row.rating:
            head |= row.rating.record()
        if row.error:
            return {**head, "error": row.error.record(), "warnings": []}
        warnings = [warning.record() for warning in row.warnings]
        found = self._lives[row.element]
        return {**head, **found.record, **found.more(rank), "warnings": warnings}
