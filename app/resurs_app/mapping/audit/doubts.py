"""A question of the audit, and what it does to an answer until it is settled."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace

from resurs_app.language import N_, _, say
from resurs_app.mapping.evidence import Column
from resurs_app.mapping.guess.answers import subject_of
from resurs_app.mapping.mapped import in_source
from resurs_app.mapping.parts import ONLY_WARN
from resurs_app.messages import Message, Rank
from resurs_app.register.elements import Elements
from resurs_app.register.faults import question
from resurs_app.register.layout import source_of
from resurs_app.tables.table import Table, quoted
from resurs_app.tables.uses import ROLES

WHAT_IS_IT = N_("The column “{column}” is left out. What does it hold?")


@dataclass(frozen=True)
class Doubt:
    """It holds up its `elements` or, with none, the whole answer; in projects `since` a format.

    One that `warns` lets the answer be computed, but not be green.
    """

    message: Message
    elements: Sequence[int] = ()
    since: int = 3
    warns: bool = False


def about_column(
    column: Column, about: str, code: str, text: str, answers: Mapping[str, str]
) -> Message:
    table, source = column.table, source_of(column.table, column.index)
    origin = table.origins[source] if table.origins else None
    row = next((row for row, cell in enumerate(table.cells[column.index]) if cell), 0)
    if origin and origin.file and origin.file.name:
        text = say("{name}: {problem}", name=origin.file.name, problem=text)
    doubt = Message(code, text, (table.key, row, column.index))
    return in_source(question(doubt, table, subject_of(column.name, about), answers), source)


def about_role(
    column: Column, roles: Iterable[str], stake: str = "", code: str = "column_in_doubt"
) -> Message:
    """`stake` says what hangs on the answer."""
    text = f"{say(WHAT_IS_IT, column=quoted(column.name))} {stake}".strip()
    answers = {role: _(ROLES[role]) for role in roles} | {"other": _("Something else")}
    return about_column(column, "role", code, text, answers)


def is_answered(column: Column, about: str) -> bool:
    table = column.table
    own = table.origins[source_of(table, column.index)] if table.origins else table
    return subject_of(column.name, about) in own.meanings


def settle(
    table: Table, doubts: Iterable[Doubt], notes: list[Message], elements: Elements | None = None
) -> None:
    """An older project is computed all the same, with the doubt as its first warning."""
    stopping, partial = [], []
    raised = (Doubt(own, warns=own.code in ONLY_WARN) for own in table.doubts)
    for doubt in (*raised, *doubts):
        if (
            doubt.warns
            or table.previewed
            or (table.from_format and table.from_format < doubt.since)
        ):
            notes.insert(0, replace(doubt.message, rank=Rank.DOUBT))
            if elements:
                for element in doubt.elements or range(len(elements)):
                    elements.doubts.setdefault(element, doubt.message)
        elif doubt.elements and elements:
            partial.append(doubt.message)
            for element in doubt.elements:
                elements.refuse(element, doubt.message)
        else:
            stopping.append(doubt.message)
    if stopping:
        raise stopping[0].error(*stopping[1:], *partial)
