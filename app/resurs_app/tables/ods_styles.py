"""The fonts and number formats of an OpenDocument spreadsheet."""

import re
from dataclasses import dataclass, field

from resurs_app.tables.colours import is_alarming
from resurs_app.tables.number_formats import NumberFormat
from resurs_app.tables.rich_text import Font
from resurs_app.tables.sheet_builder import CellStyle
from resurs_app.tables.zipped_xml import Attributes, by_local_name, local

_WHOLE_CODES = {"date-style": "dd", "time-style": "h:mm", "boolean-style": ""}
_NUMBER_STYLES = {"number-style", "currency-style", "percentage-style", "text-style", *_WHOLE_CODES}
_RAISED = re.compile(r"super|\+?0*[1-9]")
_MOST_DIGITS = 30
_PROPERTIES = ("text-properties", "table-properties", "table-cell-properties")
_MOST_PARENTS = 30


@dataclass
class _NumberStyle:
    """`code` is in Excel's notation; `cases` are conditions, each with another style's name."""

    kind: str
    code: str = ""
    cases: list[tuple[str, str]] = field(default_factory=list)


class Styles:
    """Receives the XML events of styles, and then answers for them by name."""

    def __init__(self) -> None:
        self._styles: dict[tuple[str, str], Attributes] = {}
        self._numbers: dict[str, _NumberStyle] = {}
        self._style: Attributes | None = None
        self._number: _NumberStyle | None = None
        self._inside = ""
        self._cell_styles: dict[tuple[str, str], CellStyle] = {}

    def start(self, tag: str, attributes: Attributes) -> None:
        self._inside = tag = local(tag)
        attributes = by_local_name(attributes)
        name = attributes.get("name", "")
        if tag == "style":
            self._style = self._styles[attributes.get("family", ""), name] = attributes
        elif tag in _NUMBER_STYLES:
            self._number = self._numbers[name] = _NumberStyle(tag)
        elif tag in _PROPERTIES and self._style is not None:
            self._style |= attributes
        elif self._number and tag == "map":
            condition = attributes["condition"].replace("value()", "").replace("!=", "<>")
            self._number.cases.append((condition.strip(), attributes["apply-style-name"]))
        elif self._number and tag in ("number", "scientific-number", "fraction", "text-content"):
            self._number.code += _digits(attributes) if tag == "number" else "#"

    def text(self, piece: str) -> None:
        if self._number and self._inside == "currency-symbol":
            self._number.code += f"[${piece}]"
        elif self._number and self._inside == "text":
            scales = "%" if self._number.kind == "percentage-style" else ""
            self._number.code += "".join(s if s == scales else f"\\{s}" for s in piece)

    def end(self, tag: str) -> None:
        self._inside, tag = "", local(tag)
        if tag == "style":
            self._style = None
        elif tag in _NUMBER_STYLES:
            self._number = None

    def of_cell(self, name: str, implied_code: str) -> CellStyle:
        """`implied_code` is the format of the value's type, for a style that states none."""
        if (name, implied_code) not in self._cell_styles:
            properties = self._inherited("table-cell", name)
            code = self._code(properties.get("data-style-name", ""))
            if implied_code and NumberFormat(code).is_plain:
                code = implied_code
            colours = (properties.get(key, "") for key in ("background-color", "color"))
            font, alarming = _changed(Font(), properties), any(map(is_alarming, colours))
            style = CellStyle(NumberFormat(code), font, alarming)
            self._cell_styles[name, implied_code] = style
        return self._cell_styles[name, implied_code]

    def hides_sheet(self, name: str) -> bool:
        return self._inherited("table", name).get("display") == "false"

    def font_within(self, font: Font, spans: tuple[str, ...]) -> Font:
        """The font inside these nested spans, in a cell that has `font`."""
        for name in spans:
            font = _changed(font, self._inherited("text", name))
        return font

    def _inherited(self, family: str, name: str) -> Attributes:
        properties: Attributes = {}
        for _ in range(_MOST_PARENTS):
            style = self._styles.get((family, name), {})
            properties = style | properties
            if not (name := style.get("parent-style-name", "")):
                break
        return properties

    def _code(self, name: str) -> str:
        if (style := self._numbers.get(name)) is None:
            return ""
        cases = [
            f"[{condition}]{self._numbers[other].code}"
            for condition, other in style.cases
            if other in self._numbers
        ]
        return _WHOLE_CODES.get(style.kind, ";".join([*cases, style.code]))


def _digits(attributes: Attributes) -> str:
    whole = "0" * min(int(attributes.get("min-integer-digits", 1)), _MOST_DIGITS) or "#"
    fraction = ".0" if int(attributes.get("decimal-places", 0)) else ""
    return whole + fraction + ("," if float(attributes.get("display-factor", 1)) != 1 else "")


def _changed(font: Font, properties: Attributes) -> Font:
    line = [properties.get(f"text-line-through-{part}") for part in ("style", "type")]
    if any(line):
        font = font._replace(struck="none" not in line)
    if position := properties.get("text-position"):
        font = font._replace(raised=bool(_RAISED.match(position)))
    return font
