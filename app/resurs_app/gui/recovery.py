"""A copy of unsaved work on the disk, offered again after a crash."""

import os
import uuid
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path

from PySide6.QtCore import QLockFile, QObject, QTimer, Signal

from resurs_app.crash_log import state_folder
from resurs_app.gui.jobs import Worker
from resurs_app.gui.session import Session
from resurs_app.project.storage import SUFFIX, write_project
from resurs_engine.progress import Progress

_DELAY_MS = 500


class Draft:
    """A recovery copy. Its lock is held for as long as a running program looks after it."""

    def __init__(self, path: Path) -> None:
        self.path = path
        self._origin_file = path.with_suffix(".origin")
        self._lock = QLockFile(str(path.with_suffix(".lock")))
        self._lock.setStaleLockTime(0)

    @property
    def origin(self) -> Path | None:
        """The project file that the work was opened from."""
        with suppress(OSError):
            if name := self._origin_file.read_bytes():
                return Path(os.fsdecode(name))
        return None

    def claim(self) -> bool:
        with suppress(OSError):
            self.path.parent.mkdir(parents=True, exist_ok=True)
        return self._lock.isLocked() or self._lock.tryLock(0)

    def note_origin(self, origin: Path | None) -> None:
        with suppress(OSError):
            self._origin_file.write_bytes(os.fsencode(origin or ""))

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
    """Keeps the draft in step with the session. `failed` carries why a copy could not be made."""

    failed = Signal(object)

    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self._session = session
        self.draft = Draft(_folder() / f"{uuid.uuid4().hex}{SUFFIX}")
        self._worker = Worker(self)
        self._worker.refused.connect(self.failed)
        self._timer = QTimer(self, singleShot=True, interval=_DELAY_MS)
        self._timer.timeout.connect(self._write)
        for signal in (session.changed, session.replaced, session.history.cleanChanged):
            signal.connect(self._schedule)

    def adopt(self, draft: Draft) -> None:
        """Carry on in a restored draft, so that there is never a moment without a copy."""
        self.discard()
        self.draft = draft

    def discard(self) -> None:
        self._timer.stop()
        self._worker.stop()
        self.draft.discard()

    def _schedule(self) -> None:
        if not self._session.modified:
            self.discard()
        elif not self._timer.isActive():
            self._timer.start()

    def _write(self) -> None:
        if self._worker.busy:
            self._timer.start()
        else:
            draft, project, origin = self.draft, self._session.project, self._session.path
            draft.claim()

            def work(progress: Progress) -> None:
                draft.note_origin(origin)
                write_project(project, draft.path)

            self._worker.start(work)


def _folder() -> Path:
    return state_folder() / "recovery"
