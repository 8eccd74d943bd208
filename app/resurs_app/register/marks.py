"""The columns `replaced` and `ignore`: the first reading of a new part, and one to leave out.

Any mark speaks for its row. In a row of several readings, a mark is the name of a column, or a
date; several are parted by semicolons.
"""

import math
import re
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from typing import Literal

import numpy as np

from resurs_app.language import N_, _, formats, say
from resurs_app.messages import Message, Rank
from resurs_app.register.columns import label, labels
from resurs_app.register.elements import Elements
from resurs_app.register.faults import origin_of, row_numbers
from resurs_app.register.layout import Layout
from resurs_app.register.timing.axis import TimeAxis
from resurs_app.tables.data_or_words import cell_words
from resurs_app.tables.dates import is_date
from resurs_app.tables.table import Table
from resurs_engine.arrays import Bools, Floats, Ints
from resurs_engine.notices import FieldPath

Kind = Literal["replaced", "ignore"]
HEADINGS: Mapping[Kind, str] = {"replaced": N_("Replaced"), "ignore": N_("Leave out")}
_ACTIONS: Mapping[Kind, tuple[str, str]] = {
    "replaced": (N_("Mark as the first reading of a new part"), N_("Take off the mark “Replaced”")),
    "ignore": (N_("Leave this reading out"), N_("Use this reading again")),
}
_NO_MARK = cell_words("no") | {"0"}
_DATE_IN_WORDS = re.compile(r"(?:\d\d?[./]){0,2}(?:19|20)\d\d(?:-\d\d){0,2}")
_ANY = "x"


@dataclass(frozen=True)
class Marks:
    """By reading. `ignored` is by parameter too, and `new_since` is NaN but where `replaced`.

    `unplaced` are the rows that say of a replacement but not when.
    """

    replaced: Bools
    new_since: Floats
    ignored: Mapping[str, Bools]
    unplaced: list[int]


def is_mark(text: str | None) -> bool:
    return bool(_split(text))


def read_marks(
    table: Table, layout: Layout, elements: Elements, time: Floats, axis: TimeAxis
) -> Marks:
    """`time` is by reading."""
    rows, names = layout.rows, dict.fromkeys(name for slot in layout.slots for name in slot.columns)
    ignored = {name: np.zeros(len(rows), bool) for name in names}
    marks = Marks(np.zeros(len(rows), bool), np.full(len(rows), np.nan), ignored, [])
    for kind, row, own, mark in _marks(table, rows) if names else ():
        slots = [layout.slots[slot] for slot in layout.of_slot[own].tolist()]
        wide = any(slot.time or slot.visit for slot in slots)
        when = _time_of(mark, axis, wide)
        cells = {
            _mark_of(table, index): (reading, name)
            for reading, slot in zip(own.tolist(), slots, strict=True)
            for name, index in slot.columns.items()
        }
        if mark in cells:
            reading, name = cells[mark]
            if kind == "ignore":
                ignored[name][reading] = True
                continue
            when = float(time[reading])
        if kind == "ignore":
            chosen = own[_same_time(time[own], when, mark, axis)] if wide else own
            for found in ignored.values():
                found[chosen if len(chosen) or not math.isnan(when) else own] = True
        elif math.isnan(when) and (wide or np.isnan(time[own]).all()):
            marks.unplaced.append(row)
        else:
            since = float(time[own[0]]) if math.isnan(when) else when
            of_row = np.concatenate([elements.readings(e) for e in set(elements.of_reading[own])])
            later = of_row[time[of_row] >= since]
            first = later[time[later] == time[later].min(initial=np.inf)]
            marks.replaced[first], marks.new_since[first] = True, since
    return marks


def mark_notes(
    marks: Marks, left_out: Mapping[str, Floats], whose: Callable[[int], str], table: Table
) -> Iterator[Message]:
    """Every mark in words, for the report. `whose` names a reading's element and time."""
    if renewed := dict.fromkeys(map(whose, np.flatnonzero(marks.replaced).tolist())):
        text = say("First readings of new parts: {readings}.", readings="; ".join(renewed))
        yield Message("marked_replaced", text, (table.key,), rank=Rank.ROUTINE)
    ignored = [
        f"{whose(reading)} ({formats.number(values[reading], 6)})".strip()
        for values in left_out.values()
        for reading in np.flatnonzero(~np.isnan(values)).tolist()
    ]
    if ignored:
        text = say("Readings that are left out: {readings}.", readings="; ".join(ignored))
        yield Message("marked_ignored", text, (table.key,), rank=Rank.ROUTINE)
    if marks.unplaced:
        text = say(
            "Rows {rows} are marked as replaced, but do not say when. Write the date in place of "
            "the mark.",
            rows=row_numbers(table, marks.unplaced),
        )
        yield Message("replacement_undated", text, (table.key,), rank=Rank.UNSAFE)


class Marker:
    """Puts marks on a mapped table's cells. `width` is the number of its columns in the project."""

    def __init__(self, table: Table, width: int) -> None:
        self._table, self._width = table, width
        self._readings = table.having("reading")
        self._dated = [i for i in self._readings if table.uses[i].time or table.uses[i].visit]

    def takes(self, row: int, column: int) -> bool:
        """In a wide table only a reading does; in a long one any cell stands for its row."""
        inside = 0 <= row < len(self._table) and 0 <= column < len(self._table.columns)
        return inside and (column in self._dated or column in self._readings or not self._dated)

    def toggling(self, row: int, column: int, kind: Kind) -> tuple[str, dict[FieldPath, object]]:
        """The words for putting the mark on or taking it off, and the edits of the table."""
        table, (path, origin) = self._table, origin_of(self._table, row)
        index = next((index for index in table.having(kind) if index in origin.columns), None)
        readings = [index for index in self._readings if index in origin.columns]
        several = kind == "ignore" and len(readings) > 1 and column in readings
        own = _mark_of(table, column) if column in self._dated or several else _ANY
        marks = [] if index is None else _split(label(table.texts(index)[row]))
        kept = [] if own == _ANY else [mark for mark in marks if mark not in (own, _ANY)]
        is_set = len(kept) < len(marks)
        end = origin.width if table.origins else self._width
        edits: dict[FieldPath, object] = {("columns", end): kind} if index is None else {}
        place = row - origin.rows.start, end if index is None else origin.columns[index]
        edits["rows", *place] = "; ".join(kept if is_set else [*kept, own]) or None
        if origin.file and origin.file.name:
            edits["source", "edited"] = True
        return _(_ACTIONS[kind][is_set]), {(*path, *at): value for at, value in edits.items()}


def _mark_of(table: Table, index: int) -> str:
    """Pairs of a date and a reading repeat their headings."""
    name, visit = table.columns[index], table.uses[index].visit
    return f"{name} #{visit}" if visit else name


def _marks(table: Table, rows: Ints) -> Iterator[tuple[Kind, int, Ints, str]]:
    """Each mark, with its row and that row's readings."""
    columns = [(kind, index) for kind in HEADINGS for index in table.having(kind)]
    order = np.argsort(rows, kind="stable") if columns else rows
    ordered = rows[order] if columns else rows
    for kind, index in columns:
        for row, text in enumerate(labels(table, index)):
            if text and (own := order[slice(*np.searchsorted(ordered, [row, row + 1]))]).size:
                yield from ((kind, row, own, mark) for mark in _split(text))


def _split(text: str | None) -> list[str]:
    marks = (mark.strip() for mark in (text or "").split(";"))
    return [mark for mark in marks if mark and mark.casefold() not in _NO_MARK]


def _time_of(mark: str, axis: TimeAxis, wide: bool) -> float:
    """NaN for a mark that names no time. In a long table of ages, 1 is a mark and no age."""
    if axis.dated and not is_date(mark):
        found = _DATE_IN_WORDS.search(mark)
        mark = found[0] if found else ""
    time = axis.parse(mark) if axis.dated or (wide and not is_date(mark) and mark != "1") else None
    return math.nan if time is None else time


def _same_time(times: Floats, when: float, mark: str, axis: TimeAxis) -> Bools:
    """A bare year stands for any day of it."""
    years = [str(day.year) if (day := axis.day(time)) else "" for time in times.tolist()]
    return np.asarray(np.isclose(times, when, rtol=1e-9, atol=0) | (np.array(years) == mark))
