"""The main window."""

from pathlib import Path

from PySide6.QtCore import QByteArray, QPoint, Qt, QTimer, Signal
from PySide6.QtGui import QCloseEvent, QDragEnterEvent, QDropEvent
from PySide6.QtWidgets import QMainWindow, QMessageBox

from resurs_app import __version__
from resurs_app.gui.dialogs.calculator import CalculatorDialog
from resurs_app.gui.dialogs.details import DetailsDialog
from resurs_app.gui.dialogs.help import HelpWindow
from resurs_app.gui.dialogs.report import ask_for_report
from resurs_app.gui.jobs import Worker
from resurs_app.gui.menus import menu_bar
from resurs_app.gui.page import MethodPage
from resurs_app.gui.preferences import settings
from resurs_app.gui.project_files import PROJECT_SUFFIXES, ProjectFiles
from resurs_app.gui.session import Session
from resurs_app.gui.tabs import Tabs
from resurs_app.gui.toolbar import ToolBar
from resurs_app.gui.translation import install_language
from resurs_app.gui.widgets import message_box, tell
from resurs_app.language import _, say
from resurs_app.messages import Message
from resurs_app.project.intake import tables_inside

_USUAL_SIZE = (1280, 720)
_BESIDE = QPoint(40, 40)


class MainWindow(QMainWindow):
    language_requested = Signal(str)

    def __init__(self) -> None:
        super().__init__()
        self.session = Session(self)
        self.files = ProjectFiles(self, self.session)
        self.files.recovery.failed.connect(self._warn_of_no_recovery)
        self.help: HelpWindow | None = None
        self.calculator: CalculatorDialog | None = None
        self.beside: MainWindow | None = None
        self._build()
        self.statusBar().setSizeGripEnabled(False)
        self.statusBar().messageChanged.connect(
            lambda text: self.statusBar().setVisible(bool(text))
        )
        self.statusBar().hide()
        self.setAcceptDrops(True)
        for signal in (self.session.changed, self.session.replaced, self.session.saved):
            signal.connect(self._show_title)
        self.session.changed.connect(self.statusBar().clearMessage)
        self.session.history.cleanChanged.connect(self._show_title)
        # Queued, because the menu that asks is among the things rebuilt.
        self.language_requested.connect(self._change_language, Qt.ConnectionType.QueuedConnection)
        geometry = settings().value("geometry")
        if not (isinstance(geometry, QByteArray) and self.restoreGeometry(geometry)):
            room = self.screen().availableGeometry()
            self.resize(min(_USUAL_SIZE[0], room.width()), min(_USUAL_SIZE[1], room.height() - 30))

    @property
    def page(self) -> MethodPage:
        return self.tabs.page

    def open_beside(self, path: Path) -> None:
        """In a second window, as this one holds work that is not to be closed."""
        self.beside = MainWindow()
        self.beside.show()
        self.beside.move(self.pos() + _BESIDE)
        self.beside.files.open(path)

    def edit_details(self) -> None:
        dialog = DetailsDialog(self, self.session)
        dialog.exec()
        dialog.deleteLater()

    def import_table(self, path: Path | None = None, dropped_at: QPoint | None = None) -> None:
        if self.tabs.on_overview:
            self.tabs.overview.import_table(path)
        else:
            self.page.import_table(path, dropped_at)

    def add_inspection(self) -> None:
        self.tabs.setCurrentWidget(self.tabs.overview)
        if tables_inside(self.session.project):
            self.tabs.overview.add_inspection()
        else:
            self.tabs.overview.import_table()

    def copy_answer(self) -> None:
        self.tabs.in_view.copy_answer()

    def export_analysis(self) -> None:
        """On the overview, what is in view is the whole project."""
        if self.tabs.on_overview and self.session.analyses:
            self.export_report()
        else:
            self.page.export_pdf()

    def show_help_here(self) -> None:
        self.show_help("window" if self.tabs.on_overview else self.page.method.key)

    def export_report(self) -> None:
        if not self.session.analyses:
            tell(self, _("There is nothing to export yet. Fill in the form first."))
            return
        ask_for_report(self, self.session)

    def show_help(self, name: str) -> None:
        self.help = self.help or HelpWindow(self)
        self.help.show_page(name)

    def show_calculator(self) -> None:
        self.calculator = self.calculator or CalculatorDialog(self)
        self.calculator.show()
        self.calculator.activateWindow()

    def request_language(self, language: str) -> None:
        self.language_requested.emit(language)

    def show_about(self) -> None:
        text = say(
            "Resurs {version} estimates residual life, and plans inspection and maintenance.\n\n"
            "It uses Qt under the LGPL, and other free libraries. It makes no network connection.",
            version=__version__,
        )
        box = message_box(self, text, QMessageBox.Icon.Information)
        box.exec()
        box.deleteLater()

    def closeEvent(self, event: QCloseEvent) -> None:
        if not self.files.may_leave():
            event.ignore()
            return
        settings().setValue("geometry", self.saveGeometry())
        self._stop_work()
        self.files.recovery.discard()

    def dragEnterEvent(self, event: QDragEnterEvent) -> None:
        urls = event.mimeData().urls()
        if len(urls) == 1 and urls[0].isLocalFile():
            event.acceptProposedAction()

    def dropEvent(self, event: QDropEvent) -> None:
        path = Path(event.mimeData().urls()[0].toLocalFile())
        point = self.mapToGlobal(event.position().toPoint())
        event.acceptProposedAction()
        # Later, so that the program dragged from is not kept waiting on our dialog.
        if path.suffix.lower() in PROJECT_SUFFIXES:
            QTimer.singleShot(0, self, lambda: self.files.open(path))
        else:
            QTimer.singleShot(0, self, lambda: self.import_table(path, point))

    def _build(self) -> None:
        self.tabs = Tabs(self.session)
        self.tabs.help_requested.connect(self.show_help)
        self.tabs.overview.start.project_requested.connect(self.files.open)
        self.setCentralWidget(self.tabs)
        self.setMenuBar(menu_bar(self))
        for old in self.findChildren(ToolBar):
            self.removeToolBar(old)
            old.deleteLater()
        self.tools = ToolBar(self.menuBar())
        self.addToolBar(self.tools)
        self._show_title()

    def _show_title(self) -> None:
        path = self.session.path
        self.setWindowTitle(f"{path.name if path else _('New project')}[*] — Resurs")
        self.setWindowModified(self.session.modified)

    def _change_language(self, language: str) -> None:
        settings().setValue("language", language)
        method, analysis = self.page.method.key, self.page.bar.index
        on_overview = self.tabs.on_overview
        self._stop_work()
        self.session.forget_outcomes()
        install_language(language)
        for dialog in filter(None, (self.help, self.calculator)):
            dialog.deleteLater()
        self.help = self.calculator = None
        self._build()
        if not on_overview:
            self.tabs.show_method(method).refresh(-1 if analysis is None else analysis)

    def _stop_work(self) -> None:
        for timer in self.tabs.findChildren(QTimer):
            timer.stop()
        for worker in self.tabs.findChildren(Worker):
            worker.stop()

    def _warn_of_no_recovery(self, reason: Message) -> None:
        text = say("Unsaved work is not protected against a crash. {reason}", reason=reason.text)
        self.statusBar().showMessage(text)
