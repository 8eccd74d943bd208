"""A finished report as data, ready to be laid out."""

from collections.abc import Sequence
from dataclasses import dataclass

from resurs_app.presentation.blocks import Block
from resurs_app.presentation.chart import Chart


@dataclass(frozen=True)
class Section:
    """One analysis. Where it has `failed`, `answer` is the reason and only the inputs follow."""

    name: str
    method: str
    answer: str
    failed: bool = False
    remarks: str = ""
    warnings: Sequence[str] = ()
    inputs: Sequence[Block] = ()
    assumptions: Sequence[str] = ()
    charts: Sequence[Chart] = ()
    working: Sequence[Block] = ()
    seed: int | None = None


@dataclass(frozen=True)
class Document:
    """`details` are label and value pairs; `logo` is the content of a PNG or JPEG file."""

    title: str
    details: Sequence[tuple[str, str]]
    sections: Sequence[Section]
    inspector: str = ""
    organisation: str = ""
    logo: bytes | None = None
    conclusion: str = ""
