"""Which columns of a table hold what: a fleet comes long or wide."""

from dataclasses import dataclass
from functools import lru_cache
from pathlib import Path

from resurs_app.forms import Entry
from resurs_app.messages import UserError
from resurs_app.tables.columns import labels
from resurs_app.tables.headings import best_matches
from resurs_app.tables.source import load_table
from resurs_app.tables.table import Table


@dataclass(frozen=True)
class Layout:
    """A long table has a `unit` column and one of `values`; a wide one has a column a unit."""

    time: int
    unit: int | None
    values: list[int]


def fleet_layout(table: Table, value_name: str | None) -> Layout:
    time, unit = table.require("time"), naming_column(table)
    if unit is not None:
        return Layout(time, unit, [value_column(table, value_name, time, unit)])
    times = [text for text in labels(table, time) if text]
    others = _filled(table, time)
    # Times that keep coming back are those of a long table whose names were not recognised.
    if 2 * len(set(times)) <= len(times) or len(others) < 2:
        unit = table.require("unit")
        return Layout(time, unit, [value_column(table, value_name, time, unit)])
    return Layout(time, None, others)


def naming_column(table: Table) -> int | None:
    """Several matches, as in "Unit (A)" and "Unit (B)", are the columns of a wide table."""
    matches = (best_matches(role, table.columns) for role in ("unit", "element"))
    return next(
        (found[0] for found in matches if len(found) == 1 and _is_filled(table, *found)), None
    )


def value_column(table: Table, value_name: str | None, *taken: int | None) -> int:
    """The column called "value" or after what is measured, or else the only one left."""
    others = _filled(table, *taken)
    for name in filter(None, ("value", value_name)):
        if (found := table.find(name)) is not None and found not in taken:
            return found
    return others[0] if len(others) == 1 else table.require("value")


def unit_names(entry: Entry) -> list[str]:
    """The units of a fleet that the entry holds inside it; none while it cannot be read."""
    stored = entry.get("fleet")
    if not isinstance(stored, dict) or "rows" not in stored:
        return []
    return _unit_names(_Unchanged(stored))


@dataclass(frozen=True)
class _Unchanged:
    """A stored table as a cache key. Edits replace it, and the window asks after every one."""

    table: Entry

    def __hash__(self) -> int:
        return id(self.table)


@lru_cache(maxsize=1)
def _unit_names(stored: _Unchanged) -> list[str]:
    try:
        table = load_table(stored.table, Path(), "fleet")
        if (unit := naming_column(table)) is None:
            return [table.columns[index] for index in fleet_layout(table, None).values]
    except UserError:
        return []
    return [name for name in dict.fromkeys(labels(table, unit)) if name]


def _filled(table: Table, *taken: int | None) -> list[int]:
    indices = range(len(table.columns))
    return [index for index in indices if index not in taken and _is_filled(table, index)]


def _is_filled(table: Table, index: int) -> bool:
    return any(cell not in (None, "") for cell in table.cells[index])
