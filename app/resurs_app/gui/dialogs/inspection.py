"""Adding an inspection to a table, from a file or to be typed."""

import datetime

from PySide6.QtWidgets import QDialog, QDialogButtonBox, QFormLayout, QWidget

from resurs_app.gui.session import Session
from resurs_app.gui.widgets import ComboBox, LineEdit, label
from resurs_app.language import _, formats, say
from resurs_app.messages import UserError
from resurs_app.project.inspections import with_blank_inspection
from resurs_app.project.intake import tables_inside
from resurs_app.tables.dates import parse_date

FROM_FILE = 2
"""The dialog's result where the inspection is in a file. If accepted, its cells await typing."""
_Role = QDialogButtonBox.ButtonRole


class InspectionDialog(QDialog):
    def __init__(self, parent: QWidget, session: Session) -> None:
        super().__init__(parent)
        self.setWindowTitle(_("Add an inspection"))
        self._session = session
        self.tables, self.date, self.problem = ComboBox(), LineEdit(), label()
        self.tables.addItems(tables_inside(session.project))
        self.date.setText(formats.date(datetime.date.today()))
        self.date.selectAll()
        buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Cancel)
        buttons.rejected.connect(self.reject)
        self.file_button = buttons.addButton(_("From a file…"), _Role.ActionRole)
        self.file_button.clicked.connect(lambda: self.done(FROM_FILE))
        buttons.addButton(_("Type it"), _Role.ActionRole).clicked.connect(self._type)
        advice = _(
            "The file may hold this inspection alone, or be the whole log with its new column. Its "
            "own dates are used where it has them."
        )
        form = QFormLayout(self)
        form.addRow(label(advice))
        form.addRow(_("Table"), self.tables)
        form.addRow(_("Date, if you type it"), self.date)
        form.addRow(self.problem)
        form.addRow(buttons)
        self.file_button.setDefault(True)
        self.date.setFocus()
        self.resize(520, self.sizeHint().height())

    def _type(self) -> None:
        session, moment = self._session, parse_date(self.date.text())
        try:
            if moment is None:
                text = say(
                    "“{text}” is not a date. Type one as 31.05.2024 or 2024-05-31.",
                    text=self.date.text(),
                )
                raise UserError("bad_date", text)
            session.edit(
                with_blank_inspection(session.project, self.tables.currentText(), moment.date())
            )
        except UserError as error:
            self.problem.setText(error.message.text)
        else:
            self.accept()
