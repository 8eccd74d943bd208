"""A sheet on its way into an analysis, or a table being mapped again. It has no window."""

import datetime
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from dataclasses import field as dataclass_field
from pathlib import Path

from resurs_app.forms import Entry, TableField
from resurs_app.forms.suggestions import following, request_of
from resurs_app.language import _
from resurs_app.mapping import kinds
from resurs_app.mapping.continuing import (
    linked_by_hand,
    turned_to_fit,
    with_known_headings,
    with_names_linked,
    with_names_of_title,
    without_strangers,
)
from resurs_app.mapping.mapped import as_one, mapped, mapped_sources
from resurs_app.mapping.parts import one_table, with_fact
from resurs_app.mapping.title import Fact
from resurs_app.messages import Message, Reply
from resurs_app.project.details import inspection_date, unit_of
from resurs_app.project.editing import with_value, with_values
from resurs_app.register.request import Request
from resurs_app.stored.loading import load_table
from resurs_app.stored.saving import embed, saved_mapping
from resurs_app.stored.shape import StoredTable
from resurs_app.tables.table import Part, Table
from resurs_app.tables.uses import LIMITS, Use
from resurs_engine.notices import FieldPath

SURVEY_DATE: FieldPath = ("survey date",)
"""A reply that writes here gives the sheet the date that it lacks."""

_ONE_OF_A_KIND = (
    "initial",
    "commissioned",
    "failed",
    "count",
    "entry",
    "last_working",
    "cover",
    "critical",
    "price",
    "currency",
)


@dataclass(frozen=True)
class Importing:
    """`entry` is the analysis as it would become, with its table put in and all its roles saved.

    `source` is the number of the table's source that is in view, and `doubts` are about its file.
    `suggested` is what the mapping last offered the analysis, and `lines` are the sheet's own
    numbers for its rows, which the project does not keep. `picked` has the user's own choices.
    """

    project: Entry
    field: TableField
    entry: Entry
    source: int = 0
    suggested: Entry = dataclass_field(default_factory=dict)
    doubts: Sequence[Message] = ()
    is_new: bool = True
    lines: Sequence[int] = ()
    picked: Mapping[str, Use] = dataclass_field(default_factory=dict)

    @property
    def adding(self) -> bool:
        return self.is_new and self.source > 0

    @property
    def stored(self) -> StoredTable:
        stored: StoredTable = self.entry[self.field.key]
        return stored

    @property
    def path(self) -> FieldPath:
        """That of the source in view, within the analysis."""
        return (self.field.key, "added", self.source - 1) if self.source else (self.field.key,)

    @property
    def in_view(self) -> StoredTable:
        return self.stored["added"][self.source - 1] if self.source else self.stored

    def table(self) -> Table:
        table = load_table(self.stored, Path(), self.field.key)
        first, *added = (
            replace(own, lines=self.lines[: len(own)]) if self.lines and n == self.source else own
            for n, own in enumerate((table, *table.added))
        )
        return replace(first, added=added)

    def request(self, table: Table) -> Request:
        # Later readings move the project's date on, so they are not held against that.
        later = self.adding and self.field.kind is not kinds.FAILURES
        day = None if later else inspection_date(self.project)
        return request_of(self.entry, table, unit_of(self.project, self.entry), day)

    def sheet(self) -> Table:
        """The source in view with its roles, its skipped rows still in their places."""
        table = self.table()
        raw, own = (table, *table.added)[self.source], self._sources(table)[self.source]
        cells = [*raw.cells, *own.cells[len(raw.cells) :]]
        return replace(own, cells=cells, written=raw.written)

    def with_uses(self, changes: Mapping[int, Use]) -> "Importing":
        """The user's choices for some columns, which take the place of any answers about them."""
        own = self._sources(self.table())[self.source]
        uses = list(own.uses)
        for index, use in changes.items():
            rivals = own.having(use.role) if use.role in _ONE_OF_A_KIND else ()
            for rival in (i for i in rivals if use.of in ("", uses[i].of)):
                uses[rival] = Use("unknown", titled=uses[rival].titled)
            uses[index] = replace(use, titled=uses[index].titled)
        about = tuple(f"{own.columns[index]}: " for index in changes)
        answers = {
            k: v for k, v in self.in_view.get("meanings", {}).items() if not k.startswith(about)
        }
        own = replace(own, uses=uses)
        if self.source:
            own = linked_by_hand(own, self._held())
        picked = {**self.picked, **{own.columns[index]: uses[index] for index in changes}}
        source = {**self.in_view, **saved_mapping(own), "meanings": answers}
        return replace(self, picked=picked)._with_source(source)._followed()

    def with_role(self, columns: Sequence[int], role: str) -> "Importing":
        sheet = self.sheet()
        readings = (sheet.uses[index].of for index in sheet.having("reading"))
        of = next(readings, "") if role in ("reading", *LIMITS, "initial") else ""
        return self.with_uses({i: Use(role, of, sheet.uses[i].unit) for i in columns})

    def with_choices_of(self, earlier: "Importing") -> "Importing":
        """What the user has picked outlasts reading the file in another way."""
        columns, roles = self.sheet().columns, self.field.kind.roles
        kept = {
            columns.index(name): use
            for name, use in earlier.picked.items()
            if columns.count(name) == 1 and use.role in (*roles, "unknown")
        }
        return self.with_uses(kept) if kept else self

    def takes_date(self) -> bool:
        """Whether any readings have no date but that of the title."""
        sheet = self.sheet()
        undated = any(not sheet.uses[index].time for index in sheet.having("reading"))
        return undated and all(sheet.uses[index].titled for index in sheet.having("time"))

    def with_rows(self, rows: Sequence[int], role: str) -> "Importing":
        roles = self.in_view.get("row_roles", {}) | {str(row + 1): role for row in rows}
        return self._with_source({**self.in_view, "row_roles": roles})._followed()

    def with_date(self, text: str) -> "Importing":
        """For a sheet that does not say when its readings were taken."""
        own = load_table({**self.in_view, "added": []}, Path(), self.field.key)
        dated = [
            index
            for index, name in enumerate(own.columns)
            if dict(own.chosen).get(name) == Use("time", titled=True)
        ]
        if dated:
            own = own.with_column(dated[0], [text] * len(own))
        else:
            own = with_fact(own, Fact(_("Inspection date"), text, "time"))
        return self._with_source({**self.in_view, **embed(own)})._followed()

    def replied(self, reply: Reply) -> "Importing":
        if SURVEY_DATE in reply.edits:
            return self.with_date(str(reply.edits[SURVEY_DATE]))
        if reply.of_project:
            return replace(self, project=with_values(self.project, reply.edits))
        doubts = [doubt for doubt in self.doubts if not _answers(reply, doubt)]
        return replace(self, entry=with_values(self.entry, reply.edits), doubts=doubts)._followed()

    def _with_source(self, source: StoredTable) -> "Importing":
        source = {key: value for key, value in source.items() if value or key != "meanings"}
        return replace(self, entry=with_value(self.entry, self.path, source))

    def _sources(self, table: Table) -> list[Table]:
        """By the saved roles alone: the analysis follows them here, and not the other way round."""
        bare = Request(unit=unit_of(self.project, self.entry), inspected=None, measured=[])
        return mapped_sources(table, self.field.kind.guess, bare)

    def _held(self) -> Table:
        table = self.table()
        earlier = replace(table, added=table.added[: self.source - 1])
        return mapped(earlier, self.field.kind.guess, self.request(table))

    def _followed(self) -> "Importing":
        """With the answers so far saved as roles, and the analysis in step with them."""
        table = self.table()
        sources = self._sources(table)
        state = self._with_source({**self.in_view, **saved_mapping(sources[self.source])})
        if self.field.suggest is None:
            return state
        whole = as_one(table, sources)
        now = self.field.suggest(whole)
        return replace(
            state, entry=following(state.entry, self.suggested, now, whole), suggested=now
        )


def importing(
    project: Entry,
    field: TableField,
    entry: Entry,
    parts: Sequence[Part],
    answers: Mapping[str, str] | None = None,
    adding: bool = False,
) -> Importing:
    """The first guess. The sheet takes the place of the analysis's table, unless it is `adding`."""
    parts = [replace(part, table=replace(part.table, key=field.key)) for part in parts]
    old = entry.get(field.key)
    has_rows = isinstance(old, dict) and bool(old.get("rows"))
    state = reopened(project, field, entry) if has_rows else Importing(project, field, entry)
    if adding and has_rows:
        table = state.table()
        sources = state._sources(table)
        held = as_one(table, sources)
        parts = [turned_to_fit(part, held) for part in parts]
    new = replace(
        one_table(parts, answers or {}, None), key=field.key, meanings=dict(answers or {})
    )
    doubts, new = new.doubts, replace(new, doubts=())
    request = request_of(state.entry, new, unit_of(project, entry), None)
    request = replace(
        request, proposing=True, unit_chosen=bool(entry.get("time_unit")) or (adding and has_rows)
    )
    if adding and has_rows:
        new = with_names_linked(with_known_headings(new, sources), held)
        title = " ".join([parts[0].sheet, *(cell for row in parts[0].title for cell in row)])
        new = with_names_of_title(new, held, title) if len(parts) == 1 else new
        measured = request_of(state.entry, table, request.unit, None).measured
        own = mapped(
            new,
            field.kind.guess,
            replace(
                request,
                by=(),
                commissioned=None,
                reserved=(),
                measured=[replace(m, initial=None) for m in measured],
            ),
        )
        own = without_strangers(own, [parameter.name for parameter in measured])
        own, number = linked_by_hand(own, held), len(table.added) + 1
    else:
        own, number = mapped(new, field.kind.guess, request), 0
    # A row that is skipped on its word alone stays in doubt until the user says what it is.
    unsure = [doubt for doubt in own.doubts if doubt.code == "summary_in_doubt"]
    source = {**embed(new), **saved_mapping(own)}
    if number:
        stored = {**state.stored, "added": [*state.stored.get("added", ()), source]}
    else:
        stored = {
            **source,
            **{key: old[key] for key in ("table",) if isinstance(old, dict) and key in old},
        }
    entry = {**state.entry, field.key: stored}
    return Importing(
        project, field, entry, number, state.suggested, [*doubts, *unsure], lines=new.lines
    )._followed()


def reopened(project: Entry, field: TableField, entry: Entry, source: int = 0) -> Importing:
    """A table that the analysis has, with the roles that it is read by now."""
    state = Importing(project, field, entry, is_new=False)
    table = state.table()
    sources = mapped_sources(table, field.kind.guess, state.request(table))
    for number, own in enumerate(sources):
        state = replace(state, source=number)
        state = state._with_source({**state.in_view, **saved_mapping(own)})
    whole = as_one(table, sources)
    return replace(state, source=source, suggested=field.suggest(whole) if field.suggest else {})


def _answers(reply: Reply, doubt: Message) -> bool:
    """Whichever source the reply is written to."""
    ends = {path[-2:] for own in doubt.replies for path in own.edits}
    return any(path[-2:] in ends for path in reply.edits)


def latest_date(project: Entry, day: datetime.date | None) -> Entry:
    """Lives must not go on being judged from last year's date."""
    inspected = inspection_date(project)
    return (
        {**project, "date": day.isoformat()} if day and inspected and inspected < day else project
    )
