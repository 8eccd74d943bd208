"""What an analysis asks of a table."""

import datetime
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

from resurs_app.language.time_units import TimeUnit
from resurs_app.register.columns import FromColumn

Given = float | FromColumn
"""A number that is typed for all elements, or that each takes from a column."""

Start = datetime.datetime | int | FromColumn
"""When service began: a date, a calendar year, or a column of either."""


@dataclass(frozen=True)
class Measured:
    """A parameter with readings in the table. `near` are typed values of the size to expect."""

    name: str
    unit: str = ""
    near: Sequence[float] = ()


@dataclass(frozen=True, kw_only=True)
class Request:
    """`reserved` names the columns that give limits and the like; `age` is one that may be time.

    `parts` says when the things that an unused column names are kept apart: `always`; when they
    have `dates` of their own; or when each is a `sample` of several readings. `history` needs a
    time for each reading. With `unit_columns`, every column but the times is an element.
    `columns` are those of the one parameter, where they are known. With `any_case`, names that
    differ only in case or spaces are one element's.
    `without_latest` gives the register as it stood before its latest inspection.
    """

    unit: TimeUnit
    inspected: datetime.date | None
    measured: Sequence[Measured]
    by: Sequence[str] = ()
    reserved: Sequence[str] = ()
    age: Sequence[str] = ()
    history: bool = False
    parts: Literal["always", "dates", "sample"] = "always"
    unit_columns: bool = False
    columns: Sequence[int] = ()
    any_case: bool = False
    without_latest: bool = False
    below: str = "ask"
    detection_limit: float | None = None
