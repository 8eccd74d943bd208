"""The one way in which a cell becomes an error, a question or a note."""

import json
from collections.abc import Mapping, Sequence
from dataclasses import replace

from resurs_app.language import N_, say, say_count
from resurs_app.messages import Message, Rank, Reply
from resurs_app.register.columns import column_title
from resurs_app.tables.numbers import DOUBT, spell
from resurs_app.tables.table import Origin, Table, listed, quoted
from resurs_engine.notices import FieldPath

PROBLEM_IN_CELL = N_("Row {row}, column “{column}”: {problem}")


def cell_text(table: Table, row: int, index: int) -> str:
    cell = table.texts(index)[row]
    return spell(cell) if isinstance(cell, float) else str(cell).removesuffix(DOUBT)


def cell_fault(
    code: str, template: str, table: Table, row: int, index: int, **values: object
) -> Message:
    """`template` may use `{row}`, `{column}` and `{cell}`."""
    place = {"row": str(table.lines[row]), "column": quoted(column_title(table, index))}
    text = say(template, cell=quoted(cell_text(table, row, index)), **place, **values)
    if len(table.origins) > 1 and (file := origin_of(table, row)[1].file) and file.name:
        text = say("{name}: {problem}", name=file.name, problem=text)
    return Message(code, text, (table.key, row, index))


def origin_of(table: Table, row: int) -> tuple[FieldPath, Origin]:
    """The source that gave a row, with its place in the stored table."""
    for number, origin in enumerate(table.origins):
        if row in origin.rows:
            return ("added", number - 1) if number else (), origin
    width = len(table.columns)
    return (), Origin(table.source, range(len(table)), {i: i for i in range(width)}, width)


def leaving_out(table: Table, rows: Sequence[int]) -> Reply:
    edits: dict[FieldPath, object] = {}
    for row in rows:
        path, origin = origin_of(table, row)
        edits[table.key, *path, "row_roles", str(row - origin.rows.start + 1)] = "unused"
    label = say_count("Leave out {count} such row", "Leave out {count} such rows", len(rows))
    return Reply(label, edits, value="leave_out")


def question(doubt: Message, table: Table, subject: str, answers: Mapping[str, str]) -> Message:
    """The doubt, with a reply for each labelled value that `meanings` may give to `subject`."""
    replies = tuple(
        Reply(label, {(table.key, "meanings", subject): value}, value=value)
        for value, label in answers.items()
    )
    hint = say(
        "In the project, set {subject} under the table's “meanings” to one of: {values}.",
        subject=json.dumps(subject, ensure_ascii=False),
        values=[json.dumps(value, ensure_ascii=False) for value in answers],
    )
    return replace(doubt, replies=replies, hint=hint, subject=subject)


def value_subject(table: Table, index: int, value: float | str) -> str:
    """The key in `meanings` of one value in a column, wherever it stands."""
    return f"{table.columns[index]}: {value if isinstance(value, str) else spell(value)}"


def blank_subject(column: str, element: str) -> str:
    """The key in `meanings` of the value for an element that the column leaves blank."""
    return f"{column}: for {element}"


def raise_first(faults: Mapping[int, Message]) -> None:
    if faults:
        raise faults[min(faults)].error()


def row_numbers(table: Table, rows: Sequence[int]) -> str:
    return listed([table.lines[row] for row in rows[:6]], 5)


def missing_notes(table: Table, index: int, rows: Sequence[int]) -> tuple[Message, ...]:
    """Counts the rows without a value, but for the wholly empty rows of a grid."""
    if len(table.cells) > 1:
        rows = [row for row in rows if any(cells[row] not in (None, "") for cells in table.cells)]
    if not rows:
        return ()
    text = say_count(
        "{count} missing value of “{column}” was skipped (row {rows}).",
        "{count} missing values of “{column}” were skipped (rows {rows}).",
        len(rows),
        column=quoted(column_title(table, index)),
        rows=row_numbers(table, rows),
    )
    return (Message("missing_readings", text, (table.key,), rank=Rank.ROUTINE),)
