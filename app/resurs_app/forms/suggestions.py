"""What a mapped table suggests for its analysis, and an analysis that follows its table."""

import datetime
import math
from collections.abc import Callable
from typing import Any

from resurs_app.forms.field import Entry, is_empty
from resurs_app.forms.names_and_dates import column_list
from resurs_app.forms.rule import is_rule
from resurs_app.language.time_units import TIME_UNITS, TimeUnit
from resurs_app.mapping.evidence import Column
from resurs_app.mapping.guess.headings import NAMING_WORDS, matches, meaning_of
from resurs_app.mapping.guess.times import time_unit_of
from resurs_app.mapping.reading import measured_in
from resurs_app.register.cells.units import stated_unit, unit_named, unit_text
from resurs_app.register.columns import FromColumn
from resurs_app.register.request import Given, Measured, Request
from resurs_app.tables.dates import parse_date, parse_year
from resurs_app.tables.numbers import parse_number
from resurs_app.tables.table import Table
from resurs_app.tables.units import THOUSAND, split_unit
from resurs_app.tables.uses import LIMITS

_BOUNDS = (*LIMITS, "initial")
_OF_ONE_PARAMETER = {"name": "value_name", "unit": "value_unit"}


def of_any_table(table: Table, *roles: str) -> dict[str, Any]:
    """Its names and its unit of time, and the column of each of these roles under that key."""
    names = table.having("name")
    meanings = {index: meaning_of(table.columns[index]) for index in names}
    # A line comes before its points, wherever their columns stand.
    if all(meaning in NAMING_WORDS for meaning in meanings.values()):
        names.sort(key=lambda index: NAMING_WORDS.index(str(meanings[index])))
    names.sort(key=lambda index: not table.uses[index].titled)
    by = [table.columns[index] for index in names]
    found: dict[str, Any] = {
        role: table.columns[own[0]] for role in roles if (own := table.having(role))
    }
    return found | {"by": by if len(by) > 1 else next(iter(by), None)} | of_times(table)


def of_times(table: Table) -> dict[str, Any]:
    """Running time where the table has no dates, as a calendar cannot stand for it."""
    columns = [Column(table, index) for index in table.having("time")]
    if len(columns) != 1 or columns[0].holds_dates or columns[0].holds_years:
        return {}
    unit = time_unit_of(columns[0]).removeprefix(THOUSAND)
    return {"time_unit": unit} if unit in TIME_UNITS and not TIME_UNITS[unit].calendar else {}


def of_readings(table: Table) -> dict[str, Any]:
    rows = []
    for measured in measured_in(table):
        given = {key: getattr(measured, key) for key in _BOUNDS}
        row = {"name": measured.name, "unit": _unit(table, measured.name)}
        row |= {key: column.name for key, column in given.items() if column}
        rows.append({key: value for key, value in row.items() if value})
    return of_any_table(table, "commissioned") | {"parameters": rows}


def of_one_parameter(table: Table) -> dict[str, Any]:
    rows = of_readings(table)["parameters"]
    found = {key: rows[0].get(own) for own, key in _OF_ONE_PARAMETER.items()} if rows else {}
    return found | of_times(table)


def following(entry: Entry, before: Entry, now: Entry, table: Table) -> dict[str, Any]:
    """The analysis once its table suggests `now` in place of `before`. What was typed stays."""
    changed = _followed(entry, before, now, table)
    if (
        "commissioned" in now
        and not is_empty(entry.get("age"))
        and is_empty(entry.get("commissioned"))
    ):
        changed.pop("commissioned", None)
    if not entry.get("checks") and "checks" in changed:
        # What the user has made a parameter stays one.
        worn = {str(row.get("name", "")).strip() for row in entry.get("parameters") or ()}
        changed["checks"] = [row for row in changed["checks"] if row["name"] not in worn]
        changed = {key: value for key, value in changed.items() if value or key != "checks"}
    if "parameters" not in now:
        return changed
    old, new = ({row["name"]: row for row in own.get("parameters", ())} for own in (before, now))
    given = {str(row.get("name", "")).strip(): row for row in entry.get("parameters") or ()}
    if len(new) == 1 and given.keys() == old.keys() and len(old) == 1:
        (name,), (typed,), (suggested,) = new, given.values(), old.values()
        given, old = {name: {**typed, "name": name}}, {name: suggested}
    rows = [
        _followed(row, old.get(name, {}), new[name], table) if name in new else row
        for name, row in given.items()
        if name in new or name not in old or not is_empty(row.get("current"))
    ]
    # Readings take the place of the typed values that they would otherwise yield to.
    rows = [
        {
            k: v
            for k, v in row.items()
            if k != "current" or row.get("name") not in new.keys() - old.keys()
        }
        for row in rows
    ]
    checked = {str(row.get("name", "")).strip() for row in changed.get("checks", ())}
    rows += [
        row
        for name, row in new.items()
        if name not in (*given, *checked) and (not given or (old and name not in old))
    ]
    return (
        changed | {"parameters": rows}
        if rows
        else {k: v for k, v in changed.items() if k != "parameters"}
    )


def request_of(
    entry: Entry, table: Table, unit: TimeUnit, inspected: datetime.date | None
) -> Request:
    """What a half-filled analysis asks of a table, leaving out the columns that it lacks."""

    def column(stored: Any) -> FromColumn | None:
        found = isinstance(stored, str) and any(
            matches(stored, t.columns) for t in (table, *table.added)
        )
        return FromColumn(stored.strip()) if found and not _is_typed(stored) else None

    def given(stored: Any) -> Given | None:
        if is_rule(stored):
            return math.nan  # It is a lower limit, though of no known size yet.
        stored = stored.get("mean") if isinstance(stored, dict) else stored
        stored = stored[0] if isinstance(stored, list) and stored else stored
        return column(stored) or parse_number(str(stored))

    rows = entry.get("parameters") or [
        {**entry, **{k: entry.get(own) for k, own in _OF_ONE_PARAMETER.items()}}
    ]
    measured = [
        _measured(row, given, ("parameters", number) if entry.get("parameters") else ())
        for number, row in enumerate(rows)
        if not is_empty(row.get("name"))
    ]
    measured += [
        _measured(row, given, ("checks", number))
        for number, row in enumerate(entry.get("checks") or ())
        if not is_empty(row.get("name"))
    ]
    start, others = (
        entry.get("commissioned"),
        ("cover", "critical", "replacement_cost", "limit", "pool"),
    )
    return Request(
        unit=unit,
        inspected=inspected,
        measured=measured,
        by=[
            name
            for name in column_list(entry.get("by"))
            if matches(name, [*table.columns, "element"])
        ],
        reserved=[own.name for key in others if (own := column(entry.get(key)))],
        age=[own.name for own in [column(entry.get("age"))] if own],
        commissioned=column(start) or parse_date(str(start)) or parse_year(str(start)),
        below="limit",
        detection_limit=parse_number(str(entry.get("detection_limit"))),
    )


def _measured(
    row: Entry, given: Callable[[Any], Given | None], field: tuple[str | int, ...]
) -> Measured:
    lower, upper, initial = (given(row.get(key)) for key in _BOUNDS)
    near = [
        value
        for value in (lower, upper, initial)
        if isinstance(value, float) and not math.isnan(value)
    ]
    return Measured(
        str(row["name"]).strip(), str(row.get("unit") or ""), near, lower, upper, initial, field
    )


def _followed(entry: Entry, before: Entry, now: Entry, table: Table) -> dict[str, Any]:
    changed = dict(entry)
    has_limit = any(_is_typed(entry.get(key)) for key in LIMITS)
    for key in {*before, *now} - {"parameters", "name"}:
        own = entry.get(key)
        if now.get(key) == before.get(key) or (key in LIMITS and has_limit):
            continue
        stale = (
            key in (*_BOUNDS, "by", "commissioned")
            and not _is_typed(own)
            and bool(before or now.get(key))
        )
        stale = stale and (
            bool(before) or not all(matches(n, table.columns) for n in column_list(own))
        )
        if is_empty(own) or own == before.get(key) or stale:
            changed[key] = now.get(key)
    return {key: value for key, value in changed.items() if value is not None}


def _is_typed(stored: Any) -> bool:
    """Whether it is a value, and not a column's name."""
    if isinstance(stored, list):
        return all(map(_is_typed, stored)) and bool(stored)
    if isinstance(stored, str):
        return bool(stored.strip()[:1].isdigit() and not any(map(str.isalpha, stored)))
    return stored is not None


def _unit(table: Table, name: str) -> str:
    """The unit of the limits if they state one, as it is written; else that of the readings."""
    own = [
        i for i in (*table.having(*_BOUNDS), *table.having("reading")) if table.uses[i].of == name
    ]
    for index in (index for index in own if "share" not in table.uses[index].form):
        written = table.units.get(table.columns[index]) or split_unit(table.heading(index))[1]
        if unit := stated_unit(table, index):
            return written if unit_named(written) == unit and written != unit else unit_text(unit)
    readings = (table.heading(index) for index in own if table.uses[index].role == "reading")
    return next((split_unit(heading)[1] for heading in readings if "," in heading), "")
