"""A table's mapped sources as one, column under column by role and name under name by spelling."""

from collections import Counter
from collections.abc import Hashable, Sequence
from dataclasses import replace

import numpy as np

from resurs_app.register.cells.units import conversion, stated_unit
from resurs_app.register.columns import label, labels
from resurs_app.register.elements import JOINT, filled_down, name_key, numbered
from resurs_app.register.rows import filled_rows
from resurs_app.register.timing.from_cells import holds_dates
from resurs_app.register.timing.of_readings import alike, rows_above
from resurs_app.tables.dates import parse_year
from resurs_app.tables.headings import fold
from resurs_app.tables.numbers import parse_number, spell
from resurs_app.tables.table import Cell, Origin, Table
from resurs_app.tables.units import THOUSAND
from resurs_app.tables.uses import LIMITS, NAMING, Use

NEW_SPOTS = "new spots"
"""The key in a source's `meanings`. Where its spots are the `same`, none are told apart."""
_NAME = "name: "
# Each source keeps these to itself, with its own unit, marks and answers.
_OWN = (
    "reading",
    "replaced",
    "ignore",
    "less_than",
    "units",
    "struck",
    "remark",
    "unused",
    "unknown",
)


def spelling_subject(name: str) -> str:
    """The key in a source's `meanings` of the name that one of its own stands for."""
    return _NAME + name


def joined(sources: Sequence[Table], widths: Sequence[int]) -> Table:
    """`widths` are the numbers of their columns in the project."""
    if any(table.meanings.get(NEW_SPOTS) == "same" for table in sources):
        sources = [replace(table, uses=[*map(_spotless, table.uses)]) for table in sources]
    numbers: dict[Hashable, int] = {}
    firsts: list[tuple[Table, int]] = []
    origins: list[Origin] = []
    for source, (table, width) in enumerate(zip(sources, widths, strict=True)):
        places = {}
        for index, key in enumerate(_keys(table, source)):
            places[numbers.setdefault(key, len(numbers))] = index
            firsts += [(table, index)] * (len(numbers) > len(firsts))
        start = origins[-1].rows.stop if origins else 0
        rows = range(start, start + len(table))
        origins.append(Origin(table.source, rows, places, width, table.meanings, table.columns))
    uses = [_with_unit(table, index) for table, index in firsts]
    cells = [_column(sources, origins, number, use) for number, use in enumerate(uses)]
    first = sources[0]
    table = replace(
        first,
        columns=[table.columns[index] for table, index in firsts],
        cells=cells,
        lines=[line for table in sources for line in table.lines],
        notes=tuple(note for table in sources for note in table.notes),
        doubts=tuple(doubt for table in sources for doubt in table.doubts),
        meanings={k: v for table in reversed(sources) for k, v in table.meanings.items()},
        units={},
        written={},
        uses=uses,
        origins=origins,
        row_roles={
            origin.rows.start + row: role
            for table, origin in zip(sources, origins, strict=True)
            for row, role in table.row_roles.items()
        },
    )
    _respell(table, cells)
    if not table.having("reading"):
        _drop_copies(table, cells)
    return table


def _spotless(use: Use) -> Use:
    return Use("unused") if use.role == "spot" else use if use.apart else replace(use, spot="")


def _keys(table: Table, source: int) -> list[Hashable]:
    seen: Counter[Hashable] = Counter()
    keys: list[Hashable] = []
    for index, use in enumerate(table.uses):
        # A limit in per cent of loss and one in millimetres cannot share a column.
        key: Hashable = use.role, use.of, use.time, use.form * (use.role in LIMITS)
        if use.role in _OWN:
            key = source, index
        elif use.role in NAMING:
            key = use.of or table.columns[index]
        elif use.role == "time":
            key = use.role, use.visit, _is_dated(table, index)
        elif use.role == "input":
            key = use.role, fold(table.columns[index])
        seen[key] += 1
        keys.append((key, seen[key]))
    return keys


def _is_dated(table: Table, index: int) -> bool:
    first = next(filter(None, map(label, table.texts(index))), "")
    return holds_dates(table, index) or (bool(parse_year(first)) and not stated_unit(table, index))


def _with_unit(table: Table, index: int) -> Use:
    use = table.uses[index]
    if use.role in NAMING or use.unit or (use.role == "time" and _is_dated(table, index)):
        return use
    return replace(use, unit=stated_unit(table, index, "year" if use.role == "time" else ""))


def _column(
    sources: Sequence[Table], origins: Sequence[Origin], number: int, use: Use
) -> list[Cell]:
    column: list[Cell] = []
    for table, origin in zip(sources, origins, strict=True):
        index = origin.columns.get(number)
        column += [None] * len(table) if index is None else _cells(table, index, use)
    return list(alike(column)) if use.role == "time" and not use.unit else column


def _cells(table: Table, index: int, held: Use) -> Sequence[Cell]:
    """With names and dates filled down, and each number in another unit saying so."""
    if held.role in NAMING:
        rows = np.flatnonzero(filled_rows(table))
        owners = [labels(table, i) for i in table.having("name")]
        within = numbered([tuple(own[row] for own in owners) for row in rows.tolist()])
        names = filled_down(table, index, rows, [], within if held.role == "spot" else None)
        found = dict(zip(rows.tolist(), names, strict=True))
        return [found.get(row) for row in range(len(table))]
    # Among failure records, a blank date is a unit that still works.
    if held.role == "time" and _is_dated(table, index) and table.having("reading", "cost"):
        texts = labels(table, index)
        above = rows_above(np.array([text is None for text in texts]), numbered(texts))
        filled = filled_rows(table)
        return (
            texts
            if above is None
            else [texts[r] if filled[n] else None for n, r in enumerate(above)]
        )
    unit = _with_unit(table, index).unit
    if unit in ("", held.unit):
        return table.texts(index)
    # A cell can state no thousands, so those are multiplied out.
    plain = unit.removeprefix(THOUSAND)
    scale = 1.0 if plain == unit else 1000.0
    if (restated := conversion(unit, held.unit)) and not restated[1]:
        scale, plain = restated[0], ""
    numbers = ((text, parse_number(text or "")) for text in labels(table, index))
    return [
        text if number is None else f"{spell(round(scale * number, 9))} {plain}".strip()
        for text, number in numbers
    ]


def _respell(table: Table, cells: list[list[Cell]]) -> None:
    """`CDU 102` continues `CDU-102`, unless the table or the file has both."""
    names = table.having("name")
    confirmed: dict[str, str] = {}
    for origin in table.origins[1:]:
        start, rows = origin.rows.start, slice(origin.rows.start, origin.rows.stop)
        for index in table.having(*NAMING):
            spelt = respelling(cells[index][:start], cells[index][rows])
            cells[index][rows] = [spelt.get(cell, cell) for cell in cells[index][rows]]
        confirmed |= origin.meanings
        held = {
            own for own in zip(*(cells[i][:start] for i in names), strict=True) if None not in own
        }
        given = [place for place, index in enumerate(names) if index in origin.columns]
        # An analysis may name its columns in another order than the table has them.
        exact = {JOINT.join(map(str, own)): own for own in held}
        orders = Counter(map(_parts, exact))
        whole = {_parts(name): own for name, own in exact.items() if orders[_parts(name)] == 1}
        answers = {
            _parts(key.removeprefix(_NAME)): meant
            for key, meant in confirmed.items()
            if key.startswith(_NAME)
        }
        by_rest = Counter(tuple(own[place] for place in given) for own in held)
        partly = {rest: own for own in held if by_rest[rest := tuple(own[p] for p in given)] == 1}
        for row in origin.rows if names else ():
            own = tuple(cells[names[place]][row] for place in given)
            name = JOINT.join(str(cell) for cell in own if cell)
            meant = confirmed.get(spelling_subject(name)) or answers.get(_parts(name), "")
            found = exact.get(meant) or whole.get(_parts(meant)) or partly.get(own)
            for index, cell in zip(names, found or (), strict=False):
                cells[index][row] = cell


def _parts(name: str) -> tuple[str, ...]:
    return tuple(sorted(name.split(JOINT)))


def respelling(held: Sequence[Cell], new: Sequence[Cell]) -> dict[Cell, Cell]:
    """For each new name that is not held, the one held name that is spelt alike."""
    old, fresh = set(held) - {None}, set(new) - {None}
    if not (strange := fresh - old):
        return {}
    keys = {cell: name_key(str(cell)) for cell in old | strange}
    counts = Counter(keys[cell] for cell in old)
    sole = {keys[cell]: cell for cell in old if counts[keys[cell]] == 1}
    return {cell: sole[keys[cell]] for cell in strange if keys[cell] in sole}


def _drop_copies(table: Table, cells: list[list[Cell]]) -> None:
    """A ledger that is imported again, with a year added, must not count its old rows twice."""
    shared = [index for index, use in enumerate(table.uses) if use.role not in _OWN]
    held: Counter[tuple[object, ...]] = Counter()
    for origin in table.origins:
        own: Counter[tuple[object, ...]] = Counter()
        for row in origin.rows:
            texts = (label(cells[index][row]) or "" for index in shared)
            key = tuple(
                text if (number := parse_number(text)) is None else number for text in texts
            )
            own[key] += 1
            if own[key] <= held[key]:
                for column in cells:
                    column[row] = None
        held |= own
