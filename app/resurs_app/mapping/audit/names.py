"""Whether the names part the readings rightly, and whether dates that are left out bear on them."""

from collections.abc import Iterator, Sequence
from itertools import product

import numpy as np

from resurs_app.language import _, say
from resurs_app.mapping.audit.doubts import Doubt, about_column, about_role, is_answered
from resurs_app.mapping.evidence import Column
from resurs_app.mapping.guess.headings import NAMING_WORDS
from resurs_app.messages import Message
from resurs_app.register.elements import filled_down, name_key, numbered, paired
from resurs_app.register.faults import question
from resurs_app.register.naming import SPELLINGS
from resurs_app.register.register import Register
from resurs_app.tables.dates import meanings, parse_year
from resurs_app.tables.table import quoted
from resurs_app.tables.uses import LIMITS


def audit_spellings(register: Register) -> Iterator[Doubt]:
    """One element under two spellings has two short records, each too hopeful."""
    table, elements = register.table, register.elements
    if SPELLINGS in table.meanings or not register.timed or len(elements.owner_names) < 2:
        return
    owner = elements.owners[elements.of_reading][register.read]
    visits = np.unique(register.time[register.read], return_inverse=True)[1]
    counts = np.bincount(
        owner[np.unique(paired(owner, visits), return_index=True)[1]],
        minlength=len(elements.owner_names),
    )
    first: dict[tuple[str, ...], str] = {}
    # Those that were read every time have no other spelling.
    names = [
        elements.owner_names[n] for n in np.flatnonzero(counts <= visits.max(initial=0)).tolist()
    ]
    pairs = [
        (old, name) for name in names if (old := first.setdefault(name_key(name), name)) != name
    ]
    if pairs:
        text = say(
            "Are “{first}” and “{second}” one element? Pairs of names that are spelt alike: "
            "{count}.",
            first=quoted(pairs[0][0]),
            second=quoted(pairs[0][1]),
            count=len(pairs),
        )
        answers = {"same": _("Yes, join their readings"), "different": _("No, keep them apart")}
        yield Doubt(question(Message("spelt_alike", text, (table.key,)), table, SPELLINGS, answers))


def audit_groups(columns: Sequence[Column], register: Register) -> Iterator[Doubt]:
    """Point 1 of one line and point 1 of another must not pass for one point read twice."""
    table, layout = register.table, register.layout
    first = min(table.having("name"), default=len(columns))
    for column in columns if register.timed and len(table.origins) < 2 else ():
        use = table.uses[column.index]
        outer = (
            use.titled
            or (column.index < first and column.meaning is None)
            or column.meaning in NAMING_WORDS[:2]
        )
        if use.role != "unknown" or not outer or column.holds_dates or column.is_serial:
            continue
        if is_answered(column, "role"):
            continue
        if column.holds_numbers and (use.titled or not column.is_whole):
            continue
        codes = numbered(filled_down(table, column.index, layout.filled, []))[layout.at].astype(
            float
        )
        codes[~register.read] = np.nan
        split = register.least(codes) < register.greatest(codes)
        nameless = first == len(columns) and not column.holds_numbers
        if split.any() and (
            use.titled or nameless or 2 * (np.nanmax(codes) + 1) <= len(layout.filled)
        ):
            text = say(
                "The readings of {name} stand under more than one “{column}”. Are they of one "
                "element?",
                name=register.elements.names[int(split.argmax())] or _("the table"),
                column=quoted(column.name),
            )
            answers = {"again": _("Yes, it was read again"), "name": _("No, each has its own")}
            yield Doubt(about_column(column, "role", "groups_in_doubt", text, answers))


def audit_nominals(columns: Sequence[Column], register: Register) -> Iterator[Doubt]:
    """One row's limit would serve for another of the same name, but of another size."""
    table, owner = register.table, register.elements.of_reading
    if len(table.origins) > 1:
        return
    latest = ~(register.time < register.last_times[owner])
    for new, limit in product(table.having("initial"), table.having(*LIMITS)):
        if table.uses[new].of != table.uses[limit].of or is_answered(columns[limit], "shared"):
            continue
        sizes, limits = (columns[index].numbers[register.rows] for index in (new, limit))
        typed = register.greatest(np.where(np.isnan(limits), np.nan, sizes))
        blank = register.greatest(np.where(latest & np.isnan(limits), sizes, np.nan))
        if unlike := np.flatnonzero(blank > typed).tolist():
            text = say(
                "The rows of {name} differ in their value when new, and a greater one has no "
                "limit. Give it one, or a name of its own.",
                name=register.elements.names[unlike[0]] or _("the table"),
            )
            answers = {"same": _("The limit is the same for all")}
            doubt = about_column(columns[limit], "shared", "limit_shared", text, answers)
            yield Doubt(doubt, unlike, warns=True)


def audit_dates(columns: Sequence[Column], register: Register) -> Iterator[Doubt]:
    """A start of service or a replacement that is left out lowers the rate."""
    table, request = register.table, register.request
    started = bool(request.commissioned or request.age or table.having("commissioned"))
    days = [
        day
        for time in (np.fmin.reduce(register.time, initial=np.inf), register.final_time)
        if (day := register.axis.day(time))
    ]
    for column in columns:
        if table.uses[column.index].role != "unknown" or not (
            column.holds_dates or column.holds_years
        ):
            continue
        if column.meaning in ("derived", "foreign", "numbering") or (
            column.meaning == "time" and register.layout.dated
        ):
            continue
        moments = [max(meanings(t).values(), default=None) or parse_year(t) for t in column.sample]
        own = [moment.date() for moment in moments if moment]
        roles = []
        if not register.timed:
            roles = ["time", "commissioned"]
        elif own and len(days) == 2:
            has_new = table.having("initial") or any(
                m.initial is not None for m in request.measured
            )
            roles += ["commissioned"] * bool(max(own) < days[0] and not started and has_new)
            titled = table.uses[column.index].titled
            within = any(days[0] < day < days[1] for day in own) or (started and min(own) < days[0])
            roles += ["replaced"] * bool(within and not titled and column.meaning != "commissioned")
            # Dates after all those that are used may be those of the latest readings.
            rival = register.time_column is not None and min(own) > days[1] and not titled
            roles += ["time"] * rival
        if roles:
            yield Doubt(about_role(column, roles, _("Its dates may shorten the lives.")))
