"""Bringing a project of an earlier format up to the present one, with its numbers unchanged."""

from resurs_app.forms import Entry
from resurs_app.project.named_tables import with_analysis

FORMAT = 2


def migrated(project: Entry) -> Entry:
    """In format 1 each analysis owned its tables, so each of them becomes a table of its own."""
    if project["format"] == FORMAT:
        return project
    return with_tables_named({**project, "format": FORMAT})


def with_tables_named(project: Entry) -> Entry:
    for index, entry in enumerate(project["analyses"]):
        project = with_analysis(project, index, entry)
    return project
