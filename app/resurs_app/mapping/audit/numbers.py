"""Columns of numbers that are left out, tried as readings, as a limit and as a loss."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from resurs_app.language import _, say
from resurs_app.language.vocabulary import in_words, mentions, without
from resurs_app.mapping.audit.doubts import WHAT_IS_IT, Doubt, about_column
from resurs_app.mapping.audit.quantities import (
    audit_quantities,
    is_graded,
    limited_pairs,
    with_another_quantity,
)
from resurs_app.mapping.audit.standing import Standing
from resurs_app.mapping.evidence import Column, middle
from resurs_app.mapping.guess.headings import LIMIT_WORDS, NAMING_WORDS, spot_of
from resurs_app.mapping.guess.ownership import owner_of
from resurs_app.messages import Reply
from resurs_app.register.cells.units import conversion
from resurs_app.register.columns import FromColumn
from resurs_app.tables.table import quoted
from resurs_app.tables.units import looks_like_unit, split_unit
from resurs_app.tables.uses import LIMITS, ROLES
from resurs_engine.arrays import Floats
from resurs_engine.grouped import greatest, least

_OTHER_THINGS = ("foreign", "derived", "time", "celsius", "load", "cost", "price", "count")
_LARGEST = 1.7  # times all that is known of an element, for a number to be of its size
_LARGEST_RISING = 4
_FILLED_DOWN, _BY_CHANCE = 0.8, 3


def is_something_else(column: Column, beside: Sequence[str] = ()) -> bool:
    """Whether its heading saves the question: not if the columns `beside` it share a word."""
    if column.is_serial or (
        column.meaning in (*NAMING_WORDS, "numbering") and _numbers_things(column)
    ):
        return True
    words = {word for word in in_words(column.stem).split() if len(word) > 3}
    shared = any(words & set(in_words(name).split()) for name in beside)
    rate = column.meaning == "derived" and "/" in column.name
    contrary = mentions(column.name, "thickness", "least", "chloride", "cracked", *LIMIT_WORDS)
    return column.meaning in _OTHER_THINGS and (rate or not (shared or contrary))


def _numbers_things(column: Column) -> bool:
    """A heading such as "Number failed" counts them instead."""
    bare = not without(column.name, *NAMING_WORDS, "numbering")
    numbers = column.numbers[~np.isnan(column.numbers)]
    rising = bool((np.diff(numbers) > 0).all())
    return column.is_whole and (bare or rising or not column.index or numbers.max(initial=0) > 999)


def audit_numbers(columns: Sequence[Column], standings: Sequence[Standing]) -> Iterator[Doubt]:
    register, unexplained = standings[0].register, []
    pairs = limited_pairs(columns, register)

    def tried_on_all(column: Column) -> list[Doubt | bool]:
        several = len(standings) > 1
        return [
            bool((several or pairs) and _is_anothers_limit(column, own))
            or _tried(column, own, several)
            for own in standings
        ]

    # A limit that is paired only by its place may as well be that of what is read.
    measured = [column for column in columns if column.table.uses[column.index].role == "reading"]
    for column, limit in pairs.items():
        if owner_of(limit, [column, *measured]) is not column:
            tried = tried_on_all(limit)
            yield from [own for own in tried if isinstance(own, Doubt)][:1]
    for column in (own for own in columns if own not in (*pairs, *pairs.values())):
        role = column.table.uses[column.index].role
        if (
            role == "unknown"
            and column.holds_numbers
            and not (column.holds_years or is_graded(column))
        ):
            tried = tried_on_all(column)
            if doubt := next((own for own in tried if isinstance(own, Doubt)), None):
                yield doubt
            elif not any(tried) and not is_something_else(column):
                unexplained.append(column)
        elif role in LIMITS:
            own = (s for s in standings if s.name == column.table.uses[column.index].of)
            yield from filter(None, (_unused_limit(column, standing) for standing in own))
    yield from audit_quantities(pairs, unexplained, register)


def _is_anothers_limit(column: Column, standing: Standing) -> bool:
    """A rising parameter has a limit, and was several times past this one from the start."""
    far = _LARGEST_RISING * middle(column.numbers) < np.fmin.reduce(standing.values, initial=np.inf)
    limited = standing.sign > 0 and not np.isnan(standing.limit).any()
    return bool(column.meaning in LIMIT_WORDS and not column.unit and limited and far)


def _tried(column: Column, standing: Standing, several: bool) -> Doubt | bool:
    """Without a doubt, whether the column is accounted for as of this parameter."""
    table, register = column.table, standing.register
    headings = [standing.name, *(table.columns[index] for index in standing.columns)]
    comparable = conversion(
        column.unit,
        standing.unit or column.unit
        if not standing.unit and conversion(column.unit, "mm")
        else standing.unit,
    )
    # A length beside a wall may be a limit, whatever else its heading mentions.
    spoken_for = is_something_else(column, headings)
    if spoken_for and not (column.unit and comparable and column.meaning == "foreign"):
        return False
    if column.unit and not comparable and not _is_share(column):
        return False
    numbers = column.numbers_in(standing.unit)[register.rows]
    if _is_share(column) and standing.unit != "%":
        if standing.sign > 0:
            return False
        numbers = numbers / 100 * standing.new[standing.owner]
    if _is_derived(column, numbers, standing):
        return True
    if not _is_of_its_size(numbers, standing):
        return False
    sign, recent = (
        standing.sign,
        np.where(standing.latest | np.isnan(standing.values), numbers, np.nan),
    )
    recent = np.where(np.isnan(register.greatest(recent))[standing.owner], numbers, recent)
    worst, mildest = sign * register.greatest(sign * recent), sign * register.least(sign * recent)
    limit = np.where(np.isnan(standing.limit), sign * np.inf, standing.limit)
    taken = {
        "reading": sign * (worst - standing.worst),
        LIMITS[sign > 0]: np.nan_to_num(sign * (limit - mildest), posinf=1e300),
        "pit": register.greatest(np.abs(recent)) if sign < 0 else np.zeros(len(worst)),
    }
    if spoken_for or mentions(column.name, *LIMIT_WORDS[:2], "allowance"):
        taken = {key: taken[key] for key in taken if key in LIMITS}
    elif column.meaning in (*LIMIT_WORDS, "initial", "average"):
        keys = [LIMITS[sign > 0]] if column.meaning in LIMIT_WORDS else ["reading"]
        taken = {key: taken[key] for key in keys}
    cut = {key: e for key, amounts in taken.items() if (e := standing.cuts(amounts)) is not None}
    # The numbers of a row that has no reading may be its readings, under another heading.
    unread = np.bincount(register.rows, register.read)[register.rows] == 0
    alone = standing.owner[unread & ~np.isnan(numbers) & np.isnan(standing.margin)[standing.owner]]
    if not cut and alone.size and "reading" in taken:
        cut = {"reading": int(alone[0])}
    if not cut:
        return not _stands_apart(column, numbers, standing)
    first = next(iter(cut))
    stake = _stake(standing, cut[first], taken[first][cut[first]], first)
    answers = {"reading": _("More readings"), LIMITS[sign > 0]: _("A limit")}
    if not standing.measured.sign:
        answers |= {key: _(ROLES[key]) for key in LIMITS}
    answers |= {"pit": _("A depth to take off the reading")} if "pit" in cut else {}
    if np.isnan(standing.new).all():
        answers["initial"] = _(ROLES["initial"])
    elif "pit" in cut:
        answers["loss"] = _("The loss since new")
    if several:
        answers = {
            f"{key}: {standing.name}": f"{text}: {standing.name}" for key, text in answers.items()
        }
    text = f"{say(WHAT_IS_IT, column=quoted(column.name))} {stake}"
    doubt = about_column(
        column, "role", "column_in_doubt", text, answers | {"other": _("Something else")}
    )
    if standing.measured.field:
        doubt = with_another_quantity(doubt, column)
    # The second release asked about a heading that goes on from the parameter's name.
    return Doubt(doubt, since=2 if spot_of(column.name, standing.name) is not None else 3)


def _stands_apart(column: Column, numbers: Floats, standing: Standing) -> bool:
    """Harmless as this parameter, but by its heading or its size sooner another quantity."""
    other_unit = not column.unit and looks_like_unit(split_unit(column.heading)[1] or "?")
    small = standing.sign > 0 and middle(numbers) < middle(standing.values) / 3
    return (
        other_unit or (column.meaning is None and small) or column.topic in ("chloride", "cracked")
    )


def _is_share(column: Column) -> bool:
    return column.unit == "%" and column.meaning in ("loss", "value")


def _is_of_its_size(numbers: Floats, standing: Standing) -> bool:
    register = standing.register
    known = [
        register.greatest(np.abs(standing.values)),
        np.abs(standing.new),
        np.abs(standing.limit),
    ]
    own = np.fmax.reduce(known)
    own = np.where(np.isnan(own), np.fmax.reduce(own), own)
    top = own[standing.owner] * (_LARGEST if standing.sign < 0 else _LARGEST_RISING)
    compared = ~np.isnan(numbers) & ~np.isnan(top)
    return bool(2 * (np.abs(numbers[compared]) <= top[compared]).sum() >= max(compared.sum(), 1))


def _is_derived(column: Column, numbers: Floats, standing: Standing) -> bool:
    """Whether every row's number follows from its readings, as a mean, a loss or a margin does."""
    rows, count = standing.register.rows, len(column.table)
    time = np.where(np.isnan(standing.values), np.nan, standing.register.time)
    last = np.where(time < greatest(time, rows, count)[rows], np.nan, standing.values)
    read = ~np.isnan(last)
    with np.errstate(all="ignore"):
        mean = np.bincount(rows, np.where(read, last, 0), count) / np.bincount(rows, read, count)
    levels = [own[rows] for own in (least(last, rows, count), greatest(last, rows, count), mean)]
    new, limit = standing.new[standing.owner], standing.limit[standing.owner]
    earlier = np.where(read, np.nan, standing.values)
    before = [own(earlier, rows, count)[rows] for own in (least, greatest)]
    figures = [*levels, new, limit, new - limit]
    figures += [level - other for level in levels for other in (new, limit, *before)]
    places = max(len(text.replace(",", ".").partition(".")[2]) for text in column.sample)
    scale = (conversion(column.unit, standing.unit) or (1, 0))[0]
    near = (
        0.51
        / 10 ** max(places, 1)
        * (np.nanmax(new, initial=1) / 10 if _is_share(column) else scale)
    )
    given = ~np.isnan(numbers) & ~np.isnan(levels[0])
    # A formula is filled down. A few numbers may match a figure by chance.
    fewest = 1 if column.meaning in ("average", "least", "loss", "value", "derived") else _BY_CHANCE
    filled = given.sum() >= max(_FILLED_DOWN * (~np.isnan(levels[0])).sum(), 1)
    return bool(filled and len(set(rows[given][:99].tolist())) >= fewest) and any(
        (abs(abs(f[given]) - abs(numbers[given])) <= near).all() for f in figures
    )


def _stake(standing: Standing, element: int, taken: float, tried: str) -> str:
    name = standing.register.elements.names[element] or standing.name
    if np.isnan(standing.margin[element]):
        return say("Its numbers are of the size of {name}.", name=standing.name)
    how = {"reading": _("As readings"), "pit": _("Taken off the readings")}.get(
        tried, _("As a limit")
    )
    if taken >= standing.margin[element]:
        return say("{how}, it would put {name} past its limit.", how=how, name=name)
    return say("{how}, it would shorten the life of {name}.", how=how, name=name)


def _unused_limit(column: Column, standing: Standing) -> Doubt | None:
    """The table has a limit for each element, and the analysis a laxer one for all."""
    key, measured = column.table.uses[column.index].role, standing.measured
    typed = getattr(measured, key)
    if (
        typed is None
        or isinstance(typed, FromColumn)
        or np.isnan(typed)
        or f"{column.name}: typed" in column.table.meanings
    ):
        return None
    sign, register = standing.sign, standing.register
    own = sign * register.least(sign * column.numbers_in(standing.unit)[register.rows])
    taken = sign * (standing.limit - own)
    if (element := standing.cuts(taken)) is None or key != LIMITS[sign > 0]:
        return None
    text = say(
        "The column “{column}” is stricter than the limit of {limit:exact} that is typed.",
        column=quoted(column.name),
        limit=typed,
    )
    text = f"{text} {_stake(standing, element, taken[element], key)}"
    doubt = about_column(
        column, "typed", "stricter_limit", text, {"keep": _("Keep the typed limit")}
    )
    use = Reply(_("Use the column"), {(*measured.field, key): column.name}, value="column")
    return Doubt(replace(doubt, replies=(*[use] * bool(measured.field), *doubt.replies)))
