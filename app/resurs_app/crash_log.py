"""Where unexpected errors are written, and where the program keeps its own files."""

import datetime
import os
import sys
import traceback
from pathlib import Path

from resurs_app import __version__
from resurs_app.language import say

_LARGEST_LOG = 1_000_000


def state_folder() -> Path:
    """For the log and for unsaved work; `RESURS_HOME` moves it."""
    if chosen := os.environ.get("RESURS_HOME"):
        return Path(chosen)
    if sys.platform == "win32":
        return Path(os.environ.get("LOCALAPPDATA") or Path.home()) / "Resurs"
    return Path(os.environ.get("XDG_STATE_HOME") or Path.home() / ".local" / "state") / "resurs"


def log_crash(error: BaseException) -> str:
    """Log the traceback, and return a sentence for the user."""
    path = state_folder() / "errors.log"
    summary = f"{type(error).__name__}: {error}".splitlines()[0]
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        if path.exists() and path.stat().st_size > _LARGEST_LOG:
            path.replace(path.with_suffix(".old.log"))
        with path.open("a", encoding="utf-8", errors="backslashreplace") as log:
            print(f"{datetime.datetime.now():%Y-%m-%d %H:%M:%S} Resurs {__version__}", file=log)
            traceback.print_exception(error, file=log)
    except OSError:
        return say("An unexpected error occurred ({error}).", error=summary)
    return say(
        "An unexpected error occurred ({error}). The details are in {path}.",
        error=summary,
        path=path,
    )
