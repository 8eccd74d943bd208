"""The columns `replaced` and `ignore`: the first reading of a new part, and one to leave out.

Any mark speaks for its row. In a row of several readings, a mark is the name of a column, or a
date; several are parted by semicolons.
"""

import math
import re
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Literal

import numpy as np

from resurs_app.language import N_, _, formats, say
from resurs_app.messages import Message
from resurs_app.register.columns import best_matches, label, labels, purpose_of
from resurs_app.register.elements import Elements
from resurs_app.register.faults import row_numbers
from resurs_app.register.layout import Layout
from resurs_app.register.time_axis import TimeAxis
from resurs_app.register.unused import is_measurement
from resurs_app.register.wide_headings import dated_headings
from resurs_app.tables.dates import is_date
from resurs_app.tables.headings import role_of
from resurs_app.tables.table import Table
from resurs_engine.arrays import Bools, Floats, Ints
from resurs_engine.notices import FieldPath

Kind = Literal["replaced", "ignore"]
HEADINGS: Mapping[Kind, str] = {"replaced": N_("Replaced"), "ignore": N_("Leave out")}
_ACTIONS: Mapping[Kind, tuple[str, str]] = {
    "replaced": (N_("Mark as the first reading of a new part"), N_("Take off the mark “Replaced”")),
    "ignore": (N_("Leave this reading out"), N_("Use this reading again")),
}
_NO_MARK = re.compile(r"0|no?|false|none|нет|ні|ложь|хибність", re.IGNORECASE)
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


def mark_columns(table: Table) -> dict[Kind, int]:
    return {kind: found[0] for kind in HEADINGS if (found := best_matches(kind, table.columns))}


def read_marks(
    table: Table,
    columns: Mapping[Kind, int],
    layout: Layout,
    rows: Ints,
    elements: Elements,
    time: Floats,
    axis: TimeAxis,
) -> Marks:
    """`rows` and `time` are by reading, running through the rows once for each slot."""
    names = dict.fromkeys(name for slot in layout.slots for name in slot.columns)
    ignored = {name: np.zeros(len(rows), bool) for name in names}
    marks = Marks(np.zeros(len(rows), bool), np.full(len(rows), np.nan), ignored, [])
    count = len(rows) // max(len(layout.slots), 1)
    cells = {
        table.columns[index]: (number, name)
        for number, slot in enumerate(layout.slots)
        for name, index in slot.columns.items()
    }
    for kind, place, mark in _marks(table, columns, rows[:count]):
        own, when = np.arange(place, len(rows), count), _time_of(mark, axis, layout.dated)
        if mark in cells:
            slot, name = cells[mark]
            if kind == "ignore":
                ignored[name][own[slot]] = True
                continue
            when = float(time[own[slot]])
        if kind == "ignore":
            chosen = own[_same_time(time[own], when, mark, axis)] if layout.dated else own
            for found in ignored.values():
                found[chosen if len(chosen) or not math.isnan(when) else own] = True
        elif math.isnan(when) and (layout.dated or np.isnan(time[own]).all()):
            marks.unplaced.append(int(rows[place]))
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
        yield Message("marked_replaced", text, (table.key,))
    ignored = [
        f"{whose(reading)} ({formats.number(values[reading], 6)})".strip()
        for values in left_out.values()
        for reading in np.flatnonzero(~np.isnan(values)).tolist()
    ]
    if ignored:
        text = say("Readings that are left out: {readings}.", readings="; ".join(ignored))
        yield Message("marked_ignored", text, (table.key,))
    if marks.unplaced:
        text = say(
            "Rows {rows} are marked as replaced, but do not say when. Write the date in place of "
            "the mark.",
            rows=row_numbers(table, marks.unplaced),
        )
        yield Message("replacement_undated", text, (table.key,))


class Marker:
    """Puts marks on a table's cells. `width` is the number of its columns in the project."""

    def __init__(self, table: Table, width: int) -> None:
        self._table, self._width = table, width
        self._columns, self._dated = mark_columns(table), dated_headings(table)

    def takes(self, row: int, column: int) -> bool:
        """In a wide table only a reading does; in a long one any cell stands for its row."""
        inside = 0 <= row < len(self._table) and 0 <= column < self._width
        return inside and (column in self._dated or not self._dated)

    def toggling(self, row: int, column: int, kind: Kind) -> tuple[str, dict[FieldPath, object]]:
        """The words for putting the mark on or taking it off, and the edits of the table."""
        table, index = self._table, self._columns.get(kind)
        several = kind == "ignore" and len(self._readings) > 1 and column in self._readings
        own = table.columns[column] if column in self._dated or several else _ANY
        marks = [] if index is None else _split(label(table.texts(index)[row]))
        kept = [] if own == _ANY else [mark for mark in marks if mark not in (own, _ANY)]
        is_set = len(kept) < len(marks)
        edits: dict[FieldPath, object] = {("columns", self._width): kind} if index is None else {}
        text = "; ".join(kept if is_set else [*kept, own])
        edits["rows", row, self._width if index is None else index] = text or None
        if table.source and table.source.name:
            edits["source", "edited"] = True
        return _(_ACTIONS[kind][is_set]), edits

    @cached_property
    def _readings(self) -> list[int]:
        return [
            index
            for index, name in enumerate(self._table.columns)
            if role_of(name) in (None, "value")
            and not purpose_of(name)
            and is_measurement(self._table, index)
        ]


def _marks(
    table: Table, columns: Mapping[Kind, int], rows: Ints
) -> Iterator[tuple[Kind, int, str]]:
    for kind, index in columns.items():
        texts = labels(table, index)
        for place, row in enumerate(rows.tolist()):
            if texts[row]:
                yield from ((kind, place, mark) for mark in _split(texts[row]))


def _split(text: str | None) -> list[str]:
    marks = (mark.strip() for mark in (text or "").split(";"))
    return [mark for mark in marks if mark and not _NO_MARK.fullmatch(mark)]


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
