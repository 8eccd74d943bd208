"""From a table as the project file spells it to its cells, with the mapping that is saved."""

from dataclasses import replace
from itertools import chain, zip_longest
from pathlib import Path

from resurs_app.language import say
from resurs_app.mapping.guess.headings import matches
from resurs_app.messages import UserError
from resurs_app.register.cells.units import stated_unit
from resurs_app.register.columns import ambiguous_column, missing_column
from resurs_app.stored.shape import StoredTable, Withheld, check_entry
from resurs_app.tables.options import ReadingOptions
from resurs_app.tables.table import ImportedFile, Roles, Table, quoted
from resurs_app.tables.uses import Use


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
    chosen = [
        (use["column"], Use(**{name: use[name] for name in use if name != "column"}))
        for use in record.get("roles", ())
    ]
    named = dict(chosen)
    table = replace(
        table,
        units=units,
        meanings=record.get("meanings", {}),
        chosen=[*chosen, *(pair for pair in table.chosen if pair[0] not in named)],
        row_roles={int(row) - 1: role for row, role in record.get("row_roles", {}).items()},
        rows_mapped=any(not use.titled and use.role != "struck" for use in named.values())
        and "row_roles" in record,
        added=[load_table(source, folder, key) for source in record.get("added", ())],
        from_format=record.get("from_format"),
    )
    return with_roles(table, record.get("mapping", {}))


def _from_file(record: StoredTable, folder: Path, key: str) -> Table:
    from resurs_app.mapping.parts import one_table
    from resurs_app.tables.reader import read_parts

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
        parts = read_parts(folder / record["path"].replace("\\", "/"), options)
    except UserError as error:
        raise UserError(error.message.code, error.message.text, (key,)) from error
    parts = [replace(part, table=replace(part.table, key=key)) for part in parts]
    table = one_table(parts, record.get("meanings", {}), record.get("from_format"))
    notes = tuple(replace(note, field=(key, *note.field[1:])) for note in table.notes)
    return replace(table, key=key, notes=notes)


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
    refused: list[tuple[str, Use]] = []
    for role in mapping:
        # No other column may be found in the role's stead.
        while rivals := [index for index in matches(role, names) if index not in roles]:
            for index in rivals:
                roles[index] = names[index] = say("not used: {column}", column=names[index])
                refused.append((names[index], Use("unused")))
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
        chosen=[*refused, *((renamed.get(name, name), use) for name, use in table.chosen)],
        meanings={renamed.get(name, name): meant for name, meant in table.meanings.items()},
    )


def _mapped_column(table: Table, role: str, column: str | int) -> int:
    if isinstance(column, int) and column <= len(table.columns):
        return column - 1
    # Another file of the same set-up may call the column by the role's own name.
    for name in (str(column), role):
        if len(found := matches(name, table.columns)) > 1:
            raise ambiguous_column(table, name, found)
        if found:
            return found[0]
    raise missing_column(table, str(column))


def _inline(entry: StoredTable, key: str) -> Table:
    names, rows = entry["columns"], entry["rows"]
    count = len(rows)
    while count and all(cell in (None, "") for cell in rows[count - 1]):
        count -= 1
    if set(map(len, rows[:count])) == {len(names)}:
        flat = list(chain.from_iterable(rows[:count]))  # several times as quick as `zip`
        cells = [flat[index :: len(names)] for index in range(len(names))]
    else:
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
