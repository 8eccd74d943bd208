"""A table that has been read."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from resurs_app.language import say
from resurs_app.messages import Message
from resurs_app.tables.options import DETECT, ReadingOptions

Cell = float | int | str | None
# Each role's column, by name or by its number from 1; None where no column is to play it.
Roles = Mapping[str, str | int | None]


@dataclass(frozen=True)
class ImportedFile:
    """The file that a table came from, with the options and mapping that the user chose."""

    name: str
    sha256: str
    edited: bool = False
    reading: ReadingOptions = DETECT
    mapping: Roles = field(default_factory=dict)


@dataclass(frozen=True)
class Table:
    """`cells` holds one list per column; `lines` the row numbers that the user sees.

    `written` keeps the file's own text for the columns that were turned into numbers, since
    1.10 and 1.1 may prove to be the names of two elements. `units` are those that a row under
    the header gave, by column name; `meanings` are the user's answers to questions about the table.
    `titles` are the headings that the user sees in place of column names.
    """

    columns: Sequence[str]
    cells: Sequence[Sequence[Cell]]
    lines: Sequence[int]
    notes: tuple[Message, ...] = ()
    source: ImportedFile | None = None
    key: str = "data"
    units: Mapping[str, str] = field(default_factory=dict)
    meanings: Mapping[str, str] = field(default_factory=dict)
    titles: Mapping[str, str] = field(default_factory=dict, compare=False)
    written: Mapping[int, Sequence[str]] = field(default_factory=dict, compare=False, repr=False)

    def __len__(self) -> int:
        return len(self.lines)

    def rows(self) -> list[list[Cell]]:
        return list(map(list, zip(*self.cells, strict=True)))

    def texts(self, index: int) -> Sequence[Cell]:
        """The column as it was written."""
        return self.written.get(index, self.cells[index])

    def heading(self, index: int) -> str:
        """The column's name in its file, which may state a unit that its role's name does not."""
        name = self.columns[index]
        original = self.source.mapping.get(name) if self.source else None
        return original if isinstance(original, str) else name


def quoted(cell: object, most: int = 60) -> str:
    """A cell's text on one line, short enough for a message."""
    text = " ".join(str(cell)[:200].split())
    text = "".join(sign if sign.isprintable() else "\N{REPLACEMENT CHARACTER}" for sign in text)
    return text if len(text) <= most else text[: most - 1] + "…"


def listed(items: Sequence[object], most: int = 20) -> str:
    """Names or row numbers for a message; only the first few of many."""
    shown = [
        say("“{text}”", text=quoted(i)) if isinstance(i, str) else str(i) for i in items[:most]
    ]
    return ", ".join(shown + ["…"] * (len(items) > most))
