"""Fields that hold one number or a few, typed on one line."""

import math
import re
from dataclasses import KW_ONLY, dataclass, replace
from decimal import Decimal
from typing import Any

from resurs_app.forms.field import Field, Reading, Unreadable, refuse_unknown_keys
from resurs_app.forms.rule import check_rule, is_rule, read_rule, rule_text
from resurs_app.language import _, formats, say
from resurs_app.language.time_units import TimeUnit
from resurs_app.messages import Reply
from resurs_app.register.cells.doubtful_numbers import TWO_WAY_NUMBER, is_fraction, two_way_labels
from resurs_app.register.columns import FromColumn, best_matches
from resurs_app.tables.numbers import parse_number
from resurs_engine.notices import FieldPath

_PLUS_MINUS = re.compile(r"±|\+/?-")
_RANGE_MARK = re.compile(r"\.{2,3}|[;…–—÷-]|,\s|\s(?:to|до)\s")
_ANY_NUMBER = re.compile(r"\d+(?:[.,]\d+)?")
_MONEY = re.compile(r"\s*(?:([$£€₽₴])\s*(\d[\d\s.,]{0,30})|(\d[\d\s.,]{0,30})([$£€₽₴]))\s*")
_GROUPED = re.compile(r"[1-9]\d{0,2}(?:,\d{3})+(?:\.\d+)?\s*")
_LONGEST_TEXT = 200


@dataclass(frozen=True)
class _Numeric(Field):
    """`percent` shows and takes a stored share as a percentage. With `per_element`, the name of a
    column of `data` may stand for a number, and reads as `FromColumn`. With `by_rule`, a code's
    formula may too.
    """

    _: KW_ONLY
    percent: bool = False
    per_element: bool = False
    by_rule: bool = False

    def title(self, time_unit: TimeUnit) -> str:
        return f"{_(self.label)}, %" if self.percent else super().title(time_unit)

    def stored(self, text: str) -> Any:
        """A number that can be read two ways is kept as text, until it is known which is meant."""
        if money := _MONEY.fullmatch(text):
            sign, amount = money[1] or money[4], money[2] or money[3]
            text = (
                amount.replace(",", "") if sign in "$£" and _GROUPED.fullmatch(amount) else amount
            )
        return text if self._two_way(text) else self._parsed(text)

    def check_keys(self, stored: Any) -> None:
        if self.by_rule and is_rule(stored):
            check_rule(stored, self.key)
        else:
            self._check_plain(stored)

    def _check_plain(self, stored: Any) -> None:
        super().check_keys(stored)

    def read(self, stored: Any, path: FieldPath, reading: Reading) -> Any:
        if self.by_rule and is_rule(stored):
            return self._read(read_rule(stored, path, reading), reading)
        parts = (
            stored.values()
            if isinstance(stored, dict)
            else stored
            if isinstance(stored, list)
            else [stored]
        )
        for part in parts:
            if isinstance(part, str) and not reading.has_column(part.strip()):
                self._settle_commas(part, stored, path, reading)
        return self._read(stored, reading)

    def _parsed(self, text: str) -> Any:
        raise NotImplementedError

    def _read(self, stored: Any, reading: Reading) -> Any:
        raise NotImplementedError

    def _two_way(self, text: str) -> list[str]:
        return [] if self.percent else TWO_WAY_NUMBER.findall(text[:_LONGEST_TEXT])

    def _settle_commas(self, text: str, stored: Any, path: FieldPath, reading: Reading) -> None:
        """Among a parameter's other values, or beside 7,5, "7,125" is plainly a fraction."""
        for token in self._two_way(text):
            value = parse_number(token) or 0.0
            near = [
                parse_number(n) or 0.0 for n in _ANY_NUMBER.findall(TWO_WAY_NUMBER.sub("", text))
            ]
            if "name" in reading.row and "method" not in reading.row:
                near += _sizes_beside(reading)
            if token.endswith("000") or not is_fraction(value, near):
                texts = self.text(stored) if isinstance(stored, dict | list) else text
                whole = TWO_WAY_NUMBER.sub(lambda found: found[0].replace(",", ""), texts)
                answers = zip(two_way_labels(value), (texts, whole), strict=True)
                raise Unreadable(
                    say(
                        "Is “{text}” a fraction or a whole number? Write it without the comma.",
                        text=token,
                    ),
                    tuple(Reply(label, {path: self._parsed(meant)}) for label, meant in answers),
                )

    def _typed(self, text: str) -> float | None:
        """A number as typed in the window, where a share is a percentage."""
        if not self.percent:
            return _plain(parse_number(text))
        value = parse_number(text.strip().removesuffix("%"))
        return None if value is None else _plain(float(Decimal(repr(value)) / 100))

    def _shown(self, stored: Any) -> str:
        if is_rule(stored):
            return rule_text(stored)
        value = self._number(stored)
        if value is None:
            return "" if stored is None else str(stored)
        return formats.exact(100 * value if self.percent else value)

    def _number(self, stored: Any) -> float | None:
        """A number from a file, where a share is a percentage only with its sign."""
        if isinstance(stored, str):
            return self._typed(stored) if "%" in stored else parse_number(stored)
        if isinstance(stored, bool) or not isinstance(stored, int | float):
            return None
        return float(stored) if abs(stored) < 1.7e308 else None

    def _read_one(self, stored: Any, reading: Reading) -> float | FromColumn:
        if isinstance(stored, FromColumn):
            return stored
        value = self._number(stored)
        if value is not None:
            return float(value)
        if self.per_element and isinstance(stored, str) and reading.has_column(stored.strip()):
            return FromColumn(stored.strip())
        raise Unreadable(self._complaint(self._shown(stored)[:_LONGEST_TEXT]))

    def _complaint(self, text: str) -> str:
        return say("“{text}” is not a number. Type one such as 12.5 or 12,5.", text=text)


@dataclass(frozen=True)
class Number(_Numeric):
    """Reads as a float, or as an int if `whole`."""

    _: KW_ONLY
    whole: bool = False

    def text(self, stored: Any) -> str:
        return self._shown(stored)

    def _parsed(self, text: str) -> Any:
        value = self._typed(text)
        return Field.stored(self, text) if value is None else value

    def _read(self, stored: Any, reading: Reading) -> float | FromColumn:
        value = self._read_one(stored, reading)
        if not self.whole or isinstance(value, FromColumn):
            return value
        if not value.is_integer():
            raise Unreadable(say("{value:exact} is not a whole number.", value=value))
        return int(value)


@dataclass(frozen=True)
class Range(_Numeric):
    """Stored as a number or `[lo, hi]`; reads as a (lo, hi) tuple."""

    def placeholder(self) -> str:
        return super().placeholder() or _("from … to")

    def text(self, stored: Any) -> str:
        if isinstance(stored, list | tuple) and len(stored) == 2:
            return formats.span(*map(self._shown, stored))
        return self._shown(stored)

    def _parsed(self, text: str) -> Any:
        if (value := self._typed(text)) is not None:
            return value
        if len(text) > _LONGEST_TEXT:
            return text
        bare = text.strip().removeprefix("[").removesuffix("]")
        if (pair := _split(self, bare, _PLUS_MINUS)) and pair[1] >= 0:
            centre, radius = (Decimal(repr(part)) for part in pair)
            return [float(centre - radius), float(centre + radius)]
        return _split(self, bare, _RANGE_MARK) or Field.stored(self, text)

    def _read(self, stored: Any, reading: Reading) -> tuple[float | FromColumn, float | FromColumn]:
        if isinstance(stored, str) and self._number(stored) is None:
            stored = replace(self, percent=self.percent and "%" in stored)._parsed(stored)
        if isinstance(stored, str) and self.per_element:
            names = re.split("[;…]", stored)
            if len(names) == 2 and any(reading.has_column(name.strip()) for name in names):
                stored = names
        ends = stored if isinstance(stored, list) and len(stored) == 2 else [stored, stored]
        low, high = (self._read_one(end, reading) for end in ends)
        if isinstance(low, float) and isinstance(high, float) and low > high:
            raise Unreadable(
                say(
                    "The range runs backwards: put {high} first, then {low}.",
                    low=self._shown(low),
                    high=self._shown(high),
                )
            )
        return low, high

    def _complaint(self, text: str) -> str:
        return say("“{text}” is not a number or a range. Type 12.5, or 12.4 - 12.6.", text=text)


@dataclass(frozen=True)
class MeanAndDeviation(_Numeric):
    """Stored as a number or `{"mean", "sd"}`; reads as a (mean, sd) tuple."""

    def placeholder(self) -> str:
        return super().placeholder() or _("mean ± SD")

    def text(self, stored: Any) -> str:
        if not isinstance(stored, dict) or is_rule(stored):
            return self._shown(stored)
        return f"{self._shown(stored.get('mean'))} ± {self._shown(stored.get('sd', 0))}"

    def _parsed(self, text: str) -> Any:
        if (value := self._typed(text)) is not None:
            return value
        pair = _split(self, text, _PLUS_MINUS) if len(text) <= _LONGEST_TEXT else None
        return {"mean": pair[0], "sd": pair[1]} if pair else Field.stored(self, text)

    def _check_plain(self, stored: Any) -> None:
        if isinstance(stored, dict):
            refuse_unknown_keys(stored, ["mean", "sd"], self.key)

    def _read(self, stored: Any, reading: Reading) -> tuple[float | FromColumn, float | FromColumn]:
        parts = [stored, 0]
        if isinstance(stored, dict):
            parts = [stored.get("mean"), stored.get("sd", 0)]
        elif isinstance(stored, str) and _PLUS_MINUS.search(stored):
            parts = _PLUS_MINUS.split(stored, maxsplit=1)
        return self._read_one(parts[0], reading), self._read_one(parts[1], reading)

    def _complaint(self, text: str) -> str:
        return say(
            "“{text}” is not a number or a mean with its deviation. Type 12.5, or 12.5 +- 0.2.",
            text=text,
        )


@dataclass(frozen=True)
class NumberList(_Numeric):
    """Typed with semicolons or spaces between the numbers; reads as a tuple of floats."""

    def text(self, stored: Any) -> str:
        if isinstance(stored, list | tuple):
            return "; ".join(map(self._shown, stored))
        return self._shown(stored)

    def _parsed(self, text: str) -> Any:
        parts = re.split(r"\s*;\s*|,?\s+", text.strip().rstrip(";"))
        values = [self._typed(part) for part in parts]
        return Field.stored(self, text) if None in values else values

    def _read(self, stored: Any, reading: Reading) -> tuple[Any, ...]:
        if isinstance(stored, str):
            stored = self._parsed(stored)
        items = stored if isinstance(stored, list) else [stored]
        return tuple(self._read_one(item, reading) for item in items)

    def _complaint(self, text: str) -> str:
        return say("“{text}” is not a list of numbers. Type one such as 0; 1; 2.", text=text)


def _sizes_beside(reading: Reading) -> list[float]:
    """The numbers in a parameter's row, and the first of its readings."""
    cells = list(reading.row.values())
    if table := reading.tables.get(("data",)):
        for index in best_matches(str(reading.row["name"]), table.columns):
            cells += table.cells[index][:20]
    flat = [part for cell in cells for part in (cell if isinstance(cell, list) else [cell])]
    texts = [str(cell) for cell in flat if not TWO_WAY_NUMBER.search(str(cell))]
    return [number for text in texts if (number := parse_number(text))]


def _split(field: _Numeric, text: str, mark: re.Pattern[str]) -> list[float] | None:
    """The two numbers on either side of a mark. A hyphen may also be a sign, so try each."""
    for found in mark.finditer(text):
        left, right = field._typed(text[: found.start()]), field._typed(text[found.end() :])
        if left is not None and right is not None:
            return [left, right]
    return None


def _plain(value: float | None) -> float | None:
    """Whole numbers are stored without a fraction, as a person would write the file."""
    if value is not None and math.fabs(value) < 1e15 and value == int(value):
        return int(value)
    return value
