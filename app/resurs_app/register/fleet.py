"""A fleet's table, which comes long, with a column for each unit, or with one for each date."""

from dataclasses import replace

from resurs_app.register.columns import (
    best_matches,
    find_column,
    is_filled,
    labels,
    missing_column,
)
from resurs_app.register.faults import raise_first
from resurs_app.register.reading_times import time_columns
from resurs_app.register.register import Register
from resurs_app.register.request import Request
from resurs_app.register.wide_headings import dated_headings
from resurs_app.tables.table import Table


def read_fleet(table: Table, request: Request) -> Register:
    """`request` has one parameter. The first bad cell is an error: every unit informs the rest."""
    unit = naming_column(table)
    if unit is not None:
        return read_unit(table, replace(request, by=request.by or (table.columns[unit],)))
    time = _time_column(table, request)
    times = [text for text in labels(table, time) if text]
    # Times that keep coming back are those of a long table whose names were not recognised.
    if 2 * len(set(times)) <= len(times) or len(_filled(table, time)) < 2:
        raise missing_column(table, "unit")
    return _sound(Register(table, replace(request, unit_columns=True)))


def read_unit(table: Table, request: Request) -> Register:
    """The readings are the column called "value" or after the parameter, or the only one left."""
    measured, unit = request.measured[0], naming_column(table)
    if not dated_headings(table):
        taken = (_time_column(table, request), unit)
        found = (find_column(table, name) for name in ("value", measured.name))
        named = [index for index in found if index is not None and index not in taken]
        named = [index for index in named if is_filled(table, index)] or named
        others = _filled(table, *taken)
        if not named and len(others) != 1:
            raise missing_column(table, "value")
        measured = replace(measured, name=table.columns[(named or others)[0]])
    return _sound(Register(table, replace(request, measured=[measured])))


def naming_column(table: Table) -> int | None:
    """Several matches, as in "Unit (A)" and "Unit (B)", are the columns of a wide table."""
    matches = (best_matches(role, table.columns) for role in ("unit", "element"))
    return next(
        (found[0] for found in matches if len(found) == 1 and is_filled(table, *found)), None
    )


def unit_names(table: Table) -> list[str]:
    """The names to pick from, found without reading the numbers."""
    if (unit := naming_column(table)) is not None:
        return [name for name in dict.fromkeys(labels(table, unit)) if name]
    times = best_matches("time", table.columns)
    return [table.columns[index] for index in _filled(table, *times)] if times else []


def _time_column(table: Table, request: Request) -> int:
    time = time_columns(table, (), request.unit, needed=True)[0]
    if time is None:
        raise missing_column(table, "time")
    return time


def _filled(table: Table, *taken: int | None) -> list[int]:
    return [i for i in range(len(table.columns)) if i not in taken and is_filled(table, i)]


def _sound(register: Register) -> Register:
    raise_first(register.elements.errors)
    return register
