"""Units of measure that may follow a number or a column's name."""

import re
from functools import lru_cache

from resurs_app.language import vocabulary

# The units that need no other spelling; the vocabulary has the rest.
_SYMBOLS = "‰ ppm ppb lb hpa ksi kwh rpm hb hrc hv megohm"
_SPELT = vocabulary.keyed("units")
_UNITS = {unit: unit for unit in (*_SYMBOLS.split(), *_SPELT.values())} | _SPELT
_POWERS = {"2": "2", "²": "2", "3": "3", "³": "3"}
GAUGE_UNITS = ("mm", "cm", "µm", "in", "mil")
THOUSAND = "1000 "
_THOUSANDS = re.compile(r"(тыс|тис|thousands?+(?:of)?|[x×]?1000|k(?=h(?:rs?)?$|cyc))\.?(\D+)")
_MEGOHM = re.compile(r"\b[MМ](?i:ω|ом|ohms?)\b")
_MEAN_SQUARE = re.compile(r"(?<=/[sс]),? (?:rms|скз)$")
_LONGEST = 24
_LEVEL = re.compile(r"(?:^|[\s+−-])\d{1,3}(?:[.,]\d+)?$")  # "+2.0 m" is where, not a unit
_BRACKETED = re.compile(r"(.*\S)\s*[(\[]([^()\[\]]*)[)\]]")


def lowered(text: str) -> str:
    """In small letters, but with MΩ still told from mΩ."""
    return _MEGOHM.sub("megohm", text).lower()


@lru_cache(maxsize=1024)
def known_unit(text: str) -> str | None:
    """One spelling for all the ways to write a unit (`мг/л`, `mg/L`); None for other text."""
    if len(text) > _LONGEST:
        return None
    names, bare = [], "".join(_MEAN_SQUARE.sub("", lowered(text)).split())
    if many := _THOUSANDS.fullmatch(bare):
        # In Ukrainian, which "тис." is, "год" is an hour.
        unit = "hour" if (many[1], many[2].rstrip(".")) == ("тис", "год") else known_unit(many[2])
        return unit and THOUSAND + unit
    for part in re.split("[/·*]", bare):
        part = part.removesuffix(".")
        power = _POWERS.get(part[-1:], "")
        name = _UNITS.get(part[:-1] if power else part)
        if name is None:
            return None
        names.append(name + power)
    return "/".join(names)


def heads_units(text: str) -> bool:
    return vocabulary.is_one_of(text, "units")


def looks_like_unit(text: str) -> bool:
    """Whether text that stands where a unit may is one, known or not: `% of cement`, `MN`."""
    bare = text.lower().strip(" .")
    if vocabulary.is_one_of(bare, "not_a_unit"):
        return False
    words = [
        word for word in re.findall(r"[%°‰]|[^\W\d]+", bare) if word not in ("in", "a", "в", "с")
    ]
    return (bare.isalpha() and len(bare) <= 3) or any(map(known_unit, [bare, *words]))


def inner_length(name: str) -> str:
    """The one unit of a gauge in the midst of a heading, as in `T-min (in) rerated`; or "".

    After a number it is that number's. "in" and "см" are words too, unless they end a phrase.
    """
    found = set()
    for word in re.finditer(r"(?<![\w/])(?<!\d )([^\W\d]+)(?![\w/])(?=\.? ?(.?))", name):
        doubtful = word[1].lower() in ("in", "см") and word[2] not in tuple(",()[]")
        if word.start() and not doubtful and (unit := known_unit(word[1])) in GAUGE_UNITS:
            found.add(unit)
    return found.pop() if len(found) == 1 else ""


def split_unit(name: str) -> tuple[str, str]:
    """A column's name and its trailing unit: `W, %`, `wall (mm)`, `t °C`, `thickness_in`."""
    name = " ".join(name.split())
    if len(name) > 200:
        return name, ""
    bracketed = _BRACKETED.fullmatch(name)
    if bracketed:
        stem, inner = split_unit(bracketed[1]) if "," in bracketed[1] else (bracketed[1], "")
        return stem.rstrip(" ,"), inner or bracketed[2].strip()
    stem, _, tail = name.rpartition(",")
    if stem and tail and not tail[0].isdigit():
        return stem.strip(), tail.strip()
    for gap in re.finditer(r"[ _/]|(?=[%°])", name):
        stem, unit = name[: gap.start()].strip(), known_unit(name[gap.end() :])
        # 90° is a place around a pipe.
        if unit in ("m", "ft") and _LEVEL.search(stem):
            continue
        if stem and unit and not (unit == "°" and stem[-1].isdigit()):
            return stem, name[gap.end() :].strip()
    return name, ""
