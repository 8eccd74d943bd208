"""Numbers that may carry a unit of time of their own: 8 hours, or 5000 an hour.

In a file a bare number is in the analysis's unit. In the window one is in hours, as far as those
convert, and is stored with its unit.
"""

import re
from dataclasses import KW_ONLY, dataclass, replace
from typing import Any, NamedTuple, Self

from resurs_app.forms.field import Reading, Unreadable
from resurs_app.forms.numbers import Number
from resurs_app.language import _, formats, say
from resurs_app.language.catalog import current_language
from resurs_app.language.time_units import TIME_UNITS, TimeUnit, time_unit
from resurs_app.tables.numbers import parse_number

_HOUR = TIME_UNITS["hour"]
_WITH_UNIT = re.compile(r"(.*\d)\s*(?:/|\s(?:per|an?|в|за|на)\s)?\s*([^\W\d_]+)\.?")
# A year in Russian and an hour in Ukrainian, so only the window's language can tell.
_TWO_WAY_WORD, _MEANINGS = "год", {"ru": "year", "uk": "hour"}
_LONGEST_TEXT = 200


class Timed(NamedTuple):
    """Without a `unit`, it is in the analysis's."""

    amount: float
    unit: TimeUnit | None = None

    def units_in(self, unit: TimeUnit) -> float | None:
        """The length of its own unit in that one; None where they do not convert."""
        if self.unit in (None, unit):
            return 1.0
        return self.unit.days / unit.days if self.unit and self.unit.days and unit.days else None


@dataclass(frozen=True)
class Duration(Number):
    """Reads as `Timed`. `analysis_unit` is known where it is shown."""

    _: KW_ONLY
    analysis_unit: TimeUnit | None = None

    def in_unit(self, unit: TimeUnit) -> Self:
        return replace(self, analysis_unit=unit)

    def title(self, time_unit: TimeUnit) -> str:
        return f"{_(self.label)}, {(_HOUR if time_unit.days else time_unit).label}"

    def text(self, stored: Any) -> str:
        number, unit = _parted(stored)
        value, unit = self._number(number), unit or self.analysis_unit
        if value is None or unit is None or not unit.days or self._two_way(str(number)):
            return super().text(stored)
        return self._worded(formats.exact(value), unit)

    def stored(self, text: str) -> Any:
        number, unit = _parted(text, _MEANINGS.get(current_language()))
        if unit is None and self.analysis_unit and self.analysis_unit.days:
            unit = _HOUR
        if unit is None or parse_number(number) is None:
            return super().stored(text)
        return self._joined(number, unit) if self._two_way(number) else self._kept(number, unit)

    def _parsed(self, text: str) -> Any:
        number, unit = _parted(text)
        return self._kept(number, unit) if unit else super()._parsed(text)

    def _read(self, stored: Any, reading: Reading) -> Any:
        number, unit = _parted(stored)
        value = self._number(number)
        if value is None:
            raise Unreadable(self._complaint(str(stored)[:_LONGEST_TEXT]))
        return Timed(float(value), unit)

    def _kept(self, number: str, unit: TimeUnit) -> str:
        return self._joined(str(super()._parsed(number)), unit)

    def _joined(self, number: str, unit: TimeUnit) -> str:
        return f"{number} {unit.key}"

    def _worded(self, number: str, unit: TimeUnit) -> str:
        return unit.counted(number)

    def _complaint(self, text: str) -> str:
        return say("“{text}” is not a length of time. Type one such as 8 h or 2 days.", text=text)


@dataclass(frozen=True)
class Rate(Duration):
    """An amount for each unit of time."""

    def title(self, time_unit: TimeUnit) -> str:
        unit = _HOUR if time_unit.days else time_unit
        return f"{_(self.label)} / {_one(unit)}"

    def _joined(self, number: str, unit: TimeUnit) -> str:
        return f"{number} / {unit.key}"

    def _worded(self, number: str, unit: TimeUnit) -> str:
        return f"{number} / {_one(unit)}"

    def _complaint(self, text: str) -> str:
        return say("“{text}” is not a rate. Type one such as 500 / h or 9000 / day.", text=text)


def _one(unit: TimeUnit) -> str:
    return unit.counted("1").removeprefix("1").strip()


def _parted(stored: Any, two_way: str | None = None) -> tuple[Any, TimeUnit | None]:
    """The number and the unit of time after it; all of it and None, if it has no such unit."""
    found = (
        _WITH_UNIT.fullmatch(stored.strip()[:_LONGEST_TEXT]) if isinstance(stored, str) else None
    )
    word = found and (two_way if found[2].lower() == _TWO_WAY_WORD else found[2])
    return (found[1], unit) if found and word and (unit := time_unit(word)).days else (stored, None)
