"""A list whose chosen item has a form of its own, such as the subsystems."""

from collections.abc import Callable, Sequence
from typing import Any

from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QListWidget, QVBoxLayout, QWidget

from resurs_app.forms import Cards, Entry, Field
from resurs_app.forms.field import Reading, read_fields
from resurs_app.forms.lists import item_name
from resurs_app.gui.chart_view import ChartView
from resurs_app.gui.editors.borrowing import BorrowButton
from resurs_app.gui.editors.editor import Context, Editor, EntryEditor, Problems
from resurs_app.gui.editors.grid import Grid
from resurs_app.gui.jobs import Worker
from resurs_app.gui.widgets import ERROR_COLOUR, button, row, tint, tooltip
from resurs_app.language import _, say
from resurs_app.presentation.chart import Chart
from resurs_engine.notices import FieldPath

_LAID_OUT_MS = 30


class CardsEditor(Editor):
    wide = True

    def __init__(self, field: Cards, make_form: Callable[[Sequence[Field]], EntryEditor]) -> None:
        super().__init__()
        self._field = field
        self._cards: Sequence[Entry] = []
        self._context: Context | None = None
        self._problems: Problems = ()
        self._previewed: object = None
        self.names = QListWidget()
        self.names.setAccessibleName(_(field.label))
        self.names.currentRowChanged.connect(self._show_card)
        self.form = make_form(field.fields)
        self.form.edited.connect(self._replace_card)
        self.preview = ChartView(self, compact=True)
        self._previewer = Worker(self)
        self._previewer.finished.connect(self._show_preview)
        self.add_button = button(_("Add"), self._add)
        self._duplicate = button(_("Duplicate"), self._add_copy)
        self._delete = button(_("Delete"), self._remove)
        self.borrow = BorrowButton(field) if field.borrow else None
        if self.borrow:
            self.borrow.borrowed.connect(
                lambda values: self._replace_card({**self._card, **values})
            )
        self._lay_out()

    def show_value(self, stored: Any, context: Context) -> None:
        self._cards, self._context = stored or [], context
        names = [item_name(card, index) for index, card in enumerate(self._cards)]
        chosen = min(max(self.names.currentRow(), 0), len(names) - 1)
        if names != [self.names.item(index).text() for index in range(self.names.count())]:
            self.names.blockSignals(True)
            self.names.clear()
            self.names.addItems(names)
            self.names.setCurrentRow(chosen)
            self.names.blockSignals(False)
        self._show_card()

    def mark(self, problems: Problems) -> None:
        self._problems = problems
        for index in range(self.names.count()):
            texts = [text for path, text in problems if path[:1] == (index,)]
            item = self.names.item(index)
            item.setBackground(tint(ERROR_COLOUR, 60 if texts else 0))
            item.setToolTip(tooltip(*texts))
        chosen = (self.names.currentRow(),)
        self.form.mark([(path[1:], text) for path, text in problems if path[:1] == chosen])

    def reveal(self, path: FieldPath) -> None:
        if path and isinstance(path[0], int):
            self.names.setCurrentRow(path[0])
            self.form.reveal(path[1:])
        else:
            self.add_button.setFocus()

    @property
    def _card(self) -> Entry:
        return self._cards[self.names.currentRow()]

    def _lay_out(self) -> None:
        buttons = QVBoxLayout()
        buttons.setSpacing(2)
        for widget in (self.add_button, self._duplicate, self._delete):
            buttons.addWidget(widget)
        self.names.setFixedHeight(3 * self.add_button.sizeHint().height() + 4)
        top = row(self.names)
        top.addLayout(buttons)
        self._details = QWidget()
        details = QVBoxLayout(self._details)
        details.addWidget(self.form)
        if self.borrow and self._field.borrow:
            self.form.add_under([*self._field.borrow.keys], self.borrow, self.preview)
        else:
            details.addWidget(self.preview)
        layout = QVBoxLayout(self)
        layout.addLayout(top)
        layout.addWidget(self._details)
        for box in (layout, details):
            box.setContentsMargins(0, 0, 0, 0)

    def _show_card(self) -> None:
        for widget in (self._duplicate, self._delete):
            widget.setEnabled(bool(self._cards))
        self._details.setVisible(bool(self._cards))
        if self._cards and self._context:
            self.form.show_entry(self._card, self._context)
            self.mark(self._problems)
            if self.borrow:
                self.borrow.offer(self._context)
            self._start_preview(self._card, self._context)

    def _start_preview(self, card: Entry, context: Context) -> None:
        preview, folder = self._field.preview, context.session.folder
        if preview is None:
            self.preview.hide()
        elif self._previewed != (card, context.unit):
            self._previewed = card, context.unit
            values = read_fields(self._field.fields, card, Reading(folder))
            self._previewer.start(lambda progress: preview(values, context.unit))

    def _show_preview(self, chart: Chart | None) -> None:
        self.preview.setVisible(chart is not None)
        if chart is not None:
            self.preview.show_chart(chart)
        # It comes late, and may push the cell being typed in off the screen.
        for grid in self.form.findChildren(Grid):
            QTimer.singleShot(_LAID_OUT_MS, grid, grid.keep_in_sight)

    def _replace_card(self, card: Entry, typing_in: object = None) -> None:
        index = self.names.currentRow()
        cards = [*self._cards[:index], card, *self._cards[index + 1 :]]
        self.edited.emit(cards, typing_in and (typing_in, index))

    def _append(self, card: Entry) -> None:
        self.edited.emit([*self._cards, card], None)
        self.names.setCurrentRow(len(self._cards) - 1)
        self.form.reveal(("name",))

    def _add(self) -> None:
        self._append(self._field.new(len(self._cards) + 1))

    def _add_copy(self) -> None:
        name = item_name(self._card, self.names.currentRow())
        self._append({**self._card, "name": say("{name} (copy)", name=name)})

    def _remove(self) -> None:
        index = self.names.currentRow()
        self.edited.emit([*self._cards[:index], *self._cards[index + 1 :]] or None, None)
