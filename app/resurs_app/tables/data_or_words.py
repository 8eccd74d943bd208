"""Telling data from words, which is how separators and headers are recognised."""

import re

from resurs_app.language import vocabulary
from resurs_app.tables.dates import meanings, parse_period
from resurs_app.tables.decimal_marks import ungrouped
from resurs_app.tables.numbers import is_missing
from resurs_app.tables.quantities import parse_quantity

_COMMENT = re.compile(r"\s*(?:#+(?:\s|$)|//|```|#[^\W\d][^!?/]*\s)")


def is_datum(text: str) -> bool:
    """Whether the cell is a reading, a date or a period."""
    text = text.strip()
    return bool(
        parse_quantity(text)
        or meanings(text)
        or parse_period(text)
        or any(parse_quantity(ungrouped(text, mark) or "") for mark in ",.")
    )


def is_word(text: str) -> bool:
    return any(map(str.isalpha, text)) and not is_missing(text) and not is_datum(text)


def is_comment(text: str) -> bool:
    """Whether a row that starts so is a comment; `#12` is a name and `#N/A` an Excel error."""
    return bool(_COMMENT.match(text))


def cell_words(key: str) -> frozenset[str]:
    """The words that stand for a value in a cell, such as "yes", in lower case."""
    return frozenset(vocabulary.entries(key))
