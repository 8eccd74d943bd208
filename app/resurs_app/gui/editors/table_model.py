"""The model of a table of readings, held inside the project."""

from collections.abc import Sequence
from typing import Any

from resurs_app.forms import Entry, Role
from resurs_app.gui.editors.grid_model import Cells, GridModel
from resurs_app.language import formats
from resurs_app.mapping.guess.headings import matches
from resurs_app.project.editing import with_values
from resurs_app.register.marks import HEADINGS
from resurs_app.stored.log_grid import LogGrid
from resurs_app.tables.numbers import spell
from resurs_app.tables.units import known_unit, split_unit

_ROWS_SEEN = 200  # for the decimals of a column


class TableModel(GridModel):
    """A role that has no column yet is offered as an empty one, stored once it is typed in.

    A table of several sources is shown through its `log`.
    """

    def __init__(self) -> None:
        super().__init__()
        self.table: Entry = {}
        self.names: list[str] = []
        self.log: LogGrid | None = None
        self._roles: Sequence[Role] | None = None
        self._rows: Sequence[Sequence[Any]] = []
        self._decimals: dict[int, int] = {}

    def show_table(self, table: Entry, roles: Sequence[Role]) -> None:
        if table is self.table and roles == self._roles:
            return
        self.table, self._roles, self._rows = table, roles, table.get("rows", [])
        self.log = LogGrid(dict(table)) if table.get("added") else None
        self._decimals = {}
        self.grows = self.log is None
        if self.log:
            self.names = self.log.headings
            self._reshape(self.log.row_count, self.names)
            return
        stored = table.get("columns", [])
        mapped = table.get("mapping", {})
        lacking = [
            r
            for r in roles
            if not ("roles" in table or r.optional or r.key in mapped or matches(r.key, stored))
        ]
        self.names = [*stored, *(role.key for role in lacking)]
        labels = {role.key: role.label for role in roles}
        headings = [
            ", ".join(filter(None, [labels.get(n, n), self._unit_of(n)])) for n in self.names
        ]
        self._reshape(len(self._rows), headings)

    @property
    def takes_marks(self) -> bool:
        return any(role.key in HEADINGS for role in self._roles or ())

    def text(self, row: int, column: int) -> str:
        cell = self._cell(row, column)
        if cell is None or isinstance(cell, str):
            return formats.local_dates(cell or "")
        if column not in self._decimals:
            count = min(self.log.row_count if self.log else len(self._rows), _ROWS_SEEN)
            cells = (self._cell(own, column) for own in range(count))
            self._decimals[column] = formats.decimals(
                own for own in cells if isinstance(own, float)
            )
        return formats.padded(
            spell(cell).replace(".", formats.decimal_mark()), self._decimals[column]
        )

    def _cell(self, row: int, column: int) -> Any:
        if self.log:
            return self.log.cell(row, column)
        inside = row < len(self._rows) and column < len(self._rows[row])
        return self._rows[row][column] if inside else None

    def write(self, cells: Cells) -> None:
        changes = {place: text for place, text in cells.items() if text != self.text(*place)}
        if not changes:
            return
        if self.log:
            self.edited.emit(with_values(self.table, self.log.edits(changes)))
            return
        rows = list(self._rows)
        rows += [[]] * (max(row for row, _column in changes) + 1 - len(rows))
        for (row, column), text in changes.items():
            cells_of_row = [*rows[row], *[None] * (column + 1 - len(rows[row]))]
            cells_of_row[column] = text if text.strip() else None
            rows[row] = cells_of_row
        last = max(column for _row, column in changes)
        self._store(self._stored_names(through=last), rows)

    def delete_rows(self, rows: range) -> None:
        if self.log:
            self.write({(row, column): "" for row in rows for column in range(len(self.names))})
        elif rows.start < len(self._rows):
            kept = [*self._rows[: rows.start], *self._rows[rows.stop :]]
            self._store(self._stored_names(), kept, self._moved(rows.start, -len(rows)))

    def insert_row(self, row: int) -> None:
        if row < len(self._rows):
            rows = [*self._rows[:row], [], *self._rows[row:]]
            self._store(self._stored_names(), rows, self._moved(row, 1))

    def add_column(self, name: str) -> None:
        self._store([*self._stored_names(), name], list(self._rows))

    def rename_column(self, column: int, name: str) -> None:
        names = self._stored_names(through=column)
        units = {**self.table.get("units", {}), name: self._unit_of(names[column])}
        # A unit typed in the new name takes the place of the old one.
        kept: dict[str, Any] = {"units": units} if units[name] and not split_unit(name)[1] else {}
        kept |= self._with_role(column, name)
        self._store([*names[:column], name, *names[column + 1 :]], list(self._rows), kept)

    def delete_column(self, column: int) -> None:
        names = self._stored_names()
        if column < len(names):
            rows: list[Sequence[Any]] = [[*row[:column], *row[column + 1 :]] for row in self._rows]
            self._store(
                [*names[:column], *names[column + 1 :]], rows, self._with_role(column, None)
            )

    def _moved(self, start: int, by: int) -> Entry:
        """The rows' roles, once so many rows have come in or gone at `start`."""
        roles = self.table.get("row_roles")
        kept = {
            int(row): role
            for row, role in (roles or {}).items()
            if not start < int(row) <= start - by
        }
        moved = {str(row + by if row > start else row): role for row, role in kept.items()}
        return {} if roles is None else {"row_roles": moved}

    def _with_role(self, column: int, name: str | None) -> Entry:
        """The saved roles, once a column has a new name or is gone. A new date in it is taken."""
        old, roles = self.names[column], list(self.table.get("roles", ()))
        places = [place for place, use in enumerate(roles) if use["column"] == old]
        for place in places[self.names[:column].count(old) :][:1]:
            use = {key: v for key, v in roles[place].items() if key != "time" or v in (name or "")}
            roles[place : place + 1] = [{**use, "column": name}] if name else []
        return {"roles": roles} if places else {}

    def _unit_of(self, name: str) -> str:
        """A unit that the column's name does not show, though its cells are read in it."""
        heading = (self.table.get("source") or {}).get("mapping", {}).get(name)
        unit = split_unit(heading)[1] if isinstance(heading, str) else ""
        chosen = (use.get("unit") for use in self.table.get("roles", ()) if use["column"] == name)
        stated = next(chosen, "") or self.table.get("units", {}).get(name)
        return str(stated or (unit if known_unit(unit) else ""))

    def _stored_names(self, through: int = -1) -> list[str]:
        count = len(self.table["columns"]) if self.table.get("columns") else len(self.names)
        return self.names[: max(count, through + 1)]

    def _store(
        self, names: list[str], rows: list[Sequence[Any]], more: Entry | None = None
    ) -> None:
        while rows and all(cell is None for cell in rows[-1]):
            rows.pop()
        table = {**self.table, **(more or {}), "columns": names, "rows": rows}
        if source := table.get("source"):
            table["source"] = {**source, "edited": True}
        self.edited.emit(table if names else None)
