"""The rows that a mapping skips, and the headings that it spreads over the rows under them."""

from collections.abc import Collection
from dataclasses import replace

from resurs_app.register.columns import label
from resurs_app.tables.dates import dates_in
from resurs_app.tables.table import Cell, Table
from resurs_app.tables.uses import Use


def tidied(table: Table, group_name: str) -> Table:
    """Skipped rows are left empty, so that the others keep their places.

    Headings become further columns: one of dates, and one called `group_name`.
    """
    skipped = {row for row, role in table.row_roles.items() if role != "data" and row < len(table)}
    if not skipped:
        return table
    headings = {row: row_label(table, row) for row in skipped if table.row_roles[row] == "heading"}
    dates = {row: found[-1][1] for row, text in headings.items() if (found := dates_in(text))}
    names = {row: text for row, text in headings.items() if row not in dates}
    table = cleared(table, skipped)
    for texts, name, role in ((dates, "date", "time"), (names, group_name, "name")):
        if texts:
            table = _spread(table, texts, name, Use(role, titled=True))
    return table


def row_label(table: Table, row: int) -> str:
    texts = (label(table.texts(index)[row]) for index in range(len(table.columns)))
    return next(filter(None, texts), "")


def filled_rows(table: Table) -> list[bool]:
    filled = [cell is not None and cell != "" for cell in table.cells[0]]
    for row in [row for row, first in enumerate(filled) if not first]:
        filled[row] = any(cells[row] not in (None, "") for cells in table.cells)
    return filled


def cleared(table: Table, rows: Collection[int]) -> Table:
    cells = [list(column) for column in table.cells]
    written = {index: list(texts) for index, texts in table.written.items()}
    for row in rows:
        for column in cells:
            column[row] = None
        for texts in written.values():
            texts[row] = ""
    return replace(table, cells=cells, written=written)


def _spread(table: Table, headings: dict[int, str], name: str, use: Use) -> Table:
    """The date of the sheet's title, where there is one, holds down to the first heading."""
    titled = [
        own
        for own, held in table.chosen
        if held.titled and held.role == use.role and own in table.columns
    ]
    index = table.columns.index(titled[0]) if use.role == "time" and titled else None
    column: list[Cell] = []
    above = None
    for row, filled in enumerate(filled_rows(table)):
        above = headings.get(row, above)
        own = above or (None if index is None else table.cells[index][row])
        column.append(own if filled else None)
    if index is not None:
        return table.with_column(index, column)
    chosen = table.chosen if name in dict(table.chosen) and name not in table.columns else None
    return replace(
        table,
        columns=(*table.columns, name),
        cells=[*table.cells, column],
        chosen=chosen or (*table.chosen, (name, use)),
    )
