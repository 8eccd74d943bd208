"""Bringing a column's values to one unit, from wherever the table states theirs."""

import math
from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from resurs_app.language import N_, say
from resurs_app.language.time_units import TIME_UNITS
from resurs_app.messages import Message, Rank, Reply, UserError
from resurs_app.register.cells.units import (
    conversion,
    stated_unit,
    unit_named,
    unit_text,
)
from resurs_app.register.columns import column_title, labels
from resurs_app.register.faults import cell_fault, question
from resurs_app.tables.table import Table, quoted
from resurs_app.tables.uses import LIMITS
from resurs_engine.arrays import Bools, Floats

_OTHER_UNIT = N_(
    "Row {row}, column “{column}”: “{cell}” is in {stated}, which cannot be converted to {wanted}. "
    "Correct it."
)
_ONE_COLUMN = N_(
    "The column “{column}” states no unit, but one beside it is in {stated}. Which unit is it in?"
)
_ONE_CELL = N_(
    "Row {row}, column “{column}”: “{cell}” states its unit, but other cells do not. Which unit "
    "are those in?"
)


@dataclass(frozen=True)
class Restated:
    """A factor and an offset for each row; NaN in the rows of `faults`."""

    unit: str
    factor: Floats
    offset: Floats
    faults: dict[int, Message]
    notes: list[Message]

    def applied(self, values: Floats) -> Floats:
        changed = np.flatnonzero((self.factor != 1) | (self.offset != 0))
        converted = values[changed] * self.factor[changed] + self.offset[changed]
        # 0.25 in must be exactly 6.35 mm, or a reading at its limit could pass for one short of it.
        distinct, places = np.unique(converted, return_inverse=True)
        values[changed] = np.array([float(f"{value:.14g}") for value in distinct])[places]
        return values


def restate(
    table: Table,
    index: int,
    in_cells: Mapping[int, str],
    present: Bools,
    wanted_text: str,
    beside: str,
) -> Restated:
    """`in_cells` are the units that single cells state. With none wanted, the commonest is."""
    wanted = unit_named(wanted_text, "°c" if wanted_text in ("K", "К", "C", "F") else "")
    of_column = stated_unit(table, index, wanted)
    of_row = {**_from_units_column(table, index, wanted, of_column), **in_cells}
    of_row = {row: unit for row, unit in of_row.items() if present[row]}
    commonest = Counter(of_row.values()).most_common(1)
    unit = wanted or of_column or (commonest[0][0] if commonest else "")
    if not of_column and len(of_row) < present.sum():
        of_column = _of_bare_cells(table, index, of_row, unit, beside)
    if of_column and conversion(of_column, unit) is None:
        raise _inconvertible(table, index, of_column, unit)

    factor, offset = (
        np.full(len(table), part) for part in conversion(of_column, unit) or (1.0, 0.0)
    )
    faults = {}
    for row, stated in of_row.items():
        factor[row], offset[row] = conversion(stated, unit) or (math.nan, 0)
        if math.isnan(factor[row]):
            names = {"stated": unit_text(stated), "wanted": unit_text(unit)}
            faults[row] = cell_fault("mixed_units", _OTHER_UNIT, table, row, index, **names)
    others = {of_column, *of_row.values()} - {unit, ""}
    notes = []
    if converted := sorted(unit_text(other) for other in others if conversion(other, unit)):
        text = say(
            "Values of “{column}” were converted: {stated} → {wanted}.",
            column=quoted(column_title(table, index)),
            stated=converted,
            wanted=unit_text(unit),
        )
        notes.append(Message("converted", text, (table.key,), rank=Rank.ROUTINE))
    return Restated(unit, factor, offset, faults, notes)


def _from_units_column(table: Table, index: int, wanted: str, stated: str) -> dict[int, str]:
    """A column of units speaks for its neighbour, and for other columns of its kind of quantity."""
    columns = table.having("units")
    if not columns or (stated and index + 1 not in columns):
        return {}
    nearest = min(columns, key=lambda other: (other < index, abs(other - index)))
    texts = labels(table, nearest)
    units = {text: unit_named(text, wanted) or text for text in set(texts) if text}
    its_own = abs(nearest - index) == 1 and table.use(index).role not in (*LIMITS, "initial")
    if wanted in TIME_UNITS or not its_own:
        units = {text: unit for text, unit in units.items() if conversion(unit, wanted or "mm")}
        if not wanted and any(abs(other - index) > 1 for other in columns[1:]):
            return {}
    return {row: units[text] for row, text in enumerate(texts) if text in units}


def _of_bare_cells(
    table: Table, index: int, of_row: Mapping[int, str], unit: str, beside: str
) -> str:
    """A unit written in some places may be meant for all, or may mark the exceptions."""
    row = next((row for row, own in of_row.items() if own != unit and conversion(own, unit)), None)
    other = beside if row is None else of_row[row]
    if other == unit or not unit or not conversion(other, unit):
        return ""
    subject, choices = table.columns[index], (unit, other)
    if (meant := table.meanings.get(subject)) in choices:
        return str(meant)
    if row is None:
        text = say(_ONE_COLUMN, column=quoted(subject), stated=unit_text(other))
        doubt = Message("unit_in_doubt", text, (table.key,))
    else:
        doubt = cell_fault("unit_in_doubt", _ONE_CELL, table, row, index)
    raise question(doubt, table, subject, {each: unit_text(each) for each in choices}).error()


def _inconvertible(table: Table, index: int, stated: str, wanted: str) -> UserError:
    text = say(
        "The column “{column}” is in {stated}, which cannot be converted to {wanted}. Correct one "
        "of the two units.",
        column=quoted(table.heading(index)),
        stated=unit_text(stated),
        wanted=unit_text(wanted),
    )
    replies: tuple[Reply, ...] = ()
    if stated in TIME_UNITS and wanted in TIME_UNITS:
        label = say("Count time in {unit}", unit=unit_text(stated))
        replies = (Reply(label, {("time_unit",): stated}),)
    return Message("other_unit", text, (table.key,), replies).error()
