"""What every field has, and the reading of a set of them."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import KW_ONLY, dataclass, field
from pathlib import Path
from typing import Any, Self

from resurs_app.language import _, say
from resurs_app.language.time_units import TimeUnit
from resurs_app.mapping.guess.headings import matches
from resurs_app.messages import Message, Reply, UserError
from resurs_app.tables.table import Table
from resurs_engine.notices import FieldPath

Entry = Mapping[str, Any]
"""An analysis, or a row of one of its lists, as the project file holds it: perhaps half filled."""
Values = dict[str, Any]
"""The same after reading, on its way into a method's typed inputs."""

TIME = "<time>"
"""As a field's `unit`: the analysis's unit of time."""


class Unreadable(Exception):
    """What is wrong with a value, without naming its field."""

    def __init__(self, text: str, replies: tuple[Reply, ...] = ()) -> None:
        super().__init__(text)
        self.replies = replies


@dataclass
class Reading:
    """The state of reading one analysis. `problems` do not yet name their fields.

    `row` is the entry being read, whose other values say what size of number to expect. `waiting`
    are the columns of a grid that has no rows yet.
    """

    folder: Path
    tables: dict[FieldPath, Table | None] = field(default_factory=dict)
    problems: list[Message] = field(default_factory=list)
    row: Entry = field(default_factory=dict)
    waiting: Sequence[str] = ()

    def has_column(self, name: str) -> bool:
        table = self.tables.get(("data",))
        if table is None:
            return name in self.waiting
        return any(matches(name, t.columns) for t in (table, *table.added))


@dataclass(frozen=True)
class Field:
    """`label`, `tip`, `unit`, `hint` and `heading` are untranslated: mark them with `N_`.

    `hint` is shown in the empty field when there is no default to show. `heading` starts a titled
    group at this field. `advanced` folds it away. A field whose `shown_if` is false is hidden
    only while it is empty, so nothing unseen affects a result.
    """

    key: str
    label: str
    tip: str
    _: KW_ONLY
    default: Any = None
    required: bool | Callable[[Entry], bool] = False
    advanced: bool = False
    unit: str = ""
    hint: str = ""
    heading: str = ""
    shown_if: Callable[[Entry], bool] | None = None

    def title(self, time_unit: TimeUnit) -> str:
        unit = time_unit.label if self.unit == TIME else _(self.unit)
        return f"{_(self.label)}, {unit}" if unit else _(self.label)

    def in_unit(self, unit: TimeUnit) -> Self:
        """The field as it shows and takes values in an analysis with this unit of time."""
        return self

    def placeholder(self) -> str:
        return _(self.hint) if self.hint else self.text(self.default)

    def is_shown(self, entry: Entry) -> bool:
        return self.shown_if is None or self.shown_if(entry) or not is_empty(entry.get(self.key))

    def text(self, stored: Any) -> str:
        """The stored value as the user would type it."""
        return "" if stored is None else str(stored)

    def stored(self, text: str) -> Any:
        """What the project keeps for typed text; text that cannot be read is kept as it is."""
        return text if text.strip() else None

    def check_keys(self, stored: Any) -> None:
        """Raise `UserError` if a value from a file has a shape that the form cannot hold."""
        if isinstance(stored, dict):
            raise wrong_shape(self.key)

    def read(self, stored: Any, path: FieldPath, reading: Reading) -> Any:
        """The checked value of a field that is not empty; raises `Unreadable`."""
        raise NotImplementedError


def is_empty(stored: Any) -> bool:
    return stored is None or stored == [] or (isinstance(stored, str) and not stored.strip())


def read_fields(
    fields: Sequence[Field], entry: Entry, reading: Reading, owner: FieldPath = ()
) -> Values:
    """Read every field, gathering the problems in `reading`; a bad value reads as None."""
    values: Values = {}
    for item in fields:
        path, stored = (*owner, item.key), entry.get(item.key)
        values[item.key], reading.row = None, entry
        try:
            value = None if is_empty(stored) else item.read(stored, path, reading)
        except Unreadable as problem:
            reading.problems.append(Message("bad_value", str(problem), path, problem.replies))
            continue
        required = item.required(entry) if callable(item.required) else item.required
        if value is None and required and item.is_shown(entry):
            reading.problems.append(Message("missing", _(item.tip), path))
        values[item.key] = item.default if value is None else value
    return values


def check_entry_keys(fields: Sequence[Field], entry: Any, name: str, *also: str) -> None:
    """Refuse an object from a file that has keys other than those of `fields` and `also`."""
    if not isinstance(entry, dict):
        raise wrong_shape(name)
    refuse_unknown_keys(entry, [*also, *(item.key for item in fields)], name)
    for item in fields:
        if entry.get(item.key) is not None:
            item.check_keys(entry[item.key])


def refuse_unknown_keys(entry: Entry, known: Sequence[str], name: str) -> None:
    if unknown := [key for key in entry if key not in known]:
        text = say(
            "Unknown keys in “{name}”: {unknown}. The known ones are: {known}.",
            name=name,
            unknown=unknown,
            known=known,
        )
        raise UserError("unknown_keys", text)


def wrong_shape(key: str) -> UserError:
    text = say("“{key}” holds a kind of value that does not belong there.", key=key)
    return UserError("wrong_shape", text)
