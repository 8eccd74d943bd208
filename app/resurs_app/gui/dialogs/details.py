"""The details of the inspected object."""

from collections.abc import Sequence

from PySide6.QtWidgets import QDialog, QDialogButtonBox, QVBoxLayout, QWidget

from resurs_app.forms import Entry, Field
from resurs_app.forms.field import Reading, read_fields
from resurs_app.gui.editors.editor import Context
from resurs_app.gui.editors.form import Form
from resurs_app.gui.session import Session
from resurs_app.gui.widgets import label
from resurs_app.language import _
from resurs_app.project.details import DETAILS, unit_of


class ProjectForm(QWidget):
    """Edits go straight into the project, as on a tab, and are undone the same way."""

    def __init__(self, session: Session, fields: Sequence[Field]) -> None:
        super().__init__()
        self._session, self._fields = session, fields
        self.form, self._problem = Form(fields), label()
        self.form.edited.connect(self._edit)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.addWidget(self.form)
        layout.addWidget(self._problem)
        session.changed.connect(self._show)
        self._show()

    def _edit(self, project: Entry, typing_in: object) -> None:
        if project.get("term") != self._session.project.get("term"):  # A new term starts afresh.
            project = {key: value for key, value in project.items() if key != "term_from"}
        self._session.edit(project, typing_in=typing_in)

    def _show(self) -> None:
        project = self._session.project
        self.form.show_entry(project, Context(self._session, {}, unit_of(project, {})))
        reading = Reading(self._session.folder)
        read_fields(self._fields, project, reading)
        self.form.mark([(problem.field, problem.text) for problem in reading.problems])
        self._problem.setText(" ".join(problem.text for problem in reading.problems))


class DetailsDialog(QDialog):
    def __init__(self, parent: QWidget, session: Session) -> None:
        super().__init__(parent)
        self.setWindowTitle(_("Object details"))
        self.details = ProjectForm(session, DETAILS)
        buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Ok)
        buttons.accepted.connect(self.accept)
        layout = QVBoxLayout(self)
        layout.addWidget(self.details)
        layout.addWidget(buttons)
        self.resize(600, self.sizeHint().height())
