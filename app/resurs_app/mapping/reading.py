"""Guess, read and audit in turn, for each kind of table. The methods come in here."""

import datetime
from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from resurs_app.language.time_units import YEAR
from resurs_app.mapping.audit import records
from resurs_app.mapping.audit.doubts import Doubt, settle
from resurs_app.mapping.audit.names import (
    audit_dates,
    audit_groups,
    audit_nominals,
    audit_spellings,
)
from resurs_app.mapping.audit.notes import audit_notes
from resurs_app.mapping.audit.numbers import audit_numbers
from resurs_app.mapping.audit.rates import hidden_rates, stated_rates
from resurs_app.mapping.audit.remarks import audit_remarks
from resurs_app.mapping.audit.resets import audit_resets
from resurs_app.mapping.audit.shares import audit_shares
from resurs_app.mapping.audit.sizes import audit_limit_units, audit_sizes, audit_units
from resurs_app.mapping.audit.standing import Standing
from resurs_app.mapping.evidence import Column, columns_of
from resurs_app.mapping.guess import tables as guess
from resurs_app.mapping.mapped import Guess, mapped
from resurs_app.register.cells.units import conversion
from resurs_app.register.columns import FromColumn, labels
from resurs_app.register.elements import JOINT, name_key
from resurs_app.register.naming import SPELLINGS
from resurs_app.register.records.cost_periods import Periods
from resurs_app.register.records.failure_flags import long_counts
from resurs_app.register.records.failures import Failures
from resurs_app.register.records.ledger import Ledger, long_ledger
from resurs_app.register.register import Register
from resurs_app.register.request import Measured, Request
from resurs_app.tables.table import Table
from resurs_app.tables.uses import LIMITS


def read_readings(table: Table | None, request: Request) -> Register:
    return (
        Register(None, request)
        if table is None
        else _register(table, guess.guess_readings, request)
    )


def read_fleet(table: Table, request: Request) -> Register:
    """Each unit is an element. With no parameter named, the table's first and its limits."""
    own = mapped(table, guess.guess_fleet, request)
    names = [index for index in own.having("name") if len(set(labels(own, index)) - {None}) > 1]
    request = replace(request, by=request.by or [own.columns[index] for index in names])
    if not request.measured:
        start = next((FromColumn(own.columns[i]) for i in own.having("commissioned")), None)
        request = replace(
            request, measured=measured_in(own)[:1] or [Measured("reading")], commissioned=start
        )
    register = Register(own, request, len(table.columns))
    if register.layout.apart:
        register.elements = register.elements.apart()
    return _audited(register)


def unit_names(table: Table) -> list[str]:
    """Those of a fleet, to pick from, found without reading the numbers."""
    request = Request(unit=YEAR, inspected=None, measured=[Measured("value")], history=True)
    own = mapped(table, guess.guess_fleet, request)
    names = zip(*(labels(own, index) for index in own.having("name")), strict=True)
    found = [JOINT.join(map(str, name)) for name in dict.fromkeys(names) if None not in name]
    if table.meanings.get(SPELLINGS) == "same":
        first = {name_key(name): name for name in reversed(found)}
        found = [name for name in found if first[name_key(name)] == name]
    return found or [use.spot for use in own.uses if use.apart]


def read_cores(table: Table, request: Request) -> Register:
    request = replace(request, measured=[Measured(guess.CONTENT)])
    register = Register(mapped(table, guess.guess_cores, request), request, len(table.columns))
    columns = columns_of(register.table)
    lengths = [c for c in columns if register.table.uses[c.index].role != "reading"]
    doubts = [*records.audit_cores(columns), *audit_units(lengths, request.unit.key)]
    return _settled(register, [*doubts, *_of_elements(columns, register, [])])


def read_failures(table: Table, request: Request, began: datetime.datetime | None) -> Failures:
    own = long_counts(mapped(table, guess.guess_failures, request))
    units, columns = Failures(own, request.unit, request.inspected, began), columns_of(own)
    doubts = [
        *records.audit_failures(columns, units, bool(began)),
        *audit_units(columns, request.unit.key),
        *audit_notes(own),
    ]
    settle(own, doubts, units.notes)
    units.notes += own.notes
    return units


def read_ledger(
    table: Table, request: Request, summing: str | float | None, end: datetime.datetime | None
) -> tuple[Register, Ledger]:
    """Several machines' expenses may be added up, but their periods' costs are never averaged."""
    own = long_ledger(mapped(table, guess.guess_ledger, request))
    names = [index for index in own.having("name") if len(set(labels(own, index)) - {None}) > 1]
    if not request.by and summing in (None, "none"):
        request = replace(request, by=[own.columns[index] for index in names])
    register = Register(own, request, len(table.columns))
    ledger, columns = Ledger(register, summing, end), columns_of(own)
    doubts = [*records.audit_ledger(columns, ledger, register), *audit_notes(own)]
    _settled(register, [*doubts, *audit_units(columns, request.unit.key)])
    return register, ledger


def read_periods(register: Register, ledger: Ledger, machine: int, limit: float | None) -> Periods:
    table, periods = register.table, ledger.periods(machine)
    doubts = [*records.audit_last_period(table, ledger, periods)]
    doubts += records.audit_cost_limit(table, periods, limit) if limit else ()
    settle(replace(table, doubts=()), doubts, periods.notes)
    return periods


def measured_in(table: Table) -> list[Measured]:
    """The parameters of a mapped table, each with the columns of its limits."""
    found = []
    for name in dict.fromkeys(table.uses[index].of for index in table.having("reading")):
        own = sorted(table.having(*LIMITS, "initial"), key=lambda index: table.uses[index].titled)
        columns = {
            table.uses[i].role: FromColumn(table.columns[i])
            for i in own[::-1]
            if table.uses[i].of == name
        }
        lower, upper, initial = map(columns.get, (*LIMITS, "initial"))
        found.append(Measured(name, "", (), lower, upper, initial))
    return found


def _register(table: Table, rule: Guess, request: Request) -> Register:
    return _audited(Register(mapped(table, rule, request), request, len(table.columns)))


def _audited(register: Register) -> Register:
    request, columns = register.request, columns_of(register.table)
    if request.without_latest or not request.measured:
        return _settled(register, [])
    standings = [Standing(register, measured) for measured in request.measured]
    register.stated_rates = [
        rate
        for own in standings
        for find in (stated_rates, hidden_rates)
        for rate in find(columns, own)
    ]
    sizes = [doubt for standing in standings for doubt in audit_sizes(columns, standing)]
    sizes = [doubt for own in standings[:1] for doubt in audit_shares(columns, own)] or sizes
    if register.table.origins or not sizes:
        sizes = [doubt for own in standings for doubt in audit_limit_units(own)] or sizes
    # A word after a parameter that is no length is its own unit, and the limit's.
    lengths = {s.name for s in standings if conversion(s.unit, "mm")}
    measures = [c for c in columns if register.table.uses[c.index].of in ("", *lengths)]
    doubts = [*audit_units(measures, request.unit.key), *sizes, *audit_resets(register)]
    # Margins mean nothing while the size of the readings is in doubt.
    doubts += [] if sizes and not register.table.from_format else audit_numbers(columns, standings)
    return _settled(register, [*doubts, *_of_elements(columns, register, standings)])


def _of_elements(
    columns: Sequence[Column], register: Register, standings: Sequence[Standing]
) -> Iterator[Doubt]:
    spent = np.zeros(len(register.elements), bool)
    for standing in standings:
        spent |= standing.margin <= 0
    yield from audit_spellings(register)
    yield from audit_groups(columns, register)
    yield from audit_nominals(columns, register)
    yield from audit_dates(columns, register)
    yield from audit_notes(register.table, register)
    yield from audit_remarks(columns, register, spent)


def _settled(register: Register, doubts: Sequence[Doubt]) -> Register:
    if not register.request.without_latest:
        settle(register.table, doubts, register.notes, register.elements)
    register.notes += register.table.notes
    return register
