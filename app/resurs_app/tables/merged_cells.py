"""Which cells that are merged down over several rows belong to each of them."""

from collections.abc import Sequence

from resurs_app.language.vocabulary import mentions
from resurs_app.tables.quantities import parse_quantity
from resurs_app.tables.raw_rows import Row

_HEADER_WITHIN = 20  # rows
_DESIGN = ("pressure", "diameter", "nps", "bore", "inside", "stress", "joint", "gravity")
_SHARED = ("lower_limit", "upper_limit", "limit", "initial", *_DESIGN)


def holds_below(rows: Sequence[Row], top: int, column: int) -> bool:
    """A name, a date, a limit or a design value does. A reading or a cost must count only once."""
    if not column or parse_quantity(rows[top][column]) is None:
        return True
    above = (row[column] for row in rows[: min(top, _HEADER_WITHIN)] if column < len(row))
    return any(mentions(heading, *_SHARED) and not mentions(heading, "cost") for heading in above)
