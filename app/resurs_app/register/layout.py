"""Which columns hold the readings: one for each parameter, or one for each date or spot."""

import re
from collections import Counter
from collections.abc import Collection, Sequence
from dataclasses import dataclass, field

from resurs_app.language import N_, _, say
from resurs_app.messages import Message, UserError
from resurs_app.register.columns import best_matches, is_filled, label, missing_column, purpose_of
from resurs_app.register.faults import question
from resurs_app.register.unused import is_measurement
from resurs_app.register.values import holds_numbers
from resurs_app.register.wide_headings import (
    dated_headings,
    is_spot,
    quantity_of,
    spot_of,
    without_unit,
)
from resurs_app.tables.body import UNNAMED
from resurs_app.tables.headings import fold, role_of
from resurs_app.tables.numbers import parse_number
from resurs_app.tables.table import Table, listed, quoted
from resurs_app.tables.units import looks_like_unit

_SAMPLE = 200
_FURTHER_READINGS = N_("Does the column “{column}” hold further readings of {name}?")


@dataclass(frozen=True)
class Slot:
    """One reading in each row: a column for each parameter read at this time and spot."""

    time: str = ""
    spot: str = ""
    columns: dict[str, int] = field(default_factory=dict)


@dataclass(frozen=True)
class Layout:
    """A long table has one slot. A wide one has a slot for each date or spot."""

    slots: Sequence[Slot]

    @property
    def dated(self) -> bool:
        return any(slot.time for slot in self.slots)

    @property
    def columns(self) -> list[int]:
        return [index for slot in self.slots for index in slot.columns.values()]


def find_layout(
    table: Table, names: Sequence[str], taken: Collection[int], timeless: bool
) -> Layout:
    """`names` are the parameters', and `taken` columns have other uses.

    `timeless` says that times are needed and no column has them, so that headings must.
    """
    dated = dated_headings(table, taken)
    own = {name: _own_columns(table, name, {*taken, *dated}, names) for name in names}
    slots: dict[tuple[str, str], Slot] = {}

    def place(name: str, time: str, index: int, spot: str) -> None:
        while name in slots.setdefault((time, spot), Slot(time, spot)).columns:
            spot = str(int(spot or 1) + 1) if spot.isdecimal() or not spot else f"{spot}′"
        slots[time, spot].columns[name] = index

    for name in names:
        by_date = _dated_columns(table, name, dated, len(names) == 1)
        if by_date and own[name] and not timeless and _prefers_own(table, min(own[name]), name):
            by_date = {}
        if not by_date and not own[name] and len(names) == 1:
            own[name] = _spots_alone(table, taken)
        if not by_date and not own[name]:
            empty = best_matches(name, table.columns)
            if not empty:
                raise missing_column(table, name)
            own[name] = {empty[0]: ""}
        for index, spot in (by_date or own[name]).items():
            place(name, dated[index][0] if by_date else "", index, spot)
    return Layout(list(slots.values()))


def question_undated(table: Table, layout: Layout, unused: Sequence[int]) -> None:
    """A survey whose heading is not understood must not just be left out: it may be the latest."""
    for index in unused if layout.dated else ():
        subject, first = table.columns[index], min(layout.columns)
        beside = index > first or re.search(r"\d\d", subject)
        if subject in table.meanings or not beside or purpose_of(subject) or role_of(subject):
            continue
        if is_measurement(table, index) and _has_new_readings(table, index, layout.columns):
            text = say(
                "The column “{column}” looks like readings, but its heading is not a date that can "
                "be read. If it holds readings, head it with their date.",
                column=quoted(subject),
            )
            doubt = Message("column_in_doubt", text, (table.key,))
            raise question(doubt, table, subject, {"other": _("It is something else")}).error()


def _has_new_readings(table: Table, index: int, dated: Sequence[int]) -> bool:
    """Whether its numbers are of the size of their rows' readings, but no copies of them."""
    votes = 0
    for row in range(min(len(table), _SAMPLE)):
        own, *read = (parse_number(label(table.cells[i][row]) or "") for i in (index, *dated))
        sizes = [abs(number) for number in read if number is not None]
        if own is not None and sizes and own not in read:
            votes += 1 if min(sizes) / 2 <= abs(own) <= 2 * max(sizes) else -1
    return votes > 0


def layout_of_units(table: Table, name: str, taken: Collection[int]) -> Layout:
    """A fleet with a column for each unit."""
    columns = [i for i in range(len(table.columns)) if i not in taken and is_filled(table, i)]
    heading, count = Counter(table.columns[index] for index in columns).most_common(1)[0]
    if count > 1:
        text = say("The fleet has more than one column “{name}”. Rename one.", name=heading)
        raise UserError("repeated_unit", text, (table.key,))
    return Layout([Slot("", table.columns[index], {name: index}) for index in columns])


def _own_columns(
    table: Table, name: str, taken: Collection[int], names: Sequence[str]
) -> dict[int, str]:
    """The parameter's column with those that continue it, each with the name of its spot."""
    free = ["" if index in taken else column for index, column in enumerate(table.columns)]
    for other in set(names) - {name}:
        for index in best_matches(other, free):
            free[index] = free[index] if free[index] == name else ""
    found = dict.fromkeys(best_matches(name, free), "")
    stems = {name, *(table.heading(index) for index in found)}
    for index, heading in enumerate(free):
        if not heading or index in found or not holds_numbers(table, index):
            continue
        spot = next((s for stem in stems if (s := spot_of(heading, stem)) is not None), None)
        if UNNAMED.fullmatch(heading):
            if index - 1 in found:
                found[index] = ""
        elif spot is not None and _holds_readings(table, index, name, spot):
            found[index] = spot
        elif spot is None and index - 1 in found and _may_continue(table, index, name):
            found[index] = without_unit(heading)
    return {index: found[index] for index in sorted(found) if is_filled(table, index)}


def _may_continue(table: Table, index: int, name: str) -> bool:
    """A heading such as "2" or "Reading 2" beside the parameter's own column."""
    stem = without_unit(table.columns[index])
    numbered = is_spot(stem) and re.search(r"(?<![^\W\d])\d", stem)
    return bool(numbered) and _holds_readings(table, index, name, None)


def _holds_readings(table: Table, index: int, name: str, spot: str | None) -> bool:
    """`spot` is what the heading says beside the name; None where it lacks the name."""
    subject = table.columns[index]
    answers = {"reading": _("Yes, use them"), "other": _("No, it is something else")}
    if (meant := table.meanings.get(subject)) in answers:
        return meant == "reading"
    if spot and (purpose_of(spot) or (looks_like_unit(spot) and not is_spot(spot))):
        return False
    if spot is not None and (not spot or is_spot(spot)):
        return True
    text = say(_FURTHER_READINGS, column=quoted(subject), name=name)
    raise question(Message("column_in_doubt", text, (table.key,)), table, subject, answers).error()


def _prefers_own(table: Table, index: int, name: str) -> bool:
    """Beside dated columns, one called "Thickness" may be the latest reading or the nominal."""
    subject = table.columns[index]
    answers = {"reading": quoted(subject), "other": _("The columns headed by dates")}
    if (meant := table.meanings.get(subject)) in answers:
        return meant == "reading"
    text = say(
        "Are the readings of {name} in the column “{column}”, or in those headed by dates?",
        name=name,
        column=quoted(subject),
    )
    raise question(Message("column_in_doubt", text, (table.key,)), table, subject, answers).error()


def _spots_alone(table: Table, taken: Collection[int]) -> dict[int, str]:
    """Headings such as 1, 2, 3 or N, S, E, W, which leave what was measured unsaid."""
    stems = {i: without_unit(name) for i, name in enumerate(table.columns) if i not in taken}
    numeric = [i for i in stems if holds_numbers(table, i) and not purpose_of(stems[i])]
    spots = {i: stems[i] for i in numeric if re.search(r"\d", stems[i]) and is_spot(stems[i])}
    return spots if len(spots) > 1 else {}


def _dated_columns(
    table: Table, name: str, dated: dict[int, tuple[str, str]], alone: bool
) -> dict[int, str]:
    """A parameter that is `alone` takes the dated columns whatever they call it."""
    spots = {index: spot_of(rest, name) for index, (_time, rest) in dated.items()}
    found = {
        index: spot
        for index, spot in spots.items()
        if spot is not None and _holds_readings(table, index, name, spot)
    }
    if not alone:
        return found
    bare = {i: rest for i, (_time, rest) in dated.items() if not rest or is_spot(rest)}
    if found:
        return found | {index: "" for index, rest in bare.items() if not rest}
    others = {index: rest for index, (_time, rest) in dated.items() if index not in bare}
    stems = {rest: quantity_of(rest) for rest in others.values()}
    if len({fold(stem) for stem in stems.values()}) > 1:
        text = say(
            "The dated columns hold several things: {things}. Give the parameter the name of the "
            "one that it is.",
            things=listed(list(dict.fromkeys(stems.values()))),
        )
        raise UserError("several_quantities", text, ("parameters", 0, "name"))
    named = {index: spot_of(rest, stems[rest]) or "" for index, rest in others.items()}
    return dict(sorted((bare | named).items()))
