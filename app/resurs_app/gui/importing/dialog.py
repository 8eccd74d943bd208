"""The import dialog: a preview, the guesses behind it, and the roles of its columns."""

from collections.abc import Sequence
from functools import partial
from pathlib import Path

from PySide6.QtCore import Qt
from PySide6.QtWidgets import (
    QDialog,
    QDialogButtonBox,
    QFrame,
    QHBoxLayout,
    QLabel,
    QPlainTextEdit,
    QProgressBar,
    QPushButton,
    QRadioButton,
    QTableView,
    QVBoxLayout,
    QWidget,
)

from resurs_app.forms import Role
from resurs_app.gui.importing.attempt import Attempt, attempt
from resurs_app.gui.importing.preview import PreviewModel
from resurs_app.gui.importing.proposal import ProposalBox
from resurs_app.gui.importing.roles import RolesBox
from resurs_app.gui.importing.settings import SettingsBox
from resurs_app.gui.jobs import Worker
from resurs_app.language import _, say
from resurs_app.messages import UserError
from resurs_app.register.stored import StoredTable, appended, described, with_roles
from resurs_app.tables.reader import Findings
from resurs_app.tables.table import quoted

_MOST_ANSWERS = 3
_FITTED_COLUMNS = 30
_WIDEST_COLUMN = 260


class ImportDialog(QDialog):
    """`source` is a file, or the clipboard's text. Once accepted, `entry` is the new table.

    An `existing` table that is `shared` with other analyses is kept by default. A `proposal`
    takes the place of the roles, for a table that belongs to no analysis yet.
    """

    def __init__(
        self,
        parent: QWidget | None,
        source: Path | str,
        roles: Sequence[Role],
        existing: StoredTable | None,
        shared: bool = False,
        proposal: ProposalBox | None = None,
    ) -> None:
        super().__init__(parent)
        self.entry: StoredTable | None = None
        self._source, self._existing, self._shared = source, existing, shared
        self._attempt, self.proposal = Attempt(Findings()), proposal
        if isinstance(source, Path):
            self.setWindowTitle(say("Import {name}", name=quoted(source.name)))
        else:
            self.setWindowTitle(_("Import from the clipboard"))
        self.settings = SettingsBox(from_file=isinstance(source, Path))
        self.roles = RolesBox(roles)
        self.model = PreviewModel(self)
        self._lay_out()
        self._worker = Worker(self)
        self._worker.finished.connect(self._show)
        self._worker.crashed.connect(self.reject)
        self.settings.changed.connect(self._read)
        self.roles.changed.connect(self._show_roles)
        self._read()

    @property
    def busy(self) -> bool:
        return self._worker.busy

    def accept(self) -> None:
        table, embedded = self._attempt.table, self._attempt.entry
        if table is None or embedded is None or not self.ok_button.isEnabled():
            return
        entry = {**embedded, **described(with_roles(table, self.roles.mapping()))}
        try:
            if self._existing and self.append_button.isChecked():
                entry = appended(self._existing, entry)
        except UserError as error:
            self._ask(error.message.text, {})
            return
        self.entry = entry
        super().accept()

    def done(self, result: int) -> None:
        self._worker.cancel()
        super().done(result)

    def _lay_out(self) -> None:
        side = QVBoxLayout()
        side.addWidget(self.settings)
        side.addWidget(self.roles, 1)
        if not self.roles.boxes:
            self.roles.hide()
            side.addWidget(self.proposal or QWidget(), 1)
        self.notes = QPlainTextEdit(readOnly=True, tabChangesFocus=True)
        self.notes.setAccessibleName(_("Notes"))
        self.notes.setFixedHeight(5 * self.fontMetrics().lineSpacing() + 12)
        main = QVBoxLayout()
        main.addWidget(self._make_banner())
        main.addWidget(self._make_view(), 1)
        main.addWidget(self.notes)
        body = QHBoxLayout()
        body.addLayout(side, 1)
        body.addLayout(main, 2)
        whole = QVBoxLayout(self)
        whole.addLayout(body, 1)
        whole.addLayout(self._make_footer())
        room = self.screen().availableGeometry()
        self.resize(min(1060, room.width() - 40), min(600, room.height() - 60))

    def _make_banner(self) -> QFrame:
        self._banner = QFrame()
        self._banner.setObjectName("banner")
        self._banner.setStyleSheet(
            "#banner { border: 1px solid #d98e04; border-radius: 4px; background: #30d98e04; }"
        )
        self.message = QLabel(textFormat=Qt.TextFormat.PlainText, wordWrap=True)
        self.answer_buttons = [QPushButton(autoDefault=False) for _slot in range(_MOST_ANSWERS)]
        answers = QHBoxLayout()
        for number, button in enumerate(self.answer_buttons):
            button.clicked.connect(partial(self._answer, number))
            answers.addWidget(button)
        answers.addStretch()
        layout = QVBoxLayout(self._banner)
        layout.addWidget(self.message)
        layout.addLayout(answers)
        return self._banner

    def _make_view(self) -> QTableView:
        self.view = QTableView(wordWrap=False)
        self.view.setTabKeyNavigation(False)
        self.view.setAlternatingRowColors(True)
        self.view.setAccessibleName(_("Preview"))
        self.view.setModel(self.model)
        self.view.horizontalHeader().setResizeContentsPrecision(20)
        self.view.horizontalHeader().setHighlightSections(False)
        self.view.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 8)
        return self.view

    def _make_footer(self) -> QHBoxLayout:
        replace_button = QRadioButton(_("Replace the present rows"))
        self.append_button = QRadioButton(_("Add below them"))
        self.new_button = QRadioButton(_("Make a new table"))
        self.status = QLabel(textFormat=Qt.TextFormat.PlainText)
        self._progress = QProgressBar(maximum=0, textVisible=False)
        self._progress.setFixedWidth(100)
        buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Cancel, self)
        # Or Enter would cancel, since Import is disabled while the file is being read.
        buttons.buttons()[0].setProperty("autoDefault", False)
        self.ok_button = buttons.addButton(_("Import"), QDialogButtonBox.ButtonRole.AcceptRole)
        self.ok_button.setDefault(True)
        buttons.accepted.connect(self.accept)
        buttons.rejected.connect(self.reject)
        footer = QHBoxLayout()
        rows = (self._existing or {}).get("rows", [])
        for choice in (replace_button, self.append_button, self.new_button):
            footer.addWidget(choice)
            if not any(cell not in (None, "") for row in rows for cell in row):
                choice.hide()
        (self.new_button if self._shared and rows else replace_button).setChecked(True)
        footer.addStretch(1)
        for widget in (self._progress, self.status, buttons):
            footer.addWidget(widget)
        return footer

    def _read(self) -> None:
        self.ok_button.setEnabled(False)
        self.view.setEnabled(False)
        self._ask("", {})
        self._progress.show()
        self.status.setText(_("Reading…"))
        source, options = self._source, self.settings.options()
        self._worker.start(lambda _progress: attempt(source, options))

    def _show(self, outcome: Attempt) -> None:
        self._attempt = outcome
        table, question = outcome.table, outcome.question
        self._progress.hide()
        self.status.clear()
        self.settings.show_findings(outcome.findings)
        self.model.show_table(table)
        self.roles.show_columns(() if table is None else table.columns)
        if self.proposal:
            self.proposal.show_table(outcome.entry)
        self.view.setEnabled(True)
        self.notes.setPlainText("\n".join(outcome.notes))
        self.notes.setVisible(bool(outcome.notes))
        if table is not None:
            size = {"rows": len(table), "columns": len(table.columns)}
            self.status.setText(say("Rows: {rows}. Columns: {columns}.", **size))
        self.ok_button.setEnabled(not question and not outcome.problem)
        self._ask(
            question.text if question else outcome.problem, question.answers if question else {}
        )
        if question:
            self.answer_buttons[0].setFocus()

    def _show_roles(self) -> None:
        self.model.show_roles(self.roles.labels())
        for column in range(min(_FITTED_COLUMNS, self.model.columnCount())):
            self.view.resizeColumnToContents(column)
            width = self.view.columnWidth(column) + 12
            self.view.setColumnWidth(column, min(width, _WIDEST_COLUMN))

    def _ask(self, text: str, answers: dict[str, str]) -> None:
        self.message.setText(text)
        labels = list(answers.values())
        for number, button in enumerate(self.answer_buttons):
            button.setText(labels[number] if number < len(labels) else "")
            button.setVisible(number < len(labels))
        self._banner.setVisible(bool(text))

    def _answer(self, number: int, _checked: bool = False) -> None:
        if question := self._attempt.question:
            self.settings.choose(question.option, list(question.answers)[number])
