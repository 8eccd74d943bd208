"""A file as the window and `resurs import` both take it in: where it goes, and what is asked."""

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path

from resurs_app.forms import Entry, TableField
from resurs_app.language import N_, _, formats, say
from resurs_app.mapping import kinds
from resurs_app.mapping.continuing import shares_names
from resurs_app.mapping.title import undated
from resurs_app.messages import Message, Reply, UserError
from resurs_app.methods.registry import METHODS
from resurs_app.presentation.prompts import without_keys
from resurs_app.project.editing import with_value
from resurs_app.project.importing import Importing, importing, latest_date, reopened
from resurs_app.project.named_tables import table_names, with_analysis, with_named_tables
from resurs_app.project.offers import proposed_method
from resurs_app.project.review import Review, review
from resurs_app.project.term import with_term_pinned
from resurs_app.register.cells.doubtful_numbers import two_way_labels
from resurs_app.tables.dates import meanings, possible_orders
from resurs_app.tables.numbers import DOUBT
from resurs_app.tables.options import DETECT, ReadingOptions
from resurs_app.tables.reader import Findings, read_parts
from resurs_app.tables.table import Part, Table, quoted
from resurs_app.tables.uses import LIMITS

DATE_ORDERS = {
    "dmy": N_("Day, month, year"),
    "mdy": N_("Month, day, year"),
    "ymd": N_("Year, month, day"),
}
_DESTINATION = ("destination",)
_OF_READINGS = (kinds.READINGS, kinds.FLEET)


@dataclass(frozen=True)
class Destination:
    """The table of an analysis, which is at `index` in the project unless it is a part of one."""

    label: str
    field: TableField
    entry: Entry
    index: int | None = None
    adding: bool = False


@dataclass(frozen=True)
class Intake:
    """With no `source`, a table that the project has is mapped again.

    With no `destination`, the likeliest is proposed. `state` and `review` are None until the file
    can be read, and `stop` then says why. A `rival` is a table whose elements the sheet names,
    though it is proposed as something else.
    """

    project: Entry
    source: Path | str | None
    destination: Destination | None = None
    options: ReadingOptions = DETECT
    answers: Mapping[str, str] = field(default_factory=dict)
    findings: Findings = field(default_factory=Findings)
    parts: Sequence[Part] = ()
    state: Importing | None = None
    review: Review | None = None
    stop: Message | None = None
    rival: Destination | None = None

    @property
    def questions(self) -> list[Message]:
        if self.review is None:
            return [self.stop] if self.stop and self.stop.replies else []
        first = list(_about_reading(self.parts, self.review.sheet))
        ordered = any(question.subject == "date_order" for question in first)
        rest = (q for q in self.review.questions if not (ordered and q.code == "ambiguous_date"))
        return [*([_about_rival(self.rival)] if self.rival else ()), *first, *rest]

    @property
    def problem(self) -> str:
        found = self.review.problem if self.review else self.stop
        return worded(found) if found and found not in self.questions else ""

    @property
    def may_go_on(self) -> bool:
        """A table that cannot be read yet may be mended in its grid, unless others join it."""
        state = self.state
        return bool(
            state and self.review and not self.questions and not (state.adding and self.problem)
        )

    def asked_cells(self) -> frozenset[tuple[int, int]]:
        """Those of the sheet in view that a question is about."""
        if self.review is None or self.state is None or self.state.stored.get("added"):
            return frozenset()
        fields = (question.field for question in self.questions)
        return frozenset((int(own[1]), int(own[2])) for own in fields if len(own) == 3)

    def read(self) -> "Intake":
        assert self.source is not None
        findings = Findings()
        fresh = replace(self, findings=findings, parts=(), state=None, review=None, stop=None)
        try:
            parts = read_parts(self.source, self.options, findings)
        except UserError as error:
            return replace(fresh, stop=_about_separator(error.message))
        if not any(len(part.table) for part in parts):
            return replace(fresh, stop=Message("no_rows", _("The table has a header but no rows.")))
        destination = self.destination or _likeliest(self.project, parts)
        sent = replace(fresh, parts=parts, state=self.state).sent_to(destination)
        return replace(sent, rival=self.rival if self.destination else _rival(sent))

    def sent_to(self, destination: Destination) -> "Intake":
        sent = replace(self, destination=destination, state=None, review=None, rival=None)
        try:
            state = importing(
                self.project,
                destination.field,
                destination.entry,
                self.parts,
                self.answers,
                destination.adding,
            )
        except UserError as error:
            return replace(sent, stop=error.message)
        return sent.become(state.with_choices_of(self.state) if self.state else state)

    def become(self, state: Importing) -> "Intake":
        return replace(self, state=state, review=review(state), stop=None)

    def replied(self, reply: Reply) -> "Intake":
        ((path, value), *_more) = reply.edits.items()
        if path[0] == "reading":
            return replace(
                self, options=ReadingOptions.from_json(self.options.to_json() | {path[1]: value})
            ).read()
        if path == _DESTINATION and self.rival:
            return self.sent_to(self.rival) if value == "inspection" else replace(self, rival=None)
        assert self.state is not None
        if str(path[-1]).startswith("part:") and self.destination:
            answers = {**self.answers, str(path[-1]): str(value)}
            if value == "use":
                sent = replace(self, answers=answers).sent_to(self.destination)
                return replace(sent, rival=self.rival)
            return replace(self, answers=answers).become(self.state.replied(reply))
        return self.become(self.state.replied(reply))

    def dated_project(self) -> Entry:
        """The project with the date that an answer, or a later inspection, has given it."""
        assert self.state is not None
        day = self.review.latest_day if self.review and self.state.adding else None
        return latest_date(self.state.project, day)

    def applied(self) -> Entry:
        """The project with the table in it."""
        state, destination, project = self.state, self.destination, self.dated_project()
        assert state is not None
        assert destination is not None
        if state.adding and (start := with_term_pinned(self.project).get("term_from")):
            project = {**project, "term_from": start}
        if destination.index is None:
            table = dict(state.stored)
            changed: Entry = with_value(project, ("tables", table.pop("table")), table)
            return changed
        title = next((row for part in self.parts[:1] for row in part.title), ())
        if not project["analyses"] and not project.get("title") and undated(" ".join(title[:1])):
            project = {**project, "title": title[0].strip()}
        return with_analysis(project, destination.index, state.entry)


def worded(message: Message) -> str:
    return without_keys(message.text)


def destinations(project: Entry) -> list[Destination]:
    """Each table that the project holds, and a new analysis of each method."""
    new = [
        Destination(_(method.title), method.tables[0], {"method": key}, len(project["analyses"]))
        for key, method in METHODS.items()
        if method.tables
    ]
    held = (table_destination(project, name) for name in tables_inside(project))
    return [*(replace(own, adding=True) for own in held), *new]


def tables_inside(project: Entry) -> list[str]:
    tables = project.get("tables", {})
    return [name for name, table in tables.items() if isinstance(table, dict) and table.get("rows")]


def table_destination(project: Entry, name: str) -> Destination:
    """The table as the first analysis that uses it reads it."""
    label = say("A new inspection of “{name}”", name=quoted(name, 40))
    field = next(iter(METHODS.values())).tables[0]
    for index, entry in enumerate(project["analyses"]):
        for path, own, _stored in METHODS[entry["method"]].tables_in(entry):
            if table_names(entry).get(path) == name and len(path) == 1:
                return Destination(label, own, with_named_tables(project, entry), index)
            field = own if table_names(entry).get(path) == name else field
    return Destination(
        label, replace(field, suggest=None), {field.key: {**project["tables"][name], "table": name}}
    )


def _likeliest(project: Entry, parts: Sequence[Part]) -> Destination:
    """A sheet continues the table of its kind that it shares most elements with."""
    method, found = proposed_method(parts), destinations(project)
    kind = method.tables[0].kind
    alike = [
        own
        for own in found
        if own.adding
        and (own.field.kind is kind or (kind in _OF_READINGS and own.field.kind in _OF_READINGS))
    ]

    def shared(destination: Destination) -> int:
        """Below 0 where the sheet has neither its elements nor its parameters."""
        tried = Intake(project, None, parts=parts).sent_to(destination)
        if not (tried.review and tried.state):
            return 0
        if tried.review.match and tried.review.match.again:
            return tried.review.match.again
        sheet, rows = tried.review.sheet, destination.entry.get("parameters") or ()
        unread = any(own.code == "parameter_unread" for own in tried.review.questions)
        limited = {key for key in LIMITS for row in rows if row.get(key) is not None}
        contrary = bool(limited and sheet.having(*LIMITS) and not sheet.having(*limited))
        misfit = unread or contrary or (bool(rows) and tried.review.problem is not None)
        return -(
            misfit
            and not shares_names(
                sheet, reopened(project, destination.field, destination.entry).sheet()
            )
        )

    scores = [*map(shared, alike)]
    if max(scores, default=-1) >= 0:
        return alike[scores.index(max(scores))]
    # One inspection of a fleet, with its failures marked, looks like a record of lives.
    for own in found if kind is kinds.FAILURES else ():
        if own.adding and own.field.kind is kinds.FLEET and shared(own) > 0:
            return own
    return next(own for own in found if not own.adding and own.entry["method"] == method.key)


def _rival(intake: Intake) -> Destination | None:
    """A survey that is taken for another kind of record would leave its log green."""
    if not (intake.review and intake.destination) or intake.destination.adding:
        return None
    for own in destinations(intake.project):
        if own.adding and own.field.kind in _OF_READINGS:
            state = reopened(intake.project, own.field, own.entry)
            if shares_names(intake.review.sheet, state.sheet()):
                return own
    return None


def _about_rival(rival: Destination) -> Message:
    answers = {"inspection": rival.label, "other": _("Another kind of record")}
    replies = tuple(Reply(label, {_DESTINATION: key}, value=key) for key, label in answers.items())
    text = _("The sheet names elements that the project has readings of. What is it?")
    return Message("known_elements", text, replies=replies, subject=_DESTINATION[0])


def _option_question(text: str, option: str, answers: Mapping[str, str]) -> Message:
    replies = tuple(
        Reply(label, {("reading", option): key}, value=key) for key, label in answers.items()
    )
    return Message(f"ambiguous_{option}", text, replies=replies, subject=option)


def _about_separator(problem: Message) -> Message:
    if problem.code != "ambiguous_separator":
        return problem
    answers = {"none": _("One column"), "comma": _("Commas"), "spaces": _("Spaces")}
    return _option_question(worded(problem), "separator", answers)


def _about_reading(parts: Sequence[Part], sheet: Table) -> Iterator[Message]:
    """The first number and the first date in a used column that can be read in two ways."""
    idle = {sheet.columns[index] for index in sheet.having("unknown", "unused", "remark", "name")}
    asked = set()
    for table in (part.table for part in parts):
        for note in (note for note in table.notes if note.code.startswith("ambiguous_")):
            row, index = map(int, note.field[1:])
            name, cell = table.columns[index], str(table.cells[index][row]).removesuffix(DOUBT)
            if name in idle or name not in sheet.columns or note.code in asked:
                continue
            asked.add(note.code)
            text = say(
                "What does “{cell}” in the column “{column}” mean?",
                cell=quoted(cell),
                column=quoted(name),
            )
            if note.code == "ambiguous_decimal":
                yield _option_question(text, "decimal", _decimal_answers(cell))
            else:
                yield _option_question(text, "date_order", _date_answers(cell, table.cells[index]))


def _date_answers(cell: str, column: Sequence[object]) -> dict[str, str]:
    dates = meanings(cell)
    return {
        order: f"{_(DATE_ORDERS[order])}: {formats.date(dates[order]) if order in dates else '—'}"
        for order in possible_orders(meanings(str(other)) for other in set(column))
    }


def _decimal_answers(cell: str) -> dict[str, str]:
    whole = int(re.sub(r"\D", "", re.findall(r"\d+[.,]\d{3}", cell)[0]))
    decimal, grouping = ("comma", "point") if re.search(r"\d,\d", cell) else ("point", "comma")
    return dict(zip((decimal, grouping), two_way_labels(whole / 1000), strict=True))
