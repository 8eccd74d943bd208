"""The pieces of a written working. All text is plain, already translated, and never markup."""

import datetime
from collections.abc import Callable, Sequence
from dataclasses import dataclass

from resurs_app.language import formats

Value = float | str | datetime.date | None
BY_ELEMENT = (1,)
"""The `naming` of a table that has an action and then an element."""
_SENTENCES_IN_A_PARAGRAPH = 5


@dataclass(frozen=True)
class Heading:
    text: str


@dataclass(frozen=True)
class Text:
    text: str


@dataclass(frozen=True)
class Formula:
    """One line of mathematics in Unicode, usually with the numbers put in."""

    text: str


@dataclass(frozen=True)
class Column:
    """`show` formats the column's numbers for reading; exports keep them as numbers."""

    title: str
    show: Callable[[float], str] = formats.number

    def text(self, value: Value) -> str:
        if value is None:
            return ""
        if isinstance(value, datetime.date):
            return formats.date(value)
        return value if isinstance(value, str) else self.show(value)


@dataclass(frozen=True)
class Listing:
    """A table of results or inputs. Each part of a split one repeats the `naming` columns."""

    title: str
    columns: Sequence[Column]
    rows: Sequence[Sequence[Value]]
    naming: Sequence[int] = (0,)

    def without_empty_columns(self) -> "Listing":
        places = range(len(self.columns))
        filled = [i for i in places if any(row[i] is not None for row in self.rows)]
        rows = [[row[i] for i in filled] for row in self.rows]
        naming = [filled.index(i) for i in self.naming if i in filled]
        return Listing(self.title, [self.columns[i] for i in filled], rows, naming)

    def texts(self, row: Sequence[Value]) -> list[str]:
        return [column.text(value) for column, value in zip(self.columns, row, strict=True)]


def in_prose(sentences: Sequence[str]) -> str:
    """A few sentences run on as a paragraph; many read better one to a line."""
    return ("\n" if len(sentences) > _SENTENCES_IN_A_PARAGRAPH else " ").join(sentences)


Block = Heading | Text | Formula | Listing
