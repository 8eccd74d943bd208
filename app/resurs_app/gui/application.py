"""Starting the window."""

import ctypes
import sys
from pathlib import Path
from types import TracebackType

from PySide6.QtCore import Qt, QTimer
from PySide6.QtGui import QIcon
from PySide6.QtWidgets import QApplication, QMessageBox

from resurs_app.crash_log import log_crash
from resurs_app.gui.translation import install_language, preferred_language
from resurs_app.gui.widgets import message_box
from resurs_app.gui.window import MainWindow
from resurs_app.language import say
from resurs_app.terminal import complain
from resurs_resources import ICON

# Painting a grid enters Python hundreds of times, and each waits this long for a busy worker.
_THREAD_SWITCH_SECONDS = 0.0001


def run_window(project: Path | None, language: str | None) -> int:
    sys.excepthook = report_unexpected
    if sys.platform == "win32" and hasattr(ctypes.windll.ntdll, "wine_get_version"):
        # Wine lacks the UISettings that Qt asks for the theme's colours, and Qt then crashes.
        QApplication.setDesktopSettingsAware(False)
    application = QApplication(["resurs"])
    window = start_window(project, language)
    status = application.exec()
    window.deleteLater()
    return status


def start_window(project: Path | None, language: str | None) -> MainWindow:
    sys.setswitchinterval(_THREAD_SWITCH_SECONDS)
    QApplication.setApplicationName("Resurs")
    QApplication.setDesktopFileName("resurs")
    QApplication.setWindowIcon(QIcon(str(ICON)))
    # Fusion follows the system's light or dark theme on every platform, Windows 10 too.
    QApplication.setStyle("Fusion")
    install_language(language or preferred_language())
    window = MainWindow()
    window.show()
    window.tabs.overview.start.table_button.setFocus()

    def load() -> None:
        restored = window.files.offer_recovery()
        if project and not restored:
            window.files.open(project)
        elif project and project.absolute() != window.session.path:
            window.open_beside(project)

    QTimer.singleShot(0, window, load)
    return window


def report_unexpected(
    kind: type[BaseException], error: BaseException, trace: TracebackType | None
) -> None:
    """Log the error and say so; the program goes on, with the work as it was."""
    text = say(
        "{problem}\n\nYour work is kept. Save it before you go on.", problem=log_crash(error)
    )
    widgets = QApplication.topLevelWidgets() if QApplication.instance() else None
    if widgets is None:
        complain(text)
    elif not any(widget.objectName() == "unexpected" for widget in widgets):
        parent = next((widget for widget in widgets if isinstance(widget, MainWindow)), None)
        box = message_box(parent, text, QMessageBox.Icon.Critical)
        box.setObjectName("unexpected")
        box.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        if parent is not None and parent.isVisible():
            # Later, since the failed code may be in the middle of handling an event.
            QTimer.singleShot(0, box, box.open)
        else:
            box.exec()
