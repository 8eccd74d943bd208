"""Notes under a table. A finding written there must not be lost for standing outside the rows."""

import re
import zlib
from collections.abc import Iterator, Sequence
from dataclasses import replace

from resurs_app.language import N_, _, say
from resurs_app.language.vocabulary import mentions
from resurs_app.mapping.audit.doubts import Doubt
from resurs_app.mapping.guess.headings import LIMIT_WORDS
from resurs_app.messages import Message, Rank
from resurs_app.register.elements import JOINT, name_key
from resurs_app.register.faults import question
from resurs_app.register.register import Register
from resurs_app.tables.table import Table, quoted
from resurs_app.tables.uses import TITLE

_HARMLESS = "harmless"
_IN_NOTE = N_(
    "A note stands with the table: “{note}”. Does it tell of anything that the rows do not? If it "
    "gives a value, add that to the table."
)
_IN_TITLE = N_("The title also says: “{note}”. Does that tell of the elements' condition?")
_MOST_OFFERED = 6
_MOST_SEARCHED = 5000


def audit_notes(table: Table, register: Register | None = None) -> Iterator[Doubt]:
    """With the `register` of a log, the answer may name the elements that have failed."""
    names = register.elements.owner_names if register else []
    for index in (index for index in table.having("remark") if table.uses[index].titled):
        for note in dict.fromkeys(filter(None, table.texts(index))):
            titled = table.uses[index].form == TITLE
            if titled and not register:
                continue  # Costs and lives are what they are, whatever the title says.
            subject = _subject(str(note))
            meant = table.meanings.get(subject, "")
            failed = _named(meant, names)
            if register and failed:
                owners = enumerate(register.elements.owners.tolist())
                register.unfit |= {e: quoted(note, 200) for e, owner in owners if owner in failed}
                if mentions(str(note), *LIMIT_WORDS[:2]) and re.search(r"\d", str(note)):
                    # A limit that failed one element may fail or shorten the others.
                    text = say("It has the remark “{text}”.", text=quoted(note, 200))
                    doubt = Message("remark_open", text, rank=Rank.DOUBT)
                    for element in range(len(register.elements)):
                        register.elements.doubts.setdefault(element, doubt)
            elif meant != _HARMLESS:
                # A footnote with no figure most often says how its reading was taken.
                footnote = bool(re.fullmatch(r"[*†‡¹²³]\D*", str(note)))
                asked = _asked(table, str(note), subject, names, titled)
                yield Doubt(asked, warns=footnote or titled)


def _subject(note: str) -> str:
    """An answer must not hold for a longer note that only begins alike."""
    start = quoted(note, 40)
    check = "" if start == note else f" {zlib.crc32(note.encode()) % 1000:03}"
    return f"note: {start}{check}".replace("=", " ")


def _named(typed: str, names: Sequence[str]) -> set[int]:
    """Empty unless every name that was typed is an element's."""
    if typed in ("", _HARMLESS):
        return set()
    if len(names) == 1:
        return {0}
    found = set()
    for text in [typed] if typed in names else filter(str.strip, typed.split(";")):
        alike = {n for n, name in enumerate(names) if name_key(name) == name_key(text.strip())}
        # "Tube 5" is every cell of that tube.
        alike = alike or {
            n
            for n, name in enumerate(names)
            if name_key(text.strip()) in map(name_key, name.split(JOINT))
        }
        if not alike:
            return set()
        found |= alike
    return found


def _asked(table: Table, note: str, subject: str, names: Sequence[str], titled: bool) -> Message:
    text = say(_IN_TITLE if titled else _IN_NOTE, note=quoted(note, 400))
    if names and (typed_before := table.meanings.get(subject)):
        values = {"typed": quoted(typed_before), "name": quoted(names[0])}
        text += " " + say("“{typed}” is not an element's name, as “{name}” is.", **values)
    answers = {_HARMLESS: _("No, go by the rows")}
    for name in [name for name in names[:_MOST_SEARCHED] if _is_in(name, note)][:_MOST_OFFERED]:
        answers[name] = say("Failed: {name}", name=quoted(name, 30))
    if len(names) == 1 and len(answers) == 1:
        answers["failed"] = _("Yes, it has failed")
    doubt = question(Message("note_in_doubt", text, (table.key,)), table, subject, answers)
    prompt = _("The elements that have failed, with semicolons between")
    typed = replace(doubt.replies[0], label=_("Name what has failed…"), value="NAME", prompt=prompt)
    return replace(doubt, replies=(*doubt.replies, *[typed] * (len(names) > 1)))


def _is_in(name: str, note: str) -> bool:
    last = re.escape(name.rpartition(JOINT)[2])
    return bool(name and re.search(rf"(?<![\w.,]){last}(?![.,]?\w)", note, re.IGNORECASE))
