"""Rows of text, before anything is known of their meaning."""

from collections.abc import Iterable
from dataclasses import dataclass, field

from resurs_app.messages import Message
from resurs_app.tables import size_limits

Row = list[str]


@dataclass(frozen=True)
class Bulk:
    """The uniform middle of a long text, split straight into columns to save time and memory."""

    columns: list[list[str]]
    lines: range


@dataclass
class RawRows:
    """The rows that hold something, each with its number in the file or sheet.

    Those of `bulk` are plain data, and are not among `rows`.
    """

    rows: list[Row] = field(default_factory=list)
    lines: list[int] = field(default_factory=list)
    notes: list[Message] = field(default_factory=list)
    bulk: Bulk | None = None
    full_widths: list[int] = field(default_factory=list)  # of the first rows, with empty cells
    from_1904: bool = False  # where a workbook's day numbers start
    struck: set[tuple[int, int]] = field(default_factory=set)  # each cell's line, and column from 0
    comments: dict[tuple[int, int], str] = field(default_factory=dict)  # by the same
    coloured: set[tuple[int, int]] = field(default_factory=set)
    above: list[Row] = field(default_factory=list)  # a web page's lines around its table
    below: list[Row] = field(default_factory=list)  # and a sheet's text boxes

    def extend(self, records: Iterable[tuple[int, Row]]) -> None:
        """Adds rows without their trailing empty cells, stopping at the limits."""
        rows, lines = self.rows, self.lines
        width = 0
        for line, row in records:
            full_width = len(row)
            while row and not row[-1].strip():
                row.pop()
            if not row:
                continue
            rows.append(row)
            lines.append(line)
            if len(rows) <= size_limits.SPARE_ROWS:
                self.full_widths.append(full_width)
            if len(row) > width or not len(rows) % 1024:
                width = max(width, len(row))
                size_limits.check_shape(len(rows) - size_limits.SPARE_ROWS, width)
