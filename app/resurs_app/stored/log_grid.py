"""A table of several sources as one grid to read and type into, with a column for each survey."""

from collections import Counter
from collections.abc import Mapping
from pathlib import Path

import numpy as np

from resurs_app.language import _, formats
from resurs_app.language.time_units import YEAR
from resurs_app.mapping.mapped import mapped
from resurs_app.register.cells.units import unit_text
from resurs_app.register.columns import label
from resurs_app.register.elements import JOINT
from resurs_app.register.faults import origin_of
from resurs_app.register.layout import source_of
from resurs_app.register.request import Request
from resurs_app.register.rows import filled_rows
from resurs_app.register.timing.visits import rounds
from resurs_app.stored.loading import load_table
from resurs_app.stored.shape import StoredTable
from resurs_app.tables.dates import parse_date, parse_year
from resurs_app.tables.numbers import parse_number
from resurs_app.tables.table import Cell, Table
from resurs_app.tables.uses import LIMITS, NAMING, ROLES
from resurs_engine.notices import FieldPath

Place = tuple[int, int]
_Survey = tuple[float, str, str, str]
_OF_THE_ELEMENT = (*LIMITS, "initial", "commissioned", "input", "cover", "critical")


class LogGrid:
    """`places` gives, for a cell of the grid, the cell of the joined `table` that it shows.

    Where sources overlap, that is the latest one's. Records that are no readings keep their rows.
    """

    def __init__(self, stored: StoredTable) -> None:
        request = Request(unit=YEAR, inspected=None, measured=[])
        table = self.table = mapped(
            load_table(stored, Path(), "data"), lambda *_nothing: None, request
        )
        self._rows = np.flatnonzero(filled_rows(table)).tolist()
        self.places: dict[Place, Place] = {}
        self._spots: dict[Place, str] = {}
        self._shared: dict[int, list[int]] = {}
        self._homes: dict[int, tuple[int, int]] = {}
        self.headings: list[str] = list(table.columns)
        self.row_count = len(self._rows)
        if table.having("reading") and not table.having("depth"):
            self._pivot()
        else:
            columns = range(len(table.columns))
            self.places = {(n, c): (row, c) for n, row in enumerate(self._rows) for c in columns}

    def cell(self, row: int, column: int) -> Cell:
        place = self.places.get((row, column))
        return self.table.cells[place[1]][place[0]] if place else self._spots.get((row, column))

    def place_of(self, row: int, column: int) -> Place | None:
        """Where the grid shows a cell of the joined table."""
        return next((shown for shown, own in self.places.items() if own == (row, column)), None)

    def edits(self, cells: Mapping[Place, str]) -> dict[FieldPath, object]:
        """A name changes in every source. A survey that lacks an element gets a row for it."""
        edits: dict[FieldPath, object] = {}
        added: Counter[FieldPath] = Counter()
        for (row, column), text in cells.items():
            place = self.places.get((row, column))
            if place and self.table.uses[place[1]].role in NAMING:
                for own in self._shared.get(row, [place[0]]):
                    edits |= self._edit(own, place[1], text)
            elif place:
                edits |= self._edit(*place, text)
            elif column in self._homes and row in self._shared and text.strip():
                edits |= self._new_row(row, column, text, added)
        return edits

    def _edit(self, row: int, column: int, text: str) -> dict[FieldPath, object]:
        path, origin = origin_of(self.table, row)
        if origin.columns.get(column, origin.width) >= origin.width:
            return {}
        edited: dict[FieldPath, object] = {(*path, "source", "edited"): True} if origin.file else {}
        cell = (*path, "rows", row - origin.rows.start, origin.columns[column])
        return edited | {cell: text if text.strip() else None}

    def _new_row(
        self, row: int, column: int, text: str, added: Counter[FieldPath]
    ) -> dict[FieldPath, object]:
        table, (like, index) = self.table, self._homes[column]
        path, origin = origin_of(table, like)
        cells: list[Cell] = [None] * origin.width
        given = {own: table.cells[own][self._shared[row][-1]] for own in table.having(*NAMING)}
        given |= {own: table.cells[own][like] for own in table.having("time")} | {index: text}
        for own, cell in given.items():
            if origin.columns.get(own, origin.width) < origin.width:
                cells[origin.columns[own]] = cell
        added[path] += 1
        return {(*path, "rows", len(origin.rows) + added[path] - 1): cells}

    def _pivot(self) -> None:
        table = self.table
        names, inputs = table.having("name"), table.having(*_OF_THE_ELEMENT)
        surveys = _surveys(table, self._rows)
        order = sorted({key for own in surveys.values() for key in own.values()})
        spots = [_(ROLES["spot"])] * any(use.spot or use.role == "spot" for use in table.uses)
        first = len(names) + len(spots) + len(inputs)
        columns = {key: first + number for number, key in enumerate(order)}
        lines: dict[tuple[object, ...], int] = {}
        again: Counter[tuple[object, ...]] = Counter()
        for row in self._rows:
            inner = [label(table.cells[index][row]) for index in table.having("spot")]
            for index, survey in surveys[row].items():
                spot = JOINT.join(filter(None, [*inner, table.uses[index].spot]))
                whose = (*(table.cells[own][row] for own in names), spot)
                again[whose, survey, source_of(table, index)] += 1
                line = lines.setdefault(
                    (*whose, again[whose, survey, source_of(table, index)]), len(lines)
                )
                if row not in self._shared.setdefault(line, []):
                    self._shared[line].append(row)
                self._spots |= {(line, len(names)): spot} if spots else {}
                self._homes[columns[survey]] = row, index
                shown = [
                    *enumerate(names),
                    *enumerate(inputs, first - len(inputs)),
                    (columns[survey], index),
                ]
                for column, own in shown:
                    if table.cells[own][row] not in (None, "") or (line, column) not in self.places:
                        self.places[line, column] = row, own
        self.row_count = len(lines)
        several = len({key[1] for key in order}) > 1
        self.headings = [
            *(table.columns[index] for index in names),
            *spots,
            *(table.columns[index] for index in inputs),
            *(_heading(table, key, self._homes[columns[key]], several) for key in order),
        ]


def _time_text(table: Table, row: int, index: int) -> str:
    use = table.uses[index]
    columns = (own for own in table.having("time") if table.uses[own].visit == use.visit)
    return use.time or next(filter(None, (label(table.cells[own][row]) for own in columns)), "")


def _surveys(table: Table, rows: list[int]) -> dict[int, dict[int, _Survey]]:
    """For each row, the survey of each of its readings. Days that lie close are one."""
    texts = {
        row: {
            i: _time_text(table, row, i)
            for i in table.having("reading")
            if i in origin_of(table, row)[1].columns
        }
        for row in rows
    }
    distinct = sorted({text for own in texts.values() for text in own.values()})
    moments = [parse_date(text) or parse_year(text) for text in distinct]
    times = np.array(
        [
            m.toordinal() if m else parse_number(t) or 0
            for m, t in zip(moments, distinct, strict=True)
        ],
        float,
    )
    began = dict(zip(distinct, (rounds(times, 1) if all(moments) else times).tolist(), strict=True))
    return {
        row: {
            i: (began[text], table.uses[i].of, table.uses[i].unit, table.uses[i].form)
            for i, text in own.items()
        }
        for row, own in texts.items()
    }


def _heading(table: Table, survey: _Survey, home: Place, several: bool) -> str:
    _time, name, unit, form = survey
    what = table.columns[home[1]] if form else name * several
    text = _time_text(table, *home)
    time = formats.date(day) if (day := parse_date(text)) else text
    return ", ".join(
        filter(None, [f"{what} {time}".strip(), "" if form or not unit else unit_text(unit)])
    )
