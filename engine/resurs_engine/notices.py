"""Warnings and errors as a code with values, so that the caller chooses the words."""

from collections.abc import Mapping
from dataclasses import dataclass

from resurs_engine.error_texts import ERROR_TEXTS

__all__ = ["FieldPath", "InputError", "Notice"]

FieldPath = tuple[str | int, ...]
"""Where an input is, such as `("parameters", 1, "initial")`; empty for the input as a whole."""


@dataclass(frozen=True)
class Notice:
    code: str
    values: Mapping[str, object]
    field: FieldPath = ()


def notice(code: str, field: FieldPath = (), /, **values: object) -> Notice:
    return Notice(code, values, field)


class InputError(ValueError):
    """The inputs admit no answer; `notice` says why and where."""

    def __init__(self, code: str, field: FieldPath = (), /, **values: object) -> None:
        super().__init__(code, field)
        self.notice = Notice(code, values, field)

    def __str__(self) -> str:
        place = ".".join(map(str, self.notice.field)) or "inputs"
        code = self.notice.code
        text = ERROR_TEXTS.get(code) or code.replace("_", " ").capitalize()
        values = ", ".join(f"{name}: {value}" for name, value in self.notice.values.items())
        return f"{place}: {text}{f' ({values})' if values else ''}. [{code}]"
