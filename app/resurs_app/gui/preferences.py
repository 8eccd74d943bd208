"""What the window remembers between runs."""

from pathlib import Path

from PySide6.QtCore import QSettings

from resurs_app.crash_log import state_folder

_RECENT_FILES = 8


def settings() -> QSettings:
    return QSettings(str(state_folder() / "settings.ini"), QSettings.Format.IniFormat)


def recent_files() -> list[Path]:
    stored = settings().value("recent") or []
    return [Path(name) for name in (stored if isinstance(stored, list) else [str(stored)])]


def note_recent(path: Path) -> None:
    paths = [path, *(other for other in recent_files() if other != path)]
    settings().setValue("recent", [str(other) for other in paths[:_RECENT_FILES]])
