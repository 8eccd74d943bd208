"""The cells in a worksheet's XML."""

import re
from collections.abc import Mapping, Sequence
from functools import lru_cache

from resurs_app.tables.rich_text import joined
from resurs_app.tables.sheet_builder import CellStyle, SheetBuilder
from resurs_app.tables.xlsx_escapes import unescaped
from resurs_app.tables.xlsx_styles import Strings, Text
from resurs_app.tables.zipped_xml import Attributes, local

_UNSTYLED = CellStyle()
_ONE_COLUMN = re.compile(r"([A-Z]+)(\d+):\1(\d+)")


class SheetReader:
    """Receives a sheet's XML events, and hands its cells to `sheet`.

    `stale` is whether the workbook asks to be calculated on opening.
    """

    def __init__(
        self,
        sheet: SheetBuilder,
        strings: Sequence[Text],
        styles: Mapping[str, CellStyle],
        stale: bool,
    ) -> None:
        self._sheet, self._strings, self._styles, self._stale = sheet, strings, styles, stale
        self._line, self._column = 0, -1
        self._cell: Attributes = {}
        self._value = self._inside = ""
        self._formula: str | None = None
        self._inline = Strings()
        self._in_inline = False

    def start(self, tag: str, attributes: Attributes) -> None:
        if self._in_inline:
            self._inline.start(tag, attributes)
            return
        self._inside = tag = local(tag)
        if tag == "c":
            self._cell, self._value, self._formula = attributes, "", None
            place = attributes.get("r")
            self._column = _column(place.rstrip("0123456789")) if place else self._column + 1
        elif tag in ("v", "is", "t"):  # The commonest need no more tests.
            return
        elif tag in ("r", "rPh"):
            self._in_inline, self._inside = True, ""
            self._inline.begin_with(self._value)
            self._inline.start(tag, attributes)
        elif tag == "row":
            self._line, self._column = int(attributes.get("r", self._line + 1)), -1
            self._sheet.start_row(self._line, attributes.get("hidden") in ("1", "true"))
        elif tag == "f":
            self._formula = ""
        elif tag == "mergeCell" and (area := _ONE_COLUMN.fullmatch(attributes["ref"])):
            self._sheet.merge_down(_column(area[1]), int(area[2]), int(area[3]))

    def text(self, piece: str) -> None:
        if self._inside in ("v", "t"):
            self._value += piece
        elif self._in_inline:
            self._inline.text(piece)
        elif self._inside == "f":
            self._formula = piece

    def end(self, tag: str) -> None:
        if self._in_inline:
            self._inline.end(tag)
            self._in_inline = not self._inline.found
            return
        self._inside, tag = "", local(tag)
        if tag == "c":
            self._end_cell()
        elif tag == "row":
            self._sheet.end_row()

    def _end_cell(self) -> None:
        sheet, column, value = self._sheet, self._column, self._value
        kind, style = (
            self._cell.get("t", "n"),
            self._styles.get(self._cell.get("s", "0"), _UNSTYLED),
        )
        sheet.note_colour(column, style)
        text: Text = value
        if self._inline.found:
            text = self._inline.found.pop()
        elif value:
            if self._formula is not None:
                is_zero = value in ("0", "0.0") and kind != "s"
                sheet.note_result(column, self._formula, self._stale and is_zero)
            if kind == "n":
                sheet.add_number(column, float(value), style)
                return
            text = self._strings[int(value)] if kind == "s" else unescaped(value)
        elif self._formula is not None and kind != "str":
            sheet.add_uncalculated(column, self._formula, style.font.struck)
        if isinstance(text, str):
            sheet.add_text(column, text, style.font.struck)
        else:
            sheet.add_text(column, *joined((run, font or style.font) for run, font in text))


@lru_cache(maxsize=4096)
def _column(letters: str) -> int:
    """The number, from 0, of a column such as AB."""
    if not re.fullmatch("[A-Z]{1,3}", letters):
        raise ValueError(letters)
    return sum(26**place * (ord(letter) - 64) for place, letter in enumerate(letters[::-1])) - 1
