"""What a newly imported table suggests: its parameters, their limits, and its elements."""

from collections.abc import Collection
from dataclasses import dataclass
from typing import Any

import numpy as np

from resurs_app.language import _
from resurs_app.register.columns import (
    NAMING_ROLES,
    Purpose,
    best_matches,
    is_filled,
    labels,
    purpose_of,
    topic_of,
)
from resurs_app.register.elements import filled_down, numbered
from resurs_app.register.failure_flags import tells_of_failure
from resurs_app.register.rows import filled_rows, tidy
from resurs_app.register.times import holds_dates
from resurs_app.register.units import stated_unit, unit_named, unit_text, units_columns
from resurs_app.register.unused import is_measurement
from resurs_app.register.values import holds_numbers
from resurs_app.register.wide_headings import dated_headings, is_spot, quantity_of, spot_of
from resurs_app.tables.body import UNNAMED
from resurs_app.tables.headings import fold, role_of
from resurs_app.tables.numbers import parse_number
from resurs_app.tables.table import Table
from resurs_app.tables.units import split_unit

# A logger's dozens of channels would be more work to delete than the few wanted are to type.
_MOST_OFFERED = 6
_LIMIT_KEYS = ("lower_limit", "upper_limit")

Row = dict[str, Any]


@dataclass(frozen=True)
class Proposal:
    """In the project file's own terms."""

    parameters: list[Row]
    by: str | list[str] | None = None
    commissioned: str | None = None

    def completed(self, row: Row) -> Row:
        """A parameter's row with the proposed columns, where nothing is typed in their place."""
        name = str(row.get("name", ""))
        same = [p for p in self.parameters if best_matches(name, [p["name"]])]
        if not same:
            return row
        has_limit = any(key in row for key in _LIMIT_KEYS)
        return {k: v for k, v in same[0].items() if not (has_limit and k in _LIMIT_KEYS)} | row


def propose(given: Table) -> Proposal:
    if not len(given):
        return Proposal([])
    tidied = tidy(given)
    table = tidied.table
    dated = dated_headings(table)
    others = [i for i in range(len(table.columns)) if i not in dated and is_filled(table, i)]
    purposes = {index: purpose_of(table.heading(index)) for index in others}
    if cover := _cover_columns(table, others):
        purposes[cover[0]] = "upper_limit"
    quantities = _dated_quantities(dated) if dated else _quantities(table, purposes)
    parameters = []
    for name, columns in quantities.items() if len(quantities) <= _MOST_OFFERED else ():
        own = {
            i: p
            for i, p in purposes.items()
            if p and i not in cover and _belongs(table, i, name, list(quantities))
        }
        if cover and topic_of(name) == "carbonation":
            own[cover[0]] = "upper_limit"
        row = _parameter(table, name, columns, own)
        # Headings that are only dates leave it unsaid what falls from a nominal to a least value.
        is_wall = "lower_limit" in row and unit_named(row.get("unit", "mm")) in ("mm", "in")
        parameters.append(
            row | {"name": _("Thickness")} if name == _("Reading") and is_wall else row
        )
    start = next((i for i in others if purposes[i] == "commissioned"), None)
    plain = [i for i in others if not purposes[i] and i not in units_columns(table)]
    by = [table.columns[index] for index in _naming(table, plain, bool(dated))]
    return Proposal(
        parameters,
        by if len(by) > 1 else next(iter(by), None),
        None if start is None else table.columns[start],
    )


def elements_by(table: Table, others: Collection[int]) -> str | list[str] | None:
    """The columns that name the elements, where the `others` are known to hold something else."""
    table = tidy(table).table
    plain = [i for i in range(len(table.columns)) if i not in others and is_filled(table, i)]
    named = _naming(table, plain, False) or [i for i in plain if not holds_numbers(table, i)][:1]
    by = [table.columns[index] for index in named if not holds_dates(table, index)]
    return by if len(by) > 1 else next(iter(by), None)


def is_ledger(table: Table) -> bool:
    return bool(best_matches("cost", table.columns))


def is_failure_record(table: Table) -> bool:
    if best_matches("last_working", table.columns):
        return True
    return bool(best_matches("time", table.columns)) and any(map(tells_of_failure, table.columns))


def is_log(table: Table) -> bool:
    """Whether the table follows its elements through several inspections."""
    if len({time for time, _rest in dated_headings(table).values()}) > 1:
        return True
    times = best_matches("time", table.columns)
    if not times or best_matches("cost", table.columns) or not (by := propose(table).by):
        return False
    owners = [
        labels(table, i)
        for name in ([by] if isinstance(by, str) else by)
        for i in best_matches(name, table.columns)
    ]
    visits = set(zip(labels(table, times[0]), *owners, strict=True))
    return len(visits) >= 2 * len({visit[1:] for visit in visits})


def _cover_columns(table: Table, columns: list[int]) -> list[int]:
    """Beside carbonation, the cover is its limit."""
    if "carbonation" not in map(topic_of, table.columns):
        return []
    return [i for i in columns if topic_of(table.columns[i]) == "cover" and holds_numbers(table, i)]


def _dated_quantities(dated: dict[int, tuple[str, str]]) -> dict[str, list[int]]:
    found: dict[str, list[int]] = {}
    for index, (_time, rest) in dated.items():
        _gather(found, "" if is_spot(rest) and len(rest) != 2 else quantity_of(rest), index)
    bare = found.pop("", [])
    if len(found) == 1:
        next(iter(found.values())).extend(bare)
    return found or {_("Reading"): bare}


def _quantities(table: Table, purposes: dict[int, Purpose | None]) -> dict[str, list[int]]:
    headings = {
        index: table.columns[index]
        for index, purpose in purposes.items()
        if not purpose
        and role_of(table.columns[index]) in (None, "value")
        and is_measurement(table, index)
    }
    stems = [fold(quantity_of(heading)) for heading in headings.values()]
    found: dict[str, list[int]] = {}
    for (index, heading), stem in zip(headings.items(), stems, strict=True):
        if UNNAMED.fullmatch(heading):
            if index - 1 not in headings or not found:
                _gather(found, heading, index)
        elif heading.isdecimal():
            _gather(found, _("Reading"), index)
        else:
            _gather(
                found,
                quantity_of(heading) if stems.count(stem) > 1 else split_unit(heading)[0],
                index,
            )
    return found


def _gather(found: dict[str, list[int]], name: str, index: int) -> None:
    found.setdefault(next((n for n in found if fold(n) == fold(name)), name), []).append(index)


def _belongs(table: Table, index: int, name: str, names: list[str]) -> bool:
    """With several parameters, a column of limits must name its own."""
    words = table.heading(index).replace(",", " ").split()
    named = any(spot_of(" ".join(words[start:]), name) is not None for start in range(len(words)))
    return (named or len(names) == 1) and holds_numbers(table, index)


def _parameter(table: Table, name: str, columns: list[int], purposes: dict[int, Purpose]) -> Row:
    row: Row = {"name": name}
    for index in [*columns, *(i for i, purpose in purposes.items() if purpose != "derived")]:
        written = table.units.get(table.columns[index]) or split_unit(table.heading(index))[1]
        if (unit := stated_unit(table, index)) or (
            written and index in columns and "," in table.heading(index)
        ):
            row["unit"] = written if not unit or unit_named(written) == unit else unit_text(unit)
            break
    initial = next((index for index, purpose in purposes.items() if purpose == "initial"), None)
    for index, purpose in purposes.items():
        if purpose == "limit":
            # Wear runs from the value when new, or else from most readings, towards the limit.
            start = _median(table, columns if initial is None else [initial])
            purpose = "lower_limit" if _median(table, [index]) < start else "upper_limit"
        if purpose in (*_LIMIT_KEYS, "initial"):
            row.setdefault(purpose, table.columns[index])
    return row


def _median(table: Table, columns: list[int]) -> float:
    numbers = (parse_number(text or "") for index in columns for text in labels(table, index))
    return float(np.median([number for number in numbers if number is not None] or [0]))


def _naming(table: Table, columns: list[int], wide: bool) -> list[int]:
    """The fewest columns that tell the elements apart, from the widest thing named inwards."""
    roles = {index: role_of(table.heading(index)) for index in columns}
    usual = [i for role in NAMING_ROLES for i in columns if roles[i] == role]
    timed = wide or any(roles[i] == "time" or holds_dates(table, i) for i in columns)
    if not usual and timed:
        usual = [i for i in columns if not roles[i] and not holds_dates(table, i)][:1]
        usual = [i for i in usual if wide or not holds_numbers(table, i)]
    rows = np.flatnonzero(filled_rows(table))
    chosen: list[int] = []
    count = 1
    for index in usual:
        # The spots of one inspection are its readings; so are specimens with a row each.
        if not timed and chosen and roles[index] == "spot":
            break
        names = zip(*(filled_down(table, i, rows, []) for i in (*chosen, index)), strict=True)
        finer = int(numbered(list(names)).max()) + 1
        if finer > count and (wide or not timed or finer < len(rows)) and count < 0.95 * len(rows):
            chosen, count = [*chosen, index], finer
    # Between a line and its point, "Elbow" describes rather than names, and is often respelt.
    plain = [index for index in usual if roles[index] != "element"]
    if wide and plain and roles[plain[-1]] in ("label", "spot") and roles[plain[0]] == "line":
        names = zip(*(filled_down(table, index, rows, []) for index in plain), strict=True)
        if len(set(names)) == count and any(roles[index] == "element" for index in chosen):
            return plain
    return chosen
