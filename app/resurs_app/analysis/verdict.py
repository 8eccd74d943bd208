"""The verdict: what a life means on the day that it is judged."""

import datetime
import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

from resurs_app.language.time_units import TimeUnit
from resurs_app.presentation.status import Status
from resurs_app.register.limits_check import LastReading
from resurs_app.register.timing.axis import TimeAxis

# No visible wear says nothing of times far past the age, just as a history's horizon does not.
SEEN_AGES = 5
_ROUNDING = 1e-12  # outward rounding must not fail an element that meets the requirement exactly


@dataclass(frozen=True)
class Life:
    """A method's headline, counted from the time `now` on `axis`.

    Where no end is in sight, `horizon` is how far that is known. `reading` is the last one that
    matters most, and `rate` its wear in a unit of time. Without `from_now`, the life is
    that of a new unit and ends on no date.
    """

    length: float
    axis: TimeAxis
    now: float = 0.0
    horizon: float | None = None
    next_inspection: float | None = None
    reading: LastReading | None = None
    from_now: bool = True
    rate: float | None = None

    def day(self, after: float | None) -> datetime.date | None:
        return self.axis.day(self.now + after) if self.from_now and after is not None else None


@dataclass(frozen=True)
class Verdict:
    """`elapsed` is the time from the last reading, on `read_on`, to `as_of`.

    `end` is when the life ends on the element's own axis, which two verdicts can be compared by.
    A survey has `governing` and `counts`, and a maintenance plan today's `actions`.
    """

    status: Status
    as_of: datetime.date | None = None
    remaining: float | None = None
    until: datetime.date | None = None
    next_inspection_date: datetime.date | None = None
    required: float | None = None
    read_on: datetime.date | None = None
    elapsed: float = 0.0
    open_ended: bool = False
    reading: LastReading | None = None
    end: float | None = None
    failed: bool = False
    governing: str | None = None
    counts: Mapping[Status, int] | None = None
    actions: Sequence[tuple[str, str | None]] | None = None

    @property
    def urgency(self) -> tuple[int, float, float]:
        """Sorts the most urgent first, and the unknown last."""
        remaining = math.inf if self.remaining is None else self.remaining
        if self.status is Status.SPENT:
            return 0, -self.reading.excess if self.reading else 0.0, 0.0
        if self.status is Status.UNKNOWN:
            return 2, self.remaining is None, remaining
        return 1, remaining, self.until.toordinal() if self.until else math.inf

    def record(self) -> dict[str, Any]:
        record = {
            "status": self.status.value,
            "as_of": self.as_of,
            "remaining": self.remaining,
            "until": self.until,
            "next_inspection_date": self.next_inspection_date,
        }
        more: dict[str, Any] = {}
        if self.counts is not None:
            counts = {status.value: count for status, count in self.counts.items()}
            more = {"governing": self.governing, "counts": counts}
        if self.actions is not None:
            more = {"actions": [{"name": name, "action": action} for name, action in self.actions]}
        return record | more


@dataclass(frozen=True)
class Judge:
    """Judges every life of an analysis from one date, against one requirement."""

    unit: TimeUnit
    as_of: datetime.date | None
    required: float | None = None

    def verdict(self, life: Life) -> Verdict:
        read_on, elapsed = life.day(0), 0.0
        if read_on and self.as_of and self.unit.days:
            elapsed = max((self.as_of - read_on).days, 0) / self.unit.days
        length = 0.0 if _is_past(life.reading) else life.length
        remaining = max(length - elapsed, 0.0)
        return Verdict(
            self._status(life, remaining, elapsed),
            self.as_of,
            remaining,
            life.day(length),
            life.day(life.next_inspection and min(life.next_inspection, length)),
            self.required,
            read_on,
            elapsed,
            life.horizon is not None,
            life.reading,
            life.now + length,
        )

    def without_life(
        self, reading: LastReading | None, read_on: datetime.date | None, failed: bool = False
    ) -> Verdict:
        """Whatever stopped the calculation, a reading past its limit speaks for itself."""
        unknown = Verdict(Status.UNKNOWN, self.as_of, read_on=read_on, reading=reading)
        if failed or _is_past(reading):
            return replace(
                unknown,
                failed=failed and not _is_past(reading),
                status=Status.SPENT,
                remaining=0.0,
                required=self.required,
            )
        return unknown

    def _status(self, life: Life, remaining: float, elapsed: float) -> Status:
        required = (self.required or 0.0) * (1 - _ROUNDING)
        if _is_past(life.reading):
            return Status.SPENT
        if remaining == 0:
            return Status.OVERDUE
        if life.horizon is not None:
            seen = life.horizon - elapsed
            return Status.OK if seen > 0 and seen >= required else Status.UNKNOWN
        # Written so that a life that is not a number fails.
        return Status.OK if remaining >= required else Status.SHORT


def _is_past(reading: LastReading | None) -> bool:
    return reading is not None and reading.excess >= 0
