"""Each parameter's limit and value when new, and whether it holds values, losses or shares."""

import math

import numpy as np

from resurs_app.language.vocabulary import mentions, without
from resurs_app.mapping.evidence import Column, middle
from resurs_app.mapping.guess.draft import Draft
from resurs_app.mapping.guess.headings import LIMIT_WORDS, topic_of
from resurs_app.mapping.guess.ownership import belongs, owner_of, shared_words
from resurs_app.register.cells.units import conversion
from resurs_app.tables.uses import LIMITS
from resurs_app.tables.written import as_bound, parse_written

_AS_NEW = 0.1
_LARGEST_NOMINAL = 3  # times the readings


def guess_bounds(draft: Draft) -> None:
    """One of each for a parameter: a second limit is the audit's to ask about."""
    names = list(dict.fromkeys(draft.use(column).of for column in draft.having("reading")))
    for name in names:
        readings = [column for column in draft.having("reading") if draft.use(column).of == name]
        spare = [
            column
            for column in (*draft.free(), *draft.facts())
            if column.meaning in (*LIMIT_WORDS, "initial", "least")
            or column.topic == "cover"
            or _is_greatest(column)
            or (mentions(column.name, *LIMIT_WORDS) and shared_words(column, readings[0].stem))
            if _may_bound(column, readings[0])
        ]
        own = [column for column in spare if _is_for(draft, column, readings[0], len(names) == 1)]
        if topic_of(name) == "carbonation" and not _held(draft, name, *LIMITS):
            covers = [column for column in spare if column.topic == "cover"]
            for column in sorted(covers, key=lambda column: column.meaning == "initial")[:1]:
                draft.give(column, "upper_limit", of=name)
            own = [column for column in own if column not in covers]
        if not _held(draft, name, "initial"):
            nominals = (c for c in own if c.meaning == "initial" and _is_nominal(c, readings, own))
            # A nominal diameter is another thing beside a wall, but not beside a rope's readings.
            alike = (c for c in draft.free("foreign") if _is_as_first_read(c, readings[0]))
            if nominal := next(nominals, None) or next(alike, None):
                draft.give(nominal, "initial", of=name)
        worn = _allowed_wear(draft, name, readings) if len(names) == 1 else []
        limits = [c for c in own if _is_limit(c) and c not in worn]
        # Beside a nominal in millimetres, per cent is a share of it. The audit asks which.
        if any(column.unit not in ("", "%") for column in _held(draft, name, "initial")):
            limits = [column for column in limits if column.unit != "%"]
        limits = limits or [
            c for c in own if c.meaning == "least" and _is_fixed(c, draft, readings)
        ]
        if not limits and (readings[0].meaning == "loss" or draft.use(readings[0]).time):
            limits = [
                column
                for column in own
                if _is_greatest(column) and column not in worn
                if readings[0].meaning == "loss" or _is_above(column, readings)
            ]
        for column in sorted(limits, key=lambda c: (draft.use(c).titled, c.texts.count(None))):
            role = _direction(draft, column, name, readings)
            if not _held(draft, name, *(LIMITS if column.meaning == "limit" else [role])):
                draft.give(column, role, of=name, form="band" * _is_band(column))
        for column in worn[:1]:
            if not mentions(column.name, "allowance") or not _held(draft, name, *LIMITS):
                grows, share = _grows(draft, name, readings, column), column.unit == "%"
                form = (("loss", "lost_share"), ("gain", "gained_share"))[grows][share]
                draft.give(column, LIMITS[grows], of=name, form=form)


def _is_limit(column: Column) -> bool:
    """Also one of a quantity that is more often a condition of service, such as a temperature."""
    foreign = column.meaning == "foreign" and mentions(column.name, *LIMIT_WORDS)
    return foreign or column.meaning in LIMIT_WORDS


def _is_for(draft: Draft, bound: Column, reading: Column, alone: bool) -> bool:
    """A parameter that is `alone` has every limit but those that name another column."""
    name = draft.use(reading).of
    rivals = [c for c in draft.having("reading") if draft.use(c).of != name]
    rivals += [c for c in draft.free(None, "loss") if c.holds_numbers and not c.is_fixed]
    owner = owner_of(bound, [reading, *(c for c in rivals if c is not bound)])
    if alone and owner is None and _follows_another(draft, bound, reading):
        return False
    if alone:
        return owner in (None, reading) or not reading.stem or bound.meaning not in LIMIT_WORDS
    return owner is reading or (owner is None and belongs(bound, name))


def _follows_another(draft: Draft, bound: Column, reading: Column) -> bool:
    """Whether a limit stands after other numbers that are of its size, as the readings are not."""
    before = (c for c in draft.columns[: bound.index][::-1] if c.meaning not in LIMIT_WORDS)
    left = next(before, reading)
    if bound.meaning not in LIMIT_WORDS or not (draft.is_free(left) and left.holds_numbers):
        return False
    with np.errstate(all="ignore"):
        near, far = (
            abs(np.log(middle(c.numbers) / middle(bound.numbers))) for c in (left, reading)
        )
    apart = not bound.unit and left.unit != reading.unit and not left.is_fixed
    return bool(apart and far > max(near, np.log(_LARGEST_NOMINAL)))


def _allowed_wear(draft: Draft, name: str, readings: list[Column]) -> list[Column]:
    """Columns that say how much may be lost of the value when new, under readings that near it."""
    new = next((c for c in _held(draft, name, "initial")), None)
    if new is None or any(c.meaning == "loss" or c.unit == "%" for c in readings):
        return []
    found = [
        column
        for column in (*draft.free(), *draft.facts())
        if column.holds_numbers and (column.unit == "%" or _may_bound(column, readings[0]))
        if mentions(column.name, "allowance")
        or (mentions(column.name, "loss") and (column.meaning in ("limit", "upper_limit")))
        # An upper limit that a new part is far past can only be that of its wear.
        or (
            column.meaning == "upper_limit"
            and column.unit != "%"
            and middle(column.numbers_in(new.unit)) < middle(new.numbers) / 2
        )
    ]
    return found if found and _level(readings, new.unit) > middle(new.numbers) / 2 > 0 else []


def _grows(draft: Draft, name: str, readings: list[Column], allowed: Column) -> bool:
    """Wear widens a bore and stretches a chain. A wall may be over its nominal, but thins."""
    new = _held(draft, name, "initial")[0]
    if mentions(f"{name} {new.name} {allowed.name}", "thickness", "allowance"):
        return False
    first, last = (own.numbers_in(new.unit) for own in (readings[0], readings[-1]))
    dated = draft.use(readings[0]).time != draft.use(readings[-1]).time
    return _level(readings, new.unit) > middle(new.numbers) and not (
        dated and middle(last - first) < 0
    )


def guess_forms(draft: Draft, name: str, falling: bool | None, unit: str) -> None:
    """A column of wear or of percentages counts from the value when new.

    `falling` is None where the parameter has no limit yet.
    """
    for column in draft.having("reading"):
        if draft.use(column).of != name or draft.use(column).form or column.name == name:
            continue
        lost = column.meaning == "loss" or mentions(column.stem, "loss")
        if column.unit == "%" and conversion(unit, "mm"):
            if falling is not None or lost:
                forms = ("lost_share" if lost else "share", "gained_share")
                draft.amend(column, form=forms[falling is False])
        elif falling and lost and column.unit != "%":
            draft.amend(column, form="loss")


def _held(draft: Draft, name: str, *roles: str) -> list[Column]:
    return [column for column in draft.having(*roles) if draft.use(column).of in (name, "")]


def _may_bound(column: Column, reading: Column) -> bool:
    """A limit whose formula was never calculated must stop the answer, not be passed over."""
    faulty = any(text[0] in "=#" for text in column.sample)
    fits = (
        "" in (column.unit, reading.unit)
        or reading.unit == "%"
        or conversion(column.unit, reading.unit)
    )
    loads = [mentions(own.name, "pressure", "stress") for own in (column, reading)]
    if loads[0] and not loads[1] and column.unit != reading.unit:
        return False
    return (column.holds_numbers or faulty) and bool(fits)


def _level(readings: list[Column], unit: str) -> float:
    return middle(np.concatenate([column.numbers_in(unit) for column in readings]))


def _is_nominal(column: Column, readings: list[Column], bounds: list[Column]) -> bool:
    """A word such as "design" is not enough: the numbers must be of the readings' size too."""
    if column.unit or mentions(column.name, "thickness") or readings[0].meaning == "loss":
        return True
    limits = [middle(other.numbers) for other in bounds if other.meaning in LIMIT_WORDS]
    own, level = middle(column.numbers), max([_level(readings, ""), *limits])
    return readings[0].unit == "%" or not own > _LARGEST_NOMINAL * level


def _is_as_first_read(column: Column, reading: Column) -> bool:
    if not (mentions(column.name, "initial") and _may_bound(column, reading)):
        return False
    with np.errstate(all="ignore"):
        return middle(np.abs(reading.numbers_in(column.unit) / column.numbers - 1)) < _AS_NEW


def _is_fixed(column: Column, draft: Draft, readings: list[Column]) -> bool:
    """A "Min wall" with few values, well under the readings, is a limit; else a least reading."""
    few = draft.use(column).titled or column.is_fixed
    return few and middle(column.numbers) < 0.9 * _level(readings, column.unit)


def _is_above(column: Column, readings: list[Column]) -> bool:
    """Over readings that rise."""
    rise = middle(readings[-1].numbers - readings[0].numbers)
    return (
        column.unit != "%" and rise > 0 and middle(column.numbers) > _level(readings, column.unit)
    )


def _nears(limit: Column, readings: list[Column]) -> bool:
    most = max(np.nanmax(own.numbers_in(limit.unit), initial=0) for own in readings)
    return bool(most > middle(limit.numbers) / 2)


def _is_band(column: Column) -> bool:
    """A tolerance such as 0.10-0.25, whose ends are the two limits."""
    spans = (parse_written(text) for text in column.sample)
    return column.meaning == "limit" and all(span and span.low < span.high for span in spans)


def _is_greatest(column: Column) -> bool:
    words = mentions(column.name, "extreme") and not mentions(column.name, "least")
    return words and column.is_fixed


def _direction(draft: Draft, column: Column, name: str, readings: list[Column]) -> str:
    if len(sides := {as_bound(text)[1] for text in column.sample} - {0}) == 1:
        return LIMITS[sides.pop() > 0]
    if _is_greatest(column) and column.meaning not in LIMIT_WORDS:
        return "upper_limit"
    # "Reject at" has no direction of its own, and with no nominal it can only be that of the wear.
    worn = readings[0].meaning == "loss" and not _held(draft, name, "initial")
    if worn and not without(column.stem, "rejecting") and _nears(column, readings):
        return "upper_limit"
    meaning = column.meaning
    if meaning == "foreign":
        meaning = next((key for key in LIMIT_WORDS if mentions(column.name, key)), None)
    if meaning != "limit":
        return "upper_limit" if meaning == "upper_limit" else "lower_limit"
    limit = middle(column.numbers)
    new = next((middle(c.numbers_in(column.unit)) for c in _held(draft, name, "initial")), math.nan)
    if mentions(column.name, "loss"):
        return "upper_limit"
    if readings[0].meaning == "loss":
        # Of its two meanings, the one that allows less wear.
        return "lower_limit" if limit > new / 2 else "upper_limit"
    if mentions(f"{column.name} {readings[0].name}", "thickness"):
        return "lower_limit"
    if _is_band(column):
        # The end that the readings move to.
        first, last = readings[0].numbers, readings[-1].numbers
        drift = middle(last - first) if len(readings) > 1 else middle(np.diff(first))
        return "upper_limit" if drift > 0 else "lower_limit"
    # Wear runs from the value when new, or else from most readings, towards the limit.
    start = _level(readings, column.unit) if math.isnan(new) else new
    return "lower_limit" if limit < start else "upper_limit"
