"""Splitting a table into the elements of a survey."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from resurs_app.analysis.task import Task
from resurs_app.language import _, say, say_count
from resurs_app.messages import Message, UserError
from resurs_app.tables.columns import labels
from resurs_app.tables.table import Table
from resurs_engine.arrays import Ints

MAX_ELEMENTS = 100_000


@dataclass(frozen=True)
class Elements:
    """`of_row` gives each row's element, as an index into `names`.

    `errors` has the elements that cannot be computed; a method adds its own with `refuse`.
    """

    names: list[str]
    of_row: Ints
    errors: dict[int, Message]

    def rows(self, element: int) -> Ints:
        order, starts = self._sorted
        return order[starts[element] : starts[element + 1]]

    def refuse(self, element: int, reason: Message) -> None:
        self.errors.setdefault(element, reason)

    def refuse_rows(self, faults: dict[int, Message]) -> None:
        """A bad cell stops the element that it belongs to, and no other."""
        for row, fault in faults.items():
            self.refuse(int(self.of_row[row]), fault)

    @cached_property
    def _sorted(self) -> tuple[Ints, Ints]:
        order = np.argsort(self.of_row, kind="stable")
        return order, np.searchsorted(self.of_row[order], np.arange(len(self.names) + 1))


def split_elements(task: Task, table: Table | None) -> Elements:
    """The elements named by the column `by`; without `by`, all the rows as one element."""
    by = task.values["by"]
    if by is None:
        return Elements([""], np.zeros(len(table) if table else 0, np.intp), {})
    if table is None:
        raise UserError("missing", _("A survey needs a table of readings."), ("data",))
    try:
        column = table.require(by)
    except UserError as error:
        raise UserError(error.message.code, error.message.text, ("by",)) from error
    numbers: dict[str | None, int] = {}
    of_row = np.array([numbers.setdefault(name, len(numbers)) for name in labels(table, column)])
    if len(numbers) > MAX_ELEMENTS:
        text = say(
            "The survey has {count} elements, but at most {most} are allowed. Split the file.",
            count=len(numbers),
            most=MAX_ELEMENTS,
        )
        raise UserError("too_many", text, ("by",))
    elements = Elements([name or _("(no name)") for name in numbers], of_row, {})
    if None in numbers:
        elements.refuse(numbers[None], _unnamed(table, column, elements.rows(numbers[None])))
    return elements


def _unnamed(table: Table, column: int, rows: Ints) -> Message:
    text = say_count(
        "{count} row names no element and is not used; the first is row {row}.",
        "{count} rows name no element and are not used; the first is row {row}.",
        len(rows),
        row=table.lines[rows[0]],
    )
    return Message("unnamed_rows", text, (table.key, int(rows[0]), column))
