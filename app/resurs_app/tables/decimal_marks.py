"""Whether a comma or a point in a number is its decimal mark or groups its thousands."""

import re
from collections.abc import Sequence
from itertools import chain

from resurs_app.language import vocabulary
from resurs_app.tables.numbers import DOUBT
from resurs_app.tables.quantities import parse_quantity

_GROUPED = {
    ",": r"[1-9]\d{0,2}(?:,\d{3})++(?:\.\d++)?",
    ".": r"[1-9]\d{0,2}(?:\.\d{3})++(?:,\d++)?",
}
# Whatever may stand before a reading: a sign, a currency, "<" or "less than".
_SIGN = rf"^(?:[^\w\n.,]|(?i:{vocabulary.pattern('less_than')})){{0,5}}+"


def _cells(number: str) -> re.Pattern[str]:
    """Finds the cells that hold such a number, in a column joined by line ends."""
    return re.compile(f"{_SIGN}({number})(?![\\d.,/:-]|[eE][\\d+-])", re.MULTILINE)


_ANY_GROUPED = {mark: _cells(number) for mark, number in _GROUPED.items()}
_TWO_WAYS = {mark: _cells(rf"[1-9]\d{{0,2}}[{mark}]\d{{3}}") for mark in ",."}
_GROUPS = {
    mark: _cells(
        rf"[1-9]\d{{0,2}}(?:(?:[{mark}]\d{{3}}){{2,}}+(?:[{other}]\d+)?|[{mark}]\d{{3}}[{other}]\d+)"
    )
    for mark, other in (",.", ".,")
}
_DECIMAL_COMMA = _cells(r"(?![1-9]\d{0,2},\d{3}(?![\deE]))[\d \xa0\u202f]*+,\d++(?:[eE][+-]?\d++)?")


def ungrouped(text: str, mark: str) -> str | None:
    """The cell without `mark`, if it is a number whose thousands `mark` can be grouping."""
    found = _ANY_GROUPED[mark].match(text)
    return found and text.replace(found[1], found[1].replace(mark, ""))


def comma_evidence(column: str) -> set[str]:
    """The decimal marks that a column's commas prove: 0,435 proves a comma, 1,250.5 a point."""
    if "," not in column:
        return set()
    proofs = {"comma": _DECIMAL_COMMA.search(column), "point": _shows_groups(column, ",")}
    return {mark for mark, proof in proofs.items() if proof}


def only_two_way_points(texts: Sequence[str]) -> bool:
    """Whether every mark in the column is a point that could be grouping thousands."""
    marked = (text for text in texts if "." in text or "," in text)
    first = next(marked, None)
    return first is not None and all(map(_TWO_WAYS["."].match, chain([first], marked)))


def settled(
    texts: Sequence[str], chosen: str | None, usual: str | None, own_unit: str
) -> Sequence[str]:
    """The cells without grouping marks, and with DOUBT after any that can be read two ways.

    `chosen` is the decimal mark that the user named, `usual` the one that the rest of the file
    points to.
    """
    column = "\n".join(texts)
    if "," in column:
        own = comma_evidence(column)
        # Where commas are decimal as a rule, 1,250.5 only raises a doubt about 1,250.
        marks = (own | ({usual} & {"comma"} if own else {usual})) - {None}
        decimal = chosen or (marks.pop() if len(marks) == 1 else None)
        if decimal != "comma" or "point" in own:
            texts = _without(texts, ",", decimal, own_unit)
    # A single point is decimal, unless its own column shows points between thousands.
    if _shows_groups(column, "."):
        texts = _without(texts, ".", chosen, own_unit)
    return texts


def _shows_groups(column: str, mark: str) -> bool:
    # The first search is a quick one that nearly always fails.
    return bool(re.search(rf"\{mark}\d{{3}}[.,]\d", column) and _GROUPS[mark].search(column))


def _without(texts: Sequence[str], mark: str, decimal: str | None, own_unit: str) -> list[str]:
    lone_groups = decimal == ("point" if mark == "," else "comma")

    def one(text: str) -> str:
        bare = ungrouped(text, mark)
        if bare is None or parse_quantity(bare, own_unit) is None:
            return text
        if lone_groups or not _TWO_WAYS[mark].match(text):
            return bare
        return text if decimal else text + DOUBT

    return [one(text) if mark in text else text for text in texts]
