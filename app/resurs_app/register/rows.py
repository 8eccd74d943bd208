"""Rows that are not readings: totals, averages, column numbers, and the titles of groups."""

import re
from collections.abc import Collection, Sequence
from dataclasses import dataclass, replace
from itertools import accumulate
from statistics import fmean

from resurs_app.language import N_, say
from resurs_app.messages import Message
from resurs_app.register.columns import NAMING_ROLES, best_matches, label, labels
from resurs_app.register.faults import row_numbers
from resurs_app.register.values import holds_numbers
from resurs_app.tables.data_or_words import is_datum, is_word
from resurs_app.tables.dates import is_date
from resurs_app.tables.headings import role_of
from resurs_app.tables.numbers import parse_number
from resurs_app.tables.table import Table

_TOTAL = r"(?:grand |sub-? ?)?totals?|sum|итого?|подытог|всего|сумма|разом|[ув]сього|сума|підсумок"
_AVERAGE = (
    r"average|avg|mean|median|st(?:d|andard)?\.? ?dev\w*|sd"
    r"|средн\w+|сред|ср|середн\w+|сер|ско|медиана|медіана"
)
_EXTREME = r"min(?:imum)?|max(?:imum)?|м[иі]н(?:[иі]м\w+)?|макс(?:им\w+)?"
_OF_WHAT = (
    r"(?:\.? (?:value|знач\w*|ари[фт]м\w*))?[.:]?(?:[ ,(]+(?:(?:for|of|за|по|для) .*|q?\d.*))?"
)
_PLAIN_TOTAL, _PLAIN_AVERAGE, _PLAIN_EXTREME = (
    re.compile(f"(?:{words}){_OF_WHAT}", re.IGNORECASE) for words in (_TOTAL, _AVERAGE, _EXTREME)
)
_SUMMARY_WORD = re.compile(rf"\b(?:{_TOTAL}|{_AVERAGE}|{_EXTREME})\b", re.IGNORECASE)
_LONGEST_RUN = 1000
_NOTES = {
    "numbering_row": N_("Rows that number the columns were skipped: {rows}."),
    "summary_rows": N_("Totals and averages are not readings, and were skipped: rows {rows}."),
    "group_titles": N_("Each of these rows is taken as the title of the rows under it: {rows}."),
}


@dataclass(frozen=True)
class Tidied:
    """Skipped rows are left empty, so that the others keep their places.

    Titles of groups have become the `groups` column, which is the table's last.
    """

    table: Table
    notes: list[Message]
    groups: int | None = None


def tidy(table: Table) -> Tidied:
    notes = []
    for code, find in (("numbering_row", _numbering_rows), ("summary_rows", _summary_rows)):
        if rows := find(table):
            notes.append(_note(code, table, rows))
            table = _cleared(table, set(rows))
    titles = _titles(table)
    if not titles:
        return Tidied(table, notes)
    notes.append(_note("group_titles", table, list(titles)))
    names: list[str | None] = []
    for row in range(len(table)):
        above = names[-1] if names else None
        names.append(titles.get(row, above))
    table = _cleared(table, titles)
    filled = filled_rows(table)
    column = [name if filled[row] else None for row, name in enumerate(names)]
    dated = is_date(next(iter(titles.values())))
    name = "date" if dated else "group" if best_matches("element", table.columns) else "element"
    table = replace(table, columns=(*table.columns, name), cells=[*table.cells, column])
    return Tidied(table, notes, None if dated else len(table.columns) - 1)


def filled_rows(table: Table) -> list[bool]:
    filled = [cell is not None and cell != "" for cell in table.cells[0]]
    for row in [row for row, first in enumerate(filled) if not first]:
        filled[row] = any(cells[row] not in (None, "") for cells in table.cells)
    return filled


def _note(code: str, table: Table, rows: Sequence[int]) -> Message:
    return Message(code, say(_NOTES[code], rows=row_numbers(table, rows)), (table.key,))


def _cleared(table: Table, rows: Collection[int]) -> Table:
    cells = [[None if row in rows else cell for row, cell in enumerate(c)] for c in table.cells]
    written = {
        index: ["" if row in rows else text for row, text in enumerate(texts)]
        for index, texts in table.written.items()
    }
    return replace(table, cells=cells, written=written)


def _number(table: Table, row: int, index: int) -> float | None:
    cell = table.cells[index][row]
    return parse_number(cell.strip("() ")) if isinstance(cell, str) else cell


def _numbering_rows(table: Table) -> list[int]:
    """1, 2, 3 under the header of a standard form, and wherever a new page repeats it."""
    width = range(len(table.columns))

    def counts(row: int) -> bool:
        return all(_number(table, row, index) == index + 1 for index in width)

    if len(width) < 2 or len(table) < 2 or not counts(0):
        return []
    others = [row for row in range(min(len(table), 200)) if not counts(row)]
    if len(width) > 3 or any(_is_alien(table, index, others) for index in width):
        return [row for row in range(len(table)) if counts(row)]
    return []


def _is_alien(table: Table, index: int, rows: Sequence[int]) -> bool:
    """Whether the first cell, a small whole number, is unlike its column's other `rows`."""
    others = [number for row in rows if (number := _number(table, row, index)) is not None]
    if not others:
        return any(label(table.cells[index][row]) for row in rows)
    reach = max(max(others) - min(others), 1)
    return not min(others) - reach <= index + 1 <= max(others) + reach


def _summary_rows(table: Table) -> list[int]:
    """A plain label is enough where names stand. Elsewhere "average" may describe a condition."""
    found: set[int] = set()
    ledger = bool(best_matches("cost", table.columns))
    for index, cells in enumerate(table.cells):
        if str not in set(map(type, cells)):
            continue
        texts = {c for c in set(cells) if isinstance(c, str) and _SUMMARY_WORD.search(c)}
        if not texts:
            continue
        role = role_of(table.heading(index))
        naming = index == 0 or role in (*NAMING_ROLES, "time") or holds_numbers(table, index)
        for row in (row for row, cell in enumerate(cells) if cell in texts):
            text = " ".join(str(cells[row]).split())
            total = _PLAIN_TOTAL.fullmatch(text) and (naming or ledger or text.lower() != "total")
            plain = total or (naming and _PLAIN_AVERAGE.fullmatch(text))
            extreme = bool(_PLAIN_EXTREME.fullmatch(text))
            if plain or sums_up(table, row, found, extreme):
                found.add(row)
    # Where every row is so labelled, the averages are all the readings there are.
    return sorted(found) if found and len(found) < sum(filled_rows(table)) else []


def sums_up(table: Table, row: int, skipped: Collection[int] = (), extreme: bool = False) -> bool:
    """Whether the row's last number is the sum of rows just above it, or the mean of their group.

    A row that bears a name sums up none but the rows of that name.
    """
    indices = reversed(range(len(table.columns)))
    index = next((i for i in indices if _number(table, row, i) is not None), None)
    if index is None:
        return False
    value, decimals = _number(table, row, index) or 0, _decimals(table, row, index)
    name = label(table.cells[0][row])
    named = name and not is_date(name) and not _SUMMARY_WORD.search(name)
    run: list[float] = []
    summaries: list[float] = []
    for above in range(row - 1, max(row - _LONGEST_RUN, 0) - 2, -1):
        foreign = above < 0 or (named and label(table.cells[0][above]) not in (name, None))
        if len(run) > 1 and (foreign or above in skipped):
            summaries += [min(run), max(run)] if extreme else [fmean(run)]
        if foreign:
            break
        if above not in skipped and (number := _number(table, above, index)) is not None:
            run.append(number)
            decimals = max(decimals, _decimals(table, above, index))
    summaries += [] if extreme else list(accumulate(run))[1:]
    return any(abs(summary - value) <= 0.501 / 10**decimals for summary in summaries)


def _decimals(table: Table, row: int, index: int) -> int:
    return len(re.split("[.,]", f"{label(table.texts(index)[row])}.")[1])


def _titles(table: Table) -> dict[int, str]:
    """Names or dates that stand alone in their rows, where the table starts with one."""
    rows = range(len(table))
    start = next((row for row in rows if any(label(cells[row]) for cells in table.cells)), None)
    if start is None or len(table.columns) < 2:
        return {}
    first = [index for index, cells in enumerate(table.cells) if label(cells[start])]
    if len(first) != 1:
        return {}
    texts = labels(table, first[0])
    dated = is_date(texts[start] or "")
    others = [cells for index, cells in enumerate(table.cells) if index != first[0]]
    titles = {
        row: text
        for row, text in enumerate(texts)
        if text
        and all(cells[row] in (None, "") for cells in others)
        and (is_date(text) if dated else is_word(text) and not text[0].isdigit())
    }
    under = [text for row, text in enumerate(texts) if text and row not in titles]
    if start not in titles or (dated and any(map(is_date, under[:20]))):
        return {}
    if dated:
        return titles
    # With nothing under it, a name is filled down; among other names it may be an unread element.
    plain = under and (all(map(is_datum, under[:20])) or _repeats_across(texts, titles))
    return titles if plain else {}


def _repeats_across(names: Sequence[str | None], titles: Collection[int]) -> bool:
    """Whether a name occurs under more than one title."""
    first_under: dict[str, int] = {}
    title = -1
    for row, name in enumerate(names):
        if row in titles:
            title = row
        elif name and first_under.setdefault(name, title) != title:
            return True
    return False
