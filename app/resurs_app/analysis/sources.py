"""Where each element's numbers come from: the form, or columns of the table."""

from collections.abc import Sequence

import numpy as np

from resurs_app.analysis.elements import split_elements
from resurs_app.analysis.task import Task
from resurs_app.forms import FromColumn
from resurs_app.language import _, say
from resurs_app.messages import Message, UserError
from resurs_app.tables.columns import Readings, readings
from resurs_app.tables.table import Table
from resurs_engine import checks
from resurs_engine.arithmetic import Interval
from resurs_engine.arrays import Bools, Floats
from resurs_engine.interval import reading_ranges
from resurs_engine.notices import FieldPath

_LONGEST_INTERVAL_YEARS = 5
Source = float | FromColumn


class Sources:
    """A fault in a cell refuses the element that it belongs to, in `elements.errors`."""

    def __init__(self, task: Task, below: str) -> None:
        self._task, self._below = task, below
        self._table: Table | None = task.values["data"]
        self.elements = split_elements(task, self._table)
        self.notes: list[Message] = []
        _check_parameters(task)

    @property
    def max_interval(self) -> float | None:
        given: float | None = self._task.values["max_interval"]
        per_year = self._task.unit.per_year
        return _LONGEST_INTERVAL_YEARS * per_year if given is None and per_year else given

    def readings(self, parameter: int) -> Readings | None:
        """A parameter's column, or None where its current value is typed."""
        values = self._task.values["parameters"][parameter]
        name, field = values["name"], ("parameters", parameter, "current")
        table = self._table
        if values["current"] is not None:
            if table and (column := table.find(name)) is not None and any(table.cells[column]):
                text = say("The readings of {name} are not used, as “Now” is filled in.", name=name)
                self.notes.append(Message("readings_unused", text, field))
            return None
        if table is None:
            problem = Message("missing", _("Fill this in, or enter its readings."), field)
            raise UserError("missing", self._task.placed(problem).text, field)
        found = self._column(table, name, values["unit"])
        self.notes += found.notes
        present = self.elements.of_row[~np.isnan(found.low)]
        unread = np.bincount(present, minlength=len(self.elements.names)) == 0
        text = say("There are no readings of {name}.", name=name)
        self.refuse(unread, Message("no_readings", text, field))
        return found

    def ranges(self, ends: tuple[Source, Source], field: FieldPath) -> Interval:
        """For each element, the range that covers all that its rows say."""
        return Interval(self._extremes(ends[0], field).lo, self._extremes(ends[1], field).hi)

    def numbers(self, source: Source, field: FieldPath) -> Floats:
        """For each element, the one number that its rows agree on."""
        found = self._extremes(source, field)
        if isinstance(source, FromColumn):
            text = say("The column “{name}” must have one value for an element.", name=source.name)
            self.refuse(found.lo < found.hi, self._task.placed(Message("varies", text, field)))
        return found.lo

    def refuse(self, where: Bools, reason: Message) -> None:
        for element in np.flatnonzero(where).tolist():
            self.elements.refuse(element, reason)

    def raise_if_refused(self, element: int) -> None:
        if reason := self.elements.errors.get(element):
            raise UserError(reason.code, reason.text, reason.field)

    def _extremes(self, source: Source, field: FieldPath) -> Interval:
        if not isinstance(source, FromColumn):
            return Interval(np.full(len(self.elements.names), source))
        assert self._table is not None
        found = self._column(self._table, source.name)
        extremes = reading_ranges(Interval(found.low, found.high), self.elements.of_row)
        text = say("The column “{name}” has no value for this element.", name=source.name)
        self.refuse(np.isnan(extremes.lo), self._task.placed(Message("no_value", text, field)))
        return extremes

    def _column(self, table: Table, name: str, unit: str | None = None) -> Readings:
        detection_limit = self._task.values["detection_limit"]
        found = readings(table, table.require(name), self._below, detection_limit, unit)
        self.elements.refuse_rows(found.faults)
        return found


def _check_parameters(task: Task) -> None:
    names: Sequence[str] = [parameter["name"] for parameter in task.values["parameters"]]
    checks.count(len(names), checks.MAX_PARAMETERS, "parameters")
    for index, name in enumerate(names):
        if name in names[:index]:
            text = say("Two parameters are called “{name}”. Rename one.", name=name)
            raise UserError("repeated_name", text, ("parameters", index, "name"))
