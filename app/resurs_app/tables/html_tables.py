"""The tables of a web page, which many programs save under the name .xls."""

import re
from collections.abc import Sequence
from functools import lru_cache
from html import unescape

from resurs_app.tables import size_limits
from resurs_app.tables.html_cell import CellText, attribute, is_coloured, with_class_colours
from resurs_app.tables.merged_cells import holds_below
from resurs_app.tables.raw_rows import RawRows, Row
from resurs_app.tables.workbook import damaged

# Opens a cell whose attributes say nothing that is read. A run of such cells is taken in one step.
_PLAIN_TAG = (
    r"<t[dh](?:\s++(?!style|colspan|rowspan|title|bgcolor|x:num=)"
    r"""[\w:-]++(?:=(?:"[^"<>]*+"|[\w%]++))?+)*+>"""
)
_PLAIN_TEXTS = re.compile(r">([^<]*+)</[tT][dDhH]")
# No text is scanned more than twice, even where a tag or a comment never ends. The standard
# library's parser has no such bound, and is several times slower on a sound page.
_TOKEN = re.compile(
    rf"""
    (?P<row>(?:</tr>\s*+)?<tr>\s*+)?(?P<plain>(?:{_PLAIN_TAG}[^<&]*+</t[dh]>\s*+){{1,100}})
    | <!--.*?(?:-->|\Z)
    | <(?P<code>script|style|title)\b.*?(?:</(?P=code)\s*+>|\Z)
    | <[!?][^>]*+>?
    | <(?P<name>/?[a-z][^\s/<>=]*+)
      (?P<attributes>(?:[^<>=]++|=\s*+(?:"[^"]*+"|'[^']*+')?+)*+)(?:(?P<whole>>)|(?P<cut>))
    | (?P<text>.[^<]*+)
    """,
    re.VERBOSE | re.IGNORECASE | re.DOTALL,
)
_ROW_OR_TABLE = re.compile(r"<t(?:r|able)[\s>]", re.IGNORECASE)
_FEW = 8
_HEADING = re.compile("h[1-6]")
_CELL = re.compile(r"<t[dh][\s>]", re.IGNORECASE)
# A page may have words before its first tag, but not a table's separators.
_FIRST_TAG = re.compile(r'[^<,;\t|"]*+\s*+<[a-z!?]', re.IGNORECASE)
_DOCUMENT = re.compile(
    r"[\ufeff\s]*+(?:<\?xml|<!--|<!doctype|\{\\rtf"
    r"|<(?:html|head|meta|title|style|script|body|div|h[1-6]|table)[\s>/])",
    re.IGNORECASE,
)


def is_document(text: str) -> bool:
    """Whether the text is markup, with or without a table."""
    return bool(_DOCUMENT.match(text))


def has_tables(text: str) -> bool:
    return bool((is_document(text) or _FIRST_TAG.match(text)) and _CELL.search(text))


class HtmlBook:
    """Each table is a sheet, named by its number. The largest is the one read by default.

    The page's other text stands above the next table from a heading on, and else under the last.
    """

    def __init__(self, text: str) -> None:
        size_limits.check_shape(len(_ROW_OR_TABLE.findall(text)) - size_limits.SPARE_ROWS, 0)
        self._tables: list[_Table] = []
        self._open: list[_Table] = []
        self._loose = CellText("")
        self._filled: _Table | None = None
        self._since_heading = False
        try:
            self._read(with_class_colours(text))
        except ValueError as error:  # A character's number may have too many digits.
            raise damaged() from error
        numbers = range(len(self._tables))
        self.sheets: Sequence[str] = tuple(str(number + 1) for number in numbers)
        by_size = sorted(numbers, key=lambda number: -sum(map(len, self._tables[number].rows)))
        self.visible: Sequence[str] = [self.sheets[number] for number in by_size]

    def rows_of(self, name: str) -> RawRows:
        table = self._tables[int(name) - 1]
        raw = RawRows(struck=set(table.struck), above=table.above, below=table.below)
        raw.comments, raw.coloured = dict(table.comments), set(table.coloured)
        raw.extend(enumerate(map(list, table.rows), 1))
        return raw

    def _read(self, text: str) -> None:
        tables = self._open
        for token in _TOKEN.finditer(text):
            kind = token.lastgroup
            if kind == "whole":
                self._take_tag(token["name"].lower(), token["attributes"])
            elif kind == "plain" and tables:
                if token["row"]:
                    tables[-1].start_row()
                tables[-1].add_cells(_PLAIN_TEXTS.findall(" ".join(token["plain"].split())))
            elif kind in ("text", "cut"):  # `<LOQ` is a cut tag.
                if cell := tables and tables[-1].cell:
                    cell.add_text(unescape(token[0]))
                elif not (tables and token[0].isspace()):
                    self._loose.add_text(unescape(token[0]))
        for table in tables:
            table.end_cell()
        self._hand_over(None)

    def _take_tag(self, name: str, attributes: str) -> None:
        table = self._open[-1] if self._open else None
        if table and name == "tr":
            table.start_row()
            if is_coloured(attributes):
                table.coloured.add((len(table.rows), 0))
        elif table and name in ("td", "th"):
            table.start_cell(attributes)
        elif table and name in ("/td", "/th", "/tr", "/table"):
            table.end_cell()
        elif table and table.cell:
            table.cell.add_tag(name, attributes)
        elif _HEADING.fullmatch(name) and self._filled and not (table or self._since_heading):
            self._hand_over(None)
            self._since_heading = True
        elif name != "table":
            self._loose.add_tag("p" if name.endswith("caption") else name, attributes)
        if name == "table":
            self._tables.append(_Table())
            self._open.append(self._tables[-1])
        elif table and name == "/table":
            self._open.pop()
            if self._open:
                self._open[-1].take_in(table)
            elif table.rows:
                self._hand_over(table)

    def _hand_over(self, table: "_Table | None") -> None:
        """The loose text so far, which precedes `table` or is its caption."""
        lines = [[line] for line in self._loose.finished()[0].splitlines()]
        self._loose = CellText("")
        last = self._filled or next((own for own in self._tables[::-1] if own.rows), None)
        if table:
            # With no heading between two tables, the last line is the title of the second.
            start = max(len(lines) - 1, 0) if self._filled and not self._since_heading else 0
            table.above, lines = lines[start:], lines[:start]
            self._filled, self._since_heading = table, False
        if last:
            last.below += lines


class _Table:
    def __init__(self) -> None:
        self.rows: list[Row] = []
        self.struck: set[tuple[int, int]] = set()  # each cell's line from 1, and column from 0
        self.comments: dict[tuple[int, int], str] = {}
        self.coloured: set[tuple[int, int]] = set()
        self.above: list[Row] = []
        self.below: list[Row] = []
        self.cell: CellText | None = None
        self._column = 0
        self._merged: dict[int, tuple[int, int]] = {}  # by column, a cell's first and last line
        self._last_merged_line = 0

    def start_row(self) -> None:
        self.end_cell()
        self.rows.append([])
        self._continue_merged()

    def add_cells(self, texts: list[str]) -> None:
        self._make_room(len(texts))
        if len(self.rows) > self._last_merged_line:
            self.rows[-1] += map(str.strip, texts)
            return
        for text in texts:
            self.rows[-1].append(text.strip())
            self._continue_merged()

    def start_cell(self, attributes: str) -> None:
        columns, lines = _spans(attributes)
        self._make_room(columns)
        row, line = self.rows[-1], len(self.rows)
        self.cell, self._column = CellText(attributes), len(row)
        row += [""] * columns
        if lines > 1:
            self._merged |= dict.fromkeys(range(self._column, len(row)), (line, line + lines - 1))
            self._last_merged_line = max(self._last_merged_line, line + lines - 1)
        self._continue_merged()

    def end_cell(self) -> None:
        if self.cell:
            self.rows[-1][self._column], struck = self.cell.finished()
            if struck:
                self.struck.add((len(self.rows), self._column))
            if self.cell.coloured:
                self.coloured.add((len(self.rows), self._column))
            if self.cell.tips:
                self.comments[len(self.rows), self._column] = "; ".join(self.cell.tips)
        self.cell = None

    def take_in(self, inner: "_Table") -> None:
        """A few cells that are set within one are its lines. A larger table stays a sheet."""
        cells = [text for row in inner.rows[: _FEW + 1] for text in row]
        one_way = len(inner.rows) in (1, len(cells))
        if self.cell and self._column and one_way and len(cells) <= _FEW and not inner.struck:
            for text in cells:
                self.cell.add_text(text)
                self.cell.add_tag("br", "")
            self.cell.tips += inner.comments.values()
            inner.rows = []

    def _make_room(self, columns: int) -> None:
        self.end_cell()
        if not self.rows:
            self.start_row()
        size_limits.check_shape(
            len(self.rows) - size_limits.SPARE_ROWS, len(self.rows[-1]) + columns
        )

    def _continue_merged(self) -> None:
        row, line = self.rows[-1], len(self.rows)
        if line > self._last_merged_line:
            return
        while (span := self._merged.get(column := len(row))) and span[0] < line <= span[1]:
            text = self.rows[span[0] - 1][column]
            row.append(text if text and holds_below(self.rows, span[0] - 1, column) else "")
            if row[-1] and (span[0], column) in self.struck:
                self.struck.add((line, column))
        size_limits.check_shape(line - size_limits.SPARE_ROWS, len(row))


@lru_cache(maxsize=256)
def _spans(attributes: str) -> tuple[int, ...]:
    """The columns and the lines that a cell takes."""
    digits = (attribute(attributes, name).strip()[:7] for name in ("colspan", "rowspan"))
    return tuple(max(int(own), 1) if own.isdecimal() else 1 for own in digits)
