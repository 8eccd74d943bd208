"""Work done off the GUI thread. The thread never touches Qt: a timer collects what it leaves."""

import threading
from collections.abc import Callable
from typing import Any

from PySide6.QtCore import QObject, Qt, QTimer, Signal

from resurs_app.messages import UserError
from resurs_engine.progress import Cancelled, Progress

Work = Callable[[Progress], Any]
_POLL_MS = 4
_FRAME_SECONDS = 0.02


class _Job(threading.Thread):
    def __init__(self, work: Work) -> None:
        super().__init__(daemon=True)
        self._work = work
        self.abandoned = False
        self.share = 0.0
        self.result: Any = None
        self.error: Exception | None = None

    def run(self) -> None:
        try:
            self.result = self._work(self._report)
        except Exception as error:
            self.error = error

    def _report(self, share: float) -> None:
        if self.abandoned:
            raise Cancelled
        self.share = share


class Worker(QObject):
    """Runs the latest work given to it; the outcome of any earlier work is dropped.

    A `UserError` arrives as `refused` with its message. Any other exception emits `crashed` and
    is raised again on the GUI thread, where the application's hook logs and reports it.
    """

    finished = Signal(object)
    refused = Signal(object)
    crashed = Signal()
    progressed = Signal(float)

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self._job: _Job | None = None
        self._waiting: Work | None = None
        self._shown_share = 0.0
        self._timer = QTimer(self, interval=_POLL_MS, timerType=Qt.TimerType.PreciseTimer)
        self._timer.timeout.connect(self._collect)

    @property
    def busy(self) -> bool:
        return self._waiting is not None or (self._job is not None and not self._job.abandoned)

    def start(self, work: Work) -> None:
        self.cancel()
        self._waiting = work
        self._timer.start()
        self._collect()

    def wait_briefly(self) -> None:
        """Deliver at once if the work ends within a frame, which spares a flicker of "busy"."""
        if self._job is not None:
            self._job.join(_FRAME_SECONDS)
            self._collect()

    def cancel(self) -> None:
        self._waiting = None
        if self._job is not None:
            self._job.abandoned = True

    def stop(self) -> None:
        """Cancel, and wait until the thread has ended."""
        self.cancel()
        if self._job is not None:
            self._job.join()

    def _collect(self) -> None:
        job = self._job
        if job is not None and job.is_alive():
            if not job.abandoned and job.share != self._shown_share:
                self._shown_share = job.share
                self.progressed.emit(job.share)
            return
        if self._waiting is not None:
            self._job, self._waiting = _Job(self._waiting), None
            self._job.start()
            return
        self._job = None
        self._timer.stop()
        if job is not None and not job.abandoned:
            self._deliver(job)

    def _deliver(self, job: _Job) -> None:
        if job.error is None:
            self.finished.emit(job.result)
        elif isinstance(job.error, UserError):
            self.refused.emit(job.error.message)
        else:
            self.crashed.emit()
            raise job.error
