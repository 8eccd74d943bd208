"""A reading as a laboratory writes it: `8,4 мм`, `<0,8`, `<LOQ`."""

import re
from collections import Counter
from collections.abc import Iterable
from typing import NamedTuple

from resurs_app.language import vocabulary
from resurs_app.tables.numbers import GROUP_SPACES, MINUSES, parse_number
from resurs_app.tables.units import known_unit, split_unit

_BELOW = re.compile(rf"(?:<=?|≤|{vocabulary.pattern('less_than')})\s*", re.IGNORECASE)
_LIMIT_NAMES, _NOT_DETECTED = (
    set(vocabulary.entries(key)) for key in ("below_names", "not_detected")
)
_WITH_UNIT = re.compile(
    rf"([$€£₽₴]?)\s*+([+\-{MINUSES}]?[0-9.,{GROUP_SPACES}]*[0-9](?:[eE][+-]?[0-9]+)?)(\s*+)(.*)"
)
_LONGEST = 80


class Quantity(NamedTuple):
    """`value` is None where it lies below a limit that the cell does not state."""

    value: float | None
    unit: str = ""
    below: bool = False


def parse_quantity(text: str, own_unit: str = "") -> Quantity | None:
    """`own_unit`, the one in the column's name, is accepted even where it is not a known one."""
    number = parse_number(text)
    if number is not None:
        return Quantity(number)
    text = text.strip()
    if len(text) > _LONGEST:
        return None
    below = _BELOW.match(text)
    rest = text[below.end() :] if below else text
    if rest.casefold() in (_LIMIT_NAMES if below else _NOT_DETECTED):
        return Quantity(None, below=True)
    parts = _WITH_UNIT.fullmatch(rest)
    if parts is None or (number := parse_number(parts[2])) is None or (parts[1] and parts[4]):
        return None
    unit = parts[1] or parts[4]
    if unit and unit != own_unit:
        # 12a is a name or a slip of the hand sooner than twelve amperes.
        glued_letter = len(unit) == 1 and unit.isalpha() and not parts[3] and unit not in "mмhч"
        if glued_letter or not known_unit(unit):
            return None
    return Quantity(number, known_unit(unit) or unit, bool(below))


def column_unit(name: str, units: Iterable[str]) -> str:
    """The unit that all cells must share: the one in the column's name, or else the commonest."""
    commonest = Counter(filter(None, units)).most_common(1)
    return known_unit(split_unit(name)[1]) or (commonest[0][0] if commonest else "")
