"""All the questions about a table, each with its answers."""

from collections.abc import Sequence
from functools import partial

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QGridLayout, QInputDialog, QPushButton, QVBoxLayout, QWidget

from resurs_app.gui.widgets import WARNING_COLOUR, Callout, button, label
from resurs_app.messages import Message, Reply

_IN_A_ROW = 3


def completed(parent: QWidget, reply: Reply) -> Reply | None:
    """With what the user types, where it asks for that; None if they do not."""
    if not reply.prompt:
        return reply
    text, accepted = QInputDialog.getText(parent, "Resurs", reply.prompt.replace("<", "‹"))
    return reply.typed(text) if accepted and text.strip() else None


class Questions(QWidget):
    replied = Signal(object)

    def __init__(self) -> None:
        super().__init__()
        self.asked: Sequence[Message] = ()
        self.buttons: list[QPushButton] = []
        self._cards: list[QWidget] = []
        self._layout = QVBoxLayout(self)
        self._layout.setContentsMargins(0, 0, 0, 0)
        self._layout.addStretch(1)

    def show_questions(self, questions: Sequence[Message]) -> None:
        for card in self._cards:
            card.hide()
            card.deleteLater()
        self.asked, self.buttons = questions, []
        self._cards = [*map(self._card, questions)]
        for place, card in enumerate(self._cards):
            self._layout.insertWidget(place, card)
            card.show()

    def _card(self, question: Message) -> QWidget:
        card = Callout(WARNING_COLOUR)
        layout = QGridLayout(card)
        layout.setContentsMargins(14, 6, 8, 6)
        layout.addWidget(label(question.text), 0, 0, 1, _IN_A_ROW + 1)
        layout.setColumnStretch(_IN_A_ROW, 1)
        across = _IN_A_ROW - any(len(reply.label) > 28 for reply in question.replies)
        for place, reply in enumerate(question.replies):
            self.buttons.append(button(reply.label.replace("&", "&&"), partial(self._reply, reply)))
            layout.addWidget(self.buttons[-1], 1 + place // across, place % across)
        return card

    def _reply(self, reply: Reply) -> None:
        if whole := completed(self, reply):
            self.replied.emit(whole)
