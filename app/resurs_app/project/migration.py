"""Bringing a project of an earlier format up to the present one, with its numbers unchanged."""

from resurs_app.forms import Entry
from resurs_app.project.named_tables import with_analysis

FORMAT = 3
# Where a default has changed since, the value that format 1 had.
_FORMAT_1: dict[str, Entry] = {
    "gamma": {"samples": 200_000},
    "trend": {"pool": False, "model": "history"},
    "forecast": {"straighten": False},
}


def migrated(project: Entry) -> Entry:
    """In format 1 each analysis owned its tables, so each of them becomes a table of its own.

    Every table records the format that it came from, so that newer questions do not stop it.
    """
    version = int(project["format"])
    if version == FORMAT:
        return project
    analyses = [_with_old_defaults(e) if version == 1 else e for e in project["analyses"]]
    project = with_tables_named({**project, "format": FORMAT, "analyses": analyses})
    tables = {
        name: {**({"path": table} if isinstance(table, str) else table), "from_format": version}
        for name, table in project.get("tables", {}).items()
    }
    return {**project, "tables": tables} if tables else project


def _with_old_defaults(entry: Entry) -> Entry:
    # Format 1 knew nothing of pooling, so an entry that asks for it wants today's model.
    old = {} if entry.get("pool") else _FORMAT_1.get(entry["method"], {})
    return {**entry, **{key: value for key, value in old.items() if key not in entry}}


def with_tables_named(project: Entry) -> Entry:
    for index, entry in enumerate(project["analyses"]):
        project = with_analysis(project, index, entry)
    return project
