"""Whether pasted text can go straight into a grid's cells."""

from collections.abc import Sequence

from resurs_app.mapping.guess.headings import matches
from resurs_app.messages import UserError
from resurs_app.tables.numbers import is_missing, parse_number
from resurs_app.tables.options import NO_HEADER, ReadingOptions
from resurs_app.tables.quantities import parse_quantity
from resurs_app.tables.reader import read_text, split_block

_LONGEST_BLOCK = 100_000


def needs_preview(text: str, roles: Sequence[str]) -> bool:
    """True for a long block, one with headings or separators of its own, or an ambiguous one."""
    if len(text) > _LONGEST_BLOCK:
        return True
    block = split_block(text)
    if sum(map(len, block)) < 2:
        return False
    if "\t" not in text and any(_holds_several(cell) for row in block for cell in row):
        return True
    if any(matches(role, block[0]) for role in roles) or _has_heading(block):
        return True
    try:
        table = read_text(text, ReadingOptions(separator="tab", header=NO_HEADER))
    except UserError:
        return True
    return any(note.code.startswith("ambiguous") for note in table.notes)


def _holds_several(cell: str) -> bool:
    return ";" in cell or ("," in cell and parse_quantity(cell, "") is None)


def _has_heading(block: list[list[str]]) -> bool:
    """Words above a number."""
    return len(block) > 1 and any(
        not is_missing(top) and parse_quantity(top, "") is None and parse_number(below) is not None
        for top, below in zip(block[0], block[1], strict=False)
    )
