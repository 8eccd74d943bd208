"""One method's page: inputs on the left, which fold away, and the result that follows them."""

from functools import partial
from pathlib import Path
from typing import Any

from PySide6.QtCore import QPoint, Qt, QTimer, Signal
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import (
    QApplication,
    QInputDialog,
    QSizePolicy,
    QSplitter,
    QVBoxLayout,
    QWidget,
)

from resurs_app.analysis.basis import limits_of
from resurs_app.analysis.method import Method
from resurs_app.analysis.run import Outcome
from resurs_app.forms import Entry
from resurs_app.gui.analysis_bar import AnalysisBar
from resurs_app.gui.dialogs.report import ask_for_report
from resurs_app.gui.editors.editor import Context
from resurs_app.gui.editors.form import Form
from resurs_app.gui.editors.table import TableEditor
from resurs_app.gui.importing.questions import completed
from resurs_app.gui.jobs import Worker
from resurs_app.gui.results.content import Prepared, prepare
from resurs_app.gui.results.headline import Offer
from resurs_app.gui.results.panel import ResultPanel
from resurs_app.gui.session import ResultInputs, Session
from resurs_app.gui.widgets import button, finish_typing, fold, label, row, scrolled, tell, tooltip
from resurs_app.language import _, say
from resurs_app.messages import Reply
from resurs_app.project.computing import run_analysis
from resurs_app.project.details import unit_of
from resurs_app.project.editing import with_values
from resurs_app.tables.table import quoted
from resurs_engine.notices import FieldPath
from resurs_engine.progress import Progress

_TYPING_PAUSE_MS = 200
_MOST_OFFERS = 3


class MethodPage(QWidget):
    """`help_requested` carries the name of a help page.

    The inputs fold away when an answer comes, but never while they are being filled in by hand.
    """

    help_requested = Signal(str)

    def __init__(self, session: Session, method: Method[Any]) -> None:
        super().__init__()
        self.method, self._session = method, session
        self.outcome: Outcome | None = None
        self._shown: ResultInputs | None = None
        self._typing = self._by_hand = self._may_fold = False
        self._seen: object = None
        self.bar = AnalysisBar(session, method)
        self.form = Form(method.all_fields)
        self.result = ResultPanel(lambda: session.stands(self._shown))
        self._worker = Worker(self)
        self._pause = QTimer(self, singleShot=True, interval=_TYPING_PAUSE_MS)
        self._lay_out()
        self._connect()
        self.bar.refresh()

    def refresh(self, wanted: int = -1) -> None:
        """Follow the project. A hidden page waits until it is shown."""
        self.bar.refresh(wanted)
        if not self.isVisible():
            return
        project, entry = self._session.project, self.bar.entry
        unit = unit_of(project, entry)
        self.form.show_entry(entry, Context(self._session, entry, unit))
        basis = self._session.inputs_of(self.bar.stored)
        blank = entry.keys() <= {"method", "name", "time_unit"}
        if self._seen != (seen := (self.bar.index, self._session.path)):
            self._seen, self._may_fold = seen, not self._by_hand
        if basis == self._shown and not blank:
            return
        self._shown, self.outcome = basis, None
        self._basis.clear()
        self._worker.cancel()
        self._pause.stop()
        if blank:
            self.form.mark(())
            self.show_inputs()
            text = _("Fill in the form on the left, or try an example.")
            self.result.show_notice(text, offers=self._table_offers())
        elif self._typing:
            self.result.show_waiting()
            self._pause.start()
        else:
            self._compute()

    def start_typing(self, entry: Entry) -> None:
        """A job's form, with the cursor in its grid."""
        self._edit({"method": self.method.key, **entry}, None)
        for table in self.form.tables()[:1]:
            table.grid.go_to(0, 0)

    def show_inputs(self) -> None:
        self._may_fold = False
        self.inputs_button.setChecked(True)

    def import_table(self, path: Path | None = None, dropped_at: QPoint | None = None) -> None:
        """Import into the table under the pointer, or else the only one, or else ask which."""
        editor = self._table_for(dropped_at if self._inputs.isVisible() else None)
        if editor and path:
            editor.import_from(path)
        elif editor:
            editor.import_file()

    def export_pdf(self) -> None:
        finish_typing()
        if self.bar.index is None:
            tell(self, _("There is nothing to export yet. Fill in the form first."))
        elif self.outcome and self.outcome.errors:
            tell(self, self.outcome.errors[0].text)
        else:
            ask_for_report(self, self._session, self.bar.index)

    def showEvent(self, event: QShowEvent) -> None:
        super().showEvent(event)
        self.refresh()

    def _lay_out(self) -> None:
        self.examples = self.bar.example_buttons()
        self.export_button = button(
            _("Export PDF…"), self.export_pdf, _("Write this analysis as a report to sign.")
        )
        guide = button(_("Which method?"), lambda: self.help_requested.emit("guide"))
        header = row(label(_(self.method.purpose), faint=True), guide)
        header.setStretch(0, 1)
        inputs = QWidget()
        column = QVBoxLayout(inputs)
        column.addLayout(header)
        offer = label(_("Try an example:"))
        column.addLayout(row(offer, *self.examples, None))
        column.addWidget(self.form)
        column.addStretch(1)
        column.setContentsMargins(9, 2, 9, 9)
        self._inputs = scrolled(inputs)
        self.inputs_button = fold(self._fold)
        self.inputs_button.setText(_("Inputs"))
        self.inputs_button.setAutoRaise(False)
        self.inputs_button.setShortcut("F3")
        self.inputs_button.setToolTip(tooltip(_("Show or hide the inputs (F3).")))
        self._basis = label(faint=True)
        self._basis.setWordWrap(False)
        self._basis.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
        top = row(self.inputs_button, self.bar, self._basis, self.export_button)
        top.setStretch(1, 1)
        top.setStretch(2, 2)
        top.setSpacing(8)
        top.setContentsMargins(9, 4, 9, 4)
        splitter = QSplitter(Qt.Orientation.Horizontal, handleWidth=6, childrenCollapsible=False)
        splitter.addWidget(self._inputs)
        splitter.addWidget(scrolled(self.result))
        splitter.setSizes([5400, 7400])
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.setSpacing(0)
        layout.addLayout(top)
        layout.addWidget(splitter, 1)
        self.show_inputs()

    def _fold(self, open_: bool) -> None:
        self._may_fold = False
        self._inputs.setVisible(open_)

    def _connect(self) -> None:
        self.bar.added.connect(self.show_inputs)
        self.bar.switched.connect(self.refresh)
        self.form.edited.connect(self._edit)
        self.form.rebased.connect(self._take_table)
        self._pause.timeout.connect(self._compute)
        self._worker.finished.connect(self._show)
        self._worker.progressed.connect(self.result.show_share)
        self._worker.refused.connect(lambda reason: self.result.show_notice(reason.text, True))
        self._worker.crashed.connect(self._give_up)
        self.result.cancel_requested.connect(self._give_up)
        self.result.retry_requested.connect(self._compute)
        self.result.replied.connect(self._reply)
        self.result.reveal_requested.connect(self._reveal_problem)

    def _table_offers(self) -> list[Offer]:
        """The project's tables, each with what the other analyses already know about it."""
        names = list(self._session.project.get("tables", {}))[-_MOST_OFFERS:]
        return [
            (say("Use the table “{name}”", name=quoted(name, 30)), partial(table.use, name))
            for table in self.form.tables()[:1]
            for name in names
        ]

    def _reply(self, chosen: Reply) -> None:
        finish_typing()
        if not (reply := completed(self, chosen)):
            return
        if reply.of_project:
            self._session.edit(with_values(self._session.project, reply.edits))
        else:
            self.bar.replace(with_values(self.bar.entry, reply.edits))

    def _edit(self, entry: dict[str, object], typing_in: object) -> None:
        self._typing, self._by_hand, self._may_fold = typing_in is not None, True, False
        self.bar.replace(entry, typing_in)
        self._typing = self._by_hand = False

    def _take_table(self, entry: dict[str, object]) -> None:
        self._may_fold = True
        self.bar.replace(entry)

    def _compute(self) -> None:
        project, entry, folder = self._session.project, self.bar.stored, self._session.folder
        known = self._session.outcome_of(entry)

        def work(progress: Progress) -> Prepared:
            return prepare(known or run_analysis(project, entry, folder, progress))

        self.result.show_waiting()
        self._worker.start(work)
        self._worker.wait_briefly()

    def _show(self, prepared: Prepared) -> None:
        outcome = self.outcome = prepared.outcome
        if self._shown is not None:
            self._session.remember(self._shown, outcome)
        # An empty field is only the next thing to do, not a fault to paint red.
        faults = [error for error in outcome.errors if not error.is_prompt]
        self.form.mark([(fault.field, fault.text) for fault in faults])
        self._basis.setText(limits_of(outcome) if outcome.answer else "")
        if outcome.errors and not outcome.errors[0].replies:
            self.show_inputs()
        elif outcome.answer and self._may_fold:
            self.inputs_button.setChecked(False)
        self.result.show_prepared(prepared)

    def _give_up(self) -> None:
        self._worker.cancel()
        self._pause.stop()
        self.result.show_notice(_("The calculation was stopped; there is no result."), True)

    def _reveal_problem(self, field: FieldPath | None) -> None:
        if self.outcome and (field or self.outcome.errors):
            self.show_inputs()
            self.form.reveal(field or self.outcome.errors[0].field)
            if focused := QApplication.focusWidget():
                self._inputs.ensureWidgetVisible(focused)

    def _table_for(self, point: QPoint | None) -> TableEditor | None:
        tables = self.form.tables()
        for table in tables:
            if len(tables) == 1 or (point and table.rect().contains(table.mapFromGlobal(point))):
                return table
        names = [_(table.field.label) for table in tables]
        name, accepted = QInputDialog.getItem(self, "Resurs", _("Import into:"), names, 0, False)
        return tables[names.index(name)] if accepted else None
