"""Choosing what goes into the project's report."""

import base64

from PySide6.QtCore import QBuffer, Qt
from PySide6.QtGui import QImageReader, QPixmap
from PySide6.QtWidgets import (
    QDialog,
    QDialogButtonBox,
    QLabel,
    QListWidget,
    QListWidgetItem,
    QPlainTextEdit,
    QVBoxLayout,
    QWidget,
)

from resurs_app.analysis.run import Outcome
from resurs_app.forms import Entry
from resurs_app.gui.dialogs.details import ProjectForm
from resurs_app.gui.dialogs.files import ask_open_path
from resurs_app.gui.exports import export_report
from resurs_app.gui.session import Session
from resurs_app.gui.widgets import button, label, row, scrolled, tell, tooltip
from resurs_app.language import _, say
from resurs_app.messages import UserError
from resurs_app.project import details
from resurs_app.project.computing import analysis_name
from resurs_app.project.editing import with_value
from resurs_app.project.term import assigned_term

_ANALYSES_SHOWN = 5
_LOGO_PIXELS = 800
_THUMBNAIL = (160, 32)
_KEEP_SHAPE = (Qt.AspectRatioMode.KeepAspectRatio, Qt.TransformationMode.SmoothTransformation)


def ask_for_report(parent: QWidget, session: Session, only: int | None = None) -> None:
    """Every way to a PDF. With `only`, that analysis alone is ticked."""
    dialog = ReportDialog(parent, session, only)
    if dialog.exec():
        export_report(parent, session, dialog.chosen())
    dialog.deleteLater()


class ReportDialog(QDialog):
    def __init__(self, parent: QWidget, session: Session, only: int | None) -> None:
        super().__init__(parent)
        self.setWindowTitle(_("Report"))
        self._session = session
        self._lives: dict[tuple[int, object], Outcome] = {}
        fields = (
            details.TITLE,
            details.PLACE,
            details.INSPECTOR,
            details.DATE,
            details.ORGANISATION,
            details.TERM,
            details.TERM_FROM,
            details.CONDITIONS,
            details.APPENDIX,
            *details.PARTICULARS,
        )
        self.details = ProjectForm(session, fields)
        self.analyses = QListWidget()
        self.analyses.setAccessibleName(_("Analyses to include"))
        for index, entry in enumerate(session.analyses):
            QListWidgetItem(analysis_name(entry), self.analyses).setCheckState(
                Qt.CheckState.Checked if only in (None, index) else Qt.CheckState.Unchecked
            )
        self.conclusion = QPlainTextEdit(
            str(session.project.get("conclusion") or ""), tabChangesFocus=True
        )
        self.conclusion.setAccessibleName(_(details.CONCLUSION.label))
        self.conclusion.setToolTip(tooltip(_(details.CONCLUSION.tip)))
        self.conclusion.textChanged.connect(
            lambda: self._set("conclusion", self.conclusion.toPlainText())
        )
        self._logo = QLabel()
        self.logo_button = button(_("Ch&oose…"), self._choose_logo, _(details.LOGO.tip))
        self._no_logo = button(_("Remove"), lambda: self._set("logo", ""))
        buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Cancel, self)
        export = buttons.addButton(_("Export PDF…"), QDialogButtonBox.ButtonRole.AcceptRole)
        export.setDefault(True)
        self.analyses.itemChanged.connect(lambda: export.setEnabled(bool(self.chosen())))
        buttons.accepted.connect(self.accept)
        buttons.rejected.connect(self.reject)
        self.term_check = label()
        session.changed.connect(self._check_term)
        self.analyses.itemChanged.connect(self._check_term)
        self._check_term()
        content = QWidget()
        layout = QVBoxLayout(content)
        layout.addWidget(self.details)
        layout.addWidget(self.term_check)
        layout.addLayout(
            row(label(_(details.LOGO.label)), None, self._logo, self.logo_button, self._no_logo)
        )
        layout.addWidget(label(_("Analyses to include"), bold=True))
        rows = min(self.analyses.count(), _ANALYSES_SHOWN) + 0.5
        self.analyses.setFixedHeight(round(rows * self.analyses.sizeHintForRow(0)))
        layout.addWidget(self.analyses)
        layout.addWidget(label(_(details.CONCLUSION.label), bold=True))
        layout.addWidget(self.conclusion, 2)
        whole = QVBoxLayout(self)
        whole.addWidget(scrolled(content))
        whole.addWidget(buttons)
        self.resize(640, min(640, self.screen().availableGeometry().height() - 40))
        self._show_logo()

    def chosen(self) -> list[Entry]:
        return [
            entry
            for index, entry in enumerate(self._session.analyses)
            if self.analyses.item(index).checkState() == Qt.CheckState.Checked
        ]

    def _check_term(self) -> None:
        """Against what has been computed so far; the report checks it against everything."""
        session = self._session
        # A new term voids what a wall bears at its end, but no life.
        for entry in session.analyses:
            if outcome := session.outcome_of(entry):
                self._lives[id(entry), session.project.get("date")] = outcome
        keys = ((id(entry), session.project.get("date")) for entry in self.chosen())
        known = filter(None, map(self._lives.get, keys))
        try:
            warnings = assigned_term(self._session.project, list(known))[1]
        except UserError:
            warnings = []
        self.term_check.setText("\n".join(f"⚠ {text}" for text in warnings))
        self.term_check.setVisible(bool(warnings))

    def _set(self, key: str, text: str) -> None:
        project = with_value(self._session.project, (key,), text or None)
        self._session.edit(project, typing_in=(self, key))
        if key == "logo":
            self._show_logo()

    def _choose_logo(self) -> None:
        path = ask_open_path(self, _(details.LOGO.label), ["PNG, JPEG (*.png *.jpg *.jpeg)"])
        if path is None:
            return
        reader = QImageReader(str(path))
        reader.setAutoTransform(True)
        image = reader.read()
        if image.isNull():
            tell(self, say("{name} is not a picture that can be read.", name=path.name))
            return
        if max(image.width(), image.height()) > _LOGO_PIXELS:
            image = image.scaled(_LOGO_PIXELS, _LOGO_PIXELS, *_KEEP_SHAPE)
        content = QBuffer()
        QPixmap.fromImage(image).save(content, "PNG")
        self._set("logo", base64.b64encode(content.data().data()).decode())

    def _show_logo(self) -> None:
        picture = QPixmap()
        try:
            picture.loadFromData(details.logo_of(self._session.project) or b"")
        except UserError as error:
            self._logo.setText(error.message.text)
        else:
            self._logo.setPixmap(
                picture if picture.isNull() else picture.scaled(*_THUMBNAIL, *_KEEP_SHAPE)
            )
        self._no_logo.setEnabled("logo" in self._session.project)
