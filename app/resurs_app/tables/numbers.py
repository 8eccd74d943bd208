"""Numbers as people write them."""

import math
import re
from collections.abc import Sequence

from resurs_app.language import vocabulary

GROUP_SPACES = " \N{NO-BREAK SPACE}\N{NARROW NO-BREAK SPACE}\N{THIN SPACE}\N{FIGURE SPACE}'’"
MINUSES = "\N{MINUS SIGN}\N{EN DASH}\N{FIGURE DASH}\N{HYPHEN}\N{NON-BREAKING HYPHEN}\N{EM DASH}"
INVISIBLE = "\N{ZERO WIDTH SPACE}\N{ZERO WIDTH NO-BREAK SPACE}\u200e\u200f\u2060"
# Follows a number such as 1,250 that can be read two ways, so that nothing can parse it.
DOUBT = " (?)"

_PLAIN_SIGNS = str.maketrans(
    dict.fromkeys(GROUP_SPACES, " ")
    | dict.fromkeys(MINUSES, "-")
    | dict.fromkeys(INVISIBLE, "")
    | {",": ".", "е": "e", "Е": "e"}
)
_NUMBER = re.compile(
    r"[+-]?(?:(?:[1-9][0-9]{0,2}(?: [0-9]{3})++|[0-9]++)(?:\.[0-9]*+)?|\.[0-9]++)"
    r"(?:[eE][+-]?[0-9]++)?"
)
_NOT_PLAIN = re.compile(r"[^0-9.eE+\-\n]")
_DASHES = "-\N{HORIZONTAL BAR}" + MINUSES
_MISSING = frozenset(vocabulary.entries("missing"))


def parse_number(text: str) -> float | None:
    """A finite number with either decimal mark and spaces in thousands; otherwise None."""
    plain = text.strip().translate(_PLAIN_SIGNS)
    if not _NUMBER.fullmatch(plain):
        return None
    value = float(plain.replace(" ", ""))
    return value if math.isfinite(value) else None


def parse_plain(texts: Sequence[str]) -> list[float] | None:
    """`parse_number` of many texts at once; None unless every one is a bare number."""
    joined = "\n".join(texts).replace(",", ".")
    if _NOT_PLAIN.search(joined):
        return None
    try:
        values = list(map(float, joined.split("\n")))
    except ValueError:
        return None
    return values if len(values) == len(texts) and math.isfinite(sum(values)) else None


def is_missing(text: str) -> bool:
    """Whether the text says that no reading was taken."""
    bare = text.strip()
    # "Na" is sodium.
    return not bare.strip(_DASHES) or (bare.casefold() in _MISSING and bare != "Na")


def spell(number: float) -> str:
    """The shortest text that reads back as this number: 1.0 is "1"."""
    return repr(number).removesuffix(".0")
