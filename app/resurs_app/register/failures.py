"""A table of similar units: how long each served, whether it failed, and under what stress."""

import numpy as np

from resurs_app.language import N_, _, say
from resurs_app.language.time_units import TimeUnit
from resurs_app.messages import Message, UserError
from resurs_app.register.columns import (
    column_title,
    find_column,
    is_filled,
    require_column,
)
from resurs_app.register.failure_flags import read_status, status_column
from resurs_app.register.faults import PROBLEM_IN_CELL, cell_fault, raise_first
from resurs_app.register.reading_times import time_columns
from resurs_app.register.rows import tidy
from resurs_app.register.times import holds_dates, read_times
from resurs_app.register.units import units_columns
from resurs_app.register.unused import unused_notes
from resurs_app.register.values import Rules, sound_values
from resurs_app.tables.table import Table, quoted
from resurs_engine.arrays import Floats

_EMPTY_CELL = N_("Row {row}, column “{column}”: fill this in, as in the other rows.")


class Failures:
    """An item for each row that has a time. A column left wholly empty counts as absent."""

    def __init__(self, given: Table, unit: TimeUnit) -> None:
        tidied = tidy(given)
        table = self._table = tidied.table
        found = {name: find_column(table, name) for name in ("count", "celsius", "load")}
        self._columns = {n: i for n, i in found.items() if i is not None and is_filled(table, i)}
        time = self._columns["time"] = _time_column(table, unit)
        if (status := status_column(table, self._columns.values())) is not None:
            self._columns["failed"] = status
        times = read_times(table, time, unit)
        raise_first(times.faults)
        if times.axis.dated:
            text = say(
                "The column “{column}” holds dates. Give how long each unit served instead.",
                column=quoted(column_title(table, time)),
            )
            raise UserError("dates_for_lives", text, (table.key,))
        self._rows = np.flatnonzero(~np.isnan(times.values))
        used = [*self._columns.values(), *units_columns(table)]
        unused = [index for index in range(len(table.columns)) if index not in used]
        self.notes = [*tidied.notes, *times.notes, *unused_notes(table, unused)]
        self.time = times.values[self._rows]
        count = self._numbers("count")
        self.count = None if count is None else np.nan_to_num(count, nan=1.0)
        self.failed = self._status()
        self.celsius, self.load = self._stress("celsius", "°C"), self._stress("load")

    def located(self, problem: Message) -> Message | None:
        """A problem at `(table key, column's role, item)`, moved to its cell; else None."""
        match problem.field:
            case (str(), str(role), int(item)):
                place = self._table, int(self._rows[item]), self._columns[role]
                return cell_fault(problem.code, PROBLEM_IN_CELL, *place, problem=problem.text)
        return None

    def _numbers(self, role: str, unit: str = "") -> Floats | None:
        if role not in self._columns:
            return None
        found = sound_values(self._table, self._columns[role], Rules(unit))
        self.notes += [note for note in found.notes if note.code == "converted"]
        return found.low[self._rows]

    def _stress(self, role: str, unit: str = "") -> Floats | None:
        levels = self._numbers(role, unit)
        return None if levels is None else self._filled(role, levels)

    def _status(self) -> Floats:
        if "failed" not in self._columns:
            text = _(
                "The table does not say which units failed, so all are taken as failed. Mark any "
                "that still work with 0 in the column “Failed”."
            )
            self.notes.append(Message("no_status", text, (self._table.key,)))
            return np.ones(self._rows.size)
        status, notes = read_status(self._table, self._columns["failed"])
        self.notes += notes
        return self._filled("failed", status[self._rows])

    def _filled(self, role: str, values: Floats) -> Floats:
        if np.isnan(values).any():
            row = int(self._rows[np.isnan(values).argmax()])
            raise cell_fault(
                "empty_cell", _EMPTY_CELL, self._table, row, self._columns[role]
            ).error()
        return values


def _time_column(table: Table, unit: TimeUnit) -> int:
    """Times in service are wanted here, whatever dates stand beside them."""
    dated = [index for index in range(len(table.columns)) if holds_dates(table, index)]
    for taken in (dated, []):
        if (index := time_columns(table, taken, unit, needed=True)[0]) is not None:
            return index
    return require_column(table, "time")
