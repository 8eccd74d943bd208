"""The text of a web page's cell, as a browser shows it."""

import re
from functools import lru_cache
from html import unescape
from typing import NamedTuple

from resurs_app.tables.colours import is_alarming
from resurs_app.tables.rich_text import Font, Run, joined

_ATTRIBUTE = re.compile(r"""([^\s=]++)\s*+(?:=\s*+(?:"([^"]*+)"|'([^']*+)'|(\S*+)))?""")
_ON_ITS_OWN_LINE = re.compile(
    r"/?(?:br|p|div|hr|h[1-6]|li|[oud]l|d[td]|pre|center|blockquote|address|section|table)"
)
_DECIMAL = re.compile(r"-?\d{1,15}(?:([.,])(\d{1,20}))?")
_COLOUR = re.compile(
    r"""(?<![\w-])(?:bgcolor|color|background(?:-color)?)\s*+[=:][\s"']*+(rgba?\([^)]{0,40}|#?\w+)"""
)
_STYLES = re.compile(r"<style\b(.*?)(?:</style|\Z)", re.IGNORECASE | re.DOTALL)
_DOTTED = re.compile(r"\.([\w-]++)")
_CLASS = re.compile(r"""(?<=\s)class=("[^"<>]*+"|'[^'<>]*+'|[\w-]++)""", re.IGNORECASE)
_ALARMING = ("red", "darkred", "crimson", "tomato", "salmon", "pink", "orange", "gold", "yellow")
_NEVER_CLOSED = ("br", "hr", "img", "input", "wbr")
_MOST_NESTED = 30


class _Look(NamedTuple):
    font: Font = Font()
    hidden: bool = False
    keeps_lines: bool = False


class CellText:
    """Receives what stands between a cell's tags. A line break stays one, as in a workbook.

    `tips` are what a browser shows when the pointer rests on it.
    """

    def __init__(self, attributes: str) -> None:
        self._runs: list[Run] = []
        self.tips, self.coloured = _tips(attributes), is_coloured(attributes)
        self._exact = attribute(attributes, "x:num") if "x:num" in attributes else ""
        # A hidden cell is read, as a workbook's hidden column is.
        self._open = [("td", _changed(_Look(), "td", attributes)._replace(hidden=False))]

    def add_text(self, text: str) -> None:
        look = self._open[-1][1]
        if not look.hidden:
            self._runs.append((text if look.keeps_lines else text.replace("\n", " "), look.font))

    def add_tag(self, name: str, attributes: str) -> None:
        """`name` is in lower case, with the slash of a closing tag."""
        look = self._open[-1][1]
        self.tips += _tips(attributes)
        self.coloured |= name == "mark" or is_coloured(attributes)
        if _ON_ITS_OWN_LINE.fullmatch(name):
            self._runs.append(("\n", look.font))
        if name.startswith("/"):
            for depth in range(len(self._open) - 1, 0, -1):
                if self._open[depth][0] == name[1:]:
                    del self._open[depth:]
                    break
        elif name not in _NEVER_CLOSED and len(self._open) < _MOST_NESTED:
            self._open.append((name, _changed(look, name, attributes)))

    def finished(self) -> tuple[str, bool]:
        """The text, and whether all of it is struck out."""
        runs = self._runs
        text, struck = (runs[0][0], runs[0][1].struck) if len(runs) == 1 else joined(runs)
        lines = (" ".join(line.split()) for line in text.split("\n"))
        shown = "\n".join(filter(None, lines))
        self.tips = [tip for tip in dict.fromkeys(self.tips) if tip != shown]
        return _unrounded(shown, self._exact) if self._exact else shown, struck


@lru_cache(maxsize=256)
def is_coloured(attributes: str) -> bool:
    """Whether a tag gives a red, orange or yellow fill or font."""
    for colour in _COLOUR.findall(attributes.lower()):
        if colour.startswith("rgb"):
            colour = bytes(min(int(part), 255) for part in re.findall(r"\d{1,3}", colour)[:3]).hex()
        elif len(colour) == 4 and colour[0] == "#":
            colour = "".join(2 * digit for digit in colour[1:])
        if colour in _ALARMING or is_alarming(colour):
            return True
    return False


def with_class_colours(page: str) -> str:
    """Each tag of a class that the page's own style sheet colours says so itself."""
    rules = (rule.rpartition("{") for sheet in _STYLES.findall(page) for rule in sheet.split("}"))
    names = {
        name for of, _brace, look in rules if is_coloured(look) for name in _DOTTED.findall(of)
    }

    def marked(found: re.Match[str]) -> str:
        return found[0] + " bgcolor=red" * (not names.isdisjoint(found[1].strip("\"'").split()))

    return _CLASS.sub(marked, page) if names else page


def _tips(attributes: str) -> list[str]:
    tip = attribute(attributes, "title") if "title" in attributes.lower() else ""
    return [" ".join(unescape(tip).split())] if tip.strip() else []


def _unrounded(shown: str, exact: str) -> str:
    """Excel keeps beside a cell the number that it shows rounded."""
    own, whole = _DECIMAL.fullmatch(shown), _DECIMAL.fullmatch(exact)
    if not (own and whole and whole[1] == "."):
        return shown
    miss = abs(float(shown.replace(",", ".")) - float(exact))
    return exact.replace(".", own[1] or ".") if miss <= 0.5 / 10 ** len(own[2] or "") else shown


def attribute(attributes: str, name: str) -> str:
    for found in _ATTRIBUTE.finditer(attributes):
        if found[1].lower() == name:
            return found[2] or found[3] or found[4] or ""
    return ""


@lru_cache(maxsize=256)
def _changed(look: _Look, tag: str, attributes: str) -> _Look:
    style = "".join(attribute(attributes, "style").lower().split())
    struck = tag in ("s", "strike", "del") or "line-through" in style
    raised = tag == "sup" or "vertical-align:super" in style
    return _Look(
        Font(look.font.struck or struck, look.font.raised or raised),
        look.hidden or "display:none" in style,
        look.keeps_lines or tag == "pre" or "white-space:pre" in style,
    )
