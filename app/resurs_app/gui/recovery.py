"""A copy of unsaved work on the disk, offered again after a crash."""

import os
import uuid
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path

from PySide6.QtCore import QLockFile, QObject, QTimer, Signal
from PySide6.QtWidgets import QApplication, QLineEdit

from resurs_app.crash_log import state_folder
from resurs_app.files import replacing
from resurs_app.forms import Entry
from resurs_app.gui.jobs import Worker
from resurs_app.gui.session import Origin, Session
from resurs_app.gui.widgets import open_cell
from resurs_app.project.storage import SUFFIX, write_project

_DELAY_MS = 500


class Draft:
    """A recovery copy. Its lock is held for as long as a running program looks after it."""

    def __init__(self, path: Path) -> None:
        self.path = path
        self._origin_file = path.with_suffix(".origin")
        self._lock = QLockFile(str(path.with_suffix(".lock")))
        self._lock.setStaleLockTime(0)

    @property
    def origin(self) -> Origin | None:
        """Without a fingerprint, which the first release did not keep, a save will ask."""
        with suppress(OSError):
            name, _mark, fingerprint = os.fsdecode(self._origin_file.read_bytes()).partition("\0")
            return Origin(Path(name), fingerprint) if name else None
        return None

    def claim(self) -> bool:
        """False only where a running program holds it: a lock may fail for want of room, too."""
        with suppress(OSError):
            self.path.parent.mkdir(parents=True, exist_ok=True)
            self.path.parent.chmod(0o700)
        lock = self._lock
        if (
            lock.isLocked()
            or lock.tryLock(0)
            or lock.error() != QLockFile.LockError.LockFailedError
        ):
            return True
        # A lock file that was cut short names no process. One that is held cannot be removed.
        if not lock.removeStaleLockFile():
            return False
        lock.tryLock(0)
        return True

    def write(self, project: Entry, origin: Origin | None) -> None:
        with replacing(self._origin_file, private=True) as stream:
            stream.write(os.fsencode(f"{origin.path}\0{origin.fingerprint}" if origin else ""))
        write_project(project, self.path, private=True)

    def release(self) -> None:
        self._lock.unlock()

    def discard(self) -> None:
        for path in (self.path, self._origin_file):
            with suppress(OSError):
                path.unlink()
        self.release()


def abandoned_drafts() -> Iterator[Draft]:
    """The copies that no running program holds, each claimed as it is yielded."""
    for path in sorted(_folder().glob(f"*{SUFFIX}"), reverse=True):
        draft = Draft(path)
        if draft.claim():
            yield draft


class Recovery(QObject):
    """Keeps the draft in step with the screen. `failed` carries why a copy could not be made."""

    failed = Signal(object)

    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self._session = session
        self.draft = Draft(_folder() / f"{uuid.uuid4().hex}{SUFFIX}")
        self._worker = Worker(self)
        self._worker.refused.connect(self.failed)
        self._timer = QTimer(self, singleShot=True, interval=_DELAY_MS)
        self._timer.timeout.connect(self._write)
        for signal in (
            session.changed,
            session.replaced,
            session.saved,
            session.history.cleanChanged,
        ):
            signal.connect(self._schedule)
        self._holds_cell = False
        application = QApplication.instance()
        assert isinstance(application, QApplication)
        application.focusChanged.connect(self._watch_cell)

    def adopt(self, draft: Draft) -> None:
        """Carry on in a restored draft, so that there is never a moment without a copy."""
        self.discard()
        self.draft = draft

    def discard(self) -> None:
        self._timer.stop()
        self._worker.stop()
        self.draft.discard()

    def _watch_cell(self) -> None:
        if (cell := open_cell()) and isinstance(cell[1], QLineEdit):
            cell[1].textEdited.connect(self._start_timer)
        elif not self._holds_cell:
            return
        self._start_timer()

    def _start_timer(self) -> None:
        if not self._timer.isActive():
            self._timer.start()

    def _schedule(self) -> None:
        if self._session.modified:
            self._start_timer()
        else:
            self.discard()

    def _write(self) -> None:
        if self._worker.busy:
            self._timer.start()
            return
        session, draft, cell = self._session, self.draft, open_cell()
        project, origin = session.project, session.origin
        if cell and cell[0].window() is session.parent():
            grid, editor = cell
            commit = grid.itemDelegate().setModelData
            project = session.would_become(
                lambda: commit(editor, grid.model(), grid.currentIndex())
            )
        self._holds_cell = project is not session.project
        if session.modified or self._holds_cell:
            draft.claim()
            self._worker.start(lambda _progress: draft.write(project, origin))
        else:
            self.discard()


def _folder() -> Path:
    return state_folder() / "recovery"
