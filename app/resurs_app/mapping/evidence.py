"""What can be seen of a column before it has a role."""

import math
from functools import cached_property, lru_cache
from itertools import islice

import numpy as np

from resurs_app.language.time_units import TIME_UNITS, YEAR
from resurs_app.language.vocabulary import in_words, mentions
from resurs_app.mapping.guess.headings import (
    LIMIT_WORDS,
    meaning_of,
    split_time,
    topic_of,
    without_unit,
)
from resurs_app.register.cells.units import conversion, stated_unit
from resurs_app.register.cells.values import plain_values
from resurs_app.register.columns import is_filled, label, labels
from resurs_app.register.timing.dates_as_numbers import are_calendar_years
from resurs_app.register.timing.from_cells import holds_dates
from resurs_app.tables.body import UNNAMED
from resurs_app.tables.numbers import DOUBT
from resurs_app.tables.quantities import parse_quantity
from resurs_app.tables.table import Table
from resurs_app.tables.written import as_bound, parse_written
from resurs_engine.arrays import Floats

_SAMPLE = 100


class Column:
    """All is worked out when first asked for, so that a mapped table pays little."""

    def __init__(self, table: Table, index: int) -> None:
        self.table, self.index = table, index
        self.name, self.heading = table.columns[index], table.heading(index)
        self.unnamed = bool(UNNAMED.fullmatch(self.name))

    @cached_property
    def dated(self) -> tuple[str, str] | None:
        """The time in its heading, and the other words."""
        return split_time(self.name)

    @cached_property
    def stem(self) -> str:
        """The heading without its time and unit."""
        return self.dated[1] if self.dated else without_unit(self.name)

    @cached_property
    def meaning(self) -> str | None:
        found = None if self.unnamed else meaning_of(self.stem if self.dated else self.name)
        if found == "foreign" and (subject := _subject(tuple(self.table.columns))):
            words = in_words(self.name).split()
            found = meaning_of(" ".join(word for word in words if word != subject)) or found
        if found == "commissioned" and mentions(self.name, "initial"):  # "As built"
            found = found if self.holds_dates or self.holds_years else "initial"
        dated = found == "value" and mentions(self.name, "date") and self.holds_dates
        return "time" if dated else found

    @cached_property
    def topic(self) -> str | None:
        return topic_of(self.name)

    @cached_property
    def unit(self) -> str:
        unit = stated_unit(self.table, self.index)
        if not unit and self.sample and all(text.endswith("%") for text in self.sample):
            return "%"
        return "" if self.dated and unit in TIME_UNITS else unit

    @cached_property
    def filled(self) -> bool:
        return is_filled(self.table, self.index)

    @cached_property
    def sample(self) -> list[str]:
        return list(islice(filter(None, map(label, self.table.texts(self.index))), _SAMPLE))

    @cached_property
    def texts(self) -> list[str | None]:
        return labels(self.table, self.index)

    @cached_property
    def holds_dates(self) -> bool:
        return holds_dates(self.table, self.index)

    @cached_property
    def holds_years(self) -> bool:
        return not self.unit and are_calendar_years(self.table, self.index, YEAR)

    @cached_property
    def holds_numbers(self) -> bool:
        """Words such as "no access" may outnumber the readings of a survey."""
        count = sum(not math.isnan(self._number(text)) for text in self.sample)
        enough = 2 * count > len(self.sample) or (count and (self.dated or self.meaning == "value"))
        return bool(enough) and (self.meaning == "value" or not self.holds_dates)

    @cached_property
    def numbers(self) -> Floats:
        """Roughly, and with no question asked; NaN for all else."""
        cells = self.table.cells[self.index]
        values = plain_values(cells)
        texts = {row: cells[row] for row in np.flatnonzero(np.isnan(values)).tolist()}
        found = {text: self._number(text) for text in set(texts.values()) if isinstance(text, str)}
        if found:
            values[list(texts)] = [found.get(str(text), math.nan) for text in texts.values()]
        return values

    def _number(self, text: str) -> float:
        measured = self.topic in ("carbonation", "cover") or self.meaning == "value"
        text = as_bound(text)[0] if self.meaning in LIMIT_WORDS else text
        return _number(text, measured and not self.holds_dates)

    def numbers_in(self, unit: str) -> Floats:
        """As they stand, where either unit is unknown."""
        factor, offset = conversion(self.unit, unit) or (1, 0)
        return self.numbers * factor + offset

    @cached_property
    def is_whole(self) -> bool:
        return all(text.isdecimal() for text in self.sample)

    @cached_property
    def is_fixed(self) -> bool:
        """Whether it has few values, as a limit has and readings have not."""
        return len(set(self.sample)) <= max(len(self.sample) // 2, len(self.sample) > 1)

    @cached_property
    def is_serial(self) -> bool:
        """Whether it only counts the rows."""
        counts = [str(number + 1) for number in range(len(self.sample))]
        return len(self.sample) > 1 and self.sample == counts and not self.unit


@lru_cache(maxsize=16)
def _subject(headings: tuple[str, ...]) -> str:
    """A word such as "diameter", where that is all that was measured, and it has a limit."""
    if any(meaning_of(heading) == "value" or split_time(heading) for heading in headings):
        return ""
    read, limited = (
        {word for own in headings if mentions(own, *keys) for word in in_words(own).split()}
        for keys in (("value",), LIMIT_WORDS)
    )
    return min((word for word in read & limited if mentions(word, "foreign")), default="")


def columns_of(table: Table) -> list[Column]:
    return [Column(table, index) for index in range(len(table.columns))]


def middle(values: Floats) -> float:
    """The median of the numbers; NaN where there are none."""
    known = values[np.isfinite(values)]
    return float(np.median(known)) if known.size else math.nan


def _number(text: str, measured: bool) -> float:
    text = text.removesuffix(DOUBT)
    if quantity := parse_quantity(text):
        return math.nan if quantity.value is None else quantity.value
    written = parse_written(text, in_inches=True)
    # 1-32 and 7/12 are names sooner than readings.
    named = written and written.low < written.high and not any(mark in text for mark in ".,")
    return written.low if written and (measured or not named) else math.nan
