"""Dates and period labels in English, Russian and Ukrainian."""

import datetime
import re
from collections.abc import Iterable
from typing import Literal

from resurs_app.language import vocabulary

ORDERS = ("dmy", "mdy", "ymd")
Period = Literal["month", "quarter"]
Meanings = dict[str, datetime.datetime]

_MONTHS = {
    name[:length]: month
    for name, month in vocabulary.month_names().items()
    for length in range(3, len(name) + 1)
}
_ISO = re.compile(r"\d{4}-\d\d-\d\d(?:[T ]\d\d:\d\d(?::\d\d)?)?", re.ASCII)
_CLOCK = re.compile(
    r"(?:t|,? )(\d\d?):(\d\d)(?::(\d\d(?:[.,]\d+)?))? ?([ap]m)? ?(?:z|utc|([+-])(\d\d):?(\d\d)?)?$"
)
_YEAR_WORD = re.compile(rf"(?<=\d) ?{vocabulary.pattern('year')}\.?$")
_WEEKDAY = re.compile(r"^(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*,? ")
_DIGITS = re.compile(r"(\d{1,4})([./-]) ?(\d\d?)\2 ?(\d{1,4})\.?")
_WORD = r"([^\W\d_]{3,})\.?"
_DAY = r"(\d\d?)(?:st|nd|rd|th)?"
_DAY_FIRST = re.compile(rf"[«\"]?{_DAY}[»\"]?[ ./-]*{_WORD}[ ,/-]*(\d{{4}}|\d\d)")
_MONTH_FIRST = re.compile(rf"{_WORD}[ /-]*{_DAY}[ ,/-]+(\d{{4}}|\d\d)")
_YEAR_FIRST = re.compile(rf"(\d{{4}})[ ./-]*{_WORD}[ /-]*{_DAY}")
_YEAR = r"(?P<year>[12]\d{3})"
_QUARTER = (
    r"(?:(?:q|кв\.?|квартал) ?(?P<after>[1-4])"
    r"|(?P<before>[1-4]|iv|i{1,3})(?:-?й)? ?(?:q|кв\.?|квартал))"
)
_QUARTERS = [re.compile(f"{_YEAR}[ ,/-]*{_QUARTER}"), re.compile(f"{_QUARTER}[ ,/-]*{_YEAR}")]
_NAMED = r"(?P<month>[^\W\d_]{3,})\.?"
_MONTH_LABELS = [
    re.compile(pattern)
    for pattern in (
        rf"{_YEAR}[/m-](?P<month>\d\d?)",
        rf"(?P<month>\d\d?)[/-]{_YEAR}",
        r"(?P<month>\d\d)\.(?P<year>(?:19|20)\d\d)",
        rf"{_NAMED}[ ,/-]*{_YEAR}",
        rf"{_YEAR}[ ,/-]*{_NAMED}",
    )
]
_CALENDAR_YEAR = re.compile(r"(?:1[89]|20)\d\d|2100", re.ASCII)
# A spreadsheet's day numbers from 1930 to 2100.
DAY_NUMBERS = (10_959, 73_051)
_ROMAN = {"i": 1, "ii": 2, "iii": 3, "iv": 4}
_LONGEST = 60
# Two-digit years from this one on lie in the last century: plant built in 66 is still in service.
_PIVOT = 45


def parse_date(text: str) -> datetime.datetime | None:
    """The date, if the text can mean one and only one."""
    moments = set(meanings(text).values())
    return moments.pop() if len(moments) == 1 else None


def meanings(text: str, order: str | None = None) -> Meanings:
    """What the text means under each order of day, month and year that it can be read in.

    A dotted date is not taken month-first unless `order` says so.
    """
    try:
        if _ISO.fullmatch(text):
            return dict.fromkeys(ORDERS, datetime.datetime.fromisoformat(text))
        if len(text) > _LONGEST:
            return {}
        day, clock = _split_clock(" ".join(text.lower().split()))
        found = {}
        for name, fields in _fields(_YEAR_WORD.sub("", _WEEKDAY.sub("", day)), order).items():
            if start := calendar_day(*fields):
                found[name] = start + clock
    except (ValueError, OverflowError):
        return {}
    return found


def possible_orders(dates: Iterable[Meanings]) -> list[str]:
    """The orders that fit a column best; more than one only where they disagree on a date."""
    known = [date for date in dates if date]
    fits = {order: sum(order in date for date in known) for order in ORDERS}
    orders: list[str] = []
    for order in ORDERS:
        repeats = (all(date.get(order) == date.get(kept) for date in known) for kept in orders)
        if fits[order] == max(fits.values()) and not any(repeats):
            orders.append(order)
    return orders


def parse_period(text: str) -> tuple[datetime.datetime, Period] | None:
    """The first day and the kind of a label such as `2024 Q1` or `март 2024`."""
    if len(text) > _LONGEST:
        return None
    label = _YEAR_WORD.sub("", " ".join(text.lower().split()))
    for pattern in _QUARTERS:
        # Ukrainians type Roman numerals with their own letter і.
        if match := pattern.fullmatch(label.replace("і", "i")):
            number = match["after"] or match["before"]
            quarter = _ROMAN.get(number) or int(number)
            return datetime.datetime(int(match["year"]), 3 * quarter - 2, 1), "quarter"
    for pattern in _MONTH_LABELS:
        if (match := pattern.fullmatch(label)) and (
            day := calendar_day(*match.group("year", "month"))
        ):
            return day, "month"
    return None


def parse_year(text: str) -> datetime.datetime | None:
    """The first day of a calendar year such as `2018` or `2018 г.`."""
    year = _YEAR_WORD.sub("", text.strip().lower())
    return datetime.datetime(int(year), 1, 1) if _CALENDAR_YEAR.fullmatch(year) else None


def is_date(text: str) -> bool:
    """Whether the text can be a date, a period or a calendar year."""
    return bool(meanings(text) or parse_period(text) or parse_year(text))


def dates_in(text: str) -> list[tuple[str, str]]:
    """Each date, period or year among the words of a text, with the words before it."""
    words = [word for word in re.split(r"[\s_()\[\];=]+|[,:](?!\d)", text[:500]) if word]
    found, start, lead = [], 0, 0
    while start < len(words):
        runs = (words[start : start + n] for n in range(min(5, len(words) - start), 0, -1))
        run = next((run for run in runs if is_date(" ".join(run).rstrip("."))), None)
        if run:
            found.append((" ".join(words[lead:start]), " ".join(run).rstrip(".")))
            lead = start + len(run)
        start += len(run) if run else 1
    return found


def from_day_number(days: float, from_1904: bool = False) -> datetime.datetime:
    """The moment that a spreadsheet keeps as this number."""
    epoch = datetime.datetime(1904, 1, 1) if from_1904 else datetime.datetime(1899, 12, 30)
    return epoch + datetime.timedelta(seconds=round(days * 86400))


def half_converted(texts: Iterable[str]) -> str | None:
    """A date whose day and month a spreadsheet may have swapped, if the column shows the signs.

    One that expects the other order makes dates of the cells whose day could be a month, and
    leaves the rest as text.
    """
    converted, left = [], False
    for text in texts:
        if _ISO.fullmatch(text):
            converted.append(text)
        elif match := _DIGITS.fullmatch(text):
            if len(match[1]) > 2 or max(int(match[1]), int(match[3])) <= 12:
                return None
            left = True
    if not left or any(int(text[8:10]) > 12 for text in converted):
        return None
    return next((text for text in converted if text[5:7] != text[8:10]), None)


def iso(moment: datetime.datetime) -> str:
    return moment.isoformat().removesuffix("T00:00:00")


def _split_clock(text: str) -> tuple[str, datetime.timedelta]:
    """The date's text, and the time of day; in UTC where the text names its offset."""
    clock = _CLOCK.search(text)
    if clock is None:
        return text, datetime.timedelta()
    hour, minute = int(clock[1]), int(clock[2])
    second = float((clock[3] or "0").replace(",", "."))
    if hour > (12 if clock[4] else 24) or minute > 59 or second >= 61:
        raise ValueError(text)
    if clock[4]:
        hour = hour % 12 + (12 if clock[4] == "pm" else 0)
    if clock[5]:
        minute -= int(clock[5] + "1") * (60 * int(clock[6]) + int(clock[7] or 0))
    return text[: clock.start()], datetime.timedelta(hours=hour, minutes=minute, seconds=second)


def _fields(text: str, order: str | None) -> dict[str, tuple[str, str, str]]:
    """Year, month and day under each order."""
    if match := _DIGITS.fullmatch(text):
        first, mark, second, third = match.groups()
        if len(first) == 4:
            return dict.fromkeys(ORDERS, (first, second, third))
        fields = {"dmy": (third, second, first), "ymd": (first, second, third)}
        if mark != "." or order == "mdy":
            fields["mdy"] = (third, first, second)
        return fields
    if match := _DAY_FIRST.fullmatch(text):
        return dict.fromkeys(ORDERS, (match[3], match[2], match[1]))
    if match := _MONTH_FIRST.fullmatch(text):
        return dict.fromkeys(ORDERS, (match[3], match[1], match[2]))
    if match := _YEAR_FIRST.fullmatch(text):
        return dict.fromkeys(ORDERS, (match[1], match[2], match[3]))
    return {}


def calendar_day(year: str, month: str, day: str = "1") -> datetime.datetime | None:
    if len(year) not in (2, 4) or len(day) > 2:
        return None
    century = 0 if len(year) == 4 else 1900 if int(year) >= _PIVOT else 2000
    try:
        found = datetime.datetime(century + int(year), _MONTHS.get(month) or int(month), int(day))
    except ValueError:
        return None
    return found if found.year >= 1000 else None
