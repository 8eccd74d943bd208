"""Fields that hold a name or a date."""

import datetime
from collections.abc import Callable, Sequence
from dataclasses import KW_ONLY, dataclass
from typing import Any

from resurs_app.forms.field import Entry, Field, Reading, Unreadable, wrong_shape
from resurs_app.language import formats, say
from resurs_app.tables.dates import parse_date
from resurs_engine.notices import FieldPath


@dataclass(frozen=True)
class Text(Field):
    """Reads as stripped text. `suggestions` fill a drop-down list, given the whole analysis."""

    _: KW_ONLY
    suggestions: Callable[[Entry], Sequence[str]] | None = None

    def check_keys(self, stored: Any) -> None:
        if isinstance(stored, dict | list):
            raise wrong_shape(self.key)

    def read(self, stored: Any, path: FieldPath, reading: Reading) -> str:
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

    def read(self, stored: Any, path: FieldPath, reading: Reading) -> datetime.datetime:
        text = str(stored)
        moment = parse_date(text)
        if moment is None:
            raise Unreadable(
                say(
                    "“{text}” is not a date. Type one as 31.05.2024 or 2024-05-31.",
                    text=str(stored),
                )
            )
        return moment
