"""The guess for each kind of table, as the rules that it takes in turn."""

import re

import numpy as np

from resurs_app.language.time_units import TIME_UNITS, TimeUnit
from resurs_app.language.vocabulary import mentions
from resurs_app.mapping.evidence import Column, middle
from resurs_app.mapping.guess.answers import apply_answers, complete_choices, take_refusals
from resurs_app.mapping.guess.bounds import guess_bounds, guess_forms
from resurs_app.mapping.guess.common import (
    ending_lives,
    guess_counts,
    guess_failed,
    guess_marks,
    link_signs,
    take_ages,
    take_named,
    tells_of_failures,
)
from resurs_app.mapping.guess.draft import Draft
from resurs_app.mapping.guess.headings import NAMING_WORDS, NO_READINGS, topic_of
from resurs_app.mapping.guess.names import guess_names
from resurs_app.mapping.guess.parameters import (
    dated_columns,
    default_name,
    find_parameters,
    link_visits,
    number_spots,
    propose_each,
    propose_parameters,
)
from resurs_app.mapping.guess.times import describe_times, guess_start, guess_times
from resurs_app.register.cells.units import conversion, unit_named
from resurs_app.register.records.profiles import SLICE
from resurs_app.register.request import Request
from resurs_app.tables.headings import role_of
from resurs_app.tables.numbers import parse_number, spell
from resurs_app.tables.units import known_unit
from resurs_app.tables.uses import LIMITS

CONTENT = "chloride"
CURRENCIES = ("$", "€", "£", "₽", "₴")
_BOUNDS = (*LIMITS, "initial")
_LEAST_SLICES = 3


def guess_readings(draft: Draft, request: Request) -> None:
    """An analysis that is `proposing` leaves it to the sheet what was measured, and whose it is."""
    names = [measured.name for measured in request.measured]
    _begin(draft, request, names)
    guess_failed(draft, any_flags=False)
    _times(draft, request, names)
    if names:
        find_parameters(draft, names)
    if request.proposing and (not names or not draft.having("reading")):
        propose_parameters(draft)
        find_parameters(draft, names)
    _finish_readings(draft, request)


def guess_fleet(draft: Draft, request: Request) -> None:
    """Long, with a column for each unit, or with one for each date."""
    names = [measured.name for measured in request.measured] or [""]
    name = names[0]
    _begin(draft, request, names)
    if request.proposing:
        draft.give_first("failed", filter(tells_of_failures, draft.having("remark")))
        draft.give_first("failed", ending_lives(draft))
    guess_failed(draft, any_flags=not request.measured and not request.proposing)
    _times(draft, request, names)
    mapped = {draft.use(column).of for column in draft.having("reading")}
    called = [
        column
        for wanted in (name, "value")
        if wanted
        for column in draft.called(wanted, draft.free())
    ]
    numeric = [c for c in draft.free() if c.holds_numbers and c.meaning not in NO_READINGS]
    times = [text for column in draft.having("time")[:1] for text in column.texts if text]
    naming = [c for c in draft.free(*NAMING_WORDS) if role_of(c.name) or not c.holds_numbers]
    naming = naming or [c for c in draft.free(None)[:1] if c.is_fixed and not c.holds_numbers]
    unnamed = len(naming) != 1 and not draft.having("name") and 2 * len(set(times)) > len(times)
    if len(names) > 1:
        find_parameters(draft, names)
    elif mapped:
        # A name that another column bears picks that column, and renames no other.
        for column in draft.called(name, draft.having("unknown", "unused")) if name else ():
            if name not in mapped and column.holds_numbers:
                draft.give(column, "reading", of=name)
        known = name in mapped or len(mapped) == 1 or draft.called(name)
        find_parameters(draft, [name] if name and known else [])
    elif unnamed and len(numeric) > 1 and not called and not dated_columns(draft):
        for column in numeric:
            draft.give(column, "reading", of=name, spot=column.name, apart=True)
    elif called and name:
        find_parameters(draft, [called[0].name])
    elif name or not (request.proposing and draft.having("failed") and propose_each(draft)):
        propose_parameters(draft)
    found = list(dict.fromkeys(draft.use(column).of for column in draft.having("reading")))
    if (
        name
        and len(names) == 1
        and name not in found
        and (len(found) == 1 or (found and (request.proposing or name == "value")))
    ):
        draft.rename(found[0], name)
    _finish_readings(draft, request, names_wanted=True)


def guess_cores(draft: Draft, request: Request) -> None:
    """A row for each slice, or a column for each slice or core."""
    _begin(draft, request, [CONTENT])
    for role in ("cover", "critical", "cracked"):
        own = [
            c for c in (*draft.free(), *draft.facts(), *draft.having("input")) if c.topic == role
        ]
        draft.give_first(role, sorted(own, key=lambda column: draft.use(column).role != "input"))
    headed = {c: depth for c in draft.free() if (depth := _heading_depth(c.name)) is not None}
    depths = [column for column in draft.free() if column.topic == "depth" and column not in headed]
    for column in _own_name(draft, "depth") or depths if not draft.having("depth") else ():
        draft.give(column, "depth")
    if not draft.having("depth", "reading") and len(headed) >= _LEAST_SLICES:
        for column, depth in headed.items():
            draft.give(column, "reading", of=CONTENT, depth=spell(depth), spot=column.name)
    _times(draft, request, [CONTENT])
    take_ages(draft, request)
    if not draft.having("reading"):
        numeric = [c for c in draft.free(None, "value") if c.holds_numbers and not c.topic]
        content = (
            _own_name(draft, CONTENT) or [c for c in draft.free() if c.topic == CONTENT] or numeric
        )
        for column in content:
            several = len(content) > 1
            draft.give(column, "reading", spot=column.name * several, apart=several)
    for column in draft.having("reading"):
        draft.amend(column, of=CONTENT)
    _end(draft, request)


def guess_failures(draft: Draft, request: Request) -> None:
    _begin(draft, request, [])
    for role in ("last_working", "entry", "installed", "count", "celsius", "load"):
        found = draft.called(role, [*draft.free(), *draft.having("commissioned")])
        found = [
            column
            for column in found
            if column.holds_numbers or column.holds_dates or not column.filled
        ]
        draft.give_first("commissioned" if role == "installed" else role, found)
    guess_counts(draft)
    for column in draft.having("time"):
        if draft.use(column).titled:
            draft.give(column, "unknown")
    # Times in service are wanted here, whatever dates stand beside them.
    timed = [c for c in draft.free() if c.meaning == "time" or mentions(c.name, "failure")]
    ages = [c for c in timed if c.meaning == "time" and not c.holds_dates]
    ages = ages or [c for c in draft.free(None) if c.unit in TIME_UNITS and c.holds_numbers]
    dates = [c for c in timed if c.holds_dates] or [c for c in draft.free() if c.holds_dates]
    dates = [column for column in dates if column.meaning not in NO_READINGS]
    ranked = sorted(ages, key=lambda c: (c.name != "time", not role_of(c.name))) or dates
    if not draft.refuses("time"):
        draft.give_first(
            "time",
            _own_name(draft, "time")
            if _own_name(draft, "time") and (not ranked or _own_name(draft, "time")[0].filled)
            else ranked,
        )
    if len(draft.having("count")) < 2:
        guess_failed(draft, any_flags=True)
    texts = [c for c in draft.free(*NAMING_WORDS) if c.meaning != "place"]
    draft.give_first(
        "name",
        texts
        or [
            c
            for c in draft.free(None)[:1]
            if c.index == 0 and not c.holds_numbers and not c.holds_dates
        ],
    )
    apply_answers(draft)
    guess_failed(draft, any_flags=False)
    describe_times(draft)


def guess_ledger(draft: Draft, request: Request) -> None:
    _begin(draft, request, [])
    draft.give_first("price", draft.free("price"))
    currencies = (c for c in draft.free() if not c.holds_numbers and _holds_currencies(c))
    draft.give_first("currency", currencies)
    for column in draft.having("units"):
        if _holds_currencies(column):
            draft.give(column, "currency")
    if not draft.having("cost"):
        costs = [c for c in draft.free("cost") if c.holds_numbers and not c.dated]
        named = draft.called("cost", draft.free())
        dated = dated_columns(draft)
        dated = dated if len(dated) > 1 or not (costs or named) else {}
        for column in costs if dated else ():
            if mentions(column.name, "total"):
                draft.give(column, "unused")
        for column, (time, _rest) in dated.items():
            draft.give(column, "cost", time=time)
        for column in _own_name(draft, "cost") or _chief_cost(costs or named) if not dated else ():
            draft.give(column, "cost")
    if not any(draft.use(column).time for column in draft.having("cost")):
        guess_times(draft, _unit(request), needed=True)
        if len(draft.having("time")) > 1 and request.proposing:
            for column in draft.having("time"):
                if not column.holds_dates and not column.holds_years:
                    draft.give(column, "unused")
    # An "item" in a ledger is what was bought.
    machines = [
        c for c in draft.free("unit", "label") if not mentions(c.name, "describing", "bought")
    ]
    wide = [c for c in draft.free()[:1] if not draft.having("time") and not c.holds_numbers]
    if not request.by:
        draft.give_first("name", machines or wide)
    apply_answers(draft)
    for column in draft.having("cost"):
        if mentions(column.name, "thousands") and not column.unit:
            draft.amend(column, form="thousands")
        if column.dated and not draft.having("time"):
            draft.amend(column, time=draft.use(column).time or column.dated[0])
    describe_times(draft)


def _begin(draft: Draft, request: Request, names: list[str]) -> None:
    take_named(draft, request)
    take_refusals(draft, names)
    guess_marks(draft, names)
    guess_start(draft)


def _unit(request: Request) -> TimeUnit | None:
    return request.unit if request.unit_chosen else None


def _times(draft: Draft, request: Request, names: list[str]) -> None:
    """A wide table has its times in its headings, whatever other dates it holds."""
    own = [column for column in draft.free() if column.name in names]
    for column in own:
        draft.give(column, "unknown")
    dated = {time for time, _rest in dated_columns(draft).values()}
    dated |= {draft.use(column).time for column in draft.having("reading")} - {""}
    beside = own or [c for c in draft.free("value") if not c.dated and c.holds_numbers]
    if not dated or (beside and len(dated) == 1):
        guess_times(draft, _unit(request), request.history or request.proposing)
    for column in own:
        draft.release(column)


def _finish_readings(draft: Draft, request: Request, names_wanted: bool = False) -> None:
    take_ages(draft, request)
    link_visits(draft)
    guess_bounds(draft)
    _name_parameters(draft, request)
    _end(draft, request, names_wanted)
    link_visits(draft)
    number_spots(draft)


def _name_parameters(draft: Draft, request: Request) -> None:
    wanted = {measured.name: measured for measured in request.measured}
    for name in dict.fromkeys(draft.use(column).of for column in draft.having("reading")):
        own = [c for c in draft.having("reading", *LIMITS, "initial") if draft.use(c).of == name]
        lower, upper, new = ([c for c in own if draft.use(c).role == key] for key in _BOUNDS)
        measured = wanted.get(name)
        falling = measured.sign < 0 if measured and measured.sign else bool(lower) or None
        units = [unit_named(measured.unit)] if measured else []
        units += [c.unit.strip("%") or "mm" for c in lower if c.unit != "%" or draft.use(c).form]
        units += [column.unit for column in new if not (lower or upper)]
        guess_forms(draft, name, falling, next(filter(None, units), ""))
        derived = request.proposing and any(
            draft.use(c).form for c in own if draft.use(c).role == "reading"
        )
        if not name or (derived and not measured):
            sole = next(iter(wanted)) if len(wanted) == 1 else ""
            draft.rename(name, sole or default_name(draft))


def _end(draft: Draft, request: Request, names_wanted: bool = False) -> None:
    complete_choices(draft)
    guess_names(draft, bool(request.by) or not (request.proposing or names_wanted))
    apply_answers(draft)
    complete_choices(draft)
    link_signs(draft)
    describe_times(draft)


def _own_name(draft: Draft, role: str) -> list[Column]:
    """A column that bears the role's own name was chosen for it."""
    return [column for column in draft.columns if column.name == role and draft.is_free(column)]


def _heading_depth(heading: str) -> float | None:
    found = SLICE.search(heading)
    if not found or re.search(r"\d{4}", heading) or role_of(heading):
        return None
    lead, scale = heading[: found.start()].strip(), conversion(unit_named(found[3]), "mm")
    if not (found[2] or scale or not lead) or topic_of(lead) not in (None, CONTENT, "depth"):
        return None
    ends = [parse_number(end) or 0 for end in found.groups()[:2] if end]
    return sum(ends) / len(ends) * (scale[0] if scale else 1)


def _holds_currencies(column: Column) -> bool:
    signs = [known_unit(text) in CURRENCIES for text in column.sample]
    return column.meaning == "currency" or (bool(signs) and 2 * sum(signs) >= len(signs))


def _chief_cost(costs: list[Column]) -> list[Column]:
    """The largest, which is the total if there is one. The audit asks whether to add the rest."""
    usual = [column for column in costs if mentions(column.name, "total") or role_of(column.name)]
    return sorted(usual or costs, key=lambda column: -middle(np.abs(column.numbers)))[:1]
