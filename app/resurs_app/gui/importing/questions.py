"""All the questions about a table, each with its answers."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QCheckBox, QInputDialog, QPushButton, QVBoxLayout, QWidget

from resurs_app.gui.flow import FlowLayout
from resurs_app.gui.widgets import WARNING_COLOUR, Callout, button, discard, label
from resurs_app.language import say
from resurs_app.messages import Message, Reply

_MANY = 3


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
        # Or the focus would pass to the last button, and scroll the list to its end.
        if any(own.hasFocus() for own in self.buttons):
            self.window().setFocus()
        discard(self._cards)
        self.asked, self.buttons = questions, []
        self._cards = [*map(self._card, questions)]
        for place, card in enumerate(self._cards):
            self._layout.insertWidget(place, card)
            card.show()

    def _card(self, question: Message) -> QWidget:
        card = Callout(WARNING_COLOUR)
        layout, choices = QVBoxLayout(card), FlowLayout()
        layout.setContentsMargins(14, 6, 8, 6)
        layout.addWidget(label(question.text))
        layout.addLayout(choices)
        alike = [own for own in self.asked if _is_like(own, question)]
        for_all = QCheckBox(say("The same for all such columns ({count})", count=len(alike)), card)
        for_all.setVisible(len(alike) >= _MANY)
        layout.addWidget(for_all)
        for place, reply in enumerate(question.replies):
            answer = partial(self._reply, reply, [own.replies[place] for own in alike], for_all)
            self.buttons.append(button(reply.label.replace("&", "&&"), answer))
            choices.addWidget(self.buttons[-1])
        return card

    def _reply(self, reply: Reply, alike: Sequence[Reply], for_all: QCheckBox) -> None:
        edits = {path: value for own in alike for path, value in own.edits.items()}
        # Answers that each add a quantity cannot be given at once.
        if for_all.isChecked() and len(edits) == sum(len(own.edits) for own in alike):
            reply = replace(reply, edits=edits)
        if whole := completed(self, reply):
            self.replied.emit(whole)


def _is_like(other: Message, question: Message) -> bool:
    same = [own.value for own in other.replies] == [own.value for own in question.replies]
    return same and other.code == question.code == "column_in_doubt"
