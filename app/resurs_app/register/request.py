"""What an analysis asks of a table."""

import datetime
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

from resurs_app.language.time_units import TimeUnit
from resurs_app.register.columns import FromColumn
from resurs_engine.notices import FieldPath

Given = float | FromColumn
"""A number that is typed for all elements, or that each takes from a column."""

Start = datetime.datetime | int | FromColumn
"""When service began: a date, a calendar year, or a column of either."""


@dataclass(frozen=True)
class Measured:
    """A parameter with readings in the table. `near` are typed values of the size to expect.

    `field` is the place of its limits in the analysis.
    """

    name: str
    unit: str = ""
    near: Sequence[float] = ()
    lower_limit: Given | None = None
    upper_limit: Given | None = None
    initial: Given | None = None
    field: FieldPath = ()

    @property
    def sign(self) -> int:
        """The way that wear takes it; 0 where that is not known, or both ways are."""
        return (self.upper_limit is not None) - (self.lower_limit is not None)


@dataclass(frozen=True, kw_only=True)
class Request:
    """`reserved` names the columns that give limits and the like; `age` is one that may be time.

    `parts` says when the things that an unused column names are kept apart: `always`; when they
    have `dates` of their own; or when each is a `sample` of several readings. `history` needs a
    time for each reading. With `any_case`, names that are spelt alike are one element's.
    `without_latest` gives the register as it stood before its latest inspection.
    An analysis that is `proposing` is not set up yet, and takes from the table what it lacks, the
    unit of time too unless that is chosen. With `lives_in_turn`, an age may start again after a
    failure or at a replacement.
    """

    unit: TimeUnit
    inspected: datetime.date | None
    measured: Sequence[Measured]
    by: Sequence[str] = ()
    reserved: Sequence[str] = ()
    age: Sequence[str] = ()
    commissioned: Start | None = None
    history: bool = False
    parts: Literal["always", "dates", "sample"] = "always"
    any_case: bool = False
    without_latest: bool = False
    proposing: bool = False
    unit_chosen: bool = True
    below: str = "ask"
    detection_limit: float | None = None
    lives_in_turn: bool = False
