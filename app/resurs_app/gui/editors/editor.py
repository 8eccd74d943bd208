"""What every field's editor offers to its form."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QWidget

from resurs_app.forms import Entry
from resurs_app.gui.session import Session
from resurs_app.language.time_units import TimeUnit
from resurs_engine.notices import FieldPath

Problems = Sequence[tuple[FieldPath, str]]
"""Problems, each with its path below the editor's own field."""


@dataclass(frozen=True)
class Context:
    """`analysis` is the whole entry that the edited field is part of."""

    session: Session
    analysis: Entry
    unit: TimeUnit


class Editor(QWidget):
    """`edited` carries the new stored value, and the widget being typed in, if any.

    A `wide` editor takes a whole row of its form, under its label.
    """

    edited = Signal(object, object)
    wide = False

    def show_value(self, stored: Any, context: Context) -> None:
        raise NotImplementedError

    def mark(self, problems: Problems) -> None:
        raise NotImplementedError

    def unfold(self, rare_too: bool) -> None:
        """Follow the form's "More options"."""

    def reveal(self, path: FieldPath) -> None:
        """Put the cursor where a problem is."""
        self.setFocus()


class EntryEditor(QWidget):
    """A whole form. `edited` carries the changed entry, and what is being typed in, if anything."""

    edited = Signal(object, object)

    def show_entry(self, entry: Entry, context: Context) -> None:
        raise NotImplementedError

    def mark(self, problems: Problems) -> None:
        raise NotImplementedError

    def reveal(self, path: FieldPath) -> None:
        raise NotImplementedError

    def add_under(self, keys: Sequence[str], *widgets: QWidget) -> None:
        """Place widgets under the last of the fields with these keys."""
        raise NotImplementedError
