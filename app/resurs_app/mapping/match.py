"""How a table's newest source falls on the elements that it had, shown before anything changes."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np

from resurs_app.language import _, formats, say
from resurs_app.language.vocabulary import in_words, mentions
from resurs_app.mapping.evidence import Column
from resurs_app.mapping.guess.answers import subject_of
from resurs_app.mapping.guess.headings import is_spot, quantity_of
from resurs_app.mapping.mapped import in_source
from resurs_app.mapping.new_names import (
    MOST_SHOWN,
    NEW,
    about_names,
    about_pairs,
    asked_of,
    nearest_name,
)
from resurs_app.mapping.sources import NEW_SPOTS
from resurs_app.messages import Message, Reply
from resurs_app.register.cells.values import Rules, column_values
from resurs_app.register.layout import source_of
from resurs_app.register.overlaps import DIFFERENCES
from resurs_app.register.parameters import from_new
from resurs_app.register.register import Register
from resurs_app.register.request import Measured
from resurs_app.tables.table import listed, quoted
from resurs_app.tables.uses import LIMITS
from resurs_engine.arrays import Bools, Floats

_ROUNDING = 0.005  # 4 mm is written as 0.157 in


@dataclass(frozen=True)
class Match:
    """`new` has each new name with the nearest old one. `adds` says that anything would change."""

    again: int
    unread: Sequence[str]
    new: dict[str, str]
    differences: Sequence[str]
    questions: Sequence[Message]
    adds: bool

    def lines(self) -> list[str]:
        counts = {"again": self.again, "unread": len(self.unread), "new": len(self.new)}
        lines = [say("Read again: {again}. Not read: {unread}. New: {new}.", **counts)]
        if self.unread:
            lines.append(say("Not read: {names}.", names=listed(self.unread, MOST_SHOWN)))
        for name, nearest in list(self.new.items())[:MOST_SHOWN]:
            text = say(
                "New: “{name}”, nearest to “{nearest}”.", name=quoted(name), nearest=quoted(nearest)
            )
            lines.append(text if nearest else say("New: “{name}”.", name=quoted(name)))
        more = ["…"] * (len(self.differences) > MOST_SHOWN)
        return [*lines, *self.differences[:MOST_SHOWN], *more]


def match_of(register: Register) -> Match:
    elements, source = register.elements, len(register.table.origins) - 1
    given = register.read.copy()
    for found in register.values.values():
        given[list(found.superseded)] = True
    fresh, owner = register.layout.sources == source, elements.owners[elements.of_reading]
    count = len(elements.owner_names)
    held, now = (np.bincount(owner[own], minlength=count) > 0 for own in (~fresh, given & fresh))
    # One that has a remark and no reading is new too.
    unread, new = (
        [elements.owner_names[n] for n in np.flatnonzero(own)] for own in (held & ~now, ~held)
    )
    old = [elements.owner_names[number] for number in np.flatnonzero(held)]
    nearest = dict.fromkeys(new, "") | {
        name: nearest_name(name, unread, old) for name in new[:MOST_SHOWN]
    }
    values, inputs = list(_other_readings(register)), list(_other_inputs(register, fresh))
    names = about_pairs(register, new, unread) or about_names(register, nearest, unread, old)
    questions = [
        *{own.subject: own for own in names}.values(),
        *_about_spots(register, given, fresh, (held & now)[owner]),
        *_about_headings(register),
        *_about_deductions(register),
        *_about_differences(
            register, values, [(text, column) for text, column in inputs if column]
        ),
    ]
    return Match(
        int((held & now).sum()),
        unread,
        nearest,
        [*values, *(text for text, _laxer in inputs)],
        [
            in_source(doubt, source)
            for doubt in questions
            # A name that is still new, though it was said to be an old one, is asked again.
            if (meant := register.table.origins[-1].meanings.get(doubt.subject)) is None
            or (doubt.code == "new_name" and meant != NEW)
        ],
        bool((register.read & fresh).any() or inputs),
    )


def _about_spots(register: Register, given: Bools, fresh: Bools, known: Bools) -> Iterator[Message]:
    """Spots match by name. One under another name would start a record of its own."""
    places, spots = register.places, register.naming.spots
    held, now = (set(places[own & given & known].tolist()) for own in (~fresh, fresh))
    owner = dict(
        zip(
            places.tolist(),
            register.elements.owners[register.elements.of_reading].tolist(),
            strict=True,
        )
    )
    both = {owner[place] for place in held - now} & {owner[place] for place in now - held}
    if both:
        old, new = (
            sorted({spots[p] or formats.NO_VALUE for p in own if owner[p] in both})
            for own in (held - now, now - held)
        )
        text = say(
            "The file has the spots {new} where the table has {old}. Are they other spots?",
            new=listed(new, 8),
            old=listed(old, 8),
        )
        answers = {
            "same": _("No: follow each element's worst reading"),
            NEW: _("Yes, they are new"),
        }
        yield asked_of(register, "new_spots", text, NEW_SPOTS, answers)


def _about_headings(register: Register) -> Iterator[Message]:
    """What is left of a wall, put into a log of its wear, would swap the best and the worst."""
    table = register.table
    for measured in (own for own in register.request.measured if own.sign > 0):
        own = [i for i in table.having("reading") if table.uses[i].of == measured.name]
        new = [Column(table, i) for i in own if source_of(table, i) == len(table.origins) - 1]
        held = [
            measured.name,
            *(Column(table, i).stem for i in own if i not in [c.index for c in new]),
        ]
        worn = any(mentions(heading, "loss") for heading in held)
        for column in new:
            words = in_words(quantity_of(column.stem))
            known = words in ("", *(in_words(quantity_of(heading)) for heading in held))
            if not (known or is_spot(column.stem) or (worn and mentions(column.stem, "loss"))):
                text = say(
                    "The column “{column}” would continue “{name}”, which rises with wear. If it "
                    "holds what remains, convert it first. Is it the same quantity?",
                    column=quoted(column.name),
                    name=quoted(measured.name),
                )
                yield asked_of(
                    register,
                    "other_heading",
                    text,
                    f"{measured.name}: heading",
                    {"same": _("Yes, use them")},
                )
                break


def _about_deductions(register: Register) -> Iterator[Message]:
    """A coating or a pit that was taken off the earlier readings may be in the new ones too."""
    table = register.table
    taken = [index for index in table.having("reading") if table.uses[index].form == "pit"]
    renewed = {table.uses[index].of for index in taken if index in table.origins[-1].columns}
    lacking = {table.uses[i].of: table.columns[i] for i in taken if table.uses[i].of not in renewed}
    for name, column in lacking.items():
        text = say(
            "“{column}” was taken off the earlier readings, but this file has no such column. If "
            "it still applies, add it to the file. Do the new readings stand as they are?",
            column=quoted(column),
        )
        yield asked_of(
            register, "no_deduction", text, f"{name}: deduction", {"none": _("Yes, use them")}
        )


def _other_readings(register: Register) -> Iterator[str]:
    source, elements = len(register.table.origins) - 1, register.elements
    for name, pairs in register.differing.items():
        found = register.values[name]
        for old, new in (pair for pair in pairs if register.layout.sources[pair[1]] == source):
            before = found.superseded.get(old, found.low[old])
            time = "" if np.isnan(register.time[new]) else register.axis.name(register.time[new])
            whose = ", ".join(filter(None, [elements.names[elements.of_reading[new]], name, time]))
            yield f"{whose}: {formats.number(before, 6)} → {formats.number(found.low[new], 6)}"


def _other_inputs(register: Register, fresh: Bools) -> Iterator[tuple[str, Column | None]]:
    """Limits and values when new that differ from those held. A milder one has its column."""
    table, sources = register.table, register.layout.sources
    alike: dict[tuple[str, str], list[int]] = defaultdict(list)
    for index in table.having(*LIMITS, "initial"):
        alike[table.uses[index].role, table.uses[index].of].append(index)
    for (role, _of), indices in alike.items():
        column = Column(table, indices[-1])
        plain = (Column(table, index).unit for index in indices if not table.uses[index].form)
        unit = next(plain, "")
        strictest = np.fmin if role == "upper_limit" else np.fmax
        numbers = strictest.reduce([_as_values(register, index, unit) for index in indices])
        filled = np.where(np.isnan(numbers) | fresh, np.nan, sources)
        latest = filled == register.greatest(filled)[register.elements.of_reading]
        old, new = (register.greatest(np.where(own, numbers, np.nan)) for own in (latest, fresh))
        for element in np.flatnonzero(np.abs(new - old) > _ROUNDING * np.abs(old)).tolist():
            change = f"{formats.number(old[element], 6)} → {formats.number(new[element], 6)}"
            laxer = (new[element] > old[element]) == (role == "upper_limit")
            yield (
                f"{register.elements.names[element]}, {column.name}: {change}",
                column if laxer else None,
            )


def _as_values(register: Register, index: int, unit: str) -> Floats:
    """By reading; a loss or a share that is allowed is turned into the value that it leaves."""
    use = register.table.uses[index]
    rules = Rules("%" if "share" in use.form else unit, sign=1, in_inches=True)
    numbers = column_values(register.table, index, rules).low[register.rows]
    if use.form in ("", "band"):
        return numbers
    new = register.when_new(Measured(use.of), unit)[register.elements.of_reading]
    return from_new(use.form, new, numbers)


def _about_differences(
    register: Register, readings: Sequence[str], laxer: Sequence[tuple[str, Column]]
) -> Iterator[Message]:
    if readings:
        text = say(
            "Readings differ from those held for the same day ({count}), as in {example}. Which "
            "count?",
            count=len(readings),
            example=readings[0],
        )
        answers = {"both": _("Both: the worse counts"), "corrects": _("The file corrects them")}
        yield asked_of(register, "other_readings", text, DIFFERENCES, answers)
    if laxer:
        text = say(
            "The file is milder than the table ({count}), as in {example}. What is its column "
            "“{column}”?",
            count=len(laxer),
            example=laxer[0][0],
            column=quoted(heading := _own_heading(register, laxer[0][1])),
        )
        answers = {"use": _("A new limit or value when new")}
        asked = asked_of(register, "milder_limits", text, "milder values", answers)
        path = register.table.key, "meanings", subject_of(heading, "role")
        others = {"reading": _("More readings"), "other": _("Something else")}
        replies = (Reply(label, {path: key}, value=key) for key, label in others.items())
        yield replace(asked, replies=(*asked.replies, *replies))


def _own_heading(register: Register, column: Column) -> str:
    """What the newest source calls a column that it shares with the others."""
    origin = register.table.origins[-1]
    return (
        origin.headings[origin.columns[column.index]]
        if column.index in origin.columns
        else column.name
    )
