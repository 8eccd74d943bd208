"""A method's life of one element, and the plain check that holds it to what can be seen."""

import datetime
from dataclasses import dataclass
from typing import Literal

from resurs_app.register.limits_check import LastReading
from resurs_app.register.timing.axis import TimeAxis

# No visible wear says nothing of times far past the age, just as a history's horizon does not.
SEEN_AGES = 5
_LATEST_INSPECTION = 0.8  # of the life, which leaves time to act on what is found
_SAME = 1 - 1e-9

Bound = Literal["headline", "worst_spot", "code_life"]


@dataclass(slots=True)
class Life:
    """`length` is the method's headline, counted from the time `now` on `axis`.

    Where no end is in sight, `horizon` is how far that is known. `reading` is the last one that
    matters most, and `rate` its wear in a unit of time. Without `from_now`, the life is that of a
    new unit and ends on no date. `check` is a life that can be worked out by hand, and `age` the
    time over which the wear was seen. `stake` is the money that waiting loses, with its words.
    """

    length: float
    axis: TimeAxis
    now: float = 0.0
    horizon: float | None = None
    next_inspection: float | None = None
    reading: LastReading | None = None
    from_now: bool = True
    rate: float | None = None
    check: tuple[Bound, float] | None = None
    age: float | None = None
    stake: tuple[float, str] = (0.0, "")

    @property
    def checked(self) -> tuple[Bound, float]:
        """The life that may be signed, and what bounds it."""
        if self.reading is not None and self.reading.is_past:
            return "headline" if self.length == 0 else "worst_spot", 0.0
        if self.check is not None and self.check[1] < _SAME * self.length:
            return self.check
        return "headline", self.length

    @property
    def due(self) -> float | None:
        """The time to the next inspection, which never falls on the last day of the life."""
        if self.next_inspection is None:
            return None
        bound, length = self.checked
        share = _LATEST_INSPECTION if bound == "headline" else 0.5
        return min(self.next_inspection, share * length)

    def day(self, after: float | None) -> datetime.date | None:
        return self.axis.day(self.now + after) if self.from_now and after is not None else None
