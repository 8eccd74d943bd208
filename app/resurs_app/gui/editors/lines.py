"""Editors of one line: typed text, a drop-down list, a tick box."""

from typing import Any

from PySide6.QtGui import QPalette
from PySide6.QtWidgets import QCheckBox, QHBoxLayout, QLineEdit, QWidget

from resurs_app.forms import Choice, Field, Text
from resurs_app.forms.field import is_empty
from resurs_app.gui.editors.editor import Context, Editor, Problems
from resurs_app.gui.widgets import ERROR_COLOUR, ComboBox, LineEdit, tint, tooltip
from resurs_app.language import _


class _OneLine(Editor):
    def __init__(self, field: Field, control: QWidget) -> None:
        super().__init__()
        self._field, self.control = field, control
        layout = QHBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.addWidget(control)
        self.setFocusProxy(control)
        control.setAccessibleName(_(field.label))
        self.problem = ""
        self.mark(())

    def mark(self, problems: Problems) -> None:
        self.problem = problems[0][1] if problems else ""
        palette = QPalette()
        if problems:
            for role in (QPalette.ColorRole.Base, QPalette.ColorRole.Button):
                palette.setColor(role, tint(ERROR_COLOUR))
        self.control.setPalette(palette)
        self.control.setToolTip(tooltip(self.problem, _(self._field.tip)))
        self.control.setAccessibleDescription(self.problem or _(self._field.tip))

    def _show_text(self, line: QLineEdit, stored: Any) -> None:
        # What is being typed stays as typed, as long as it means the stored value.
        if self._field.stored(line.text()) != stored:
            line.setText(self._field.text(stored))
            line.setCursorPosition(0)

    def _typed(self, text: str) -> None:
        self.edited.emit(self._field.stored(text), self)


class TypedEditor(_OneLine):
    def __init__(self, field: Field) -> None:
        self._line = LineEdit()
        super().__init__(field, self._line)
        self._line.setPlaceholderText(field.placeholder())
        self._line.textEdited.connect(self._typed)

    def show_value(self, stored: Any, context: Context) -> None:
        self._field = self._field.in_unit(context.unit)
        self._show_text(self._line, stored)


class ListEditor(_OneLine):
    """A choice, or text with suggestions."""

    def __init__(self, field: Choice | Text) -> None:
        self._box = ComboBox(editable=isinstance(field, Text) or field.otherwise is not None)
        super().__init__(field, self._box)
        self._offered: list[str] = []
        if line := self._box.lineEdit():
            line.textEdited.connect(self._typed)
        self._box.textActivated.connect(lambda text: self.edited.emit(self._picked(text), None))

    def show_value(self, stored: Any, context: Context) -> None:
        field, line = self._field, self._box.lineEdit()
        default = context.unit.key if field.key == "time_unit" else field.default
        shown = field.text(default if is_empty(stored) else stored)
        if isinstance(field, Choice):
            shown = shown or field.placeholder()
        if isinstance(field, Choice):
            offered = [_(option) for option in field.options.values()]
        else:
            assert isinstance(field, Text)
            offered = list(field.suggestions(context.analysis)) if field.suggestions else []
        if line is None:
            self._offer(offered if shown in offered else [shown, *offered])
            self._box.setCurrentText(shown)
            return
        typed = line.text()
        if self._offer(offered):
            self._box.setCurrentIndex(-1)
            line.setText(typed)
        line.setPlaceholderText(field.text(default) or field.placeholder())
        self._show_text(line, stored)
        if is_empty(stored) and not self._box.hasFocus():
            line.setText(shown)

    def _picked(self, text: str) -> Any:
        return None if text == _(self._field.hint) else self._field.stored(text)

    def _offer(self, texts: list[str]) -> bool:
        if texts == self._offered:
            return False
        self._offered = texts
        self._box.clear()
        self._box.addItems(texts)
        return True


class FlagEditor(_OneLine):
    def __init__(self, field: Field) -> None:
        self._box = QCheckBox()
        super().__init__(field, self._box)
        self._box.clicked.connect(lambda ticked: self.edited.emit(ticked, None))

    def show_value(self, stored: Any, context: Context) -> None:
        self._box.setChecked(bool(self._field.default if stored is None else stored))
