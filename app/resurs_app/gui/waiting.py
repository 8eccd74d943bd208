"""Work that the user must wait for, such as opening a file, with the window still painting."""

from collections.abc import Callable
from typing import Any

from PySide6.QtCore import QEventLoop, Qt, QTimer
from PySide6.QtGui import QCloseEvent
from PySide6.QtWidgets import QProgressDialog, QWidget

from resurs_app.gui.jobs import Work, Worker
from resurs_app.gui.widgets import label, tell
from resurs_app.language import _

PATIENCE_MS = 500


def wait_for(
    parent: QWidget, text: str, work: Work, then: Callable[[Any], object], cancellable: bool = True
) -> bool:
    """Run `work` and hand its result to `then`; False if it was cancelled or failed.

    A `UserError` is shown in a message box.
    """
    loop, worker = QEventLoop(), Worker(parent)
    results: list[Any] = []
    refusals: list[Any] = []
    worker.finished.connect(results.append)
    worker.refused.connect(refusals.append)
    for ended in (worker.finished, worker.refused, worker.crashed):
        ended.connect(loop.quit)
    worker.start(work)

    patience = QTimer(singleShot=True, interval=PATIENCE_MS)
    patience.timeout.connect(loop.quit)
    patience.start()
    loop.exec(QEventLoop.ProcessEventsFlag.ExcludeUserInputEvents)
    patience.stop()
    if worker.busy:
        dialog = _progress_dialog(parent, text, worker, cancellable)
        if cancellable:
            dialog.canceled.connect(loop.quit)
        loop.exec()
        worker.stop()
        dialog.hide()
        dialog.deleteLater()
    worker.deleteLater()
    for refusal in refusals:
        tell(parent, refusal.text)
    for result in results:
        then(result)
    return bool(results)


class _Unclosable(QProgressDialog):
    """Were it to close early, the user could change what the work is about to report on."""

    def reject(self) -> None:
        pass

    def closeEvent(self, event: QCloseEvent) -> None:
        event.ignore()


def _progress_dialog(
    parent: QWidget, text: str, worker: Worker, cancellable: bool
) -> QProgressDialog:
    kind = QProgressDialog if cancellable else _Unclosable
    dialog = kind("", _("Cancel"), 0, 0, parent, autoReset=False)
    dialog.setLabel(label(text))
    dialog.setWindowTitle("Resurs")
    dialog.setWindowModality(Qt.WindowModality.WindowModal)
    if not cancellable:
        dialog.setCancelButton(None)

    def show_share(share: float) -> None:
        dialog.setMaximum(100)
        dialog.setValue(round(100 * share))

    worker.progressed.connect(show_share)
    dialog.show()
    return dialog
