"""A column as numbers in one unit, whether its cells came from a file or a keyboard."""

import math
import re
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from typing import NamedTuple, cast

import numpy as np

from resurs_app.language import N_, say
from resurs_app.messages import Message, Rank
from resurs_app.register.cells.doubtful_numbers import (
    settle_commas,
    settle_shares,
    settle_stand_ins,
)
from resurs_app.register.cells.to_one_unit import restate
from resurs_app.register.cells.units import stated_unit, unit_named
from resurs_app.register.columns import column_title, label, labels
from resurs_app.register.faults import cell_fault, missing_notes, raise_first
from resurs_app.tables.numbers import DOUBT, parse_plain
from resurs_app.tables.quantities import Quantity, parse_quantity
from resurs_app.tables.table import Cell, Table, quoted
from resurs_app.tables.units import split_unit
from resurs_app.tables.written import as_bound, bare, is_remark, parse_written
from resurs_engine.arrays import Floats

_WITH_ASIDE = re.compile(r"([^()]*\d[^()]*?) ?\((\d*[^\d()]*[^\W\d]{3}[^()]*)\)")
_MORE_THAN_A_NUMBER = re.compile(r"[^-0-9.,\n]|,\d{3}(?!\d)")
# The shares of the detection limit between which a reading below it is taken to lie.
_BELOW = {"range": (0.0, 1.0), "zero": (0.0, 0.0), "half": (0.5, 0.5), "limit": (1.0, 1.0)}
_BELOW_NOTES = {
    "range": N_(
        "Readings of “{column}” below the detection limit ({count}) are taken as the range from "
        "zero to that limit."
    ),
    "zero": N_("Readings of “{column}” below the detection limit ({count}) are taken as zero."),
    "half": N_(
        "Readings of “{column}” below the detection limit ({count}) are taken as half that limit."
    ),
    "limit": N_(
        "Readings of “{column}” below the detection limit ({count}) are taken as that limit."
    ),
}
_FAULTS = {
    "bad_cell": N_(
        "Row {row}, column “{column}”: “{cell}” is not a number. Correct it, or clear it if there "
        "is no reading."
    ),
    "open_ended": N_(
        "Row {row}, column “{column}”: “{cell}” does not say how bad it is. Write the worst value "
        "that it may have."
    ),
    "ambiguous_decimal": N_(
        "Row {row}, column “{column}”: “{cell}” may hold a decimal mark or a thousands mark. "
        "Retype it, or import the file again and choose the decimal mark (project key "
        "“reading”: “decimal”, comma or point)."
    ),
    "below_limit": N_(
        "Row {row}, column “{column}”: “{cell}” is below the detection limit. Choose the value to "
        "use under “Readings below the detection limit” (project key “below_limit”: zero, half "
        "or limit)."
    ),
    "detection_limit": N_(
        "Row {row}, column “{column}”: “{cell}” does not say what the detection limit is. Enter "
        "it under “Detection limit” (project key “detection_limit”), or write it in the cell, "
        "as in <0.05."
    ),
}


@dataclass(frozen=True)
class Rules:
    """How to read a column. `unit` is the one wanted, and `near` are values of the size expected.

    `below` says what stands for a reading below the `detection_limit`. `beside` is a unit that
    other columns of the same readings state. `sign` is the way of wear: of several numbers in a
    cell, the worst counts. With `remarks`, words alone are a reading that was skipped.
    """

    unit: str = ""
    below: str = "ask"
    detection_limit: float | None = None
    near: Sequence[float] = ()
    beside: str = ""
    sign: int = 0
    remarks: bool = False
    in_inches: bool = False


@dataclass
class Values:
    """Each row's value as a range; NaN where it is missing, or bad and so among `faults`.

    `remarks` stand in place of readings, or in brackets after them. A value among `open_ended` may
    be worse than it says, as <3 under a lower limit: the fault holds unless it is past that limit
    already. `superseded` values were copies, or were corrected by a later source.
    """

    low: Floats
    high: Floats
    faults: dict[int, Message] = field(default_factory=dict)
    notes: list[Message] = field(default_factory=list)
    unit: str = ""
    remarks: dict[int, str] = field(default_factory=dict)
    open_ended: dict[int, Message] = field(default_factory=dict)
    superseded: dict[int, float] = field(default_factory=dict)


class _Cell(NamedTuple):
    """With neither a value nor the code of a fault, it is a remark. So is an `aside`."""

    low: float = math.nan
    high: float = math.nan
    unit: str = ""
    fault: str = ""
    censored: bool = False
    aside: str = ""


_AS_THEY_ARE = Rules()


def column_values(table: Table, index: int, rules: Rules = _AS_THEY_ARE) -> Values:
    """A bad cell is among the `faults`, so that a survey can go on; a doubt about all is raised."""
    cells = _cells(table, index)
    low = plain_values(cells)
    found = Values(low, low.copy())
    others = np.flatnonzero(np.isnan(low)).tolist()
    texts = {row: text for row in others if (text := label(cells[row])) is not None}
    own_unit = split_unit(table.heading(index))[1]
    unit = stated_unit(table, index) or unit_named(rules.unit)
    rules = replace(rules, in_inches=unit == "in" or (rules.in_inches and not unit))
    side = {"upper_limit": 1, "lower_limit": -1}.get(table.use(index).role)
    # "Not under 4" is a fault among upper limits.
    plain = {text: as_bound(text) for text in set(texts.values())}
    parsed = {
        text: _parsed(number if own == side else text, own_unit, rules)
        if own in (0, side) or not side
        else _Cell(fault="bad_cell")
        for text, (number, own) in plain.items()
    }
    units: dict[int, str] = {}
    censored = 0
    for row, text in texts.items():
        cell = parsed[text]
        fault = cell.fault and cell_fault(cell.fault, _FAULTS[cell.fault], table, row, index)
        if not math.isnan(cell.low):
            low[row], found.high[row] = cell.low, cell.high
            censored += cell.censored
            if cell.unit:
                units[row] = cell.unit
            if cell.aside:
                found.remarks[row] = cell.aside
            if fault:
                found.open_ended[row] = fault
        elif fault:
            found.faults[row] = fault
        else:
            found.remarks[row] = text

    factors = settle_commas(table, index, cells, found.high, rules.near)
    factors *= settle_shares(table, index, found.high, rules.unit, rules.near)
    skipped = settle_stand_ins(table, index, found.high * factors, rules.unit)
    factors[skipped] = math.nan
    present = ~np.isnan(found.high * factors)
    restated = restate(table, index, units, present, rules.unit, rules.beside)
    for ends_of_range in (found.low, found.high):
        ends_of_range[:] = restated.applied(ends_of_range * factors)
    found.faults |= restated.faults
    found.unit = restated.unit
    worded = (row for row in found.remarks if math.isnan(found.low[row]))
    missing = sorted([*(row for row in others if row not in texts), *skipped, *worded])
    found.notes = [*missing_notes(table, index, missing), *restated.notes]
    if censored:
        column = quoted(column_title(table, index))
        note = say(_BELOW_NOTES[rules.below], column=column, count=censored)
        found.notes.append(Message("below_detection_limit", note, (table.key,), rank=Rank.ROUTINE))
    return found


def sound_values(table: Table, index: int, rules: Rules = _AS_THEY_ARE) -> Values:
    """As `column_values`, but the first bad cell is an error."""
    found = column_values(table, index, rules)
    raise_first(found.faults)
    return found


def holds_numbers(table: Table, index: int) -> bool:
    """Whether most of the first cells that hold anything are numbers."""
    votes = seen = 0
    for cell in table.cells[index]:
        if isinstance(cell, str) and (text := label(cell)):
            votes += 1 if parse_quantity(text) else -1
        elif isinstance(cell, int | float):
            votes += 1
        else:
            continue
        if (seen := seen + 1) == 100:
            break
    return votes > 0


def _cells(table: Table, index: int) -> Sequence[Cell]:
    """The reader's numbers, unless the text that they came from says more, such as a unit."""
    written = table.written.get(index)
    for signs in table.having("less_than"):
        if table.uses[signs].of == table.columns[index] and abs(signs - index) <= 2:
            pairs = zip(labels(table, signs), labels(table, index), strict=True)
            return [text and _signed(sign, text) for sign, text in pairs]
    if written and _MORE_THAN_A_NUMBER.search("\n".join(written)):
        return written
    return table.cells[index]


def plain_values(cells: Sequence[Cell]) -> Floats:
    """The cells that are bare numbers, found quickly; NaN for those that need a closer look."""
    rows: list[int] = []
    others = cells
    kinds = set(map(type, cells))
    if kinds == {str} and (plain := parse_plain(cast(Sequence[str], cells))):
        return np.array(plain)
    if str in kinds:
        rows = [row for row, cell in enumerate(cells) if cell and isinstance(cell, str)]
        others = [None if isinstance(cell, str) else cell for cell in cells]
    try:
        values = np.array(others, dtype=float)
    except OverflowError:
        return np.full(len(cells), math.nan)
    if plain := parse_plain([cast(str, cells[row]) for row in rows]):
        values[rows] = plain
    values[np.isinf(values)] = math.nan
    return values


def _signed(sign: str | None, text: str) -> str:
    """Any code but a sign of its own stands for "less than"."""
    return text if sign in (None, "=") else f"{sign if sign in ('>', '≥') else '<'}{text}"


def _parsed(text: str, own_unit: str, rules: Rules) -> _Cell:
    if quantity := parse_quantity(text, own_unit) or parse_quantity(bare(text), own_unit):
        return _of_quantity(quantity, rules)
    written = parse_written(text, own_unit, rules.in_inches)
    if written is None or (written.low < written.high and not rules.sign):
        if text.endswith(DOUBT):
            return _Cell(fault="ambiguous_decimal")
        if rules.remarks and (noted := _WITH_ASIDE.fullmatch(text)):
            cell = _parsed(noted[1], own_unit, replace(rules, remarks=False))
            return cell._replace(aside=noted[2])
        return _Cell() if rules.remarks and is_remark(text) else _Cell(fault="bad_cell")
    worst = written.high if rules.sign > 0 else written.low
    if written.above and not rules.sign:
        return _Cell(fault="open_ended")
    return _Cell(worst, worst, written.unit, "open_ended" * (written.above and rules.sign > 0))


def _of_quantity(quantity: Quantity, rules: Rules) -> _Cell:
    value = rules.detection_limit if quantity.value is None else quantity.value
    if value is None or (quantity.value is None and not 0 < value < math.inf):
        return _Cell(fault="detection_limit")
    if not quantity.below:
        return _Cell(value, value, quantity.unit)
    if value <= 0:
        return _Cell(fault="bad_cell")
    if rules.below in _BELOW:
        low, high = _BELOW[rules.below]
        return _Cell(low * value, high * value, quantity.unit, censored=True)
    return (
        _Cell(value, value, quantity.unit, "below_limit")
        if rules.sign < 0
        else _Cell(fault="below_limit")
    )
