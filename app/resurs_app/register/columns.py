"""Finding a table's columns by the names that an analysis gives them."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass

from resurs_app.language import say
from resurs_app.messages import UserError
from resurs_app.tables.headings import fold
from resurs_app.tables.numbers import is_missing, spell
from resurs_app.tables.table import Cell, Table, listed
from resurs_app.tables.units import known_unit, looks_like_unit, split_unit
from resurs_app.tables.written import on_one_line


@dataclass(frozen=True)
class FromColumn:
    """Stands for a value that each element takes from this column of its table."""

    name: str


def find_column(table: Table, name: str) -> int | None:
    """The column called `name`, or the one that the mapping has found for that name."""
    found = [table.aliases[name]] if name in table.aliases else best_matches(name, table.columns)
    if table.origins:  # Each source keeps its idle columns, whose headings may recur.
        idle = table.having("unknown", "unused")
        found = [index for index in found if index not in idle] or found
    if len(found) > 1:
        raise ambiguous_column(table, name, found)
    return found[0] if found else None


def ambiguous_column(table: Table, name: str, rivals: Sequence[int]) -> UserError:
    text = say(
        "More than one column could be “{name}”: {columns}. Rename them, or choose one "
        "when importing (project key “mapping”).",
        name=table.titles.get(name, name),
        columns=listed([table.columns[index] for index in rivals]),
    )
    return UserError("ambiguous_column", text, (table.key,))


def require_column(table: Table, name: str) -> int:
    index = find_column(table, name)
    if index is None:
        raise missing_column(table, name)
    return index


def missing_column(table: Table, name: str) -> UserError:
    text = say(
        "The table has no column “{name}”. Its columns are: {columns}.",
        name=table.titles.get(name, name),
        columns=listed([column_title(table, i) for i in range(len(table.columns))]) or "—",
    )
    return UserError("missing_column", text, (table.key,))


def column_title(table: Table, index: int) -> str:
    """The column's name as the grid heads it."""
    return table.titles.get(table.columns[index], table.columns[index])


def is_filled(table: Table, index: int) -> bool:
    return any(cell not in (None, "") for cell in table.cells[index])


def labels(table: Table, index: int) -> list[str | None]:
    """Names as they were written; None where there is none."""
    cells = table.texts(index)
    names = {cell: label(cell) for cell in set(cells)}
    return list(map(names.__getitem__, cells))


def label(cell: Cell) -> str | None:
    if isinstance(cell, str):
        return None if is_missing(cell) else on_one_line(cell)
    return None if cell is None else spell(cell)


def best_matches(name: str, columns: Sequence[str]) -> list[int]:
    """The columns that match `name` most closely."""
    folded = fold(name)
    stem, unit = split_unit(name)
    wanted_unit = known_unit(unit)

    def same_but_for_unit(column: str) -> bool:
        other_stem, other_unit = split_unit(column)
        if not unit:
            # "wall (nominal)" is not the readings of "wall".
            return fold(other_stem) == folded and looks_like_unit(other_unit)
        agree = wanted_unit and (not other_unit or known_unit(other_unit) == wanted_unit)
        return bool(agree) and fold(other_stem) == fold(stem)

    tests: list[Callable[[str], bool]] = [
        lambda column: column == name,
        lambda column: _spaced(column) == _spaced(name),
        lambda column: fold(column) == folded,
        same_but_for_unit,
    ]
    for test in tests if folded else tests[:1]:
        if found := [index for index, column in enumerate(columns) if test(column)]:
            return found
    return []


def _spaced(name: str) -> str:
    return re.sub(r"\s+", "", name).casefold()
