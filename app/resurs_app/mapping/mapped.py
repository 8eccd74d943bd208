"""From a table as it is stored to one whose every row and column has its role."""

from collections.abc import Callable, Collection, Sequence
from dataclasses import replace

from resurs_app.language import N_, _, say
from resurs_app.mapping.guess.draft import Draft
from resurs_app.mapping.guess.headings import matches
from resurs_app.mapping.guess.rows import guess_rows
from resurs_app.mapping.parts import with_fact
from resurs_app.mapping.sources import joined
from resurs_app.mapping.title import notes_of
from resurs_app.messages import Message, Rank, Reply
from resurs_app.register.columns import label, labels
from resurs_app.register.faults import cell_fault, question, row_numbers
from resurs_app.register.request import Request
from resurs_app.register.rows import row_label, tidied
from resurs_app.tables.dates import dates_in
from resurs_app.tables.headings import fold
from resurs_app.tables.table import Table, quoted
from resurs_app.tables.uses import NAMING

Guess = Callable[[Draft, Request], None]

STRUCK = "struck out"
_SKIPPED = {
    "summary": (
        "summary_rows",
        Rank.ROUTINE,
        N_("Totals and averages are not readings, and were skipped: rows {rows}."),
    ),
    "heading": (
        "group_titles",
        Rank.LAYOUT,
        N_("Each of these rows is taken as the title of the rows under it: {rows}."),
    ),
    "footer": ("footer_rows", Rank.LAYOUT, N_("Rows that hold no data were skipped: {rows}.")),
    "unused": ("rows_left_out", Rank.UNSAFE, N_("Rows that you have left out ({count}): {rows}.")),
}
_STRUCK = N_(
    "Row {row} has cells that are struck out: “{cell}”. Such rows: {count}. Do they count?"
)


def mapped(table: Table, guess: Guess, request: Request) -> Table:
    """Only what the table does not have saved is guessed."""
    return as_one(table, mapped_sources(table, guess, request))


def as_one(table: Table, sources: Sequence[Table]) -> Table:
    widths = [len(source.columns) for source in (table, *table.added)]
    return joined(sources, widths) if table.added else sources[0]


def mapped_sources(table: Table, guess: Guess, request: Request) -> list[Table]:
    """The analysis names the columns of the first source. The others say which they continue."""
    sources = [_source(table, guess, request)]
    saved = {name: use.of for name, use in table.chosen if use.role == "reading"}
    pairs = zip(sources[0].columns, sources[0].uses, strict=True)
    renamed = {
        saved[name]: use.of for name, use in pairs if name in saved and use.role == "reading"
    }
    bare = Request(unit=request.unit, inspected=None, measured=[])
    inputs = {*request.reserved, *(sources[0].columns[i] for i in sources[0].having("input"))}
    for number, source in enumerate(table.added, 1):
        own = _with_inputs(_source(source, guess, bare), inputs)
        uses = [
            use if use.role in NAMING else replace(use, of=renamed.get(use.of, use.of))
            for use in own.uses
        ]
        doubts = tuple(in_source(doubt, number) for doubt in own.doubts)
        sources.append(replace(own, uses=uses, doubts=doubts))
    return sources


def _with_inputs(table: Table, names: Collection[str]) -> Table:
    """A column that is headed as one of the analysis's inputs continues it."""
    idle, folded = table.having("unknown", "unused"), set(map(fold, names))
    uses = [
        replace(use, role="input") if index in idle and fold(name) in folded else use
        for index, (name, use) in enumerate(zip(table.columns, table.uses, strict=True))
    ]
    return replace(table, uses=uses)


def _source(table: Table, guess: Guess, request: Request) -> Table:
    guessed, unsure = ({}, []) if table.rows_mapped else guess_rows(table)
    doubts = [_summary_doubt(table, row) for row in unsure if row not in table.row_roles]
    table = _without_struck(replace(table, row_roles={**guessed, **table.row_roles}))
    notes = [
        Message(
            code, say(text, rows=row_numbers(table, rows), count=len(rows)), (table.key,), rank=rank
        )
        for role, (code, rank, text) in _SKIPPED.items()
        if (
            rows := sorted(
                r for r, own in table.row_roles.items() if own == role and r < len(table)
            )
        )
    ]
    footers, headings = (
        [_own_texts(table, row) for row, role in table.row_roles.items() if role == wanted]
        for wanted in ("footer", "heading")
    )
    # The other headings become names, and are audited as such.
    dated = [own for own in headings if dates_in(" ".join(own))]
    table = tidied(table, "group" if matches("element", table.columns) else "element")
    for note in [*notes_of(footers), *notes_of(dated, above=True, dates=True)]:
        table = with_fact(table, note)
    draft = Draft(table)
    if len(table):
        guess(draft, request)
    table = draft.done()
    doubts += _struck_doubts(table)
    return replace(table, notes=(*table.notes, *notes), doubts=(*table.doubts, *doubts))


def _own_texts(table: Table, row: int) -> list[str]:
    titled = {name for name, use in table.chosen if use.titled}
    own = (index for index, name in enumerate(table.columns) if name not in titled)
    return [label(table.texts(index)[row]) or "" for index in own if row < len(table)]


def in_source(doubt: Message, source: int) -> Message:
    """With its answers written to that source of its table."""
    if not source:
        return doubt
    key, replies = doubt.field[0], []
    for reply in doubt.replies:
        edits = {
            (key, "added", source - 1, *path[1:]) if path[0] == key else path: value
            for path, value in reply.edits.items()
        }
        replies.append(replace(reply, edits=edits))
    return replace(doubt, replies=tuple(replies))


def _summary_doubt(table: Table, row: int) -> Message:
    text = say(
        "Row {row} is called “{cell}”, but its numbers are no total of the rows above. What is it?",
        row=str(table.lines[row]),
        cell=quoted(row_label(table, row)),
    )
    path = table.key, "row_roles", str(row + 1)
    replies = tuple(
        Reply(label, {path: role}, value=role)
        for role, label in (("summary", _("A total: skip it")), ("data", _("Data like the rest")))
    )
    hint = say(
        "In the project, set {row} under the table's “row_roles” to summary or data.",
        row=f'"{row + 1}"',
    )
    return Message("summary_in_doubt", text, (table.key, row, 0), replies, hint, f"row {row + 1}")


def _without_struck(table: Table) -> Table:
    """A row whose name is struck out goes as a whole."""
    names = [name for name, use in table.chosen if use.role == "struck" and name in table.columns]
    if not names or table.meanings.get(STRUCK) != "absent":
        return table
    rows = dict(table.row_roles)
    struck = [(text or "").split("; ") for text in labels(table, table.columns.index(names[0]))]
    rows |= {row: "unused" for row, own in enumerate(struck) if table.columns[0] in own}
    for index, name in enumerate(table.columns):
        if any(name in own for own in struck):
            cells = zip(table.texts(index), struck, strict=True)
            table = table.with_column(index, [None if name in own else cell for cell, own in cells])
    return replace(table, row_roles=rows)


def _struck_doubts(table: Table) -> list[Message]:
    idle = {table.columns[index] for index in table.having("unused", "unknown", "remark")}
    for index in table.having("struck") if STRUCK not in table.meanings else ():
        texts = labels(table, index)
        if rows := [row for row, text in enumerate(texts) if text and set(text.split("; ")) - idle]:
            doubt = cell_fault("struck_out", _STRUCK, table, rows[0], index, count=len(rows))
            answers = {"absent": _("No, leave them out"), "present": _("Yes, use them")}
            return [question(doubt, table, STRUCK, answers)]
    return []
