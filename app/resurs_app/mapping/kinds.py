"""The kinds of table: the roles that each may have, how it is read, and what gives it away."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np

from resurs_app.language.vocabulary import mentions
from resurs_app.mapping import reading
from resurs_app.mapping.evidence import Column, columns_of
from resurs_app.mapping.guess import tables as guess
from resurs_app.mapping.guess.headings import LIMIT_WORDS
from resurs_app.mapping.mapped import Guess
from resurs_app.messages import Message, UserError
from resurs_app.register.cells.units import conversion
from resurs_app.register.columns import labels
from resurs_app.register.elements import numbered
from resurs_app.register.records.failures import Failures
from resurs_app.register.records.ledger import SUMMING
from resurs_app.register.records.profiles import SLICE, Profiles
from resurs_app.register.register import Register
from resurs_app.register.request import Request
from resurs_app.tables.numbers import parse_number
from resurs_app.tables.table import Table
from resurs_app.tables.uses import LIMITS

_ANY = ("remark", "unused")
_MARKS = ("replaced", "ignore", "failed", "less_than", "units", "input")


@dataclass(frozen=True)
class Kind:
    """`read` takes a table as far as a method would before it computes, given its analysis."""

    roles: tuple[str, ...]
    guess: Guess
    read: Callable[[Table, Request, Mapping[str, Any]], Register | Failures]


def _read_cores(table: Table, request: Request, _entry: Mapping[str, Any]) -> Register:
    profiles = Profiles(reading.read_cores(table, request))
    profiles.check(profiles.register.read)
    return profiles.register


def _read_ledger(table: Table, request: Request, entry: Mapping[str, Any]) -> Register:
    typed = str(entry.get("sum_by") or "")
    summing = typed if typed in SUMMING else parse_number(typed)
    register, ledger = reading.read_ledger(table, request, summing, None)
    register.time, register.axis = ledger.times.values[register.rows], ledger.times.axis
    found: dict[str, Message] = {}
    for machine in range(len(register.elements)):
        try:
            notes = reading.read_periods(register, ledger, machine, None).notes
        except UserError as error:
            register.elements.refuse(machine, error.message)
        else:
            found |= {note.code: note for note in notes}
    register.notes += [*ledger.notes, *found.values()]
    return register


READINGS = Kind(
    ("name", "spot", "time", "reading", *LIMITS, "initial", "commissioned", *_MARKS, *_ANY),
    guess.guess_readings,
    lambda table, request, _entry: reading.read_readings(table, request),
)
FLEET = Kind(
    READINGS.roles, guess.guess_fleet, lambda t, request, _entry: reading.read_fleet(t, request)
)
CORES = Kind(
    (
        "name",
        "spot",
        "depth",
        "reading",
        "cover",
        "critical",
        "cracked",
        "time",
        "commissioned",
        "input",
        *_ANY,
    ),
    guess.guess_cores,
    _read_cores,
)
FAILURES = Kind(
    (
        "name",
        "time",
        "failed",
        "commissioned",
        "last_working",
        "entry",
        "count",
        "celsius",
        "load",
        *_ANY,
    ),
    guess.guess_failures,
    lambda table, request, _entry: reading.read_failures(table, request, None),
)
LEDGER = Kind(
    ("name", "time", "cost", "currency", "price", "commissioned", "input", *_ANY),
    guess.guess_ledger,
    _read_ledger,
)


def holds_cores(table: Table) -> bool:
    """Each of these is asked of a table that was mapped as the kind that it looks for."""
    columns = columns_of(table)
    headed = [columns[i] for i in table.having("reading") if table.uses[i].depth]
    if any(column.topic == guess.CONTENT for column in columns):
        return bool(table.having("depth") or headed)
    slices = [SLICE.search(column.name) for column in headed]
    # V-10-1 and V-10-2 are tags.
    sliced = all(own and own[2] for own in slices) and len({own and own[1] for own in slices}) > 1
    return bool(headed) and (mentions(table.columns[0], "core") or sliced)


def holds_costs(table: Table) -> bool:
    columns = columns_of(table)
    costs = [columns[index] for index in table.having("cost")]
    return any(
        column.meaning == "cost" and not conversion(column.unit, "mm") for column in costs
    ) and not _measured(columns)


def holds_failures(table: Table) -> bool:
    told = [table.uses[index].form for index in table.having("failed")]
    told += [
        table.columns[i] for i in table.having("time") if mentions(table.columns[i], "failure")
    ]
    told += [table.uses[index].form for index in table.having("count")]
    # A log names each unit many times.
    names = [labels(table, index) for index in table.having("name")]
    worded = any(not Column(table, index).holds_numbers for index in table.having("failed"))
    if worded and 2 * len(set(zip(*names, strict=True))) >= len(table) * bool(names):
        told.append("failed")
    # Beside numbers that nothing explains, two dates are sooner those of building and inspection.
    spare = (Column(table, index) for index in table.having("unknown"))
    unexplained = any(column.holds_numbers and not column.is_whole for column in spare)
    spans = len(table.having("commissioned", "time")) > 1 and not unexplained
    lives = table.having("last_working") or any(told) or spans
    return bool(lives and table.having("time", "last_working")) and not _measured(columns_of(table))


def holds_fleet_with_failures(table: Table) -> bool:
    if not all(map(table.having, ("failed", "name", "time", "reading"))) or table.having(*LIMITS):
        return False
    rows = np.bincount(numbered(labels(table, table.having("name")[0])))
    return bool(np.median(rows) > 2)


def holds_log(table: Table) -> bool:
    """Readings at several times, or one dated survey of walls."""
    readings = [table.uses[index] for index in table.having("reading")]
    times: set[object] = {use.time or use.visit for use in readings if use.time or use.visit}
    for index in table.having("time"):
        times |= set(labels(table, index)) - {None}
    walls = any(mentions(use.of, "thickness") for use in readings)
    if not readings or not times or walls:
        return bool(readings and times)
    names = [labels(table, index) for index in table.having("name", "spot")]
    again = not names or len(set(zip(*names, strict=True))) <= len(table) / 2
    return len(times) > 1 and (again or any(use.time or use.visit for use in readings))


def _measured(columns: list[Column]) -> bool:
    """Whether anything is headed as a reading or its limit."""
    worded = (
        c
        for c in columns
        if c.meaning in ("loss", "initial", *LIMIT_WORDS[:2])
        or mentions(c.name, "thickness", "carbonation")
    )
    surveys = sum(bool(c.dated) and c.holds_numbers and c.meaning != "cost" for c in columns)
    return surveys > 1 or any(column.holds_numbers for column in worded)
