"""Columns that are left out, and may be another measured quantity or its limit."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from resurs_app.language import _, say
from resurs_app.language.vocabulary import in_words, mentions
from resurs_app.mapping.audit.doubts import Doubt, about_column, is_answered
from resurs_app.mapping.evidence import Column
from resurs_app.mapping.guess.answers import subject_of
from resurs_app.mapping.guess.headings import LIMIT_WORDS, input_of
from resurs_app.mapping.guess.ownership import owner_of
from resurs_app.mapping.mapped import in_source
from resurs_app.messages import Message, Reply
from resurs_app.register.layout import source_of
from resurs_app.register.register import Register
from resurs_app.tables.table import quoted
from resurs_app.tables.uses import LIMITS, ROLES
from resurs_engine.notices import FieldPath

NEW_ITEM = -1
"""As a step of a reply's path: one more item of the list."""
_SHORTEST_STEM = 4


def limited_pairs(columns: Sequence[Column], register: Register) -> dict[Column, Column]:
    """Columns that are left out, each with another that is headed as its limit."""
    if not _takes_more(register):
        return {}
    spare = [c for c in columns if c.table.uses[c.index].role == "unknown" and c.holds_numbers]
    limits = [c for c in spare if mentions(c.name, *LIMIT_WORDS, "extreme") and c.is_fixed]
    pairs: dict[Column, Column] = {}
    measures = [column for column in spare if column not in limits]
    # A limit that names its column goes before one that only stands beside it.
    for limit in sorted(limits, key=lambda own: owner_of(own, measures) is None):
        free = (
            column
            for column in spare
            if column not in (*limits, *pairs) and not is_answered(column, "pair")
        )
        others = [column for column in free if _goes_with(limit, column)]
        if others:
            nearest = min(others, key=lambda own: abs(own.index - limit.index))
            pairs[owner_of(limit, others) or nearest] = limit
    return pairs


def audit_quantities(
    pairs: dict[Column, Column], unexplained: Sequence[Column], register: Register
) -> Iterator[Doubt]:
    """`unexplained` are those that no word and no reading accounts for.

    Nothing shows what such a column would do to a life, so the answer is given, but not green.
    """
    yield from (Doubt(_with_limit(*pair)) for pair in pairs.items())
    for column in unexplained if _takes_more(register) else ():
        if _varies(column, register):
            text = say(
                "The column “{column}” is left out. Is it another measured quantity, with a limit "
                "of its own?",
                column=quoted(column.name),
            )
            answers = {} if register.timed else {"time": _(ROLES["time"])}
            answers |= {"remark": _("A grade of condition")} if column.is_whole else {}
            answers["other"] = _("No")
            doubt = about_column(column, "role", "quantity_in_doubt", text, answers)
            yield Doubt(with_another_quantity(doubt, column, first=True), warns=True)


def is_graded(column: Column) -> bool:
    """Marks of condition, such as 1 to 5."""
    marks = len(set(column.sample)) > 1 and all(len(text) == 1 for text in column.sample)
    return marks and column.is_whole and not column.unit and mentions(column.name, "state", "grade")


def with_another_quantity(doubt: Message, column: Column, first: bool = False) -> Message:
    reply = _reply(_("Another measured quantity"), "quantity", column, {})
    return replace(doubt, replies=(reply, *doubt.replies) if first else (*doubt.replies, reply))


def _takes_more(register: Register) -> bool:
    """Whether the analysis has a list of parameters."""
    return all(measured.field for measured in register.request.measured)


def _goes_with(limit: Column, column: Column) -> bool:
    stems = [
        {
            word[:_SHORTEST_STEM]
            for word in in_words(own.stem).split()
            if len(word) >= _SHORTEST_STEM
        }
        for own in (limit, column)
    ]
    beside = abs(limit.index - column.index) == 1 and limit.unit in ("", column.unit)
    return bool(stems[0] & stems[1]) or (beside and not column.is_serial and not column.is_fixed)


def _varies(column: Column, register: Register) -> bool:
    """Whole numbers without a unit are more often codes, unless they grow on an element."""
    if column.table.uses[column.index].titled or len(set(column.sample)) < 2:
        return False
    numbers = column.numbers[register.rows]
    changes = bool((register.least(numbers) < register.greatest(numbers)).any())
    if input_of(column.name) and not changes:
        return False
    fractions = (np.nan_to_num(column.numbers) % 1).any()
    if column.unit or fractions or column.topic or column.meaning in ("value", "loss", "least"):
        return True
    return changes and bool(np.nanmax(numbers) < 1000)


def _with_limit(column: Column, limit: Column) -> Message:
    text = say(
        "The columns “{column}” and “{limit}” are left out. Are they another measured quantity and "
        "its limit?",
        column=quoted(column.name),
        limit=quoted(limit.name),
    )
    doubt = about_column(column, "pair", "quantity_in_doubt", text, {"no": _("No")})
    labels = _("Yes, with a lower limit"), _("Yes, with an upper limit")
    replies = (
        _reply(label, key, column, {key: limit}) for key, label in zip(LIMITS, labels, strict=True)
    )
    return replace(doubt, replies=(*replies, *doubt.replies))


def _reply(label: str, value: str, column: Column, limits: dict[str, Column]) -> Reply:
    """It gives the columns their roles, and the analysis its new parameter."""
    key, name = column.table.key, column.stem or column.name
    row = {"name": name, **{role: own.name for role, own in limits.items()}}
    edits: dict[FieldPath, object] = {
        (key, "meanings", subject_of(own.name, "role")): f"{role}: {name}"
        for role, own in {"reading": column, **limits}.items()
    }
    reply = Reply(label, edits | {("parameters", NEW_ITEM): row}, value=value)
    source = source_of(column.table, column.index)
    return in_source(Message("", "", (key,), (reply,)), source).replies[0]
