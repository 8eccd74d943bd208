"""The inspection records of like units, as wear from 0 when new to 1 at the limit."""

from dataclasses import dataclass

import numpy as np

from resurs_app.language import _, say
from resurs_app.messages import Message, Rank, UserError
from resurs_app.register.columns import FromColumn
from resurs_app.register.faults import raise_first
from resurs_app.register.histories import Histories
from resurs_app.register.records.failure_flags import read_status
from resurs_app.register.register import Register
from resurs_app.tables.table import listed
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


def read_records(register: Register, new_value: float | None, limit: float | None) -> UnitRecords:
    """A `new_value` or `limit` that is not typed comes from the table, where that gives it."""
    table, commissioned = register.table, register.request.commissioned
    (readings,), owner = register.values.values(), register.elements.of_reading
    value = (readings.low + readings.high) / 2
    born = Histories(register, commissioned).new_at()[owner]
    time = register.time - np.where(np.isnan(born), register.least(register.time)[owner], born)

    def column(*keys: str) -> Floats:
        name = next((table.columns[index] for index in table.having(*keys)), None)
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
    for index in table.having("failed"):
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
    return [Message("records_past_limit", text, ("records",), rank=Rank.UNSAFE)] if over else []
