"""Fitting a table's columns to the page: by wrapping text, and then in parts."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import pairwise

from resurs_app.charts.lettering import Font
from resurs_app.report import style

PADDING = 3.0
_NUMERIC = re.compile(r"[-−+<>≤≥≈±…%∞—.,;:/\[\]()\d\s]+(e-?\d.*)?")
# In ems: the widest number, word of a heading and text that a column must hold unbroken.
_NUMBER, _HEADING_WORD, _TEXT = 16.0, 12.0, 10.0
_NUMERIC_SHARE = 0.75
_MOST_EXTRA, _MOST_INDENT = 36.0, 18.0


@dataclass(frozen=True)
class Slot:
    """A column's place in a table; `width` includes the padding."""

    index: int
    width: float
    right_aligned: bool
    indent: float = 0.0  # sets text off from the numbers of the column before


@dataclass(frozen=True)
class _Need:
    """The least and the most width that a column can use, in ems."""

    index: int
    tightest: float  # where only words stay whole
    least: float
    most: float
    numeric: bool


def fit(
    titles: Sequence[str], rows: Sequence[Sequence[str]], naming: Sequence[int]
) -> list[list[Slot]]:
    """The parts of the table, each of which repeats the `naming` columns."""
    needs = [
        _need(index, title, [row[index] for row in rows]) for index, title in enumerate(titles)
    ]
    # Text on more lines reads better than a table in parts.
    tight = [replace(need, least=need.tightest) for need in needs]
    if _least(tight) <= style.WIDTH < _least(needs):
        return [_slots(tight)]
    names = [needs[index] for index in naming if index < len(needs)]
    while len(names) > 1 and _least(names) > style.WIDTH / 2:
        names.pop(0)
    return [_slots(part) for part in _parts(names, [own for own in needs if own not in names])]


def _need(index: int, title: str, cells: list[str]) -> _Need:
    em, bold = Font(1), Font(1, bold=True)
    filled = [cell for cell in cells if cell]
    widest = max(map(em.width, filled), default=1.0)
    numbers = sum(bool(_NUMERIC.fullmatch(cell)) for cell in filled)
    numeric = numbers >= _NUMERIC_SHARE * len(filled) and widest <= _NUMBER
    word = min(max(map(bold.width, title.split(" "))), _HEADING_WORD)
    # A long heading is given room to take about four lines, not one for each word.
    words = {word for cell in filled for word in cell.split(" ")} if not numeric else ()
    unbroken = min(max(map(bold.width, words), default=0), _NUMBER, widest)
    tightest = max(word, min(bold.width(title) / 4, _TEXT), widest if numeric else unbroken)
    least = max(tightest, min(widest, _TEXT))
    return _Need(index, tightest, least, max(least, widest, bold.width(title)), numeric)


def _least(needs: Sequence[_Need]) -> float:
    return sum(need.least * style.TABLE.size + 2 * PADDING for need in needs)


def _parts(names: list[_Need], others: list[_Need]) -> list[list[_Need]]:
    """As few parts as will do, about equally full."""
    fewest = parts = _packed(names, others, style.WIDTH)
    width = style.WIDTH
    while len(fewest) > 1 and width > style.WIDTH / 2:
        width *= 0.96
        if len(narrower := _packed(names, others, width)) == len(fewest):
            parts = narrower
    return parts


def _packed(names: list[_Need], others: list[_Need], width: float) -> list[list[_Need]]:
    parts = [[*names]]
    for need in others:
        if len(parts[-1]) > len(names) and _least([*parts[-1], need]) > width:
            parts.append([*names])
        parts[-1].append(need)
    return parts


def _slots(needs: list[_Need]) -> list[Slot]:
    """Spare width goes first to the columns that need little more to stop wrapping."""
    spare, size = style.WIDTH - _least(needs), style.TABLE.size
    slots = []
    for done, need in enumerate(sorted(needs, key=lambda need: need.most - need.least)):
        more = min((need.most - need.least) * size, spare / (len(needs) - done))
        spare -= more
        slots.append(Slot(need.index, need.least * size + 2 * PADDING + more, need.numeric))
    return sorted(slots, key=lambda slot: slot.index)


def stretched(slots: Sequence[Slot], width: float) -> list[Slot]:
    """Towards `width`, but not so far that the eye loses its row between two columns."""
    spare = width - sum(slot.width for slot in slots)
    extra = spare / len(slots)
    if spare > 0.4 * style.WIDTH:
        extra = min(extra, _MOST_EXTRA)
    wider = [replace(slots[0], width=slots[0].width + extra)]
    for before, slot in pairwise(slots):
        indent = min(extra, _MOST_INDENT) if before.right_aligned and not slot.right_aligned else 0
        wider.append(replace(slot, width=slot.width + extra, indent=indent))
    if not wider[-1].right_aligned:
        wider[-1] = replace(wider[-1], width=wider[-1].width + spare - extra * len(slots))
    return wider
