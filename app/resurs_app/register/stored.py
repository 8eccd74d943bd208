"""A table as the project file spells it: a path, a path with options, or its cells.

One that came from the project's `tables` also carries its name there, as `table`.
"""

from collections.abc import Sequence
from dataclasses import replace
from itertools import chain, zip_longest
from pathlib import Path
from typing import Any

from resurs_app.language import N_, say
from resurs_app.messages import UserError
from resurs_app.register.columns import best_matches, find_column, require_column
from resurs_app.register.doubtful_numbers import TWO_WAY_NUMBER
from resurs_app.register.units import stated_unit
from resurs_app.tables import size_limits
from resurs_app.tables.numbers import spell
from resurs_app.tables.options import ReadingOptions, checked_keys
from resurs_app.tables.table import Cell, ImportedFile, Roles, Table, quoted
from resurs_engine.notices import FieldPath

StoredTable = dict[str, Any]

_CELL_TYPES = {float, int, str, type(None)}
_COMMON_KEYS = ["mapping", "units", "meanings", "table"]
_SHAPES = {
    "name": N_("“{place}” must be the name of one of the project's tables."),
    "texts": N_("“{place}” must give a text for each column that it names."),
    "table": N_("“{place}” must be the path of a file, or a table with “columns” and “rows”."),
    "path": N_("“{place}” must be the path of a file."),
    "columns": N_("“{place}” must be a list of column names."),
    "rows": N_("“{place}” must be a list of rows, each a list of numbers, texts or nulls."),
    "mapping": N_("“{place}” must give each role the name or the number of a column."),
    "source": N_("“{place}” is damaged. Remove it: it only records how the table was imported."),
}


class Withheld(str):
    """A path that the user has not allowed to be read. It is saved as any other."""


def path_of(entry: object) -> str | None:
    path = entry.get("path") if isinstance(entry, dict) else entry
    return path if isinstance(path, str) else None


def load_table(entry: object, folder: Path, key: str) -> Table:
    """The table that `entry` holds, or names by a path from `folder`."""
    check_entry(entry, key)
    record: StoredTable = entry if isinstance(entry, dict) else {"path": entry}
    if "path" in record:
        table = _from_file(record, folder, key)
    elif "columns" in record:
        table = _inline(record, key)
    else:
        text = say("The project has no table “{name}”.", name=record["table"])
        raise UserError("missing_table", text, (key,))
    units = {**table.units, **record.get("units", {})}
    table = replace(table, units=units, meanings=record.get("meanings", {}))
    return with_roles(table, record.get("mapping", {}))


def _from_file(record: StoredTable, folder: Path, key: str) -> Table:
    from resurs_app.tables.reader import read_file

    if isinstance(record["path"], Withheld):
        text = say(
            "The file {path} lies outside the project's folder, and was not read. Import it, or "
            "open the project again and allow it.",
            path=quoted(record["path"], 200),
        )
        raise UserError("withheld", text, (key,))
    options = ReadingOptions.from_json(record.get("reading", {}))
    try:
        # A project made on Windows must open elsewhere too.
        table = read_file(folder / record["path"].replace("\\", "/"), options)
    except UserError as error:
        raise UserError(error.message.code, error.message.text, (key,)) from error
    notes = tuple(replace(note, field=(key, *note.field[1:])) for note in table.notes)
    return replace(table, key=key, notes=notes)


def check_entry(entry: object, key: str) -> None:
    """Refuses a wrong shape or an unknown key, without reading any file."""
    if isinstance(entry, str):
        return
    if not isinstance(entry, dict):
        raise _misshapen("table", (key,))
    if "path" in entry:
        checked_keys(entry, ["path", "reading", *_COMMON_KEYS], (key,))
        if not isinstance(entry["path"], str):
            raise _misshapen("path", (key, "path"))
    elif "table" in entry and "columns" not in entry:
        checked_keys(entry, _COMMON_KEYS, (key,))
    else:
        checked_keys(entry, ["columns", "rows", "source", *_COMMON_KEYS], (key,))
        _check_cells(entry.get("columns"), entry.get("rows"), key)
        if entry.get("source") is not None:
            _check_source(entry["source"], (key, "source"))
    _check_choices(entry, (key,))
    if not isinstance(entry.get("table", ""), str):
        raise _misshapen("name", (key, "table"))
    for name in ("units", "meanings"):
        texts = entry.get(name, {})
        if not isinstance(texts, dict) or not all(isinstance(text, str) for text in texts.values()):
            raise _misshapen("texts", (key, name))


def embed(table: Table) -> StoredTable:
    """The spelling that holds the cells themselves, so that the project can be mailed."""
    columns = [_lossless(table, index) for index in range(len(table.columns))]
    rows = list(map(list, zip(*columns, strict=True)))
    return {"columns": list(table.columns), "rows": rows} | described(table)


def described(table: Table) -> StoredTable:
    """All that `embed` records but the cells."""
    entry: StoredTable = {"columns": list(table.columns)}
    # What the reader settled from the whole file must not be asked again of the cells alone.
    settled = {
        table.columns[index]: "decimal"
        for index, texts in table.written.items()
        if TWO_WAY_NUMBER.search("\n".join(texts))
    }
    meanings = {**settled, **table.meanings}
    entry |= {
        key: dict(part) for key, part in (("units", table.units), ("meanings", meanings)) if part
    }
    if source := table.source:
        details = {
            "reading": source.reading.to_json(),
            "mapping": dict(source.mapping),
            "notes": [note.record() for note in table.notes],
        }
        entry["source"] = {"name": source.name, "sha256": source.sha256, "edited": source.edited}
        entry["source"] |= {name: value for name, value in details.items() if value}
    return entry


def appended(existing: StoredTable, new: StoredTable) -> StoredTable:
    """The rows of two inline entries in one, their columns matched by name."""
    old = load_table(existing, Path(), "data")
    if not len(old):
        return new
    names = list(old.columns)
    places: dict[int, int] = {}
    for index, name in sorted(enumerate(new["columns"]), key=lambda pair: pair[1] not in names):
        free = [place for place in best_matches(name, old.columns) if place not in places]
        if not free or (len(free) > 1 and names[free[0]] != name):
            free = [len(names)]
            names.append(name)
        places[free[0]] = index
    size_limits.check_shape(len(old) + len(new["rows"]), len(names))
    order = [places.get(place) for place in range(len(names))]
    padding: list[Cell] = [None] * (len(names) - len(old.columns))
    rows = [row + padding for row in old.rows()]
    rows += [[None if index is None else row[index] for index in order] for row in new["rows"]]
    _check_same_units(old, load_table(new, Path(), "data"), places)
    entry: StoredTable = {"columns": names, "rows": rows}
    entry |= {key: existing[key] for key in ("units", "meanings") if key in existing}
    if source := new.get("source") or existing.get("source"):
        entry["source"] = {**source, "edited": True}
    return entry


def _check_same_units(old: Table, new: Table, places: dict[int, int]) -> None:
    for place, index in places.items():
        units = {
            stated_unit(old, place) if place < len(old.columns) else "",
            stated_unit(new, index),
        }
        if len(units - {""}) > 1:
            text = say(
                "The column “{column}” is in another unit than the rows already there. Convert it, "
                "or import the file as a table of its own.",
                column=new.heading(index),
            )
            raise UserError("other_unit", text)


def with_file(entry: object, path: Path | str) -> StoredTable:
    """An entry for the file at `path`, read with the options and mapping that `entry` records."""
    record = entry if isinstance(entry, dict) else {}
    recorded = {**(record.get("source") or {}), **record}
    kept = {name: recorded[name] for name in ("reading", "mapping") if recorded.get(name)}
    # Answers about one file's cells need not hold for another's, unless written beside a path.
    kept |= {
        name: record[name] for name in ("units", "meanings") if name in record and "path" in record
    }
    return {"path": str(Path(path).absolute()), **kept}


def with_roles(table: Table, mapping: Roles) -> Table:
    """The table with each mapped column named after its role."""
    if not mapping:
        return table
    roles: dict[int, str] = {}
    for role, column in mapping.items():
        if column is None:
            continue
        index = _mapped_column(table, role, column)
        if roles.setdefault(index, role) != role:
            text = say(
                "The column “{column}” cannot be both “{first}” and “{second}”.",
                column=table.columns[index],
                first=roles[index],
                second=role,
            )
            raise UserError("column_mapped_twice", text, (table.key,))
    names = [roles.get(index, name) for index, name in enumerate(table.columns)]
    for role in mapping:
        # No other column may be found in the role's stead.
        while rivals := [index for index in best_matches(role, names) if index not in roles]:
            for index in rivals:
                roles[index] = names[index] = say("not used: {column}", column=names[index])
    source = table.source or ImportedFile("", "")
    renamed = dict(zip(table.columns, names, strict=True))
    # A column chosen by its number keeps its unit, though not its heading.
    units = {
        role: unit
        for index, role in roles.items()
        if isinstance(mapping.get(role), int) and (unit := stated_unit(table, index))
    }
    return replace(
        table,
        columns=tuple(names),
        source=replace(source, mapping={**source.mapping, **mapping}),
        units=units | {renamed.get(name, name): unit for name, unit in table.units.items()},
        meanings={renamed.get(name, name): meant for name, meant in table.meanings.items()},
    )


def _mapped_column(table: Table, role: str, column: str | int) -> int:
    if isinstance(column, int) and column <= len(table.columns):
        return column - 1
    index = find_column(table, str(column))
    # Another file of the same set-up may call the column by the role's own name.
    if index is None:
        index = find_column(table, role)
    return require_column(table, str(column)) if index is None else index


def _lossless(table: Table, index: int) -> Sequence[Cell]:
    """A column's numbers, or its text where the numbers would not spell it again."""
    cells, written = table.cells[index], table.written.get(index)
    if written is None:
        return cells
    pairs = list(zip(cells, written, strict=True))
    if all(cell is None or isinstance(cell, str) or spell(cell) == text for cell, text in pairs):
        return cells
    return [None if cell is None else text for cell, text in pairs]


def _inline(entry: StoredTable, key: str) -> Table:
    names, rows = entry["columns"], entry["rows"]
    count = len(rows)
    while count and all(cell in (None, "") for cell in rows[count - 1]):
        count -= 1
    cells = [list(column) for column in zip_longest(*rows[:count])][: len(names)]
    cells += [[None] * count for _ in names[len(cells) :]]
    table = Table(tuple(names), cells, range(1, count + 1), key=key)
    record = entry.get("source")
    if not record:
        return table
    source = ImportedFile(
        record.get("name", ""),
        record.get("sha256", ""),
        record.get("edited", False),
        ReadingOptions.from_json(record.get("reading", {})),
        record.get("mapping", {}),
    )
    return replace(table, source=source)


def _check_cells(names: object, rows: object, key: str) -> None:
    if not isinstance(names, list) or not all(isinstance(name, str) for name in names):
        raise _misshapen("columns", (key, "columns"))
    if not isinstance(rows, list) or not set(map(type, rows)) <= {list}:
        raise _misshapen("rows", (key, "rows"))
    size_limits.check_shape(len(rows), len(names), (key,))
    if not set(map(type, chain.from_iterable(rows))) <= _CELL_TYPES:
        raise _misshapen("rows", (key, "rows"))
    for number, row in enumerate(rows, 1):
        if len(row) > len(names) and any(cell not in (None, "") for cell in row[len(names) :]):
            text = say(
                "Row {row} of “{place}” has more cells than the table has columns.",
                row=str(number),
                place=key,
            )
            raise UserError("ragged_row", text, (key,))


def _check_source(source: object, field: FieldPath) -> None:
    types = {"name": str, "sha256": str, "edited": bool, "notes": list}
    record = checked_keys(source, [*types, "reading", "mapping"], field)
    if not all(isinstance(record.get(name, kind()), kind) for name, kind in types.items()):
        raise _misshapen("source", field)
    _check_choices(record, field)


def _check_choices(record: StoredTable, field: FieldPath) -> None:
    ReadingOptions.from_json(record.get("reading", {}), (*field, "reading"))
    mapping = record.get("mapping", {})
    if not isinstance(mapping, dict) or not all(
        isinstance(column, str | None) or (type(column) is int and column > 0)
        for column in mapping.values()
    ):
        raise _misshapen("mapping", (*field, "mapping"))


def _misshapen(shape: str, field: FieldPath) -> UserError:
    return UserError("bad_table", say(_SHAPES[shape], place=".".join(map(str, field))), field[:1])
