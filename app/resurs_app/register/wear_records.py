"""The inspection records of like units, as wear from 0 when new to 1 at the limit."""

import datetime
from dataclasses import dataclass, replace

import numpy as np

from resurs_app.language import _, say
from resurs_app.language.time_units import TimeUnit
from resurs_app.messages import Message, UserError
from resurs_app.register.columns import FromColumn, best_matches
from resurs_app.register.failure_flags import read_status, status_column
from resurs_app.register.faults import raise_first
from resurs_app.register.fleet import read_fleet
from resurs_app.register.histories import Histories
from resurs_app.register.proposal import Row, propose
from resurs_app.register.register import Register
from resurs_app.register.request import Measured, Request
from resurs_app.tables.headings import role_of
from resurs_app.tables.table import Table, listed
from resurs_engine.arrays import Bools, Floats
from resurs_engine.maintenance import WearRecords


@dataclass(frozen=True)
class UnitRecords:
    """`scale` is the reading when new and at the limit, where all units have the same.

    `last_wear` has the units that have not failed, by name.
    """

    wear: WearRecords
    scale: tuple[float, float] | None
    last_wear: dict[str, float]
    notes: list[Message]


def read_records(
    table: Table,
    unit: TimeUnit,
    inspected: datetime.date | None,
    new_value: float | None,
    limit: float | None,
) -> UnitRecords:
    """A `new_value` or `limit` that is not typed comes from the table, where that gives it."""
    # A column of replacements, or of units numbered 0 and 1, only looks like one of failures.
    known = [i for i, name in enumerate(table.columns) if role_of(name) not in (None, "failed")]
    flags = [] if (status := status_column(table, known)) is None else [status]
    register, parameter, commissioned = _register(table, unit, inspected, flags)
    (readings,), owner = register.values.values(), register.elements.of_reading
    value = (readings.low + readings.high) / 2
    born = Histories(register, commissioned).new_at()[owner]
    time = register.time - np.where(np.isnan(born), register.least(register.time)[owner], born)

    def column(*keys: str) -> Floats:
        name = next((parameter[key] for key in keys if key in parameter), None)
        return register.extremes(FromColumn(name) if name else np.nan, readings.unit).lo[owner]

    new = column("initial") if new_value is None else np.full(len(value), new_value)
    if (when_new := (register.time == born) & ~np.isnan(value)).any():
        new = np.where(np.isnan(new), np.median(value[when_new]), new)
    end = column("lower_limit", "upper_limit") if limit is None else np.full(len(value), limit)
    raise_first(register.elements.errors)
    for key, ends in (("new_value", new), ("limit", end)):
        if np.isnan(ends).any():
            raise UserError("missing", _("With it, the records can be turned into wear."), (key,))
    if (new == end).any():
        raise UserError(
            "limit_equals_new", _("It must differ from the reading when new."), ("limit",)
        )
    wear = (value - new) / (end - new)
    failed = np.zeros(len(wear), bool)
    for index in flags:
        states, notes = read_status(register.table, index)
        failed = states[register.rows] == 1
        register.notes += notes
    unborn = np.isnan(born) & (
        register.time == register.least(np.where(register.read, register.time, np.nan))[owner]
    )
    records = WearRecords(
        owner, np.maximum(time, 0), wear, failed=failed, replaced=register.marks.replaced | unborn
    )
    scale = (float(new[0]), float(end[0])) if not np.ptp(new) and not np.ptp(end) else None
    last = _last_wear(register, wear, failed)
    return UnitRecords(records, scale, last, [*_past_limit(last), *register.notes])


def _register(
    table: Table, unit: TimeUnit, inspected: datetime.date | None, flags: list[int]
) -> tuple[Register, Row, FromColumn | None]:
    proposal, flagged = propose(table), [table.columns[index] for index in flags]
    found = [row for row in proposal.parameters if row["name"] not in flagged]
    named = best_matches("value", [row["name"] for row in found])
    parameter = found[named[0]] if named else found[0] if len(found) == 1 else {"name": "reading"}
    columns = [parameter.get(key) for key in ("initial", "lower_limit", "upper_limit")]
    request = Request(
        unit=unit,
        inspected=inspected,
        measured=[Measured(parameter["name"], parameter.get("unit", ""))],
        reserved=[*filter(None, [*columns, proposal.commissioned]), *flagged],
        history=True,
    )
    by = [proposal.by] if isinstance(proposal.by, str) else proposal.by or ()
    side_by_side = not by and len(found) > 1 and not named
    register = (
        read_fleet(table, request) if side_by_side else Register(table, replace(request, by=by))
    )
    return register, parameter, FromColumn(proposal.commissioned) if proposal.commissioned else None


def _last_wear(register: Register, wear: Floats, failed: Bools) -> dict[str, float]:
    since = register.last_times[register.elements.of_reading]
    last = register.greatest(np.where(register.time == since, wear, np.nan))
    gone = register.greatest((failed & (register.time >= since)).astype(float)) > 0
    return {
        register.elements.names[e]: float(last[e]) for e in np.flatnonzero(~gone & ~np.isnan(last))
    }


def _past_limit(last_wear: dict[str, float]) -> list[Message]:
    over = [name for name, wear in last_wear.items() if wear >= 1]
    text = say(
        "At their last reading, these were at or past the limit: {names}. Deal with them now or, "
        "if they are out of service, put 1 for them in a column “Failed”.",
        names=listed(over, 8),
    )
    return [Message("records_past_limit", text, ("records",))] if over else []
