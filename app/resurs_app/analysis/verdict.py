"""The verdict: what a life means on the day that it is judged, and what to do by when."""

import datetime
import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from enum import Enum
from typing import Any, NamedTuple

from resurs_app.analysis.life import Bound, Life
from resurs_app.language import _
from resurs_app.language.time_units import TimeUnit
from resurs_app.presentation.action import ANY_REMEDY, Action, Badge, Remedy
from resurs_app.presentation.status import Status
from resurs_app.register.limits_check import LastReading

_ROUNDING = 1e-12  # outward rounding must not fail an element that meets the requirement exactly
_NOTICE_OF_AGE = 0.1
_FAR_YEARS, _FAR_AGES = 50, 10


class Cause(Enum):
    """Why an action is due, in the order in which the causes apply."""

    SPENT = Action.ACT, 0
    NO_LIFE = Action.ACT, 1
    WORK_DUE = Action.ACT, 2
    UNKNOWN = Action.MEASURE, 3
    MISSED = Action.MEASURE, 4
    DOUBT = Action.MEASURE, 5
    SHORT = Action.PLAN, 6
    ENDING = Action.PLAN, 7
    DUE = Action.INSPECT, 8
    NONE = Action.NONE, 9

    def __init__(self, action: Action, rank: int) -> None:
        self.action, self.rank = action, rank


class Decision(NamedTuple):
    """`detail` is the doubt that is open, the work that is due, or the money at `stake`."""

    cause: Cause
    by: datetime.date | None = None
    detail: str = ""
    stake: float = 0.0

    @property
    def gravity(self) -> tuple[int, datetime.date, float, int]:
        rank = self.cause.action.rank
        undated = datetime.date.min if rank <= Action.MEASURE.rank else datetime.date.max
        return rank, self.by or undated, -self.stake, self.cause.rank


@dataclass(slots=True)  # frozen, it would take three times as long to make for each element
class Verdict:
    """`elapsed` is the time from the last reading, on `read_on`, to `as_of`.

    The life of a new unit has no `decision`. `end` is when the life ends on the element's own axis,
    which two verdicts can be compared by. A life far beyond the evidence is told as `more_than` so
    much. `part` names the spot that speaks for an element.
    A survey has `governing` and `counts`, and a maintenance plan today's `actions`.
    """

    status: Status
    decision: Decision | None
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
    bound_by: Bound | None = None
    more_than: float | None = None
    remedy: Remedy = ANY_REMEDY
    failed: bool = False
    part: str = ""
    governing: str | None = None
    counts: Mapping[Status, int] | None = None
    actions: Sequence[tuple[str, str | None]] | None = None

    @classmethod
    def unknown(cls, as_of: datetime.date | None, reason: str = "") -> "Verdict":
        return cls(Status.UNKNOWN, Decision(Cause.UNKNOWN, as_of, reason), as_of)

    @property
    def action(self) -> Action | None:
        return self.decision.cause.action if self.decision else None

    @property
    def action_by(self) -> datetime.date | None:
        return self.decision.by if self.decision else None

    @property
    def badge(self) -> Badge:
        if self.action:
            return self.action.badge(self.remedy)
        return Badge(self.status.word if self.status.fails else _("For a new unit"))

    @property
    def urgency(self) -> tuple[int, float, float]:
        """Sorts the shortest life first, and the unknown last."""
        remaining = math.inf if self.remaining is None else self.remaining
        if self.status is Status.SPENT:
            return 0, -self.reading.excess if self.reading else 0.0, 0.0
        if self.status is Status.UNKNOWN and (self.remaining is None or self.open_ended):
            return 2, self.remaining is None, remaining
        return 1, remaining, self.until.toordinal() if self.until else math.inf

    @property
    def priority(self) -> tuple[int, datetime.date, float]:
        """Sorts by the action, its date and the money at stake."""
        return self.decision.gravity[:3] if self.decision else (len(Action), datetime.date.max, 0)

    def no_milder_than(self, other: Decision | None) -> "Verdict":
        if self.decision and other and other.gravity < self.decision.gravity:
            return replace(self, decision=other)
        return self

    def doubted(self, doubt: str) -> "Verdict":
        if self.decision and self.decision.cause is Cause.NO_LIFE and not self.decision.detail:
            return replace(self, decision=self.decision._replace(detail=doubt))
        return self.no_milder_than(Decision(Cause.DOUBT, self.as_of, doubt))

    def record(self) -> dict[str, Any]:
        record = {
            "status": self.status.value,
            "as_of": self.as_of,
            "remaining": self.remaining,
            "until": self.until,
            "next_inspection_date": self.next_inspection_date,
            "action": (action := self.action) and action.value,
            "action_by": self.action_by,
            "bound_by": self.bound_by,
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
    """Judges every life of an analysis from one date, against one requirement.

    `notice` is how far ahead an end of life or an inspection calls for action.
    """

    unit: TimeUnit
    as_of: datetime.date | None
    required: float | None = None
    notice: float | None = None
    remedy: Remedy = ANY_REMEDY

    def verdict(self, life: Life) -> Verdict:
        read_on, elapsed = life.day(0), 0.0
        if read_on and self.as_of and self.unit.days:
            elapsed = max((self.as_of - read_on).days, 0) / self.unit.days
        (bound, length), due = life.checked, life.due
        horizon = life.horizon if bound == "headline" and length else None
        remaining = max(length - elapsed, 0.0)
        seen = None if horizon is None else horizon - elapsed
        status = self._status(life, remaining, seen)
        until, next_date = life.day(length), life.day(due)
        cause = self._cause(status, life, remaining, seen, None if due is None else due - elapsed)
        dates = {Action.PLAN: until, Action.INSPECT: next_date, Action.NONE: None}
        stake, words = life.stake if cause is Cause.NO_LIFE else (0.0, "")
        decision = Decision(cause, dates.get(cause.action, self.as_of), words, stake)
        return Verdict(
            status,
            decision if life.from_now else None,
            self.as_of,
            remaining,
            until,
            next_date,
            self.required,
            read_on,
            elapsed,
            horizon is not None,
            life.reading,
            life.now + length,
            bound,
            self._more_than(life, remaining, horizon is not None),
            self.remedy,
        )

    def without_life(
        self,
        reading: LastReading | None,
        read_on: datetime.date | None,
        reason: str,
        failed: bool = False,
    ) -> Verdict:
        """Whatever stopped the calculation, a reading past its limit speaks for itself."""
        unknown = replace(
            Verdict.unknown(self.as_of, reason),
            read_on=read_on,
            reading=reading,
            remedy=self.remedy,
        )
        past = reading is not None and reading.is_past
        if not (failed or past):
            return unknown
        return replace(
            unknown,
            status=Status.SPENT,
            decision=Decision(Cause.SPENT, self.as_of, "" if past else reason),
            failed=not past,
            remaining=0.0,
            required=self.required,
        )

    def notice_at(self, age: float) -> float:
        if self.notice is not None:
            return self.notice
        return self.unit.per_year or _NOTICE_OF_AGE * age

    def _status(self, life: Life, remaining: float, seen: float | None) -> Status:
        required = (self.required or 0.0) * (1 - _ROUNDING)
        if life.reading is not None and life.reading.is_past:
            return Status.SPENT
        if remaining == 0:
            return Status.OVERDUE
        if seen is not None:
            return Status.OK if seen > 0 and seen >= required else Status.UNKNOWN
        # Written so that a life that is not a number fails.
        return Status.OK if remaining >= required else Status.SHORT

    def _cause(
        self, status: Status, life: Life, remaining: float, seen: float | None, due: float | None
    ) -> Cause:
        notice = self.notice_at(life.age or life.now)
        if status in (Status.SPENT, Status.OVERDUE):
            return Cause.SPENT if status is Status.SPENT else Cause.NO_LIFE
        if status is Status.UNKNOWN or (seen is not None and seen < notice):
            return Cause.UNKNOWN
        if due is not None and due < 0:
            return Cause.MISSED
        if status is Status.SHORT:
            return Cause.SHORT
        if seen is None and remaining <= notice:
            return Cause.ENDING
        return Cause.DUE if due is not None and due < notice else Cause.NONE

    def _more_than(self, life: Life, remaining: float, open_ended: bool) -> float | None:
        far = min(_FAR_YEARS * (self.unit.per_year or math.inf), _FAR_AGES * (life.age or math.inf))
        far = max(far, self.required or 0.0)
        if math.isfinite(remaining) and remaining and (open_ended or remaining > far):
            return min(remaining, far)
        return None
