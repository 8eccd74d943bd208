"""The commands of a grid's menu that mark a reading as replaced, or as one to leave out."""

from functools import partial
from pathlib import Path

from PySide6.QtGui import QAction

from resurs_app.gui.editors.grid import Grid
from resurs_app.gui.editors.table_model import TableModel
from resurs_app.language.time_units import YEAR
from resurs_app.mapping import kinds
from resurs_app.mapping.mapped import mapped
from resurs_app.project.editing import with_values
from resurs_app.register.marks import HEADINGS, Kind, Marker
from resurs_app.register.request import Request
from resurs_app.stored.loading import load_table
from resurs_engine.notices import FieldPath


class Marking:
    def __init__(self, grid: Grid, model: TableModel) -> None:
        self._grid, self._model = grid, model
        self._edits: dict[Kind, dict[FieldPath, object]] = {}
        grid.menu.addSeparator()
        self.actions: dict[Kind, QAction] = {
            kind: grid.menu.addAction("", partial(self._mark, kind)) for kind in HEADINGS
        }
        grid.menu.aboutToShow.connect(self._follow_cell)

    def _follow_cell(self) -> None:
        stored, cell = self._model.table, self._grid.currentIndex()
        row, column, self._edits = cell.row(), cell.column(), {}
        if stored.get("rows") and self._model.takes_marks:
            if log := self._model.log:
                marker, (row, column) = (
                    Marker(log.table, 0),
                    log.places.get((row, column), (-1, -1)),
                )
            else:
                table = load_table({**stored, "mapping": {}}, Path(), "data")
                request = Request(unit=YEAR, inspected=None, measured=[], proposing=True)
                marker = Marker(mapped(table, kinds.READINGS.guess, request), len(table.columns))
            for kind, action in self.actions.items() if marker.takes(row, column) else ():
                text, self._edits[kind] = marker.toggling(row, column, kind)
                action.setText(text)
        for action in self.actions.values():
            action.setVisible(bool(self._edits))

    def _mark(self, kind: Kind) -> None:
        self._model.edited.emit(with_values(self._model.table, self._edits[kind]))
