"""A table of similar units: how long each served, whether it failed, and under what stress."""

import datetime
from dataclasses import replace
from functools import cached_property

import numpy as np

from resurs_app.language import N_, _, say, say_count
from resurs_app.language.time_units import YEAR, TimeUnit
from resurs_app.messages import Message, Rank, Reply, UserError
from resurs_app.register.cells.values import Rules, sound_values
from resurs_app.register.columns import (
    column_title,
    is_filled,
    label,
    labels,
    missing_column,
)
from resurs_app.register.elements import JOINT, filled_down, numbered
from resurs_app.register.faults import (
    PROBLEM_IN_CELL,
    cell_fault,
    leaving_out,
    raise_first,
)
from resurs_app.register.histories import calendar_days
from resurs_app.register.records.failure_flags import read_status
from resurs_app.register.records.meters import METER, REPEATED, between_failures, failing_faster
from resurs_app.register.timing.axis import TimeAxis, midnight
from resurs_app.register.timing.dates_as_numbers import are_calendar_years
from resurs_app.register.timing.from_cells import SURVEY_DAYS, holds_dates, read_times
from resurs_app.tables.table import Table, quoted
from resurs_app.tables.written import parse_written
from resurs_engine.arrays import Bools, Floats
from resurs_engine.grouped import greatest

_EMPTY_CELL = N_("Row {row}, column “{column}”: fill this in, as in the other rows.")
_BEFORE_INSTALLED = N_("Row {row}, column “{column}”: “{cell}” is before the unit was installed.")
_FAILED_AHEAD = N_("Row {row}, column “{column}”: the failure of “{cell}” is in the future.")
_ROLES = {
    role: role for role in ("time", "failed", "count", "celsius", "load", "last_working", "entry")
}
_ROLES["installed"] = "commissioned"


class Failures:
    """An item for each row that has a time. A column left wholly empty counts as absent.

    All times are ages. With `installed`, a unit that has no other date works on the day
    `inspected`, and the records `began` on one day for all that give no entry of their own.
    """

    def __init__(
        self,
        table: Table,
        unit: TimeUnit,
        inspected: datetime.date | None,
        began: datetime.datetime | None,
    ) -> None:
        self.table, self._unit, self._dated = table, unit, False
        self.notes: list[Message] = []
        found = {name: table.having(role) for name, role in _ROLES.items()}
        self._columns = {name: own[0] for name, own in found.items() if own}
        if "time" not in self._columns:
            raise missing_column(table, "time")
        self._outlived = np.zeros(len(table), bool)
        time, seen, entry = map(self._ages, ("time", "last_working", "entry"))
        undated = "installed" in self._columns and not is_filled(table, self._columns["time"])
        if self._dated or undated:
            seen = self._until_today(time, seen, inspected)
        self.rows = np.flatnonzero(~np.isnan(np.fmax(time, seen)))
        if len(table.origins) > 1:
            self.time = time[self.rows]
            self.rows = self.rows[~self._is_outdated()]
        self.down: list[int] = []  # the rows of machines whose last event is a failure
        self.worsening: dict[int, Message] = {}  # by a machine's last row
        if table.meanings.get(REPEATED) == METER and self.may_be_metered:
            self._count_from_failures(time)
        if began:
            entry = np.where(np.isnan(entry), self._ages_on(began), entry)
        self.time = time[self.rows]
        self.last_working = None if np.isnan(seen).all() else seen[self.rows]
        self.entry = entry[self.rows] if began or "entry" in self._columns else None
        count = self._numbers("count")
        self.count = None if count is None else np.nan_to_num(count, nan=1.0)
        self.failed = np.where(self._outlived[self.rows], 0.0, self._status())
        self._end_today(inspected)
        self.celsius, self.load = self._stress("celsius", "°C"), self._stress("load")

    @property
    def may_be_metered(self) -> bool:
        """Whether its times could be the readings of named machines' meters."""
        others = self._columns.keys() & {"last_working", "entry", "installed", "count"}
        return bool(self.table.having("name")) and not (self._dated or others)

    @property
    def unit_names(self) -> list[str]:
        names = [
            filled_down(self.table, index, self.rows, []) for index in self.table.having("name")
        ]
        return [JOINT.join(filter(None, own)) for own in zip(*names, strict=True)]

    @property
    def ages(self) -> Floats:
        """When each unit failed, or was last known to work."""
        return self.time if self.last_working is None else np.fmax(self.time, self.last_working)

    @property
    def latest_day(self) -> datetime.date | None:
        starts = map(self.installed_on, self.rows.tolist())
        pairs = zip(starts, self.ages.tolist(), strict=True)
        days = (TimeAxis(self._unit).pinned(start).day(age) for start, age in pairs)
        return max(filter(None, days), default=None)

    def installed_on(self, row: int) -> datetime.date | None:
        """Where the table's times are dates."""
        start = self._installed[row] if self._dated else None
        return start and start.date()

    def located(self, problem: Message) -> Message | None:
        """A problem at `(table key, column's role, item)`, moved to its cell; else None."""
        match problem.field:
            case (str(), str(role), int(item)) if role in self._columns:
                place = self.table, int(self.rows[item]), self._columns[role]
                return cell_fault(problem.code, PROBLEM_IN_CELL, *place, problem=problem.text)
        return None

    def _count_from_failures(self, time: Floats) -> None:
        """Turns the meter's readings in `time` into the times between failures."""
        self.time, notes, names = time[self.rows], list(self.notes), self.unit_names
        failed = np.where(self._outlived[self.rows], 0.0, self._status())
        spells = between_failures(names, self.time, failed)
        time[self.rows] = spells.time
        self.down = self.rows[spells.last & (failed == 1) & ~np.isnan(spells.time)].tolist()
        self.worsening = {
            int(self.rows[place]): failing_faster([names[place]])
            for place in np.flatnonzero(spells.last).tolist()
            if names[place] in spells.worsening
        }
        self.rows = self.rows[~np.isnan(spells.time)]
        self.notes = [*notes, *[failing_faster(spells.worsening)] * bool(spells.worsening)]

    def _is_outdated(self) -> Bools:
        """A unit that still worked, and that a later source lists again, counts by that one."""
        table, rows = self.table, self.rows.tolist()
        names = [labels(table, index) for index in table.having("name")]
        if not names:
            return np.zeros(len(rows), bool)
        starts = [labels(table, index) for index in table.having("commissioned")]
        unit = numbered(
            [(*(n[row] or row for n in names), *(s[row] for s in starts)) for row in rows]
        )
        source = np.searchsorted([origin.rows.start for origin in table.origins], rows, "right")
        notes, working = list(self.notes), (self._status() == 0) | self._outlived[self.rows]
        self.notes = notes
        return np.asarray(
            working & (source < greatest(source.astype(float), unit, len(rows))[unit])
        )

    def _ages_on(self, day: datetime.datetime) -> Floats:
        if "installed" not in self._columns:
            text = _("The date on which the records began needs a column “Installed”.")
            raise UserError("began_without_installed", text, ("records_began",))
        return np.maximum(self._since_installed([start and day for start in self._installed]), 0)

    def _end_today(self, inspected: datetime.date | None) -> None:
        """A working unit's end date, such as 2099-12-31, is no time that it has served."""
        if not self._dated:
            return
        day = inspected or datetime.date.today()
        ages = self._since_installed([start and midnight(day) for start in self._installed])
        ahead = (self.time - ages[self.rows]) * calendar_days(self._unit, "time_unit") > SURVEY_DAYS
        if inspected:  # The project's date may merely be behind.
            today = midnight(datetime.date.today())
            ahead &= (
                self.time > self._since_installed([s and today for s in self._installed])[self.rows]
            )
        if (late := self.rows[ahead & (self.failed == 1)]).size:
            raise self._unusable("in_future", _FAILED_AHEAD, late.tolist(), self._columns["time"])
        if ahead.any():
            self.time = np.where(ahead, np.maximum(ages[self.rows], 0), self.time)
            self.notes.append(self._working_on(day, int(ahead.sum())))

    def _unusable(self, code: str, template: str, rows: list[int], index: int) -> UserError:
        fault = cell_fault(code, template, self.table, rows[0], index)
        hint = _("To leave rows out, give each as “unused” under the table's “row_roles”.")
        replies = (leaving_out(self.table, rows),)
        return replace(fault, replies=replies, hint=hint, subject=code).error()

    def _working_on(self, day: datetime.date, count: int) -> Message:
        text = say_count(
            "{count} unit without a date is taken as still working on {date}.",
            "{count} units without a date are taken as still working on {date}.",
            count,
            date=day,
        )
        return Message("working_today", text, (self.table.key,), rank=Rank.ROUTINE)

    def _without_signs(self, index: int) -> Table:
        """>6000 and 6000+ are the times of units that still work."""
        texts = labels(self.table, index)
        found = {t: cell for t in set(texts) if t and (cell := parse_written(t)) and cell.above}
        if not found:
            return self.table
        self._outlived = np.array([text in found for text in texts])
        plain = {text: f"{cell.low} {cell.unit}".strip() for text, cell in found.items()}
        return self.table.with_column(index, [plain.get(text or "", text) for text in texts])

    def _ages(self, role: str) -> Floats:
        table, index = self.table, self._columns.get(role)
        if index is None:
            return np.full(len(table), np.nan)
        # Among dates too, 0 stands for "when new".
        new = np.array([role != "time" and label(cell) == "0" for cell in table.cells[index]], bool)
        if new.any():
            pairs = zip(new, table.cells[index], strict=True)
            table = table.with_column(index, [None if zero else cell for zero, cell in pairs])
        if role == "time" and not holds_dates(table, index):
            table = self._without_signs(index)
        times = read_times(table, index, self._unit)
        raise_first(times.faults)
        gaps_mean_something = role != "time" or self._columns.keys() & {"last_working", "installed"}
        self.notes += [
            note
            for note in times.notes
            if note.code != "missing_readings" or not gaps_mean_something
        ]
        if not times.axis.dated:
            return np.where(new, 0, self._since_fitted(times.values, index))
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
            early = np.flatnonzero(ages < 0).tolist()
            raise self._unusable("before_installed", _BEFORE_INSTALLED, early, index)
        return np.where(new, 0, np.maximum(ages, 0))

    def _since_fitted(self, meter: Floats, index: int) -> Floats:
        """Where the start of service is an hour meter's reading too, a life is the difference."""
        if "installed" not in self._columns or np.isnan(meter).all():
            return meter
        installed = self._columns["installed"]
        if holds_dates(self.table, installed) or are_calendar_years(self.table, installed, YEAR):
            return meter
        starts = read_times(self.table, installed, self._unit)
        if starts.axis.dated or np.isnan(starts.values).all():
            return meter
        raise_first(starts.faults)
        if (blank := np.flatnonzero(np.isnan(starts.values) & ~np.isnan(meter))).size:
            raise self._unusable("empty_cell", _EMPTY_CELL, blank.tolist(), installed)
        if (early := np.flatnonzero(meter < starts.values)).size:
            raise self._unusable("before_installed", _BEFORE_INSTALLED, early.tolist(), index)
        return meter - starts.values

    @cached_property
    def _installed(self) -> list[datetime.datetime | None]:
        starts = read_times(self.table, self._columns["installed"], YEAR)
        raise_first(starts.faults)
        return [*map(starts.axis.moment, starts.values.tolist())]

    def _since_installed(self, moments: list[datetime.datetime | None]) -> Floats:
        days = datetime.timedelta(calendar_days(self._unit, "time_unit"))
        pairs = list(zip(self._installed, moments, strict=True))
        if rows := [row for row, (start, moment) in enumerate(pairs) if moment and not start]:
            raise self._unusable("empty_cell", _EMPTY_CELL, rows, self._columns["installed"])
        return np.array([(end - start) / days if start and end else np.nan for start, end in pairs])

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
            reply = Reply(
                say("Today, {date}", date=today), {("date",): today.isoformat()}, True, "today"
            )
            raise Message("no_inspection_date", text, (self.table.key,), (reply,)).error()
        self.notes.append(self._working_on(inspected, int(undated.sum())))
        ages = self._since_installed([midnight(inspected) if own else None for own in undated])
        return np.where(undated, np.maximum(ages, 0), seen)

    def _numbers(self, role: str, unit: str = "") -> Floats | None:
        if role not in self._columns:
            return None
        found = sound_values(self.table, self._columns[role], Rules(unit))
        self.notes += [note for note in found.notes if note.code == "converted"]
        return found.low[self.rows]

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
            if by_times.all() and not self._outlived.any():
                self.notes.append(Message("no_status", text, (self.table.key,), rank=Rank.UNSAFE))
            return by_times
        status, notes = read_status(self.table, self._columns["failed"])
        self.notes += notes
        status = status[self.rows]
        return self._filled(
            "failed",
            np.where(np.isnan(status) & ((by_times == 0) | self._outlived[self.rows]), 0, status),
        )

    def _filled(self, role: str, values: Floats) -> Floats:
        if np.isnan(values).any():
            rows = self.rows[np.isnan(values)].tolist()
            raise self._unusable("empty_cell", _EMPTY_CELL, rows, self._columns[role])
        return values
