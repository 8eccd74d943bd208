"""Which columns give the times of the readings, and the start of service."""

import re
from dataclasses import replace

from resurs_app.language.time_units import TIME_UNITS, TimeUnit
from resurs_app.language.vocabulary import mentions
from resurs_app.mapping.evidence import Column
from resurs_app.mapping.guess.draft import Draft
from resurs_app.mapping.guess.headings import NAMING_WORDS, NO_READINGS
from resurs_app.register.cells.units import conversion, stated_unit
from resurs_app.register.timing.dates_as_numbers import are_calendar_years
from resurs_app.tables.headings import role_of
from resurs_app.tables.uses import Use

_CLOCK = re.compile(r"\d\d?:\d\d.*|0\d[0-5]\d")
_HOURS_AND_MINUTES = re.compile(r"(?:[1-9]|1\d|2[0-3])[0-5]\d")


def guess_start(draft: Draft) -> None:
    found = (c for c in draft.free("commissioned") if c.holds_dates or c.holds_years)
    draft.give_first("commissioned", found)


def guess_times(draft: Draft, unit: TimeUnit | None, needed: bool) -> None:
    """A column of dates, one of ages, or one of each. With no `unit`, any unit of time will do.

    Where no times are `needed`, only what is plainly a time counts: "km" may be a place on a line.
    """
    if draft.refuses("time") or (draft.having("time") and not draft.free("time")):
        return
    held = draft.having("time")
    usual = draft.free("time")
    dated = [c for c in usual if c.holds_dates] or [c for c in usual if _holds_years(c, unit)]
    if not dated and not held:
        others = (c for c in draft.free() if c.meaning not in (*NO_READINGS, *NAMING_WORDS))
        dated = [c for c in others if c.holds_dates and c.meaning != "foreign"]
    ages = [c for c in usual if c not in dated and not c.holds_dates and _is_age(c, unit, needed)]
    if dated or held:
        ages = [column for column in ages if _counts_service(column, unit)]
    if dated and not any(column.holds_dates or column.holds_years for column in held):
        draft.give(max(dated, key=lambda c: (_rank(c), len(set(c.sample)))), "time")
    if ages and all(column.holds_dates or column.holds_years for column in held):
        best = max(_rank(column, unit) for column in ages)
        ages = [column for column in ages if _rank(column, unit) == best]
        for column in ages if len(ages) == 1 or (needed and not dated and unit) else ():
            draft.give(column, "time")


def describe_times(draft: Draft) -> None:
    for column in draft.having("time", "commissioned", "last_working", "entry"):
        draft.amend(column, form=_form(column))


def time_unit_of(column: Column) -> str:
    """The unit of time that a column of ages states, or ""."""
    unit = stated_unit(column.table, column.index, "year")
    if not unit and role_of(column.name) == "time":
        unit = stated_unit(column.table, column.index, "km")
    return unit


def _form(column: Column) -> str:
    word = column.heading.rpartition(",")[0] or column.heading
    if mentions(word, "date") and not mentions(word, "age"):
        return "date"
    return "year" if mentions(column.heading, "year") else ""


def _holds_years(column: Column, unit: TimeUnit | None) -> bool:
    headed = replace(column.table, uses=[Use("time", form=_form(column))] * (column.index + 1))
    return are_calendar_years(headed, column.index, unit or TIME_UNITS["year"])


def _rank(column: Column, unit: TimeUnit | None = None) -> tuple[bool, bool, bool, bool]:
    fits = bool(unit and stated_unit(column.table, column.index, unit.key) == unit.key)
    return column.name == "time", column.stem.casefold() == "time", bool(role_of(column.name)), fits


def _is_age(column: Column, unit: TimeUnit | None, needed: bool) -> bool:
    if needed and unit and role_of(column.name):
        return True
    stated = stated_unit(column.table, column.index, unit.key if unit else "year")
    if stated not in ("km", "mi") and conversion(stated, "mm"):
        return False
    if stated and unit and unit.key in TIME_UNITS and conversion(stated, unit.key) is None:
        return needed and column.holds_numbers
    named = mentions(column.name, "age") or _form(column) or (needed and role_of(column.name))
    return bool(named or (unit and stated == unit.key)) and column.holds_numbers


def _counts_service(column: Column, unit: TimeUnit | None) -> bool:
    """False for the time of day or the year that stands beside a date."""
    if any(map(_CLOCK.fullmatch, column.sample)) or _holds_years(column, unit):
        return False
    calendar = unit.calendar if unit else not column.unit
    return not (calendar and all(map(_HOURS_AND_MINUTES.fullmatch, column.sample)))
