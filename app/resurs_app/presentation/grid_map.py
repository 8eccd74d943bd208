"""A grid of readings as a map. The window and the report paint the same cells."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple


class Shade(NamedTuple):
    """A `sign` tells it apart where colour cannot."""

    label: str
    ground: str
    ink: str
    sign: str = ""


class MapCell(NamedTuple):
    """`rank` is its element's place in the survey."""

    name: str
    text: str
    shade: Shade
    rank: int


@dataclass(frozen=True)
class GridMap:
    """`cells` are by row and column, and `legend` runs from the worst to the best."""

    title: str
    rows: Sequence[str]
    columns: Sequence[str]
    cells: Mapping[tuple[int, int], MapCell]
    legend: Sequence[Shade]
