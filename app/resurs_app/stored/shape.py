"""A table as the project file spells it: a path, a path with options, or its cells.

One that came from the project's `tables` also carries its name there, as `table`.
"""

import re
from dataclasses import fields
from itertools import chain
from typing import Any

from resurs_app.language import N_, say
from resurs_app.messages import UserError
from resurs_app.tables import size_limits
from resurs_app.tables.options import ReadingOptions, checked_keys
from resurs_app.tables.uses import ROLES, ROW_ROLES, Use
from resurs_engine.notices import FieldPath

StoredTable = dict[str, Any]

_CELL_TYPES = {float, int, str, type(None)}
_COMMON_KEYS = [
    "mapping",
    "units",
    "meanings",
    "table",
    "roles",
    "row_roles",
    "added",
    "from_format",
]
_SHAPES = {
    "name": N_("“{place}” must be the name of one of the project's tables."),
    "texts": N_("“{place}” must give a text for each column that it names."),
    "table": N_("“{place}” must be the path of a file, or a table with “columns” and “rows”."),
    "path": N_("“{place}” must be the path of a file."),
    "columns": N_("“{place}” must be a list of column names."),
    "rows": N_("“{place}” must be a list of rows, each a list of numbers, texts or nulls."),
    "mapping": N_("“{place}” must give each role the name or the number of a column."),
    "roles": N_("“{place}” must be a list, with a “column” and a known “role” in each item."),
    "row_roles": N_("“{place}” must give a known role for each row number."),
    "source": N_("“{place}” is damaged. Remove it: it only records how the table was imported."),
}


class Withheld(str):
    """A path that the user has not allowed to be read. It is saved as any other."""


def path_of(entry: object) -> str | None:
    path = entry.get("path") if isinstance(entry, dict) else entry
    return path if isinstance(path, str) else None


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
    _check_roles(entry, key)
    added = entry.get("added", [])
    if not isinstance(added, list) or type(entry.get("from_format", 1)) is not int:
        raise _misshapen("table", (key,))
    for source in added:
        if not isinstance(source, dict) or "columns" not in source or "added" in source:
            raise _misshapen("table", (key, "added"))
        check_entry(source, key)


def _check_roles(entry: StoredTable, key: str) -> None:
    types = {"column": str} | {item.name: type(getattr(Use(""), item.name)) for item in fields(Use)}
    roles, rows = entry.get("roles", []), entry.get("row_roles", {})
    for use in roles if isinstance(roles, list) else [{}]:
        typed = all(
            type(v) is types[k] for k, v in checked_keys(use, [*types], (key, "roles")).items()
        )
        if not typed or "column" not in use or use.get("role") not in ROLES:
            raise _misshapen("roles", (key, "roles"))
    if not isinstance(rows, dict) or not all(
        re.fullmatch("[1-9][0-9]{0,8}", row) and role in [*ROW_ROLES] for row, role in rows.items()
    ):
        raise _misshapen("row_roles", (key, "row_roles"))


def _check_cells(names: object, rows: object, key: str) -> None:
    if not isinstance(names, list) or not all(isinstance(name, str) for name in names):
        raise _misshapen("columns", (key, "columns"))
    if not isinstance(rows, list) or not set(map(type, rows)) <= {list}:
        raise _misshapen("rows", (key, "rows"))
    size_limits.check_shape(len(rows), len(names), (key,))
    if not set(map(type, chain.from_iterable(rows))) <= _CELL_TYPES:
        raise _misshapen("rows", (key, "rows"))
    if max(map(len, rows), default=0) <= len(names):
        return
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
