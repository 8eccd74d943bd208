"""The legend above each panel: what it names and how that wraps. Lengths are in points."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from resurs_app.charts.lettering import Font
from resurs_app.language import say
from resurs_app.presentation.chart import Mark, Panel, Points

_GAP = 12.0
_SHORTEST_LABEL = 90.0


@dataclass(frozen=True)
class LegendItem:
    """Marks with one label and role share an entry; an entry without marks is plain text."""

    text: str
    font: Font
    marks: Sequence[Mark] = ()

    @property
    def swatch_width(self) -> float:
        return 8.0 if all(isinstance(mark, Points) for mark in self.marks) else 19.0

    @property
    def indent(self) -> float:
        return self.swatch_width + 4 if self.marks else 0.0


@dataclass(frozen=True)
class Legend:
    """Each place is an entry, its left end, and how far its middle lies below the legend's top."""

    places: Sequence[tuple[LegendItem, float, float]]
    width: float
    height: float


def entries_by_panel(panels: Sequence[Panel], font: Font) -> list[list[LegendItem]]:
    """What each panel must name: its labelled marks, less those that a panel above explains."""
    named: set[tuple[str, str]] = set()
    entries = []
    for panel in panels:
        groups: dict[tuple[str, str], dict[type, Mark]] = {}
        for mark in panel.marks:
            if mark.label and (mark.label, mark.role) not in named:
                groups.setdefault((mark.label, mark.role), {})[type(mark)] = mark
        named |= groups.keys()
        entries.append(
            [LegendItem(key[0], font, list(kinds.values())) for key, kinds in groups.items()]
        )
    return entries


def arrange(
    heading: str, entries: Sequence[LegendItem], width: float, rows: int, font: Font
) -> Legend:
    """Flow the entries into `rows` at most: by shortening labels, and at last by leaving some."""
    shown = [LegendItem(heading, replace(font, bold=True)), *entries] if heading else entries
    longest = width
    while (legend := _flowed(shown, width, longest, font)).height > (rows + 0.5) * font.leading:
        if longest <= _SHORTEST_LABEL:
            kept = sum(down < rows * font.leading for _, _, down in legend.places) - 1
            rest = LegendItem(say("and {count} more", count=len(shown) - kept), font)
            return _flowed([*shown[:kept], rest], width, longest, font)
        longest = max(0.85 * longest, _SHORTEST_LABEL)
    return legend


def _flowed(entries: Sequence[LegendItem], width: float, longest: float, font: Font) -> Legend:
    places, x, row, widest = [], 0.0, 0, 0.0
    for entry in entries:
        room = min(longest, width - entry.indent) if entry.marks else width
        text = entry.font.elide(entry.text, room)
        length = entry.indent + entry.font.width(text)
        if x and x + length > width:
            x, row = 0.0, row + 1
        places.append((replace(entry, text=text), x, (row + 0.5) * font.leading))
        widest = max(widest, x + length)
        x += length + _GAP
    return Legend(places, widest, (row + 1) * font.leading if places else 0.0)
