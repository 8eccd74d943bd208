"""Choosing, adding, copying, renaming and deleting the analyses of one method."""

from functools import partial
from typing import Any

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QInputDialog, QMenu, QWidget

from resurs_app.analysis.method import Method
from resurs_app.forms import Entry
from resurs_app.gui.session import Session
from resurs_app.gui.widgets import ComboBox, button, finish_typing, row, tooltip
from resurs_app.language import _, say
from resurs_app.project.computing import analysis_name
from resurs_app.project.examples import load_example
from resurs_app.project.named_tables import with_analysis, with_named_tables


class AnalysisBar(QWidget):
    """Until the method has an analysis, a blank one stands in; its first edit makes it real.

    `added` follows an analysis that the user has added here.
    """

    switched = Signal()
    added = Signal()

    def __init__(self, session: Session, method: Method[Any]) -> None:
        super().__init__()
        self._session, self._method = session, method
        self._blank: Entry = {"method": method.key}
        self._indices: list[int] = []
        self.names = ComboBox()
        self.names.setAccessibleName(_("Analysis"))
        self.names.setToolTip(tooltip(_("A project can hold several analyses of each kind.")))
        self.names.activated.connect(lambda: self.switched.emit())
        self.menu = QMenu(self)
        self.menu.addAction(_("Add"), self.add)
        self._need_one = [
            self.menu.addAction(_("Duplicate"), self._duplicate),
            self.menu.addAction(_("Rename…"), self._rename),
            self.menu.addAction(_("Delete"), self._delete),
        ]
        manage = button(_("Analyses"))
        manage.setMenu(self.menu)
        self.setLayout(row(self.names, manage))
        self.layout().setContentsMargins(0, 0, 0, 0)  # type: ignore[union-attr]

    @property
    def index(self) -> int | None:
        """The chosen analysis's place in the project."""
        return self._indices[self.names.currentIndex()] if self._indices else None

    @property
    def stored(self) -> Entry:
        return self._blank if self.index is None else self._session.analyses[self.index]

    @property
    def entry(self) -> Entry:
        """The chosen analysis with its named tables put in."""
        return with_named_tables(self._session.project, self.stored)

    def example_buttons(self) -> list[QWidget]:
        tip = _("Adds this example as an analysis of its own. Nothing that you typed is replaced.")
        return [
            button(_(title), partial(self.add_example, name), tip)
            for name, title in self._method.examples.items()
        ]

    def refresh(self, wanted: int = -1) -> None:
        analyses = self._session.analyses
        self._indices = [
            i for i, entry in enumerate(analyses) if entry["method"] == self._method.key
        ]
        names = [analysis_name(analyses[i]) for i in self._indices] or [analysis_name(self._blank)]
        chosen = (
            self._indices.index(wanted) if wanted in self._indices else self.names.currentIndex()
        )
        if names != [self.names.itemText(i) for i in range(self.names.count())]:
            self.names.clear()
            self.names.addItems(names)
        self.names.setCurrentIndex(min(max(chosen, 0), len(names) - 1))
        for action in self._need_one:
            action.setEnabled(bool(self._indices))

    def replace(self, entry: Entry, typing_in: object = None) -> None:
        start = len(self._session.analyses) if self.index is None else self.index
        if entry != self._blank or self.index is not None:
            self._session.edit_analysis(start, entry, typing_in and (typing_in, start))

    def add(self) -> None:
        name = f"{analysis_name(self._blank)} {len(self._indices) + 1}"
        self._append({**self._blank, "name": name})

    def add_example(self, name: str) -> None:
        """As analyses of their own, so that nothing typed is replaced."""
        example = load_example(name)
        finish_typing()
        project, first = self._session.project, len(self._session.analyses)
        for index, entry in enumerate(example["analyses"], first):
            unit = example.get("time_unit", "year")
            project = with_analysis(project, index, {"time_unit": unit, **entry})
        self._session.edit(project, first)
        self.added.emit()

    def _append(self, entry: Entry) -> None:
        finish_typing()
        self._session.edit_analysis(len(self._session.analyses), entry)
        self.added.emit()

    def _duplicate(self) -> None:
        self._append({**self.entry, "name": say("{name} (copy)", name=analysis_name(self.entry))})

    def _rename(self) -> None:
        name, accepted = QInputDialog.getText(
            self, "Resurs", _("Name of the analysis:"), text=analysis_name(self.entry)
        )
        if accepted and name.strip():
            self.replace({**self.entry, "name": name.strip()})

    def _delete(self) -> None:
        if self.index is not None:
            self._session.remove_analysis(self.index)
