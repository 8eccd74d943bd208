"""The field that holds a table of readings."""

from collections.abc import Callable, Sequence
from dataclasses import KW_ONLY, dataclass, replace
from pathlib import Path
from typing import Any, NamedTuple

from resurs_app.forms.field import Entry, Field, Reading
from resurs_app.mapping.kinds import Kind
from resurs_app.messages import UserError
from resurs_app.stored.loading import load_table
from resurs_app.stored.shape import check_entry
from resurs_app.tables.table import Table
from resurs_engine.notices import FieldPath

_ROWS_TO_JUDGE_BY = 200


class Role(NamedTuple):
    """A column that the method looks for: its name in the project, and its translated heading.

    The grid offers an empty column for it, unless it is `optional`.
    """

    key: str
    label: str
    optional: bool = False


@dataclass(frozen=True)
class TableField(Field):
    """Reads as a `Table`, or None if it has no rows. It is loaded before other fields are read.

    `roles` gives the columns to offer, from the analysis's entry. Its `hint` is a line of advice
    under the grid. `suggest` gives what a mapped table offers the rest of the entry.
    """

    _: KW_ONLY
    roles: Callable[[Entry], Sequence[Role]]
    kind: Kind
    suggest: Callable[[Table], Entry] | None = None
    needs_times: bool = False

    def check_keys(self, stored: Any) -> None:
        check_entry(stored, self.key)

    def load(self, stored: Any, path: FieldPath, entry: Entry, reading: Reading) -> None:
        try:
            table = load_table(stored, reading.folder, self.key)
        except UserError as error:
            raise error.message.within(path[:-1]).error() from error
        table = replace(table, titles={role.key: role.label for role in self.roles(entry)})
        reading.tables[path] = table if len(table) else None

    def read(self, stored: Any, path: FieldPath, reading: Reading) -> Table | None:
        return reading.tables.get(path)


def column_names(entry: Entry, key: str = "data") -> list[str]:
    """The columns of a table that the entry holds inside it."""
    table = entry.get(key)
    return [str(name) for name in table.get("columns", ())] if isinstance(table, dict) else []


def first_rows(entry: Entry, key: str = "data", most: int | None = _ROWS_TO_JUDGE_BY) -> Table:
    """The head of a table that the entry holds inside it: enough to judge its columns by."""
    stored = entry.get(key)
    if not isinstance(stored, dict) or "rows" not in stored:
        return Table((), (), ())
    try:
        return load_table({**stored, "rows": stored["rows"][:most], "added": []}, Path(), key)
    except UserError:
        return Table((), (), ())
