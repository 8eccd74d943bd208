"""The one result object that the window, the report and the command line all present."""

import math
from abc import ABC, abstractmethod
from collections.abc import Collection, Sequence
from typing import Any

from resurs_app.analysis import verdict_texts
from resurs_app.analysis.rating import Rating
from resurs_app.analysis.verdict import Verdict
from resurs_app.language import _, say
from resurs_app.language.time_units import TimeUnit
from resurs_app.messages import Message, UserError
from resurs_app.presentation.blocks import Block
from resurs_app.presentation.chart import Chart
from resurs_app.presentation.status import Status
from resurs_engine.notices import InputError

Record = dict[str, Any]


class Refused(Exception):
    """An element cannot be computed, for the `cause`. Its `verdict` still has its last reading."""

    def __init__(self, cause: UserError | InputError, verdict: Verdict) -> None:
        self.cause, self.verdict = cause, verdict


class Answer(ABC):
    """Each part is built when asked for, so that JSON output pays for no chart.

    A method words its `finding` and `details` as of the last reading. What the user is told, the
    `sentence` and `remarks`, follows the verdict. `seed` is set where random numbers were drawn,
    and `has_history` where the table holds earlier inspections to compare with; `unread` then names
    the elements that the latest one missed. A wall whose limit is a rule's has a `rating`.
    """

    has_history = False
    unread: Collection[str] = ()
    rating: Rating | None = None

    def __init__(
        self, verdict: Verdict, unit: TimeUnit, warnings: Sequence[Message], seed: int | None = None
    ) -> None:
        self.verdict, self.unit, self.warnings, self.seed = verdict, unit, list(warnings), seed

    def status_line(self) -> str:
        return verdict_texts.status_line(self.verdict, self.unit)

    def verdicts(self) -> dict[str, Verdict]:
        """Each element's, the most urgent first; a single result has no name."""
        return {"": self.verdict}

    def sentence(self) -> str:
        """The answer in one plain sentence, with its unit."""
        if self.verdict.failed:
            return _("It is recorded as failed.")
        if self.verdict.status is Status.SPENT and self.verdict.reading:
            return verdict_texts.past_limit(self.verdict.reading)
        if self._has_aged or self._is_overruled:
            return verdict_texts.from_judged_date(self.verdict, self.unit)
        return self.finding()

    def remarks(self) -> list[str]:
        """A few sentences that go with it, such as the date and the next inspection."""
        rated = self.rating.sentences() if self.rating else []
        if self.verdict.failed:
            return []
        if self.verdict.status is Status.SPENT and self.verdict.reading:
            return [_("Inspect in detail and decide on repair now."), *rated]
        remarks = [caution.text for caution in verdict_texts.cautions(self.verdict)]
        if self._is_overruled:
            remarks.append(say("By the method alone: {finding}", finding=self.finding()))
        elif self._has_aged:
            text = say(
                "As read on {date}: {finding}", date=self.verdict.read_on, finding=self.finding()
            )
            remarks.append(text)
        elif self.verdict.until and self.verdict.remaining and not self.verdict.more_than:
            remarks.append(say("That is until {date}.", date=self.verdict.until))
        return [*remarks, *rated, *self.details()]

    def whole_working(self) -> list[Block]:
        return [*(self.rating.working() if self.rating else ()), *self.working()]

    @abstractmethod
    def record(self) -> Record:
        """The method's JSON keys. Arrays, tuples and dates are fine; inf becomes null."""

    @abstractmethod
    def finding(self) -> str: ...

    def details(self) -> Sequence[str]:
        return ()

    def figures(self) -> Sequence[Block]:
        """Tables and lines that belong to the answer, and come before its charts."""
        return ()

    @abstractmethod
    def charts(self) -> Sequence[Chart]: ...

    @abstractmethod
    def working(self) -> Sequence[Block]:
        """The formulas with the numbers put in, and tables: enough to redo the calculation."""

    @abstractmethod
    def assumptions(self) -> Sequence[str]: ...

    @property
    def _is_overruled(self) -> bool:
        verdict = self.verdict
        far = verdict.more_than is not None and verdict.more_than != verdict.remaining
        return far or verdict.bound_by not in (None, "headline")

    @property
    def _has_aged(self) -> bool:
        verdict = self.verdict
        finite = verdict.remaining is not None and math.isfinite(verdict.remaining)
        return verdict.elapsed > 0 and finite and verdict.until != verdict.read_on
