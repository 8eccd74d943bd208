"""The overview tab."""

from pathlib import Path

from PySide6.QtGui import QHideEvent, QShowEvent
from PySide6.QtWidgets import QStackedLayout, QWidget

from resurs_app.gui.dialogs.files import ask_table_path
from resurs_app.gui.dialogs.inspection import FROM_FILE, InspectionDialog
from resurs_app.gui.overview.start import StartPage
from resurs_app.gui.overview.summary import Summary
from resurs_app.gui.session import Session
from resurs_app.gui.widgets import scrolled
from resurs_app.project.intake import Destination, Intake, destinations, tables_inside


class OverviewPage(QWidget):
    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session = session
        self.start, self.summary = StartPage(), Summary(session)
        self.start.table_requested.connect(self.import_table)
        self._stack = QStackedLayout(self)
        self._stack.addWidget(scrolled(self.start))
        self._stack.addWidget(self.summary)

    def refresh(self) -> None:
        """Follow the project, once it is in view."""
        if not self.isVisible():
            return
        has_data = bool(self._session.analyses or self._session.project.get("tables"))
        self._stack.setCurrentIndex(int(has_data))
        if has_data:
            self.summary.refresh()
        else:
            self.summary.rest()
            self.start.list_recent()

    def import_table(
        self, path: Path | None = None, destination: Destination | None = None
    ) -> None:
        """As a new inspection of a table that the project has, or else as a new analysis."""
        from resurs_app.gui.importing.dialog import ImportDialog

        session = self._session
        if not (path := path or ask_table_path(self)):
            return
        dialog = ImportDialog(
            self, Intake(session.project, path, destination), destinations(session.project)
        )
        if project := dialog.outcome():
            added = len(project["analyses"]) == len(session.analyses)
            session.edit(project, -1 if added else len(session.analyses))
            if added:
                self.summary.show_changes()

    def add_inspection(self) -> None:
        session, summary = self._session, self.summary
        dialog = InspectionDialog(self, session)
        dialog.tables.setCurrentText(summary.register.names.currentText())
        result, name = dialog.exec(), dialog.tables.currentText()
        dialog.deleteLater()
        if result == FROM_FILE:
            self.import_table(
                None, destinations(session.project)[tables_inside(session.project).index(name)]
            )
        elif result == InspectionDialog.DialogCode.Accepted:
            summary.parts.setCurrentWidget(summary.register)
            summary.register.start_typing(name)

    def showEvent(self, event: QShowEvent) -> None:
        super().showEvent(event)
        self.refresh()

    def hideEvent(self, event: QHideEvent) -> None:
        super().hideEvent(event)
        if not event.spontaneous():
            self.summary.rest()
