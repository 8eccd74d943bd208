"""Readings doubted for themselves: of another size than their limit, or in no known unit."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from resurs_app.language import _, say
from resurs_app.language.time_units import TIME_UNITS
from resurs_app.language.vocabulary import without
from resurs_app.mapping.audit.doubts import Doubt, about_column, is_answered
from resurs_app.mapping.audit.standing import Standing
from resurs_app.mapping.evidence import Column, middle
from resurs_app.mapping.guess.answers import subject_of
from resurs_app.mapping.guess.headings import is_spot
from resurs_app.mapping.mapped import in_source
from resurs_app.messages import Message
from resurs_app.register.cells.units import conversion, stated_unit, unit_text
from resurs_app.register.faults import question
from resurs_app.register.layout import source_of
from resurs_app.tables.table import quoted
from resurs_app.tables.units import GAUGE_UNITS, inner_length, known_unit, split_unit
from resurs_app.tables.uses import FORMS, LIMITS
from resurs_engine.arrays import Bools, Floats

_USUAL = (0.5, 1.6)  # of the value when new
_LEAP = 20  # times, for a value that rises with wear
_OF_BEFORE = 0.7
_FAR_FROM_LIMIT = (0.4, 12)
_IN_ITS_UNIT = (1 / 8, 18)  # a reading over its limit; an inch is 25.4 mm
_MOVED = 0.03  # of a reading: more than a gauge's noise
_PLAIN_WORDS = (
    *("value", "thickness", "initial", "least", "extreme", "average", "limit", "lower_limit"),
    *("upper_limit", "loss", "date", "year", "age", "visit", "side", "about", "total", "spot"),
)


def audit_sizes(columns: Sequence[Column], standing: Standing) -> Iterator[Doubt]:
    """One question for the columns of each source that share a unit."""
    table, layout = standing.register.table, standing.register.layout
    groups: dict[tuple[int, str], list[int]] = {}
    for index in standing.columns:
        if table.uses[index].form != "pit":
            groups.setdefault((source_of(table, index), columns[index].unit), []).append(index)
    for (source, _unit), indices in groups.items():
        column = columns[indices[0]]
        slots = [n for n, s in enumerate(layout.slots) if s.columns.get(standing.name) in indices]
        own = np.isin(layout.of_slot, slots) & ~np.isnan(standing.values)
        if own.any() and not is_answered(column, "size"):
            problem = _far(column, standing, own, source) or _backwards(standing, own)
            yield from (
                [
                    Doubt(
                        _with_earlier(
                            _asked(column, standing, own, problem),
                            columns[standing.columns[0]],
                            column,
                        )
                    )
                ]
                if problem
                else []
            )


def audit_limit_units(standing: Standing) -> Iterator[Doubt]:
    """A limit that states no unit is taken in that of the readings, however its heading runs."""
    register, table = standing.register, standing.register.table
    if standing.sign > 0 or standing.unit not in GAUGE_UNITS:
        return
    with np.errstate(all="ignore"):
        ratios = standing.worst / standing.limit
    for index in table.having("lower_limit"):
        use, filled = table.uses[index], ~np.isnan(Column(table, index).numbers[register.rows])
        sources = register.greatest(np.where(filled, register.layout.sources, np.nan))
        if use.of != standing.name or use.form or not filled.any():
            continue
        source = int(np.nanmax(sources))
        origin = table.origins[source] if table.origins else None
        name = origin.headings[origin.columns[index]] if origin else table.columns[index]
        ratio, subject = _most(ratios[sources == source]), subject_of(name, "unit")
        told = known_unit(split_unit(name)[1]) or inner_length(name) or subject in table.meanings
        if told or (use.unit and not source) or table.units.get(name):
            continue
        if ratio < _IN_ITS_UNIT[0] or ratio > _IN_ITS_UNIT[1]:
            text = say(
                "The limits in “{column}” are far from the readings. What is their unit?",
                column=quoted(name),
            )
            answers = {unit: unit_text(unit) for unit in GAUGE_UNITS}
            doubt = question(Message("limit_unit", text, (table.key,)), table, subject, answers)
            yield Doubt(in_source(doubt, source))


def audit_units(columns: Sequence[Column], time_unit: str) -> Iterator[Doubt]:
    """A word that is not known stands where a unit would, as in "Time, wks"."""
    for column in columns:
        use, tail = column.table.uses[column.index], split_unit(column.heading)[1]
        timed = use.role in ("time", "last_working", "entry")
        if not tail or not (timed or use.role in ("reading", "depth", "cover", "initial", *LIMITS)):
            continue
        known = use.unit or known_unit(tail) or stated_unit(column.table, column.index, "year")
        plain = not without(tail, *_PLAIN_WORDS).strip("0123456789 ") or (
            is_spot(tail) and not timed and len(tail) < 2
        )
        if (
            known
            or plain
            or column.dated
            or is_answered(column, "unit")
            or tail.casefold() == time_unit.casefold()
        ):
            continue
        if timed and (column.holds_dates or column.holds_years):
            continue
        yield Doubt(_unit_doubt(column, tail, tuple(TIME_UNITS)[:6] if timed else GAUGE_UNITS))


def _unit_doubt(column: Column, tail: str, units: Sequence[str]) -> Message:
    text = say(
        "In the heading “{column}”, is “{word}” a unit? It is not one that is known.",
        column=quoted(column.heading),
        word=quoted(tail),
    )
    answers = {unit: unit_text(unit) for unit in units} | {
        "none": _("Take the numbers as they are")
    }
    return about_column(column, "unit", "unit_in_doubt", text, answers)


def _yardstick(standing: Standing, source: int) -> Floats:
    """What each element read before this source or, failing that, when new."""
    register = standing.register
    before = np.where(register.layout.sources < source, standing.values, np.nan)
    held = -standing.sign * register.least(-standing.sign * before)
    if not source:
        return standing.new if standing.sign < 0 else held
    owners = register.elements.owners
    shared = np.fmin.reduce(held, initial=np.nan) if len(set(owners)) == 1 else np.nan
    return np.where(np.isnan(held), np.where(np.isnan(standing.new), shared, standing.new), held)


def _most(ratios: Floats) -> float:
    """The ratio nearest to 1 among those of the middle half: a few odd ones do not count."""
    known = ratios[np.isfinite(ratios)]
    if not known.size:
        return np.nan
    low, high = np.quantile(known, 0.25, method="lower"), np.quantile(known, 0.75, method="higher")
    return float(np.clip(1, low, high))


def _far(column: Column, standing: Standing, own: Bools, source: int) -> str:
    values, owner, register = standing.values, standing.owner, standing.register
    best = -standing.sign * register.greatest(np.where(own, -standing.sign * values, np.nan))
    with np.errstate(all="ignore"):
        usual, of_limit = _most(best / _yardstick(standing, source)), middle(best / standing.limit)
    shown = {"column": quoted(column.name), "value": middle(values[own])}
    # One element far down may be worn out; a whole survey is sooner written in another way.
    several = len(set(owner[own][:100].tolist())) > 1
    many = several or source
    if source and several and np.isfinite(best + _yardstick(standing, source)).sum() == 1:
        usual = 1.0  # The names have yet to be matched.
    low = standing.sign < 0 and usual < (_OF_BEFORE if source and several else _USUAL[0]) and many
    if (
        low
        or (
            usual > _USUAL[1]
            and standing.sign < 0
            and many
            and (standing.measured.sign or not source)
        )
        or (standing.sign > 0 and (usual < _USUAL[0] or (source and usual > _LEAP)))
    ):
        expected = middle(_yardstick(standing, source))
        return say(
            "The readings in “{column}” are near {value}, far from the {expected} of before.",
            expected=expected,
            **shown,
        )
    lengths = conversion(standing.unit, "mm") and not column.unit and of_limit > 0
    if (
        np.isnan(usual)
        and standing.sign < 0
        and lengths
        and not _FAR_FROM_LIMIT[0] * bool(many) < of_limit < _FAR_FROM_LIMIT[1]
    ):
        return say(
            "The readings in “{column}” are near {value}, far from their limit of {limit}.",
            limit=middle(standing.limit),
            **shown,
        )
    return ""


def _backwards(standing: Standing, own: Bools) -> str:
    register = standing.register
    if not standing.measured.sign or not register.timed:
        return ""
    time, wear = np.where(own, register.time, np.nan), standing.sign * standing.values
    first, last = (
        register.greatest(np.where(time == end(time)[standing.owner], wear, np.nan))
        for end in (register.least, register.greatest)
    )
    followed = (register.least(time) < register.greatest(time)) & ~(
        register.greatest(register.marks.new_since) > -np.inf
    )
    back = followed & (first - last > _MOVED * np.abs(first))
    if followed.sum() < 2 or back.sum() < 0.75 * followed.sum():
        return ""
    return say(
        "The readings of {name} move away from their limit, at {count} of {total} elements.",
        name=standing.name,
        count=int(back.sum()),
        total=int(followed.sum()),
    )


def _asked(column: Column, standing: Standing, own: Bools, problem: str) -> Message:
    """Offers the readings of the column that would make it fit."""
    level, new = middle(standing.values[own]), middle(standing.new)
    usual = middle(np.array([new if standing.sign < 0 else np.nan, 1.2 * middle(standing.limit)]))
    answers = {}
    for unit in (*GAUGE_UNITS, "mm/s", "in/s"):
        factor = (conversion(unit, column.unit or standing.unit) or (1, 0))[0]
        if factor != 1 and 1 / 3 < level * factor / usual < 3 if usual else False:
            answers[unit] = say("They are in {unit}", unit=unit_text(unit))
    forms = ["loss"] if level < new else ["share", "lost_share"] if level <= 100 else []
    for form in forms if standing.sign < 0 and not np.isnan(new) else ():
        answers[form] = say("They are {what}", what=_(FORMS[form]))
    text = f"{problem} {_('What are they?')}"
    return about_column(
        column, "size", "size_in_doubt", text, answers | {"reading": _("They are right")}
    )


def _with_earlier(doubt: Message, first: Column, column: Column) -> Message:
    """Readings that state no unit have been taken in that of a later survey."""
    later = source_of(column.table, column.index) > source_of(first.table, first.index)
    if first.unit or not later or column.unit not in GAUGE_UNITS:
        return doubt
    answers = {
        unit: say("The earlier ones are in {unit}", unit=unit_text(unit))
        for unit in GAUGE_UNITS
        if unit != column.unit
    }
    replies = about_column(first, "size", "", "", answers).replies
    earlier = (replace(reply, value=f"earlier {reply.value}") for reply in replies)
    return replace(doubt, replies=(*doubt.replies, *earlier))
