"""The button that fills a card from another analysis's result."""

from functools import partial

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QMenu, QPushButton

from resurs_app.analysis.borrowing import borrowed_values
from resurs_app.forms import Cards, Entry
from resurs_app.gui.editors.editor import Context
from resurs_app.gui.waiting import wait_for
from resurs_app.gui.widgets import tooltip
from resurs_app.language import _, say
from resurs_app.methods.registry import METHODS
from resurs_app.project.computing import analysis_name, run_analysis
from resurs_engine.progress import Progress


class BorrowButton(QPushButton):
    """One click takes from the only analysis that can lend; several get a menu."""

    borrowed = Signal(object)

    def __init__(self, field: Cards) -> None:
        assert field.borrow is not None
        super().__init__(_(field.borrow.label))
        self._field, self._method = field, field.borrow.method
        self._context: Context | None = None
        self._choices = QMenu(self)
        title = _(METHODS[self._method].title)
        self.setToolTip(tooltip(say("Needs an analysis “{method}” in this project.", method=title)))
        self.clicked.connect(self._choose)

    def offer(self, context: Context) -> None:
        self._context = context
        self.setEnabled(bool(self._lenders()))

    def _lenders(self) -> list[Entry]:
        analyses = self._context.session.analyses if self._context else []
        return [entry for entry in analyses if entry["method"] == self._method]

    def _choose(self) -> None:
        lenders = self._lenders()
        if len(lenders) == 1:
            self._take(lenders[0])
            return
        self._choices.clear()
        for entry in lenders:
            name = analysis_name(entry).replace("&", "&&")
            self._choices.addAction(name, partial(self._take, entry))
        self._choices.popup(self.mapToGlobal(self.rect().bottomLeft()))

    def _take(self, entry: Entry) -> None:
        assert self._context is not None
        session, unit = self._context.session, self._context.unit
        project, folder = session.project, session.folder

        def work(progress: Progress) -> dict[str, float]:
            return borrowed_values(
                self._field, run_analysis(project, entry, folder, progress), unit
            )

        wait_for(self, _("Calculating…"), work, self.borrowed.emit)
