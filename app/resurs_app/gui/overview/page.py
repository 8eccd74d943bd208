"""The overview tab."""

from pathlib import Path

from PySide6.QtGui import QHideEvent, QShowEvent
from PySide6.QtWidgets import QStackedLayout, QWidget

from resurs_app.gui.dialogs.files import ask_table_path
from resurs_app.gui.dialogs.inspection import SEPARATE, InspectionDialog, tables_inside
from resurs_app.gui.overview.start import StartPage
from resurs_app.gui.overview.summary import Summary
from resurs_app.gui.session import Session
from resurs_app.gui.widgets import scrolled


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

    def import_table(self, path: Path | None = None) -> None:
        """As a new inspection of a table that the project has, or else as a new analysis."""
        from resurs_app.gui.importing.dialog import ImportDialog
        from resurs_app.gui.importing.proposal import ProposalBox

        path = path or ask_table_path(self)
        if path is None or (tables_inside(self._session) and self.add_inspection(path) != SEPARATE):
            return
        proposal = ProposalBox()
        dialog = ImportDialog(self, path, (), None, proposal=proposal)
        if dialog.exec() and dialog.entry:
            self._session.edit_analysis(
                len(self._session.analyses), proposal.analysis(dialog.entry)
            )
        dialog.deleteLater()

    def add_inspection(self, dropped: Path | None = None) -> int:
        dialog, summary = InspectionDialog(self, self._session, dropped), self.summary
        dialog.tables.setCurrentText(summary.register.names.currentText())
        result = dialog.exec()
        if result == InspectionDialog.DialogCode.Accepted and dialog.typed:
            summary.parts.setCurrentWidget(summary.register)
            summary.register.start_typing(dialog.tables.currentText(), dialog.rows_before)
        elif result == InspectionDialog.DialogCode.Accepted:
            summary.show_changes()
        dialog.deleteLater()
        return result

    def showEvent(self, event: QShowEvent) -> None:
        super().showEvent(event)
        self.refresh()

    def hideEvent(self, event: QHideEvent) -> None:
        super().hideEvent(event)
        if not event.spontaneous():
            self.summary.rest()
