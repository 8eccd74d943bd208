"""What a heading such as "Wall 2018, mm" or "wall 2" says: a time, a quantity and a spot."""

import re
from collections.abc import Collection

from resurs_app.language.time_units import TIME_UNITS
from resurs_app.register.columns import is_filled, purpose_of
from resurs_app.register.values import holds_numbers
from resurs_app.tables.body import UNNAMED
from resurs_app.tables.dates import is_date
from resurs_app.tables.headings import fold, role_of
from resurs_app.tables.quantities import parse_quantity
from resurs_app.tables.table import Table
from resurs_app.tables.units import known_unit, split_unit

_MOST_WORDS = 12
_SPOT = re.compile(
    r"(?:(?:no|№|#|p|pt|point|spot|reading|pos|t|т|точка|замер|замір|вимір|изм\w*)\.? ?№? ?)?"
    r"\d{1,3}(?: ?(?:°|deg|h|ч|o'clock)|:00)?|[^\W\d]{1,2}\d?|i{3}|top|bottom|side|left|right"
    r"|middle|centre|center|north|south|east|west|верх|низ|бок|бік|сл[еі]ва|зліва|справа"
    r"|лев\w*|лів\w*|прав\w*|середина|центр",
    re.IGNORECASE,
)
_VISIT_WORD = re.compile(
    r"\b(?:survey|inspection|insp|reading|of|on|in|замер|замір|обследование|обстеження|от|від|за)\b\.?",
    re.IGNORECASE,
)


def dated_headings(table: Table, taken: Collection[int] = ()) -> dict[int, tuple[str, str]]:
    """The columns headed by a time: that time, and the rest of the heading without its unit.

    A column without a heading continues the one on its left, as under a merged cell.
    """
    found: dict[int, tuple[str, str]] = {}
    for index, name in enumerate(table.columns):
        if UNNAMED.fullmatch(name) and index - 1 in found and holds_numbers(table, index):
            found[index] = found[index - 1]
        elif index not in taken and (parts := _split_time(name)) and not purpose_of(parts[1]):
            found[index] = parts
    return {index: parts for index, parts in found.items() if _has_readings(table, index, parts[1])}


def _has_readings(table: Table, index: int, rest: str) -> bool:
    """Under a bare date even a bad cell is a reading; "2020 remarks" holds none."""
    return holds_numbers(table, index) if rest else is_filled(table, index)


def spot_of(heading: str, name: str) -> str | None:
    """What follows the parameter's name in a heading such as "wall 2, mm"; None for another."""
    stem = without_unit(heading)
    for cut in range(1, len(stem) + 1):
        whole_word = cut == len(stem) or not (stem[cut - 1].isalpha() and stem[cut].isalpha())
        if whole_word and fold(stem[:cut]) == fold(without_unit(name)):
            return stem[cut:].strip(" _.,:/-()[]")
    return None


def is_spot(text: str) -> bool:
    return bool(_SPOT.fullmatch(text))


def without_unit(heading: str) -> str:
    stem, unit = split_unit(heading)
    # "wall N" is the north side.
    side = len(unit) == 1 and unit.isupper()
    return stem if known_unit(unit) and not side and unit.lower() not in ("min", "мин") else heading


def quantity_of(heading: str) -> str:
    """What a heading such as "wall 2" says was measured."""
    stem = without_unit(heading)
    found = re.fullmatch(r"(.*?[^\W\d])(?:[ _.,/(-]+([^ ]+?)\)?|(\d+))", stem)
    return found[1] if found and is_spot(found[2] or found[3]) else stem


def _split_time(heading: str) -> tuple[str, str] | None:
    """The longest run of words that is a date, a year, a period or an age, and the other words."""
    if not re.search(r"\d", heading) or role_of(heading):
        return None
    words = [word for word in re.split(r"[\s_()\[\]*†¹²³]+|,(?!\d)", heading) if word]
    for length in range(min(len(words), 5), 0, -1):
        for start in range(min(len(words) - length + 1, _MOST_WORDS)):
            text = " ".join(words[start : start + length])
            if _is_time(text):
                rest = " ".join(words[:start] + words[start + length :])
                rest = " ".join(_VISIT_WORD.sub("", without_unit(rest)).split()).strip(" /:-")
                return text, "" if len(rest) > 1 and known_unit(rest) else rest
    return None


def _is_time(text: str) -> bool:
    age = parse_quantity(text)
    # "12 h" is a place on the clock face of a pipe.
    if age and age.unit in TIME_UNITS and not (age.unit == "hour" and (age.value or 0) <= 12):
        return True
    return is_date(text)
