"""One element's times, as numbers or as dates."""

import datetime
from dataclasses import dataclass

from resurs_app.language import _, formats, say
from resurs_app.presentation.chart import Axis
from resurs_app.tables.columns import Times


@dataclass(frozen=True)
class Clock:
    """`now` is the last reading's time; `inspected` is its date where the times are numbers."""

    times: Times
    now: float
    inspected: datetime.date | None

    def moment(self, time: float) -> str:
        """A reading's time as the table gives it."""
        date = self.times.date_at(time)
        return formats.date(date) if date else formats.number(time, 6)

    def date_after(self, length: float) -> datetime.date | None:
        if self.times.origin is None:
            return self.times.unit.date_after(self.inspected, length)
        date = self.times.date_at(self.now + length)
        return date.date() if date else None

    def axis(self, start: float, end: float) -> Axis:
        calendar = self.times.calendar
        label = _("Date") if calendar else say("Time, {unit}", unit=self.times.unit.label)
        return Axis(label, (start, end), calendar=calendar)

    def meaning_of_t(self) -> str:
        unit, origin = self.times.unit.label, self.times.origin
        if origin is None:
            return say("The time t is that of the table, in {unit}.", unit=unit)
        return say("The time t is counted in {unit} from {date}.", unit=unit, date=origin)
