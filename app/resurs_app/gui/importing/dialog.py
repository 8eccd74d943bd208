"""The preview: the sheet with its roles, what is understood of it, and what is asked."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import reduce
from pathlib import Path

from PySide6.QtCore import QSignalBlocker, Qt
from PySide6.QtGui import QKeyEvent, QKeySequence
from PySide6.QtWidgets import (
    QDialog,
    QDialogButtonBox,
    QHBoxLayout,
    QLineEdit,
    QProgressBar,
    QSplitter,
    QVBoxLayout,
    QWidget,
)

from resurs_app.forms import Entry
from resurs_app.gui.importing.details import Details
from resurs_app.gui.importing.questions import Questions
from resurs_app.gui.importing.settings import SettingsBox
from resurs_app.gui.importing.sheet_view import SheetView
from resurs_app.gui.jobs import Worker
from resurs_app.gui.widgets import (
    ERROR_COLOUR,
    Callout,
    ComboBox,
    button,
    fold,
    label,
    row,
    scrolled,
)
from resurs_app.language import _, formats, say, say_count
from resurs_app.messages import Message
from resurs_app.project.importing import Importing, reopened
from resurs_app.project.intake import Destination, Intake, worded
from resurs_app.tables.table import Table, quoted

_TITLE_LINES = 3
_UNDO_STEPS = 20


class ImportDialog(QDialog):
    """`choices` are the places that the sheet may go to. Once accepted, `intake` is complete."""

    def __init__(
        self,
        parent: QWidget | None,
        intake: Intake,
        choices: Sequence[Destination] = (),
        source: int = 0,
    ) -> None:
        super().__init__(parent)
        self.intake, self._choices = intake, choices
        self._before: list[Intake] = []
        self._waiting: list[Callable[[Intake], Intake]] = []
        self.setWindowTitle(_title(intake.source))
        self.settings = SettingsBox(from_file=isinstance(intake.source, Path))
        self.destinations, self.view, self.details = ComboBox(), SheetView(), Details()
        self.questions, self.read_back, self.notes = Questions(), label(), label(faint=True)
        self.problem, self.status, self._title = label(), label(), label(faint=True)
        self._worker = Worker(self)
        self._lay_out()
        self._connect()
        if intake.source is None and (own := intake.destination):
            self._do(lambda it: it.become(reopened(it.project, own.field, own.entry, source)))
        else:
            self._do(Intake.read)

    @property
    def busy(self) -> bool:
        return self._worker.busy

    def outcome(self) -> Entry | None:
        """Shows the dialog; the project as it is to become, unless the user cancels."""
        project = self.intake.applied() if self.exec() else None
        self.deleteLater()
        return project

    def accept(self) -> None:
        if self.ok_button.isEnabled():
            super().accept()

    def done(self, result: int) -> None:
        self._worker.cancel()
        super().done(result)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        """Enter ends the typing of a detail, and must not import before that is shown."""
        typing = isinstance(self.focusWidget(), QLineEdit)
        if not (typing and event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter)):
            super().keyPressEvent(event)

    def _lay_out(self) -> None:
        self.destinations.setAccessibleName(_("Take it as"))
        self.destinations.addItems([choice.label for choice in self._choices])
        self.reading = fold(self.settings.setVisible)
        self.reading.setText(_("How it is read"))
        taken_as = label(_("Take it as"), bold=True)
        top = row(taken_as, self.destinations, None, self.reading)
        top.setStretch(1, 2)
        for widget in (taken_as, self.destinations):
            widget.setHidden(len(self._choices) < 2)
        self.reading.setHidden(self.intake.source is None)
        self.settings.hide()
        self._fault = Callout(ERROR_COLOUR)
        QVBoxLayout(self._fault).addWidget(self.problem)
        understood = _panel(
            label(_("What is understood"), bold=True), self._fault, self.read_back, self.notes
        )
        self._heading = label(bold=True)
        self._asking = _panel(self._heading, self.questions)
        below = QWidget()
        halves = QHBoxLayout(below)
        halves.setContentsMargins(0, 0, 0, 0)
        halves.addWidget(understood, 4)
        halves.addWidget(self._asking, 5)
        above = QWidget()
        sheet = QVBoxLayout(above)
        sheet.setContentsMargins(0, 0, 0, 0)
        sheet.addWidget(self._title)
        sheet.addWidget(self.view, 1)
        sheet.addWidget(self.details)
        splitter = QSplitter(Qt.Orientation.Vertical, childrenCollapsible=False)
        splitter.addWidget(above)
        splitter.addWidget(below)
        splitter.setSizes([600, 400])
        whole = QVBoxLayout(self)
        whole.addLayout(top)
        whole.addWidget(self.settings)
        whole.addWidget(splitter, 1)
        whole.addLayout(self._footer())
        room = self.screen().availableGeometry()
        self.resize(min(1260, room.width() - 30), min(820, room.height() - 50))

    def _footer(self) -> QHBoxLayout:
        self._progress = QProgressBar(maximum=0, textVisible=False)
        self._progress.setFixedWidth(100)
        buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Cancel, self)
        # Or Enter would cancel, since Import is disabled while the file is being read.
        buttons.buttons()[0].setProperty("autoDefault", False)
        text = _("Apply") if self.intake.source is None else _("Import")
        self.ok_button = buttons.addButton(text, QDialogButtonBox.ButtonRole.AcceptRole)
        self.ok_button.setDefault(True)
        buttons.accepted.connect(self.accept)
        buttons.rejected.connect(self.reject)
        self.undo_button = button(_("Undo the last choice"), self._undo)
        self.undo_button.setAutoDefault(False)
        self.undo_button.setShortcut(QKeySequence.StandardKey.Undo)
        footer = row(self.status, self._progress, self.undo_button, buttons)
        footer.setStretch(0, 1)
        return footer

    def _connect(self) -> None:
        self._worker.finished.connect(self._show)
        self._worker.refused.connect(
            lambda why: self._show(replace(self.intake, stop=why, review=None))
        )
        self._worker.crashed.connect(self.reject)
        self.settings.changed.connect(self._read_again)
        self.destinations.activated.connect(
            lambda place: self._do(lambda it: it.sent_to(self._choices[place]))
        )
        self.view.picked.connect(
            lambda columns, role: self._change(lambda s: s.with_role(columns, role))
        )
        self.view.selectionModel().selectionChanged.connect(self._show_details)
        self.details.changed.connect(lambda uses: self._change(lambda s: s.with_uses(uses)))
        self.details.rows_changed.connect(
            lambda rows, role: self._change(lambda s: s.with_rows(rows, role))
        )
        self.questions.replied.connect(lambda reply: self._do(lambda it: it.replied(reply)))

    def _undo(self) -> None:
        self._worker.cancel()
        self.intake = self._before.pop()
        self._show(self.intake)

    def _read_again(self) -> None:
        options = self.settings.options()
        self._do(lambda it: replace(it, options=options).read())

    def _change(self, change: Callable[[Importing], Importing]) -> None:
        self._do(lambda it: it.become(change(it.state)) if it.state else it)

    def _do(self, step: Callable[[Intake], Intake]) -> None:
        """A step taken while another is being worked out comes after it, and is not lost."""
        self._waiting.append(step)
        steps, start = list(self._waiting), self.intake
        self.ok_button.setEnabled(False)
        self._progress.show()
        self._worker.start(lambda _progress: reduce(lambda it, own: own(it), steps, start))

    def _show(self, intake: Intake) -> None:
        if intake is not self.intake and (self.intake.review or self.intake.stop):
            self._before = [*self._before[-_UNDO_STEPS:], self.intake]
        self.undo_button.setEnabled(bool(self._before))
        self.intake, self._waiting = intake, []
        review, questions = intake.review, intake.questions
        self._progress.hide()
        with QSignalBlocker(self.settings):
            self.settings.show_options(intake.options, intake.findings)
        labels = [choice.label for choice in self._choices]
        if intake.destination and intake.destination.label in labels:
            self.destinations.setCurrentIndex(labels.index(intake.destination.label))
        title = [" ".join(filter(None, own)) for part in intake.parts[:1] for own in part.title]
        self._title.setText(
            quoted(formats.local_dates("  ·  ".join(title[: _TITLE_LINES * 2])), 200)
        )
        self._title.setVisible(bool(title))
        sheet = review.sheet if review else Table((), (), ())
        self.view.show_sheet(sheet, self._roles, intake.asked_cells())
        self._show_details()
        faults: Sequence[Message] = review.faults if review else ()
        self.problem.setText("\n".join(filter(None, [intake.problem, *map(worded, faults)])))
        self._fault.setVisible(bool(self.problem.text()))
        self.read_back.setText("\n".join(review.read_back if review else ()))
        notes = (
            note
            for note in (review.notes if review else ())
            if not note.code.startswith("ambiguous_")
        )
        self.notes.setText("\n".join(map(worded, notes)))
        self.questions.show_questions(questions)
        self._heading.setText(say_count("{count} question", "{count} questions", len(questions)))
        self._asking.setVisible(bool(questions))
        size = say("Rows: {rows}. Columns: {columns}.", rows=len(sheet), columns=len(sheet.columns))
        self.status.setText(f"{size} {_('Answer the questions to go on.') if questions else ''}")
        self.ok_button.setEnabled(intake.may_go_on)
        if not review and intake.source is not None:
            self.reading.setChecked(True)

    @property
    def _roles(self) -> Sequence[str]:
        return self.intake.destination.field.kind.roles if self.intake.destination else ()

    def _show_details(self) -> None:
        view = self.view
        self.details.show_selection(
            view.sheet.table, view.chosen_columns(), view.chosen_rows(), self._roles
        )


def _title(source: Path | str | None) -> str:
    if isinstance(source, Path):
        return say("Import {name}", name=quoted(source.name))
    return _("Columns and their roles") if source is None else _("Import from the clipboard")


def _panel(*widgets: QWidget) -> QWidget:
    panel = QWidget()
    layout = QVBoxLayout(panel)
    layout.setContentsMargins(0, 0, 4, 0)
    for widget in widgets:
        layout.addWidget(widget)
    layout.addStretch(1)
    return scrolled(panel)
