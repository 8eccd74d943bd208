"""The fleet's and the unit's tables as rows of readings, still on their own time axes."""

import datetime
from collections import Counter
from dataclasses import dataclass

import numpy as np

from resurs_app.analysis.task import Task
from resurs_app.language import N_, say, say_count
from resurs_app.messages import Message, UserError
from resurs_app.methods.forecast.layout import fleet_layout, naming_column, value_column
from resurs_app.tables import columns
from resurs_app.tables.measured import cell_message
from resurs_app.tables.table import Table, listed
from resurs_engine.arrays import Floats, Ints

_BLANKS = {
    "reading_without_time": N_("Row {row} has a reading but no “{column}”. Fill it in."),
    "reading_without_unit": N_("Row {row} does not name its unit in “{column}”. Fill it in."),
}


@dataclass(frozen=True)
class Rows:
    """One item for each reading; `rows` says where it is in the table, and so in `axis`."""

    units: list[str]
    rows: Ints
    value: Floats
    axis: columns.Times
    notes: tuple[Message, ...]

    @property
    def time(self) -> Floats:
        return self.axis.values[self.rows]


def fleet_rows(task: Task) -> Rows:
    table: Table = task.values["fleet"]
    layout = fleet_layout(table, task.values["value_name"])
    axis = columns.times(table, layout.time, task.unit)
    found = [_numbers(task, table, index) for index in layout.values]
    values = np.array([column.values for column in found])
    owners, rows = np.nonzero(~np.isnan(values))
    _require_times(table, layout.time, axis, rows)
    notes = [note for column in found for note in column.notes]
    if layout.unit is None:
        names = _distinct_names(table, layout.values)
        units = [names[owner] for owner in owners.tolist()]
        # Units that stop early leave blanks in most columns, and one note tells of them all.
        notes = [note for note in notes if note.code != "missing_readings"]
        notes.append(_wide_note(names, int(np.isnan(values[:, np.unique(rows)]).sum())))
    else:
        units = _named(table, layout.unit, rows)
    return Rows(units, rows, values[owners, rows], axis, (*axis.notes, *notes))


def unit_rows(task: Task, origin: datetime.datetime | None) -> Rows:
    """Dates count from `origin`, or else from the first reading."""
    table: Table = task.values["data"]
    time, unit = table.require("time"), naming_column(table)
    found = _numbers(task, table, value_column(table, task.values["value_name"], time, unit))
    rows = np.flatnonzero(~np.isnan(found.values))
    names = [] if unit is None else list(dict.fromkeys(filter(None, columns.labels(table, unit))))
    if len(names) > 1:
        text = say(
            "This unit's readings name several units: {units}. Keep the rows of one, or pick it "
            "from the fleet.",
            units=listed(names, 5),
        )
        raise UserError("several_units", text, (table.key,))
    axis = columns.times(table, time, task.unit, origin)
    _require_times(table, time, axis, rows)
    return Rows([""] * len(rows), rows, found.values[rows], axis, axis.notes + found.notes)


def _numbers(task: Task, table: Table, index: int) -> columns.Numbers:
    settings = (task.values[key] for key in ("below_limit", "detection_limit", "value_unit"))
    return columns.numbers(table, index, *settings)


def _require_times(table: Table, index: int, axis: columns.Times, rows: Ints) -> None:
    blank = rows[np.isnan(axis.values[rows])]
    if len(blank):
        raise _blank("reading_without_time", table, int(blank.min()), index)


def _named(table: Table, index: int, rows: Ints) -> list[str]:
    names = columns.labels(table, index)
    units = [names[row] or "" for row in rows.tolist()]
    if "" in units:
        raise _blank("reading_without_unit", table, int(rows[units.index("")]), index)
    return units


def _blank(code: str, table: Table, row: int, index: int) -> UserError:
    message = cell_message(code, _BLANKS[code], table, row, index)
    return UserError(code, message.text, message.field)


def _distinct_names(table: Table, indices: list[int]) -> list[str]:
    names = [table.columns[index] for index in indices]
    name, count = Counter(names).most_common(1)[0]
    if count > 1:
        text = say("The fleet has more than one column “{name}”. Rename one.", name=name)
        raise UserError("repeated_unit", text, (table.key,))
    return names


def _wide_note(names: list[str], blanks: int) -> Message:
    text = say("Each of these columns was read as a unit: {units}.", units=listed(names, 12))
    if blanks:
        skipped = say_count(
            "{count} empty cell was skipped.", "{count} empty cells were skipped.", blanks
        )
        text = f"{text} {skipped}"
    return Message("wide_fleet", text, ("fleet",))
