"""Warnings, errors and questions in the user's words."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from dataclasses import field as dataclass_field
from enum import IntEnum

from resurs_engine.notices import FieldPath


class Rank(IntEnum):
    """Which warnings to read first."""

    DOUBT = 0  # the answer is not green until it is looked into
    UNSAFE = 1  # may make the answer too hopeful, or leaves part of the object unjudged
    PLAIN = 2
    ROUTINE = 3  # a reading that was plain, or what the status says already
    LAYOUT = 4  # how a sound sheet is laid out: shown in its preview, and no warning


class Ranked(str):
    """The wording of an engine's code, with its rank."""

    rank = Rank.PLAIN


def ranked(rank: Rank, text: str) -> Ranked:
    wording = Ranked(text)
    wording.rank = rank
    return wording


@dataclass(frozen=True)
class Reply:
    """One answer to a question: the values to write into the analysis, or into the project.

    `value` names it on the command line. With a `prompt`, the user types what is to be written.
    """

    label: str
    edits: Mapping[FieldPath, object]
    of_project: bool = False
    value: str = ""
    prompt: str = ""

    def typed(self, text: str) -> "Reply":
        return replace(self, edits=dict.fromkeys(self.edits, text.strip()), prompt="")


@dataclass(frozen=True)
class Message:
    """`code` never changes with language. `field` is a path into the analysis's entry.

    A table's cell is `(table key, row index, column index)`, both from 0, in `Table`'s terms.
    A question has `replies` for the window, and for other readers a `hint` at the key to set:
    its `subject`.
    """

    code: str
    text: str
    field: FieldPath = ()
    replies: tuple[Reply, ...] = dataclass_field(default=(), compare=False)
    hint: str = ""
    subject: str = ""
    rank: Rank = dataclass_field(default=Rank.PLAIN, compare=False)

    @property
    def is_routine(self) -> bool:
        return self.rank >= Rank.ROUTINE and not self.replies

    @property
    def is_prompt(self) -> bool:
        """Whether it only names the next thing to fill in."""
        return self.code in ("missing", "no_limit")

    @property
    def is_doubt(self) -> bool:
        return self.rank is Rank.DOUBT or bool(self.replies)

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

    def error(self, *others: "Message") -> "UserError":
        error = UserError(self.code, self.text)
        error.message, error.others = self, others
        return error


class UserError(Exception):
    """Something the user can put right; `message` says what, and `others` what else."""

    def __init__(self, code: str, text: str, field: FieldPath = ()) -> None:
        super().__init__(text)
        self.message = Message(code, text, field)
        self.others: tuple[Message, ...] = ()
