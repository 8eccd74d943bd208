"""When each reading was taken: by a column, by its heading, or by the date beside it."""

import datetime
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from resurs_app.language import N_, say
from resurs_app.language.time_units import TimeUnit
from resurs_app.messages import Message, Rank, UserError
from resurs_app.register.columns import ambiguous_column, labels
from resurs_app.register.layout import Layout
from resurs_app.register.timing.dates_as_numbers import are_calendar_years
from resurs_app.register.timing.from_cells import (
    TimeColumn,
    check_not_ahead,
    holds_dates,
    read_times,
)
from resurs_app.tables.dates import iso, parse_period, parse_year
from resurs_app.tables.table import Cell, Table
from resurs_engine.arrays import Ints


def time_columns(table: Table, unit: TimeUnit, needed: bool) -> tuple[int | None, int | None]:
    """The column of times and, beside one of ages or running hours, a column that dates them."""
    found = [index for index in table.having("time") if not table.uses[index].visit]
    dated = [i for i in found if holds_dates(table, i) or are_calendar_years(table, i, unit)]
    ages = [index for index in found if index not in dated]
    for rivals in (dated, ages):
        if len(rivals) > 1:
            raise ambiguous_column(table, "time", rivals)
    if not dated:
        return next(iter(ages), None), None
    if ages and (not unit.calendar or table.columns[ages[0]] == "time"):
        return ages[0], dated[0]
    return (dated[0], None) if needed or unit.calendar else (None, dated[0])


def column_times(
    table: Table, index: int, unit: TimeUnit, inspected: datetime.date | None
) -> TimeColumn:
    found = read_times(table, index, unit)
    found.notes.extend(check_not_ahead(table, index, found, inspected))
    above = None if table.origins else rows_above(np.isnan(found.values), found.values)
    if above is None or found.faults or not found.axis.dated:
        return found
    text = say("Rows without a date are taken as read on the date above them.")
    notes = [note for note in found.notes if note.code != "missing_readings"]
    notes.append(Message("filled_down", text, (table.key,), rank=Rank.LAYOUT))
    return replace(found, values=found.values[above], notes=notes)


def rows_above(blank: np.ndarray, times: np.ndarray) -> Ints | None:
    """Where a time is written once for a block of rows, the row that has each one's."""
    repeated = ((times[1:] == times[:-1]) & ~blank[1:]).any()
    if repeated or blank.all() or 3 * blank.sum() < len(times):
        return None
    return np.maximum.accumulate(np.where(blank, 0, np.arange(len(times))))


def slot_times(
    table: Table,
    layout: Layout,
    column: int | None,
    unit: TimeUnit,
    inspected: datetime.date | None,
) -> TimeColumn:
    """By reading, where a row holds several inspections. `column` dates the undated slots.

    All the times are read together, as one column would be.
    """
    visits = {table.uses[index].visit: index for index in table.having("time")} | {0: column}
    cells: list[tuple[int | None, int]] = []
    texts: list[Cell] = []
    places = np.zeros(len(layout.rows), np.intp)
    for number, slot in enumerate(layout.slots):
        own, index = layout.readings(number), None if slot.time else visits.get(slot.visit)
        if index is None:
            places[own] = len(texts)
            cells.append((None, min(slot.columns.values())))
            texts.append(slot.time or None)
        else:
            rows, written = layout.rows[own].tolist(), labels(table, index)
            places[own] = len(texts) + np.arange(len(rows))
            cells += [(row, index) for row in rows]
            texts += [written[row] for row in rows]
    first = next((index for row, index in cells if row is not None), None)
    together = Table(
        ("headings" if first is None else table.columns[first],),
        [alike(texts)],
        [table.lines[row or 0] for row, _index in cells],
        key=table.key,
        meanings=table.meanings,
        uses=[] if first is None else [table.uses[first]],
    )
    try:
        found = read_times(together, 0, unit)
        for fault in (fault for at, fault in found.faults.items() if cells[at][0] is None):
            raise fault.error()
        ahead = check_not_ahead(together, 0, found, inspected)
    except UserError as error:
        raise _located(error.message, table, cells).error() from error
    faults = {
        cells[at][0] or 0: _located(fault, table, cells) for at, fault in found.faults.items()
    }
    notes = [_located(note, table, cells) for note in ahead]
    return TimeColumn(found.values[places], found.axis, faults, notes)


def alike(texts: Sequence[Cell]) -> Sequence[Cell]:
    """Among dates, a year or a month stands for its first day."""
    periods = {t: (parse_period(t), parse_year(t)) for t in set(texts) if isinstance(t, str)}
    if len({(period and period[1], bool(year)) for period, year in periods.values()}) < 2:
        return texts
    starts = {text: period[0] if period else year for text, (period, year) in periods.items()}
    dates: dict[Cell, Cell] = {text: iso(start) for text, start in starts.items() if start}
    return [dates.get(text, text) for text in texts]


def _located(fault: Message, table: Table, cells: Sequence[tuple[int | None, int]]) -> Message:
    if len(fault.field) < 3:
        return fault
    row, column = cells[int(fault.field[1])]
    if row is not None:
        return replace(fault, field=(table.key, row, column))
    template = N_("The heading “{column}”: {problem}")
    text = say(
        template, column=table.columns[column], problem=fault.text.partition("”: ")[2] or fault.text
    )
    return replace(fault, text=text, field=(table.key,))
