"""The interval calculator's window."""

from PySide6.QtWidgets import QDialog, QPlainTextEdit, QVBoxLayout, QWidget

from resurs_app.calculator import calculate
from resurs_app.gui.jobs import Worker
from resurs_app.gui.widgets import label
from resurs_app.language import _, formats

_EXAMPLE = "S0 = [0.31; 0.36]\nS = [0.08; 0.23]\n12 * S / (S0 - S)\n12 / (S0 / S - 1)"


class CalculatorDialog(QDialog):
    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent)
        self.setWindowTitle(_("Interval calculator"))
        self.lines = QPlainTextEdit(tabChangesFocus=True)
        self.lines.setPlaceholderText(_EXAMPLE.replace(".", formats.decimal_mark()))
        self.lines.setAccessibleName(_("Expressions"))
        self.results = QPlainTextEdit(readOnly=True, tabChangesFocus=True)
        self.results.setAccessibleName(_("Results"))
        self._worker = Worker(self)
        self._worker.finished.connect(lambda lines: self.results.setPlainText("\n".join(lines)))
        self.lines.textChanged.connect(self._calculate)
        advice = _(
            "One expression a line, with + − * / ^ and sqrt( ). Write an interval as [1.5; 2], "
            "and name a value as a = [1.5; 2]. The result holds every value that the expression "
            "can take; it may be wider where an interval occurs twice."
        )
        layout = QVBoxLayout(self)
        for widget in (label(advice), self.lines, label(_("Results"), bold=True), self.results):
            layout.addWidget(widget)
        self.resize(600, 440)

    def _calculate(self) -> None:
        text = self.lines.toPlainText()
        self.results.clear()
        self._worker.start(lambda progress: calculate(text, progress))
