"""Rows that are not data: totals, averages, column numbers, headings of groups, and footers.

A label only suggests a summary. It is one if its numbers are those of the rows above it.
"""

import re
import statistics
from collections import defaultdict
from collections.abc import Collection, Iterator, Sequence
from itertools import accumulate, islice, product

from resurs_app.language.vocabulary import is_one_of, mentions, without
from resurs_app.mapping.evidence import columns_of
from resurs_app.mapping.title import notes_of
from resurs_app.mapping.wording import asides
from resurs_app.register.cells.doubtful_numbers import STAND_INS
from resurs_app.register.columns import label, labels
from resurs_app.register.rows import row_label
from resurs_app.tables.body import is_summary_label
from resurs_app.tables.data_or_words import is_comment, is_datum, is_word
from resurs_app.tables.dates import dates_in, is_date
from resurs_app.tables.numbers import parse_number
from resurs_app.tables.quantities import parse_quantity
from resurs_app.tables.table import Table

_LONGEST_RUN = 2000
_LAST_ROWS = 20
_SAMPLE = 200


def guess_rows(table: Table) -> tuple[dict[int, str], list[int]]:
    """The rows' roles, and the rows that are skipped only on their word of being totals."""
    if not len(table) or not table.columns:
        return {}, []
    titled = {name for name, use in table.chosen if use.titled or use.role == "struck"}
    own = [index for index, name in enumerate(table.columns) if name not in titled]
    sheet = Table(
        [table.columns[index] for index in own],
        [table.cells[index] for index in own],
        table.lines,
        written={n: table.written[index] for n, index in enumerate(own) if index in table.written},
    )
    roles = dict.fromkeys([*_numbering_rows(sheet), *_footers(sheet)], "footer")
    sure, unsure = _summaries(sheet, roles)
    roles |= dict.fromkeys([*sure, *unsure], "summary")
    alone = _alone(sheet, roles)
    roles |= dict.fromkeys(_headings(sheet, roles, alone), "heading")
    return dict.fromkeys(_findings(sheet, alone), "footer") | roles, unsure


def _number(table: Table, row: int, index: int) -> float | None:
    cell = table.cells[index][row]
    if not isinstance(cell, str):
        return cell
    quantity = parse_quantity(cell.strip("() "))
    return quantity.value if quantity else None


def _numbering_rows(table: Table) -> list[int]:
    """1, 2, 3 under the header of a standard form, and wherever a new page repeats it."""
    width = range(len(table.columns))

    def counts(row: int) -> bool:
        return all(_number(table, row, index) == index + 1 for index in width)

    if len(width) < 2 or len(table) < 2 or not counts(0):
        return []
    others = [row for row in range(min(len(table), _SAMPLE)) if not counts(row)]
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


def _footers(table: Table) -> Iterator[int]:
    """Notes and signatures. A name of the usual length may be an element that was not read."""
    usual = max(
        len(row_label(table, row).split()) for row in range(min(len(table) // 2 + 1, _SAMPLE))
    )
    dated = {column.index for column in columns_of(table) if column.holds_dates}
    apart = False
    rows = range(max(len(table) - _LAST_ROWS, 1), len(table))
    last_data = max((row for row in rows if _numbers(table, row)), default=rows.start - 1)
    for row in rows[last_data + 1 - rows.start :]:
        text, apart = row_label(table, row), apart or table.lines[row] > table.lines[row - 1] + 1
        wordy = len(text.split()) > usual + (not apart)
        undated = not any(is_date(label(table.cells[index][row]) or "") for index in dated)
        marked = text[:1] in ("*", "†", "¹", "²") or ":" in text or is_comment(text)
        if is_word(text) and (marked or (wordy and undated and label(table.cells[0][row]))):
            yield row


def _numbers(table: Table, row: int) -> dict[int, float]:
    found = ((index, _number(table, row, index)) for index in range(len(table.columns)))
    return {index: number for index, number in found if number is not None}


def _summaries(table: Table, skipped: Collection[int]) -> tuple[set[int], list[int]]:
    """A label names an element unless every row that bears it is a summary."""
    labelled: dict[str, list[int]] = defaultdict(list)
    for cells in table.cells:
        if str in set(map(type, cells)):
            texts = {c for c in set(cells) if isinstance(c, str) and c[-1:] and _may_label(c)}
            for row, cell in enumerate(cells) if texts else ():
                if cell in texts and row not in skipped:
                    labelled[str(cell)].append(row)
    apart = {*skipped, *(row for rows in labelled.values() for row in rows)}
    sure: set[int] = set()
    unsure: list[int] = []
    for text, rows in labelled.items() if len(apart) < len(table) else ():
        odd = [
            row for row in rows if not (sums_up(table, row, apart) or _is_bare(table, row, text))
        ]
        total = is_one_of(text.split()[0], "total") and all(
            text == _first_words(table, row) for row in rows
        )
        if not odd or (total and not without(text, "total", "visit", "year").strip("0123456789q ")):
            sure.update(set(rows) - set(odd))
            unsure += odd
    return sure, unsure


def _first_words(table: Table, row: int) -> str:
    texts = (label(cells[row]) or "" for cells in table.cells)
    return next(filter(is_word, texts), "")


def _may_label(text: str) -> bool:
    # The search is slow, and most columns of names have no such word.
    return len(text) < 100 and bool(re.search(r"[^\W\d_]{2}", text)) and is_summary_label(text)


def _is_bare(table: Table, row: int, text: str) -> bool:
    """A total whose formula was never calculated holds no number at all."""
    return mentions(text, "total") and not _numbers(table, row) and text == row_label(table, row)


def sums_up(table: Table, row: int, skipped: Collection[int] = ()) -> bool:
    """Whether each of the row's numbers is the sum, mean or extreme of rows above it.

    A row that bears a name sums up none but the rows of that name.
    """
    name = label(table.cells[0][row])
    named = name and not is_date(name) and not is_summary_label(name)
    above: list[int] = []
    ends = []
    for other in range(row - 1, -1, -1):
        if named and label(table.cells[0][other]) not in (name, None):
            break
        if other in skipped:
            ends.append(len(above))
        else:
            above.append(other)
        if len(ends) > 1 and len(above) > _LONGEST_RUN and other in skipped:
            break
    numbers = {i: n for i, n in _numbers(table, row).items() if i or not is_date(name or "")}
    keys = [i for i in numbers if above and numbers[i] == _number(table, above[0], i)]
    figures = [i for i in numbers if i not in keys] or keys
    groups = [above[:end] for end in {*ends, len(above), *_run_ends(table, above, row)}]
    return bool(figures) and all(_is_figure(table, row, index, groups) for index in figures)


def _run_ends(table: Table, above: Sequence[int], row: int) -> Iterator[int]:
    """How far up each column goes on with the value that it has just above the row."""
    for cells in table.cells if above else ():
        first = next((cells[other] for other in above if cells[other] is not None), None)
        yield next((n for n, other in enumerate(above) if cells[other] not in (first, None)), 0)


def _stands_in(number: float) -> bool:
    return abs(number) >= 999 and number in STAND_INS


def _is_figure(table: Table, row: int, index: int, groups: Sequence[Sequence[int]]) -> bool:
    value, figures = _number(table, row, index) or 0, []
    # One figure alone may be that of all the spots in the rows above.
    block = [own for own in range(1, len(table.columns)) if own >= index]
    spans = [[index], block] if len(_numbers(table, row)) == 1 else [[index]]
    for group, span in product(groups, spans):
        found = (_number(table, other, own) for other in group for own in span)
        run = [number for number in found if number is not None and not _stands_in(number)]
        figures += list(accumulate(run))[0 if is_one_of(row_label(table, row), "total") else 1 :]
        if len(run) > 1:
            middles = [statistics.fmean(run), statistics.median(run)]
            figures += [*middles, min(run), max(run), statistics.stdev(run), statistics.pstdev(run)]
    rows = [row, *max(groups, key=len)[:20]]
    decimals = [len(re.split("[.,]", f"{label(table.texts(index)[r])}.")[1]) for r in rows]
    # A mean may be rounded to fewer places than the readings have, but not to a whole number.
    places = min(max(decimals[0], min(max(decimals), 1)), 5)
    return any(abs(figure - value) <= 0.501 / 10**places for figure in figures)


def _alone(table: Table, skipped: Collection[int]) -> dict[int, str]:
    """The rows that have one filled cell, with its text."""
    if len(table.columns) < 2:
        return {}
    last = max(range(len(table.columns)), key=lambda index: (_count(table, index), index))
    pairs = enumerate(zip(table.cells[0], table.cells[last or 1], strict=True))
    blank = (row for row, (one, other) in pairs if one in (None, "") or other in (None, ""))
    return {
        row: row_label(table, row)
        for row in blank
        if row not in skipped and sum(cells[row] not in (None, "") for cells in table.cells) == 1
    }


def _findings(table: Table, alone: dict[int, str]) -> Iterator[int]:
    """Words across the table that are unlike its names, or say more of one, name no new element."""
    worded = [row for row in alone if " " in alone[row] and not is_datum(alone[row])]
    worded = worded[:_SAMPLE]
    first = labels(table, 0) if worded else []
    names = {name for row, name in enumerate(first) if name and row not in alone}
    longest = max((len(name.split()) for name in names), default=0)
    said = asides({*islice(sorted(names), _SAMPLE), *(alone[row] for row in worded)})
    for row in worded:
        text = alone[row]
        if first[row]:
            unlike = len(text.split()) > longest + 1 or text in said or ":" in text
        else:
            others = enumerate(labels(table, _place(table, row))[:_SAMPLE])
            unlike = not any(is_word(cell) for n, cell in others if cell and n not in alone)
        if unlike and notes_of([[text]]):
            yield row


def _place(table: Table, row: int) -> int:
    return next(index for index, cells in enumerate(table.cells) if cells[row] not in (None, ""))


def _headings(table: Table, skipped: Collection[int], alone: dict[int, str]) -> list[int]:
    """Names or dates that stand alone in their rows."""
    if not alone:
        return []
    first = _place(table, min(alone))
    texts = labels(table, first)
    under = [
        text for row, text in enumerate(texts) if text and row not in alone and row not in skipped
    ]
    start = next(
        (row for row in range(len(table)) if row not in skipped and row_label(table, row)), 0
    )
    dated = [row for row, text in alone.items() if _dates_rows(text, start in alone)]
    if dated and under and not any(dates_in(text) for text in under[:20]):
        return dated
    titles = [
        row for row, text in alone.items() if texts[row] and is_word(text) and not text[0].isdigit()
    ]
    # With nothing under it, a name is filled down; among other names it may be an unread element.
    plain = under and (all(map(is_datum, under[:20])) or _repeats_across(texts, set(titles)))
    return titles if plain and start in titles else []


def _count(table: Table, index: int) -> int:
    return sum(cell not in (None, "") for cell in table.cells[index][:_SAMPLE])


def _dates_rows(text: str, from_the_top: bool) -> bool:
    """A bare year in the midst of names may be a name too."""
    found = dates_in(text)
    return len(found) == 1 and (from_the_top or parse_number(found[0][1]) is None)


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
