"""Profiles of chloride against depth: a row for each slice, or a column for each slice or core."""

import re

import numpy as np

from resurs_app.language import N_, _
from resurs_app.register.cells.values import Rules, column_values
from resurs_app.register.columns import (
    ambiguous_column,
    label,
    missing_column,
)
from resurs_app.register.faults import cell_fault, question
from resurs_app.register.register import Register
from resurs_app.tables.numbers import parse_number
from resurs_app.tables.table import Cell
from resurs_engine.arrays import Bools, Floats

_NUMBER = r"\d{1,3}(?:[.,]\d+)?"
SLICE = re.compile(
    rf"({_NUMBER}) ?(?:(?:[-–—…÷]|\.{{2,3}}|[^\W\d]{{2}}(?= \d)) ?({_NUMBER}))?[ ,(]*([^\W\d]*)"
)
_NO_DEPTH = N_("Row {row} has a reading but no depth. Fill it in or clear the row.")
_REPEATED = N_(
    "Row {row}, column “{column}”: the depth “{cell}” occurs twice in one profile. If these are "
    "different cores, choose the column that names them under “Split into elements by”."
)


class Profiles:
    """The `depth` of each reading in the register of a table of cores, in mm."""

    def __init__(self, register: Register) -> None:
        self.register, table = register, register.table
        self._columns = table.having("depth")
        if len(self._columns) > 2:
            raise ambiguous_column(table, "depth", self._columns)
        self.depth = self._depths()

    def check(self, used: Bools) -> None:
        """Refuses the cores whose `used` readings lack a depth, or seem to be several cores."""
        register, table = self.register, self.register.table
        owner, column = register.elements.of_reading, next(iter(self._columns), 0)
        for reading in np.flatnonzero(used & np.isnan(self.depth)).tolist():
            fault = cell_fault("no_depth", _NO_DEPTH, table, int(register.rows[reading]), column)
            register.elements.refuse(int(owner[reading]), fault)
        order = np.flatnonzero(used)[np.lexsort((self.depth[used], owner[used]))]
        twins = order[1:][(np.diff(owner[order]) == 0) & (np.diff(self.depth[order]) == 0)]
        for reading in twins.tolist() if "repeated depths" not in table.meanings else ():
            row = int(register.rows[reading])
            doubt = cell_fault("repeated_depth", _REPEATED, table, row, column)
            answers = {"one core": _("They are repeat tests of one core")}
            register.elements.refuse(
                int(owner[reading]), question(doubt, table, "repeated depths", answers)
            )

    def _depths(self) -> Floats:
        register, table = self.register, self.register.table
        if not self._columns:
            uses = [table.uses[min(slot.columns.values())] for slot in register.layout.slots]
            depths = [parse_number(use.depth) for use in uses]
            if None in depths:
                raise missing_column(table, "depth")
            return np.array(depths, float)[register.layout.of_slot]
        ends = []
        for index in self._columns:
            middles = table.with_column(index, [_middle(cell) for cell in table.texts(index)])
            found = column_values(middles, index, Rules("mm"))
            register.refuse_rows(found.faults)
            register.notes += [note for note in found.notes if note.code == "converted"]
            ends.append(found.low[register.rows])
        return np.asarray(np.mean(ends, axis=0))


def _middle(cell: Cell) -> Cell:
    """A slice such as 10-20 stands at its middle."""
    found = SLICE.fullmatch(label(cell) or "")
    if not found or not found[2]:
        return cell
    top, bottom = (parse_number(end) or 0 for end in found.groups()[:2])
    return f"{(top + bottom) / 2} {found[3]}".strip() if top < bottom else cell
