"""Fields that are picked rather than typed."""

from collections.abc import Mapping
from dataclasses import KW_ONLY, dataclass
from typing import Any

from resurs_app.forms.field import Field, Reading, Unreadable
from resurs_app.language import _, say
from resurs_engine.notices import FieldPath


@dataclass(frozen=True)
class Choice(Field):
    """`options` maps stored values to untranslated labels.

    With `otherwise`, any other value may be typed, and that field reads it.
    """

    _: KW_ONLY
    options: Mapping[Any, str]
    otherwise: Field | None = None

    def text(self, stored: Any) -> str:
        for value, label in self.options.items():
            if value == stored:
                return _(label)
        return self.otherwise.text(stored) if self.otherwise else super().text(stored)

    def stored(self, text: str) -> Any:
        for value, label in self.options.items():
            if text.strip().casefold() in (str(value).casefold(), _(label).casefold()):
                return value
        return self.otherwise.stored(text) if self.otherwise else super().stored(text)

    def read(self, stored: Any, path: FieldPath, reading: Reading) -> Any:
        for value in self.options:
            if value == stored or str(value).casefold() == str(stored).strip().casefold():
                return value
        if self.otherwise:
            return self.otherwise.read(stored, path, reading)
        choices = [str(value) for value in self.options]
        raise Unreadable(
            say("“{value}” is not one of: {choices}.", value=str(stored), choices=choices)
        )


@dataclass(frozen=True)
class Flag(Field):
    """A tick box; give it a `default` of True or False."""

    def text(self, stored: Any) -> str:
        if isinstance(stored, bool):
            return _("yes") if stored else _("no")
        return super().text(stored)

    def read(self, stored: Any, path: FieldPath, reading: Reading) -> bool:
        if not isinstance(stored, bool):
            raise Unreadable(say("“{value}” is neither true nor false.", value=str(stored)))
        return stored
