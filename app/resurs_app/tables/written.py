"""The forms in which a number is written by hand: `7.0*`, `min 7.0`, `7,2/7,4`, `5/16`, `>6000`."""

import re
from typing import NamedTuple

from resurs_app.language import vocabulary
from resurs_app.tables.numbers import MINUSES, is_missing, parse_number
from resurs_app.tables.quantities import parse_quantity

_LONGEST = 120
# A raised figure after a bare 10 is a power, not a footnote.
_FOOTNOTE = re.compile(r"(?:\s*[*†‡]+\)?|(?<![^\d.,]10)(?<!^10)(?<=\d)[⁰¹²³⁴⁵⁶⁷⁸⁹]+[⁾)]?)$")
_ABOUT = re.compile(rf"(?:[~≈]|{vocabulary.pattern('about')}\b[.:=]?)\s*", re.IGNORECASE)
_ABOVE = re.compile(r"(?:>=?|≥)\s*(.+)|(.+\d)\s*\+")
_BOUND = re.compile(
    rf"(?:([<≤]=?|{vocabulary.pattern('at_most')})|([>≥]=?|{vocabulary.pattern('at_least')}))"
    r"[.:]?\s*(\d.*)",
    re.IGNORECASE,
)
_FRACTION = re.compile(r"(?:(\d+)[ -])?(\d\d?)/(2|4|8|16|32|64)(?!\d)\s*(\D*)")
_SEVERAL = re.compile(rf"\s*(?:[/;|…÷]|\.{{3}}|(?<=[\d ])[-{MINUSES}](?=[ \d]))\s*|,\s+|\s+(?=\d)")
_THOUSANDS_ON_NEXT_LINE = re.compile(r"(?<=\d)[^\S\n\r\t]*+[\n\r\t]\s*+(?=\d{3}(?!\d))")
_TOLERANCE = re.compile(r"(.+?)\s*(?:±|\+/?-)\s*(.+)")


class Written(NamedTuple):
    """The least and greatest number of a cell. With `above`, the value is more than that."""

    low: float
    high: float
    unit: str = ""
    above: bool = False


def bare(text: str) -> str:
    """Without a footnote's mark, or a word such as "min" in front."""
    text = _FOOTNOTE.sub("", text.strip())
    lead = _ABOUT.match(text)
    return text[lead.end() :] if lead else text


def as_bound(text: str) -> tuple[str, int]:
    """The number of a limit such as "not over 0.08" or "≥ 4", with 1 for upper and -1 for lower."""
    found = _BOUND.fullmatch(text.strip())
    return (found[3], 1 if found[1] else -1) if found else (text, 0)


def parse_written(text: str, own_unit: str = "", in_inches: bool = False) -> Written | None:
    """`in_inches` makes 7/8 a fraction, and not two readings."""
    if len(text) > _LONGEST:
        return None
    text = bare(text)
    if above := _ABOVE.fullmatch(text):
        found = _numbers([above[1] or above[2]], own_unit)
        return found and found._replace(above=True)
    if text.endswith("-") and (owed := parse_number(text[:-1])) is not None:
        return Written(-owed, -owed)
    fraction = _FRACTION.fullmatch(text)
    if fraction and int(fraction[2]) < int(fraction[3]):
        value = int(fraction[1] or 0) + int(fraction[2]) / int(fraction[3])
        found = _numbers([f"{value} {fraction[4]}"], own_unit)
        if found and (in_inches or found.unit == "in"):
            return found
    if parts := _TOLERANCE.fullmatch(text):
        middle, reach = parse_number(parts[1]), _numbers([parts[2]], own_unit)
        if middle is None or reach is None:
            return None
        return Written(round(middle - reach.low, 12), round(middle + reach.low, 12), reach.unit)
    return _numbers([text], own_unit) or _numbers(_SEVERAL.split(text), own_unit)


def on_one_line(text: str) -> str:
    """With single spaces. 8 above 500 is two readings, which a space would make into 8500."""
    line = " ".join(text.split())
    if line == text or not _THOUSANDS_ON_NEXT_LINE.search(text):
        return line
    is_reading = parse_quantity(line) or parse_written(line)
    return " ".join(_THOUSANDS_ON_NEXT_LINE.sub("; ", text).split()) if is_reading else line


def is_remark(text: str) -> bool:
    """Words alone. An error or a formula of a spreadsheet is no remark."""
    return (
        any(map(str.isalpha, text))
        and not any(map(str.isdigit, text))
        and not text.startswith(("#", "=", "<"))
        and not is_missing(text)
    )


def _numbers(texts: list[str], own_unit: str) -> Written | None:
    found = [parse_quantity(bare(text), own_unit) for text in texts]
    values = [q.value for q in found if q and q.value is not None and not q.below]
    units = {q.unit for q in found if q} - {""}
    if len(values) < len(found) or len(units) > 1:
        return None
    return Written(min(values), max(values), next(iter(units), ""))
