"""An inspection that is to be typed, and taking one out again."""

import datetime

import numpy as np

from resurs_app.forms import Entry
from resurs_app.language import _
from resurs_app.mapping.mapped import mapped
from resurs_app.messages import UserError
from resurs_app.project.editing import with_value
from resurs_app.project.importing import latest_date, reopened
from resurs_app.project.intake import table_destination
from resurs_app.project.term import with_term_pinned
from resurs_app.register.cells.units import stated_unit
from resurs_app.register.elements import filled_down
from resurs_app.register.rows import filled_rows
from resurs_app.stored.shape import StoredTable
from resurs_app.tables.table import Table
from resurs_app.tables.uses import NAMING


def with_blank_inspection(project: Entry, name: str, day: datetime.date) -> Entry:
    """A source of its own, with a row for every element and nothing read yet."""
    destination = table_destination(project, name)
    state = reopened(project, destination.field, destination.entry)
    table = state.table()
    table = mapped(table, destination.field.kind.guess, state.request(table))
    if not table.having("reading"):
        raise UserError("no_readings", _("This table holds no readings. Type new rows into it."))
    stored = {key: value for key, value in state.stored.items() if key not in ("table", "mapping")}
    stored["added"] = [*stored.get("added", ()), _blank(table, day)]
    return latest_date(with_value(with_term_pinned(project), ("tables", name), stored), day)


def without_source(project: Entry, name: str, source: int) -> Entry:
    """`source` is one of those that were added, from 1."""
    added = project["tables"][name]["added"]
    changed: Entry = with_value(
        project, ("tables", name, "added"), [*added[: source - 1], *added[source:]] or None
    )
    return changed


def _blank(table: Table, day: datetime.date) -> StoredTable:
    naming, rows = table.having(*NAMING, "depth"), np.flatnonzero(filled_rows(table))
    names = dict.fromkeys(
        zip(*(filled_down(table, index, rows, []) for index in naming), strict=True)
    )
    roles: list[StoredTable] = [
        {
            "column": table.columns[i],
            "role": table.uses[i].role,
            "of": table.columns[i] * (table.uses[i].role in NAMING),
        }
        for i in naming
    ]
    roles.append({"column": _("Inspection date"), "role": "time", "titled": True})
    readings = {}
    for index in (index for index in table.having("reading") if table.uses[index].form != "pit"):
        use = table.uses[index]
        unit = "" if "share" in use.form else stated_unit(table, index)
        heading = f"{use.of} {use.spot}".strip()
        details = {
            "of": use.of,
            "unit": unit,
            "spot": use.spot,
            "depth": use.depth,
            "apart": use.apart,
        }
        readings[heading] = {"column": heading, "role": "reading", **details}
    roles += readings.values()
    return {
        "columns": [role["column"] for role in roles],
        "rows": [[*own, day.isoformat()] for own in names or [()]],
        "roles": [{key: value for key, value in role.items() if value} for role in roles],
        "row_roles": {},
    }
