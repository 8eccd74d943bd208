"""The answer's sentence and its warnings."""

from collections.abc import Sequence

from PySide6.QtCore import Qt
from PySide6.QtGui import QColor
from PySide6.QtWidgets import QLabel, QSizePolicy, QVBoxLayout, QWidget

from resurs_app.gui.widgets import ANSWER_COLOUR, NEUTRAL_COLOUR, WARNING_COLOUR, Callout, label
from resurs_app.presentation.blocks import in_prose


class Headline(QWidget):
    def __init__(self, scale: float) -> None:
        super().__init__()
        self.sentence, self.remarks, self.warnings = label(bold=scale > 1), label(), label()
        font = self.sentence.font()
        font.setPointSizeF(font.pointSizeF() * scale)
        self.sentence.setFont(font)
        self._answer = _callout(ANSWER_COLOUR, self.sentence, self.remarks)
        self._caution = _callout(WARNING_COLOUR, self.warnings)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.setSpacing(4)
        layout.addWidget(self._answer)
        layout.addWidget(self._caution)

    def hold(self, text: str) -> None:
        """Show `text` alone at the present height, so that what lies below does not jump."""
        height = self.height() if self.isVisible() else 0
        self.show_text(text, colour=NEUTRAL_COLOUR)
        self.setMinimumHeight(height)

    def show_text(
        self,
        sentence: str,
        remarks: Sequence[str] = (),
        warnings: Sequence[str] = (),
        colour: QColor = ANSWER_COLOUR,
    ) -> None:
        self.setMinimumHeight(0)
        self.sentence.setText(sentence)
        self.remarks.setText(in_prose(remarks))
        self.remarks.setVisible(bool(remarks))
        self.warnings.setText("\n".join(f"⚠ {text}" for text in warnings))
        self._caution.setVisible(bool(warnings))
        self._answer.set_colour(colour)


def _callout(colour: QColor, *labels: QLabel) -> Callout:
    callout = Callout(colour)
    layout = QVBoxLayout(callout)
    layout.setContentsMargins(14, 6, 8, 6)
    layout.setSpacing(3)
    for text in labels:
        text.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        # One very long word must not push the panel wider than the window.
        policy = text.sizePolicy()
        policy.setHorizontalPolicy(QSizePolicy.Policy.Ignored)
        text.setSizePolicy(policy)
        layout.addWidget(text)
    return callout
