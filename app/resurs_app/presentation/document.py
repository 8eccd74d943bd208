"""A finished report as data, ready to be laid out."""

from collections.abc import Sequence
from dataclasses import dataclass

from resurs_app.presentation.blocks import Block, Listing
from resurs_app.presentation.chart import Chart
from resurs_app.presentation.status import Status


@dataclass(frozen=True)
class Section:
    """One analysis. Where it has `failed`, `answer` is the reason and only the inputs follow.

    `verdict` words the `status`, and `elements` ranks those of a survey.
    """

    name: str
    method: str
    answer: str
    failed: bool = False
    status: Status | None = None
    verdict: str = ""
    elements: Listing | None = None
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
