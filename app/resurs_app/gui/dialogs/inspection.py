"""Adding an inspection to a table, from a file or to be typed."""

import datetime
from pathlib import Path

from PySide6.QtWidgets import QDialog, QDialogButtonBox, QFormLayout, QWidget

from resurs_app.gui.dialogs.files import ask_table_path
from resurs_app.gui.session import Session
from resurs_app.gui.widgets import ComboBox, LineEdit, label
from resurs_app.language import _, formats, say
from resurs_app.messages import UserError
from resurs_app.project.inspections import with_new_inspection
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
        self.file_button.setDefault(True)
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
            session.edit(
                with_new_inspection(session.project, name, new, moment.date() if moment else None)
            )
        except UserError as error:
            self.problem.setText(error.message.text)
        else:
            self.accept()


def tables_inside(session: Session) -> list[str]:
    tables = session.project.get("tables", {})
    return [name for name, table in tables.items() if isinstance(table, dict) and table.get("rows")]
