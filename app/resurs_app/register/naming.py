"""Whose each reading is."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from resurs_app.language import _, say, say_count
from resurs_app.messages import Message, UserError
from resurs_app.register.columns import column_title, labels, require_column
from resurs_app.register.elements import (
    JOINT,
    Elements,
    check_count,
    filled_down,
    numbered,
    paired,
    part_columns,
)
from resurs_app.register.layout import Layout
from resurs_app.register.request import Request
from resurs_app.register.rows import Tidied
from resurs_app.tables.numbers import parse_number
from resurs_app.tables.table import Table, listed
from resurs_engine.arrays import Floats, Ints


@dataclass(frozen=True)
class Naming:
    """`places` numbers the spot of each reading, as far as the table tells spots apart."""

    elements: Elements
    places: Ints
    columns: list[int]


def by_columns(table: Table, by: Sequence[str], key: str = "by") -> list[int]:
    try:
        return [require_column(table, name) for name in by]
    except UserError as error:
        raise UserError(error.message.code, error.message.text, (key,)) from error


def name_readings(
    tidied: Tidied,
    request: Request,
    layout: Layout,
    rows: Ints,
    free: Sequence[int],
    times: Floats | None,
    notes: list[Message],
) -> Naming:
    """The readings run through `rows` once for each slot. `free` columns have no other use."""
    table, slots = tidied.table, len(layout.slots)
    by = _with_groups(tidied, by_columns(table, request.by), rows, times is not None)
    keys = _joined([filled_down(table, index, rows, notes) for index in by], len(rows))
    if request.any_case:
        first: dict[str, str] = {}
        keys = [key and first.setdefault("".join(key.casefold().split()), key) for key in keys]
    owner = numbered(keys)
    owner_names = [_("(no name)") if key is None else key for key in dict.fromkeys(keys)]
    check_count(len(owner_names))

    visits = None if times is None else np.unique(times, return_inverse=True)[1]
    row_visits = None if visits is None else 0 * owner if layout.dated else visits[: len(rows)]
    unused = [index for index in free if index not in by]
    found = part_columns(table, unused, rows, owner, row_visits, layout.dated or slots > 1)
    inner = list(found.values())
    part = numbered(list(zip(keys, *inner, strict=True))) if inner else owner
    if layout.dated and len(rows) > part.max() + 1:
        # Two rows of a wide table are two histories, whatever they are called.
        shared = np.bincount(part)[part] > 1
        lines = (table.lines[row] for row in rows.tolist())
        inner.append(
            [_row_name(line) if twin else None for line, twin in zip(lines, shared, strict=True)]
        )
        part = np.arange(len(rows))

    spots = np.repeat(numbered([slot.spot for slot in layout.slots]), len(rows))
    owners, parts = np.tile(owner, slots), np.tile(part, slots)
    places = paired(parts, spots) if spots.any() else parts
    own = _kept_apart(request, owners, parts, places, visits)
    firsts = np.unique(own, return_index=True)[1]
    check_count(len(firsts))
    owner_of = owners[firsts]
    names = [owner_names[number] for number in owner_of.tolist()]
    if len(firsts) > len(owner_names):
        several = np.bincount(owner_of)[owner_of] > 1
        for number in np.flatnonzero(several).tolist():
            slot, row = divmod(int(firsts[number]), len(rows))
            spot = layout.slots[slot].spot if own is places else ""
            path = [names[number], *(column[row] for column in inner), spot]
            names[number] = JOINT.join(filter(None, path)) or "1"
        if found and request.by:
            notes.append(_parts_note(table, list(found)))
    elements = Elements(names, own, owner_of, owner_names)
    if None in keys:
        _refuse_unnamed(table, by, rows, keys, elements)
    return Naming(elements, places, [*by, *found])


def _with_groups(tidied: Tidied, by: list[int], rows: Ints, timed: bool) -> list[int]:
    """Names that start afresh under each title mean nothing without it."""
    table, groups = tidied.table, tidied.groups
    if groups is None or not by or groups in by:
        return by
    columns = [labels(table, index) for index in by]
    names = [tuple(column[row] for column in columns) for row in rows.tolist()]
    titles = [table.cells[groups][row] for row in rows.tolist()]
    if len(set(zip(titles, names, strict=True))) == len(set(names)):
        return by
    numbers = all(parse_number(name or "0") is not None for own in set(names) for name in own)
    return [groups] if numbers and not timed else [groups, *by]


def _joined(columns: Sequence[Sequence[str | None]], count: int) -> Sequence[str | None]:
    if len(columns) < 2:
        return columns[0] if columns else [""] * count
    return [None if None in names else JOINT.join(names) for names in zip(*columns, strict=True)]


def _kept_apart(
    request: Request, owners: Ints, parts: Ints, places: Ints, visits: Ints | None
) -> Ints:
    if request.parts == "always":
        return places if request.history or request.unit_columns else parts
    if request.parts == "dates":
        return owners if visits is None else parts
    readings = np.bincount(parts if visits is None else paired(parts, visits))
    return parts if np.median(readings) > 1 else owners


def _row_name(line: int) -> str:
    return say("row {number}", number=str(line))


def _parts_note(table: Table, columns: Sequence[int]) -> Message:
    text = say(
        "Within an element, {columns} names several things. They are not averaged: the worst one "
        "gives the element's life. To list them all, split by that column too.",
        columns=listed([column_title(table, index) for index in columns]),
    )
    return Message("worst_part", text, ("by",))


def _refuse_unnamed(
    table: Table, by: list[int], rows: Ints, keys: Sequence[str | None], elements: Elements
) -> None:
    row = int(rows[keys.index(None)])
    text = say_count(
        "{count} row names no element and is not used; the first is row {row}.",
        "{count} rows name no element and are not used; the first is row {row}.",
        keys.count(None),
        row=table.lines[row],
    )
    owner = list(dict.fromkeys(keys)).index(None)
    elements.refuse_all(
        elements.owners == owner, Message("unnamed_rows", text, (table.key, row, by[0]))
    )
