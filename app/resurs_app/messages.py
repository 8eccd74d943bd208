"""Warnings and errors in the user's words."""

from dataclasses import dataclass

from resurs_engine.notices import FieldPath


@dataclass(frozen=True)
class Message:
    """`code` never changes with language. `field` is a path into the analysis's entry.

    A table's cell is `(table key, row index, column index)`, both from 0, in `Table`'s terms.
    """

    code: str
    text: str
    field: FieldPath = ()

    def record(self) -> dict[str, str]:
        return {"code": self.code, "message": self.text}


class UserError(Exception):
    """Something the user can put right; `message` says what and where."""

    def __init__(self, code: str, text: str, field: FieldPath = ()) -> None:
        super().__init__(text)
        self.message = Message(code, text, field)
