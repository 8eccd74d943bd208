"""Bringing a project of an earlier format up to the present one, with its numbers unchanged."""

from resurs_app.forms import Entry
from resurs_app.project.named_tables import with_analysis

FORMAT = 2
# Where a default has changed since, the value that format 1 had.
_FORMAT_1: dict[str, Entry] = {
    "gamma": {"samples": 200_000},
    "trend": {"pool": False, "model": "history"},
    "forecast": {"straighten": False},
}


def migrated(project: Entry) -> Entry:
    """In format 1 each analysis owned its tables, so each of them becomes a table of its own."""
    if project["format"] == FORMAT:
        return project
    analyses = [
        entry
        | {key: old for key, old in _FORMAT_1.get(entry["method"], {}).items() if key not in entry}
        for entry in project["analyses"]
    ]
    return with_tables_named({**project, "format": FORMAT, "analyses": analyses})


def with_tables_named(project: Entry) -> Entry:
    for index, entry in enumerate(project["analyses"]):
        project = with_analysis(project, index, entry)
    return project
