"""The answer's sentence and its warnings."""

from collections.abc import Callable, Sequence
from functools import partial

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QColor
from PySide6.QtWidgets import QGridLayout, QLabel, QSizePolicy, QVBoxLayout, QWidget

from resurs_app.gui.results.content import Content
from resurs_app.gui.widgets import (
    ERROR_COLOUR,
    NEUTRAL_COLOUR,
    WARNING_COLOUR,
    Callout,
    button,
    fold,
    label,
)
from resurs_app.language import _, say
from resurs_app.messages import Message
from resurs_app.presentation.blocks import in_prose

Offer = tuple[str, Callable[[], object]]
"""A button's text, and what it does."""

_MOST_BUTTONS, _MOST_WARNINGS = 8, 3


class Headline(QWidget):
    """`replied` carries the reply that was clicked, and `revealed` the field to show."""

    replied = Signal(object)
    revealed = Signal(object)

    def __init__(self, scale: float) -> None:
        super().__init__()
        self.status = label(bold=True)
        self.sentence = label(bold=scale > 1, scale=scale)
        self.remarks, self.warnings, self.notes = label(), label(), label(faint=True)
        self.more = fold(self.notes.setVisible)
        self._answer = _callout(NEUTRAL_COLOUR, self.status, self.sentence, self.remarks)
        self._caution = _callout(WARNING_COLOUR, self.warnings)
        self._offers: Sequence[Offer] = ()
        self.buttons = [button("", partial(self._take, place)) for place in range(_MOST_BUTTONS)]
        choices = QGridLayout()
        for place, choice in enumerate(self.buttons):
            choices.addWidget(choice, place // 2, place % 2)
            choice.hide()
        choices.setColumnStretch(2, 1)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.setSpacing(4)
        layout.addWidget(self._answer)
        layout.addWidget(self._caution)
        layout.addLayout(choices)
        layout.addWidget(self.more)
        layout.addWidget(self.notes)

    def hold(self, text: str) -> None:
        """Show `text` alone at the present height, so that what lies below does not jump."""
        height = self.height() if self.isVisible() else 0
        self.show_text(text)
        self.setMinimumHeight(height)

    def show_text(
        self, text: str, colour: QColor = NEUTRAL_COLOUR, offers: Sequence[Offer] = ()
    ) -> None:
        self._show("", text, (), (), colour, offers)

    def show_problem(self, problem: Message) -> None:
        """An empty field is only the next thing to do, and a question no fault."""
        colour = WARNING_COLOUR if problem.replies else ERROR_COLOUR
        colour = NEUTRAL_COLOUR if problem.code in ("missing", "no_limit") else colour
        self.show_text(problem.text, colour, self._replies([problem]))

    def show_content(self, content: Content) -> None:
        """The first warnings show, with what mends them; the rest and the routine are folded."""
        shown = [w for w in content.warnings if not w.is_routine][:_MOST_WARNINGS]
        offers = self._replies(shown)
        if not offers and (field := next((w.field for w in shown if len(w.field) > 1), None)):
            offers = [(_("Go to the field"), partial(self.revealed.emit, field))]
        texts, colour = [warning.text for warning in shown], QColor(content.colour)
        self._show(content.status_line, content.sentence, content.remarks, texts, colour, offers)
        folded = [warning for warning in content.warnings if warning not in shown]
        notes = [w.text if w.is_routine else f"⚠ {w.text}" for w in folded]
        if grave := sum(not warning.is_routine for warning in folded):
            self.more.setText(say("More warnings ({count}), and notes", count=grave))
        else:
            self.more.setText(say("Notes ({count})", count=len(notes)))
        self.notes.setText("\n".join(notes))
        self.more.setVisible(bool(notes))
        self.notes.setVisible(bool(notes) and self.more.isChecked())

    def _show(
        self,
        status: str,
        sentence: str,
        remarks: Sequence[str],
        warnings: Sequence[str],
        colour: QColor,
        offers: Sequence[Offer],
    ) -> None:
        self.setMinimumHeight(0)
        self.more.hide()
        self.notes.hide()
        self.status.setText(status)
        self.status.setVisible(bool(status))
        self.sentence.setText(sentence)
        self.remarks.setText(in_prose(remarks))
        self.remarks.setVisible(bool(remarks))
        self.warnings.setText("\n".join(f"⚠ {text}" for text in warnings))
        self._caution.setVisible(bool(warnings))
        self._answer.set_colour(colour)
        self._offers = offers
        for place, choice in enumerate(self.buttons):
            choice.setText(offers[place][0].replace("&", "&&") if place < len(offers) else "")
            choice.setVisible(place < len(offers))

    def _replies(self, messages: Sequence[Message]) -> list[Offer]:
        replies = next((message.replies for message in messages if message.replies), ())
        return [(reply.label, partial(self.replied.emit, reply)) for reply in replies]

    def _take(self, place: int) -> None:
        self._offers[place][1]()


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
