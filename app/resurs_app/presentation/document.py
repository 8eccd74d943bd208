"""A finished report as data, ready to be laid out."""

from collections.abc import Sequence
from dataclasses import dataclass

from resurs_app.presentation.action import NO_COLOUR
from resurs_app.presentation.blocks import Block, Listing
from resurs_app.presentation.chart import Chart
from resurs_app.presentation.grid_map import GridMap


@dataclass(frozen=True)
class Section:
    """One analysis. Where it has `failed`, `answer` is the reason and only the inputs follow.

    `verdict` words its action, in its `colour`. A survey has `elements`, most urgent first, and
    `marks` that explain its notes. `notes` are the routine warnings. `basis` says what the finding
    rests on. `gravity` sorts the sections, and `findings` are tables for the conclusion.
    """

    name: str
    method: str
    answer: str
    failed: bool = False
    colour: str = NO_COLOUR
    verdict: str = ""
    remarks: str = ""
    warnings: Sequence[str] = ()
    notes: Sequence[str] = ()
    elements: Listing | None = None
    figures: Sequence[Block] = ()
    marks: Sequence[tuple[str, str]] = ()
    charts: Sequence[Chart] = ()
    inputs: Sequence[Block] = ()
    assumptions: Sequence[str] = ()
    working: Sequence[Block] = ()
    seed: int | None = None
    basis: str = ""
    small_print: str = ""  # how the method has fared on these data
    change: str = ""
    gravity: int = 0
    findings: Sequence[Listing] = ()
    maps: Sequence[GridMap] = ()


@dataclass(frozen=True)
class Document:
    """`details` are label and value pairs; `logo` is the content of a PNG or JPEG file.

    `term` is the one that the inspector assigns, and `cautions` are warnings about it.
    `actions` is the action list, and `governing` has the elements that several analyses judge.
    """

    title: str
    details: Sequence[tuple[str, str]]
    sections: Sequence[Section]
    inspector: str = ""
    organisation: str = ""
    logo: bytes | None = None
    conclusion: str = ""
    term: str = ""
    cautions: Sequence[str] = ()
    conditions: str = ""
    appendix: bool = True
    governing: Listing | None = None
    actions: Listing | None = None
