"""Translated sentences with values put in.

A placeholder may name how its number is shown: `{x:down}`, `{x:up}`, `{x:about}`, `{x:exact}`,
`{x:percent}`, and for a length of time with its unit `{x:time}`, `{x:time_down}`, `{x:time_up}`
and `{x:time_exact}`. Without one, floats get four digits and dates the local form.
"""

import datetime
import numbers
import string
from collections.abc import Callable
from typing import Any

from resurs_app.language import formats
from resurs_app.language.catalog import _, ngettext
from resurs_app.language.time_units import YEAR, TimeUnit

_STYLES: dict[str, Callable[[float], str]] = {
    "about": formats.about,
    "down": formats.down,
    "exact": formats.exact,
    "percent": formats.percent,
    "up": formats.up,
}


def say(template: str, unit: TimeUnit = YEAR, /, **values: object) -> str:
    """Translate `template` and fill it; `unit` names the lengths of time in it."""
    return _Filler(unit).format(_(template), **values)


def say_count(
    singular: str, plural: str, count: int, unit: TimeUnit = YEAR, /, **values: object
) -> str:
    """As `say`, in the form that `count` needs; `{count}` stands for it."""
    return _Filler(unit).format(ngettext(singular, plural, count), count=count, **values)


class _Filler(string.Formatter):
    def __init__(self, unit: TimeUnit) -> None:
        self._unit = unit

    def format_field(self, value: Any, format_spec: str) -> str:
        if format_spec.startswith("time"):
            style = format_spec.partition("_")[2] or "about"
            return self._unit.counted(_STYLES[style](value))
        if format_spec:
            return _STYLES[format_spec](value)
        if isinstance(value, tuple | list):
            return ", ".join(self.format_field(item, "") for item in value)
        if isinstance(value, numbers.Integral):
            return formats.exact(int(value))
        if isinstance(value, float):
            return formats.number(value)
        if isinstance(value, datetime.date):
            return formats.date(value)
        return str(value)
