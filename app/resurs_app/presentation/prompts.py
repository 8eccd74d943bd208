"""A message without what only speaks to the user of the program."""

import re

_SENTENCE_END = re.compile(r"(?<=[^\W\d]{3}[.?]|..[”»)][.?]) (?![^“«]*[”»])")
# The reader's messages end by naming a flag or a project key.
_KEY_HINT = re.compile(r" \((?:--|[^()]*[“«][a-z_]+[”»])[^()]*\)")
_PROMPT = re.compile(r"[“«]|\?$")


def first_sentence(text: str) -> str:
    return _SENTENCE_END.split(text)[0]


def without_keys(text: str) -> str:
    return _KEY_HINT.sub("", text)


def as_finding(text: str) -> str:
    """Less its questions, and its later sentences that quote the window's labels."""
    first, *rest = _SENTENCE_END.split(without_keys(text))
    return " ".join([first, *(own for own in rest if not _PROMPT.search(own))])
