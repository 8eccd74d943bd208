"""The times of a survey, where a bad cell must not stop the other elements."""

import datetime
from collections.abc import Collection, Hashable
from dataclasses import replace

from resurs_app.language import N_
from resurs_app.language.time_units import TimeUnit
from resurs_app.messages import Message, UserError
from resurs_app.tables import columns
from resurs_app.tables.dates import meanings, parse_period
from resurs_app.tables.measured import cell_message
from resurs_app.tables.table import Table

# Doubt about the date order or the decimal mark concerns the whole column, and is not among these.
_CELL_FAULTS = ("bad_date", "bad_time", "mixed_units")
_UNLIKE = N_(
    "Row {row}, column “{column}”: “{cell}” is not a time or date like the others in its column. "
    "Correct it."
)


def survey_times(
    table: Table, index: int, unit: TimeUnit, origin: datetime.datetime | None
) -> tuple[columns.Times, dict[int, Message]]:
    """The times, NaN in the rows that cannot be read, and each such row's fault.

    An error names one cell, but all the cells of its kind are left out with it. There are few
    kinds, so the column is read only a few times however many cells are bad.
    """
    faults: dict[int, Message] = {}
    readable = table
    while True:
        try:
            return columns.times(readable, index, unit, origin), dict(sorted(faults.items()))
        except UserError as error:
            fault = error.message
            if fault.code not in _CELL_FAULTS:
                raise
        kinds = _kinds(readable, index)
        bad = kinds[int(fault.field[1])]
        for row, kind in enumerate(kinds):
            if kind == bad:
                faults[row] = cell_message(fault.code, _UNLIKE, table, row, index)
        readable = _cleared(table, faults)


def _kinds(table: Table, index: int) -> list[Hashable]:
    """What each cell could be: a date in which orders, which period, and whether a number."""
    texts, not_numbers = columns.labels(table, index), columns.readings(table, index).faults
    as_dates = {
        text: (frozenset(meanings(text)), (period := parse_period(text)) and period[1])
        for text in set(texts)
        if text
    }
    return [
        (as_dates[text] if text else None, not_numbers[row].code if row in not_numbers else None)
        for row, text in enumerate(texts)
    ]


def _cleared(table: Table, rows: Collection[int]) -> Table:
    """Wholly empty rows keep the others in place, and are not reported as missing values."""
    cells = [[None if row in rows else cell for row, cell in enumerate(c)] for c in table.cells]
    written = {
        index: ["" if row in rows else text for row, text in enumerate(texts)]
        for index, texts in table.written.items()
    }
    return replace(table, cells=cells, written=written)
