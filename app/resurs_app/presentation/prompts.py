"""A message without what only speaks to the user of the program."""

import re

from resurs_app.language import N_, _

_SENTENCE_END = re.compile(r"(?:(?<=[^\W\d]{3}[.?])|(?<=[”»)%\d][.?])(?= [^\W\d])) (?![^“«]*[”»])")
# The reader's messages end by naming a flag or a project key.
_KEY_HINT = re.compile(r" \((?:--|[^()]*[“«][a-z_]+[”»])[^()]*\)")
# Translators: the verbs by which a message tells the user to fill in the window.
_VERBS = N_("enter, type, choose, pick, clear, try")


def first_sentence(text: str) -> str:
    return _SENTENCE_END.split(text)[0]


def without_keys(text: str) -> str:
    return _KEY_HINT.sub("", text)


def as_finding(text: str) -> str:
    """Less its later sentences that ask, quote the window's labels, or say what to fill in."""
    first, *rest = _SENTENCE_END.split(without_keys(text))
    prompt = re.compile(rf"[“«]|\?$|\b(?:{_(_VERBS).replace(', ', '|')})\b", re.IGNORECASE)
    return " ".join([first, *(own for own in rest if not prompt.search(own))])
