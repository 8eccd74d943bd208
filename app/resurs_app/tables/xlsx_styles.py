"""The fonts and number formats of an XLSX file, and its texts with their own fonts."""

from collections import Counter
from collections.abc import Sequence
from functools import cache

from resurs_app.tables.colours import is_alarming
from resurs_app.tables.number_formats import BUILT_IN, NumberFormat
from resurs_app.tables.rich_text import Font
from resurs_app.tables.sheet_builder import CellStyle
from resurs_app.tables.xlsx_escapes import unescaped
from resurs_app.tables.zipped_xml import Attributes, local

# A run without a font of its own has the cell's.
Text = str | list[tuple[str, Font | None]]
_COLOURED = {("fonts", "color"): "font", ("fills", "fgColor"): "fill"}
_WARM_INDEXES = {"2", "5", "10", "13", "29", "34", "43", "45", "51", "52", "53"}
_WARM_THEME, _PALE_TINT = "5", 0.7  # the second accent is red or orange in the usual themes


def cell_styles(elements: Sequence[tuple[str, Attributes]]) -> dict[str, CellStyle]:
    """The styles by their numbers, as cells spell them."""
    codes, fonts = dict(BUILT_IN), list[Font]()
    used: list[Attributes] = []
    section, counts, alarming = "", Counter[str](), set[tuple[str, int]]()
    for tag, attributes in elements:
        counts[tag] += 1
        if (owner := _COLOURED.get((section, tag))) and _is_alarming(attributes):
            alarming.add((owner, counts[owner] - 1))
        if tag in ("numFmts", "fonts", "fills", "borders", "cellStyleXfs", "cellXfs", "dxfs"):
            section = tag
        elif tag == "numFmt" and section == "numFmts":
            codes[int(attributes["numFmtId"])] = attributes["formatCode"]
        elif tag == "xf" and section == "cellXfs":
            used.append(attributes)
        elif tag == "font" and section == "fonts":
            fonts.append(Font())
        elif fonts and section == "fonts":
            fonts[-1] = _changed(fonts[-1], tag, attributes)
    format_of, numbered_fonts = cache(NumberFormat), dict(enumerate(fonts))
    return {
        str(number): CellStyle(
            format_of(codes.get(int(style.get("numFmtId", 0)), "")),
            numbered_fonts.get(int(style.get("fontId", 0)), Font()),
            any((key, int(style.get(f"{key}Id", 0))) in alarming for key in ("font", "fill")),
        )
        for number, style in enumerate(used)
    }


class Strings:
    """Gathers shared strings, or a cell's own, without their phonetic guides."""

    def __init__(self) -> None:
        self.found: list[Text] = []
        self._runs: list[tuple[str, Font | None]] = []
        self._font: Font | None = None
        self._text = ""
        self._in_text = self._in_guide = False

    def begin_with(self, text: str) -> None:
        self._text = text

    def start(self, tag: str, attributes: Attributes) -> None:
        tag = local(tag)
        if tag == "t":
            self._in_text = not self._in_guide
        elif tag == "rPh":
            self._in_guide = True
        elif tag == "rPr":
            self._font = Font()
        elif self._font:
            self._font = _changed(self._font, tag, attributes)

    def text(self, piece: str) -> None:
        if self._in_text:
            self._text += piece

    def end(self, tag: str) -> None:
        self._in_text, tag = False, local(tag)
        if tag == "rPh":
            self._in_guide = False
        elif tag in ("r", "si", "is"):
            text = unescaped(self._text)
            if tag == "r":
                self._runs.append((text, self._font))
            elif self._runs:
                self.found.append([*self._runs, (text, None)])
                self._runs.clear()
            else:
                self.found.append(text)
            self._text, self._font = "", None


def _is_alarming(colour: Attributes) -> bool:
    if colour.get("theme") == _WARM_THEME:
        return float(colour.get("tint", 0)) < _PALE_TINT
    return colour.get("indexed") in _WARM_INDEXES or is_alarming(colour.get("rgb", ""))


def _changed(font: Font, tag: str, attributes: Attributes) -> Font:
    if tag == "strike":
        return font._replace(struck=attributes.get("val") not in ("0", "false"))
    if tag == "vertAlign":
        return font._replace(raised=attributes.get("val") == "superscript")
    return font
