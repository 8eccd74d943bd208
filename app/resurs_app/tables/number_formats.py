"""What a format code, such as `0.0" mm"`, says about a cell's number.

The number itself is never rounded or scaled as the format would show it.
"""

import operator
import re
import unicodedata
from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Literal

from resurs_app.tables.dates import from_day_number, iso
from resurs_app.tables.numbers import is_missing, spell
from resurs_app.tables.quantities import parse_quantity
from resurs_app.tables.units import known_unit

# The codes that Excel's files refer to by number alone, as far as they matter here.
BUILT_IN = {9: "0%", 10: "0.00%", 17: "mmm-yy"}
BUILT_IN |= dict.fromkeys((5, 6, 7, 8, 42, 44), "$0")
BUILT_IN |= dict.fromkeys((14, 15, 16, 22, *range(27, 32), 36, *range(50, 59)), "dd")
BUILT_IN |= dict.fromkeys((18, 19, 20, 21, 45, 46, 47), "h:mm")

_LONGEST = 1000  # Excel allows 255 characters
_TOKEN = re.compile(r'"[^"]*"|[\\_*].|\[[^\]]*\]|general|e[+-]|s\.0+|.', re.IGNORECASE | re.DOTALL)
_DIGITS = ("0", "#", "?", "@", "general")
_CONDITION = re.compile(r"\[(<>|[<>]=?|=) *(-?\d+\.?\d*)\]")
_COMPARISONS: dict[str, Callable[[float, float], bool]] = {
    "<": operator.lt,
    "<=": operator.le,
    ">": operator.gt,
    ">=": operator.ge,
    "=": operator.eq,
    "<>": operator.ne,
}
# A bound, an estimate, a minus, or the letters of a tag such as P-007.
_TELLING_PREFIX = re.compile(r".*[<>≤≥~≈].*|\w*[-−]")
_MULTIPLE = re.compile(
    r"(?:thousands?|millions?|тыс|тис|млн|млрд|mln|bn|[kmк])\b\.?(.*)", re.IGNORECASE
)
_CURRENCY_WORDS = re.compile(r"zł|Kč|kr\.?|lei|лв\.?|тг\.?|CHF|PLN|CZK|KZT|BYN|CNY|JPY|CAD|AUD")


@dataclass(frozen=True)
class Section:
    """The part of a format that applies to a number.

    `instead` is shown in the number's place, as “n/a” may be for 0. `digits` is a code's width.
    """

    kind: Literal["number", "percentage", "date", "duration"] = "number"
    prefix: str = ""
    unit: str = ""
    currency: str = ""
    digits: int = 0
    instead: str = ""

    def text(self, number: float, from_1904: bool) -> str:
        if self.kind == "date":
            return _date(number, from_1904)
        if self.kind == "duration":
            return _duration(number)
        if self.instead:
            return self.instead
        text = f"{100 * number:.15g}%" if self.kind == "percentage" else spell(number)
        prefix = self.prefix if number > 0 else self.prefix.lstrip("-−")
        text = prefix + (text.zfill(self.digits) if number >= 0 else text)
        return f"{text} {self.unit}" if self.unit else text


class NumberFormat:
    def __init__(self, code: str = "") -> None:
        parts: list[list[str]] = [[]]
        for token in _TOKEN.findall(code[:_LONGEST]):
            if token == ";":
                parts.append([])
            else:
                parts[-1].append(token)
        if len(parts) > 1 and "@" in parts[-1]:  # That part is for text.
            parts.pop()
        sections = list(map(_section, parts))
        self._usual = sections[0] or Section()
        # A dash for zero, or nothing at all, still stands for a number in the usual unit.
        unshown = replace(self._usual, prefix="", instead="")
        conditions = [next(filter(None, map(_CONDITION.match, part)), None) for part in parts]
        if not any(conditions):
            by_sign = {1: [""], 2: ["[>=0]", ""]}.get(len(parts), ["[>0]", "[<0]", ""])
            conditions = list(map(_CONDITION.match, by_sign))
        self._cases: list[tuple[Callable[[float, float], bool], float, Section]] = []
        for condition, section in zip(conditions, sections, strict=False):
            if condition is None:
                self._usual = section or unshown
                break
            compare, bound = _COMPARISONS[condition[1]], float(condition[2])
            self._cases.append((compare, bound, section or unshown))
        else:
            self._usual = unshown
        self.is_plain = all(section in (None, Section()) for section in sections)

    def section(self, number: float) -> Section:
        for compare, bound, section in self._cases:
            if compare(number, bound):
                return section
        return self._usual


def _section(tokens: list[str]) -> Section | None:
    """None where it shows no number, and nothing of weight in its place."""
    places = [place for place, token in enumerate(tokens) if token.lower() in _DIGITS]
    if not places:
        return _without_digits(tokens)
    first, end = places[0], places[-1] + 1
    body = "".join(tokens[first:end])
    scaled = tokens[end : end + 1] == [","]
    prefix, unit = _literal(tokens[:first]), _literal(tokens[end:])
    currency = next(filter(None, map(_bracketed_currency, tokens)), "")
    if _is_currency(bare := prefix.strip("-−+ ")):
        prefix, currency = "", bare
    elif len(prefix) > 1 and known_unit(prefix):  # A single letter there is a tag's.
        unit = unit or prefix
    if scaled:
        # The unit is that of the number shown, not of the one kept, unless it says “thousand”.
        multiple = _MULTIPLE.fullmatch(unit)
        unit = multiple[1].strip() if multiple else unit if _is_currency(unit) else ""
    if _is_currency(unit):
        unit, currency = "", unit
    elif not known_unit(unit) and not re.search(r"[^\W\d_]|['′]", unit):
        unit = ""
    elif currency:
        unit, currency = currency + unit if unit[0] == "/" else f"{unit} {currency}", ""
    return Section(
        "percentage" if "%" in tokens else "number",
        prefix if _TELLING_PREFIX.fullmatch(prefix) or _is_below(f"{prefix} 1") else "",
        unit,
        currency,
        len(body) if len(body) > 1 and set(body) == {"0"} and "%" not in tokens else 0,
    )


def _without_digits(tokens: list[str]) -> Section | None:
    letters = "".join(t for t in tokens if re.fullmatch(r"(?i)[a-z]|\[[hms]+\]|s\.0+", t)).lower()
    if "d" in letters or "y" in letters or "mmm" in letters:
        return Section("date")
    if "h" in letters or "s" in letters:
        return Section("duration")
    text = _literal(tokens)
    is_remark = _is_below(text) or (is_missing(text) and any(map(str.isalpha, text)))
    return Section(instead=text) if is_remark else None


def _literal(tokens: list[str]) -> str:
    """The text that the tokens show, without padding and the brackets of a negative amount."""
    shown = (
        token[1:-1] if token[0] == '"' else token[-1] for token in tokens if token[0] not in "_*[,%"
    )
    text = " ".join("".join(shown).split()).lstrip(". ")
    return text if "(" in text[1:] and text.endswith(")") else text.strip("() ")


def _bracketed_currency(token: str) -> str:
    """`[$€-407]` names a currency and a language; `[$-407]` only the language."""
    return token[2:-1].partition("-")[0].strip() if token.startswith("[$") else ""


def _is_currency(text: str) -> bool:
    sign = re.fullmatch(r"[A-Z]{0,2}(\W)", known_unit(text) or text)
    return unicodedata.category(sign[1]) == "Sc" if sign else bool(_CURRENCY_WORDS.fullmatch(text))


def _is_below(text: str) -> bool:
    quantity = parse_quantity(text)
    return quantity is not None and quantity.below


def _date(serial: float, from_1904: bool) -> str:
    # Excel counts a 29 February 1900 that never was.
    days = serial + (not from_1904 and serial < 60)
    try:
        return iso(from_day_number(days, from_1904))
    except OverflowError:
        return "#VALUE!"


def _duration(days: float) -> str:
    # As a bare number it would be taken for hours.
    minutes, seconds = divmod(round(days * 86400), 60)
    return f"{minutes // 60}:{minutes % 60:02}:{seconds:02}"
