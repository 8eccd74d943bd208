import sys
import threading

import matplotlib
import pytest
from PySide6.QtCore import QCoreApplication, QEvent, QLocale, Qt
from PySide6.QtGui import QFontDatabase

from resurs_app.gui.application import start_window
from resurs_app.gui.translation import install_language
from tests.app.gui.user import User

QCoreApplication.setAttribute(Qt.ApplicationAttribute.AA_DontUseNativeDialogs)


@pytest.fixture(scope="session", autouse=True)
def font(qapp):
    """Off screen, Qt finds no font on Windows, and lays text out as wide boxes."""
    if not QFontDatabase.families():
        for name in ("DejaVuSans.ttf", "DejaVuSans-Bold.ttf"):
            QFontDatabase.addApplicationFont(f"{matplotlib.get_data_path()}/fonts/ttf/{name}")


@pytest.fixture
def launch(qtbot):
    """Starts the window as the command does, and checks at the end that it closes cleanly."""
    users, threads, interval = [], threading.active_count(), sys.getswitchinterval()

    def start(project=None, language="en", tab=1):
        users.append(User(qtbot, start_window(project, language)))
        users[-1].window.tabs.setCurrentIndex(tab)
        return users[-1]

    yield start
    for user in users:
        user.window.session.history.setClean()
        user.window.close()
        user.window.deleteLater()
    QCoreApplication.sendPostedEvents(None, QEvent.Type.DeferredDelete)
    install_language("en")
    QLocale.setDefault(QLocale.system())
    sys.setswitchinterval(interval)
    for user in users:
        user.check_dialogs()
    qtbot.waitUntil(lambda: threading.active_count() <= threads)


@pytest.fixture
def user(launch):
    user = launch()
    user.activate()
    return user


@pytest.fixture
def newcomer(launch):
    """A user looking at the start page."""
    user = launch(tab=0)
    user.activate()
    return user


@pytest.fixture
def concrete(user):
    """A user looking at the published example."""
    user.click(user.page.examples[0])
    user.answer()
    return user
