"""Each element's latest inspection, and its age then."""

import datetime
import math
from collections.abc import Mapping

import numpy as np

from resurs_app.language import N_, _, say
from resurs_app.messages import Message, Rank, Reply, UserError
from resurs_app.register.cells.values import Values
from resurs_app.register.columns import FromColumn, label, require_column
from resurs_app.register.faults import cell_fault
from resurs_app.register.histories import Starts, calendar_days
from resurs_app.register.register import Register
from resurs_app.register.request import Given, Start
from resurs_app.register.step_back import step_back
from resurs_app.register.timing.axis import TimeAxis
from resurs_app.register.timing.dates_as_numbers import are_calendar_years
from resurs_app.register.timing.from_cells import holds_dates
from resurs_engine.arithmetic import Interval
from resurs_engine.arrays import Bools, Floats
from resurs_engine.grouped import greatest

_ONE_INSPECTION = 0.02  # share of the age within which readings count as taken together
_NOISE = 0.04  # the share of a reading by which a gauge may differ between visits
_MOST_NAMED = 20
_PAST_THE_AGE = 1.5  # times that pass the age so far are not times in service
_NOT_AN_AGE = N_(
    "Row {row}, column “{column}”: “{cell}” is a date, not an age. If it is when service began, "
    "give the column as the commissioning date."
)


class LatestInspection:
    """`values` are the register's, NaN outside each element's latest inspection.

    `signs` give each parameter's direction of wear. A spot that was skipped this time still counts
    if it was then worse than the average is now. `age` is NaN where it cannot be told.
    """

    def __init__(
        self,
        register: Register,
        signs: Mapping[str, int],
        age: tuple[Given, Given] | None,
        commissioned: Start | None,
    ) -> None:
        self._register = register
        self._last = register.last_times
        self._from_inspection = TimeAxis(register.request.unit).pinned(register.request.inspected)
        self.age = self._age_at_last(age, commissioned)
        by_dates = register.axis.dated
        self._timed = register.timed and (
            by_dates or not (self._last > _PAST_THE_AGE * self.age.hi).any()
        )
        self.values = dict(register.values)
        self.times = np.zeros(len(register.elements))
        if age is None or self._is_shared(age[0]):
            self._count_from_replacement()
        if not self._timed:
            return
        window = np.nan_to_num(_ONE_INSPECTION * self.age.lo)
        self.times = self._last.copy()
        for name, found in register.values.items():
            self.values[name] = self._latest(name, found, signs[name], window)
        # A typed age is that at the table's latest inspection, which an element may have missed.
        shared = age is not None and self._is_shared(age[0])
        earlier = (register.final_time if shared else self._last) - self.times
        earlier = np.where(earlier > window, earlier, 0.0)
        self.age = Interval(self.age.lo - earlier, self.age.hi - earlier)

    def axis_of(self, element: int) -> TimeAxis:
        """The axis on which the inspection lies at `times[element]`."""
        register = self._register
        if self._timed and register.axis.dated:
            return register.axis
        if not register.timed and not register.latest_day:
            return self._from_inspection
        day = register.day_read(element) or register.request.inspected
        last = float(self._last[element]) if self._timed else 0.0
        return TimeAxis(register.request.unit).pinned(day, last)

    def _count_from_replacement(self) -> None:
        """A new part's wear, spread over the age of the old one, would give too long a life."""
        register, marks = self._register, self._register.marks
        served = self._last - register.greatest(marks.new_since)
        text = _(
            "This part was replaced, so its age is not known. Give the date of the replacement, or "
            "use the history of readings, which keeps the old part's rate."
        )
        unplaced = register.greatest(np.isin(register.rows, marks.unplaced).astype(float)) > 0
        register.elements.refuse_all(
            unplaced | (served <= 0), Message("replaced_part", text, (register.table.key,))
        )
        self.age = Interval(
            *(np.where(served < end, served, end) for end in (self.age.lo, self.age.hi))
        )

    def _latest(self, name: str, found: Values, sign: int, window: Floats) -> Values:
        register = self._register
        owner, present = register.elements.of_reading, ~np.isnan(found.low)
        time = np.where(present, register.time, np.nan)
        recent = present & ~(time < (register.greatest(time) - window)[owner])
        self.times = np.fmin(self.times, register.least(np.where(recent, time, np.nan)))
        if not (present & ~recent).any():
            return found
        wear = sign * found.low
        totals, counts = (np.bincount(owner, np.where(recent, x, 0)) for x in (wear, 1.0))
        last_of_spot = time == greatest(time, register.places, len(time))[register.places]
        skipped = ~recent & last_of_spot & (wear * counts[owner] > totals[owner])
        register.notes.append(_latest_note(name, int(skipped.sum())))
        used = recent | skipped | self._unexplained(name, wear, time, recent)
        low, high = (np.where(used, ends, np.nan) for ends in (found.low, found.high))
        return Values(low, high, unit=found.unit)

    def _unexplained(self, name: str, wear: Floats, time: Floats, recent: Bools) -> Bools:
        """The worst earlier reading of each spot that has since got better, with no new part."""
        register, places, count = self._register, self._register.places, len(time)
        owner = register.elements.of_reading
        renewed = register.greatest(np.where(register.marks.replaced, register.time, np.nan))[owner]
        before = np.where(~recent & ~(time < renewed), wear, np.nan)
        now = greatest(np.where(recent, wear, np.nan), places, count)[places]
        back = (before == greatest(before, places, count)[places]) & (
            before - now > _NOISE * abs(now)
        )
        doubts, found = register.elements.doubts, np.flatnonzero(back).tolist()
        for earlier in found[:_MOST_NAMED]:
            latest = int(np.flatnonzero((places == places[earlier]) & recent & (wear == now))[0])
            register.notes.append(step_back(register, name, earlier, latest, True, named=True))
            doubts.setdefault(int(owner[earlier]), register.notes[-1])
        for earlier in found[_MOST_NAMED:]:
            text = _("A reading got better by more than gauge noise.")
            doubts.setdefault(int(owner[earlier]), Message("step_back", text))
        return np.asarray(back)

    def _is_shared(self, age: Given) -> bool:
        """Whether one age stands for all the inspections: typed, or repeated down a column."""
        register = self._register
        if not isinstance(age, FromColumn):
            return True
        ages = register.extremes(age, register.request.unit.key)
        first = register.least(np.where(register.read, register.time, np.nan))
        repeated = self._last - first > _ONE_INSPECTION * ages.hi
        return bool((repeated & (ages.lo == ages.hi)).any())

    def _age_at_last(self, age: tuple[Given, Given] | None, start: Start | None) -> Interval:
        register = self._register
        if age is not None:
            if start is not None:
                text = _("The commissioning date is not used, as the age is filled in.")
                register.notes.append(Message("commissioning_unused", text, ("commissioned",)))
            latest: Bools = register.time == self._last[register.elements.of_reading]
            for end in age:
                _refuse_dates(register, end)
            low, high = (register.extremes(end, register.request.unit.key, latest) for end in age)
            return Interval(low.lo, high.hi)
        if start is not None:
            return Interval(self._since(Starts(register, start)))
        if register.timed and not register.axis.dated:
            return Interval(self._last)
        text = _("Enter the age in service, or the commissioning date.")
        raise UserError("missing", text, ("age",))

    def _since(self, starts: Starts) -> Floats:
        register, unit = self._register, self._register.request.unit
        days = calendar_days(unit, "commissioned")
        if not register.latest_day and not register.request.inspected:
            text = _(
                "To count the age from commissioning, the readings need a date. Enter the "
                "inspection date under “Object details”."
            )
            today = datetime.date.today()
            reply = Reply(
                say("Today, {date}", date=today), {("date",): today.isoformat()}, True, "today"
            )
            raise Message("no_inspection_date", text, (), (reply,)).error()
        ages = np.full(len(register.elements), math.nan)
        for element in range(len(ages)):
            day = register.day_read(element) or register.request.inspected
            if day and (start := starts.of(element, day)):
                ages[element] = (day - start).days / days
        return ages


def _latest_note(name: str, skipped: int) -> Message:
    text = say(
        "The life rests on the latest inspection of {name}. Earlier ones count where wear has "
        "sped up.",
        name=name,
    )
    if skipped:
        kept = say(
            "Spots that were skipped then, but were worse than average before, still count "
            "({count}).",
            count=skipped,
        )
        text = f"{text} {kept}"
    return Message("latest_inspection", text, ("data",), rank=Rank.ROUTINE)


def _refuse_dates(register: Register, age: Given) -> None:
    """A year built, taken for an age, would give a life of thousands of years."""
    table, unit = register.table, register.request.unit
    if isinstance(age, FromColumn):
        index = require_column(table, age.name)
        if not (holds_dates(table, index) or are_calendar_years(table, index, unit)):
            return
        row = next(row for row, cell in enumerate(table.cells[index]) if label(cell))
        text, start = cell_fault("", _NOT_AN_AGE, table, row, index).text, age.name
    elif unit.key in ("year", "quarter", "month") and 1800 <= age <= 2100 and not age % 1:
        start = str(int(age))
        text = say(
            "{year} is a calendar year, not an age. If it is when service began, give it as the "
            "commissioning date.",
            year=start,
        )
    else:
        return
    reply = Reply(_("It is when service began"), {("age",): None, ("commissioned",): start})
    hint = _("In the project, that is the key “commissioned”.")
    raise Message("date_as_age", text, ("age",), (reply,), hint).error()
