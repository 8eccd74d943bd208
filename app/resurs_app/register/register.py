"""A table read into elements and their dated readings."""

import datetime
import math
from collections.abc import Mapping
from dataclasses import replace
from functools import cached_property

import numpy as np

from resurs_app.language import N_, say, say_count
from resurs_app.language.time_units import YEAR
from resurs_app.messages import Message, Reply, UserError
from resurs_app.register.columns import FromColumn, is_filled, missing_column, require_column
from resurs_app.register.elements import Elements
from resurs_app.register.faults import cell_fault
from resurs_app.register.inspections import merged_times, rounds
from resurs_app.register.layout import Layout, Slot, find_layout, layout_of_units, question_undated
from resurs_app.register.marks import Kind, Marker, Marks, mark_columns, mark_notes, read_marks
from resurs_app.register.naming import by_columns, name_readings
from resurs_app.register.reading_times import column_times, heading_times, time_columns
from resurs_app.register.request import Given, Measured, Request
from resurs_app.register.rows import filled_rows, tidy
from resurs_app.register.time_axis import TimeAxis
from resurs_app.register.times import TimeColumn
from resurs_app.register.units import stated_unit, unit_named, units_columns
from resurs_app.register.unused import unused_notes
from resurs_app.register.values import Rules, Values, column_values
from resurs_app.tables.table import Table, listed
from resurs_engine.arithmetic import Interval
from resurs_engine.arrays import Bools, Floats, Ints
from resurs_engine.grouped import greatest, least

_NO_TIME = N_("Row {row} has a reading but no time. Fill it in or clear the row.")
_NO_TABLE = Table((), (), ())


class Register:
    """Arrays have an item for each reading: a row of a long table, or a cell of a wide one.

    `time` is NaN where there is none, and `values` are by parameter. A bad cell refuses its own
    element, in `elements.errors`, and no other. Without a table there is one element, unread.
    `final_time` is that of the table's latest reading, even where the request leaves it out.
    `left_out` has the values that are marked to be ignored.
    """

    def __init__(self, table: Table | None, request: Request) -> None:
        self.request, self.table = request, table or _NO_TABLE
        self.axis = TimeAxis(request.unit)
        self.notes: list[Message] = []
        self.values: dict[str, Values] = {}
        self.timed = self.has_history = False
        self.final_time = math.nan
        self.time_column: int | None = None
        self.layout = Layout([])
        self.rows: Ints = np.zeros(0, np.intp)
        self.time: Floats = np.zeros(0)
        self.places = self.rows
        self.elements = Elements([""], self.rows, np.zeros(1, np.intp), [""])
        self.marks = Marks(self.time > 0, self.time, {}, [])
        self.left_out: dict[str, Floats] = {}
        self._dates: TimeColumn | None = None
        if table is not None:
            self._read(table)

    @cached_property
    def read(self) -> Bools:
        """Which readings have a value of any parameter."""
        missing = [np.isnan(found.low) for found in self.values.values()]
        return ~np.logical_and.reduce(missing) if missing else np.ones(len(self.rows), bool)

    @cached_property
    def last_times(self) -> Floats:
        return self.greatest(np.where(self.read, self.time, np.nan))

    @cached_property
    def latest_day(self) -> datetime.date | None:
        """The latest date in the table."""
        dates = self._dates or TimeColumn(self.time, self.axis, {}, [])
        return dates.axis.day(np.fmax.reduce(dates.values, initial=-np.inf))

    def day_read(self, element: int) -> datetime.date | None:
        """The date of the element's last reading, where the table gives it."""
        if self._dates is None:
            return self.axis.day(self.last_times[element])
        return self._dates.axis.day(self._last_dates[element])

    def greatest(self, values: Floats) -> Floats:
        return greatest(values, self.elements.of_reading, len(self.elements))

    def least(self, values: Floats) -> Floats:
        return least(values, self.elements.of_reading, len(self.elements))

    def extremes(self, given: Given, unit: str = "", among: Bools | None = None) -> Interval:
        """For each element, the range that its rows give; NaN where they give nothing.

        It is enough to fill one row, also of another part. Readings `among` these come first.
        """
        if not isinstance(given, FromColumn):
            return Interval(np.full(len(self.elements), given))
        found = self.column(given, unit)
        return Interval(-self.inherited(-found.lo, among), self.inherited(found.hi, among))

    def column(self, given: FromColumn, unit: str = "") -> Interval:
        """What the column holds in the row of each reading."""
        index = require_column(self.table, given.name)
        rules = Rules(unit, self.request.below, self.request.detection_limit)
        found = column_values(self.table, index, rules)
        self.refuse_rows(found.faults)
        self.notes += [note for note in found.notes if note.code == "converted"]
        return Interval(found.low[self.rows], found.high[self.rows])

    def inherited(self, values: Floats, among: Bools | None = None) -> Floats:
        """The greatest of each element's values or, where it has none, of its owner's."""
        own, owners = self.greatest(values), self.elements.owners
        own = np.where(np.isnan(own), greatest(own, owners, len(own))[owners], own)
        preferred = own if among is None else self.greatest(np.where(among, values, np.nan))
        return np.where(np.isnan(preferred), own, preferred)

    def cell(self, name: str, reading: int) -> tuple[int, int]:
        """The row and column of one reading of a parameter."""
        slot = self.layout.slots[reading * len(self.layout.slots) // len(self.rows)]
        return int(self.rows[reading]), slot.columns[name]

    def marking(self, name: str, reading: int, kind: Kind) -> Reply:
        """Puts the mark on one reading of a parameter, or takes it off."""
        text, edits = self._marker.toggling(*self.cell(name, reading), kind)
        return Reply(text, {(self.table.key, *path): value for path, value in edits.items()})

    def refuse_rows(self, faults: Mapping[int, Message], slot: int | None = None) -> None:
        if not faults:
            return
        at_fault = np.flatnonzero(np.isin(self.rows, list(faults)))
        if slot is not None:
            at_fault = at_fault[at_fault * len(self.layout.slots) // len(self.rows) == slot]
        for reading in at_fault.tolist():
            element = int(self.elements.of_reading[reading])
            self.elements.refuse(element, faults[int(self.rows[reading])])

    def refuse_times(self, where: Bools, code: str, template: str) -> None:
        """Refuse the elements of these readings, each at the cell of its first such time."""
        readings = np.flatnonzero(where)
        owners, firsts = np.unique(self.elements.of_reading[readings], return_index=True)
        for element, reading in zip(owners.tolist(), readings[firsts].tolist(), strict=True):
            if self.time_column is None:
                name = next(
                    n for n, found in self.values.items() if not np.isnan(found.low[reading])
                )
                row, column = self.cell(name, reading)
            else:
                row, column = int(self.rows[reading]), self.time_column
            self.elements.refuse(element, cell_fault(code, template, self.table, row, column))

    @cached_property
    def _marker(self) -> Marker:
        return Marker(self.table, self._width)

    @cached_property
    def _last_dates(self) -> Floats:
        assert self._dates is not None
        return self.greatest(np.where(self.read, self._dates.values[self.rows], np.nan))

    def _read(self, given: Table) -> None:
        request, tidied = self.request, tidy(given)
        self._width = len(given.columns)
        table = self.table = tidied.table
        self.notes += tidied.notes
        taken = {*by_columns(table, request.by), *units_columns(table)}
        taken |= {require_column(table, name) for name in request.reserved}
        own = {measured.name for measured in request.measured}
        marked = {
            kind: index
            for kind, index in mark_columns(table).items()
            if own and index not in taken and table.columns[index] not in own
        }
        taken |= set(marked.values())
        taken |= self._find_columns(taken) | {require_column(table, name) for name in request.age}
        rows = np.flatnonzero(filled_rows(table))
        self.rows = np.tile(rows, len(self.layout.slots))
        time_faults = self._read_times(len(rows))
        free = [i for i in range(len(table.columns)) if i not in taken and is_filled(table, i)]
        times = self.time if self.timed else None
        naming = name_readings(tidied, request, self.layout, rows, free, times, self.notes)
        self.elements, self.places = naming.elements, naming.places
        self.refuse_rows(time_faults)
        if self.axis.written == "date" and request.unit.days:
            self.time = merged_times(self.time, self.elements.of_reading, request.unit.days)
        for measured in request.measured:
            self.values[measured.name] = self._read_values(measured, rows)
        self.marks = read_marks(
            table, marked, self.layout, self.rows, self.elements, self.time, self.axis
        )
        self._apply_marks()
        self._set_latest_aside()
        if request.history:
            self.refuse_times(self.read & np.isnan(self.time), "reading_without_time", _NO_TIME)
        if request.measured:
            unused = [index for index in free if index not in naming.columns]
            question_undated(table, self.layout, unused)
            self.notes += unused_notes(table, unused)

    def _apply_marks(self) -> None:
        for name, ignored in self.marks.ignored.items():
            found = self.values[name]
            self.left_out[name] = np.where(ignored, found.high, np.nan)
            found.low[ignored] = found.high[ignored] = np.nan
        self.notes += mark_notes(self.marks, self.left_out, self._whose, self.table)

    def _whose(self, reading: int) -> str:
        time = float(self.time[reading])
        when = "" if math.isnan(time) else self.axis.name(time)
        return ", ".join(
            filter(None, [self.elements.names[self.elements.of_reading[reading]], when])
        )

    def _set_latest_aside(self) -> None:
        time = np.where(self.read, self.time, np.nan)
        self.final_time = float(np.fmax.reduce(time, initial=np.nan))
        if self.axis.dated:
            began = rounds(time, self.request.unit.days or 1)
            latest = began == np.fmax.reduce(began, initial=-np.inf)
        else:
            latest = time == self.greatest(time)[self.elements.of_reading]
        self.has_history = self.timed and bool((self.read & ~latest).any())
        if self.request.without_latest:
            for found in self.values.values():
                found.low[latest] = found.high[latest] = np.nan
            self.read &= ~latest

    def _find_columns(self, taken: set[int]) -> set[int]:
        """Settles the layout and the columns of times, and returns the columns that they use."""
        table, request = self.table, self.request
        names = [measured.name for measured in request.measured]
        if not names:
            self.layout = Layout([Slot()])
            return set()
        own = {table.columns.index(name) for name in names if name in table.columns}
        own |= set(request.columns)
        try:
            time, dates = time_columns(table, taken | own, request.unit, request.history)
        except UserError:
            # A wide table has its times in its headings, whatever other dates it holds.
            self.layout = find_layout(table, names, taken, timeless=True)
            if not self.layout.dated:
                raise
            return set(self.layout.columns)
        used = {index for index in (time, dates) if index is not None}
        if request.columns:
            slots = [Slot("", table.columns[i], {names[0]: i}) for i in request.columns]
            self.layout = Layout(slots)
        elif request.unit_columns:
            self.layout = layout_of_units(table, names[0], taken | used)
        else:
            self.layout = find_layout(table, names, taken | used, request.history and time is None)
        if self.layout.dated:
            return set(self.layout.columns)
        if request.history and time is None:
            raise missing_column(table, "time")
        self.time_column = time
        if dates is not None:
            self._dates = column_times(table, dates, YEAR, request.inspected)
        return used | set(self.layout.columns)

    def _read_times(self, count: int) -> dict[int, Message]:
        table, request = self.table, self.request
        self.time = np.full(len(self.rows), np.nan)
        faults = dict(self._dates.faults) if self._dates else {}
        if self.layout.dated:
            found = heading_times(table, self.layout, request.unit, request.inspected)
            self.time = np.repeat(found.values, count)
        elif self.time_column is not None:
            found = column_times(table, self.time_column, request.unit, request.inspected)
            self.time = found.values[self.rows]
        else:
            return faults
        self.timed, self.axis = True, found.axis
        self.notes += found.notes
        return faults | found.faults

    def _read_values(self, measured: Measured, rows: Ints) -> Values:
        request, slots = self.request, self.layout.slots
        columns = [slot.columns[measured.name] for slot in slots if measured.name in slot.columns]
        stated = [unit for index in columns if (unit := stated_unit(self.table, index))]
        wanted = measured.unit or next(iter(stated), "")
        beside = next((unit for unit in stated if unit != unit_named(wanted)), "")
        rules = Rules(wanted, request.below, request.detection_limit, measured.near, beside)
        low, high = np.full((2, len(slots), len(rows)), np.nan)
        notes: list[Message] = []
        for number, slot in enumerate(slots):
            if measured.name in slot.columns:
                found = column_values(self.table, slot.columns[measured.name], rules)
                rules = replace(rules, unit=rules.unit or found.unit)
                low[number], high[number] = found.low[rows], found.high[rows]
                self.refuse_rows(found.faults, number)
                notes += found.notes
        if len(slots) > 1:
            notes = [note for note in notes if note.code != "missing_readings"]
            notes.append(self._wide_note(measured.name, low))
        self.notes += notes
        return Values(low.ravel(), high.ravel(), unit=rules.unit)

    def _wide_note(self, name: str, values: Floats) -> Message:
        used = [name in slot.columns for slot in self.layout.slots]
        columns = [slot.columns[name] for slot in self.layout.slots if name in slot.columns]
        headings = listed([self.table.columns[index] for index in columns], 8)
        if self.request.unit_columns:
            text = say("Each of these columns was read as a unit: {units}.", units=headings)
        else:
            text = say("{name} is read from the columns {columns}.", name=name, columns=headings)
        if blanks := int(np.isnan(values[used]).sum()):
            skipped = say_count(
                "{count} empty cell was skipped.", "{count} empty cells were skipped.", blanks
            )
            text = f"{text} {skipped}"
        code = "wide_fleet" if self.request.unit_columns else "wide_table"
        return Message(code, text, (self.table.key,))
