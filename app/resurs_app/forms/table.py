"""The field that holds a table of readings."""

from collections.abc import Callable, Sequence
from dataclasses import KW_ONLY, dataclass
from typing import Any, NamedTuple

from resurs_app.forms.field import Entry, Field, Reading
from resurs_app.tables.source import check_entry, load_table
from resurs_app.tables.table import Table
from resurs_engine.notices import FieldPath


class Role(NamedTuple):
    """A column that the method looks for: its name in the project, and its translated heading."""

    key: str
    label: str


@dataclass(frozen=True)
class TableField(Field):
    """Reads as a `Table`, or None if it has no rows.

    `roles` gives the columns to offer, from the analysis's entry. Its `hint` is a line of advice
    under the grid. `after_import` may adapt the rest of the entry to a table just imported.
    """

    _: KW_ONLY
    roles: Callable[[Entry], Sequence[Role]]
    after_import: Callable[[Entry], Entry] | None = None

    def check_keys(self, stored: Any) -> None:
        check_entry(stored, self.key)

    def load(self, stored: Any, reading: Reading) -> Table | None:
        if self.key not in reading.tables:
            table = load_table(stored, reading.folder, self.key)
            reading.tables[self.key] = table if len(table) else None
        return reading.tables[self.key]

    def read(self, stored: Any, path: FieldPath, reading: Reading) -> Table | None:
        return self.load(stored, reading)


def column_names(entry: Entry, key: str = "data") -> list[str]:
    """The columns of a table that the entry holds inside it."""
    table = entry.get(key)
    return [str(name) for name in table.get("columns", ())] if isinstance(table, dict) else []
