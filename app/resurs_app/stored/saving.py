"""A table and its mapping, spelt for the project file."""

from collections.abc import Sequence
from dataclasses import asdict
from pathlib import Path

from resurs_app.register.cells.doubtful_numbers import TWO_WAY_NUMBER
from resurs_app.stored.shape import StoredTable
from resurs_app.tables.numbers import spell
from resurs_app.tables.table import Cell, Table
from resurs_app.tables.uses import Use


def embed(table: Table) -> StoredTable:
    """The spelling that holds the cells themselves, so that the project can be mailed."""
    columns = [_lossless(table, index) for index in range(len(table.columns))]
    rows = list(map(list, zip(*columns, strict=True)))
    return {"columns": list(table.columns), "rows": rows} | _described(table)


def saved_mapping(table: Table) -> StoredTable:
    """Every role of a mapped source, so that nothing about it is guessed again."""
    return {
        "roles": _roles(list(zip(table.columns, table.uses, strict=True))),
        "row_roles": _row_roles(table),
    }


def _roles(chosen: Sequence[tuple[str, Use]]) -> list[StoredTable]:
    return [
        {"column": name} | {key: value for key, value in asdict(use).items() if value}
        for name, use in chosen
    ]


def _row_roles(table: Table) -> dict[str, str]:
    return {str(row + 1): role for row, role in sorted(table.row_roles.items())}


def _described(table: Table) -> StoredTable:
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
    more = {
        "roles": _roles(table.chosen),
        "added": [*map(embed, table.added)],
        "from_format": table.from_format,
    }
    entry |= {key: value for key, value in more.items() if value}
    if table.row_roles or table.rows_mapped:
        entry["row_roles"] = _row_roles(table)
    if source := table.source:
        details = {
            "reading": source.reading.to_json(),
            "mapping": dict(source.mapping),
            "notes": [note.record() for note in table.notes],
        }
        entry["source"] = {"name": source.name, "sha256": source.sha256, "edited": source.edited}
        entry["source"] |= {name: value for name, value in details.items() if value}
    return entry


def with_file(entry: object, path: Path | str) -> StoredTable:
    """An entry for the file at `path`, read with the options and mapping that `entry` records."""
    record = entry if isinstance(entry, dict) else {}
    recorded = {**(record.get("source") or {}), **record}
    kept = {
        name: recorded[name] for name in ("reading", "mapping", "from_format") if recorded.get(name)
    }
    # Answers about one file's cells need not hold for another's, unless written beside a path.
    kept |= {
        name: record[name] for name in ("units", "meanings") if name in record and "path" in record
    }
    # The roles go by heading. What the old file's title said is not the new one's.
    roles = [use for use in record.get("roles", ()) if not use.get("titled")]
    if roles and ("row_roles" in record or "path" in record):
        kept["roles"] = roles
    return {"path": str(Path(path).absolute()), **kept}


def _lossless(table: Table, index: int) -> Sequence[Cell]:
    """A column's numbers, or its text where the numbers would not spell it again."""
    cells, written = table.cells[index], table.written.get(index)
    if written is None:
        return cells
    pairs = list(zip(cells, written, strict=True))
    if all(cell is None or isinstance(cell, str) or spell(cell) == text for cell, text in pairs):
        return cells
    return [None if cell is None else text for cell, text in pairs]
