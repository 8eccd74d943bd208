"""The tables of a web page, which many programs save under the name .xls."""

from collections.abc import Sequence
from html.parser import HTMLParser

from resurs_app.tables import size_limits
from resurs_app.tables.numbers import parse_number
from resurs_app.tables.raw_rows import RawRows, Row


class HtmlBook(HTMLParser):
    """Each table is a sheet, named by its number. The largest is the one read by default."""

    def __init__(self, text: str) -> None:
        super().__init__()
        self._tables: list[_Table] = []
        self._open: list[_Table] = []
        self.feed(text)
        self.close()
        numbers = range(len(self._tables))
        self.sheets: Sequence[str] = tuple(str(number + 1) for number in numbers)
        by_size = sorted(numbers, key=lambda number: -sum(map(len, self._tables[number].rows)))
        self.visible: Sequence[str] = [self.sheets[number] for number in by_size]

    def rows_of(self, name: str) -> RawRows:
        raw, rows = RawRows(), self._tables[int(name) - 1].rows
        raw.extend(enumerate(([" ".join(cell.split()) for cell in row] for row in rows), 1))
        return raw

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        if tag == "table":
            self._tables.append(_Table())
            self._open.append(self._tables[-1])
        elif self._open and tag == "tr":
            self._open[-1].start_row()
        elif self._open and tag in ("td", "th"):
            self._open[-1].start_cell(
                *(_span(dict(attrs).get(key)) for key in ("colspan", "rowspan"))
            )
        elif tag in ("br", "p", "div"):
            self.handle_data(" ")

    def handle_endtag(self, tag: str) -> None:
        if self._open and tag in ("td", "th", "tr", "table"):
            self._open[-1].cell = None
            if tag == "table":
                self._open.pop()

    def handle_data(self, data: str) -> None:
        if self._open and (cell := self._open[-1].cell) is not None:
            self._open[-1].rows[-1][cell] += data


class _Table:
    def __init__(self) -> None:
        self.rows: list[Row] = []
        self.cell: int | None = None
        self._merged: dict[int, tuple[int, int]] = {}  # by column, the rows that a cell spans

    def start_row(self) -> None:
        self.rows.append([])
        self.cell = None
        self._continue_merged()

    def start_cell(self, columns: int, rows: int) -> None:
        if not self.rows:
            self.start_row()
        row, top = self.rows[-1], len(self.rows) - 1
        self.cell = len(row)
        size_limits.check_shape(top - size_limits.SPARE_ROWS, len(row) + columns)
        self._merged |= {len(row) + offset: (top, top + rows) for offset in range(columns)}
        row += [""] * columns
        self._continue_merged()

    def _continue_merged(self) -> None:
        """A name or date merged down over several rows belongs to each; a reading only to one."""
        row = self.rows[-1]
        while (span := self._merged.get(len(row))) and span[0] < len(self.rows) - 1 < span[1]:
            text = self.rows[span[0]][len(row)]
            row.append("" if row and parse_number(text) is not None else text)


def _span(text: str | None) -> int:
    digits = (text or "").strip()[:7]
    return max(int(digits), 1) if digits.isdecimal() else 1
