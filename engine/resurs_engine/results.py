"""What every result has."""

from typing import Any, ClassVar

import numpy as np

_MOST_WARNINGS = 5


class Brief:
    """Prints as a few figures and the codes of its warnings."""

    _shown: ClassVar[tuple[str, ...]]

    def __repr__(self) -> str:
        first, *others = (f"{name} = {_brief(getattr(self, name))}" for name in self._shown)
        warnings = getattr(self, "warnings", ())
        codes = list(dict.fromkeys(w.code for w in (() if callable(warnings) else warnings)))
        codes[_MOST_WARNINGS:] = ["…"] * (len(codes) > _MOST_WARNINGS)
        lines = [
            f"{type(self).__name__}: {first}{' (the headline)' * hasattr(self, 'headline')}",
            ", ".join(others),
            f"warnings: {', '.join(codes)}" if codes else "",
        ]
        return "\n  ".join(filter(None, lines))


class Result(Brief):
    """`headline` is the figure to act on: the cautious one, where a method gives several.

    It is the first of `_shown`: a float, or an array where the result is of many elements.
    """

    @property
    def headline(self) -> Any:
        return getattr(self, self._shown[0])


def _brief(value: object) -> str:
    if isinstance(value, np.ndarray):
        least, most = (
            extreme.reduce(value, None, initial=np.nan) for extreme in (np.fmin, np.fmax)
        )
        return f"{value.size} values from {least:.4g} to {most:.4g}"
    if isinstance(value, tuple):
        return f"({', '.join(map(_brief, value))})"
    return f"{value:.4g}" if isinstance(value, float) else str(value)
