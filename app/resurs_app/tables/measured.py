"""A column as readings, numbers or names."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import cast

import numpy as np

from resurs_app.language import N_, say, say_count
from resurs_app.messages import Message, UserError
from resurs_app.tables.numbers import DOUBT, is_missing, parse_plain, spell
from resurs_app.tables.quantities import Quantity, column_unit, parse_quantity
from resurs_app.tables.table import Cell, Table, listed, quoted
from resurs_app.tables.units import known_unit, split_unit
from resurs_engine.arrays import Floats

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
    "ambiguous_decimal": N_(
        "Row {row}, column “{column}”: “{cell}” may hold a decimal mark or a thousands mark. "
        "Retype it, or import the file again and choose the decimal mark (project key "
        "“reading”: “decimal”, comma or point)."
    ),
    "mixed_units": N_(
        "Row {row}, column “{column}”: “{cell}” is not in the column's unit, {unit}. Convert it."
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
class Readings:
    """Each row's reading as a range; NaN where it is missing, or bad and so among `faults`."""

    low: Floats
    high: Floats
    faults: dict[int, Message]
    notes: tuple[Message, ...]


@dataclass(frozen=True)
class Numbers:
    """One value per row, NaN where it is missing."""

    values: Floats
    notes: tuple[Message, ...]


def readings(
    table: Table,
    index: int,
    below: str = "ask",
    detection_limit: float | None = None,
    unit: str | None = None,
) -> Readings:
    """Never raises, so that a survey can go on past a bad cell. `unit` is the one expected."""
    return _readings(table, index, below, detection_limit, unit, most_faults=len(table))


def numbers(
    table: Table,
    index: int,
    below: str = "ask",
    detection_limit: float | None = None,
    unit: str | None = None,
) -> Numbers:
    """As `readings`, but the first bad cell is an error; a range counts as its middle."""
    found = _readings(table, index, below, detection_limit, unit, most_faults=1)
    for fault in found.faults.values():
        raise UserError(fault.code, fault.text, fault.field)
    return Numbers(found.low + (found.high - found.low) / 2, found.notes)


def labels(table: Table, index: int) -> list[str | None]:
    """Names as they were written; None where there is none."""
    cells = table.written.get(index, table.cells[index])
    names = {cell: _label(cell) for cell in set(cells)}
    return [names[cell] for cell in cells]


def cell_message(
    code: str, template: str, table: Table, row: int, index: int, **values: object
) -> Message:
    cell = str(table.cells[index][row]).removesuffix(DOUBT)
    place = {"row": str(table.lines[row]), "column": quoted(table.columns[index])}
    text = say(template, cell=quoted(cell), **place, **values)
    return Message(code, text, (table.key, row, index))


def missing_notes(table: Table, index: int, rows: Sequence[int]) -> tuple[Message, ...]:
    """Counts the rows without a value, but for the wholly empty rows of a grid."""
    if len(table.cells) > 1:
        rows = [row for row in rows if any(cells[row] not in (None, "") for cells in table.cells)]
    if not rows:
        return ()
    text = say_count(
        "{count} missing value of “{column}” was skipped (row {rows}).",
        "{count} missing values of “{column}” were skipped (rows {rows}).",
        len(rows),
        column=quoted(table.columns[index]),
        rows=listed([table.lines[row] for row in rows[:6]], 5),
    )
    return (Message("missing_readings", text, (table.key,)),)


def _label(cell: Cell) -> str | None:
    if isinstance(cell, str):
        return None if is_missing(cell) else " ".join(cell.split())
    return None if cell is None else spell(cell)


def _readings(
    table: Table,
    index: int,
    below: str,
    detection_limit: float | None,
    expected_unit: str | None,
    most_faults: int,
) -> Readings:
    cells, name = table.cells[index], table.heading(index)
    low = _plain_values(cells)
    high = low.copy()
    own_unit = split_unit(name)[1]
    others = np.flatnonzero(np.isnan(low)).tolist()
    texts = {row: text for row in others if (text := _label(cells[row])) is not None}
    parsed = {text: parse_quantity(text, own_unit) for text in set(texts.values())}
    unit = column_unit(name, (found.unit for text in texts.values() if (found := parsed[text])))
    faults: dict[int, Message] = {}
    censored = 0
    for row, text in texts.items():
        quantity = parsed[text]
        ends = _ends(text, quantity, unit, below, detection_limit)
        if isinstance(ends, str):
            faults[row] = cell_message(ends, _FAULTS[ends], table, row, index, unit=unit)
            if len(faults) >= most_faults:
                break
        else:
            low[row], high[row] = ends
            censored += bool(quantity and quantity.below)
    notes = missing_notes(table, index, [row for row in others if row not in texts])
    if censored:
        note = say(_BELOW_NOTES[below], column=quoted(table.columns[index]), count=censored)
        notes += (Message("below_detection_limit", note, (table.key,)),)
    if unit and known_unit(expected_unit or "") not in (None, unit):
        note = say(
            "The column “{column}” seems to be in another unit than its limits ({unit}). Nothing "
            "is converted: check both.",
            column=quoted(name),
            unit=expected_unit,
        )
        notes += (Message("other_unit", note, (table.key,)),)
    return Readings(low, high, faults, notes)


def _plain_values(cells: Sequence[Cell]) -> Floats:
    """The cells that are bare numbers, found quickly; NaN for those that need a closer look."""
    rows: list[int] = []
    others = cells
    if str in set(map(type, cells)):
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


def _ends(
    text: str, quantity: Quantity | None, unit: str, below: str, detection_limit: float | None
) -> tuple[float, float] | str:
    """The reading's range, or the code of its fault."""
    if quantity is None:
        return "ambiguous_decimal" if text.endswith(DOUBT) else "bad_cell"
    if quantity.unit and quantity.unit != unit:
        return "mixed_units"
    value = detection_limit if quantity.value is None else quantity.value
    if value is None or (quantity.value is None and not 0 < value < math.inf):
        return "detection_limit"
    if not quantity.below:
        return value, value
    if value <= 0:
        return "bad_cell"
    if below not in _BELOW:
        return "below_limit"
    return _BELOW[below][0] * value, _BELOW[below][1] * value
