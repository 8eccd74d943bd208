"""Adding an inspection to a table: this year's file, or empty cells to type into."""

import datetime
from collections import defaultdict
from collections.abc import Sequence
from pathlib import Path

import numpy as np

from resurs_app.language import formats, say
from resurs_app.messages import UserError
from resurs_app.register.columns import best_matches, labels, purpose_of, require_column
from resurs_app.register.elements import filled_down
from resurs_app.register.rows import filled_rows
from resurs_app.register.stored import StoredTable, appended, load_table
from resurs_app.register.units import stated_unit
from resurs_app.register.unused import is_measurement
from resurs_app.register.wide_headings import dated_headings
from resurs_app.tables.body import UNNAMED
from resurs_app.tables.dates import parse_date, parse_year
from resurs_app.tables.headings import role_of
from resurs_app.tables.table import Cell, Table, listed
from resurs_app.tables.units import known_unit, split_unit

_Key = tuple[str | None, ...]


def needs_date(new: StoredTable) -> bool:
    """Whether the file leaves it unsaid when its readings were taken."""
    table = loaded(new)
    return not dated_headings(table) and not best_matches("time", table.columns)


def with_blank_inspection(
    stored: StoredTable, by: Sequence[str], day: datetime.date
) -> StoredTable:
    """A wide table gets columns like its latest; a long one a row for each element."""
    table = loaded(stored)
    if dated := dated_headings(table):
        return edited(stored, [*table.columns, *_headings_like(table, dated, day)], stored["rows"])
    columns = [require_column(table, name) for name in by]
    keys = dict.fromkeys(row_keys(table, columns).values())
    names = [*(table.columns[index] for index in columns), _time_name(table)]
    return _appended(stored, {"columns": names, "rows": [[*key, day.isoformat()] for key in keys]})


def with_inspection(
    stored: StoredTable, new: StoredTable, by: Sequence[str], day: datetime.date | None
) -> StoredTable:
    """What the table holds already stays as it is, so the file may be the whole updated log."""
    table, added = loaded(stored), loaded(new)
    if dated_headings(table):
        return _with_columns(stored, table, added, by, day)
    if dated_headings(added):
        text = say(
            "This table has a row for each reading, but the file a column for each date. Import "
            "the file as a table of its own."
        )
        raise UserError("other_layout", text)
    time, names = _time_name(table), list(new["columns"])
    own = best_matches("time", names)
    if not own:
        rows = [[*row, day and day.isoformat()] for row in added.rows()]
        return _appended(stored, {**new, "columns": [*names, time], "rows": rows})
    names[own[0]] = time
    seen = row_keys(table, [require_column(table, name) for name in (*by, time)]).values()
    keys = row_keys(added, [*(matched_column(added, name) for name in by), own[0]])
    known = set(map(dated_alike, seen))
    rows = [new["rows"][row] for row, key in keys.items() if dated_alike(key) not in known]
    if not rows:
        raise _nothing_new()
    return _appended(stored, {**new, "columns": names, "rows": rows})


def _with_columns(
    stored: StoredTable, table: Table, added: Table, by: Sequence[str], day: datetime.date | None
) -> StoredTable:
    if not by:
        text = say("To match the file's rows, first choose the column that names the elements.")
        raise UserError("missing", text, ("by",))
    naming = [require_column(table, name) for name in by]
    matched = [matched_column(added, name) for name in by]
    fresh = _fresh_columns(table, added, matched, day)
    places: dict[_Key, list[int]] = defaultdict(list)
    for row, key in row_keys(table, naming).items():
        places[key].append(row)
    width = len(table.columns)
    rows = [
        [*row, *[None] * (width + len(fresh) - len(row))] for row in stored["rows"][: len(table)]
    ]
    for source, key in row_keys(added, matched).items():
        cells = [added.cells[index][source] for index in fresh]
        if places[key]:
            rows[places[key].pop(0)][width:] = cells
        else:
            rows.append(
                [*_new_row(table, added, source, dict(zip(naming, key, strict=True))), *cells]
            )
    return edited(stored, [*table.columns, *fresh.values()], rows)


def _fresh_columns(
    table: Table, added: Table, naming: Sequence[int], day: datetime.date | None
) -> dict[int, str]:
    """The file's columns of new readings, each with the heading that it is to get."""
    old = dated_headings(table)
    if dated := dated_headings(added):
        times = {dated_alike((time,)) for time, _rest in old.values()}
        fresh = {
            i: added.columns[i]
            for i, (time, _rest) in dated.items()
            if dated_alike((time,)) not in times
        }
    else:
        dates = {
            text for i in best_matches("time", added.columns) for text in labels(added, i) if text
        }
        days = [at.date() for text in dates if (at := parse_date(text) or parse_year(text))]
        day = day or min(days, default=None)
        readings = [
            index
            for index, name in enumerate(added.columns)
            if index not in naming
            and not purpose_of(name)
            and role_of(name) in (None, "value")
            and is_measurement(added, index)
            and not best_matches(name, table.columns)
        ]
        if day is None or not readings:
            raise _nothing_new()
        headings = _headings_like(table, old, day)
        if len(readings) != len(headings):
            text = say(
                "It is not clear which columns hold the new readings: {columns}. Head them with "
                "the date.",
                columns=listed([added.columns[index] for index in readings]),
            )
            raise UserError("ambiguous_column", text)
        fresh = dict(zip(readings, headings, strict=True))
    if not fresh:
        raise _nothing_new()
    return {index: _with_unit(added, index, name) for index, name in fresh.items()}


def _headings_like(
    table: Table, dated: dict[int, tuple[str, str]], day: datetime.date
) -> list[str]:
    times = [time for time, _rest in dated.values()]
    last = max(
        times, key=lambda time: parse_date(time) or parse_year(time) or datetime.datetime.min
    )
    by_year = all(map(parse_year, times)) and not any(str(day.year) in time for time in times)
    written = str(day.year) if by_year else formats.date(day)
    columns = [index for index, (time, _rest) in dated.items() if time == last]
    return [
        _with_unit(table, index, " ".join(filter(None, [dated[index][1], written])))
        for index in columns
    ]


def _with_unit(table: Table, index: int, heading: str) -> str:
    """The column's own unit goes into its heading, where it cannot be lost."""
    unit = stated_unit(table, index)
    if not unit or UNNAMED.fullmatch(heading):
        return heading
    stem, written = split_unit(heading)
    return f"{stem if known_unit(written) else heading}, {unit}"


def _new_row(table: Table, added: Table, source: int, names: dict[int, str | None]) -> list[Cell]:
    """An element that the table lacks, with what the file says of it under the same headings."""
    row: list[Cell] = []
    for index, name in enumerate(table.columns):
        same = added.columns.index(name) if name in added.columns else None
        row.append(names.get(index) or (None if same is None else added.cells[same][source]))
    return row


def _appended(stored: StoredTable, new: StoredTable) -> StoredTable:
    kept: StoredTable = {key: stored[key] for key in ("source", "mapping") if key in stored}
    return edited({**appended(stored, new), **kept})


def edited(
    stored: StoredTable, columns: Sequence[str] | None = None, rows: Sequence[Sequence[Cell]] = ()
) -> StoredTable:
    table = {**stored, "columns": list(columns), "rows": rows} if columns else dict(stored)
    if source := table.get("source"):
        table["source"] = {**source, "edited": True}
    return table


def row_keys(table: Table, columns: Sequence[int]) -> dict[int, _Key]:
    rows = np.flatnonzero(filled_rows(table))
    names = [filled_down(table, index, rows, []) for index in columns]
    return {row: tuple(own[place] for own in names) for place, row in enumerate(rows.tolist())}


def dated_alike(key: _Key) -> tuple[object, ...]:
    time = key[-1] or ""
    return (*key[:-1], parse_date(time) or parse_year(time) or time)


def matched_column(table: Table, name: str) -> int:
    """The file's column of that name or, failing that, under another usual heading of its kind."""
    found = best_matches(name, table.columns) or best_matches(role_of(name) or name, table.columns)
    return found[0] if len(found) == 1 else require_column(table, name)


def _time_name(table: Table) -> str:
    return table.columns[require_column(table, "time")]


def loaded(stored: StoredTable) -> Table:
    return load_table(stored, Path(), "data")


def _nothing_new() -> UserError:
    return UserError("nothing_new", say("The file holds no inspection that the table lacks."))
