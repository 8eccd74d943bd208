"""What a font says about a cell's text: that it is withdrawn, or a footnote mark or power."""

from collections.abc import Iterable
from itertools import groupby
from typing import NamedTuple

_RAISED = dict(
    zip(
        "0123456789+-−=()abcdefghijklmnoprstuvwxyz",
        "⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻⁻⁼⁽⁾ᵃᵇᶜᵈᵉᶠᵍʰⁱʲᵏˡᵐⁿᵒᵖʳˢᵗᵘᵛʷˣʸᶻ",
        strict=True,
    )
)
_RAISED |= {sign: sign for sign in (*_RAISED.values(), *"°* \n\N{NO-BREAK SPACE}")}


class Font(NamedTuple):
    struck: bool = False
    raised: bool = False


Run = tuple[str, Font]


def joined(runs: Iterable[Run]) -> tuple[str, bool]:
    """A cell's text, and whether all of it is struck out. A part that is struck out is dropped."""
    kept = list(runs)
    struck = all(font.struck for text, font in kept if text.strip())
    if not struck and any(font.struck for _, font in kept):
        return joined(run for run in kept if not run[1].struck)[0].strip(), False
    # A cell that is raised as a whole is only laid out so.
    mixed = not all(font.raised for text, font in kept if text.strip())
    pieces = []
    for raised, group in groupby(kept, lambda run: mixed and run[1].raised):
        piece = "".join(text for text, _ in group)
        pieces.append(_superscript(piece) if raised else piece)
    return "".join(pieces), struck


def _superscript(text: str) -> str:
    if all(sign in _RAISED for sign in text):
        return "".join(_RAISED[sign] for sign in text)
    return text.replace(text.strip(), "*")
