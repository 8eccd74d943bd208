"""Where each reading lies: a row of a long table, or a cell of a wide one."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from resurs_app.register.columns import missing_column
from resurs_app.register.rows import filled_rows
from resurs_app.tables.table import Table
from resurs_engine.arrays import Ints


@dataclass(frozen=True)
class Slot:
    """One reading in each row of a source: a column for each parameter read at a time and spot."""

    time: str = ""
    spot: str = ""
    visit: int = 0
    source: int = 0
    columns: dict[str, int] = field(default_factory=dict)


class Layout:
    """`rows` and `of_slot` have an item for each reading. A long table has one slot.

    `filled` are the table's rows that hold anything, and `at` each reading's place among them.
    """

    def __init__(self, table: Table, names: Sequence[str]) -> None:
        self.slots = _slots(table, names) if table.columns else []
        self.filled = np.flatnonzero(filled_rows(table) if table.columns else [])
        spans = [origin.rows for origin in table.origins] or [range(len(table))]
        ends = [np.searchsorted(self.filled, [span.start, span.stop]) for span in spans]
        parts = [np.arange(*ends[slot.source]) for slot in self.slots]
        self.at: Ints = np.concatenate([np.zeros(0, np.intp), *parts])
        self.rows: Ints = self.filled[self.at]
        self.of_slot: Ints = np.repeat(np.arange(len(parts)), [len(part) for part in parts])
        self.apart = any(table.use(index).apart for index in self.columns)

    @property
    def dated(self) -> bool:
        """Whether a row may hold several inspections."""
        return any(slot.time or slot.visit for slot in self.slots)

    @property
    def columns(self) -> list[int]:
        return [index for slot in self.slots for index in slot.columns.values()]

    @cached_property
    def sources(self) -> Ints:
        return np.array([slot.source for slot in self.slots], np.intp)[self.of_slot]

    def readings(self, slot: int) -> slice:
        return slice(*np.searchsorted(self.of_slot, [slot, slot + 1]).tolist())


def source_of(table: Table, index: int) -> int:
    """The first source that has the column."""
    return next((n for n, origin in enumerate(table.origins) if index in origin.columns), 0)


def _slots(table: Table, names: Sequence[str]) -> list[Slot]:
    if not names:
        return [Slot(source=source) for source in range(len(table.origins) or 1)]
    slots: dict[tuple[str, str, int, int], list[Slot]] = {}
    for name in names:
        uses = ((index, table.uses[index]) for index in table.having("reading"))
        own = {index: use for index, use in uses if use.of == name and use.form != "pit"}
        if not own:
            raise missing_column(table, name)
        for index, use in own.items():
            key = use.time, use.spot, use.visit, source_of(table, index)
            alike = slots.setdefault(key, [])
            if all(name in slot.columns for slot in alike):
                alike.append(Slot(*key))
            next(slot for slot in alike if name not in slot.columns).columns[name] = index
    return [slot for alike in slots.values() for slot in alike]
