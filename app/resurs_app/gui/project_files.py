"""New, open, save and restore, never losing work without asking."""

import datetime
from pathlib import Path

from PySide6.QtWidgets import QMessageBox, QWidget

from resurs_app.forms import Entry
from resurs_app.gui.dialogs.files import ask_open_path, ask_save_path
from resurs_app.gui.exports import announce_saved
from resurs_app.gui.preferences import note_recent
from resurs_app.gui.recovery import Draft, Recovery, abandoned_drafts
from resurs_app.gui.session import Session
from resurs_app.gui.waiting import wait_for
from resurs_app.gui.widgets import finish_typing, message_box
from resurs_app.language import _, say
from resurs_app.project.storage import (
    SUFFIX,
    new_project,
    read_project,
    with_tables_inside,
    write_project,
)

PROJECT_SUFFIXES = (SUFFIX, ".json")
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

        def take(project: Entry) -> None:
            self._session.replace(project, path)
            note_recent(path)

        return wait_for(
            self._window,
            say("Opening {name}…", name=path.name),
            lambda progress: with_tables_inside(read_project(path), path.parent),
            take,
        )

    def save(self) -> bool:
        return self._save_to(self._session.path) if self._session.path else self.save_as()

    def save_as(self) -> bool:
        finish_typing()
        session = self._session
        name = (
            session.path.stem if session.path else str(session.project.get("title") or _("Project"))
        )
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

    def _save_to(self, path: Path) -> bool:
        finish_typing()
        project = self._session.project

        def saved(_nothing: None) -> None:
            self._session.mark_saved(project, path)
            note_recent(path)
            announce_saved(self._window, path)

        text = say("Writing {name}…", name=path.name)
        return wait_for(
            self._window, text, lambda _p: write_project(project, path), saved, cancellable=False
        )

    def _offer(self, draft: Draft) -> bool:
        moment = datetime.datetime.fromtimestamp(draft.path.stat().st_mtime)
        text = say(
            "Resurs closed without saving “{name}” on {date} at {time}. Restore that work?",
            name=draft.origin.name if draft.origin else _("New project"),
            date=moment.date(),
            time=f"{moment:%H:%M}",
        )
        box = message_box(self._window, text, QMessageBox.Icon.Question)
        restore = box.addButton(_("Restore"), _Role.AcceptRole)
        discard = box.addButton(_("Discard it"), _Role.DestructiveRole)
        box.addButton(_("Ask next time"), _Role.RejectRole)
        box.setDefaultButton(restore)
        box.exec()
        box.deleteLater()

        def take(project: Entry) -> None:
            self._session.replace(project, draft.origin, saved=False)
            self.recovery.adopt(draft)

        if box.clickedButton() is discard:
            draft.discard()
        elif box.clickedButton() is restore:
            text = say("Opening {name}…", name=draft.path.name)
            if wait_for(self._window, text, lambda _p: read_project(draft.path), take):
                return True
        draft.release()
        return False


def _kinds() -> list[str]:
    return [f"{_('Resurs projects')} ({' '.join('*' + suffix for suffix in PROJECT_SUFFIXES)})"]
