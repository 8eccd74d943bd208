"""Where a new inspection's file disagrees with the table: a revised limit, a corrected reading."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass

from resurs_app.register.columns import best_matches, label, purpose_of, require_column
from resurs_app.register.elements import JOINT
from resurs_app.register.merging import dated_alike, edited, loaded, matched_column, row_keys
from resurs_app.register.stored import StoredTable
from resurs_app.register.units import stated_unit
from resurs_app.register.wide_headings import dated_headings
from resurs_app.tables.body import UNNAMED
from resurs_app.tables.numbers import parse_number
from resurs_app.tables.table import Cell, Table


@dataclass(frozen=True)
class Correction:
    row: int
    column: int
    element: str
    heading: str
    old: str
    new: Cell


def corrections(stored: StoredTable, new: StoredTable, by: Sequence[str]) -> list[Correction]:
    """The cells that the file fills otherwise, in the rows and columns that both have."""
    table, added = loaded(stored), loaded(new)
    wide = bool(dated_headings(table))
    if not wide and not best_matches("time", added.columns):
        return []
    names = [*by, *["time"] * (not wide)]
    own = [require_column(table, name) for name in names]
    theirs = [matched_column(added, name) for name in names]
    places: dict[object, list[int]] = defaultdict(list)
    for row, key in row_keys(table, own).items() if names else ():
        places[key if wide else dated_alike(key)].append(row)
    pairs = [
        (column, other)
        for column in range(len(table.columns))
        if column not in own and (other := _counterpart(table, column, added)) is not None
    ]
    found = []
    for source, key in row_keys(added, theirs).items():
        if rows := places[key if wide else dated_alike(key)]:
            row, name = rows.pop(0), JOINT.join(filter(None, key))
            for column, other in pairs:
                old, cell = label(table.cells[column][row]) or "", added.cells[other][source]
                text = label(cell)
                if text and text != old and (parse_number(text) or text) != parse_number(old):
                    found.append(Correction(row, column, name, table.columns[column], old, cell))
    return found


def with_corrections(stored: StoredTable, accepted: Sequence[Correction]) -> StoredTable:
    rows = list(stored["rows"])
    for item in accepted:
        row = [*rows[item.row], *[None] * (item.column + 1 - len(rows[item.row]))]
        row[item.column] = item.new
        rows[item.row] = row
    return edited(stored, stored["columns"], rows) if accepted else stored


def _counterpart(table: Table, column: int, added: Table) -> int | None:
    """The file's column of the same name or, for a limit or a nominal, of the same purpose."""
    name, unit = table.columns[column], stated_unit(table, column)
    if UNNAMED.fullmatch(name):
        return None
    found = best_matches(name, added.columns)
    if not found and (purpose := purpose_of(name)) not in (None, "derived"):
        found = [i for i, other in enumerate(added.columns) if purpose_of(other) == purpose]
    return found[0] if len(found) == 1 and stated_unit(added, found[0]) in (unit, "") else None
