"""What every result has."""

from collections.abc import Sequence
from typing import ClassVar

from resurs_engine.notices import Notice

_MOST_WARNINGS = 5


class Result:
    """`headline` is the figure to act on: the cautious one, where a method gives several.

    A result prints as that figure, a few others and its warnings.
    """

    _shown: ClassVar[tuple[str, ...]]  # the headline's attribute first

    @property
    def headline(self) -> float:
        return float(getattr(self, self._shown[0]))

    def __repr__(self) -> str:
        figures = [f"{name} = {_brief(getattr(self, name))}" for name in self._shown]
        warnings: Sequence[Notice] = getattr(self, "warnings", ())
        codes = list(dict.fromkeys(warning.code for warning in warnings))
        codes[_MOST_WARNINGS:] = ["…"] * (len(codes) > _MOST_WARNINGS)
        lines = [f"{type(self).__name__}: {figures[0]} (the headline)", ", ".join(figures[1:])]
        return "\n  ".join(filter(None, [*lines, f"warnings: {', '.join(codes)}" if codes else ""]))


def _brief(value: object) -> str:
    if isinstance(value, tuple):
        return f"({', '.join(map(_brief, value))})"
    return f"{value:.4g}" if isinstance(value, float) else str(value)
