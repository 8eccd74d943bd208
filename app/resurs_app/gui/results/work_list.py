"""The list to work through: each warning with the buttons that settle it."""

from collections.abc import Sequence
from functools import partial

from PySide6.QtCore import Signal
from PySide6.QtGui import QColor
from PySide6.QtWidgets import QVBoxLayout, QWidget

from resurs_app.analysis.survey_views import first_names
from resurs_app.analysis.work_list import Item
from resurs_app.gui.flow import FlowLayout
from resurs_app.gui.widgets import WARNING_COLOUR, button, callout, discard, fold, label
from resurs_app.language import _, say
from resurs_app.messages import Message
from resurs_app.presentation.action import Action
from resurs_app.presentation.prompts import without_keys

_AT_ONCE = 30


class WorkList(QWidget):
    """The signals carry a reply, a field to go to, and an element's place in the survey."""

    replied = Signal(object)
    revealed = Signal(object)
    chosen = Signal(int)

    def __init__(self) -> None:
        super().__init__()
        self.items: Sequence[Item] = ()
        self.cards: list[QWidget] = []
        self._cards = QVBoxLayout()
        self._further = button("", self._add_cards)
        self.notes = label(faint=True)
        self.more = fold(self.notes.setVisible)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.addLayout(self._cards)
        for widget in (self._further, self.more, self.notes):
            layout.addWidget(widget)
        for own in (layout, self._cards):
            own.setSpacing(4)
        self.show_items((), ())

    def show_items(self, items: Sequence[Item], routine: Sequence[Message]) -> None:
        discard(self.cards)
        self.items, self.cards = items, []
        self._add_cards()
        self.more.setText(say("Notes ({count})", count=len(routine)))
        self.notes.setText("\n".join(without_keys(note.text) for note in routine))
        self.more.setVisible(bool(routine))
        self.notes.setVisible(bool(routine) and self.more.isChecked())

    def _add_cards(self) -> None:
        for item in self.items[len(self.cards) :][:_AT_ONCE]:
            self.cards.append(self._card(item))
            self._cards.addWidget(self.cards[-1])
            self.cards[-1].show()
        left = len(self.items) - len(self.cards)
        self._further.setText(say("Show more ({count})", count=left))
        self._further.setVisible(bool(left))

    def _card(self, item: Item) -> QWidget:
        message, badge = item.message, item.badge
        grave = badge and badge.action in (Action.ACT, Action.MEASURE)
        texts = [label(("" if item.names else "⚠ ") + without_keys(message.text))]
        if item.names:
            names = ", ".join(first_names(item.names))
            count = f" ({len(item.names)})" * (len(item.names) > 1)
            texts.insert(0, label(f"{names}{count}  ·  {badge}", bold=True))
        card = callout(QColor(badge.colour) if badge and grave else WARNING_COLOUR, *texts)
        # The card names its element, so its buttons need not.
        own = f"{item.names[0]}: " if len(item.names) == 1 else ""
        offers = [
            (reply.label.removeprefix(own), partial(self.replied.emit, reply))
            for reply in message.replies
        ]
        if item.rank is not None:
            offers.append((_("Show its chart"), partial(self.chosen.emit, item.rank)))
        if len(message.field) > 1 and not message.replies:
            offers.append((_("Go to the field"), partial(self.revealed.emit, message.field)))
        choices, layout = FlowLayout(), card.layout()
        assert isinstance(layout, QVBoxLayout)
        layout.addLayout(choices)
        for text, action in offers:
            choices.addWidget(button(text.replace("&", "&&"), action))
        return card
