"""What a heading says of its column: for "Wall 2018, mm" a time, a quantity and a spot."""

import re
from collections.abc import Callable, Sequence
from functools import lru_cache

from resurs_app.language.time_units import TIME_UNITS
from resurs_app.language.vocabulary import in_words, is_one_of, mentions, pattern, without
from resurs_app.register.cells.units import conversion
from resurs_app.register.columns import best_matches
from resurs_app.register.rule import INPUTS
from resurs_app.register.timing.dates_as_numbers import named_month
from resurs_app.tables.dates import is_date
from resurs_app.tables.headings import fold, role_of
from resurs_app.tables.quantities import parse_quantity
from resurs_app.tables.units import known_unit, split_unit

NAMING_WORDS = ("line", "unit", "element", "label", "point", "place")
"""The meanings of columns that hold names, from the widest thing named to the narrowest."""
LIMIT_WORDS = ("lower_limit", "upper_limit", "limit")
NO_READINGS = (*LIMIT_WORDS, "initial", "commissioned", "derived", "average", "remark")

# The first that a heading mentions counts: a design pressure is no value when new.
_MEANINGS = (
    *("derived", "commissioned", "price", "foreign", *LIMIT_WORDS, "initial", "average", "least"),
    *("remark", "currency", "loss", "thickness", "value", "cost", "date", "describing"),
    *("point", "place", "line", "unit", "element", "age", "numbering", "bought"),
)
_SAME = {
    "spot": "point",
    "thickness": "value",
    "date": "time",
    "age": "time",
    "bought": "describing",
}
_TOPICS = (
    "last_working",
    "entry",
    "carbonation",
    "cover",
    "critical",
    "chloride",
    "cracked",
    "depth",
)
_SYMBOLS = ("pressure", "diameter", "stress", "joint")
_MOST_WORDS = 12
_CODE = re.compile(r"\d{1,3}(?: 00)?|[^\W\d]{1,2}\d?|i{3}|[^\W\d]{1,2}\d{2,3}|\d\d?[^\W\d]")
_VISIT = re.compile(rf"\b{pattern('visit')}\b\.?", re.IGNORECASE)


@lru_cache(maxsize=4096)
def meaning_of(heading: str) -> str | None:
    if role_of(heading) == "label" and input_of(heading):  # an inside diameter
        return "foreign"
    if not (found := role_of(heading)):
        stem = without_unit(heading)
        walls, unit = mentions(stem, "thickness"), known_unit(split_unit(heading)[1]) or ""
        skipped = ["foreign"] * walls + ["commissioned"] * bool(conversion(unit, "mm"))
        keys = (key for key in _MEANINGS if key not in skipped)
        found = next((key for key in keys if mentions(stem, key)), None)
    return _SAME.get(found or "", found)


@lru_cache(maxsize=4096)
def topic_of(heading: str) -> str | None:
    """What a column of a concrete protocol or of a record of failures holds."""
    found = next((key for key in _TOPICS if mentions(heading, key)), None)
    first = in_words(heading).partition(" ")[0]
    return found or ("depth" if is_one_of(first, "depth_end") else None)


def input_of(heading: str) -> str | None:
    """The input of a rule whose symbol it is. S is a stress only with the unit of one."""
    stem, unit = split_unit(heading)
    stem = without(stem, "plain_shape", "unit", "design") if " " in stem else stem
    fitting = (key for key, own in INPUTS.items() if conversion(known_unit(unit) or unit, own.unit))
    return next(
        (key for key in fitting if key in _SYMBOLS and is_one_of(stem, f"{key}_symbol")), None
    )


def matches(name: str, columns: Sequence[str]) -> list[int]:
    """The columns called `name` or, failing that, headed as such a column usually is."""
    naming = name in ("element", "unit")
    # "Carbonation" finds "Depth of carbonation", but "Carbonation north" finds no other side.
    bare = next((key for key in ("carbonation", "cover") if is_one_of(name, key)), None)
    topic = name if name in ("last_working", "entry") else bare
    tests: list[Callable[[str], bool]] = [
        lambda column: role_of(column) == ("value" if name == "reading" else name),
        lambda column: naming and role_of(column) in ("element", "unit"),
        lambda column: naming and role_of(column) == "label",
        lambda column: naming and role_of(column) == "spot",
        lambda c: bool(topic) and topic_of(c) == topic and meaning_of(c) not in NO_READINGS,
        lambda column: name == "installed" and meaning_of(column) == "commissioned",
    ]
    usual = ([i for i, column in enumerate(columns) if column and test(column)] for test in tests)
    return best_matches(name, columns) or next(filter(None, usual), [])


def spot_of(heading: str, name: str) -> str | None:
    """What follows the parameter's name in a heading such as "wall 2, mm"; None for another."""
    stem, wanted = without_unit(heading), fold(without_unit(name))
    for cut in range(1, len(stem) + 1):
        whole_word = cut == len(stem) or not (stem[cut - 1].isalpha() and stem[cut].isalpha())
        if whole_word and fold(stem[:cut]) == wanted:
            return stem[cut:].strip(" _.,:/-()[]")
    return None


def is_spot(text: str) -> bool:
    """A side, a number, or a letter or two; perhaps with a word such as "point"."""
    rest = without(text, "spot").strip("№# ")
    return is_one_of(text, "side") or any(map(_CODE.fullmatch, (in_words(text), rest)))


def without_unit(heading: str) -> str:
    stem, unit = split_unit(heading)
    # "wall N" is the north side, and "t min" no time.
    side = len(unit) == 1 and unit.isupper()
    return stem if known_unit(unit) not in (None, "min") and not side else heading


def quantity_of(heading: str) -> str:
    """What a heading such as "wall 2" says was measured."""
    stem = without_unit(heading)
    found = re.fullmatch(r"(.*?[^\W\d])(?:[ _.,/(-]+([^ ]+?)\)?|(\d+))", stem)
    return found[1] if found and is_spot(found[2] or found[3]) else stem


def split_time(heading: str) -> tuple[str, str] | None:
    """The longest run of words that is a date, a year, a period or an age, and the other words."""
    if not re.search(r"\d", heading) or role_of(heading):
        return None
    words = [word for word in re.split(r"[\s_()\[\]*†¹²³]+|,(?!\d)", heading) if word]
    for length in range(min(len(words), 5), 0, -1):
        for start in range(min(len(words) - length + 1, _MOST_WORDS)):
            text = " ".join(words[start : start + length])
            if _is_time(text):
                rest = " ".join(words[:start] + words[start + length :])
                rest = " ".join(_VISIT.sub("", without_unit(rest)).split()).strip(" /:-")
                return text, "" if len(rest) > 1 and known_unit(rest) else rest
    return None


def _is_time(text: str) -> bool:
    age = parse_quantity(text)
    # "12 h" is a place on the clock face of a pipe.
    if age and age.unit in TIME_UNITS and not (age.unit == "hour" and 0 < (age.value or 0) <= 12):
        return True
    return is_date(text) or named_month(text) is not None
