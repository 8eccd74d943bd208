"""A sheet may give each quantity a row, and name it in a column, as a laboratory does."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from resurs_app.language.vocabulary import mentions
from resurs_app.mapping.evidence import Column, columns_of, middle
from resurs_app.mapping.guess.headings import NAMING_WORDS, without_unit
from resurs_app.tables.table import Cell, Table
from resurs_app.tables.units import known_unit, split_unit

_MOST_ROWS = 20_000
_MOST_QUANTITIES = 12
_APART = 3  # times, between the usual numbers of two quantities


def naming_quantities(table: Table) -> Column | None:
    """A column of words under which the numbers are of other units or sizes."""
    columns = columns_of(table) if len(table) < _MOST_ROWS else []
    numeric = [column for column in columns if _is_measured(column)]
    if not numeric or any(mentions(c.name, "thickness", "cost") for c in numeric):
        return None
    worded = [c for c in columns if c.filled and not c.holds_numbers and not c.holds_dates]
    units = _units_column(columns)
    for column in (own for own in worded[::-1] if own is not units and None not in own.texts):
        names = set(column.texts)
        if not 1 < len(names) <= _MOST_QUANTITIES or column.meaning not in (None, "value"):
            continue
        if not all(name and name[0].isalpha() for name in names):
            continue
        stated = {_unit(column, units, row) for row in range(len(table))} - {""}
        texts = np.array(column.texts)
        sizes = np.abs([middle(numeric[-1].numbers[texts == name]) for name in names])
        keys = _keys(columns, column)
        crossed = keys and len(set(zip(*(c.texts for c in keys), strict=True))) <= len(table) / 2
        apart = np.fmax.reduce(sizes) > _APART * np.fmin.reduce(sizes)
        if len(stated) > 1 or mentions(column.name, "quantity") or (crossed and apart):
            return column
    return None


def spread_out(table: Table, index: int) -> Table:
    """The columns of numbers and remarks once for each quantity, under its name."""
    columns = columns_of(table)
    naming, units = columns[index], _units_column(columns)
    keys = _keys(columns, naming)
    others = [c for c in columns if c not in (naming, units, *keys) and c.filled]
    firsts: list[int] = []
    places: dict[tuple[str | None, ...], list[int]] = {}
    spread: dict[str, dict[int, Cell]] = {}
    taken: set[tuple[int, str | None]] = set()
    for row, name in enumerate(naming.texts):
        alike = places.setdefault(tuple(column.texts[row] for column in keys), [])
        place = next((own for own in alike if (own, name) not in taken), len(firsts))
        if place == len(firsts):
            alike.append(place)
            firsts.append(row)
        taken.add((place, name))
        for column in (own for own in others if own.texts[row]):
            heading = _heading(str(name), column, _unit(naming, units, row))
            spread.setdefault(heading, {})[place] = table.texts(column.index)[row]
    cells = [[table.texts(column.index)[row] for row in firsts] for column in keys]
    cells += [[own.get(place) for place in range(len(firsts))] for own in spread.values()]
    return replace(
        table,
        columns=[*(column.name for column in keys), *spread],
        cells=cells,
        lines=[table.lines[row] for row in firsts],
        written={},
        notes=tuple(replace(note, field=note.field[:1]) for note in table.notes),
    )


def _is_measured(column: Column) -> bool:
    other = column.meaning in (*NAMING_WORDS, "time", "commissioned", "numbering")
    return column.holds_numbers and not (other or column.holds_years or column.is_serial)


def _units_column(columns: Sequence[Column]) -> Column | None:
    spelt = (column for column in columns if max(map(len, column.sample), default=0) > 1)
    return next((column for column in spelt if all(map(known_unit, column.sample))), None)


def _keys(columns: Sequence[Column], naming: Column) -> list[Column]:
    """The columns that say whose row it is, and when."""
    rest = (c for c in columns if c not in (naming, _units_column(columns)) and c.filled)
    return [c for c in rest if not (_is_measured(c) or c.meaning == "remark" or c.is_serial)]


def _unit(naming: Column, units: Column | None, row: int) -> str:
    unit = (units and units.texts[row]) or split_unit(naming.texts[row] or "")[1]
    return unit if known_unit(unit) else ""


def _heading(name: str, column: Column, unit: str) -> str:
    own = "" if column.meaning == "value" and not column.dated else without_unit(column.name)
    unit = (unit or column.unit) * column.holds_numbers
    return f"{without_unit(name)} {own}".strip() + f", {unit}" * bool(unit)
