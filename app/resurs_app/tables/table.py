"""A table that has been read."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace

from resurs_app.language import say
from resurs_app.messages import Message
from resurs_app.tables.options import DETECT, ReadingOptions
from resurs_app.tables.uses import UNKNOWN, Use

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
class Origin:
    """The `rows` of a joined table that one source gave, and its own number for each column."""

    file: ImportedFile | None
    rows: range
    columns: Mapping[int, int]
    width: int
    meanings: Mapping[str, str] = field(default_factory=dict)
    headings: Sequence[str] = ()


@dataclass(frozen=True)
class Table:
    """`cells` holds one list per column; `lines` the row numbers that the user sees.

    `written` keeps the file's own text for the columns that were turned into numbers, since
    1.10 and 1.1 may prove to be the names of two elements. `units` are those that a row under
    the header gave, by column name; `meanings` are the user's answers to questions about the table.
    `titles` are the headings that the user sees in place of column names.

    `chosen` has the roles that are saved with the table, by column name, and `uses` one for each
    column once the rest are guessed; `aliases` are the columns that an analysis calls otherwise.
    Unless its `rows_mapped` are saved too, `row_roles` only overrule the guess.
    `doubts` are questions that its file has raised already.
    `added` are its further sources; once they are joined, `origins` says what came from which.
    A table `from_format` 1 or 2 is not stopped by questions that are newer than it,
    nor one that is being `previewed` by any.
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
    chosen: Sequence[tuple[str, Use]] = ()
    uses: Sequence[Use] = ()
    aliases: Mapping[str, int] = field(default_factory=dict)
    row_roles: Mapping[int, str] = field(default_factory=dict)
    rows_mapped: bool = False
    doubts: tuple[Message, ...] = ()
    added: Sequence["Table"] = ()
    origins: Sequence[Origin] = ()
    from_format: int | None = None
    previewed: bool = False

    def __len__(self) -> int:
        return len(self.lines)

    def rows(self) -> list[list[Cell]]:
        return list(map(list, zip(*self.cells, strict=True)))

    def texts(self, index: int) -> Sequence[Cell]:
        """The column as it was written."""
        return self.written.get(index, self.cells[index])

    def use(self, index: int) -> Use:
        return self.uses[index] if index < len(self.uses) else UNKNOWN

    def having(self, *roles: str) -> list[int]:
        return [index for index, use in enumerate(self.uses) if use.role in roles]

    def with_column(self, index: int, cells: Sequence[Cell]) -> "Table":
        columns = [*self.cells[:index], cells, *self.cells[index + 1 :]]
        written = {other: texts for other, texts in self.written.items() if other != index}
        return replace(self, cells=columns, written=written)

    def heading(self, index: int) -> str:
        """The column's name in its file, which may state a unit that its role's name does not."""
        name = self.columns[index]
        original = self.source.mapping.get(name) if self.source else None
        return original if isinstance(original, str) else name


@dataclass(frozen=True)
class Part:
    """One table of a file. `title` has the rows around it, of which `notes` are under its header.

    `struck` is by row and column; `comments` by row, and any number that orders them.
    """

    table: Table
    sheet: str = ""
    title: Sequence[Sequence[str]] = ()
    struck: frozenset[tuple[int, int]] = frozenset()
    hidden: bool = False
    notes: Sequence[Sequence[str]] = ()
    comments: Mapping[tuple[int, int], str] = field(default_factory=dict)


def quoted(cell: object, most: int = 60) -> str:
    """A cell's text on one line, short enough for a message."""
    text = " ".join(str(cell)[: max(200, 2 * most)].split())
    text = "".join(sign if sign.isprintable() else "\N{REPLACEMENT CHARACTER}" for sign in text)
    return text if len(text) <= most else text[: most - 1] + "…"


def listed(items: Sequence[object], most: int = 20) -> str:
    """Names or row numbers for a message; only the first few of many."""
    shown = [
        say("“{text}”", text=quoted(i)) if isinstance(i, str) else str(i) for i in items[:most]
    ]
    return ", ".join(shown + ["…"] * (len(items) > most))
