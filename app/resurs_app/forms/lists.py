"""Fields that hold lists: rows of a grid, cards with a form each, and a square matrix."""

import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import KW_ONLY, dataclass
from typing import Any

from resurs_app.forms.field import (
    Entry,
    Field,
    Reading,
    Values,
    check_entry_keys,
    is_empty,
    read_fields,
    wrong_shape,
)
from resurs_app.forms.numbers import Number
from resurs_app.forms.rule import RULE_FIELDS, TYPED, is_rule
from resurs_app.language import _, say
from resurs_app.language.time_units import TimeUnit
from resurs_app.presentation.chart import Chart
from resurs_engine.notices import FieldPath


@dataclass(frozen=True)
class _Items(Field):
    """A list of objects with a `name` each; reads as a list of what `make` makes of each."""

    _: KW_ONLY
    fields: Sequence[Field]
    make: Callable[..., object]

    def check_keys(self, stored: Any) -> None:
        if not isinstance(stored, list):
            raise wrong_shape(self.key)
        for item in stored:
            check_entry_keys(self.fields, item, self.key)

    def read(self, stored: Any, path: FieldPath, reading: Reading) -> list[object]:
        return [
            self.make(**read_fields(self.fields, item, reading, (*path, index)))
            for index, item in enumerate(stored)
        ]


@dataclass(frozen=True)
class Preset:
    """A ready row. `label`, and the texts in `entry`, are untranslated.

    `headings` is a pattern for the names that tables give to this parameter.
    """

    label: str
    entry: Entry
    headings: str = ""

    def is_for(self, row: Entry) -> bool:
        same_unit = row.get("unit") in (None, self.entry.get("unit")) or "unit" not in self.entry
        return same_unit and bool(re.fullmatch(self.headings, str(row["name"]), re.IGNORECASE))

    def row(self) -> dict[str, Any]:
        return {k: _(v) if isinstance(v, str) else v for k, v in self.entry.items()}


@dataclass(frozen=True)
class Records(_Items):
    """A grid with a column for each field. Its `hint` is a line of advice under it."""

    _: KW_ONLY
    presets: Sequence[Preset] = ()


@dataclass(frozen=True)
class Borrow:
    """A button that fills a card from the result of another method's analysis.

    `keys` maps the card's keys to that result's JSON keys. Lengths of time are converted.
    """

    label: str
    method: str
    keys: Mapping[str, str]


@dataclass(frozen=True)
class Cards(_Items):
    """A list whose chosen item gets a form of its own, which may hold `Records`.

    `new` makes the entry of a new card from its number. `preview` gets the card's values, None
    where one is empty or unreadable, and returns a small chart, or None while it cannot.
    `follow` gets the analysis before and after an edit of its cards, and keeps the rest in step.
    """

    _: KW_ONLY
    new: Callable[[int], Entry]
    preview: Callable[[Values, TimeUnit], Chart | None] | None = None
    borrow: Borrow | None = None
    follow: Callable[[Entry, Entry], Entry] | None = None


@dataclass(frozen=True)
class Matrix(Field):
    """A symmetric matrix with ones on its diagonal, and a row for each item of the list `over`."""

    _: KW_ONLY
    over: str

    @property
    def cell(self) -> Number:
        return Number(self.key, self.label, self.tip)

    def check_keys(self, stored: Any) -> None:
        if not isinstance(stored, list) or not all(isinstance(row, list) for row in stored):
            raise wrong_shape(self.key)

    def read(self, stored: Any, path: FieldPath, reading: Reading) -> list[list[Any]]:
        return [
            [0.0 if is_empty(cell) else self.cell.read(cell, path, reading) for cell in row]
            for row in stored
        ]


def item_name(item: Entry, index: int) -> str:
    name = item.get("name")
    return say("row {number}", number=index + 1) if is_empty(name) else str(name)


def place_of(fields: Sequence[Field], entry: Entry, path: FieldPath) -> str:
    """A path in words, such as "pH, Initial value"; empty if it leads to no field."""
    field = next((item for item in fields if path and item.key == path[0]), None)
    if field is None:
        return ""
    items = entry.get(field.key)
    index = path[1] if len(path) > 1 else None
    if isinstance(field, _Items) and items and isinstance(index, int) and index < len(items):
        inner = place_of(field.fields, items[index], path[2:])
        name = field.fields[0].text(item_name(items[index], index))
        return ", ".join(filter(None, [name, inner]))
    inner = place_of([*RULE_FIELDS, TYPED], {}, path[1:]) if is_rule(items) else ""
    return ", ".join(filter(None, [_(field.label), inner]))
