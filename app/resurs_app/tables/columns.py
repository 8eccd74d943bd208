"""Typed views of a column, one value per row, whether its cells came from a file or a keyboard."""

from resurs_app.tables.measured import Numbers, Readings, labels, numbers, readings
from resurs_app.tables.timeline import Times, times

__all__ = ["Numbers", "Readings", "Times", "labels", "numbers", "readings", "times"]
