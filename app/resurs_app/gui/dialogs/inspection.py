"""Adding an inspection to a table, from a file or to be typed."""

import datetime
from collections.abc import Sequence
from pathlib import Path

from PySide6.QtCore import Qt
from PySide6.QtWidgets import (
    QDialog,
    QDialogButtonBox,
    QFormLayout,
    QListWidget,
    QListWidgetItem,
    QVBoxLayout,
    QWidget,
)

from resurs_app.gui.dialogs.files import ask_table_path
from resurs_app.gui.session import Session
from resurs_app.gui.widgets import ComboBox, LineEdit, label
from resurs_app.language import _, formats, say
from resurs_app.messages import UserError
from resurs_app.project.inspections import disagreements, with_new_inspection
from resurs_app.register.columns import label as cell_label
from resurs_app.register.corrections import Correction
from resurs_app.register.merging import needs_date
from resurs_app.register.stored import StoredTable
from resurs_app.tables.dates import parse_date

SEPARATE = 2
"""The dialog's result where a dropped file is not an inspection of what the project holds."""
_Role = QDialogButtonBox.ButtonRole


class InspectionDialog(QDialog):
    """`dropped` is the file, where it is known already. `typed` says that cells await typing."""

    def __init__(self, parent: QWidget, session: Session, dropped: Path | None = None) -> None:
        super().__init__(parent)
        self.setWindowTitle(_("Add an inspection"))
        self._session, self._dropped = session, dropped
        self.typed, self.rows_before = False, 0
        self.tables, self.date, self.problem = ComboBox(), LineEdit(), label()
        self.tables.addItems(tables_inside(session))
        self.date.setText(formats.date(datetime.date.today()))
        self.date.selectAll()
        buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Cancel)
        buttons.rejected.connect(self.reject)
        source = _("Add it") if dropped else _("From a file…")
        self.file_button = buttons.addButton(source, _Role.ActionRole)
        self.file_button.clicked.connect(self._from_file)
        if dropped:
            buttons.addButton(_("No, analyse it by itself"), _Role.ActionRole).clicked.connect(
                lambda: self.done(SEPARATE)
            )
        else:
            buttons.addButton(_("Type it"), _Role.ActionRole).clicked.connect(
                lambda: self._add(None)
            )
        advice = _(
            "The file may hold this inspection alone, or be the whole log with its new column. Its "
            "own dates are used where it has them."
        )
        form = QFormLayout(self)
        form.addRow(label(advice))
        form.addRow(_("Inspection date"), self.date)
        form.addRow(_("Table"), self.tables)
        form.addRow(self.problem)
        form.addRow(buttons)
        self.file_button.setDefault(True)
        self.date.setFocus()
        self.resize(520, self.sizeHint().height())

    def _from_file(self) -> None:
        from resurs_app.gui.importing.dialog import ImportDialog

        if path := self._dropped or ask_table_path(self):
            dialog = ImportDialog(self, path, (), None)
            if dialog.exec() and dialog.entry:
                self._add(dialog.entry)
            dialog.deleteLater()

    def _add(self, new: StoredTable | None) -> None:
        self.typed, moment = new is None, parse_date(self.date.text())
        undated = new is None or needs_date(new)
        if undated and moment is None:
            self.problem.setText(
                say(
                    "“{text}” is not a date. Type one as 31.05.2024 or 2024-05-31.",
                    text=self.date.text(),
                )
            )
            return
        session, name = self._session, self.tables.currentText()
        self.rows_before = len(session.project["tables"][name]["rows"])
        try:
            day = moment.date() if moment else None
            project = with_new_inspection(session.project, name, new, day)
            if new and (found := disagreements(session.project, name, new)):
                choice = CorrectionsDialog(self, found)
                agreed = choice.exec()
                choice.deleteLater()
                if not agreed:
                    return
                project = with_new_inspection(session.project, name, new, day, choice.ticked())
            session.edit(project)
        except UserError as error:
            self.problem.setText(error.message.text)
        else:
            self.accept()


class CorrectionsDialog(QDialog):
    def __init__(self, parent: QWidget, found: Sequence[Correction]) -> None:
        super().__init__(parent)
        self.setWindowTitle(_("Add an inspection"))
        self._found, self.cells = found, QListWidget()
        for item in found:
            old, new = item.old or formats.NO_VALUE, cell_label(item.new)
            text = f"{item.element}, {item.heading}:  {old} → {new}"
            QListWidgetItem(text, self.cells).setCheckState(Qt.CheckState.Checked)
        advice = _(
            "The file differs from the project's table in these cells. Those that are ticked take "
            "the file's value."
        )
        self.cells.setAccessibleName(advice)
        standard = QDialogButtonBox.StandardButton
        buttons = QDialogButtonBox(standard.Ok | standard.Cancel)
        buttons.accepted.connect(self.accept)
        buttons.rejected.connect(self.reject)
        layout = QVBoxLayout(self)
        for widget in (label(advice), self.cells, buttons):
            layout.addWidget(widget)
        self.resize(560, 320)

    def ticked(self) -> list[Correction]:
        return [
            item
            for row, item in enumerate(self._found)
            if self.cells.item(row).checkState() == Qt.CheckState.Checked
        ]


def tables_inside(session: Session) -> list[str]:
    tables = session.project.get("tables", {})
    return [name for name, table in tables.items() if isinstance(table, dict) and table.get("rows")]
