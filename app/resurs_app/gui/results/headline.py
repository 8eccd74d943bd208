"""The answer's sentence, or what stands in its way, with the buttons that lead on."""

from collections.abc import Callable, Sequence
from functools import partial

from PySide6.QtCore import Signal
from PySide6.QtGui import QColor
from PySide6.QtWidgets import QPushButton, QVBoxLayout, QWidget

from resurs_app.gui.flow import FlowLayout
from resurs_app.gui.results.content import Content
from resurs_app.gui.widgets import (
    ERROR_COLOUR,
    NEUTRAL_COLOUR,
    WARNING_COLOUR,
    button,
    callout,
    discard,
    label,
)
from resurs_app.messages import Message
from resurs_app.presentation.blocks import in_prose
from resurs_app.presentation.prompts import without_keys

Offer = tuple[str, Callable[[], object]]
"""A button's text, and what it does."""


class Headline(QWidget):
    """`replied` carries the reply that was clicked."""

    replied = Signal(object)

    def __init__(self, scale: float) -> None:
        super().__init__()
        self.status = label(bold=True)
        self.sentence = label(bold=scale > 1, scale=scale)
        self.remarks = label()
        self._answer = callout(NEUTRAL_COLOUR, self.status, self.sentence, self.remarks)
        self.buttons: list[QPushButton] = []
        self._choices = FlowLayout()
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.setSpacing(4)
        layout.addWidget(self._answer)
        layout.addLayout(self._choices)

    def hold(self, text: str) -> None:
        """Show `text` alone at the present height, so that what lies below does not jump."""
        height = self.height() if self.isVisible() else 0
        self.show_text(text)
        self.setMinimumHeight(height)

    def show_text(
        self, text: str, colour: QColor = NEUTRAL_COLOUR, offers: Sequence[Offer] = ()
    ) -> None:
        self._show("", text, (), colour, offers)

    def show_problem(self, problem: Message) -> None:
        """An empty field is only the next thing to do, and a question no fault."""
        colour = WARNING_COLOUR if problem.replies else ERROR_COLOUR
        colour = NEUTRAL_COLOUR if problem.is_prompt else colour
        offers = [(own.label, partial(self.replied.emit, own)) for own in problem.replies]
        self.show_text(without_keys(problem.text), colour, offers)

    def show_content(self, content: Content) -> None:
        colour = QColor(content.colour)
        self._show(content.status_line, content.sentence, content.remarks, colour, ())

    def _show(
        self,
        status: str,
        sentence: str,
        remarks: Sequence[str],
        colour: QColor,
        offers: Sequence[Offer],
    ) -> None:
        self.setMinimumHeight(0)
        self.status.setText(status)
        self.status.setVisible(bool(status))
        self.sentence.setText(sentence)
        self.remarks.setText(in_prose(remarks))
        self.remarks.setVisible(bool(remarks))
        self._answer.set_colour(colour)
        discard(self.buttons)
        self.buttons = [button(text.replace("&", "&&"), action) for text, action in offers]
        for choice in self.buttons:
            self._choices.addWidget(choice)
            choice.show()
