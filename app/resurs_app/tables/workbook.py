"""Choosing the sheet to read, from a workbook of any format."""

from collections.abc import Sequence
from typing import Protocol

from resurs_app.language import say
from resurs_app.messages import Message, Rank, UserError
from resurs_app.tables.raw_rows import RawRows
from resurs_app.tables.table import listed, quoted


class Workbook(Protocol):
    sheets: Sequence[str]
    visible: Sequence[str]

    def rows_of(self, name: str) -> RawRows: ...


def read_sheet(book: Workbook, sheet: str | int | None) -> tuple[str, RawRows]:
    """The chosen sheet, or else the first visible one that holds anything, with its name."""
    name, raw = "", RawRows()
    for name in book.visible if sheet is None else [_named(book, sheet)]:
        raw = book.rows_of(name)
        if raw.rows:
            break
    if sheet is None and len(book.sheets) > 1:
        text = say(
            "The sheet “{name}” was read. The file also has: {others} (--sheet; project key "
            "“reading”: “sheet”).",
            name=quoted(name),
            others=listed([other for other in book.sheets if other != name], 5),
        )
        raw.notes.append(Message("other_sheets", text, rank=Rank.ROUTINE))
    return name, raw


def damaged() -> UserError:
    text = say(
        "This file is damaged, locked with a password, or not a workbook. Open it in a "
        "spreadsheet and save it as XLSX or CSV."
    )
    return UserError("bad_workbook", text)


def _named(book: Workbook, sheet: str | int) -> str:
    numbered = {str(number): name for number, name in enumerate(book.sheets, 1)}
    named = {name.strip().casefold(): name for name in book.sheets}
    choices = numbered if isinstance(sheet, int) else numbered | named
    if name := choices.get(str(sheet).strip().casefold()):
        return name
    text = say(
        "The file has no sheet “{name}”. Its sheets are: {sheets}.",
        name=quoted(sheet),
        sheets=listed(book.sheets),
    )
    raise UserError("missing_sheet", text)
