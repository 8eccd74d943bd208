"""Whose each reading is."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from resurs_app.language import _, say, say_count
from resurs_app.messages import Message, Rank, UserError
from resurs_app.register.columns import column_title, labels, require_column
from resurs_app.register.elements import (
    JOINT,
    Elements,
    check_count,
    filled_down,
    name_key,
    numbered,
    paired,
)
from resurs_app.register.layout import Layout
from resurs_app.register.request import Request
from resurs_app.tables.numbers import parse_number
from resurs_app.tables.table import Table, listed
from resurs_app.tables.uses import NAMING
from resurs_engine.arrays import Floats, Ints

SPELLINGS = "spellings"
"""The key in `meanings` that says whether names spelt alike are the `same` element's."""

_Names = Sequence[str | None]


@dataclass(frozen=True)
class Naming:
    """`places` numbers the spot of each reading, as far as the table tells spots apart.

    `spots` names each place within its element.
    """

    elements: Elements
    places: Ints
    spots: Sequence[str]
    by: Sequence[int] = ()


def by_columns(table: Table, by: Sequence[str], key: str = "by") -> list[int]:
    try:
        return [require_column(table, name) for name in by]
    except UserError as error:
        raise UserError(error.message.code, error.message.text, (key,)) from error


def name_readings(
    table: Table, request: Request, layout: Layout, times: Floats | None, notes: list[Message]
) -> Naming:
    rows = layout.filled
    by = _with_groups(table, by_columns(table, request.by), rows, times is not None)
    keys = _joined([filled_down(table, index, rows, notes) for index in by], len(rows))
    if request.any_case or table.meanings.get(SPELLINGS) == "same":
        first: dict[tuple[str, ...], str] = {}
        spelt = {key: key and first.setdefault(name_key(key), key) for key in dict.fromkeys(keys)}
        keys = [spelt[key] for key in keys]
    owner = numbered(keys)
    owner_names = [_("(no name)") if key is None else key for key in dict.fromkeys(keys)]
    check_count(len(owner_names))

    found = _part_columns(table, by, layout, owner)
    inner = _within(table, layout, owner, list(found.values()))
    owners = owner[layout.at]
    # Spots that one survey has in its headings and another in a column make no parts in either.
    mixed = bool(table.origins) and any(slot.spot for slot in layout.slots)
    named = [names for index, names in found.items() if table.uses[index].role == "name"]
    outer = _within(table, layout, owner, named) if mixed and len(named) < len(found) else inner
    parts, part_names = _placed(owners, outer, layout, with_spots=False)
    places, spots = _placed(owners, inner, layout, with_spots=True)
    visits = None if times is None else np.unique(times, return_inverse=True)[1]
    own = places if layout.apart else _kept_apart(request, owners, parts, places, visits)
    firsts = np.unique(own, return_index=True)[1]
    check_count(len(firsts))
    owner_of = owners[firsts]
    names = [owner_names[number] for number in owner_of.tolist()]
    if len(firsts) > len(owner_names) or layout.apart:
        several = (np.bincount(owner_of)[owner_of] > 1) | layout.apart
        for number in np.flatnonzero(several).tolist():
            path = [names[number], (spots if own is places else part_names)[number]]
            names[number] = JOINT.join(filter(None, path)) or "1"
        if request.by and (unsplit := [i for i in found if table.uses[i].role == "name"]):
            notes.append(_parts_note(table, unsplit))
    elements = Elements(names, own, owner_of, owner_names)
    if None in keys:
        _refuse_unnamed(table, by, rows, keys, elements)
    return Naming(elements.apart() if layout.apart and by else elements, places, spots, by)


def _with_groups(table: Table, by: list[int], rows: Ints, timed: bool) -> list[int]:
    """Names that start afresh under each title mean nothing without it."""
    for groups in (i for i in table.having("name") if table.uses[i].titled and i not in by):
        columns = [labels(table, index) for index in by]
        names = [tuple(column[row] for column in columns) for row in rows.tolist()]
        titles = [table.cells[groups][row] for row in rows.tolist()]
        if by and len(set(zip(titles, names, strict=True))) > len(set(names)):
            numbers = all(parse_number(n or "0") is not None for own in set(names) for n in own)
            by = [groups] if numbers and not timed else [groups, *by]
    return by


def _joined(columns: Sequence[_Names], count: int) -> _Names:
    if len(columns) < 2:
        return columns[0] if columns else [""] * count
    return [None if None in names else JOINT.join(names) for names in zip(*columns, strict=True)]


def _part_columns(table: Table, by: list[int], layout: Layout, owner: Ints) -> dict[int, _Names]:
    """The other columns of names that tell things apart, with the name in each row.

    Names that never recur only number the readings, unless a row is several of them.
    """
    found: dict[int, _Names] = {}
    part = owner
    for index in (index for index in table.having(*NAMING) if index not in by):
        within = owner if table.uses[index].role == "spot" else None
        names = filled_down(table, index, layout.filled, [], within)
        finer = paired(part, numbered(names))
        sizes = np.bincount(finer)
        wide = layout.dated or len(layout.slots) > 1
        if table.origins or (len(sizes) > part.max() + 1 and (sizes.max() > 1 or wide)):
            found[index], part = names, finer
    return found


def _within(table: Table, layout: Layout, owner: Ints, columns: list[_Names]) -> list[str] | None:
    """Each row's name within its element. Two rows that fill one dated column are two histories."""
    names = [JOINT.join(filter(None, own)) for own in zip(*columns, strict=True)]
    part = paired(owner, numbered(names)) if names else owner
    if not layout.dated or len(part) <= part.max(initial=-1) + 1:
        return names or None
    twins = np.zeros(len(part), bool)
    for number, slot in enumerate(layout.slots):
        cells = table.cells[min(slot.columns.values())]
        own = layout.at[layout.readings(number)]
        own = own[[cells[row] not in (None, "") for row in layout.filled[own].tolist()]]
        # In a later source, a second row is a second reading of the day.
        if (slot.time or slot.visit) and not slot.source:
            twins[own[np.bincount(part[own])[part[own]] > 1]] = True
    names = names or [""] * len(part)
    for place in np.flatnonzero(twins).tolist():
        row = say("row {number}", number=str(table.lines[layout.filled[place]]))
        names[place] = JOINT.join(filter(None, [names[place], row]))
    return names


def _placed(
    owners: Ints, inner: list[str] | None, layout: Layout, with_spots: bool
) -> tuple[Ints, list[str]]:
    """A spot is known by its name, whether that stands in a column or in a heading."""
    spots = [slot.spot if with_spots else "" for slot in layout.slots]
    if not any(spots) and not inner:
        return owners, [""] * (int(owners.max(initial=-1)) + 1)
    texts = inner or [""] * len(layout.filled)
    pairs = paired(numbered(texts)[layout.at], numbered(spots)[layout.of_slot])
    names = [
        JOINT.join(filter(None, [texts[layout.at[first]], spots[layout.of_slot[first]]]))
        for first in np.unique(pairs, return_index=True)[1].tolist()
    ]
    places = paired(owners, numbered(names)[pairs])
    return places, [names[pair] for pair in pairs[np.unique(places, return_index=True)[1]].tolist()]


def _kept_apart(
    request: Request, owners: Ints, parts: Ints, places: Ints, visits: Ints | None
) -> Ints:
    if request.parts == "always":
        return places if request.history else parts
    if request.parts == "dates":
        return owners if visits is None else parts
    readings = np.bincount(parts if visits is None else paired(parts, visits))
    return parts if np.median(readings) > 1 else owners


def _parts_note(table: Table, columns: Sequence[int]) -> Message:
    text = say(
        "Within an element, {columns} names several things. They are not averaged: the worst one "
        "gives the element's life. To list them all, split by that column too.",
        columns=listed([column_title(table, index) for index in columns]),
    )
    return Message("worst_part", text, ("by",), rank=Rank.UNSAFE)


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
        elements.owners == owner,
        Message("unnamed_rows", text, (table.key, row, by[0]), rank=Rank.UNSAFE),
    )
