"""Gathering a sheet's cells into rows of text, by the same rules for every kind of workbook."""

from bisect import bisect_left, bisect_right
from collections import defaultdict
from typing import NamedTuple

from resurs_app.language import say
from resurs_app.messages import Message, Rank
from resurs_app.tables import size_limits
from resurs_app.tables.merged_cells import holds_below
from resurs_app.tables.number_formats import NumberFormat
from resurs_app.tables.numbers import spell
from resurs_app.tables.raw_rows import RawRows, Row
from resurs_app.tables.rich_text import Font
from resurs_app.tables.table import listed
from resurs_app.tables.units import known_unit


class CellStyle(NamedTuple):
    format: NumberFormat = NumberFormat()
    font: Font = Font()
    alarming: bool = False  # its fill or its letters are red, orange or yellow


class SheetBuilder:
    """Takes cells row by row. Lines count from 1, and columns from 0."""

    def __init__(self, from_1904: bool) -> None:
        self._raw = RawRows(from_1904=from_1904)
        self._row: Row = []
        self._line = self._width = 0
        self._hidden: list[int] = []
        self._uncalculated: list[int] = []
        self._zero_results: list[tuple[Row, int, int, str]] = []
        self._has_results = False
        self._merged: list[tuple[int, int, int]] = []
        self._amounts: dict[int, dict[str, list[Row]]] = defaultdict(lambda: defaultdict(list))

    def start_row(self, line: int, hidden: bool) -> None:
        self._row, self._line = [], line
        if hidden:
            self._hidden.append(line)

    def end_row(self) -> None:
        if self._row:
            self._raw.extend([(self._line, self._row)])
            size_limits.check_shape(len(self._raw.rows) - size_limits.SPARE_ROWS, self._width)

    def add_text(self, column: int, text: str, struck: bool) -> None:
        if not text:
            return
        if column >= self._width:
            self._width = column + 1
            size_limits.check_shape(0, self._width)
        if column == len(self._row):
            self._row.append(text)
        else:
            _put(self._row, column, text)
        if struck and text.strip():
            self._raw.struck.add((self._line, column))

    def add_number(self, column: int, number: float, style: CellStyle) -> None:
        if style.format.is_plain:
            text = spell(number)
        else:
            section = style.format.section(number)
            text = section.text(number, self._raw.from_1904)
            if section.currency:
                self._amounts[column][section.currency].append(self._row)
        self.add_text(column, text, style.font.struck)

    def add_uncalculated(self, column: int, formula: str, struck: bool) -> None:
        self._uncalculated.append(self._line)
        self.add_text(column, f"={formula}", struck)

    def note_result(self, column: int, formula: str, may_be_filler: bool) -> None:
        """Libraries that cannot calculate store 0 for every formula; any other result clears it."""
        if may_be_filler:
            self._zero_results.append((self._row, self._line, column, formula))
        else:
            self._has_results = True

    def add_comment(self, line: int, column: int, text: str) -> None:
        if text := " ".join(text.split()):
            self._raw.comments[line, column] = text

    def add_text_box(self, text: str) -> None:
        if text := " ".join(text.split()):
            self._raw.below.append([text])

    def note_colour(self, column: int, style: CellStyle) -> None:
        if style.alarming:
            self._raw.coloured.add((self._line, column))

    def merge_down(self, column: int, first_line: int, last_line: int) -> None:
        self._merged.append((column, first_line, last_line))

    def finished(self) -> RawRows:
        raw = self._raw
        self._name_currencies()
        for row, line, column, formula in () if self._has_results else self._zero_results:
            _put(row, column, f"={formula}")
            self._uncalculated.append(line)
        self._fill_merged()
        if self._uncalculated:
            text = say(
                "Formulas in rows {rows} have no saved result. Open the file in a spreadsheet "
                "and save it again.",
                rows=listed(sorted(set(self._uncalculated)), 5),
            )
            raw.notes.append(Message("uncalculated_formulas", text, rank=Rank.UNSAFE))
        if hidden := sorted(set(self._hidden).intersection(raw.lines)):
            text = say("Rows hidden in the sheet are read too: {rows}.", rows=listed(hidden, 5))
            raw.notes.append(Message("hidden_rows", text))
        return raw

    def _name_currencies(self) -> None:
        """An amount needs its currency only where its column has several."""
        for column, by_currency in self._amounts.items():
            if len({known_unit(currency) or currency for currency in by_currency}) > 1:
                for currency, rows in by_currency.items():
                    for row in rows:
                        row[column] += f" {currency}"

    def _fill_merged(self) -> None:
        rows, lines, struck = self._raw.rows, self._raw.lines, self._raw.struck
        budget = size_limits.CELLS // 10
        for column, first_line, last_line in self._merged:
            top, end = bisect_left(lines, first_line), bisect_right(lines, last_line)
            if lines[top : top + 1] != [first_line] or column >= len(rows[top]):
                continue
            text = rows[top][column]
            if not holds_below(rows, top, column):
                continue
            budget -= max(end - top - 1, 0)
            if budget < 0:
                raise ValueError("merged areas overlap")
            for below in range(top + 1, end):
                _put(rows[below], column, text)
                if (first_line, column) in struck:
                    struck.add((lines[below], column))


def _put(row: Row, column: int, text: str) -> None:
    row += [""] * (column + 1 - len(row))
    row[column] = text
