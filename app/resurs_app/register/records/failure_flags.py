"""The column that says which units have failed, in the signs and words that people use."""

import math
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from resurs_app.language import N_, _, say
from resurs_app.messages import Message
from resurs_app.register.columns import labels
from resurs_app.register.faults import cell_fault, question, value_subject
from resurs_app.tables.data_or_words import cell_words
from resurs_app.tables.headings import fold
from resurs_app.tables.numbers import parse_number
from resurs_app.tables.table import Cell, Table, quoted
from resurs_app.tables.uses import Use
from resurs_engine.arrays import Bools, Floats

# "Yes" and "no" answer the heading, so under "censored" or "working" they mean the opposite.
_FAILED, _WORKING, _WITHDRAWN, _YES, _NO = (
    frozenset(map(fold, cell_words(key))) for key in ("failed", "working", "withdrawn", "yes", "no")
)
_UNKNOWN_WORD = N_("Row {row}, column “{column}”: “{cell}” does not say whether the unit failed.")
_UNKNOWN_HEADING = N_(
    "What does 1 or “yes” in the column “{column}” mean? Rows with it: {ones}; without: {zeros}."
)


def read_status(table: Table, index: int) -> tuple[Floats, tuple[Message, ...]]:
    """1 for a failure, 0 for a unit still working and NaN for an empty cell, with any note."""
    texts = labels(table, index)
    plain = {text: flag_meaning(text, False) for text in dict.fromkeys(texts)}
    turned = {text: flag_meaning(text, True) for text in plain}
    for text in [text for text, meaning in plain.items() if meaning is None]:
        plain[text] = turned[text] = _told(table, index, texts.index(text), str(text))
    status, opposite = (np.array([by[text] for text in texts], float) for by in (plain, turned))
    if np.array_equal(status, opposite, equal_nan=True):
        return status, ()
    if not _is_reversed(table, index, status):
        return status, _by_custom(table, index, status)
    note = say(
        "1 or “yes” in the column “{column}” is taken as a unit that did not fail. Rows failed: "
        "{failed}; still working: {working}.",
        column=quoted(table.heading(index)),
        failed=int((opposite == 1).sum()),
        working=int((opposite == 0).sum()),
    )
    return opposite, (Message("reversed_status", note, (table.key,)),)


def withdrawals(table: Table, index: int) -> Bools:
    """By row: whether the unit is out of service. That does not say whether it failed."""
    texts = labels(table, index)
    out = {
        text
        for text in filter(None, set(texts))
        if fold(text) in _WITHDRAWN
        or table.meanings.get(value_subject(table, index, text)) == "withdrawn"
    }
    return np.array([text in out for text in texts], bool)


def long_counts(table: Table) -> Table:
    """With a row for each count, where the failed and the working are counted side by side."""
    counts = [index for index in table.having("count") if table.uses[index].form]
    if not counts:
        return table
    kept = [index for index in range(len(table.columns)) if index not in counts]
    numbers = [cell for index in counts for cell in table.cells[index]]
    states = [float(table.uses[index].form == "failed") for index in counts for _row in table.lines]
    columns: list[Sequence[Cell]] = [
        *(list(table.texts(index)) * len(counts) for index in kept),
        states,
        numbers,
    ]
    return replace(
        table,
        columns=[*(table.columns[index] for index in kept), "failed", "count"],
        cells=[
            [
                cell if n not in (None, "", "0", 0) else None
                for cell, n in zip(own, numbers, strict=True)
            ]
            for own in columns
        ],
        lines=list(table.lines) * len(counts),
        uses=[*(table.uses[index] for index in kept), Use("failed", form="failed"), Use("count")],
        aliases={name: kept.index(i) for name, i in table.aliases.items() if i in kept},
        written={},
        origins=(),
    )


def _told(table: Table, index: int, row: int, text: str) -> float:
    subject = value_subject(table, index, text)
    if (meant := table.meanings.get(subject)) in ("failed", "working", "withdrawn"):
        return float(meant == "failed")
    doubt = cell_fault("bad_status", _UNKNOWN_WORD, table, row, index)
    answers = {"failed": _("The unit failed"), "working": _("It did not fail")}
    if table.having("reading") and fold(text) not in _WITHDRAWN:
        answers["withdrawn"] = _("It was taken out of service without failing")
    raise question(doubt, table, subject, answers).error()


def _by_custom(table: Table, index: int, status: Floats) -> tuple[Message, ...]:
    subject = table.columns[index]
    if table.uses[index].form != "by_custom" or subject in table.meanings:
        return ()
    text = say(
        "1 or “yes” in the column “{column}” is taken as a failure. Rows failed: {failed}; still "
        "working: {working}.",
        column=quoted(table.heading(index)),
        failed=int((status == 1).sum()),
        working=int((status == 0).sum()),
    )
    answers = {"failed": _("The unit failed"), "working": _("The unit still works")}
    return (question(Message("status_counts", text, (table.key,)), table, subject, answers),)


def holds_flags(table: Table, index: int) -> bool:
    return all(flag_meaning(text, False) is not None for text in set(labels(table, index)))


def _is_reversed(table: Table, index: int, status: Floats) -> bool:
    subject, heading = table.columns[index], table.heading(index)
    if (meant := table.meanings.get(subject)) in ("failed", "working"):
        return meant == "working"
    if said := table.uses[index].form:
        return said == "working"
    counts = {"ones": int((status == 1).sum()), "zeros": int((status == 0).sum())}
    text = say(_UNKNOWN_HEADING, column=quoted(heading), **counts)
    answers = {"failed": _("The unit failed"), "working": _("The unit still works")}
    if subject != "failed":
        answers["other"] = _("Something else")
    raise question(Message("flag_in_doubt", text, (table.key,)), table, subject, answers).error()


def flag_meaning(text: str | None, reverse: bool) -> float | None:
    if text is None:
        return math.nan
    word, number = fold(text), parse_number(text)
    # A Latin C is the usual mark for "censored"; folding would let a Cyrillic one pass too.
    if word in _WORKING and (len(text) > 1 or text.isascii()):
        return 0
    if word in _FAILED:
        return 1
    if word in _YES or number == 1:
        return not reverse
    return reverse if word in _NO or number == 0 else None
