"""Profiles of chloride against depth: a row for each slice, or a column for each slice or core."""

import re
from collections.abc import Collection, Sequence
from dataclasses import dataclass, replace

import numpy as np

from resurs_app.language import N_, _
from resurs_app.register.columns import (
    ambiguous_column,
    is_filled,
    label,
    missing_column,
    purpose_of,
    topic_of,
)
from resurs_app.register.faults import cell_fault, question
from resurs_app.register.register import Register
from resurs_app.register.request import Request
from resurs_app.register.units import conversion, unit_named
from resurs_app.register.values import Rules, column_values, holds_numbers
from resurs_app.tables.headings import role_of
from resurs_app.tables.numbers import parse_number
from resurs_app.tables.table import Cell, Table
from resurs_engine.arrays import Bools, Floats

_NUMBER = r"\d{1,3}(?:[.,]\d+)?"
_SLICE = re.compile(rf"({_NUMBER}) ?(?:(?:[-–—…÷]|\.{{2,3}}|to|до) ?({_NUMBER}))?[ ,(]*([^\W\d]*)")
_LEAST_SLICES = 3
_NO_DEPTH = N_("Row {row} has a reading but no depth. Fill it in or clear the row.")
_REPEATED = N_(
    "Row {row}, column “{column}”: the depth “{cell}” occurs twice in one profile. If these are "
    "different cores, choose the column that names them under “Split into elements by”."
)


@dataclass(frozen=True)
class ProfileLayout:
    """`depth` has one column, or the two ends of a slice; with none, `headed` has the depths."""

    depth: list[int]
    content: list[int]
    headed: Sequence[float] = ()

    @property
    def by_columns(self) -> bool:
        """Whether each column is a core."""
        return bool(self.depth) and len(self.content) > 1


def profile_layout(table: Table, reserved: Collection[int] = ()) -> ProfileLayout:
    """Either list is empty where the table lacks such columns."""
    free = [i for i in range(len(table.columns)) if i not in reserved and is_filled(table, i)]
    topics = {index: topic_of(table.columns[index]) for index in free}
    headed = {i: mm for i in free if (mm := _heading_depth(table.columns[i])) is not None}
    depth = _chosen(table, "depth", [i for i in free if topics[i] == "depth" and i not in headed])
    if not depth and len(headed) >= _LEAST_SLICES:
        return ProfileLayout([], list(headed), list(headed.values()))
    numeric = [i for i in free if holds_numbers(table, i) and not purpose_of(table.columns[i])]
    content = _chosen(table, "chloride", [i for i in free if topics[i] == "chloride"]) or [
        i for i in numeric if not topics[i] and role_of(table.columns[i]) in (None, "value")
    ]
    return ProfileLayout(depth, content)


def is_profile(table: Table) -> bool:
    layout = profile_layout(table)
    if "chloride" in map(topic_of, table.columns):
        return bool(layout.depth or layout.headed)
    if layout.headed and re.match("core|керн", table.columns[0], re.IGNORECASE):
        return True
    slices = (_SLICE.search(table.columns[index]) for index in layout.content)
    return bool(layout.headed) and all(found and found[2] for found in slices)


class Profiles:
    """The register of a table of cores, with the `depth` of each reading in mm."""

    def __init__(self, table: Table, layout: ProfileLayout, request: Request) -> None:
        if not layout.depth and not layout.headed:
            raise missing_column(table, "depth")
        if not layout.content:
            raise missing_column(table, "chloride")
        if len(layout.depth) > 2:
            raise ambiguous_column(table, "depth", layout.depth)
        self._layout, names = layout, list(table.columns)
        for index in layout.content if layout.headed else ():
            # The unit in such a heading is the depth's, not the readings'.
            found = _SLICE.search(names[index])
            names[index] = "–".join(filter(None, found.groups()[:2])) if found else names[index]
        request = replace(
            request,
            reserved=[*request.reserved, *(names[index] for index in layout.depth)],
            columns=layout.content,
            unit_columns=layout.by_columns,
        )
        register = self.register = Register(replace(table, columns=names), request)
        if layout.by_columns and not request.by:
            register.elements = register.elements.apart()
        self.depth = self._depths()

    def check(self, used: Bools) -> None:
        """Refuses the cores whose `used` readings lack a depth, or seem to be several cores."""
        register, table = self.register, self.register.table
        owner, column = register.elements.of_reading, next(iter(self._layout.depth), 0)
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
        register, layout = self.register, self._layout
        if layout.headed:
            return np.repeat(layout.headed, len(register.rows) // len(layout.headed))
        ends = []
        for index in layout.depth:
            cells = list(register.table.cells)
            cells[index] = [_middle(cell) for cell in register.table.texts(index)]
            table = replace(register.table, cells=cells, written={})
            found = column_values(table, index, Rules("mm"))
            register.refuse_rows(found.faults)
            register.notes += [note for note in found.notes if note.code == "converted"]
            ends.append(found.low[register.rows])
        return np.asarray(np.mean(ends, axis=0))


def _chosen(table: Table, role: str, found: list[int]) -> list[int]:
    """A column that bears the role's own name was chosen for it."""
    return [table.columns.index(role)] if role in table.columns else found


def _middle(cell: Cell) -> Cell:
    """A slice such as 10-20 stands at its middle."""
    found = _SLICE.fullmatch(label(cell) or "")
    if not found or not found[2]:
        return cell
    top, bottom = (parse_number(end) or 0 for end in found.groups()[:2])
    return f"{(top + bottom) / 2} {found[3]}".strip() if top < bottom else cell


def _heading_depth(heading: str) -> float | None:
    found = _SLICE.search(heading)
    if not found or re.search(r"\d{4}", heading) or role_of(heading):
        return None
    lead, scale = heading[: found.start()].strip(), conversion(unit_named(found[3]), "mm")
    if not (found[2] or scale or not lead) or topic_of(lead) not in (None, "chloride", "depth"):
        return None
    ends = [parse_number(end) or 0 for end in found.groups()[:2] if end]
    return sum(ends) / len(ends) * (scale[0] if scale else 1)
