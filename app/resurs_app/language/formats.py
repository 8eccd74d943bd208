"""Numbers and dates as the user reads them."""

import datetime
import math
import re
from collections.abc import Callable, Iterable, Sequence
from decimal import ROUND_CEILING, ROUND_FLOOR, ROUND_HALF_UP, Context, Decimal

from resurs_app.language.catalog import current_language

NO_VALUE = "—"
NBSP = "\N{NO-BREAK SPACE}"
# Float noise lies beyond this many digits: snapping first keeps an exact 20 from showing as 19.9.
_SNAP_DIGITS = 12
_GAUGE_DECIMALS, _CELLS_SEEN = 4, 200
_ISO_DATE = re.compile(r"([12]\d{3})-([01]\d)-([0-3]\d)(?:T(\d\d:\d\d)(?::00)?(:\d\d)?)?")


def decimal_mark() -> str:
    return "." if current_language() == "en" else ","


def number(value: float | None, digits: int = 4) -> str:
    """To `digits` significant digits, without trailing zeros."""
    return _rounded(value, digits, ROUND_HALF_UP)


def exact(value: float | None) -> str:
    """With every digit that the user gave."""
    return number(value, _SNAP_DIGITS)


def decimals(values: Iterable[float]) -> int:
    """The decimals of a gauge: the most that any of its readings has, if that is few."""
    counts = (len(f"{value:.{_SNAP_DIGITS}g}".partition(".")[2]) for value in values)
    return max((count for count in counts if count <= _GAUGE_DECIMALS), default=0)


def padded(text: str, places: int) -> str:
    """A number's text with so many decimals at least: 0.2 becomes 0.200."""
    whole, _mark, fraction = text.partition(decimal_mark())
    if len(fraction) >= places or not text[-1].isdigit() or "e" in text:
        return text
    return whole + decimal_mark() + fraction.ljust(places, "0")


def as_in_column(cells: Sequence[object]) -> Callable[[float], str]:
    """Shows a table's number with all its digits, and as many decimals as its column has."""
    places = decimals(cell for cell in cells[:_CELLS_SEEN] if isinstance(cell, float))
    return lambda value: padded(exact(value), places)


def about(value: float | None) -> str:
    """An estimate, to the few digits that field data can bear."""
    return _rounded(value, None, ROUND_HALF_UP)


def down(value: float | None, digits: int | None = None) -> str:
    """A lower bound, never shown higher than it is."""
    return _rounded(value, digits, ROUND_FLOOR)


def up(value: float | None, digits: int | None = None) -> str:
    """An upper bound, never shown lower than it is."""
    return _rounded(value, digits, ROUND_CEILING)


def bounds(low: float, high: float) -> str:
    """A range rounded outward; one number where its ends agree."""
    return span(down(low), up(high))


def span(low: str, high: str) -> str:
    return low if low == high else f"{low} … {high}"


def percent(share: float | None) -> str:
    """A share as a percentage, with more digits near 100 % so that 0.9996 is not certainty."""
    if share is None or math.isnan(share):
        return NO_VALUE
    digits = 3
    if 0.999 < share < 1:
        digits = 1 + math.ceil(-math.log10(1 - share))
    if digits > 6:
        return f">{NBSP}{number(99.999, 5)}{NBSP}%"
    return f"{number(100 * share, digits)}{NBSP}%"


def date(day: datetime.date) -> str:
    if current_language() == "en":
        return f"{day.year:04}-{day.month:02}-{day.day:02}"
    return f"{day.day:02}.{day.month:02}.{day.year:04}"


def local_dates(text: str) -> str:
    """A table's ISO date in the local form; any other text as it is."""
    if not (found := _ISO_DATE.fullmatch(text)):
        return text
    day = r"\1-\2-\3" if current_language() == "en" else r"\3.\2.\1"
    return found.expand(day + r" \4\5").rstrip()


def _rounded(value: float | None, digits: int | None, rounding: str) -> str:
    if value is None or math.isnan(value):
        return NO_VALUE
    if math.isinf(value):
        return "∞" if value > 0 else "-∞"
    if value == 0:
        return "0"
    snapped = Decimal(f"{value:.{max(_SNAP_DIGITS, digits or 0)}g}")
    precision = digits or (2 if abs(snapped) < 10 else 3)
    return _spelled(Context(prec=precision, rounding=rounding).normalize(snapped))


def _spelled(value: Decimal) -> str:
    if not -5 <= value.adjusted() < _SNAP_DIGITS:
        text = f"{value:e}".replace("e+", "e")
    elif value.adjusted() >= 4:
        text = f"{value:,f}".replace(",", NBSP)
    else:
        text = f"{value:f}"
    return text.replace(".", decimal_mark())
