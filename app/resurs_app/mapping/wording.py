"""Which of a sheet's free words are not understood, and so may be a finding.

A word is understood if the vocabulary knows it as a plain one, or if its place shows it to be a
name. The word for a defect need not be known.
"""

import re
from collections import Counter
from collections.abc import Collection, Iterable, Iterator, Mapping
from functools import lru_cache

from resurs_app.language.vocabulary import in_words, is_one_of, mentions, without
from resurs_app.tables.units import known_unit

_OBJECTS = ("line", "unit", "element", "machine", "plain_shape", "head", "plant")
_LABELS = (*_OBJECTS, "describing", "material", "signing", "place", "party")
_PLAIN = (
    *_LABELS,
    *("point", "spot", "side", "shape", "elliptical", "tank_plate", "numbering", "sheet"),
    *("date", "year", "age", "visit", "record", "commissioned", "derived", "initial"),
    *("thickness", "value", "foreign", "design", "pressure", "diameter", "inside", "outside"),
    *("stress", "joint", "gravity", "fill", "units", "about", "harmless", "neutral"),
    *("document", "quantity", "strength", "chloride", "carbonation", "cover", "cost"),
)
DOCUMENT = ("record", "document")
_CODE = re.compile(
    r"\b(?:[A-ZА-ЯІЇЄ]\. ?){1,2}[A-ZА-ЯІЇЄ][^\W\dA-ZА-Я]+"  # a person
    r"|\S*\d\S*|\b[A-ZА-ЯІЇЄ]{2,3}\b|[«“\"][^»”\"]*[»”\"]"
)
_BREAK = re.compile(r"\s[-–—]\s|[()\[\]!]|[,;](?!\d)|(?<=\w{4})\.\s")
_WORD = re.compile(r"\b[^\W\d_]{3,}\b")
_MOST_ASIDES = 20  # more are a way of describing


def unknown_words(text: str) -> list[str]:
    """Codes, abbreviations and proper names are no words. A bare "not" is one."""
    words = without(_CODE.sub(" ", text), *_PLAIN).split()
    denied = re.findall(r"\b([^\W\d]+) (?=[^\W\d]{3})", text)
    return [
        *(word for word in words if len(word) > 2 and not known_unit(word)),
        *(word for word in denied if is_one_of(word, "negation")),
    ]


def unexplained(clauses: Iterable[str]) -> Iterator[str]:
    """Of a title block. Its first phrase that names a document is the sheet's own name."""
    entitled = False
    for clause in clauses:
        label, colon, value = clause.partition(":")
        named = colon and mentions(label, *_LABELS) and not unknown_words(label)
        for phrase in _phrases(value)[1:] if named else _phrases(clause.replace(":", ",")):
            if not entitled and mentions(phrase, *DOCUMENT):
                entitled = True
            elif unknown_words(phrase) and not _is_tagged(phrase):
                yield phrase


def asides(names: Collection[str]) -> dict[str, str]:
    """For each name that says more than the others of its column, what more it says.

    That is what stands in brackets or after a dash, or is added to the words that most names have.
    """
    if not _WORD.search("\n".join(names)):  # a large log of bare codes
        return {}
    worded = {name: tuple(_WORD.findall(name.casefold())) for name in names}
    usual, count = Counter(worded.values()).most_common(1)[0]
    coded = 2 * count >= len(names) > 1
    found = {}
    for name, words in worded.items():
        more = " ".join(_phrases(name)[1:])
        if coded and set(words) > set(usual) and _is_numbered(name, usual):
            more = " ".join(word for word in words if word not in usual)
        if more and unknown_words(more):
            found[name] = more
    # "Crack 3" among other cracks is a name.
    alarms = {name: name for name, words in worded.items() if _raises_alarm(words)}
    found = found if len(set(found.values())) <= _MOST_ASIDES else {}
    return found if 2 * len(alarms) > len(names) > 1 else alarms | found


@lru_cache(maxsize=4096)
def _raises_alarm(words: tuple[str, ...]) -> bool:
    return mentions(" ".join(words), "alarm")


def additions(counts: Mapping[str, int]) -> dict[str, str]:
    """For each cell that has its column's commonest text and more, that more."""
    usual = max(counts, key=counts.__getitem__, default="")
    found = {text: text[len(usual) :] for text in counts if text.startswith(usual)}
    return {
        text: more.strip(" ,;-–—()")
        for text, more in found.items()
        if not more[:1].isalnum() and 2 * counts[text] < counts[usual] and unknown_words(more)
    }


def _is_numbered(name: str, usual: Collection[str]) -> bool:
    """Among codes, a name of words alone is just another name."""
    return bool(usual) or any(map(str.isdigit, name))


def _phrases(text: str) -> list[str]:
    return [phrase.strip(" .") for phrase in _BREAK.split(text) if phrase.strip(" .")]


def _is_tagged(phrase: str) -> bool:
    """As in "Vessel for flash steam V-3". What follows the tag is said of the object."""
    tag = re.search(r"\S*\d", phrase)
    first = in_words(phrase).partition(" ")[0]
    return bool(tag and mentions(first, *_OBJECTS) and not unknown_words(phrase[tag.start() :]))
