"""The grid of a correlation matrix."""

from collections.abc import Sequence
from typing import Any

from resurs_app.forms import Matrix
from resurs_app.forms.lists import item_name
from resurs_app.gui.editors.editor import Context
from resurs_app.gui.editors.grid import Grid
from resurs_app.gui.editors.grid_editor import GridEditor
from resurs_app.gui.editors.grid_model import Cells, GridModel
from resurs_app.gui.widgets import button
from resurs_app.language import _


class MatrixEditor(GridEditor):
    def __init__(self, field: Matrix) -> None:
        self._over, self._model = field.over, _MatrixModel(field)
        clear = button(_("Clear"), lambda: self.edited.emit(None, None))
        super().__init__(field, Grid(self._model, 2, 8), clear)

    def show_value(self, stored: Any, context: Context) -> None:
        items = context.analysis.get(self._over) or ()
        self._model.show_matrix(stored or [], [item_name(item, i) for i, item in enumerate(items)])


class _MatrixModel(GridModel):
    grows = False

    def __init__(self, field: Matrix) -> None:
        super().__init__()
        self._cell = field.cell
        self._rows: Sequence[Sequence[Any]] = []

    def show_matrix(self, rows: Sequence[Sequence[Any]], names: list[str]) -> None:
        self._rows = rows
        self._reshape(len(names), names)

    def text(self, row: int, column: int) -> str:
        return self._cell.text(self._value(row, column))

    def placeholder(self, row: int, column: int) -> str:
        return "1" if row == column else ""

    def advice(self, column: int) -> str:
        return _(self._cell.tip)

    def row_heading(self, row: int) -> str:
        return self._headings[row] if row < len(self._headings) else ""

    def write(self, cells: Cells) -> None:
        size = range(len(self._headings))
        rows = [[1 if r == c else self._value(r, c) or 0 for c in size] for r in size]
        for (row, column), text in cells.items():
            if row != column and row in size:
                rows[row][column] = rows[column][row] = self._cell.stored(text) or 0
        self.edited.emit(
            rows if any(text.strip() for text in cells.values()) or self._rows else None
        )

    def _value(self, row: int, column: int) -> Any:
        inside = row < len(self._rows) and column < len(self._rows[row])
        return self._rows[row][column] if inside else None
