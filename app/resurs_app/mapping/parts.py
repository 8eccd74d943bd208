"""The sheets, pages, blocks and halves of a file as one table, with what their titles say."""

import re
from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import replace
from itertools import chain, pairwise

from resurs_app.language import _, say
from resurs_app.language.vocabulary import is_one_of, without
from resurs_app.mapping.evidence import Column, columns_of
from resurs_app.mapping.guess.headings import LIMIT_WORDS, NAMING_WORDS, NO_READINGS
from resurs_app.mapping.limit_rows import with_limits_as_columns
from resurs_app.mapping.quantity_rows import naming_quantities, spread_out
from resurs_app.mapping.title import Fact, facts_of, notes_of, undated, unit_of
from resurs_app.messages import Message, Rank
from resurs_app.register.columns import label
from resurs_app.register.faults import question
from resurs_app.register.rows import filled_rows
from resurs_app.tables.headings import fold
from resurs_app.tables.table import Cell, Part, Table, listed, quoted
from resurs_app.tables.units import split_unit
from resurs_app.tables.uses import ROLES, Use
from resurs_app.tables.written import on_one_line

_BOUNDS = ("initial", *LIMIT_WORDS)
_MEASURES = (None, "value", "loss", "least", "average", *_BOUNDS)
_UNREAD_WORDS, _QUANTITY_ROWS = "words_left_out", "quantities_in_rows"
ONLY_WARN = (_UNREAD_WORDS, _QUANTITY_ROWS)
"""Where a project names its file, these questions do not stop the answer."""
_MOST_QUOTED = 300


def one_table(parts: Sequence[Part], answers: Mapping[str, str], from_format: int | None) -> Table:
    """A part that is laid out otherwise is asked about. An older project reads its one sheet."""
    main = (
        parts[0]
        if from_format
        else next((p for p in parts if _has_numbers(p) and not p.hidden), parts[0])
    )
    used, doubts, prose = [], [], []
    for part in parts:
        subject = _subject(part, parts)
        plain = not part.hidden and _alike(main.table, part.table) and bool(len(part.table))
        plain = plain and (not from_format or part.sheet == main.sheet)
        if part is main or answers.get(subject, "use" if plain else "") == "use":
            if part is main or plain or _has_numbers(part):
                used.append(_headed(part, main))
            elif _names_rows_of(main, part):
                chosen = [(name, Use("remark")) for name in part.table.columns[1:]]
                used.append(replace(part, table=replace(part.table, chosen=chosen)))
            else:
                prose += _lines(part)
        elif subject not in answers and (_has_numbers(part) or not from_format):
            doubts.append(_left_out(part, subject))
    if prose:
        noted = replace(main, title=[*main.title, *prose], notes=[*main.notes, *prose])
        used = [noted if part is main else part for part in used]
    if not from_format and (naming := naming_quantities(main.table)):
        subject = f"part: by {naming.name}"
        if answers.get(subject) == "use":
            used = [_by_quantity(part, naming.name) for part in used]
        elif subject not in answers:
            doubts.append(_about_quantities(naming, subject))
    with_facts = not from_format or len(used) > 1
    tables = [half for part in used for half in _prepared(part, _name(part, used), with_facts)]
    table = tables[0] if len(tables) == 1 else _stacked(tables)
    notes = [note for note in table.notes if note.code != "other_sheets"]
    if len(tables) > 1:
        text = say("Parts of the file that are read as one table: {count}.", count=len(tables))
        notes.append(Message("parts_joined", text, rank=Rank.LAYOUT))
    return replace(table, notes=tuple(notes), doubts=tuple(doubts), source=parts[0].table.source)


def with_fact(table: Table, fact: Fact) -> Table:
    """As a column of its own, which the user sees, maps and edits like any other."""
    name = fact.label
    while name in table.columns:
        name += "′"
    return replace(
        table,
        columns=(*table.columns, name),
        cells=[*table.cells, [fact.value if filled else None for filled in filled_rows(table)]],
        chosen=(*table.chosen, (name, Use(fact.role, form=fact.form, titled=True))),
    )


def _subject(part: Part, parts: Sequence[Part]) -> str:
    first = next(other for other in parts if other.sheet == part.sheet)
    rows = "" if part is first or not len(part.table) else f"row {part.table.lines[0]}"
    return f"part: {part.sheet} {rows}".replace("  ", " ").strip()


def _headed(part: Part, main: Part) -> Part:
    """A page that goes on without a header has the columns of the first."""
    table, first = part.table, main.table
    if len(table.columns) != len(first.columns) or not all(c.unnamed for c in columns_of(table)):
        return part
    return replace(part, table=replace(table, columns=first.columns, units=first.units))


def _left_out(part: Part, subject: str) -> Message:
    table = part.table
    place = say("The sheet “{name}”", name=quoted(part.sheet)) if part.sheet else _("The file")
    if _has_numbers(part):
        code = "part_left_out"
        text = say(
            "{place} holds {count} more rows, under “{headings}”. Are they part of this table?",
            place=place,
            count=len(table),
            headings=quoted("; ".join(chain(*_lines(replace(part, title=()))[:2])), 120),
        )
    else:
        code = _UNREAD_WORDS
        text = say(
            "{place} holds words that are not read: “{words}”. Do they tell of the elements' "
            "condition or their limits?",
            place=place,
            words=quoted("; ".join(" ".join(row) for row in _lines(part)[:99]), _MOST_QUOTED),
        )
    answers = {"use": _("Yes, use them"), "other": _("No, it is something else")}
    return question(Message(code, text, (table.key,)), table, subject, answers)


def _about_quantities(naming: Column, subject: str) -> Message:
    text = say(
        "The column “{column}” holds {words}. Are these different quantities, each with its own "
        "limit?",
        column=quoted(naming.name),
        words=listed(list(dict.fromkeys(naming.sample)), 4),
    )
    answers = {"use": _("Yes, read each by itself"), "other": _("No, all are one quantity")}
    return question(
        Message(_QUANTITY_ROWS, text, (naming.table.key,)), naming.table, subject, answers
    )


def _by_quantity(part: Part, name: str) -> Part:
    """Its cells move, so what is struck out counts, and comments become remarks."""
    table = _with_comments(part.table, part)
    if name not in table.columns:
        return part
    spread = spread_out(replace(table, chosen=()), table.columns.index(name))
    return replace(part, table=spread, struck=frozenset(), comments={})


def _lines(part: Part) -> list[Sequence[str]]:
    """All that a part says. What was taken for its header may be its only sentence."""
    columns = columns_of(part.table)
    header = [column.name for column in columns if not column.unnamed]
    rows = ([text for text in row if text] for row in zip(*(c.texts for c in columns), strict=True))
    return [row for row in (*part.title, header, *rows) if any(row)]


def _names_rows_of(main: Part, part: Part) -> bool:
    """Whether it is a table of words about the elements, such as their findings."""
    if len(part.table.columns) < 2 or not len(part.table):
        return False
    own, theirs = (set(columns_of(each.table)[0].texts) - {None} for each in (part, main))
    return own <= theirs


def _has_numbers(part: Part) -> bool:
    columns = columns_of(part.table)
    # A list of defects may number its rows.
    numbered = columns[:1] if columns and columns[0].is_whole else []
    return len(columns) > 1 and any(own.holds_numbers for own in columns if own not in numbered)


def _key(column: Column) -> tuple[str, str]:
    return fold(column.stem), column.dated[0] if column.dated else ""


def _alike(first: Table, other: Table) -> bool:
    """Whether all that the narrower one holds is in the wider, but for dates and remarks."""
    own, theirs = (
        {
            c.meaning if c.meaning in (*NAMING_WORDS, "value") else fold(c.stem)
            for c in columns_of(table)
            if c.meaning not in ("remark", "time")
        }
        for table in (first, other)
    )
    common = own & theirs
    return len(common) >= min(len(own), len(theirs), max(2, len(own) - 1)) and 2 * len(
        common
    ) >= len(own)


def _name(part: Part, used: Sequence[Part]) -> str:
    """What tells this part from the others, apart from its date."""
    sheets = [
        without(re.sub(r"\d", " ", undated(other.sheet)), "sheet") and undated(other.sheet)
        for other in used
    ]
    lines = [[undated(" ".join(filter(None, row))) for row in other.title] for other in used]
    common = set.intersection(*map(set, lines))
    titles = [
        next(
            (
                line
                for line in own
                if line not in common and without(line, "sheet", "visit").strip("0123456789 ")
            ),
            "",
        )
        for own in lines
    ]
    place = next(number for number, other in enumerate(used) if other is part)
    names = next((own for own in (sheets, titles) if len(set(own)) > 1), None)
    return "" if names is None else quoted(names[place]) or part.sheet or str(place + 1)


def _prepared(part: Part, name: str, with_facts: bool) -> list[Table]:
    table = _with_struck(part)
    if not len(table):
        return [table]
    limits: list[Fact] = []
    if with_facts:
        table, limits = with_limits_as_columns(_with_comments(table, part))
    columns = columns_of(table)
    if with_facts and (unit := unit_of(part.title)):
        bare = (c.name for c in columns if not c.unit and c.holds_numbers and not c.is_serial)
        measures = {c.name for c in columns if c.meaning in _MEASURES and not c.holds_years}
        table = replace(
            table, units={**dict.fromkeys(measures.intersection(bare), unit), **table.units}
        )
    has_times = any(map(_gives_times, columns))
    facts: list[Fact] = []
    if with_facts:
        above = part.title[: len(part.title) - len(part.notes)]
        sets = (set(filter(None, column.texts)) for column in columns[:2] if part.title)
        names = {name for own in sets if len(own) > 1 for name in own}
        facts = facts_of(part.title, part.sheet, has_times, names)
        facts += [*limits, *notes_of(above, True, names, not has_times), *notes_of(part.notes)]
    halves = [_limits_numbered(half) if with_facts else half for half in _halves(table)]
    for fact in [*facts, *[Fact(_("Sheet or block"), name)] * bool(name)]:
        halves = [with_fact(half, fact) for half in halves]
    return halves


def _limits_numbered(table: Table) -> Table:
    """A form heads each quantity's limit alike, and an analysis finds its limit by the name."""
    names, units, seen = list(table.columns), dict(table.units), Counter[str]()
    columns = columns_of(table)
    # Under several dates, or side by side, "Min" heads readings.
    one_time = sum(column.meaning == "time" for column in columns) < 2
    for column in columns:
        seen[column.name] += 1
        apart = one_time and table.columns[column.index - 1] != column.name
        bound = column.meaning in _BOUNDS or (apart and is_one_of(column.stem, "extreme"))
        if bound and seen[column.name] > 1:
            stem = split_unit(column.name)[0]
            name = on_one_line(column.name).replace(stem, f"{stem} ({seen[column.name]})", 1)
            names[column.index] = name
            units |= {name: units[column.name]} if column.name in units else {}
    return replace(table, columns=names, units=units)


def _gives_times(column: Column) -> bool:
    if column.dated:
        return column.holds_numbers and column.meaning not in NO_READINGS
    dates = column.holds_dates and column.meaning not in NO_READINGS
    return column.filled and (dates or column.meaning == "time") and None not in column.texts[:1]


def _with_struck(part: Part) -> Table:
    table = part.table
    if not part.struck:
        return table
    cells: list[Cell] = [None] * len(table)
    for row, index in sorted(part.struck):
        cells[row] = "; ".join(filter(None, [label(cells[row]), table.columns[index]]))
    name = _(ROLES["struck"])
    chosen = [(name, Use("struck"))]
    return replace(
        table, columns=(*table.columns, name), cells=[*table.cells, cells], chosen=chosen
    )


def _with_comments(table: Table, part: Part) -> Table:
    if not part.comments:
        return table
    cells: list[Cell] = [None] * len(table)
    for (row, _place), text in sorted(part.comments.items()):
        before = (label(cells[row]) or "").split("; ")
        cells[row] = "; ".join(dict.fromkeys(filter(None, [*before, text])))
    name = _("Comments on cells")
    chosen = [*table.chosen, (name, Use("remark"))]
    return replace(
        table, columns=(*table.columns, name), cells=[*table.cells, cells], chosen=chosen
    )


def _halves(table: Table) -> list[Table]:
    """A long table that is printed in two or three columns starts again at its first heading."""
    shared = [index for index, name in enumerate(table.columns) if name in dict(table.chosen)]
    width = len(table.columns) - len(shared)
    starts = [
        index for index in range(width) if fold(table.columns[index]) == fold(table.columns[0])
    ]
    spans = list(pairwise([*starts, width]))
    if len(spans) < 2 or any(end - start < 2 for start, end in spans):
        return [table]
    return [_columns(table, [*range(*span), *shared]) for span in spans]


def _columns(table: Table, indices: Sequence[int]) -> Table:
    return replace(
        table,
        columns=[table.columns[index] for index in indices],
        cells=[table.cells[index] for index in indices],
        written={n: table.written[i] for n, i in enumerate(indices) if i in table.written},
    )


def _stacked(tables: Sequence[Table]) -> Table:
    held: list[Column] = []
    places = [_places(held, columns_of(table)) for table in tables]
    names, units = [], {}
    for column in held:
        rivals = [
            other for other in held if other.name == column.name and other.unit != column.unit
        ]
        names.append(f"{column.name}, {column.unit}" if rivals and column.unit else column.name)
        if unit := column.table.units.get(column.name):
            units[names[-1]] = unit
    cells: list[list[Cell]] = [[] for _column in held]
    written: dict[int, list[str]] = {}
    for number in range(len(held)):
        own = [(table, place.get(number)) for table, place in zip(tables, places, strict=True)]
        for table, index in own:
            cells[number] += [None] * len(table) if index is None else table.cells[index]
        if all(index is None or index in table.written for table, index in own):
            written[number] = [
                t
                for table, i in own
                for t in ([""] * len(table) if i is None else table.written[i])
            ]
        else:
            texts = ([None] * len(table) if i is None else table.texts(i) for table, i in own)
            cells[number] = [
                text or None if isinstance(text, str) else text for part in texts for text in part
            ]
    chosen = [
        (name, use)
        for name, c in zip(names, held, strict=True)
        if (use := dict(c.table.chosen).get(c.name))
    ]
    notes = dict.fromkeys(replace(n, field=n.field[:1]) for table in tables for n in table.notes)
    lines = [line for table in tables for line in table.lines]
    return Table(names, cells, lines, tuple(notes), units=units, written=written, chosen=chosen)


def _places(held: list[Column], columns: Sequence[Column]) -> dict[int, int]:
    """Each column under the one with its heading or, failing that, the only one of its kind."""
    places: dict[int, int] = {}
    count = len(held)
    for column in columns:
        same = (
            n for n in range(count) if (_key(held[n]), held[n].unit) == (_key(column), column.unit)
        )
        if (number := next((n for n in same if n not in places), None)) is not None:
            places[number] = column.index
    rest = [column for column in columns if column.index not in places.values()]
    kinds = Counter(map(_kind, rest))
    for column in rest:
        free = [n for n in range(count) if n not in places and _kind(held[n]) == _kind(column)]
        if len(free) != 1 or kinds[_kind(column)] > 1 or not _kind(column)[0]:
            free = [len(held)]
            held.append(column)
        places[free[0]] = column.index
    return places


def _kind(column: Column) -> tuple[str | None, str, str]:
    use = dict(column.table.chosen).get(column.name)
    meaning = use.role if use and use.role != "unknown" else column.meaning
    if meaning in NAMING_WORDS or (column.index == 0 and not meaning and not column.holds_numbers):
        meaning = "first" if column.index == 0 else meaning
    known = meaning in ("first", *NAMING_WORDS, "time", "value", "remark", "cost", *NO_READINGS)
    return meaning if known else None, column.unit, _key(column)[1]
