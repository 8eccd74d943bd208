"""The headings that people usually give their columns, by which a header is recognised."""

import unicodedata
from functools import lru_cache

from resurs_app.language import vocabulary
from resurs_app.tables.units import known_unit, split_unit

_LOOK_ALIKES = str.maketrans("авеёкмнорстухіј", "abeekmhopctyxij", " _.:'’ʼ-")
_TEMPERATURES = ("°c", "°f", "°k", "°", "k", "к", "f", "c")


def fold(name: str) -> str:
    """Without case, spaces, punctuation, or the difference between `рН` and `pH`."""
    return "".join(unicodedata.normalize("NFKC", name).casefold().split()).translate(_LOOK_ALIKES)


_ROLES = {fold(heading): role for heading, role in vocabulary.keyed("headings").items()}


@lru_cache(maxsize=4096)
def role_of(column: str) -> str | None:
    """The role that a column of this name usually plays."""
    stem, written_unit = split_unit(column)
    role = _ROLES.get(fold(column)) or _ROLES.get(fold(stem))
    unit = known_unit(written_unit) or written_unit.lower()
    if unit in _TEMPERATURES and (role == "celsius" or fold(stem) == "t"):
        return "celsius"
    # A capital T alone is a temperature as often as a time, and "t, mm" is a thickness.
    if fold(stem) == "t" and (unit in ("mm", "cm", "in") or (stem.isupper() and not unit)):
        return None
    return role


def names_things(column: str) -> bool:
    """Whether the column's cells are names, however much they look like numbers or dates."""
    return role_of(column) in ("element", "unit")


def names_dates(column: str) -> bool:
    return vocabulary.mentions(column, "date") and role_of(column) == "time"
