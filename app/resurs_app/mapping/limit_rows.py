"""A log that runs down the sheet may give its limits in a row, under or over the readings."""

from dataclasses import replace

from resurs_app.language import _
from resurs_app.mapping.evidence import Column, columns_of
from resurs_app.mapping.guess.headings import LIMIT_WORDS, meaning_of, without_unit
from resurs_app.mapping.title import Fact
from resurs_app.tables.data_or_words import is_datum
from resurs_app.tables.dates import is_date
from resurs_app.tables.table import Table

_MOST_ROWS = 1000


def with_limits_as_columns(table: Table) -> tuple[Table, list[Fact]]:
    """One column's limits become facts. Several columns by date are turned, a row for each."""
    if not 2 < len(table) < _MOST_ROWS or table.chosen:
        return table, []
    first, *others = columns_of(table)
    texts = [text or "" for text in first.texts]
    rows = [row for row, text in enumerate(texts) if not is_datum(text) and _is_bound(text)]
    rest = [row for row in range(len(table)) if row not in rows]
    if not rows or not rest or not all(is_datum(texts[row]) for row in rest):
        return table, []
    read = [column for column in others if any(column.texts[row] for row in rows)]
    if len(read) == 1:
        unit = f", {read[0].unit}" if read[0].unit else ""
        facts = [Fact(without_unit(texts[r]) + unit, read[0].texts[r] or "") for r in rows]
        return _rows(table, rest), facts
    lost = (column for column in others if column not in read and column.meaning != "describing")
    units = {column.unit for column in read}
    if any(lost) or len(units) != 1 or not all(is_date(texts[row]) for row in rest):
        return table, []
    return turned(table, texts, read), []


def _is_bound(text: str) -> bool:
    return meaning_of(text) in (*LIMIT_WORDS, "initial")


def _rows(table: Table, rows: list[int]) -> Table:
    return replace(
        table,
        cells=[[own[row] for row in rows] for own in table.cells],
        lines=[table.lines[row] for row in rows],
        written={index: [own[row] for row in rows] for index, own in table.written.items()},
        notes=tuple(replace(note, field=note.field[:1]) for note in table.notes),
    )


def turned(table: Table, headings: list[str], read: list[Column]) -> Table:
    """A row for each column that is `read`, and a column for each row."""
    cells = [[table.cells[column.index][row] for column in read] for row in range(len(table))]
    return Table(
        [_("Element"), *headings],
        [[column.stem for column in read], *cells],
        range(1, len(read) + 1),
        tuple(replace(note, field=note.field[:1]) for note in table.notes),
        key=table.key,
        units=dict.fromkeys(headings, read[0].unit) if read[0].unit else {},
    )
