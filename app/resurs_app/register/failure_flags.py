"""The column that says which units have failed, in the signs and words that people use."""

import math
import re
from collections.abc import Collection

import numpy as np

from resurs_app.language import N_, _, say
from resurs_app.messages import Message
from resurs_app.register.columns import best_matches, is_filled, labels
from resurs_app.register.faults import cell_fault, question
from resurs_app.tables.headings import fold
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
# By the custom of life data a status of 1 is a failure; a state of 1 is as often a sound one.
_ONE_IS_FAILED = _folded("status, outcome, f/s, статус, исход")
_STATUS_HEADINGS = _ONE_IS_FAILED | _folded("state, condition, состояние, стан")
_SAYS_FAILED = re.compile(
    r"fail|fault|broke|dead|death|died|event|отказ|полом|слома|разруш|відмов|злама|руйн|несправ|неисправ"
)
_SAYS_WORKING = re.compile(
    r"censor|suspen|surviv|working|works|running|operating|operational|in service|alive|intact|"
    r"\bok\b|runout|цензур|приостан|призупин|работает|работоспособ|в работе|в эксплуат|\bисправ|"
    r"працю|працездат|[ув] роботі|в експлуат|\bсправн"
)
_NEGATION = re.compile(
    r"\b(?:not?|non|never|without|un(?=[cf])|не|нет|без|ні|немає)(?:\b|(?<=un)|(?<=не)(?=ц))"
)
_UNKNOWN_HEADING = N_(
    "What does 1 or “yes” in the column “{column}” mean? Rows with it: {ones}; without: {zeros}."
)


def status_column(table: Table, taken: Collection[int]) -> int | None:
    """The column so headed or, failing that, one of ones and zeros that the user is asked about."""
    free = [i for i in range(len(table.columns)) if i not in taken and is_filled(table, i)]
    named = [index for index in best_matches("failed", table.columns) if index in free]
    named += [
        i for i in free if _one_is_failed(table.columns[i]) is not None and _is_flags(table, i)
    ]
    named += [index for index in free if fold(table.columns[index]) in _STATUS_HEADINGS]
    if named or (table.source and table.source.mapping.get("failed", "") is None):
        return next(iter(named), None)
    unknown = (i for i in free if table.meanings.get(table.columns[i]) != "other")
    return next(
        (i for i in unknown if _is_flags(table, i) and len(set(labels(table, i)) - {None}) > 1),
        None,
    )


def read_status(table: Table, index: int) -> tuple[Floats, tuple[Message, ...]]:
    """1 for a failure, 0 for a unit still working and NaN for an empty cell, with any note."""
    texts = labels(table, index)
    plain = {text: _meaning(text, False) for text in dict.fromkeys(texts)}
    for text, meaning in plain.items():
        if meaning is None:
            template = N_(
                "Row {row}, column “{column}”: “{cell}” does not say whether the unit failed. "
                "Write 1 or F if it did, 0 or S if it still works."
            )
            raise cell_fault("bad_status", template, table, texts.index(text), index).error()
    turned = {text: _meaning(text, True) for text in plain}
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


def _by_custom(table: Table, index: int, status: Floats) -> tuple[Message, ...]:
    subject = table.columns[index]
    if fold(table.heading(index)) not in _ONE_IS_FAILED or subject in table.meanings:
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


def tells_of_failure(heading: str) -> bool:
    return _one_is_failed(heading) is not None


def _is_flags(table: Table, index: int) -> bool:
    return all(_meaning(text, False) is not None for text in set(labels(table, index)))


def _one_is_failed(heading: str) -> bool | None:
    """What the heading says of its ones; None where it does not say, or says both."""
    words = " ".join(re.findall(r"[^\W_]+", re.sub("([a-z])([A-Z])", r"\1 \2", heading).casefold()))
    failed, working = (bool(signs.search(words)) for signs in (_SAYS_FAILED, _SAYS_WORKING))
    if failed == working or re.search(r"\d|\bfree\b|безотказ|безвідмов", words):
        return None
    return failed != bool(_NEGATION.search(words))


def _is_reversed(table: Table, index: int, status: Floats) -> bool:
    subject, heading = table.columns[index], table.heading(index)
    if (meant := table.meanings.get(subject)) in ("failed", "working"):
        return meant == "working"
    said = True if fold(heading) in _ONE_IS_FAILED else _one_is_failed(heading)
    if said is not None:
        return not said
    counts = {"ones": int((status == 1).sum()), "zeros": int((status == 0).sum())}
    text = say(_UNKNOWN_HEADING, column=quoted(heading), **counts)
    answers = {"failed": _("The unit failed"), "working": _("The unit still works")}
    if not best_matches("failed", [subject]):
        answers["other"] = _("Something else")
    raise question(Message("flag_in_doubt", text, (table.key,)), table, subject, answers).error()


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
