"""Mapping a new source so that it continues the columns of those that a table has."""

from collections.abc import Collection, Sequence
from dataclasses import replace

from resurs_app.language.vocabulary import in_words
from resurs_app.mapping.evidence import Column, columns_of
from resurs_app.mapping.guess.headings import NAMING_WORDS
from resurs_app.mapping.limit_rows import turned
from resurs_app.mapping.parts import with_fact
from resurs_app.mapping.title import Fact
from resurs_app.register.elements import name_key
from resurs_app.tables.headings import fold
from resurs_app.tables.table import Part, Table
from resurs_app.tables.uses import LIMITS, NAMING, Use

_SAMPLE = 100_000
_MOST_TURNED = 200


def turned_to_fit(part: Part, held: Table) -> Part:
    """A sheet may have the table's elements across the top."""
    table = part.table
    if not 0 < len(table) <= _MOST_TURNED or len(table.columns) < 2:
        return part
    names = _held_names(held)
    first, *others = columns_of(table)
    read = [column for column in others if column.holds_numbers]
    across = sum(name_key(column.stem or column.name) in names for column in read)
    across = across or (len(read) > 1 and all(_is_numbered_as(held, own.stem) for own in read))
    down = sum(name_key(text) in names for c in (first, *others) for text in c.sample[:1])
    lost = any(c.filled and c not in read and c.meaning != "describing" for c in others)
    if not across or down or lost or None in first.texts or first.holds_numbers:
        return part
    if part.struck or part.comments:
        return part
    return replace(
        part, table=replace(turned(table, [*map(str, first.texts)], read), source=table.source)
    )


def _is_numbered_as(held: Table, heading: str) -> bool:
    """Whether it has the table's word for its elements, as "CML 4" and "IV course" may."""
    naming = [Column(held, index) for index in held.having("name")]
    known = {
        word for c in naming for text in (c.name, *c.sample) for word in in_words(text).split()
    }
    words = in_words(heading).split()
    return len(words) == 2 and any(len(w) > 2 and w.isalpha() and w in known for w in words)


def _held_names(held: Table) -> set[tuple[str, ...]]:
    texts = (Column(held, index).texts[:_SAMPLE] for index in held.having("name"))
    return {name_key(text) for own in texts for text in set(own) if text}


def with_known_headings(new: Table, held: Sequence[Table]) -> Table:
    """A heading that was mapped before has that role again, so the same sheet asks nothing."""
    known: dict[str, Use] = {}
    for table in held:
        for name, use in zip(table.columns, table.uses, strict=True):
            single = table.columns.count(name) == 1 and not use.titled and not use.visit
            # An undated column that was given its survey's date is next year's this time.
            own = use if use.time in name else replace(use, time="")
            if single and use.role not in ("unknown", "struck", *NAMING):
                known[name] = replace(own, unit="" if name in new.units else own.unit)
    chosen = [
        (name, known[name])
        for name in new.columns
        if name in known and name not in dict(new.chosen)
    ]
    # With only some of its readings known, the guess would not look for the rest.
    if any(column.dated and column.name not in known for column in columns_of(new)):
        chosen = [(name, use) for name, use in chosen if use.role != "reading"]
    return replace(new, chosen=[*new.chosen, *chosen])


def with_names_linked(new: Table, held: Table) -> Table:
    """`held` is mapped and joined. Naming columns are paired by content, never by place."""
    taken = dict(new.chosen)
    free = [c for c in columns_of(new) if c.name not in taken and c.filled and _may_name(c)]
    olds = [columns_of(held)[index] for index in held.having(*NAMING)]
    pairs = sorted(((_fit(old, c), old.index, c.index) for old in olds for c in free), reverse=True)
    linked: dict[int, int] = {}
    for fit, old, index in pairs:
        if fit > 0.5 and old not in linked and index not in linked.values():
            linked[old] = index
    chosen = [
        (new.columns[i], Use(held.uses[old].role, of=held.columns[old]))
        for old, i in linked.items()
    ]
    return replace(new, chosen=[*new.chosen, *chosen])


def with_names_of_title(new: Table, held: Table, title: str) -> Table:
    """A sheet of one line may name that in its title, where the table has a column of lines."""
    linked, words = {use.of for _name, use in new.chosen}, "|".join(["", *_runs(title), ""])
    for index in (index for index in held.having("name") if held.columns[index] not in linked):
        names = set(filter(None, columns_of(held)[index].texts[:_SAMPLE]))
        found = [n for n in names if not n.isdecimal() and "|".join(["", *_runs(n), ""]) in words]
        if len(names) > 1 and len(found) == 1:
            new = with_fact(new, Fact(held.columns[index], found[0], "name"))
            name, use = new.chosen[-1]
            new = replace(
                new, chosen=[*new.chosen[:-1], (name, replace(use, of=held.columns[index]))]
            )
    return new


def without_strangers(new: Table, names: Collection[str]) -> Table:
    """While a parameter of the table is not found, the others may be it under a new heading."""
    found = {use.of for use in new.uses if use.role == "reading"}
    if not names or found.issuperset(names):
        return new
    strangers = found.difference(names)
    roles = ("reading", *LIMITS, "initial")
    uses = [
        Use("unknown", titled=use.titled) if use.role in roles and use.of in strangers else use
        for use in new.uses
    ]
    return replace(new, uses=uses)


def shares_names(new: Table, held: Table) -> bool:
    """Whether it names any of the table's elements, in whatever place."""
    old, own = {column.name: column for column in columns_of(held)}, columns_of(new)
    linked = ((old.get(new.uses[index].of), own[index]) for index in new.having("name"))
    if any(first and set(first.texts) & set(other.sample) for first, other in linked):
        return True
    # "Roller" heads the names in both, though each is respelt.
    headings = {fold(held.columns[index]) for index in held.having("name")}
    if any(fold(own[index].name) in headings for index in new.having("name")):
        return True
    texts = (text for column in own for text in (column.name, *column.sample))
    worded = {name_key(text) for text in texts if any(map(str.isalpha, text))}
    return not worded.isdisjoint(_held_names(held))


def _runs(text: str) -> list[str]:
    return [run for word in in_words(text).split() for run in name_key(word)]


def linked_by_hand(new: Table, held: Table) -> Table:
    """A mapped source's other columns of names continue those that are left over, in order."""
    uses = list(new.uses)
    for role in NAMING:
        spare = [
            held.columns[i]
            for i in held.having(role)
            if held.columns[i] not in {use.of for use in uses}
        ]
        loose = [index for index in new.having(role) if not uses[index].of]
        for index, name in zip(loose[::-1], spare[::-1], strict=False):
            uses[index] = replace(uses[index], of=name)
        for index in loose[: max(len(loose) - len(spare), 0)] if role == "name" else ():
            # A sheet of its own, such as one of re-checks, makes no other spot of a point.
            uses[index] = Use("unknown", titled=True) if uses[index].titled else Use("spot")
    return replace(new, uses=uses)


def _may_name(column: Column) -> bool:
    numbers = column.holds_numbers and not column.is_whole and column.meaning not in NAMING_WORDS
    return not (numbers or column.holds_dates or column.dated or column.meaning == "value")


def _fit(old: Column, new: Column) -> float:
    """The share of the new names that are known, with a little for a like heading."""
    theirs, own = ({name_key(text) for text in set(c.texts[:_SAMPLE]) if text} for c in (old, new))
    known: float = len(own & theirs)
    # "т.1" may be point 1. Which of them are the same is asked later.
    numbers = [{tuple(filter(str.isdigit, key)) for key in keys} - {()} for keys in (theirs, own)]
    if old.is_whole or new.meaning == old.meaning:
        known = max(known, 0.5 * len(numbers[0] & numbers[1]))
    share = 0.8 * known / len(own) + 0.2 * known / max(len(theirs), 1)
    worded = 0.6 if fold(old.name) == fold(new.name) else 0.3 * (new.meaning in NAMING_WORDS)
    # A column that only counts the rows looks like the numbers of points.
    return share + worded - 0.3 * (new.meaning not in (*NAMING_WORDS, None))
