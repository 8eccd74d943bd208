"""The project's tables, each held once by name and shared by the analyses that use it.

An analysis names one as `{"table": NAME}`. To be shown or computed it gets the table put in its
place, still carrying the name; an edit of that is taken apart again.
"""

from collections.abc import Collection, Iterator
from itertools import count
from pathlib import PurePath
from typing import Any

from resurs_app.forms import Entry, Role, TableField
from resurs_app.language import say
from resurs_app.methods.registry import METHODS
from resurs_app.project.editing import with_value, with_values
from resurs_engine.notices import FieldPath


def table_names(entry: Entry) -> dict[FieldPath, str]:
    """For each place in the analysis that names a table, that name."""
    return {path: stored["table"] for path, _field, stored in _named(entry)}


def users_of(project: Entry, name: str) -> list[Entry]:
    return [entry for entry in project["analyses"] if name in table_names(entry).values()]


def roles_of(project: Entry, name: str) -> list[Role]:
    """The headings that the table's analyses give to its columns; none asks for a new column."""
    return [
        role._replace(optional=True)
        for entry in users_of(project, name)
        for _path, field, stored in _named(entry)
        if stored["table"] == name
        for role in field.roles(entry)
    ]


def with_named_tables(project: Entry, entry: Entry) -> Entry:
    tables, found = project.get("tables") or {}, {}
    for path, _field, stored in _named(entry):
        name = stored["table"]
        if name in tables and not stored.keys() & {"columns", "path"}:
            table = {"path": tables[name]} if isinstance(tables[name], str) else tables[name]
            shared = table.keys() & stored.keys() - {"table"}
            both = {part: {**table[part], **stored[part]} for part in shared}
            found[path] = {**table, **stored, **both}
    filled: Entry = with_values(entry, found)
    return filled


def with_analysis(project: Entry, index: int, entry: Entry) -> Entry:
    """The project with `entry` at `index`, perhaps past the end, and its cells in `tables`.

    A table without a name gets one. One that is cleared goes, unless another analysis uses it.
    """
    analyses = list(project["analyses"])
    tables, stored_entry = dict(project.get("tables") or {}), dict(entry)
    places = {path: stored for path, _field, stored in METHODS[entry["method"]].tables_in(entry)}
    for path, stored in places.items():
        table = {"path": stored} if isinstance(stored, str) else dict(stored)
        if not table.keys() & {"columns", "path"}:
            continue
        named = table.pop("table", None)
        name = named or _free_name(table, str(entry.get("name") or ""), tables)
        reference = {"table": name}
        # A mapping beside the name is this analysis's own view of the shared table.
        if named and "mapping" in table:
            reference["mapping"] = table.pop("mapping")
        stored_entry = with_value(stored_entry, path, reference)
        if not _same(tables.get(name), table):
            tables[name] = table
    before = table_names(analyses[index]) if index < len(analyses) else {}
    analyses[index : index + 1] = [stored_entry]
    changed = {**project, "tables": tables, "analyses": analyses}
    for path, name in before.items():
        if path not in places and not users_of(changed, name):
            tables.pop(name, None)
    return changed if tables else {key: changed[key] for key in changed if key != "tables"}


def with_table_renamed(project: Entry, old: str, new: str) -> Entry:
    def renamed(entry: Entry) -> Any:
        places = (path for path, name in table_names(entry).items() if name == old)
        return with_values(entry, {(*path, "table"): new for path in places})

    tables = {new if name == old else name: table for name, table in project["tables"].items()}
    return {**project, "tables": tables, "analyses": [*map(renamed, project["analyses"])]}


def _named(entry: Entry) -> Iterator[tuple[FieldPath, TableField, Entry]]:
    for path, field, stored in METHODS[entry["method"]].tables_in(entry):
        if isinstance(stored, dict) and "table" in stored:
            yield path, field, stored


def _same(held: Any, table: Entry) -> bool:
    """By identity, so that an untouched table stays the object that results were computed from."""
    return (
        isinstance(held, dict)
        and held.keys() == table.keys()
        and all(held[part] is table[part] for part in table)
    )


def _free_name(table: Entry, analysis: str, taken: Collection[str]) -> str:
    file = table.get("path") or (table.get("source") or {}).get("name") or ""
    stem = PurePath(file.replace("\\", "/")).stem or analysis.strip()
    if stem and stem not in taken:
        return stem
    names = (f"{stem} {n + 1}" if stem else say("Table {number}", number=n) for n in count(1))
    return next(name for name in names if name not in taken)
