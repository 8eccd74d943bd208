"""A table of similar units: how long each served, whether it failed, and under what stress."""

import datetime
from dataclasses import replace
from functools import cached_property

import numpy as np

from resurs_app.language import N_, _, say, say_count
from resurs_app.language.time_units import YEAR, TimeUnit
from resurs_app.messages import Message, Reply, UserError
from resurs_app.register.coded_dates import are_calendar_years
from resurs_app.register.columns import column_title, find_column, is_filled, label, require_column
from resurs_app.register.failure_flags import read_status, status_column
from resurs_app.register.faults import PROBLEM_IN_CELL, cell_fault, question, raise_first
from resurs_app.register.histories import calendar_days
from resurs_app.register.reading_times import time_columns
from resurs_app.register.rows import tidy
from resurs_app.register.time_axis import midnight
from resurs_app.register.times import holds_dates, read_times
from resurs_app.register.units import units_columns
from resurs_app.register.unused import unused_notes
from resurs_app.register.values import Rules, sound_values
from resurs_app.tables.table import Table, quoted
from resurs_engine.arrays import Floats

_EMPTY_CELL = N_("Row {row}, column “{column}”: fill this in, as in the other rows.")
_BEFORE_INSTALLED = N_("Row {row}, column “{column}”: “{cell}” is before the unit was installed.")
_OPTIONAL = ("count", "celsius", "load", "last_working", "entry", "installed")


class Failures:
    """An item for each row that has a time. A column left wholly empty counts as absent.

    All times are ages. With `installed`, a unit that has no other date works on the day
    `inspected`, and the records `began` on one day for all that give no entry of their own.
    """

    def __init__(
        self,
        given: Table,
        unit: TimeUnit,
        inspected: datetime.date | None,
        began: datetime.datetime | None,
    ) -> None:
        tidied = tidy(given)
        table, self._unit = tidied.table, unit
        self._table, self.notes, self._dated = table, list(tidied.notes), False
        found = {name: find_column(table, name) for name in _OPTIONAL}
        self._columns = {n: i for n, i in found.items() if i is not None and is_filled(table, i)}
        self._columns["time"] = self._time_column()
        if (status := status_column(table, self._columns.values())) is not None:
            self._columns["failed"] = status
        time, seen, entry = map(self._ages, ("time", "last_working", "entry"))
        undated = "installed" in self._columns and not is_filled(table, self._columns["time"])
        if self._dated or undated:
            seen = self._until_today(time, seen, inspected)
        self._rows = np.flatnonzero(~np.isnan(np.fmax(time, seen)))
        used = [*self._columns.values(), *units_columns(table)]
        self.notes += unused_notes(table, [i for i in range(len(table.columns)) if i not in used])
        if began:
            entry = np.where(np.isnan(entry), self._ages_on(began), entry)
        elif "installed" in self._columns and "entry" not in self._columns:
            self._question_dates(used)
        self.time = time[self._rows]
        self.last_working = None if np.isnan(seen).all() else seen[self._rows]
        self.entry = entry[self._rows] if began or "entry" in self._columns else None
        count = self._numbers("count")
        self.count = None if count is None else np.nan_to_num(count, nan=1.0)
        self.failed = self._status()
        self.celsius, self.load = self._stress("celsius", "°C"), self._stress("load")

    def located(self, problem: Message) -> Message | None:
        """A problem at `(table key, column's role, item)`, moved to its cell; else None."""
        match problem.field:
            case (str(), str(role), int(item)) if role in self._columns:
                place = self._table, int(self._rows[item]), self._columns[role]
                return cell_fault(problem.code, PROBLEM_IN_CELL, *place, problem=problem.text)
        return None

    def _ages_on(self, day: datetime.datetime) -> Floats:
        if "installed" not in self._columns:
            text = _("The date on which the records began needs a column “Installed”.")
            raise UserError("began_without_installed", text, ("records_began",))
        return np.maximum(self._since_installed([start and day for start in self._installed]), 0)

    def _question_dates(self, used: list[int]) -> None:
        """A late start of the records, left unread, lengthens the life."""
        table = self._table
        for index, name in enumerate(table.columns):
            if index in used or table.meanings.get(name) == "other" or not is_filled(table, index):
                continue
            if holds_dates(table, index) or are_calendar_years(table, index, YEAR):
                text = say(
                    "Does the column “{column}” say when each unit's record began?",
                    column=quoted(name),
                )
                doubt = Message("unused_dates", text, (table.key,))
                doubt = question(doubt, table, name, {"other": _("No, it is something else")})
                began = Reply(
                    _("Yes, the record began then"), {(table.key, "mapping", "entry"): name}
                )
                raise replace(doubt, replies=(began, *doubt.replies)).error()

    def _time_column(self) -> int:
        """Times in service are wanted here, whatever dates stand beside them."""
        table, others = self._table, list(self._columns.values())
        dated = [index for index in range(len(table.columns)) if holds_dates(table, index)]
        for taken in ([*dated, *others], others):
            if (index := time_columns(table, taken, self._unit, needed=True)[0]) is not None:
                return index
        return require_column(table, "time")

    def _ages(self, role: str) -> Floats:
        table, index = self._table, self._columns.get(role)
        if index is None:
            return np.full(len(table), np.nan)
        # Among dates too, 0 stands for "when new".
        new = np.array([role != "time" and label(cell) == "0" for cell in table.cells[index]], bool)
        if new.any():
            cells = list(table.cells)
            cells[index] = [
                None if zero else cell for zero, cell in zip(new, cells[index], strict=True)
            ]
            table = replace(table, cells=cells, written={})
        times = read_times(table, index, self._unit)
        raise_first(times.faults)
        gaps_mean_something = role != "time" or self._columns.keys() & {"last_working", "installed"}
        self.notes += [
            note
            for note in times.notes
            if note.code != "missing_readings" or not gaps_mean_something
        ]
        if not times.axis.dated:
            return np.where(new, 0, times.values)
        if "installed" not in self._columns:
            text = say(
                "The column “{column}” holds dates. Give how long each unit served instead, or add "
                "a column “Installed”.",
                column=quoted(column_title(table, index)),
            )
            raise UserError("dates_for_lives", text, (table.key,))
        self._dated = True
        ages = self._since_installed([*map(times.axis.moment, times.values.tolist())])
        if role != "entry" and (ages < 0).any():
            row = int((ages < 0).argmax())
            raise cell_fault("before_installed", _BEFORE_INSTALLED, table, row, index).error()
        return np.where(new, 0, np.maximum(ages, 0))

    @cached_property
    def _installed(self) -> list[datetime.datetime | None]:
        starts = read_times(self._table, self._columns["installed"], YEAR)
        raise_first(starts.faults)
        return [*map(starts.axis.moment, starts.values.tolist())]

    def _since_installed(self, moments: list[datetime.datetime | None]) -> Floats:
        table, ages = self._table, np.full(len(moments), np.nan)
        days = calendar_days(self._unit, "time_unit")
        for row, (start, moment) in enumerate(zip(self._installed, moments, strict=True)):
            if moment and not start:
                place = table, row, self._columns["installed"]
                raise cell_fault("empty_cell", _EMPTY_CELL, *place).error()
            if moment and start:
                ages[row] = (moment - start) / datetime.timedelta(days)
        return ages

    def _until_today(self, time: Floats, seen: Floats, inspected: datetime.date | None) -> Floats:
        undated = np.isnan(np.fmax(time, seen)) & [bool(start) for start in self._installed]
        if not undated.any():
            return seen
        if inspected is None:
            text = _(
                "Some units have no date but that of installation. To count them as still working, "
                "enter the inspection date under “Object details”."
            )
            today = datetime.date.today()
            reply = Reply(say("Today, {date}", date=today), {("date",): today.isoformat()}, True)
            raise Message("no_inspection_date", text, (self._table.key,), (reply,)).error()
        text = say_count(
            "{count} unit without a date is taken as still working on {date}.",
            "{count} units without a date are taken as still working on {date}.",
            int(undated.sum()),
            date=inspected,
        )
        self.notes.append(Message("working_today", text, (self._table.key,)))
        ages = self._since_installed([midnight(inspected) if own else None for own in undated])
        return np.where(undated, np.maximum(ages, 0), seen)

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
        by_times = np.where(np.isnan(self.time), 0.0, 1.0)
        if "failed" not in self._columns:
            text = _(
                "The table does not say which units failed, so all are taken as failed. Mark any "
                "that still work with 0 in the column “Failed”."
            )
            if by_times.all():
                self.notes.append(Message("no_status", text, (self._table.key,)))
            return by_times
        status, notes = read_status(self._table, self._columns["failed"])
        self.notes += notes
        status = status[self._rows]
        return self._filled("failed", np.where(np.isnan(status) & (by_times == 0), 0, status))

    def _filled(self, role: str, values: Floats) -> Floats:
        if np.isnan(values).any():
            row = int(self._rows[np.isnan(values).argmax()])
            raise cell_fault(
                "empty_cell", _EMPTY_CELL, self._table, row, self._columns[role]
            ).error()
        return values
