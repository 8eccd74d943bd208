"""Measuring, shortening and wrapping text in DejaVu Sans, the font of charts and reports."""

import unicodedata
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache
from pathlib import Path

from matplotlib import get_data_path
from matplotlib.ft2font import FT2Font

UNPRINTABLE = "⟦"
"""Opens the number that stands for a character which the font lacks."""
_ELLIPSIS = "…"
_MISSING = "\N{REPLACEMENT CHARACTER}"
# A text measured to fit exactly must not wrap on a rounding error.
_SLACK = 1e-6


@dataclass(frozen=True)
class Font:
    """Sizes and widths are in points."""

    size: float
    bold: bool = False

    @property
    def file(self) -> Path:
        return _file(self.bold)

    @property
    def leading(self) -> float:
        return 1.35 * self.size

    def printable(self, text: str) -> str:
        """`text` on one line, with a stand-in for each character that the font lacks."""
        if text.isascii() and text.isprintable():
            return text
        return "".join(_glyph(char, self.bold) for char in unicodedata.normalize("NFC", text))

    def width(self, text: str) -> float:
        return self.size * sum(map(_advances(self.bold).__getitem__, text))

    def elide(self, text: str, width: float) -> str:
        """One line within `width`. The end is kept too, since names often differ only there."""
        text = self.printable(text)
        if self.width(text) <= width + _SLACK:
            return text
        room = width - self.width(_ELLIPSIS)
        tail = text[len(text) - self._fitting(text[::-1], room / 3) :]
        head = text[: self._fitting(text, room - self.width(tail))]
        return head.rstrip() + _ELLIPSIS + tail.lstrip()

    def wrap(self, text: str, width: float) -> list[str]:
        """Lines within `width`, broken at spaces where a word allows it."""
        return [
            line
            for paragraph in text.splitlines() or [""]
            for line in self._lines(self.printable(paragraph), width)
        ]

    def fit(self, text: str, width: float, most_lines: int) -> list[str]:
        """As `wrap`, with what passes `most_lines` elided."""
        lines = self.wrap(text, width)
        if len(lines) > most_lines:
            lines[most_lines - 1 :] = [self.elide(" ".join(lines[most_lines - 1 :]), width)]
        return lines

    def _lines(self, text: str, width: float) -> Iterator[str]:
        if self.width(text) <= width + _SLACK:
            yield text
            return
        start = 0
        while start < len(text):
            # No line holds more characters than it has points.
            end = start + max(1, self._fitting(text[start : start + int(width) + 1], width))
            if end < len(text) and (space := text.rfind(" ", start, end + 1)) > start:
                # A word too long for any line may as well start on this one.
                word = text[space + 1 : space + int(width) + 2].partition(" ")[0]
                end = space if self.width(word) <= width + _SLACK else end
            yield text[start:end].rstrip(" ")
            start = end
            while start < len(text) and text[start] == " ":
                start += 1

    def _fitting(self, text: str, width: float) -> int:
        """How many leading characters fit."""
        advances, room = _advances(self.bold), (width + _SLACK) / self.size
        for count, char in enumerate(text):
            room -= advances[char]
            if room < 0:
                return count
        return len(text)


class _Advances(dict[str, float]):
    """Character widths in ems, read from the font as they are first needed."""

    def __init__(self, bold: bool) -> None:
        self._face = FT2Font(str(_file(bold)))
        self._face.set_size(1000, 72)
        self.known = frozenset(map(chr, self._face.get_charmap()))

    def __missing__(self, char: str) -> float:
        code = ord(char if char in self.known else _MISSING)
        advance = self[char] = self._face.load_char(code).linearHoriAdvance / 65536 / 1000
        return advance


@cache
def _advances(bold: bool) -> _Advances:
    return _Advances(bold)


@cache
def _file(bold: bool) -> Path:
    name = "DejaVuSans-Bold.ttf" if bold else "DejaVuSans.ttf"
    return Path(get_data_path(), "fonts", "ttf", name)


@cache
def _glyph(char: str, bold: bool) -> str:
    category = unicodedata.category(char)
    if category in ("Cc", "Zl", "Zp"):
        return " "
    if category == "Cf":
        return ""
    # Its number, and not one sign for all, or two names could print as the same.
    return char if char in _advances(bold).known else f"{UNPRINTABLE}{ord(char):X}⟧"
