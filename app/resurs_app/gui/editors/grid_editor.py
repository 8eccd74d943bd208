"""An editor made of a grid, with a line of advice and buttons under it."""

from PySide6.QtWidgets import QVBoxLayout, QWidget

from resurs_app.forms import Field
from resurs_app.gui.editors.editor import Editor, Problems
from resurs_app.gui.editors.grid import Grid
from resurs_app.gui.widgets import ERROR_COLOUR, Callout, label, row
from resurs_app.language import _
from resurs_engine.notices import FieldPath


class GridEditor(Editor):
    wide = True

    def __init__(self, field: Field, grid: Grid, *buttons: QWidget) -> None:
        super().__init__()
        self.grid = grid
        grid.setAccessibleName(_(field.label))
        grid.cells.edited.connect(lambda stored: self.edited.emit(stored, None))
        self.setFocusProxy(grid)
        self.problem = label()
        self._callout = Callout(ERROR_COLOUR)
        QVBoxLayout(self._callout).addWidget(self.problem)
        self._callout.hide()
        footer = row(label(_(field.hint), faint=True), *buttons)
        footer.setStretch(0, 1)
        layout = self._column = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.setSpacing(4)
        layout.addWidget(grid)
        layout.addWidget(self._callout)
        layout.addLayout(footer)

    def add_above(self, widget: QWidget) -> None:
        self._column.insertWidget(0, widget)

    def mark(self, problems: Problems) -> None:
        """A problem of one cell tints it; one of the whole grid is written under it."""
        placed = [(self._cell_at(path), text) for path, text in problems]
        self.grid.cells.set_problems({cell: text for cell, text in placed if cell})
        self.problem.setText(next((text for cell, text in placed if cell is None), ""))
        self._callout.setVisible(bool(self.problem.text()))

    def reveal(self, path: FieldPath) -> None:
        self.grid.go_to(*self._cell_at(path) or (0, 0))

    def _cell_at(self, path: FieldPath) -> tuple[int, int] | None:
        if len(path) == 2 and isinstance(path[0], int) and isinstance(path[1], int):
            return path[0], path[1]
        return None
