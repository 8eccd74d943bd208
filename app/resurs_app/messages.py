"""Warnings, errors and questions in the user's words."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from dataclasses import field as dataclass_field

from resurs_engine.notices import FieldPath


@dataclass(frozen=True)
class Reply:
    """One answer to a question: the values to write into the analysis, or into the project."""

    label: str
    edits: Mapping[FieldPath, object]
    of_project: bool = False


@dataclass(frozen=True)
class Message:
    """`code` never changes with language. `field` is a path into the analysis's entry.

    A table's cell is `(table key, row index, column index)`, both from 0, in `Table`'s terms.
    A question has `replies` for the window, and for other readers a `hint` at the key to set.
    """

    code: str
    text: str
    field: FieldPath = ()
    replies: tuple[Reply, ...] = dataclass_field(default=(), compare=False)
    hint: str = ""

    @property
    def with_hint(self) -> str:
        return f"{self.text} {self.hint}" if self.hint else self.text

    def record(self) -> dict[str, str]:
        return {"code": self.code, "message": self.with_hint}

    def within(self, owner: FieldPath) -> "Message":
        """The same about a table that a card holds, at this place in the analysis."""
        replies = tuple(
            reply
            if reply.of_project
            else replace(
                reply, edits={(*owner, *path): value for path, value in reply.edits.items()}
            )
            for reply in self.replies
        )
        return replace(self, field=(*owner, *self.field), replies=replies) if owner else self

    def error(self) -> "UserError":
        error = UserError(self.code, self.text)
        error.message = self
        return error


class UserError(Exception):
    """Something the user can put right; `message` says what and where."""

    def __init__(self, code: str, text: str, field: FieldPath = ()) -> None:
        super().__init__(text)
        self.message = Message(code, text, field)
