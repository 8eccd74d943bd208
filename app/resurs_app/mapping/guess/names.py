"""Which columns name the elements, and which the spots within them."""

from collections.abc import Sequence

import numpy as np

from resurs_app.language.vocabulary import is_one_of, mentions
from resurs_app.mapping.evidence import Column
from resurs_app.mapping.guess.draft import Draft
from resurs_app.mapping.guess.headings import NAMING_WORDS
from resurs_app.register.blanks import SIZE_WORDS
from resurs_app.register.elements import filled_down, numbered, paired
from resurs_app.register.rows import filled_rows
from resurs_app.tables.headings import role_of
from resurs_app.tables.uses import LIMITS
from resurs_engine.arrays import Ints

_NEARLY_ALL = 0.95  # a few names may be there twice by mistake


class _Rows:
    """Numbers the table's rows by their names, to see which columns tell them apart."""

    def __init__(self, draft: Draft) -> None:
        self._table, self.rows = draft.table, np.flatnonzero(filled_rows(draft.table))
        uses = [draft.use(column) for column in draft.having("reading", "cost")]
        self.wide = any(use.time or use.visit for use in uses)
        self._codes: dict[int, Ints] = {}
        self.timed = self.wide or bool(draft.having("time"))
        self.visit = self.by([] if self.wide else draft.having("time")[:1])

    def by(self, columns: Sequence[Column]) -> Ints:
        owner = np.zeros(len(self.rows), np.intp)
        for index in (column.index for column in columns):
            if index not in self._codes:
                self._codes[index] = numbered(filled_down(self._table, index, self.rows, []))
            owner = paired(owner, self._codes[index])
        return owner

    def count(self, columns: Sequence[Column]) -> int:
        return int(self.by(columns).max(initial=-1)) + 1

    def sharing(self, columns: Sequence[Column]) -> int:
        """How many rows have the name and the time of another."""
        return len(self.rows) - int(paired(self.by(columns), self.visit).max(initial=-1)) - 1

    @property
    def one_survey(self) -> bool:
        return not self.wide and not self.visit.any()


def guess_names(draft: Draft, chosen_already: bool) -> None:
    """Where the names are `chosen_already`, only what lies within them is looked for."""
    # The rows of a grid may be named by a height or a distance.
    spots = {draft.use(column).spot for column in draft.having("reading")}
    levels = [c for c in draft.free(None, "foreign")[:1] if not c.index and len(spots) > 2]
    levels = [c for c in levels if not c.holds_dates and len(set(c.texts)) == len(c.texts)]
    candidates = [column for column in draft.free() if _may_name(column) or column in levels]
    if not candidates and (draft.table.rows_mapped or not draft.facts()):
        return
    rows, names = _Rows(draft), draft.having("name")
    worded = [c for word in NAMING_WORDS for c in candidates if c.meaning == word]
    worded.sort(key=lambda column: mentions(column.name, "bought"))
    others = [column for column in candidates if column not in worded]
    if not chosen_already:
        # Specimens that are only counted off are the readings of one element.
        lone = rows.one_survey and len(draft.having("reading", *LIMITS)) == len(
            {draft.use(c).of for c in draft.having("reading")}
        )
        unworded = [column for column in _unworded(rows, others) if not (lone and column.is_serial)]
        # In a log, words after the readings are sooner a verdict than a name.
        first = min((c.index for c in draft.having("reading")), default=len(draft.columns))
        unworded = [c for c in unworded if c.index < first or rows.one_survey or rows.wide]
        names = _fewest(rows, names, worded or unworded[:1])
        names = [*names, *_telling_sizes(draft, rows, names)]
        for column in names:
            if draft.is_free(column):
                draft.give(column, "name")
    inner = [*names, *draft.having("spot")]
    for column in (
        column for column in draft.facts() if not column.holds_numbers and not column.holds_dates
    ):
        # A sheet of findings alone has no elements of its own.
        read = {
            t
            for own in draft.having("reading")
            for t, x in zip(column.texts, own.texts, strict=True)
            if x
        }
        if len(read) != 1 and names and rows.sharing([*inner, column]) < rows.sharing(inner):
            draft.give(column, "name")
            inner.append(column)
    for column in (c for c in [*worded, *others] if draft.is_free(c)):
        sharing = rows.sharing(inner)
        if column in worded and (
            chosen_already or sharing > (1 - _NEARLY_ALL) * len(rows.rows) or _is_side(column)
        ):
            if rows.count([*inner, column]) == rows.count(inner):
                continue
        elif not sharing or not (
            _is_crossed(rows, inner, column)
            or (rows.timed and _recurs(rows, inner, column, sharing))
        ):
            continue
        before = bool(names) and column.index < names[0].index
        outer = before and not chosen_already and column.meaning not in ("point", "place")
        wide = chosen_already and column.meaning != "place" and not _is_side(column)
        draft.give(column, "name" if outer or wide else "spot")
        inner.append(column)


def _telling_sizes(draft: Draft, rows: _Rows, names: list[Column]) -> list[Column]:
    """Rows that are all called "Pipe" but differ in size are not one element's spots."""
    if not names or not rows.sharing(names):
        return []
    sized = [column for column in draft.free() if mentions(column.name, *SIZE_WORDS)]
    sizes = [*draft.having("initial"), *sized]
    if rows.sharing([*names, *sizes]) == rows.sharing(names):
        return []
    numbers = [c for c in draft.free() if c.meaning in ("numbering", "point") or c.is_serial]
    for column in (*numbers, *sized):
        finer = [*names, column]
        recurs = rows.wide or rows.one_survey or rows.count(finer) < len(rows.rows)
        if recurs and rows.sharing(finer) == rows.sharing([*finer, *sizes]):
            return [column]
    return []


def _may_name(column: Column) -> bool:
    if column.holds_dates or column.meaning in ("remark", "time", "commissioned", "derived"):
        return False
    if column.meaning in NAMING_WORDS:
        return bool(role_of(column.name)) or not column.unit
    return not column.holds_numbers or (column.is_whole and not column.unit)


def _unworded(rows: _Rows, columns: Sequence[Column]) -> list[Column]:
    """With no usual heading, the names are the first words of a row, or else its first number."""
    plain = [
        c
        for c in columns
        if c.meaning in (None, "numbering")
        or (c.index == 0 and (not c.holds_numbers or c.meaning == "foreign"))
    ]
    full = [c for c in plain if c.index == 0 or 2 * c.texts.count(None) < len(c.texts)]
    if rows.timed and not rows.wide and not rows.one_survey:
        full = [column for column in full if rows.count([column]) < len(rows.rows)]
    words = [column for column in full if not column.holds_numbers]
    return words or [c for c in full if c.index == 0 or c.meaning == "numbering"]


def _fewest(rows: _Rows, names: list[Column], candidates: Sequence[Column]) -> list[Column]:
    """The fewest columns that tell the elements apart, from the widest thing named inwards."""
    given, total = len(names), len(rows.rows)
    for column in candidates:
        count, finer = rows.count(names), rows.count([*names, column])
        inner = names and (column.meaning == "place" or _is_side(column))
        # The points of one inspection of a member are its readings.
        members = names and names[-1].meaning in ("unit", "element")
        if inner or (rows.one_survey and members and column.meaning == "point"):
            continue
        recurring = rows.wide or rows.one_survey or finer < total
        # A name that all rows share still tells next year's rows of another line from these.
        shared = finer == 1 and column.meaning in NAMING_WORDS
        if shared or (finer > count and recurring and count <= max(_NEARLY_ALL * total, 1)):
            names = [*names, column]
    # Between a line and its point, "Elbow" describes rather than names, and is often respelt.
    for column in names[given:-1]:
        rest = [other for other in names if other is not column]
        needless = column is not names[0] or column.meaning == "element"
        if needless and rows.sharing(rest) == rows.sharing(names):
            same = rows.count(rest) == rows.count(names)
            names = rest if same or mentions(column.name, "describing", "bought") else names
    return names


def _is_side(column: Column) -> bool:
    return column.index > 0 and all(is_one_of(text, "side") for text in column.sample)


def _is_crossed(rows: _Rows, inner: list[Column], column: Column) -> bool:
    """Girders in the first column, each read at the same few places."""
    worded = not column.index and column.meaning is None and not column.holds_numbers
    repeats = worded and inner and rows.one_survey and rows.count([column]) < len(rows.rows)
    return bool(repeats) and not rows.sharing([*inner, column])


def _recurs(rows: _Rows, inner: list[Column], column: Column, sharing: int) -> bool:
    """Whether it tells apart the rows of one visit, with names that come back at the next."""
    finer = [*inner, column]
    left = rows.sharing(finer)
    if rows.wide:
        return not left and not column.holds_numbers and column.meaning is None
    return left < sharing and len(rows.rows) - left >= 2 * rows.count(finer)
