"""What was understood of a table, in plain words, for the user to hold against the sheet."""

import numpy as np

from resurs_app.language import _, formats, say
from resurs_app.mapping.audit.standing import Standing
from resurs_app.register.cells.units import unit_text
from resurs_app.register.columns import FromColumn, labels
from resurs_app.register.records.failures import Failures
from resurs_app.register.register import Register
from resurs_app.register.request import Given
from resurs_app.register.timing.visits import rounds
from resurs_app.tables.table import Table, listed, quoted
from resurs_app.tables.uses import FORMS, ROLES

_SHOWN_ROLES = (
    "commissioned",
    "cost",
    "depth",
    "cover",
    "critical",
    "failed",
    "last_working",
    "entry",
    "count",
)


def read_back(found: Register | Failures) -> list[str]:
    if isinstance(found, Failures):
        count = np.ones(len(found.rows)) if found.count is None else found.count
        failed = int((count * found.failed).sum())
        text = say(
            "Lives: {count}. Failed: {failed}; still working: {working}.",
            count=int(count.sum()),
            failed=failed,
            working=int(count.sum()) - failed,
        )
        return [text, *_columns(found.table, ("time", *_SHOWN_ROLES))]
    parameters = [line for m in found.request.measured for line in _parameter(Standing(found, m))]
    return [*_elements(found), *_times(found), *parameters, *_columns(found.table, _SHOWN_ROLES)]


def _elements(register: Register) -> list[str]:
    table, count = register.table, len(register.elements.owner_names)
    names = [
        f"{quoted(table.columns[index])} ({len(set(labels(table, index)) - {None})})"
        for index in register.naming.by
    ]
    if not names:
        return [say("Elements: {count}.", count=len(register.elements))]
    lines = [say("Elements: {count}, named by {columns}.", count=count, columns=names)]
    if spots := [spot for spot in dict.fromkeys(register.naming.spots) if spot]:
        lines.append(say("Spots within them: {spots}.", spots=listed(spots, 8)))
    return lines[: 1 if register.layout.apart else 2]


def _times(register: Register) -> list[str]:
    time, axis = register.time[register.read], register.axis
    time = time[~np.isnan(time)]
    if not time.size:
        return []
    first, last = (axis.name(float(end)) for end in (time.min(), time.max()))
    span = first if first == last else formats.span(first, last)
    span = span if axis.dated else f"{span} {axis.unit.label}"
    if not register.values:
        return [say("Rows: {count}, over {span}.", count=time.size, span=span)]
    visits = np.unique(rounds(time, axis.unit.days or 1) if axis.dated else time)
    return [say("Inspections: {count} ({span}).", count=visits.size, span=span)]


def _parameter(standing: Standing) -> list[str]:
    measured, register = standing.measured, standing.register
    name = ", ".join(filter(None, [measured.name, standing.unit and unit_text(standing.unit)]))
    way = {-1: _("falls with wear"), 1: _("rises with wear")}.get(measured.sign)
    forms = {register.table.uses[index].form for index in standing.columns} - {""}
    parts = [way, *(say("written as {what}", what=_(FORMS[form])) for form in sorted(forms))]
    parts += [
        f"{_(ROLES[key]).lower()}: {_given(given)}"
        for key in ("initial", "upper_limit", "lower_limit")
        if (given := getattr(measured, key)) is not None
    ]
    table = register.table
    limits = (table.uses[index] for index in table.having("lower_limit"))
    parts += [
        _(FORMS[use.form])
        for use in limits
        if use.form in FORMS and use.form and use.of == measured.name
    ]
    lines = [
        f"{name}: {'; '.join(filter(None, parts))}."
        if any(parts)
        else say("Readings: {name}.", name=name)
    ]
    if np.isnan(standing.limit).all():
        return lines
    with np.errstate(all="ignore"):
        share = standing.margin / np.abs(standing.limit)
    if not np.isnan(share).all():
        worst = int(np.nanargmin(share))
        text = say(
            "Nearest to its limit, or furthest past it: {name}, with {value:exact} against "
            "{limit:exact}.",
            name=register.elements.names[worst] or measured.name,
            value=float(f"{standing.worst[worst]:.6g}"),
            limit=float(f"{standing.limit[worst]:.6g}"),
        )
        lines.append(text)
    lacking = np.isnan(standing.limit) & ~np.isnan(standing.worst)
    if blank := len(set(register.elements.owners[lacking].tolist())):
        lines.append(say("Elements without a limit: {count}.", count=blank))
    return lines


def _given(given: Given) -> str:
    if isinstance(given, float) and np.isnan(given):
        return _("by a rule")
    return (
        say("“{text}”", text=quoted(given.name))
        if isinstance(given, FromColumn)
        else formats.exact(given)
    )


def _columns(table: Table, roles: tuple[str, ...]) -> list[str]:
    found = (
        (role, [_shown(table, index) for index in table.having(role)])
        for role in (*roles, "unknown", "unused")
    )
    return [f"{_(ROLES[role])}: {listed(names, 8)}." for role, names in found if names]


def _shown(table: Table, index: int) -> str:
    """A fact of the title is told by its value."""
    use, name = table.uses[index], table.columns[index]
    values = set(filter(None, labels(table, index))) if use.titled else ()
    if len(values) != 1:
        return name
    value = formats.local_dates(min(values))
    return f"{name}: {value}" if use.role in ("unknown", "unused") else value
