"""Drives the real window with keys and clicks, and answers its dialogs."""

import time

from pypdf import PdfReader
from PySide6.QtCore import QMimeData, QPoint, QPointF, Qt, QTimer, QUrl
from PySide6.QtGui import QDragEnterEvent, QDropEvent, QGuiApplication, QKeyEvent, QKeySequence
from PySide6.QtTest import QTest
from PySide6.QtWidgets import (
    QAbstractButton,
    QApplication,
    QFileDialog,
    QLineEdit,
    QMessageBox,
    QProgressDialog,
)

from resurs_app.gui.dialogs.report import ReportDialog
from resurs_app.gui.importing.dialog import ImportDialog
from resurs_app.gui.jobs import Worker

PATIENCE_MS = 90_000
KEYS = {"\t": Qt.Key.Key_Tab, "\n": Qt.Key.Key_Return}


def plain(text):
    return " ".join(text.split())


def pdf_text(path):
    return plain(" ".join(page.extract_text() for page in PdfReader(path).pages))


class User:
    def __init__(self, qtbot, window):
        self.qtbot, self.window = qtbot, window
        self.messages = []
        self.surprises = []
        self._expected = []
        self._answering = set()
        self._watch = QTimer(window, interval=5)
        self._watch.timeout.connect(lambda: QTimer.singleShot(0, window, self._answer_dialog))
        self._watch.start()

    @property
    def page(self):
        return self.window.page

    @property
    def entry(self):
        return self.page.bar.entry

    def editor(self, key):
        if not self.page.inputs_button.isChecked():
            self.click(self.page.inputs_button)
        return self.page.form.editors[key]

    def answer(self):
        """Wait for the result of the inputs as they stand, and read its sentence."""
        self.wait(lambda: self.page.result.current and not self.busy())
        return plain(self.page.result.headline.sentence.text())

    def busy(self):
        return any(worker.busy for worker in self.window.tabs.findChildren(Worker))

    def wait(self, condition):
        # Qt's own waiting holds the interpreter's lock, which starves the worker.
        self.qtbot.waitUntil(lambda: bool(condition() or time.sleep(0.02)), timeout=PATIENCE_MS)

    def activate(self):
        front = QApplication.activeModalWidget() or self.window
        if QApplication.activeWindow() is not front:
            front.activateWindow()
            self.wait(lambda: QApplication.activeWindow() is front)

    def type(self, text):
        """Key by key into whatever has the focus; tab and newline press Tab and Enter."""
        for sign in text:
            target = QApplication.focusWidget()
            assert target is not None
            if sign in KEYS:
                QTest.keyClick(target, KEYS[sign])
            elif sign.isascii():
                key = Qt.Key(ord(sign.upper()))
                QTest.sendKeyEvent(
                    QTest.KeyAction.Click, target, key, sign, Qt.KeyboardModifier.NoModifier
                )
            else:  # PySide 6.8 would hand QTest only the first byte of the letter.
                typed = (ord(sign.upper()), Qt.KeyboardModifier.NoModifier, sign)
                for kind in (QKeyEvent.Type.KeyPress, QKeyEvent.Type.KeyRelease):
                    QApplication.sendEvent(target, QKeyEvent(kind, *typed))
        QApplication.processEvents()

    def press(self, keys):
        self.activate()
        QTest.keySequence(QApplication.focusWidget() or self.window, QKeySequence(keys))
        QApplication.processEvents()

    def click(self, widget):
        self.activate()
        assert widget.isVisible()
        QTest.mouseClick(widget, Qt.MouseButton.LeftButton)
        QApplication.processEvents()

    def click_text(self, text, within=None):
        buttons = (within or self.window).findChildren(QAbstractButton)
        (button,) = (b for b in buttons if b.isVisible() and b.text().replace("&", "") == text)
        button.setFocus()
        QTest.keyClick(button, Qt.Key.Key_Space)
        QApplication.processEvents()

    def click_tab(self, tabs, index):
        self.activate()
        bar = tabs.tabBar()
        assert bar.isTabVisible(index)
        QTest.mouseClick(bar, Qt.MouseButton.LeftButton, pos=bar.tabRect(index).center())
        QApplication.processEvents()

    def click_cell(self, view, row, column):
        self.activate()
        QApplication.processEvents()
        index = view.model().index(row, column)
        view.scrollTo(index)
        view.setFocus()
        view.clearSelection()
        QTest.mouseClick(
            view.viewport(), Qt.MouseButton.LeftButton, pos=view.visualRect(index).center()
        )

    def fill(self, key, text, form=None):
        self.activate()
        editor = form.editors[key] if form else self.editor(key)
        assert editor.isVisible()
        editor.setFocus()
        self.press("Ctrl+A")
        self.press("Backspace")
        self.type(text)

    def fill_grid(self, key, text, row=0, column=0):
        self.click_cell(self.editor(key).grid, row, column)
        self.type(text)

    def paste(self, key, text, row=0, column=0):
        QGuiApplication.clipboard().setText(text)
        self.click_cell(self.editor(key).grid, row, column)
        self.press("Ctrl+V")

    def drop(self, path):
        files = QMimeData()
        files.setUrls([QUrl.fromLocalFile(str(path))])
        drag = (
            Qt.DropAction.CopyAction,
            files,
            Qt.MouseButton.LeftButton,
            Qt.KeyboardModifier.NoModifier,
        )
        try:
            entering = QDragEnterEvent(QPointF(9, 9), *drag)
        except TypeError:  # Qt 6.8 takes only the QPoint that the latest Qt deprecates.
            entering = QDragEnterEvent(QPoint(9, 9), *drag)
        QApplication.sendEvent(self.window, entering)
        QApplication.sendEvent(self.window, QDropEvent(QPointF(9, 9), *drag))

    def choose(self, menu, text):
        (action,) = (action for action in menu.actions() if action.text() == text)
        assert action.isEnabled()
        action.trigger()

    def expect(self, kind, respond):
        """The next dialog to open must be of this kind, and gets this response."""
        self._expected.append((kind, respond))

    def will_pick(self, path):
        def respond(dialog):
            name = dialog.findChild(QLineEdit, "fileNameEdit")
            name.setText(str(path))
            QTest.keyClick(name, Qt.Key.Key_Return)

        self.expect(QFileDialog, respond)

    def will_press(self, text):
        def respond(box):
            self.messages.append(box.text())
            self.click_text(text, box)

        self.expect(QMessageBox, respond)

    def will_import(self, adjust=lambda dialog: None):
        def respond(dialog):
            self.wait(lambda: not dialog.busy)
            adjust(dialog)
            self.wait(lambda: not dialog.busy)
            assert dialog.ok_button.isEnabled(), (dialog.problem.text(), dialog.questions.asked)
            self.press("Return")

        self.expect(ImportDialog, respond)

    def will_report(self, path, **details):
        def respond(dialog):
            for key, text in details.items():
                self.fill(key, text, dialog.details.form)
            self.press("Return")

        self.expect(ReportDialog, respond)
        self.will_pick(path)

    def export_pdf(self, path, **details):
        self.will_report(path, **details)
        self.click(self.page.export_button)
        return pdf_text(path)

    def stop_watching(self):
        self._watch.stop()

    def check_dialogs(self):
        assert self.surprises == []
        assert self._expected == []

    def _answer_dialog(self):
        dialog = QApplication.activeModalWidget()
        if dialog is None or dialog in self._answering or isinstance(dialog, QProgressDialog):
            return
        self._answering.add(dialog)
        try:
            if self._expected and isinstance(dialog, self._expected[0][0]):
                self.activate()
                self._expected.pop(0)[1](dialog)
            else:
                self.surprises.append(dialog.text() if isinstance(dialog, QMessageBox) else dialog)
                dialog.reject()
        except BaseException:
            dialog.reject()
            raise
        finally:
            self._answering.discard(dialog)
