"""What an empty project opens on."""

from functools import partial
from pathlib import Path

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QIcon, QPalette
from PySide6.QtWidgets import QCommandLinkButton, QFrame, QGridLayout, QVBoxLayout, QWidget

from resurs_app.analysis.method import Job
from resurs_app.gui.preferences import recent_files
from resurs_app.gui.widgets import ANSWER_SCALE, TITLE_SCALE, button, discard, label, row
from resurs_app.language import _
from resurs_app.methods.registry import METHODS

_WIDTH = 1100
_RECENT_SHOWN = 6


class StartPage(QWidget):
    """`project_requested` carries a path, or None to ask for one.

    `job_chosen` carries a method's key, and the entry to start from.
    """

    table_requested = Signal()
    project_requested = Signal(object)
    job_chosen = Signal(str, object)

    def __init__(self) -> None:
        super().__init__()
        self.table_button = button(_("Open a table…"), self.table_requested.emit)
        self._recent = QVBoxLayout()
        self.recent_buttons: list[QWidget] = []
        self.starters: dict[str, QCommandLinkButton] = {}
        jobs = QGridLayout()
        jobs.setSpacing(10)
        offered = [(key, job) for key, method in METHODS.items() for job in method.jobs]
        for place, (key, job) in enumerate(offered):
            starter = self.starters[job.title] = QCommandLinkButton(_(job.title), _(job.purpose))
            starter.setIcon(QIcon())
            starter.clicked.connect(partial(self._choose, key, job))
            card = QFrame(frameShape=QFrame.Shape.StyledPanel)
            card.setAutoFillBackground(True)
            card.setBackgroundRole(QPalette.ColorRole.Base)
            inside = QVBoxLayout(card)
            inside.setContentsMargins(0, 0, 0, 0)
            inside.addWidget(starter)
            jobs.addWidget(card, place // 2, place % 2)
        projects = QVBoxLayout()
        projects.setSpacing(6)
        projects.addLayout(self._recent)
        projects.addWidget(button(_("Open a project…"), lambda: self.project_requested.emit(None)))
        projects.addStretch(1)
        content = QWidget(maximumWidth=_WIDTH)
        grid = QGridLayout(content)
        grid.setHorizontalSpacing(32)
        grid.addWidget(self._drop_area(), 0, 0, 1, 2)
        for column, (title, part) in enumerate(
            ((_("Or start from a job"), jobs), (_("Recent projects"), projects))
        ):
            heading = label(title, bold=True, scale=ANSWER_SCALE)
            heading.setContentsMargins(0, 10, 0, 0)
            grid.addWidget(heading, 1, column)
            grid.addLayout(part, 2, column)
        grid.setColumnStretch(0, 3)
        grid.setColumnStretch(1, 1)
        grid.setRowStretch(3, 1)
        centred = row(None, content, None)
        centred.setStretch(1, 100)
        self.setLayout(centred)

    def list_recent(self) -> None:
        discard(self.recent_buttons)
        self.recent_buttons = [self._opener(path) for path in recent_files()[:_RECENT_SHOWN]]
        for opener in self.recent_buttons:
            self._recent.addWidget(opener)

    def _choose(self, key: str, job: Job, _checked: bool = False) -> None:
        self.job_chosen.emit(key, job.entry())

    def _opener(self, path: Path) -> QWidget:
        name = self.fontMetrics().elidedText(path.stem, Qt.TextElideMode.ElideMiddle, _WIDTH // 4)
        return button(
            name.replace("&", "&&"), partial(self.project_requested.emit, path), str(path)
        )

    def _drop_area(self) -> QFrame:
        area = QFrame()
        area.setObjectName("drop")
        area.setStyleSheet(
            "#drop { border: 2px dashed #808f9c; border-radius: 8px; background: #181e82d2; }"
        )
        advice = _(
            "Drop your table here, as you keep it: Excel, CSV or ODS. Resurs proposes the "
            "analysis, its columns and its limits."
        )
        layout = QVBoxLayout(area)
        layout.setContentsMargins(24, 20, 24, 20)
        title = label(_("How long can it stay in service?"), bold=True, scale=TITLE_SCALE)
        for text in (title, label(advice)):
            text.setAlignment(Qt.AlignmentFlag.AlignCenter)
            layout.addWidget(text)
        layout.addLayout(row(None, self.table_button, None))
        return area
