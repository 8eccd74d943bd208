"""Numbers in a column of times that are not ages: years, day numbers, 201403, 03.14."""

import datetime
import re
from collections.abc import Callable, Iterator, Mapping
from itertools import islice

from resurs_app.language import N_, say
from resurs_app.language.time_units import DAYS_A_YEAR, TIME_UNITS, TimeUnit
from resurs_app.messages import Message, Rank
from resurs_app.register.cells.units import stated_unit
from resurs_app.register.columns import column_title, label, labels
from resurs_app.register.faults import cell_fault, question
from resurs_app.register.timing.axis import Written
from resurs_app.tables.dates import (
    DAY_NUMBERS,
    calendar_day,
    from_day_number,
    parse_period,
    parse_year,
)
from resurs_app.tables.numbers import parse_number
from resurs_app.tables.quantities import parse_quantity
from resurs_app.tables.table import Table, quoted

Moments = Mapping[str, datetime.datetime]
_Decoder = Callable[[str], datetime.datetime | None]

_OLD_YEARS = 80  # from here on, a count of days or weeks is sooner a day number than an age
_SAMPLE = 200
_NOT_AN_AGE = N_("Row {row}, column “{column}”: “{cell}” does not look like an age. What is it?")


def are_calendar_years(table: Table, index: int, unit: TimeUnit) -> bool:
    """2012 is a year wherever it would be an absurd age, or the heading says so."""
    if table.meanings.get(table.columns[index]) == "age":
        return False
    sample = list(islice(_texts(table, index), _SAMPLE))
    numbers = [2000 if parse_year(text) else parse_number(text) for text in sample]
    years = [1800 <= number <= 2100 for number in numbers if number is not None]
    if 2 * sum(years) <= len(years) or all(map(_year_and_month, sample)):
        return False
    stated = TIME_UNITS.get(stated_unit(table, index, unit.key), unit)
    headed = table.use(index).form in ("date", "year") and stated.key != "hour"
    return all(years) and bool(headed or stated.key in ("year", "quarter", "month"))


def decode_dates(
    table: Table, index: int, unit: TimeUnit
) -> tuple[Moments, Written, Message] | None:
    """The dates that the numbers stand for, with a note; None for ages. Asks where in doubt."""
    subject = table.columns[index]
    meant = table.meanings.get(subject)
    sample = list(islice(_texts(table, index), _SAMPLE))
    if meant == "age" or not sample:
        return None
    fitting = [name for name, (decoder, _kind) in _CODES.items() if all(map(decoder, sample))]
    stated = TIME_UNITS.get(stated_unit(table, index, unit.key), unit)
    headed = table.use(index).form == "date"
    if meant not in fitting:
        row = _odd_row(table, index, stated, fitting, headed)
        if row is None:
            return None
        if fitting not in (["yyyymm"], ["yyyymmdd"]):
            raise _asked(table, index, row, fitting, stated).error()
        meant = fitting[0]
    decoder, written = _CODES[str(meant)]
    moments = {text: at for text in set(_texts(table, index)) if (at := decoder(text))}
    text = say(
        "The numbers in “{column}” are read as dates: {number} is {date}.",
        column=quoted(column_title(table, index)),
        number=sample[0],
        date=moments[sample[0]],
    )
    return moments, written, Message("dates_from_numbers", text, (table.key,), rank=Rank.ROUTINE)


def _odd_row(
    table: Table, index: int, unit: TimeUnit, fitting: list[str], headed: bool
) -> int | None:
    """The row of a number that is unlikely to be an age."""
    if not (headed or unit.calendar):
        return None
    texts = labels(table, index)
    found = {text: parse_quantity(text) for text in set(texts) if text}
    ages = {text: q.value for text, q in found.items() if q and q.value and not q.unit}
    if not ages:
        return next(row for row, text in enumerate(texts) if text) if fitting else None
    oldest, youngest = max(ages, key=ages.__getitem__), min(ages, key=ages.__getitem__)
    years = (unit.days or 0) / DAYS_A_YEAR
    if fitting and (headed or ages[youngest] * years > _OLD_YEARS):
        return next(row for row, text in enumerate(texts) if text)
    if "m.yyyy" in fitting and len(ages) > 1:
        return texts.index(youngest)
    # Ages are not written with a zero in front.
    if fitting and (padded := next((t for t in texts if t and re.match(r"0\d", t)), None)):
        return texts.index(padded)
    # Years with a slip among them, such as 2016, 2018, 220.
    if unit.key == "year" and 2 * sum(1900 <= age <= 2100 for age in ages.values()) > len(ages):
        return texts.index(youngest if ages[youngest] < 1900 else oldest)
    return texts.index(oldest) if headed else None


def _asked(table: Table, index: int, row: int, fitting: list[str], unit: TimeUnit) -> Message:
    cell = label(table.texts(index)[row]) or ""
    answers = {
        name: say(_LABELS.get(name, N_("The date {date}")), date=at)
        for name in fitting
        if (at := _CODES[name][0](cell))
    }
    answers["age"] = say("An age in {unit}", unit=unit.label)
    doubt = cell_fault("not_an_age", _NOT_AN_AGE, table, row, index)
    return question(doubt, table, table.columns[index], answers)


def _texts(table: Table, index: int) -> Iterator[str]:
    return filter(None, map(label, table.texts(index)))


def _day_number(from_1904: bool) -> _Decoder:
    def decode(text: str) -> datetime.datetime | None:
        days = parse_number(text) or 0
        return (
            from_day_number(days, from_1904) if DAY_NUMBERS[0] <= days <= DAY_NUMBERS[1] else None
        )

    return decode


def _pattern(pattern: str) -> _Decoder:
    def decode(text: str) -> datetime.datetime | None:
        if not (found := re.fullmatch(pattern, text)):
            return None
        parts = {"day": "01", **found.groupdict()}
        return calendar_day(parts["year"], parts["month"], parts["day"])

    return decode


def _month_and_year(text: str) -> datetime.datetime | None:
    """As a number, 6.2020 has lost its last zero."""
    found = re.fullmatch(r"(0?[1-9]|1[0-2])[.,]((?:19[6-9]|20[0-4])\d?)", text)
    return calendar_day(found[2].ljust(4, "0"), found[1], "1") if found else None


def named_month(text: str) -> datetime.datetime | None:
    found = re.fullmatch(r"([^\W\d]{3,})[. /'-]+(\d\d)", text)
    period = parse_period(f"{found[1]} 2000") if found else None
    return calendar_day(found[2], str(period[0].month), "1") if found and period else None


_YEAR, _MONTH = r"(?P<year>(?:19|20)\d\d)", r"(?P<month>0[1-9]|1[0-2])"
_year_and_month = _pattern(rf"{_YEAR}[.,]?{_MONTH}")
_CODES: dict[str, tuple[_Decoder, Written]] = {
    "day_number": (_day_number(False), "date"),
    "day_number_1904": (_day_number(True), "date"),
    "yyyymm": (_year_and_month, "month"),
    "yyyymmdd": (_pattern(rf"{_YEAR}{_MONTH}(?P<day>\d\d)"), "date"),
    "yymmdd": (_pattern(rf"(?P<year>\d\d){_MONTH}(?P<day>\d\d)"), "date"),
    "ddmmyy": (_pattern(rf"(?P<day>\d\d){_MONTH}(?P<year>\d\d)"), "date"),
    "m.yyyy": (_month_and_year, "month"),
    "mon-yy": (named_month, "month"),
    "mm.yy": (_pattern(r"(?P<month>0?[1-9]|1[0-2])[.,/-](?P<year>\d\d)"), "month"),
    "yy.mm": (_pattern(rf"(?P<year>\d\d)[.,/-]{_MONTH}"), "month"),
}
_LABELS = {
    "day_number": N_("An Excel date: {date}"),
    "day_number_1904": N_("An Excel date in the 1904 system: {date}"),
}
