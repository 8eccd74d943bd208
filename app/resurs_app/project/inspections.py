"""Next year's job: a new inspection added to one of the project's tables."""

import datetime
from collections.abc import Sequence

from resurs_app.forms import Entry
from resurs_app.forms.names_and_dates import column_list
from resurs_app.forms.table import first_rows
from resurs_app.project.named_tables import users_of
from resurs_app.register.corrections import Correction, corrections, with_corrections
from resurs_app.register.merging import needs_date, with_blank_inspection, with_inspection
from resurs_app.register.proposal import propose
from resurs_app.register.stored import StoredTable
from resurs_app.tables.dates import parse_date


def disagreements(project: Entry, name: str, new: StoredTable) -> list[Correction]:
    return corrections(project["tables"][name], new, _naming_columns(project, name))


def with_new_inspection(
    project: Entry,
    name: str,
    new: StoredTable | None,
    day: datetime.date | None,
    accepted: Sequence[Correction] = (),
) -> Entry:
    """`new` is the inspection's own table, or None to type its readings on `day`."""
    table, by = project["tables"][name], _naming_columns(project, name)
    if new is None:
        assert day is not None
        table = with_blank_inspection(table, by, day)
    else:
        table = with_inspection(
            with_corrections(table, accepted), new, by, day if needs_date(new) else None
        )
    project = {**project, "tables": {**project["tables"], name: table}}
    # Lives must not go on being judged from last year's date.
    inspected = parse_date(str(project.get("date", "")))
    if day and inspected and inspected.date() < day:
        return {**project, "date": day.isoformat()}
    return project


def _naming_columns(project: Entry, name: str) -> list[str]:
    """The finest split that the table suggests or an analysis uses."""
    used = [column_list(entry.get("by")) for entry in users_of(project, name)]
    proposed = column_list(propose(first_rows(project["tables"], name)).by)
    return max([*used, proposed], key=len)
