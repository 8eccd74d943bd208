"""A table that has been read, and finding its columns by name."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from resurs_app.language import say
from resurs_app.messages import Message, UserError
from resurs_app.tables.headings import best_matches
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
    1.10 and 1.1 may prove to be the names of two elements.
    """

    columns: Sequence[str]
    cells: Sequence[Sequence[Cell]]
    lines: Sequence[int]
    notes: tuple[Message, ...] = ()
    source: ImportedFile | None = None
    key: str = "data"
    written: Mapping[int, Sequence[str]] = field(default_factory=dict, compare=False, repr=False)

    def __len__(self) -> int:
        return len(self.lines)

    def rows(self) -> list[list[Cell]]:
        return list(map(list, zip(*self.cells, strict=True)))

    def heading(self, index: int) -> str:
        """The column's name in its file, which may state a unit that its role's name does not."""
        name = self.columns[index]
        original = self.source.mapping.get(name) if self.source else None
        return original if isinstance(original, str) else name

    def find(self, name: str) -> int | None:
        """The column called `name`, or the one that usually plays the role `name`."""
        found = best_matches(name, self.columns)
        if len(found) > 1:
            text = say(
                "More than one column could be “{name}”: {columns}. Rename them, or choose one "
                "when importing (project key “mapping”).",
                name=name,
                columns=listed([self.columns[index] for index in found]),
            )
            raise UserError("ambiguous_column", text, (self.key,))
        return found[0] if found else None

    def require(self, name: str) -> int:
        index = self.find(name)
        if index is None:
            text = say(
                "The table has no column “{name}”. Its columns are: {columns}.",
                name=name,
                columns=listed(self.columns) or "—",
            )
            raise UserError("missing_column", text, (self.key,))
        return index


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
