"""Fields that hold a name or a date."""

import datetime
from collections.abc import Callable, Sequence
from dataclasses import KW_ONLY, dataclass
from typing import Any

from resurs_app.forms.field import Entry, Field, Reading, Unreadable, wrong_shape
from resurs_app.language import formats, say
from resurs_app.messages import Reply
from resurs_app.register.columns import FromColumn
from resurs_app.register.request import Start
from resurs_app.tables.dates import meanings, parse_date, parse_year
from resurs_engine.notices import FieldPath


@dataclass(frozen=True)
class Text(Field):
    """Reads as stripped text. `suggestions` fill a drop-down list, given the whole analysis."""

    _: KW_ONLY
    suggestions: Callable[[Entry], Sequence[str]] | None = None

    def check_keys(self, stored: Any) -> None:
        if isinstance(stored, dict | list):
            raise wrong_shape(self.key)

    def read(self, stored: Any, path: FieldPath, reading: Reading) -> Any:
        return str(stored).strip()


@dataclass(frozen=True)
class Date(Field):
    """Stored as ISO text; reads as a `datetime.datetime`."""

    def placeholder(self) -> str:
        return super().placeholder() or say("such as {date}", date=datetime.date(2024, 5, 31))

    def text(self, stored: Any) -> str:
        moment = parse_date(stored) if isinstance(stored, str) else None
        if moment is None or moment.time() != datetime.time():
            return super().text(stored)
        return formats.date(moment)

    def stored(self, text: str) -> Any:
        moment = parse_date(text)
        if moment is None:
            return super().stored(text)
        return moment.isoformat().removesuffix("T00:00:00")

    def read(self, stored: Any, path: FieldPath, reading: Reading) -> Any:
        text = str(stored)
        moment = parse_date(text)
        _ask_order(text, path)
        if moment is None:
            raise Unreadable(
                say(
                    "“{text}” is not a date. Type one as 31.05.2024 or 2024-05-31.",
                    text=str(stored),
                )
            )
        return moment


@dataclass(frozen=True)
class ColumnList(Text):
    """Stored as a column's name or a list of them, and typed with semicolons between."""

    def check_keys(self, stored: Any) -> None:
        if isinstance(stored, list) and all(isinstance(name, str) for name in stored):
            return
        super().check_keys(stored)

    def text(self, stored: Any) -> str:
        return "; ".join(stored) if isinstance(stored, list | tuple) else super().text(stored)

    def stored(self, text: str) -> Any:
        names = column_list(text)
        return names if len(names) > 1 else super().stored(text)

    def read(self, stored: Any, path: FieldPath, reading: Reading) -> tuple[str, ...]:
        whole = self.text(stored).strip()
        return (whole,) if reading.has_column(whole) else tuple(column_list(stored))


@dataclass(frozen=True)
class StartDate(Date):
    """A date, a calendar year, or the name of a column that holds either."""

    def read(self, stored: Any, path: FieldPath, reading: Reading) -> Start:
        text = str(stored).strip()
        if year := parse_year(text):
            return year.year
        if moment := parse_date(text):
            return moment
        if reading.has_column(text):
            return FromColumn(text)
        _ask_order(text, path)
        raise Unreadable(
            say(
                "“{text}” is not a date, a year or a column. Type one as 31.05.2012 or 2012.",
                text=text,
            )
        )


def _ask_order(text: str, path: FieldPath) -> None:
    days = sorted({moment.date() for moment in meanings(text).values()})
    if len(days) > 1:
        replies = tuple(Reply(_in_words(day), {path: day.isoformat()}) for day in days)
        raise Unreadable(say("Which day is “{text}”?", text=text), replies)


def _in_words(day: datetime.date) -> str:
    return say(
        "Day {day} of month {month}, {year}", day=day.day, month=day.month, year=str(day.year)
    )


def column_list(stored: Any) -> list[str]:
    names = stored if isinstance(stored, list) else str(stored or "").split(";")
    return [name.strip() for name in names if name.strip()]
