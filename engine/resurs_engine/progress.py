"""Progress reports and cancellation for long calculations."""

from collections.abc import Callable

__all__ = ["Cancelled", "Progress"]

Progress = Callable[[float], None]
"""Called with the share of the work done, 0 to 1. It stops the work by raising `Cancelled`."""


class Cancelled(Exception):
    """Raised by a progress callback to abandon the calculation."""


def silent(share: float) -> None:
    """The default callback, for callers that want no reports."""


def stage(progress: Progress, start: float, end: float) -> Progress:
    """A callback for the part of the work that lies between two shares of the whole."""
    return lambda share: progress(start + share * (end - start))
