"""From the table of similar units to the engine and back."""

import numpy as np

from resurs_app.analysis.answer import Answer
from resurs_app.analysis.cell_errors import cell_error, engine_cell_error
from resurs_app.analysis.task import Task
from resurs_app.language import N_, _, say
from resurs_app.messages import Message, UserError
from resurs_app.methods.group.answer import GroupAnswer
from resurs_app.methods.group.status import read_status, status_column
from resurs_app.tables.columns import labels, numbers, readings, times
from resurs_app.tables.headings import names_things
from resurs_app.tables.table import Table, quoted
from resurs_engine.arrays import Floats
from resurs_engine.group import GroupInputs, Lives, group_life
from resurs_engine.notices import InputError

_EMPTY_CELL = N_("Row {row}, column “{column}”: fill this in, as in the other rows.")


def analyse(task: Task) -> Answer:
    units = _Units(task)
    options = {key: value for key, value in task.values.items() if key != "data"}
    try:
        result = group_life(GroupInputs(units.lives, **options), task.progress)
    except InputError as error:
        raise engine_cell_error(task, error, units.columns, units.rows) from None
    return GroupAnswer(task, result, units.notes)


class _Units:
    """The `rows` of the table that have a time. A column left wholly empty counts as absent."""

    def __init__(self, task: Task) -> None:
        table: Table = task.values["data"]
        self._table = table
        found = {name: table.find(name) for name in ("count", "celsius", "load")}
        found["failed"] = status_column(table)
        self.columns = {"time": table.require("time")} | {
            name: index
            for name, index in found.items()
            if index is not None and any(labels(table, index))
        }
        time = times(table, self.columns["time"], task.unit)
        if time.origin is not None:
            text = say(
                "The column “{column}” holds dates. Give how long each unit served instead.",
                column=quoted(table.columns[self.columns["time"]]),
            )
            raise UserError("dates_for_lives", text, (table.key,))
        self.rows = np.flatnonzero(~np.isnan(time.values))
        self.notes = [*time.notes, *self._unused_columns()]
        count = self._numbers("count")
        self.lives = Lives(
            time.values[self.rows],
            self._status(),
            None if count is None else np.nan_to_num(count, nan=1.0),
            self._stress("celsius"),
            self._stress("load"),
        )

    def _numbers(self, name: str) -> Floats | None:
        if name not in self.columns:
            return None
        return numbers(self._table, self.columns[name]).values[self.rows]

    def _stress(self, name: str) -> Floats | None:
        levels = self._numbers(name)
        return None if levels is None else self._filled(name, levels)

    def _status(self) -> Floats:
        if "failed" not in self.columns:
            text = _(
                "The table does not say which units failed, so all are taken as failed. Mark any "
                "that still work with 0 in the column “Failed”."
            )
            self.notes.append(Message("no_status", text, (self._table.key,)))
            return np.ones(self.rows.size)
        status, notes = read_status(self._table, self.columns["failed"])
        self.notes += notes
        return self._filled("failed", status[self.rows])

    def _filled(self, name: str, values: Floats) -> Floats:
        if np.isnan(values).any():
            row = int(self.rows[np.isnan(values).argmax()])
            raise cell_error("empty_cell", _EMPTY_CELL, self._table, row, self.columns[name])
        return values

    def _unused_columns(self) -> list[Message]:
        """Numbers under an unknown heading may be counts or stresses, which change the answer."""
        notes = []
        for index, name in enumerate(self._table.columns):
            if index in self.columns.values() or names_things(name):
                continue
            values = readings(self._table, index).low[self.rows]
            numbering = np.array_equal(values, self.rows + 1)
            if not numbering and 2 * np.isfinite(values).sum() > values.size:
                text = say(
                    "The column “{column}” is not used. If it holds counts, temperatures in °C or "
                    "loads, give it that role.",
                    column=quoted(name),
                )
                notes.append(Message("unused_column", text, (self._table.key,)))
        return notes
