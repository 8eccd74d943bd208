"""The audit of failure records, ledgers and cores."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import combinations

import numpy as np

from resurs_app.language import _, say
from resurs_app.language.vocabulary import mentions
from resurs_app.mapping.audit.doubts import Doubt, about_column, about_role
from resurs_app.mapping.audit.numbers import is_something_else
from resurs_app.mapping.evidence import Column, middle
from resurs_app.mapping.guess.tables import CURRENCIES
from resurs_app.messages import Message, Reply
from resurs_app.register.elements import numbered
from resurs_app.register.faults import leaving_out, question, value_subject
from resurs_app.register.records.cost_periods import Periods
from resurs_app.register.records.failures import Failures
from resurs_app.register.records.ledger import LAST_PERIOD, Ledger, cost_currencies, rate_subject
from resurs_app.register.records.meters import METER, REPEATED
from resurs_app.register.register import Register
from resurs_app.tables.table import Table, quoted
from resurs_app.tables.units import THOUSAND
from resurs_engine.grouped import greatest

_OF_A_COST = (0.01, 30)  # times the cost
_MOST_PARTS = 8
_FAR_LIMIT = 100  # times the greatest cost


def _left_out(columns: Sequence[Column]) -> list[Column]:
    uses = ((column, column.table.uses[column.index]) for column in columns)
    return [c for c, use in uses if use.role == "unknown" and not use.titled and c.filled]


def audit_failures(columns: Sequence[Column], units: Failures, began: bool) -> Iterator[Doubt]:
    """A late start of the records, a count or an earlier inspection all shorten the life."""
    table = columns[0].table
    lacking = [role for role in ("entry", "last_working") if not table.having(role)]
    for column in _left_out(columns):
        if column.holds_dates or column.holds_years:
            roles = [role for role in lacking if not (began and role == "entry")]
            if roles and table.having("commissioned") and column.meaning != "derived":
                doubt = about_role(
                    column, roles, _("Its dates may shorten the lives."), "unused_dates"
                )
                yield Doubt(doubt, since=2 if "entry" in roles else 3)
        elif column.holds_numbers and not is_something_else(column):
            within = not (column.numbers[units.rows] > np.fmax(units.time, 0) * 1.001).any()
            roles = ["commissioned"] * (within and not table.having("commissioned"))
            roles += lacking * within + ["count"] * (column.is_whole and not table.having("count"))
            if roles and not (column.is_whole and middle(column.numbers) > 10_000 and not within):
                yield Doubt(about_role(column, roles, _("Its numbers may shorten the lives.")))
    unnamed = len(table.origins) > 1 and not table.having("name")
    if unnamed and REPEATED not in table.meanings and (units.failed == 0).any():
        text = _(
            "The units have no names, so one that an earlier sheet lists as working cannot be "
            "found again. Do the sheets list different units? If not, keep the latest sheet alone."
        )
        doubt = Message("units_unnamed", text, (table.key,))
        yield Doubt(question(doubt, table, REPEATED, {"several": _("Several units")}))
    if REPEATED not in table.meanings and units.entry is None:
        naming = [columns[index] for index in table.having("name")]
        others = [c for c in _left_out(columns) if not c.holds_numbers and c.meaning is None]
        found = (_listed_again(column, units, column in naming) for column in (*naming, *others))
        yield from filter(None, [_metered(units) or next(filter(None, found), None)])


def _metered(units: Failures) -> Doubt | None:
    """A meter read at each repair would count as ever longer lives."""
    if not units.may_be_metered:
        return None
    rows: dict[str, list[int]] = defaultdict(list)
    for row, name in enumerate(units.unit_names):
        rows[name].append(row)
    repeated = {name: own for name, own in rows.items() if name and len(own) > 1}
    steps = [np.sign(np.diff(units.time[own])) for own in repeated.values()]
    signs = set(np.concatenate([[], *steps]).tolist())
    mended = [
        name
        for name, own in repeated.items()
        if (units.time[own][units.failed[own] == 1] < units.time[own].max()).any()
    ]
    if not mended or signs >= {1, -1} or not any(signs):
        return None
    text = say(
        "“{name}” is listed again after a failure. What are its times?", name=quoted(mended[0])
    )
    answers = {
        METER: _("Readings of its meter, from new"),
        "several": _("Each is a life of its own"),
    }
    doubt = Message("unit_listed_again", text, (units.table.key,))
    return Doubt(question(doubt, units.table, REPEATED, answers), warns=bool(units.failed.all()))


def _listed_again(column: Column, units: Failures, named: bool) -> Doubt | None:
    """A unit that is listed as working every year would count as so many survivors."""
    table, rows = column.table, units.rows.tolist()
    starts = [table.texts(index) for index in table.having("commissioned")]
    names = [column.texts[row] or row for row in rows]
    unit = numbered(
        [(name, *(own[row] for own in starts)) for name, row in zip(names, rows, strict=True)]
    )
    time = units.ages
    last = time == greatest(time, unit, len(unit))[unit]
    sizes, working = np.bincount(unit), np.bincount(unit, units.failed == 0)
    early = np.bincount(unit, (units.failed == 1) & ~last)
    listed = (sizes > 1) & (working > 0) & (early == 0) & (np.bincount(unit, last) == 1)
    suspect = (
        (listed | (working > 1)).any()
        if named
        else listed.sum() > 1 and (listed == (sizes > 1)).all()
    )
    earlier = np.flatnonzero((units.failed == 0) & ~last & (sizes > 1)[unit])
    if not suspect or not earlier.size:
        return None
    text = say(
        "“{name}” is listed {count} times. Are these looks at one unit, or several units?",
        name=quoted(names[earlier[0]]),
        count=int(sizes[unit[earlier[0]]]),
    )
    doubt = Message("unit_listed_again", text, (table.key, rows[earlier[0]], column.index))
    doubt = question(doubt, table, REPEATED, {"several": _("Several units")})
    one = replace(
        leaving_out(table, units.rows[earlier].tolist()), label=_("One unit: keep its last row")
    )
    return Doubt(replace(doubt, replies=(one, *doubt.replies)))


def audit_ledger(columns: Sequence[Column], ledger: Ledger, register: Register) -> Iterator[Doubt]:
    table, spare = register.table, _left_out(columns)
    cost = middle(np.abs(ledger.amounts))
    numeric = [column for column in spare if column.holds_numbers and not column.holds_years]
    sized = [column for column in numeric if _may_be_cost(column, cost)]
    parts = _parts_of(np.abs(ledger.amounts), sized[:_MOST_PARTS])
    for column in (column for column in sized if column not in parts):
        text = say(
            "Is the column “{column}” a further cost, to be added?", column=quoted(column.name)
        )
        answers = {"cost": _("Yes, add it"), "other": _("No, it is something else")}
        yield Doubt(about_column(column, "role", "column_in_doubt", text, answers))
    for column in spare:
        kinds = len(set(column.texts) - {None})
        if (
            (column.holds_numbers and not column.is_whole)
            or column.holds_dates
            or column in sized
            or column.is_serial
        ):
            continue
        if column.meaning is None and 1 < kinds <= len(table) / 3:
            beside = column.index - 1 in table.having("cost") and max(map(len, column.sample)) < 6
            roles = ["currency"] * beside + ["name"] * (not table.having("name"))
            if roles:
                stake = _("The costs of different machines or currencies must not be added up.")
                yield Doubt(about_role(column, roles, stake))
    for index in table.having("currency"):
        yield from _currencies(table, columns[index].texts, index)
    yield from _currencies(table, cost_currencies(table), table.having("cost")[0])
    yield from _hidden_totals(ledger, table)


def _may_be_cost(column: Column, cost: float) -> bool:
    """Money may be in thousands, or in another currency, so its size proves nothing."""
    if column.unit:
        return column.unit.removeprefix(THOUSAND) in CURRENCIES
    if column.meaning == "cost" or mentions(column.name, "thousands"):
        return True
    size = middle(np.abs(column.numbers[column.numbers != 0]))
    return not is_something_else(column) and _OF_A_COST[0] <= size / (cost or 1) <= _OF_A_COST[1]


def _parts_of(total: np.ndarray, columns: Sequence[Column]) -> set[Column]:
    """The columns that add up to the cost already."""
    paid = ~np.isnan(total)
    sets = (own for size in range(len(columns), 0, -1) for own in combinations(columns, size))
    sums = ((own, np.nansum([np.abs(c.numbers) for c in own], axis=0)) for own in sets)
    return next(
        (set(own) for own, s in sums if np.allclose(s[paid], total[paid], rtol=1e-3)), set()
    )


def _currencies(table: Table, names: Sequence[str | None], index: int) -> Iterator[Doubt]:
    counts = Counter(filter(None, names))
    unrated = [
        name for name, _count in counts.most_common() if rate_subject(name) not in table.meanings
    ]
    for name in unrated[1:]:
        text = say(
            "The costs are in more than one currency. How many {main} is one {other}?",
            main=quoted(unrated[0]),
            other=quoted(name),
        )
        field = table.key, min(names.index(name), len(table) - 1), index
        doubt = question(
            Message("currencies", text, field),
            table,
            rate_subject(name),
            {"1": _("They are the same")},
        )
        typed = replace(doubt.replies[0], label=_("Type the rate…"), value="NUMBER", prompt=text)
        yield Doubt(replace(doubt, replies=(typed, *doubt.replies)))


def _hidden_totals(ledger: Ledger, table: Table) -> Iterator[Doubt]:
    """A total that no word gives away is the sum of all the rows since the last, or of its year."""
    if "totals" in table.meanings or not ledger.times.axis.dated:
        return
    rows, run, count, year = [], 0.0, 0, None
    days = {time: ledger.times.axis.day(time) for time in np.unique(ledger.times.values).tolist()}
    for row, (amount, time) in enumerate(
        zip(ledger.amounts.tolist(), ledger.times.values.tolist(), strict=True)
    ):
        if not (day := days.get(time)) or np.isnan(amount):
            continue
        if count > 1 and abs(amount - run) < 0.006 and day.year == year:
            rows.append(row)
            run, count = 0.0, 0
        else:
            run, count = (run + amount, count + 1) if day.year == year else (amount, 1)
        year = day.year
    if rows:
        text = say(
            "The cost in row {row} is the sum of those above it. Is it a total?",
            row=str(table.lines[rows[0]]),
        )
        doubt = Message("total_in_doubt", text, (table.key, rows[0], table.having("cost")[0]))
        doubt = question(doubt, table, "totals", {"data": _("Data like the rest")})
        yield Doubt(replace(doubt, replies=(leaving_out(table, rows), *doubt.replies)))


def audit_last_period(table: Table, ledger: Ledger, periods: Periods) -> Iterator[Doubt]:
    """Half a year's costs, taken for a year's, flatten the trend."""
    if LAST_PERIOD not in table.meanings and ledger.is_open(periods):
        period = periods.axis.name(float(periods.time.max()))
        text = say("The period {period} is not over yet. Is its cost complete?", period=period)
        answers = {"leave_out": _("No, leave that period out"), "complete": _("Yes, use it")}
        doubt = Message("unfinished_period", text, (table.key,))
        yield Doubt(question(doubt, table, LAST_PERIOD, answers))


def audit_cost_limit(table: Table, periods: Periods, limit: float) -> Iterator[Doubt]:
    """Costs in thousands never reach a limit that is typed in full."""
    index = table.having("cost")[0]
    subject, heading = value_subject(table, index, "limit"), table.heading(index)
    if not limit > _FAR_LIMIT * periods.cost.max(initial=0) > 0 or subject in table.meanings:
        return
    text = say(
        "The limit is far above the costs in “{column}”. Are those in thousands?",
        column=quoted(heading),
    )
    doubt = question(
        Message("unit_in_doubt", text, ("limit",)), table, subject, {"reading": _("It is right")}
    )
    label = say("Yes, make the limit {limit:exact}", limit=limit / 1000)
    scaled = Reply(label, {("limit",): limit / 1000}, value="thousands")
    since = 1 if mentions(heading, "thousands") else 3
    yield Doubt(replace(doubt, replies=(scaled, *doubt.replies)), since=since)


def audit_cores(columns: Sequence[Column]) -> Iterator[Doubt]:
    """Any number that is not accounted for may be a thinner cover, or more of the profile."""
    for column in _left_out(columns):
        known = column.meaning in ("commissioned", "average") or is_something_else(column)
        if column.holds_numbers and not column.holds_years and not known:
            stake = _("Its numbers may shorten the lives.")
            yield Doubt(about_role(column, ["cover", "critical", "depth", "reading"], stake))
