"""The net under all the rules: numbers that nothing uses are pointed out."""

import re
from collections.abc import Sequence

from resurs_app.language import say_count
from resurs_app.messages import Message
from resurs_app.register.columns import NAMING_ROLES, column_title, label
from resurs_app.register.values import holds_numbers
from resurs_app.tables.headings import role_of
from resurs_app.tables.table import Table, listed

_SAMPLE = 20
_NUMBERING = re.compile(
    r"^(?:№|номер\b) ?[^\W\d]|^(?:sample|specimen|test) (?:no|id|number|#)", re.I
)


def is_measurement(table: Table, index: int) -> bool:
    """Whether the column holds numbers that neither name things nor count the rows."""
    heading = table.heading(index)
    if role_of(heading) in NAMING_ROLES or _NUMBERING.search(heading):
        return False
    if not holds_numbers(table, index):
        return False
    first = [text for cell in table.cells[index][:_SAMPLE] if (text := label(cell))]
    return len(first) < 2 or first != [str(number + 1) for number in range(len(first))]


def unused_notes(table: Table, unused: Sequence[int]) -> list[Message]:
    names = [column_title(table, index) for index in unused if is_measurement(table, index)]
    if not names:
        return []
    text = say_count(
        "{count} column of numbers is not used: {columns}.",
        "{count} columns of numbers are not used: {columns}.",
        len(names),
        columns=listed(names, 8),
    )
    return [Message("unused_column", text, (table.key,))]
