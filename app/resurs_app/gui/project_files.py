"""New, open, save and restore, never losing work without asking."""

import datetime
import time
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path
from typing import Any

from PySide6.QtWidgets import QMessageBox, QWidget

from resurs_app.forms import Entry
from resurs_app.gui.dialogs.files import ask_open_path, ask_save_path
from resurs_app.gui.exports import announce_saved
from resurs_app.gui.preferences import note_recent
from resurs_app.gui.recovery import Draft, Recovery, abandoned_drafts
from resurs_app.gui.session import Origin, Session
from resurs_app.gui.waiting import wait_for
from resurs_app.gui.widgets import choose, finish_typing, message_box
from resurs_app.language import _, say
from resurs_app.project.computing import run_project
from resurs_app.project.headlines import with_headlines
from resurs_app.project.migration import with_tables_named
from resurs_app.project.outside_files import outside_paths, withholding
from resurs_app.project.storage import (
    SUFFIX,
    ChangedOnDisk,
    new_project,
    read_with_fingerprint,
    with_tables_inside,
    write_project,
)
from resurs_app.tables.table import quoted
from resurs_engine.progress import Progress

PROJECT_SUFFIXES = (SUFFIX, ".json")
_PATHS_SHOWN = 8
_HEADLINE_SECONDS = 5
_Button = QMessageBox.StandardButton
_Role = QMessageBox.ButtonRole


class ProjectFiles:
    """Each command returns whether it went through."""

    def __init__(self, window: QWidget, session: Session) -> None:
        self._window, self._session = window, session
        self.recovery = Recovery(session)

    def new(self) -> None:
        if self.may_leave():
            self._session.replace(new_project(), None)

    def open(self, path: Path | None = None) -> bool:
        if not self.may_leave():
            return False
        path = path or ask_open_path(
            self._window, _("Open a project"), [*_kinds(), f"{_('All files')} (*)"]
        )
        if path is None:
            return False
        path = path.absolute()
        if (opened := self._read(path, path.parent)) is None:
            return False
        self._session.replace(opened[0], Origin(path, opened[1]))
        note_recent(path)
        return True

    def save(self) -> bool:
        origin = self._session.origin
        return self._save_to(origin.path, origin.fingerprint) if origin else self.save_as()

    def save_as(self, as_copy: bool = False) -> bool:
        finish_typing()
        session = self._session
        name = (
            session.path.stem if session.path else str(session.project.get("title") or _("Project"))
        )
        name = say("{name} (copy)", name=name) if as_copy else name
        path = ask_save_path(self._window, _("Save the project"), name, _kinds())
        return path is not None and self._save_to(path)

    def may_leave(self) -> bool:
        finish_typing()
        if not self._session.modified:
            return True
        box = message_box(
            self._window, _("Save the changes to this project?"), QMessageBox.Icon.Question
        )
        box.setStandardButtons(_Button.Save | _Button.Discard | _Button.Cancel)
        box.setDefaultButton(_Button.Save)
        answer = box.exec()
        box.deleteLater()
        return self.save() if answer == _Button.Save else answer == _Button.Discard

    def offer_recovery(self) -> bool:
        """Ask about each draft left by a crash, until one is restored."""
        return any(self._offer(draft) for draft in abandoned_drafts())

    def _read(self, path: Path, folder: Path) -> tuple[Entry, str] | None:
        """The project with its tables inside, and its file's fingerprint."""
        text, found = say("Opening {name}…", name=path.name), list[Any]()

        def read(progress: Progress) -> tuple[Entry, str, list[str]]:
            project, fingerprint = read_with_fingerprint(path)
            project = with_tables_named(project)
            return project, fingerprint, outside_paths(project, folder)

        if not wait_for(self._window, text, read, found.extend):
            return None
        project, fingerprint, outside = found
        if outside and not self._may_read(outside):
            project = withholding(project, outside)
        done = wait_for(
            self._window, text, lambda _p: with_tables_inside(project, folder), found.append
        )
        return (found[-1], fingerprint) if done else None

    def _may_read(self, paths: Sequence[str]) -> bool:
        text = _(
            "This project asks for files outside its own folder. Once read, they are saved inside "
            "it, and go to whoever you send it to. Read them only if you know them."
        )
        names = [quoted(path, 200) for path in paths]
        shown = names[:_PATHS_SHOWN] + ["…"] * (len(names) > _PATHS_SHOWN)
        box = message_box(self._window, "\n".join([text, "", *shown]), QMessageBox.Icon.Warning)
        if len(names) > _PATHS_SHOWN:
            box.setDetailedText("\n".join(names))
        choices = {_("Open without them"): _Role.RejectRole, _("Read them"): _Role.AcceptRole}
        return choose(box, choices) == 1

    def _save_to(self, path: Path, expected: str | None = None) -> bool:
        finish_typing()
        project, written = self._session.project, list[str | None]()
        known, folder = [*map(self._session.outcome_of, project["analyses"])], self._session.folder

        def write(progress: Progress) -> str | None:
            whole = project
            deadline = time.monotonic() + _HEADLINE_SECONDS

            def in_time(_share: float) -> None:
                if time.monotonic() > deadline:
                    raise TimeoutError

            # Whatever goes wrong or takes long in an analysis, the work is saved.
            with suppress(Exception):
                whole = with_headlines(project, run_project(project, known, folder, in_time))
            with suppress(ChangedOnDisk):
                return write_project(whole, path, expected)
            return None

        text = say("Writing {name}…", name=path.name)
        if not wait_for(self._window, text, write, written.append, cancellable=False):
            return False
        if written[0] is None:
            return self._settle_conflict(path)
        self._session.mark_saved(project, Origin(path, written[0]))
        note_recent(path)
        announce_saved(self._window, path)
        return True

    def _settle_conflict(self, path: Path) -> bool:
        text = say(
            "“{name}” has changed since this work began, in another window or by someone else. "
            "Saving over it would lose those changes.",
            name=path.name,
        )
        choices = {
            _("Save a copy…"): _Role.AcceptRole,
            _("Save over it"): _Role.DestructiveRole,
            _("Cancel"): _Role.RejectRole,
        }
        choice = choose(message_box(self._window, text, QMessageBox.Icon.Warning), choices)
        return self.save_as(as_copy=True) if choice == 0 else choice == 1 and self._save_to(path)

    def _offer(self, draft: Draft) -> bool:
        moment, origin = datetime.datetime.fromtimestamp(draft.path.stat().st_mtime), draft.origin
        text = say(
            "Resurs closed without saving “{name}” on {date} at {time}. Restore that work?",
            name=origin.path.name if origin else _("New project"),
            date=moment.date(),
            time=f"{moment:%H:%M}",
        )
        choices = {
            _("Restore"): _Role.AcceptRole,
            _("Discard it"): _Role.DestructiveRole,
            _("Ask next time"): _Role.RejectRole,
        }
        choice = choose(message_box(self._window, text, QMessageBox.Icon.Question), choices)
        if choice == 1:
            draft.discard()
        elif choice == 0 and (opened := self._read(draft.path, (origin or draft).path.parent)):
            self._session.replace(opened[0], origin, saved=False)
            self.recovery.adopt(draft)
            return True
        draft.release()
        return False


def _kinds() -> list[str]:
    return [f"{_('Resurs projects')} ({' '.join('*' + suffix for suffix in PROJECT_SUFFIXES)})"]
