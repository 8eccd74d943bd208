"""A worksheet's XML as the text that the spreadsheet's user sees."""

import re
from bisect import bisect_left, bisect_right
from collections.abc import Sequence
from functools import lru_cache

from resurs_app.language import say
from resurs_app.messages import Message
from resurs_app.tables import size_limits
from resurs_app.tables.dates import from_day_number, iso
from resurs_app.tables.numbers import parse_number, spell
from resurs_app.tables.raw_rows import RawRows, Row
from resurs_app.tables.table import listed

Attributes = dict[str, str]

_BUILT_IN = {9: "0%", 10: "0.00%", 17: "mmm-yy"}
_BUILT_IN |= dict.fromkeys((14, 15, 16, 22, *range(27, 32), 36, *range(50, 59)), "dd")
_BUILT_IN |= dict.fromkeys((18, 19, 20, 21, 45, 46, 47), "h:mm")
_LITERALS = re.compile(r'"[^"]*"|[\\_*].|\[(?![hms]+\])[^\]]*\]|general|e[+-]')
_ESCAPE = re.compile("_x(00[01][0-9A-Fa-f])_")


@lru_cache(maxsize=256)
def local(name: str) -> str:
    return name.rpartition(":")[2]


class CellFormats:
    """What a cell's style makes of its number: a date, a percentage, a padded code."""

    def __init__(self, styles: Sequence[tuple[str, Attributes]], from_1904: bool) -> None:
        self._from_1904 = from_1904
        codes = dict(_BUILT_IN)
        self._codes: dict[str, str] = {}
        section = ""
        for tag, attributes in styles:
            if tag in ("numFmts", "cellStyleXfs", "cellXfs", "dxfs"):
                section = tag
            elif tag == "numFmt" and section == "numFmts":
                codes[int(attributes["numFmtId"])] = attributes["formatCode"]
            elif tag == "xf" and section == "cellXfs":
                code = codes.get(int(attributes.get("numFmtId", 0)), "")
                self._codes[str(len(self._codes))] = _LITERALS.sub("", code.lower()).split(";")[0]

    def text(self, number: float, style: str) -> str:
        code = self._codes.get(style)
        if not code:
            return spell(number)
        if "%" in code:
            return f"{100 * number:.15g}%"
        if "d" in code or "y" in code or "mmm" in code:
            return self._date(number)
        if "h" in code or "s" in code:
            # A duration is kept in days; as a bare number it would be taken for hours.
            minutes, seconds = divmod(round(number * 86400), 60)
            return f"{minutes // 60}:{minutes % 60:02}:{seconds:02}"
        return spell(number).zfill(len(code) if set(code) == {"0"} and number >= 0 else 0)

    def _date(self, serial: float) -> str:
        # Excel counts a 29 February 1900 that never was.
        days = serial + (not self._from_1904 and serial < 60)
        try:
            return iso(from_day_number(days, self._from_1904))
        except OverflowError:
            return "#VALUE!"


class Strings:
    """Gathers the workbook's shared strings, without their phonetic guides."""

    def __init__(self) -> None:
        self.found: list[str] = []
        self._pieces: list[str] = []
        self._in_text = self._in_guide = False

    def start(self, tag: str, attributes: Attributes) -> None:
        self._in_guide |= local(tag) == "rPh"
        self._in_text = local(tag) == "t" and not self._in_guide

    def text(self, piece: str) -> None:
        if self._in_text:
            self._pieces.append(piece)

    def end(self, tag: str) -> None:
        self._in_text = False
        if local(tag) == "rPh":
            self._in_guide = False
        elif local(tag) == "si":
            self.found.append(_ESCAPE.sub(" ", "".join(self._pieces)))
            self._pieces.clear()


class SheetReader:
    """Receives a sheet's XML events and gathers its rows."""

    def __init__(self, strings: Sequence[str], formats: CellFormats) -> None:
        self._strings, self._formats = strings, formats
        self._raw = RawRows()
        self._row: Row = []
        self._line = self._column = self._width = 0
        self._cell: Attributes = {}
        self._value = self._inside = ""
        self._formula: str | None = None
        self._hidden: list[int] = []
        self._uncalculated: list[int] = []
        self._merged: list[str] = []

    def start(self, tag: str, attributes: Attributes) -> None:
        self._inside = tag = local(tag)
        if tag == "c":
            self._cell, self._value, self._formula = attributes, "", None
            place = attributes.get("r")
            self._column = _column(place.rstrip("0123456789")) if place else self._column + 1
        elif tag == "row":
            self._row, self._column = [], 0
            self._line = int(attributes.get("r", self._line + 1))
            if attributes.get("hidden") in ("1", "true"):
                self._hidden.append(self._line)
        elif tag == "f":
            self._formula = ""
        elif tag == "mergeCell":
            self._merged.append(attributes["ref"])

    def text(self, piece: str) -> None:
        if self._inside in ("v", "t"):
            self._value += piece
        elif self._inside == "f":
            self._formula = piece

    def end(self, tag: str) -> None:
        self._inside, tag = "", local(tag)
        if tag == "c" and (text := self._cell_text()):
            if self._column > self._width:
                self._width = self._column
                size_limits.check_shape(0, self._width)
            self._row += [""] * (self._column - len(self._row))
            self._row[self._column - 1] = text
        elif tag == "row" and self._row:
            self._raw.extend([(self._line, self._row)])
            size_limits.check_shape(len(self._raw.rows) - size_limits.SPARE_ROWS, self._width)

    def finished(self) -> RawRows:
        raw = self._raw
        self._fill_merged()
        if self._uncalculated:
            text = say(
                "Formulas in rows {rows} have no saved result. Open the file in a spreadsheet "
                "and save it again.",
                rows=listed(list(dict.fromkeys(self._uncalculated)), 5),
            )
            raw.notes.append(Message("uncalculated_formulas", text))
        if hidden := sorted(set(self._hidden).intersection(raw.lines)):
            text = say("Rows hidden in the sheet are read too: {rows}.", rows=listed(hidden, 5))
            raw.notes.append(Message("hidden_rows", text))
        return raw

    def _cell_text(self) -> str:
        kind, value = self._cell.get("t", "n"), self._value
        if not value:
            if self._formula is None or kind == "str":
                return ""
            self._uncalculated.append(self._line)
            return f"={self._formula}"
        if kind == "n":
            return self._formats.text(float(value), self._cell.get("s", "0"))
        return self._strings[int(value)] if kind == "s" else value

    def _fill_merged(self) -> None:
        """A name or date merged down over several rows belongs to each; a reading only to one."""
        rows, lines = self._raw.rows, self._raw.lines
        budget = size_limits.CELLS // 10
        for area in self._merged:
            corners = re.fullmatch(r"([A-Z]+)(\d+):\1(\d+)", area)
            if corners is None:
                continue
            column, top = _column(corners[1]) - 1, bisect_left(lines, int(corners[2]))
            if lines[top : top + 1] != [int(corners[2])] or column >= len(rows[top]):
                continue
            text = rows[top][column]
            if column and parse_number(text) is not None:
                continue
            below = rows[top + 1 : bisect_right(lines, int(corners[3]))]
            budget -= len(below)
            if budget < 0:
                raise ValueError("merged areas overlap")
            for row in below:
                row += [""] * (column + 1 - len(row))
                row[column] = text


@lru_cache(maxsize=4096)
def _column(letters: str) -> int:
    """The number, from 1, of a column such as AB."""
    if not re.fullmatch("[A-Z]{1,3}", letters):
        raise ValueError(letters)
    return sum(26**place * (ord(letter) - 64) for place, letter in enumerate(reversed(letters)))
