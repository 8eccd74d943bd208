"""One parameter's readings, gathered from its columns as values in one unit."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from resurs_app.language import N_, say, say_count
from resurs_app.messages import Message, Rank
from resurs_app.register.cells.units import stated_unit, unit_named
from resurs_app.register.cells.values import Rules, Values, column_values
from resurs_app.register.faults import cell_fault
from resurs_app.register.layout import Layout, source_of
from resurs_app.register.request import Measured, Request
from resurs_app.tables.table import Table, quoted
from resurs_engine.arrays import Floats

_SHARES = ("share", "lost_share", "gained_share")
_NO_NOMINAL = N_(
    "Row {row}, column “{column}”: to turn “{cell}” into a value, the value when new is needed."
)


def read_parameter(
    table: Table,
    layout: Layout,
    request: Request,
    measured: Measured,
    when_new: Callable[[str], Floats],
) -> Values:
    """All is by reading. `when_new` gives each one's value when new, in a unit."""
    own = {
        n: s.columns[measured.name]
        for n, s in enumerate(layout.slots)
        if measured.name in s.columns
    }
    plain = [index for index in own.values() if table.uses[index].form not in _SHARES]
    stated = {index: unit for index in plain if (unit := stated_unit(table, index))}
    wanted = measured.unit or next(iter(stated.values()), "")
    rules = Rules(wanted, request.below, request.detection_limit, measured.near, sign=measured.sign)
    rules = replace(rules, remarks=True, in_inches=0 < max(measured.near, default=0) < 2)
    found = Values(*np.full((2, len(layout.rows)), np.nan))
    blanks = 0
    for number, index in own.items():
        readings, form = layout.readings(number), table.uses[index].form
        rows = layout.rows[readings]
        others = (u for i, u in stated.items() if source_of(table, i) == source_of(table, index))
        own_rules = replace(rules, beside=next((u for u in others if u != unit_named(wanted)), ""))
        if form:
            own_rules = replace(own_rules, sign=rules.sign if form == "share" else 1)
        if form in _SHARES:
            own_rules = replace(own_rules, unit="%", beside="")
        cells = column_values(table, index, own_rules)
        rules = replace(rules, unit=rules.unit or (cells.unit if index in plain else ""))
        low, high = cells.low[rows], cells.high[rows]
        blanks += int(np.isnan(low).sum())
        if form:
            new = when_new(rules.unit)[readings]
            for row in rows[np.isnan(new) & ~np.isnan(low)].tolist():
                cells.faults[row] = cell_fault("no_value", _NO_NOMINAL, table, row, index)
            low, high = np.sort([from_new(form, new, ends) for ends in (low, high)], axis=0)
        found.low[readings], found.high[readings] = low, high
        _gather(found, cells, rows, readings.start)
        found.notes += [n for n in cells.notes if len(own) == 1 or n.code != "missing_readings"]
    if len(own) > 1 and blanks:
        found.notes.append(_blanks_note(table, blanks))
    found.unit = rules.unit
    _take_off_pits(table, layout, measured.name, found)
    return found


def from_new(form: str, new: Floats, values: Floats) -> Floats:
    """Rounded, or 10 − 4.1 would miss a limit of 5.9."""
    change = np.abs(values) if form.startswith("gain") else -np.abs(values)
    if form not in _SHARES:
        return np.round(new + change, 12)
    return np.round(new * (values if form == "share" else 100 + change) / 100, 12)


def _gather(found: Values, cells: Values, rows: np.ndarray, first: int) -> None:
    """What a column says by row, by reading instead."""
    told = [*cells.faults, *cells.remarks, *cells.open_ended]
    for place in np.flatnonzero(np.isin(rows, told)).tolist() if told else ():
        row = int(rows[place])
        if row in cells.faults:
            found.faults[first + place] = cells.faults[row]
        if row in cells.remarks:
            found.remarks[first + place] = cells.remarks[row]
        if row in cells.open_ended:
            found.open_ended[first + place] = cells.open_ended[row]


def _take_off_pits(table: Table, layout: Layout, name: str, found: Values) -> None:
    for index in table.having("reading"):
        use = table.uses[index]
        if (use.of, use.form) != (name, "pit"):
            continue
        depths = column_values(table, index, Rules(found.unit, sign=1))
        own = [slot for slot in layout.slots if slot.source == source_of(table, index)]
        # Pits of 2025 belong to the survey of 2025-10-07; those of no survey, to every one.
        dated = [slot for slot in own if use.time in slot.time and slot.visit == use.visit]
        exact = [slot for slot in dated if slot.time == use.time]
        for number, slot in enumerate(layout.slots):
            if any(slot is other for other in exact or dated or own):
                readings = layout.readings(number)
                deep = np.abs(np.nan_to_num(depths.high[layout.rows[readings]]))
                for ends in (found.low, found.high):
                    ends[readings] = np.round(ends[readings] - deep, 12)
                _gather(found, depths, layout.rows[readings], readings.start)
        text = say("“{column}” is taken off the readings.", column=quoted(table.columns[index]))
        found.notes.append(Message("pits_taken_off", text, (table.key,), rank=Rank.ROUTINE))


def _blanks_note(table: Table, count: int) -> Message:
    text = say_count("{count} empty cell was skipped.", "{count} empty cells were skipped.", count)
    return Message("missing_readings", text, (table.key,), rank=Rank.ROUTINE)
