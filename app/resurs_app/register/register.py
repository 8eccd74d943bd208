"""A mapped table read into elements and their dated readings."""

import datetime
import math
from collections.abc import Mapping
from dataclasses import replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from resurs_app.language import N_, _
from resurs_app.language.time_units import YEAR
from resurs_app.messages import Message, Reply, UserError
from resurs_app.register.cells.units import conversion, unit_named
from resurs_app.register.cells.values import Rules, Values, column_values
from resurs_app.register.columns import FromColumn, missing_column, require_column
from resurs_app.register.elements import Elements
from resurs_app.register.faults import blank_subject, cell_fault
from resurs_app.register.layout import Layout
from resurs_app.register.marks import Kind, Marker, Marks, mark_notes, read_marks
from resurs_app.register.naming import Naming, name_readings
from resurs_app.register.overlaps import settle_overlaps
from resurs_app.register.parameters import from_new, read_parameter
from resurs_app.register.request import Given, Measured, Request
from resurs_app.register.rule import ByRule
from resurs_app.register.rule_limits import RuleLimits
from resurs_app.register.timing.axis import TimeAxis
from resurs_app.register.timing.from_cells import TimeColumn
from resurs_app.register.timing.of_readings import column_times, slot_times, time_columns
from resurs_app.register.timing.visits import merged_times, rounds
from resurs_app.tables.quantities import parse_quantity
from resurs_app.tables.table import Table
from resurs_engine.arithmetic import Interval
from resurs_engine.arrays import Bools, Floats, Ints
from resurs_engine.grouped import greatest, least

_NO_TIME = N_("Row {row} has a reading but no time. Fill it in or clear the row.")
_NO_TABLE = Table((), (), ())


class StatedRate(NamedTuple):
    """A parameter's wear in a unit of time by element, and the doubt if the life uses less."""

    parameter: str
    rates: list[float]
    doubt: Message


class Register:
    """Arrays have an item for each reading: a row of a long table, or a cell of a wide one.

    `time` is NaN where there is none, and `values` are by parameter. A bad cell refuses its own
    element, in `elements.errors`, and no other. Without a table there is one element, unread.
    `final_time` is that of the table's latest reading, even where the request leaves it out.
    `left_out` has the values that are marked to be ignored, `differing` the pairs of readings on
    which sources disagree, and `unfit` the elements that are recorded as failed, with the words
    that say so. `unread` names those that the latest inspection missed.
    """

    def __init__(self, table: Table | None, request: Request, width: int = 0) -> None:
        """`width` is the number of the table's columns in the project."""
        self._width = width
        self.request, self.table = request, table or _NO_TABLE
        self.axis = TimeAxis(request.unit)
        self.notes: list[Message] = []
        self.values: dict[str, Values] = {}
        self.timed = self.has_history = False
        self.final_time = math.nan
        self.time_column: int | None = None
        self.layout = Layout(_NO_TABLE, ())
        self.rows: Ints = np.zeros(0, np.intp)
        self.time: Floats = np.zeros(0)
        self.places = self.rows
        self.elements = Elements([""], self.rows, np.zeros(1, np.intp), [""])
        self.naming = Naming(self.elements, self.places, [])
        self.differing: dict[str, list[tuple[int, int]]] = {}
        self.rule_limits: dict[ByRule, RuleLimits] = {}
        self._columns: dict[tuple[FromColumn, str], Interval] = {}
        self.unread: set[str] = set()
        self.unfit: dict[int, str] = {}
        self.stated_rates: list[StatedRate] = []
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
        if not len(self.rows):
            return found
        among = None if among is None else among | self._of_inputs_alone
        return Interval(-self.inherited(-found.lo, among), self.inherited(found.hi, among))

    def column(self, given: FromColumn, unit: str = "") -> Interval:
        """What the column holds in the row of each reading.

        Of several columns of one limit, the strictest counts; of several sources, the latest.
        """
        if isinstance(given, ByRule):
            if given not in self.rule_limits:
                self.rule_limits[given] = self._by_rule(given, unit)
            return Interval(self.rule_limits[given].limits)
        if (given, unit) not in self._columns:
            self._columns[given, unit] = self._column(require_column(self.table, given.name), unit)
        return self._columns[given, unit]

    def _by_rule(self, rule: ByRule, unit: str) -> RuleLimits:
        table, owner, count = self.table, self.elements.of_reading, len(self.rows) or 1

        def numbers(given: Given, wanted: str) -> Floats:
            if not isinstance(given, FromColumn):
                return np.full(count, given)
            own = self.column(given, wanted).hi
            return np.where(np.isnan(own), self.inherited(own)[owner], own)

        mapped = (i for i in table.having("lower_limit") if table.uses[i].of == rule.parameter)
        name = rule.name or next((table.columns[index] for index in mapped), "")
        typed = numbers(FromColumn(name) if name else math.nan, unit)
        walls = numbers(math.nan if rule.initial is None else rule.initial, unit)
        if read := self.values.get(rule.parameter):
            walls = np.fmin(walls, read.low)
        return RuleLimits(rule, unit, table, self.elements, self.rows, numbers, typed, walls)

    def _column(self, index: int, unit: str) -> Interval:
        table = self.table
        use = table.use(index)
        sign = {"lower_limit": 1, "upper_limit": -1}.get(use.role, 0)
        rules = Rules(unit, self.request.below, self.request.detection_limit, sign=sign)
        others = [i for i in table.having(use.role) if sign and table.uses[i].of == use.of]
        ends = np.full((2, len(self.rows)), np.nan)
        for own in dict.fromkeys([index, *others]):
            form = table.use(own).form if sign else ""
            own_rules = replace(rules, in_inches=bool(sign), unit="%" if "share" in form else unit)
            if form == "band":
                form, own_rules = "", replace(own_rules, sign=-sign)
            found = column_values(table, own, own_rules)
            self.refuse_rows(found.faults)
            self.notes += [note for note in found.notes if note.code == "converted"]
            given = np.array([found.low[self.rows], found.high[self.rows]])
            if form:
                owner = next((m for m in self.request.measured if m.name == use.of), None)
                new = self.when_new(owner or Measured(use.of), unit)[self.elements.of_reading]
                given = np.sort(from_new(form, new, given), axis=0)
            ends = (np.fmin if sign < 0 else np.fmax)(ends, given)
        if len(table.origins) > 1 and use.role != "time":
            sources = np.where(np.isnan(ends[0]), np.nan, self.layout.sources)
            ends[:, sources < self.greatest(sources)[self.elements.of_reading]] = np.nan
        self._fill_answered(ends, table.columns[index], unit)
        return Interval(*ends)

    def _fill_answered(self, ends: Floats, column: str, unit: str) -> None:
        """The values that the user has given to elements for which the column has none."""
        answers, elements = self.table.meanings, self.elements
        if not any(key.startswith(blank_subject(column, "")) for key in answers):
            return
        for element in np.flatnonzero(np.isnan(self.inherited(ends[0]))).tolist():
            name = elements.owner_names[elements.owners[element]]
            given = parse_quantity(answers.get(blank_subject(column, name), ""))
            factors = given and (conversion(given.unit, unit_named(unit)) if given.unit else (1, 0))
            if given and factors and given.value is not None:
                ends[:, elements.readings(element)] = given.value * factors[0] + factors[1]

    def when_new(self, measured: Measured, unit: str) -> Floats:
        """By element: the least value when new that the analysis, or else the mapping, gives."""
        table = self.table
        columns = (i for i in table.having("initial") if table.uses[i].of == measured.name)
        mapped = next((FromColumn(table.columns[index]) for index in columns), math.nan)
        return self.extremes(mapped if measured.initial is None else measured.initial, unit).lo

    def inherited(self, values: Floats, among: Bools | None = None) -> Floats:
        """The greatest of each element's values or, where it has none, of its owner's."""
        own, owners = self.greatest(values), self.elements.owners
        own = np.where(np.isnan(own), greatest(own, owners, len(own))[owners], own)
        preferred = own if among is None else self.greatest(np.where(among, values, np.nan))
        return np.where(np.isnan(preferred), own, preferred)

    def cell(self, name: str, reading: int) -> tuple[int, int]:
        """The row and column of one reading of a parameter."""
        slot = self.layout.slots[self.layout.of_slot[reading]]
        return int(self.rows[reading]), slot.columns[name]

    def marking(self, name: str, reading: int, kind: Kind) -> Reply:
        """Puts the mark on one reading of a parameter, or takes it off."""
        return self._toggling(*self.cell(name, reading), kind)

    def leaving_out(self, row: int) -> Reply:
        """A whole row of a long table."""
        return self._toggling(row, self.table.having("time")[0], "ignore")

    def _toggling(self, row: int, column: int, kind: Kind) -> Reply:
        text, edits = self._marker.toggling(row, column, kind)
        return Reply(text, {(self.table.key, *path): value for path, value in edits.items()})

    def refuse_rows(self, faults: Mapping[int, Message]) -> None:
        if not faults:
            return
        at_fault = np.flatnonzero(np.isin(self.rows, list(faults)))
        for reading in at_fault.tolist():
            element = int(self.elements.of_reading[reading])
            self.elements.refuse(element, faults[int(self.rows[reading])])

    def refuse_times(self, where: Bools, code: str, template: str) -> None:
        """Refuse the elements of these readings, each at the cell of its first such time."""
        readings = np.flatnonzero(where)
        owners, firsts = np.unique(self.elements.of_reading[readings], return_index=True)
        for element, reading in zip(owners.tolist(), readings[firsts].tolist(), strict=True):
            if self.time_column is None or self.layout.dated:
                name = next(
                    n for n, found in self.values.items() if not np.isnan(found.low[reading])
                )
                row, column = self.cell(name, reading)
            else:
                row, column = int(self.rows[reading]), self.time_column
            self.elements.refuse(element, cell_fault(code, template, self.table, row, column))

    @cached_property
    def _of_inputs_alone(self) -> Bools:
        """Rows with no reading and no date of their own, such as those of a sheet of limits."""
        unread = np.bincount(self.rows, self.read)[self.rows] == 0
        return np.asarray(unread & (self.layout.dated | np.isnan(self.time)))

    @cached_property
    def _marker(self) -> Marker:
        return Marker(self.table, self._width)

    @cached_property
    def _last_dates(self) -> Floats:
        assert self._dates is not None
        return self.greatest(np.where(self.read, self._dates.values[self.rows], np.nan))

    def _read(self, table: Table) -> None:
        request = self.request
        layout = self.layout = Layout(table, [measured.name for measured in request.measured])
        if not layout.filled.size:
            raise UserError("missing", _("No row of the table holds data."), (table.key,))
        self.rows, self.time = layout.rows, np.full(len(layout.rows), np.nan)
        time_faults = self._read_times() if request.measured else {}
        times = self.time if self.timed else None
        self.naming = name_readings(table, request, layout, times, self.notes)
        self.elements, self.places = self.naming.elements, self.naming.places
        self.refuse_rows(time_faults)
        if self.axis.written == "date" and request.unit.days:
            self.time = merged_times(self.time, self.elements.of_reading, request.unit.days)
        for measured in request.measured:
            self.values[measured.name] = self._read_values(measured)
        self.marks = read_marks(table, layout, self.elements, self.time, self.axis)
        self._apply_marks()
        for name, found in self.values.items():
            self.differing[name] = settle_overlaps(table, layout, self.places, self.time, found)
        self._set_latest_aside()
        for measured in request.measured:
            self._refuse_open_ended(measured)
        if request.history:
            self.refuse_times(self.read & np.isnan(self.time), "reading_without_time", _NO_TIME)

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
        if self.has_history:
            owners = self.elements.owners[self.elements.of_reading[self.read & latest]]
            missed = np.bincount(owners, minlength=len(self.elements.owner_names)) == 0
            self.unread = {self.elements.owner_names[n] for n in np.flatnonzero(missed).tolist()}
        if self.request.without_latest:
            for found in self.values.values():
                found.low[latest] = found.high[latest] = np.nan
            self.read &= ~latest

    def _read_times(self) -> dict[int, Message]:
        table, request, layout = self.table, self.request, self.layout
        time = dates = None
        if not all(slot.time or slot.visit for slot in layout.slots):
            time, dates = time_columns(table, request.unit, request.history)
        if dates is not None and not layout.dated:
            self._dates = column_times(table, dates, YEAR, request.inspected)
        faults = dict(self._dates.faults) if self._dates else {}
        if layout.dated:
            found = slot_times(table, layout, time, request.unit, request.inspected)
            self.time = found.values
        elif time is not None:
            found = column_times(table, time, request.unit, request.inspected)
            self.time = found.values[self.rows]
        elif request.history:
            raise missing_column(table, "time")
        else:
            return faults
        self.timed, self.axis, self.time_column = True, found.axis, time
        self.notes += found.notes
        return faults | found.faults

    def _read_values(self, measured: Measured) -> Values:
        owner = self.elements.of_reading
        found = read_parameter(
            self.table,
            self.layout,
            self.request,
            measured,
            lambda unit: self.when_new(measured, unit)[owner],
        )
        for reading, fault in found.faults.items():
            self.elements.refuse(int(owner[reading]), fault)
        self.notes += found.notes
        return found

    def _refuse_open_ended(self, measured: Measured) -> None:
        """<3 under a limit of 6 is spent whatever it stands for. <7 cannot be judged."""
        found = self.values[measured.name]
        given = measured.upper_limit if measured.sign > 0 else measured.lower_limit
        if not found.open_ended or given is None:
            return
        limits = self.extremes(given, found.unit).lo
        for reading, fault in found.open_ended.items():
            element = int(self.elements.of_reading[reading])
            if measured.sign * (found.low[reading] - limits[element]) < 0:
                self.elements.refuse(element, fault)
