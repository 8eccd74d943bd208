"""The files that a project names outside its own folder, found without touching any of them.

Even a `stat` of a network path hands the user's credentials to its host.
"""

import stat
from collections.abc import Collection
from pathlib import Path, PureWindowsPath

from resurs_app.files import is_reserved
from resurs_app.forms import Entry
from resurs_app.stored.shape import Withheld, path_of

_JUNCTION = 0xA0000003


def outside_paths(project: Entry, folder: Path) -> list[str]:
    """`project` has all its tables named."""
    paths = dict.fromkeys(map(path_of, project.get("tables", {}).values()))
    return [path for path in paths if path is not None and not _is_inside(path, folder)]


def withholding(project: Entry, paths: Collection[str]) -> Entry:
    def held(stored: object) -> object:
        if (path := path_of(stored)) not in paths:
            return stored
        return {**(stored if isinstance(stored, dict) else {}), "path": Withheld(path)}

    return {**project, "tables": {name: held(table) for name, table in project["tables"].items()}}


def _is_inside(text: str, folder: Path) -> bool:
    path = Path(text.replace("\\", "/"))
    if path.is_relative_to(folder):
        path = path.relative_to(folder)
    if PureWindowsPath(path).anchor or ".." in path.parts or any(map(is_reserved, path.parts)):
        return False
    # A link may lead anywhere, so each step is looked at before it is taken.
    for part in path.parts:
        folder /= part
        try:
            found = folder.lstat()
        except (OSError, ValueError):
            return True
        if stat.S_ISLNK(found.st_mode) or getattr(found, "st_reparse_tag", 0) == _JUNCTION:
            return False
    return True
