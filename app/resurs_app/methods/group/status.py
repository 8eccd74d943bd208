"""The column that says which units have failed, in the signs and words that people use."""

import math

import numpy as np

from resurs_app.language import N_, say
from resurs_app.messages import Message, UserError
from resurs_app.tables.columns import labels
from resurs_app.tables.headings import fold
from resurs_app.tables.measured import cell_message
from resurs_app.tables.numbers import parse_number
from resurs_app.tables.table import Table, quoted
from resurs_engine.arrays import Floats


def _folded(words: str) -> frozenset[str]:
    return frozenset(map(fold, words.split(",")))


_FAILED = _folded(
    """f, fail, failed, failure, fault, faulty, broke, broken, dead, died, отказ, отказал, отказала,
    отказало, отказали, отказавший, вышел из строя, вышла из строя, сломан, сломался, поломка,
    неисправен, неисправна, неисправный, не работает, разрушен, разрушение, відмова, відмовив,
    відмовила, відмовило, відмовили, вийшов з ладу, вийшла з ладу, зламаний, зламався, несправний,
    несправна, не працює, зруйновано, руйнування"""
)
_WORKING = _folded(
    """s, suspended, suspension, censored, right censored, survived, survivor, working, works,
    running, operating, in service, alive, ok, not failed, unfailed, no failure, runout, работает,
    работоспособен, исправен, исправна, исправно, исправный, в работе, в эксплуатации, без отказа,
    нет отказа, не отказал, приостановлен, приостановка, цензурирован, цензурировано,
    цензурирование, працює, працездатний, справний, справна, у роботі, в роботі, в експлуатації,
    без відмови, не відмовив, призупинено, призупинення, цензуровано, цензурування"""
)
# These answer the heading, so under "censored" or "working" they mean the opposite.
_YES = _folded("yes, y, true, да, истина, так, істина")
_NO = _folded("no, n, false, нет, ложь, ні, хибність")
_STATUS_HEADINGS = _folded("status, state, outcome, f/s, статус, состояние, исход, стан")
_REVERSED_HEADINGS = _WORKING - _folded("s") | _folded("censor, censoring, цензура")


def status_column(table: Table) -> int | None:
    """The first column that is so headed and is not empty."""
    headings = _STATUS_HEADINGS | _REVERSED_HEADINGS | _FAILED
    found = [table.find("failed")]
    found += [index for index, name in enumerate(table.columns) if fold(name) in headings]
    return next((i for i in found if i is not None and any(labels(table, i))), None)


def read_status(table: Table, index: int) -> tuple[Floats, tuple[Message, ...]]:
    """1 for a failure, 0 for a unit still working and NaN for an empty cell, with any note."""
    texts = labels(table, index)
    reverse = fold(table.heading(index)) in _REVERSED_HEADINGS
    meanings = {text: _meaning(text, reverse) for text in dict.fromkeys(texts)}
    for text, meaning in meanings.items():
        if meaning is None:
            template = N_(
                "Row {row}, column “{column}”: “{cell}” does not say whether the unit failed. "
                "Write 1 or F if it did, 0 or S if it still works."
            )
            fault = cell_message("bad_status", template, table, texts.index(text), index)
            raise UserError(fault.code, fault.text, fault.field)
    status = np.array([meanings[text] for text in texts], dtype=float)
    if not reverse:
        return status, ()
    note = say(
        "By its heading, 1 or “yes” in the column “{column}” is taken as a unit that did not fail.",
        column=quoted(table.heading(index)),
    )
    return status, (Message("reversed_status", note, (table.key,)),)


def _meaning(text: str | None, reverse: bool) -> float | None:
    if text is None:
        return math.nan
    word, number = fold(text), parse_number(text)
    # A Latin C is the usual mark for "censored"; folding would let a Cyrillic one pass too.
    if word in _WORKING or text in ("C", "c"):
        return 0
    if word in _FAILED:
        return 1
    if word in _YES or number == 1:
        return not reverse
    return reverse if word in _NO or number == 0 else None
