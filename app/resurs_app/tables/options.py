"""What the user may say about a file instead of leaving it to be detected."""

from dataclasses import asdict, dataclass, fields
from typing import Any

from resurs_app.language import say
from resurs_app.messages import UserError
from resurs_app.tables.dates import ORDERS
from resurs_engine.notices import FieldPath

CODE_PAGES = ("cp1251", "cp1252", "koi8-r", "cp866")
SEPARATORS = {"comma": ",", "semicolon": ";", "tab": "\t", "bar": "|"}
CHOICES = {
    "encoding": ("utf-8", "utf-16", *CODE_PAGES),
    "separator": (*SEPARATORS, "spaces", "none"),
    "decimal": ("comma", "point"),
    "date_order": ORDERS,
}
NO_HEADER = 0
_OTHER_SPELLINGS = {
    **{sign: name for name, sign in SEPARATORS.items()},
    ".": "point",
    "\\t": "tab",
    " ": "spaces",
    "space": "spaces",
    "utf8": "utf-8",
    "utf16": "utf-16",
    "windows-1251": "cp1251",
    "windows-1252": "cp1252",
    "koi8_r": "koi8-r",
}


@dataclass(frozen=True)
class ReadingOptions:
    """None means detect. `header` is a row number from 1, or NO_HEADER; so may `sheet` be."""

    encoding: str | None = None
    separator: str | None = None
    decimal: str | None = None
    date_order: str | None = None
    header: int | None = None
    sheet: str | int | None = None

    def to_json(self) -> dict[str, Any]:
        return {name: value for name, value in asdict(self).items() if value is not None}

    @classmethod
    def from_json(cls, record: object, field: FieldPath = ()) -> "ReadingOptions":
        names = [option.name for option in fields(cls)]
        given = checked_keys(record, names, field).items()
        return cls(**{name: _value(name, value, field) for name, value in given})


DETECT = ReadingOptions()


def checked_keys(record: object, known: list[str], field: FieldPath) -> dict[str, Any]:
    """`record` as a JSON object that has no key but the known ones."""
    place = ".".join(map(str, field))
    if not isinstance(record, dict):
        text = say("“{place}” must be an object with keys from: {known}.", place=place, known=known)
        raise UserError("bad_table", text, field)
    for name in record:
        if name not in known:
            text = say(
                "“{place}” has the unknown key “{name}”. Its keys are: {known}.",
                place=place,
                name=name,
                known=known,
            )
            raise UserError("unknown_key", text, field)
    return record


def _value(name: str, value: object, field: FieldPath) -> Any:
    whole = type(value) is int and value >= 0
    if value is None or (name == "sheet" and (whole or isinstance(value, str))):
        return value
    if name == "header" and (whole or value == "none"):
        return value if whole else NO_HEADER
    if name in CHOICES and isinstance(value, str):
        choice = _OTHER_SPELLINGS.get(value.lower(), value.lower())
        if choice in CHOICES[name]:
            return choice
    text = say(
        "The reading option “{name}” cannot be “{value}”. It takes: {choices}.",
        name=name,
        value=str(value),
        choices=CHOICES.get(name, ("none", "1, 2, 3 …") if name == "header" else "1, 2, 3 …"),
    )
    raise UserError("bad_option", text, field)
