"""How a table's newest source falls on the elements that it had, shown before anything changes."""

import difflib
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
from resurs_app.mapping.sources import NEW_SPOTS, spelling_subject
from resurs_app.messages import Message, Reply
from resurs_app.register.cells.values import Rules, column_values
from resurs_app.register.elements import JOINT, name_key
from resurs_app.register.faults import question
from resurs_app.register.layout import source_of
from resurs_app.register.overlaps import DIFFERENCES
from resurs_app.register.register import Register
from resurs_app.tables.table import listed, quoted
from resurs_app.tables.uses import LIMITS
from resurs_engine.arrays import Bools
from resurs_engine.notices import FieldPath

_POOR = 0.2  # the share of a file's names that may be new while others are not read
_MOST_SHOWN = 12
_NEW, _PAIRS = "new", "names by number"
_FEW = 4
_ROMAN = ("I", "II", "III", "IV", "V", "VI", "VII", "VIII", "IX", "X", "XI", "XII")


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
            lines.append(say("Not read: {names}.", names=listed(self.unread, _MOST_SHOWN)))
        for name, nearest in list(self.new.items())[:_MOST_SHOWN]:
            text = say(
                "New: “{name}”, nearest to “{nearest}”.", name=quoted(name), nearest=quoted(nearest)
            )
            lines.append(text if nearest else say("New: “{name}”.", name=quoted(name)))
        more = ["…"] * (len(self.differences) > _MOST_SHOWN)
        return [*lines, *self.differences[:_MOST_SHOWN], *more]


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
        name: _nearest(name, unread, old) for name in new[:_MOST_SHOWN]
    }
    values, inputs = list(_other_readings(register)), list(_other_inputs(register, fresh))
    names = _about_pairs(register, new, unread) or _about_names(register, nearest, unread, old)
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
            or (doubt.code == "new_name" and meant != _NEW)
        ],
        bool((register.read & fresh).any() or inputs),
    )


def _digits(name: str) -> list[str]:
    roman = [str(_ROMAN.index(word) + 1) for word in name.split() if word in _ROMAN]
    return [run for run in name_key(name) if run.isdigit() or not run] or roman


def _nearest(name: str, unread: Sequence[str], held: Sequence[str]) -> str:
    """One with the same numbers if there is any, and of those one that was not read."""
    for names in (unread, held):
        if same := [
            old for old in names[:20_000] if _digits(old) == _digits(name) and _digits(name)
        ]:
            return difflib.get_close_matches(name, same, 1, 0)[0]
    return next(iter(difflib.get_close_matches(name, (unread or held)[:2000], 1, 0.3)), "")


def _asked(
    register: Register, code: str, text: str, subject: str, answers: dict[str, str]
) -> Message:
    return question(Message(code, text, (register.table.key,)), register.table, subject, answers)


def _about_pairs(register: Register, new: Sequence[str], unread: Sequence[str]) -> list[Message]:
    """Names that have the numbers of unread ones, one to one, take one answer for all."""
    sides: list[dict[tuple[str, ...], list[str]]] = [defaultdict(list), defaultdict(list)]
    for side, names in zip(sides, (new, unread), strict=True):
        for name in names:
            side[tuple(_digits(name))].append(name)
    fresh, old = sides
    pairs = {own[0]: old[k][0] for k, own in fresh.items() if k and len(own) == len(old[k]) == 1}
    if len(pairs) < _FEW or register.layout.apart or _PAIRS in register.table.origins[-1].meanings:
        return []
    text = say(
        "Names have the same numbers as some that were not read ({count}): {pairs}. Are they the "
        "same elements?",
        count=len(pairs),
        pairs=listed([f"{name} → {held}" for name, held in pairs.items()], _MOST_SHOWN),
    )
    answers = {"same": _("Yes, all of them"), "no": _("No, ask about each")}
    asked = _asked(register, "numbered_names", text, _PAIRS, answers)
    yes, no = asked.replies
    edits: dict[FieldPath, object] = {
        (register.table.key, "meanings", spelling_subject(name)): held
        for name, held in pairs.items()
    }
    return [replace(asked, replies=(replace(yes, edits={**yes.edits, **edits}), no))]


def _about_names(
    register: Register, new: dict[str, str], unread: Sequence[str], held: Sequence[str]
) -> Iterator[Message]:
    again = len(held) - len(unread)
    poor = bool(unread) and len(new) > _POOR * (again + len(new))
    if poor and len(new) > _MOST_SHOWN:
        text = say(
            "Only {again} of the file's {count} names are in the table. Check the columns of "
            "names. Are the others new elements?",
            again=again,
            count=again + len(new),
        )
        yield _asked(register, "poor_match", text, "new names", {_NEW: _("Yes, they are new")})
        return
    known = {in_words(name): name for name in held}
    for name, nearest in new.items():
        similar = difflib.SequenceMatcher(None, name, nearest).ratio() > 0.7 and not _digits(name)
        extended = _extended(name, known)
        if (
            poor
            or extended
            or (nearest in unread and (similar or _digits(nearest) == _digits(name)))
        ):
            rivals = difflib.get_close_matches(name, unread[:2000], 2, 0)
            rivals = list(dict.fromkeys([*extended, *[nearest] * (nearest in unread), *rivals]))[:2]
            yield _about_name(register, name, rivals, len(unread) > len(rivals), held)


def _about_name(
    register: Register, name: str, rivals: Sequence[str], more: bool, held: Sequence[str]
) -> Message:
    """With `more` names unread than are offered, another can be typed."""
    if register.layout.apart:
        # Only a grid's rows can be renamed, not its columns.
        row, *rivals = dict.fromkeys(own.rpartition(JOINT)[0] or own for own in (name, *rivals))
        if any(old.startswith(row + JOINT) for old in held):
            rivals, more = [], False
        else:
            name = row
    text = say("“{name}” is not in the table. Is it a new element?", name=quoted(name))
    answers = {old: say("No, it is “{name}”", name=quoted(old, 30)) for old in rivals}
    answers[_NEW] = _("Yes, it is new")
    asked = _asked(register, "new_name", text, spelling_subject(name), answers)
    other = Reply(_("No, another…"), asked.replies[0].edits, prompt=_("Its name in the table:"))
    return replace(asked, replies=(*asked.replies, *[other] * more))


def _extended(name: str, known: dict[str, str]) -> list[str]:
    """The old name that this one is with a word or two added, as a re-check's is."""
    words = in_words(name).split()
    cuts = [(words[:n], words[n:]) for n in range(1, len(words))]
    cuts += [(rest, kept) for kept, rest in cuts]
    kept = (" ".join(own) for own, added in cuts if any(len(w) > 1 and w.isalpha() for w in added))
    return [known[own] for own in kept if own in known][:1]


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
            _NEW: _("Yes, they are new"),
        }
        yield _asked(register, "new_spots", text, NEW_SPOTS, answers)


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
                yield _asked(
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
        yield _asked(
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
    for index in table.having(*LIMITS, "initial"):
        column, role = Column(table, index), table.uses[index].role
        numbers = column_values(table, index, Rules(column.unit, sign=1, in_inches=True)).low[
            register.rows
        ]
        filled = np.where(np.isnan(numbers) | fresh, np.nan, sources)
        latest = filled == register.greatest(filled)[register.elements.of_reading]
        old, new = (register.greatest(np.where(own, numbers, np.nan)) for own in (latest, fresh))
        for element in np.flatnonzero(np.abs(new - old) > 2e-3 * np.abs(old)).tolist():
            change = f"{formats.number(old[element], 6)} → {formats.number(new[element], 6)}"
            laxer = (new[element] > old[element]) == (role == "upper_limit")
            yield (
                f"{register.elements.names[element]}, {column.name}: {change}",
                column if laxer else None,
            )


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
        yield _asked(register, "other_readings", text, DIFFERENCES, answers)
    if laxer:
        text = say(
            "The file is milder than the table ({count}), as in {example}. What is its column "
            "“{column}”?",
            count=len(laxer),
            example=laxer[0][0],
            column=quoted(heading := _own_heading(register, laxer[0][1])),
        )
        answers = {"use": _("A new limit or value when new")}
        asked = _asked(register, "milder_limits", text, "milder values", answers)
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
