"""The tables in an OpenDocument spreadsheet's XML, with repeated rows and cells left folded."""

import re
from dataclasses import dataclass, field
from sys import intern
from typing import NamedTuple

from resurs_app.tables.ods_styles import Styles
from resurs_app.tables.zipped_xml import Attributes, by_local_name, local

# A piece of text, and the styles of the spans around it.
Piece = tuple[str, tuple[str, ...]]

_CELLS = ("table-cell", "covered-table-cell")
_SPACES = {"s": " ", "tab": "\t", "line-break": "\n"}
_INLINE = {"p", "h", "span", "a", "date", "time", "sheet-name", "title", *_SPACES}
_VALUES = {"date": "date-value", "time": "time-value", "boolean": "boolean-value"}
_NUMBERS = ("float", "percentage", "currency")
# Spelled in the user's language: #DIV/0!, #Н/Д, Err:502.
_ERROR = re.compile(r"#[^\W\d].*|[^\W\d]+:[57]\d\d")
_REFERENCE = re.compile(r"\[\.?([^\]]*)\]")
_MOST_SPANS = 30
_MOST_SPACES = 20


class Cell(NamedTuple):
    """`kind` is the value's type, "string" for an error too, or "uncalculated"."""

    column: int
    repeats: int
    style: str
    kind: str
    value: str | list[Piece]
    currency: str
    lines_merged: int
    formula: str | None
    may_be_filler: bool


class Row(NamedTuple):
    line: int
    repeats: int
    style: str
    hidden: bool
    cells: list[Cell]


@dataclass
class Sheet:
    """Only rows and cells that hold something are kept. Columns come as a count and a style."""

    hidden: bool
    columns: list[tuple[int, str]] = field(default_factory=list)
    rows: list[Row] = field(default_factory=list)
    comments: dict[tuple[int, int], list[str]] = field(default_factory=dict)
    text_boxes: list[list[str]] = field(default_factory=list)


class Content:
    """Receives the XML events of content.xml. Those of its styles go on to `styles`."""

    def __init__(self, styles: Styles) -> None:
        self.sheets: dict[str, Sheet] = {}
        self.from_1904 = False
        self._styles = styles
        self._sheet: Sheet | None = None
        self._row = Row(1, 0, "", False, [])
        self._column = self._skipped_depth = 0
        self._cell: Attributes | None = None
        self._pieces: list[Piece] = []
        self._spans: list[str] = []
        self._paragraphs = 0
        self._comment: list[str] | None = None
        self._paragraph_depth = 0

    def start(self, tag: str, attributes: Attributes) -> None:
        name = local(tag)
        if self._skipped_depth:
            self._skipped_depth += 1
            # A comment also holds its author and its date, and a drawing its title.
            if name == "p" and not self._paragraph_depth:
                self._paragraph_depth = self._skipped_depth
            if name == "p" or name in _SPACES:
                self.text(" ")
        elif self._cell is not None:
            self._start_in_cell(name, attributes)
        elif name in ("shapes", "dde-links", "tracked-changes"):  # They have tables of their own.
            self._skipped_depth = 1
            if name == "shapes":
                self._start_text_box()
        elif self._sheet is not None:
            self._start_in_sheet(self._sheet, name, by_local_name(attributes))
        elif name == "table":
            own = by_local_name(attributes)
            self._sheet = Sheet(self._styles.hides_sheet(own.get("style-name", "")))
            self.sheets.setdefault(own.get("name") or str(len(self.sheets) + 1), self._sheet)
            self._row = Row(1, 0, "", False, [])
        elif name == "null-date":
            self.from_1904 = by_local_name(attributes).get("date-value", "").startswith("1904")
        else:
            self._styles.start(tag, attributes)

    def text(self, piece: str) -> None:
        if self._skipped_depth:
            if self._comment is not None and self._paragraph_depth:
                self._comment.append(piece)
            return
        if self._spans:
            self._pieces.append((piece, tuple(filter(None, self._spans))))
        elif self._sheet is None:
            self._styles.text(piece)

    def end(self, tag: str) -> None:
        if self._skipped_depth:
            if self._skipped_depth == self._paragraph_depth:
                self._paragraph_depth = 0
            self._skipped_depth -= 1
            self._comment = self._comment if self._skipped_depth else None
        elif self._spans:
            self._spans.pop()
        elif self._cell is not None:
            self._end_cell(self._cell)
        elif self._sheet is None:
            self._styles.end(tag)
        elif local(tag) == "table-row" and self._row.cells:
            self._sheet.rows.append(self._row)
        elif local(tag) == "table":
            self._sheet = None

    def _start_in_sheet(self, sheet: Sheet, tag: str, attributes: Attributes) -> None:
        if tag in _CELLS:
            self._cell, self._pieces, self._paragraphs = attributes, [], 0
        elif tag == "table-row":
            self._column = 0
            self._row = Row(
                self._row.line + self._row.repeats,
                _count(attributes, "number-rows-repeated"),
                attributes.get("default-cell-style-name", ""),
                attributes.get("visibility", "visible") != "visible",
                [],
            )
        elif tag == "table-column":
            style = attributes.get("default-cell-style-name", "")
            sheet.columns.append((_count(attributes, "number-columns-repeated"), style))

    def _start_in_cell(self, tag: str, attributes: Attributes) -> None:
        # Comments and drawings have paragraphs too.
        if tag == "annotation" and self._sheet is not None:
            self._comment = self._sheet.comments.setdefault((self._row.line, self._column), [])
        elif tag not in _INLINE:
            self._start_text_box()
        if tag not in _INLINE:
            self._skipped_depth = 1
            return
        if len(self._spans) > _MOST_SPANS:
            raise ValueError("spans nest without end")
        self._spans.append(by_local_name(attributes).get("style-name", "") if tag == "span" else "")
        if tag in _SPACES:
            self.text(_SPACES[tag] * min(_count(by_local_name(attributes), "c"), _MOST_SPACES))
        elif tag in ("p", "h"):
            if self._paragraphs:
                self.text("\n")
            self._paragraphs += 1

    def _start_text_box(self) -> None:
        if self._sheet is not None:
            self._comment = []
            self._sheet.text_boxes.append(self._comment)

    def _end_cell(self, attributes: Attributes) -> None:
        repeats = _count(attributes, "number-columns-repeated")
        kind, value = self._value(attributes)
        formula = attributes.get("formula")
        if value or kind == "uncalculated":
            tall = _count(attributes, "number-columns-spanned") == 1
            cell = Cell(
                self._column,
                repeats,
                intern(attributes.get("style-name", "")),
                intern(kind),
                value,
                attributes.get("currency", ""),
                _count(attributes, "number-rows-spanned") if tall else 1,
                None if formula is None else _as_typed(formula),
                # A spreadsheet writes what it shows beside each result.
                value in ("0", "0.0") and not self._paragraphs,
            )
            self._row.cells.append(cell)
        self._column += repeats
        self._cell = None

    def _value(self, attributes: Attributes) -> tuple[str, str | list[Piece]]:
        kind, pieces = attributes.get("value-type", ""), self._pieces
        shown = "".join([text for text, _ in pieces])
        value = attributes.get("value" if kind in _NUMBERS else _VALUES.get(kind, "string-value"))
        if value and (kind in _NUMBERS or kind in _VALUES):
            if not _ERROR.fullmatch(shown):  # An error is stored with the value 0.
                return kind, value
        elif "formula" in attributes and value is None and not self._paragraphs:
            return "uncalculated", ""
        return "string", pieces if any(spans for _, spans in pieces) else shown or value or ""


def _count(attributes: Attributes, name: str) -> int:
    return max(int(attributes[name]), 1) if name in attributes else 1


def _as_typed(formula: str) -> str:
    """`B2*0.7` for `of:=[.B2]*0.7`."""
    typed = re.sub(r"^(?:\w+:(?==))?=?", "", formula)
    return _REFERENCE.sub(lambda found: found[1].replace(":.", ":"), typed)
