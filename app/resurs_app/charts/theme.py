"""How each role looks. Dashes, marker and hatching tell roles apart without their colour."""

from collections.abc import Mapping
from dataclasses import dataclass

from resurs_app.presentation.chart import Role


@dataclass(frozen=True)
class Look:
    """Lengths are in points, and `dashes` in line widths; roles of higher `layer` lie on top."""

    width: float
    dashes: tuple[float, ...]
    marker: str
    hatch: str
    layer: int
    marker_size: float = 5.0
    hollow: bool = False


LOOKS: Mapping[Role, Look] = {
    "background": Look(0.7, (), ".", "..", 0),
    "fourth": Look(1.5, (4, 1.3, 1, 1.3, 1, 1.3), "v", "xxx", 1, marker_size=6.5),
    "third": Look(1.6, (1, 1.4), "^", "\\\\\\", 2, marker_size=6.5),
    "second": Look(1.5, (3.5, 1.8), "s", "///", 3, marker_size=4.5),
    "main": Look(1.9, (), "h", "", 4, marker_size=6),
    "limit": Look(1.3, (8, 2.5), "X", "++", 5, marker_size=6.5),
    "now": Look(1.1, (1, 2.2), "P", "|||", 6, marker_size=6.5),
    "other_data": Look(0.9, (3, 3), "o", "oo", 7, hollow=True),
    "data": Look(1.1, (), "o", "---", 8),
    "answer": Look(1.6, (5, 1.5, 1, 1.5), "D", "xx", 9, marker_size=6.5),
}


@dataclass(frozen=True)
class Theme:
    paper: str
    ink: str
    frame: str
    grid: str
    colours: Mapping[Role, str]


# The hues follow the palette of Okabe and Ito, which colour-blind readers can tell apart.
LIGHT = Theme(
    paper="#ffffff",
    ink="#22282e",
    frame="#8a939c",
    grid="#e7eaed",
    colours={
        "main": "#0b66a8",
        "second": "#d48f00",
        "third": "#b8609a",
        "fourth": "#3fa2d9",
        "data": "#22282e",
        "other_data": "#5c6670",
        "background": "#9fa8b1",
        "limit": "#c8420a",
        "now": "#4a535c",
        "answer": "#00805f",
    },
)
DARK = Theme(
    paper="#1f2226",
    ink="#e3e6e9",
    frame="#7b848d",
    grid="#33383e",
    colours={
        "main": "#5aaef0",
        "second": "#f0b93a",
        "third": "#de92c3",
        "fourth": "#a9e0f5",
        "data": "#f2f4f6",
        "other_data": "#b4bcc4",
        "background": "#737d87",
        "limit": "#ff7f4d",
        "now": "#c3cad1",
        "answer": "#35cfa0",
    },
)
