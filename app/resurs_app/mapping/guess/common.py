"""The roles that a table of any kind may have: what its analysis names, signs, marks and flags."""

from collections import Counter
from collections.abc import Iterable
from statistics import median
from string import digits

from resurs_app.language.vocabulary import in_words, is_one_of, mentions
from resurs_app.mapping.evidence import Column
from resurs_app.mapping.guess.draft import Draft
from resurs_app.register.columns import FromColumn
from resurs_app.register.records.failure_flags import holds_flags
from resurs_app.register.request import Request
from resurs_app.tables.headings import role_of
from resurs_app.tables.units import heads_units, known_unit
from resurs_app.tables.uses import LIMITS

_LONG_RECORD, _FEWEST_ENDS = 6, 4
_SIGNS = {"<", "≤", "<=", ">", "≥", "="}


def take_named(draft: Draft, request: Request) -> None:
    """What the analysis says of a column overrules what was guessed or saved."""
    for name in request.by:
        if (column := draft.take(name)) and draft.use(column).role != "name":
            draft.give(column, "name")
    roles = [("commissioned", "", request.commissioned)]
    for measured in request.measured:
        roles += [(key, measured.name, getattr(measured, key)) for key in (*LIMITS, "initial")]
    for role, of, given in roles:
        if isinstance(given, FromColumn) and given.name and (column := draft.take(given.name)):
            old = draft.use(column)
            for other in draft.having(role) if old.role == role else ():
                if draft.use(other).of == old.of:
                    draft.amend(other, of=of)
            draft.give(column, role, of=of, unit=old.unit, form=old.form * (old.role == role))
    for name in request.reserved:
        if (column := draft.take(name)) and draft.use(column).role in ("unknown", "unused"):
            draft.give(column, "input", unit=draft.use(column).unit)


def take_ages(draft: Draft, request: Request) -> None:
    """A column of ages may be that of the times too, so it is taken last."""
    for name in request.age:
        if (column := draft.take(name)) and draft.use(column).role in ("unknown", "unused"):
            draft.give(column, "input")


def guess_marks(draft: Draft, measured: Iterable[str] = ()) -> None:
    """Units, signs, marks and remarks."""
    wanted = set(measured)
    for column in draft.columns:
        if not draft.is_free(column) or column.name in wanted:
            continue
        if role_of(column.name) in ("replaced", "ignore"):
            draft.give(column, str(role_of(column.name)))
        elif not column.filled or column.holds_numbers:
            continue
        elif _holds_units(column):
            draft.give(column, "units")
        elif set(column.sample) <= _SIGNS:
            draft.give(column, "less_than")
        elif column.meaning == "remark":
            draft.give(column, "remark")


def link_signs(draft: Draft) -> None:
    """A sign stands before its reading, or else after it."""
    for column in draft.having("less_than"):
        near = [c for c in draft.having("reading") if abs(c.index - column.index) <= 2]
        near.sort(key=lambda c: (abs(c.index - column.index), c.index < column.index))
        if near:
            draft.amend(column, of=near[0].name)
        else:
            draft.give(column, "remark")


def guess_failed(draft: Draft, any_flags: bool) -> None:
    """The column so headed or, with `any_flags`, one of ones and zeros that is then asked about."""
    free = [c for c in (*draft.free(), *draft.facts() * any_flags) if not c.holds_dates]
    flags = [column for column in free if holds_flags(column.table, column.index)]
    named = draft.called("failed", free) + [c for c in flags if _one_means(c.heading)]
    named += [c for c in (free if any_flags else flags) if is_one_of(c.name, "status", "state")]
    if not named and not draft.refuses("failed"):
        worded = [c for c in flags if not c.holds_numbers and max(map(len, c.sample)) > 3]
        varied = [c for c in flags if len(set(c.sample)) > 1 and not c.meaning and any_flags]
        named = [c for c in (*worded, *varied) if draft.table.meanings.get(c.name) != "other"]
        named += [column for column in free if _mostly_says_so(column)]
    draft.give_first("failed", named)
    for column in draft.having("failed"):
        draft.amend(column, form=draft.use(column).form or _one_means(column.heading))


def guess_counts(draft: Draft) -> None:
    """So many failed and so many still working at each age, in two columns."""
    whole = [c for c in (*draft.free(), *draft.having("count")) if c.is_whole and c.filled]
    told = {_one_means(column.heading): column for column in whole}
    pair = [told[form] for form in ("failed", "working") if form in told]
    if len(pair) == 2:
        for column in pair:
            draft.give(column, "count", form=_one_means(column.heading))


def tells_of_failures(column: Column) -> bool:
    """Whether remarks are the record of failures itself, and not a note on one or two."""
    count = sum(is_one_of(text, "failed") for text in column.texts if text)
    return count > 3 and _mostly_says_so(column)


def ending_lives(draft: Draft) -> list[Column]:
    """Columns whose words stand on units' last rows, where their long records end."""
    worded = [c for c in draft.columns if c.filled and not (c.holds_numbers or c.holds_dates)]
    if not worded or None in worded[0].texts:
        return []
    last = {name: row for row, name in enumerate(worded[0].texts)}
    lengths = Counter(worded[0].texts).values()
    if median(lengths) < _LONG_RECORD or len(set(lengths)) < 2:
        return []
    found = []
    for column in (c for c in worded[1:] if draft.is_free(c) or draft.use(c).role == "remark"):
        rows = {row for row, text in enumerate(column.texts) if text}
        if len(rows & set(last.values())) >= max(_FEWEST_ENDS, 0.8 * len(rows)):
            found.append(column)
    return found


def _mostly_says_so(column: Column) -> bool:
    """Most cells say "failed" or "running" in words; the others are then asked about."""
    said = [
        text for text in column.sample if len(text) > 3 and is_one_of(text, "failed", "working")
    ]
    return 2 * len(said) > len(column.sample) and any(is_one_of(text, "failed") for text in said)


def _one_means(heading: str) -> str:
    """What the heading says of its ones; "" where it does not say, or says both."""
    # By the custom of life data a status of 1 is a failure; a state of 1 is as often a sound one.
    if is_one_of(heading, "status"):
        return "by_custom"
    words = in_words(heading)
    negated = mentions(words, "negation")
    plain = " ".join(w[2:] if mentions(w, "negation") and len(w) > 7 else w for w in words.split())
    failed, working = mentions(plain, "failure"), mentions(plain, "survival")
    if failed == working or mentions(words, "failure_free") or any(map(str.isdigit, words)):
        return ""
    return "failed" if failed != negated else "working"


def _holds_units(column: Column) -> bool:
    """One headed "Unit" may name machines instead."""
    # Beside M1, M2 is no square metre.
    series = {t.rstrip(digits) for t in column.sample if t[-1:].isdigit() and not known_unit(t)}
    known = [
        len(text) > 1 and bool(known_unit(text)) and text.rstrip(digits) not in series
        for text in column.sample
    ]
    return (
        any(known) if heads_units(column.name) else bool(known) and all(known) and column.index > 0
    )
