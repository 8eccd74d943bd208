"""Which of a table's elements a name in a new source may stand for."""

import difflib
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace

from resurs_app.language import _, say
from resurs_app.language.vocabulary import in_words
from resurs_app.mapping.sources import spelling_subject
from resurs_app.messages import Message, Reply
from resurs_app.register.elements import JOINT, name_key
from resurs_app.register.faults import question
from resurs_app.register.register import Register
from resurs_app.tables.table import listed, quoted
from resurs_engine.notices import FieldPath

NEW = "new"
MOST_SHOWN = 12
_POOR = 0.2  # the share of a file's names that may be new while others are not read
_PAIRS, _FEW = "names by number", 4
_ROMAN = ("I", "II", "III", "IV", "V", "VI", "VII", "VIII", "IX", "X", "XI", "XII")


def _digits(name: str) -> list[str]:
    roman = [str(_ROMAN.index(word) + 1) for word in name.split() if word in _ROMAN]
    return [run for run in name_key(name) if run.isdigit() or not run] or roman


def nearest_name(name: str, unread: Sequence[str], held: Sequence[str]) -> str:
    """One with the same numbers if there is any, and of those one that was not read."""
    for names in (unread, held):
        if same := [
            old for old in names[:20_000] if _digits(old) == _digits(name) and _digits(name)
        ]:
            return difflib.get_close_matches(name, same, 1, 0)[0]
    return next(iter(difflib.get_close_matches(name, (unread or held)[:2000], 1, 0.3)), "")


def asked_of(
    register: Register, code: str, text: str, subject: str, answers: dict[str, str]
) -> Message:
    return question(Message(code, text, (register.table.key,)), register.table, subject, answers)


def about_pairs(register: Register, new: Sequence[str], unread: Sequence[str]) -> list[Message]:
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
        pairs=listed([f"{name} → {held}" for name, held in pairs.items()], MOST_SHOWN),
    )
    answers = {"same": _("Yes, all of them"), "no": _("No, ask about each")}
    asked = asked_of(register, "numbered_names", text, _PAIRS, answers)
    yes, no = asked.replies
    edits: dict[FieldPath, object] = {
        (register.table.key, "meanings", spelling_subject(name)): held
        for name, held in pairs.items()
    }
    return [replace(asked, replies=(replace(yes, edits={**yes.edits, **edits}), no))]


def about_names(
    register: Register, new: dict[str, str], unread: Sequence[str], held: Sequence[str]
) -> Iterator[Message]:
    again = len(held) - len(unread)
    poor = bool(unread) and len(new) > _POOR * (again + len(new))
    if poor and len(new) > MOST_SHOWN:
        text = say(
            "Only {again} of the file's {count} names are in the table. Check the columns of "
            "names. Are the others new elements?",
            again=again,
            count=again + len(new),
        )
        yield asked_of(register, "poor_match", text, "new names", {NEW: _("Yes, they are new")})
        return
    known = {" ".join(_words(name)): name for name in held}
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
    answers[NEW] = _("Yes, it is new")
    asked = asked_of(register, "new_name", text, spelling_subject(name), answers)
    other = Reply(_("No, another…"), asked.replies[0].edits, prompt=_("Its name in the table:"))
    return replace(asked, replies=(*asked.replies, *[other] * more))


def _extended(name: str, known: dict[str, str]) -> list[str]:
    """The old name that this one is with a word or two added, as a re-check's is."""
    words = _words(name)
    cuts = [(words[:n], words[n:]) for n in range(1, len(words))]
    cuts += [(rest, kept) for kept, rest in cuts]
    kept = (" ".join(own) for own, added in cuts if any(len(w) > 1 and w.isalpha() for w in added))
    return [known[own] for own in kept if own in known][:1]


def _words(name: str) -> list[str]:
    return [word for word in in_words(name).split() if word not in "#№"]
