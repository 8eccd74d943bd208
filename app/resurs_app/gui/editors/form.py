"""A form built from field declarations."""

from collections.abc import Sequence
from functools import partial
from typing import Any

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QGridLayout, QLabel, QVBoxLayout, QWidget

from resurs_app.forms import Cards, Choice, Entry, Field, Flag, Matrix, Records, TableField, Text
from resurs_app.forms.arrangement import Arrangement
from resurs_app.forms.field import is_empty
from resurs_app.gui.editors.arrangement import ArrangementEditor
from resurs_app.gui.editors.cards import CardsEditor
from resurs_app.gui.editors.editor import Context, Editor, EntryEditor, Problems
from resurs_app.gui.editors.lines import FlagEditor, ListEditor, TypedEditor
from resurs_app.gui.editors.matrix import MatrixEditor
from resurs_app.gui.editors.records import RecordsEditor
from resurs_app.gui.editors.table import TableEditor
from resurs_app.gui.widgets import fold, label, tooltip
from resurs_app.language import _, say
from resurs_app.project.editing import with_value
from resurs_engine.notices import FieldPath

# Each field owns four rows of its grid: heading, label, editor, and anything added under it.
_ROWS = 4
_TAB = Qt.FocusPolicy.TabFocus


class Form(EntryEditor):
    """`rebased` carries the whole analysis, once it has followed a new table or mapping."""

    rebased = Signal(object)

    def __init__(self, fields: Sequence[Field]) -> None:
        super().__init__()
        self._fields = fields
        self._entry: Entry = {}
        self.editors: dict[str, Editor] = {}
        self._labels: dict[str, QLabel] = {}
        self._headings: dict[str, QLabel] = {}
        self._usual, self._rare = _section(), _section()
        self.more = fold(self._unfold)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        for widget in (self._usual, self.more, self._rare):
            layout.addWidget(widget)
        self.more.setVisible(any(field.advanced for field in fields))
        self._unfold(False)
        for position, field in enumerate(fields):
            self._add(field, _ROWS * position)
        # Or Tab would go from the last usual field to the folded ones, and then out of the form.
        if usual := [
            w
            for w in self._usual.findChildren(QWidget)
            if w.focusPolicy() & _TAB and not w.focusProxy()
        ]:
            QWidget.setTabOrder(usual[-1], self.more)

    def show_entry(self, entry: Entry, context: Context) -> None:
        self._entry = entry
        for field in self._fields:
            editor, title = self.editors[field.key], self._labels[field.key]
            editor.show_value(entry.get(field.key), context)
            title.setText(field.title(context.unit))
            shown = field.is_shown(entry) or editor.hasFocus()
            for widget in filter(None, (editor, title, self._headings.get(field.key))):
                widget.setVisible(shown)
        count = sum(f.advanced and not is_empty(entry.get(f.key)) for f in self._fields)
        self.more.setText(
            say("More options (set: {count})", count=count) if count else _("More options")
        )

    def mark(self, problems: Problems) -> None:
        for field in self._fields:
            own = [(path[1:], text) for path, text in problems if path[:1] == (field.key,)]
            self.editors[field.key].mark(own)
            if own and field.advanced:
                self.more.setChecked(True)

    def reveal(self, path: FieldPath) -> None:
        for field in self._fields:
            if path[:1] == (field.key,):
                self.more.setChecked(self.more.isChecked() or field.advanced)
                self.editors[field.key].reveal(path[1:])

    def add_under(self, keys: Sequence[str], *widgets: QWidget) -> None:
        position = max(index for index, field in enumerate(self._fields) if field.key in keys)
        column = QVBoxLayout()
        for widget in widgets:
            column.addWidget(widget)
        field = self._fields[position]
        self._grid(field).addLayout(column, _ROWS * position + 3, 0, 1, 2)
        QWidget.setTabOrder(self.editors[field.key], widgets[0])

    def tables(self) -> list[TableEditor]:
        """Those in view, the chosen card's too."""
        return [table for table in self.findChildren(TableEditor) if table.isVisibleTo(self)]

    def _grid(self, field: Field) -> QGridLayout:
        grid = (self._rare if field.advanced else self._usual).layout()
        assert isinstance(grid, QGridLayout)
        return grid

    def _add(self, field: Field, top: int) -> None:
        grid = self._grid(field)
        editor = self.editors[field.key] = _editor_for(field)
        editor.setObjectName(field.key)
        editor.edited.connect(partial(self._change, field))
        if isinstance(editor, TableEditor):
            editor.rebased.connect(self.rebased)
        title = self._labels[field.key] = label(bold=editor.wide)
        title.setToolTip(tooltip(_(field.tip)))
        if field.heading:
            heading = self._headings[field.key] = label(_(field.heading), bold=True)
            heading.setContentsMargins(0, 8, 0, 0)
            grid.addWidget(heading, top, 0, 1, 2)
        if editor.wide:
            title.setContentsMargins(0, 6, 0, 0)
            grid.addWidget(title, top + 1, 0, 1, 2)
            grid.addWidget(editor, top + 2, 0, 1, 2)
        else:
            grid.addWidget(title, top + 2, 0)
            grid.addWidget(editor, top + 2, 1)

    def _change(self, field: Field, stored: Any, typing_in: object) -> None:
        entry = with_value(self._entry, (field.key,), stored)
        follow = field.follow if isinstance(field, Cards) else None
        self.edited.emit(follow(self._entry, entry) if follow else entry, typing_in)

    def _unfold(self, open_: bool) -> None:
        self._rare.setVisible(open_)
        for editor in self.editors.values():
            editor.unfold(open_)


def _section() -> QWidget:
    section = QWidget()
    grid = QGridLayout(section)
    grid.setContentsMargins(0, 0, 0, 0)
    grid.setVerticalSpacing(4)
    grid.setColumnStretch(0, 1)
    grid.setColumnStretch(1, 1)
    return section


def _editor_for(field: Field) -> Editor:
    match field:
        case Cards():
            return CardsEditor(field, Form)
        case Records():
            return RecordsEditor(field, Form)
        case TableField():
            return TableEditor(field)
        case Arrangement():
            return ArrangementEditor(field)
        case Matrix():
            return MatrixEditor(field)
        case Flag():
            return FlagEditor(field)
        case Choice():
            return ListEditor(field)
        case Text() if field.suggestions:
            return ListEditor(field)
    return TypedEditor(field)
