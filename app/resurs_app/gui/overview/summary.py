"""The overview of a project that has data."""

import datetime
from collections.abc import Sequence
from functools import partial
from importlib import import_module

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QColor
from PySide6.QtWidgets import QProgressBar, QSplitter, QTabWidget, QVBoxLayout, QWidget

from resurs_app.analysis.survey import SurveyAnswer
from resurs_app.gui import exports
from resurs_app.gui.chart_view import ChartView
from resurs_app.gui.copying import copy_paragraphs
from resurs_app.gui.jobs import Worker
from resurs_app.gui.overview.register import RegisterPane
from resurs_app.gui.results.element_table import ElementTable
from resurs_app.gui.session import Basis, Session
from resurs_app.gui.widgets import (
    ANSWER_SCALE,
    TITLE_SCALE,
    Callout,
    ComboBox,
    button,
    label,
    row,
    scrolled,
)
from resurs_app.language import _
from resurs_app.presentation.blocks import Listing
from resurs_app.presentation.chart import Chart
from resurs_app.presentation.status import Status
from resurs_app.project.details import DATE, INSPECTOR, PLACE
from resurs_app.project.overview import Overview, Standing, overview
from resurs_engine.progress import Progress


class Summary(QWidget):
    """`analysis_chosen` carries an analysis's place. `shown` is None while it is being computed."""

    analysis_chosen = Signal(int)

    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session = session
        self._bases: list[Basis] | None = None
        self._shown: Overview | None = None
        self.title, self._details = label(bold=True, scale=TITLE_SCALE), label(faint=True)
        self.counts = {status: _Count(status) for status in Status}
        self._progress = QProgressBar(textVisible=False, maximum=1000)
        self.cards: list[QWidget] = []
        self._cards = QVBoxLayout()
        self.time_line = ChartView(self)
        self.time_line.save_requested.connect(lambda: exports.export_chart(self, self.chart))
        self._no_dates = label(
            _("Enter the inspection date under “Object details” to see what falls due."), faint=True
        )
        self._changed_in, self.changes = ComboBox(), ElementTable()
        self._changed_in.setAccessibleName(_("Analysis"))
        self._changed_in.activated.connect(self._show_changes)
        self._no_changes = label(
            _("No table holds an earlier inspection to compare with."), faint=True
        )
        self.register, self.governing = RegisterPane(session), ElementTable()
        self.parts = QTabWidget(documentMode=True)
        self._worker = Worker(self)
        self._worker.finished.connect(self._show)
        self._worker.progressed.connect(lambda share: self._progress.setValue(round(1000 * share)))
        self._worker.crashed.connect(self._progress.hide)
        self._lay_out()

    @property
    def shown(self) -> Overview | None:
        return self._shown if all(map(self._session.stands, self._bases or ())) else None

    @property
    def chart(self) -> Chart | None:
        return self.shown.time_line if self.shown else None

    @property
    def listings(self) -> list[Listing]:
        standings = self.shown.standings if self.shown else ()
        answers = (standing.outcome.answer for standing in standings)
        surveys = [answer.listing for answer in answers if isinstance(answer, SurveyAnswer)]
        return [*surveys, *(standing.changed for standing in standings if standing.changed)]

    def refresh(self) -> None:
        session, project = self._session, self._session.project
        self.title.setText(str(project.get("title") or _("Unnamed object")))
        details = (field.text(project.get(field.key)) for field in (PLACE, DATE, INSPECTOR))
        self._details.setText("  ·  ".join(filter(None, details)))
        self.register.refresh()
        bases = [*map(session.basis_of, session.analyses)]
        if bases == self._bases:
            return
        self._bases, known, folder = (
            bases,
            [*map(session.outcome_of, session.analyses)],
            session.folder,
        )

        def work(progress: Progress) -> Overview:
            import_module("resurs_app.charts.drawing")
            return overview(project, known, folder, progress)

        self._show(None)
        self._worker.start(work)
        self._worker.wait_briefly()

    def rest(self) -> None:
        """Out of sight, it leaves the processor to the tab in view."""
        if self._worker.busy:
            self._worker.cancel()
            self._bases = None

    def show_changes(self) -> None:
        self.parts.setCurrentIndex(1)

    def copy_answer(self) -> None:
        standings = self.shown.standings if self.shown else ()
        texts = [(s.outcome.name, s.status_line, s.sentence, s.change) for s in standings]
        copy_paragraphs([text for own in texts for text in own if text])

    def _lay_out(self) -> None:
        heading = QVBoxLayout()
        heading.setSpacing(0)
        for widget in (self.title, self._details):
            heading.addWidget(widget)
        top = row(*self.counts.values())
        top.insertLayout(0, heading, 1)
        verdicts = _column(self._progress)
        verdicts.addLayout(self._cards)
        verdicts.addStretch(1)
        due = _column(self._no_dates, self.time_line)
        changed = _column(self._no_changes, self._changed_in, self.changes)
        for layout in (due, changed):
            layout.addStretch()
            layout.setStretch(layout.count() - 2, 1)
        self.parts.addTab(scrolled(_holding(due)), _("What falls due"))
        self.parts.addTab(_holding(changed), _("What changed"))
        self.parts.addTab(self.register, _("Register"))
        self.parts.setTabVisible(self.parts.addTab(self.governing, _("What governs")), False)
        self._verdicts = scrolled(_holding(verdicts))
        self._splitter = QSplitter(Qt.Orientation.Vertical, childrenCollapsible=False)
        self._splitter.addWidget(self._verdicts)
        self._splitter.addWidget(self.parts)
        self._splitter.setStretchFactor(1, 1)
        whole = QVBoxLayout(self)
        whole.addLayout(top)
        whole.addWidget(self._splitter, 1)

    def _show(self, shown: Overview | None) -> None:
        self._shown = shown
        standings = shown.standings if shown else ()
        for basis, standing in zip(self._bases or (), standings, strict=False):
            self._session.remember(basis, standing.outcome)
        self._progress.setValue(0)
        self.governing.setEnabled(shown is not None)
        self._progress.setVisible(shown is None)
        for status, count in self.counts.items():
            count.show_count(shown.counts[status] if shown else 0)
        for card in self.cards:
            card.hide()
            card.deleteLater()
        self.cards = [self._card(index, standing) for index, standing in enumerate(standings)]
        if shown and not self._session.project.get("date"):
            self.cards += self._stale(standings)
        for card in self.cards:
            self._cards.addWidget(card)
        if shown:
            wanted = sum(card.heightForWidth(self.width()) + 8 for card in self.cards) + 8
            height = min(wanted, round(0.45 * self._splitter.height()))
            self._splitter.setSizes([height, self._splitter.height() - height])
        chart = shown.time_line if shown else None
        self._no_dates.setVisible(shown is not None and chart is None)
        self.time_line.setVisible(chart is not None)
        if chart:
            self.time_line.show_chart(chart, squeeze=0.8)
        if shown:
            self._show_governing(shown.governing)
        self._changed_in.clear()
        for index, standing in enumerate(standings):
            if standing.changed:
                self._changed_in.addItem(standing.outcome.name, index)
        self._changed_in.setVisible(self._changed_in.count() > 1)
        self._no_changes.setVisible(shown is not None and not self._changed_in.count())
        self._show_changes()

    def _show_governing(self, listing: Listing | None) -> None:
        place = self.parts.indexOf(self.governing)
        appears = listing is not None and not self.parts.isTabVisible(place)
        self.parts.setTabVisible(place, listing is not None)
        if listing:
            self.governing.show_listing(listing)
        if appears and self.parts.currentIndex() == 0:
            self.parts.setCurrentIndex(place)

    def _show_changes(self) -> None:
        index = self._changed_in.currentData()
        listing = self.shown.standings[index].changed if self.shown and index is not None else None
        self.changes.setVisible(listing is not None)
        if listing:
            self.changes.show_listing(listing)

    def _stale(self, standings: Sequence[Standing]) -> list[QWidget]:
        """Without a date of its own, a project is judged from its last reading, however old."""
        today = datetime.date.today()
        answers = (standing.outcome.answer for standing in standings)
        verdicts = (v for answer in answers if answer for v in answer.verdicts().values())
        if not any(v.remaining and v.until and v.until < today for v in verdicts):
            return []
        card = Callout(QColor(Status.SHORT.colour))
        text = _(
            "These verdicts are as of the last readings. Some of the lives have run out since."
        )
        dated = {"date": today.isoformat()}
        judge = button(
            _("Judge from today"), lambda: self._session.edit({**self._session.project, **dated})
        )
        layout = row(label(text), judge)
        layout.setStretch(0, 1)
        layout.setContentsMargins(14, 4, 8, 4)
        card.setLayout(layout)
        return [card]

    def _card(self, index: int, standing: Standing) -> QWidget:
        card = Callout(QColor(standing.outcome.verdict.status.colour))
        texts = _column(label(f"{standing.status_line}  ·  {standing.outcome.name}", bold=True))
        texts.setSpacing(2)
        texts.addWidget(label(standing.sentence, scale=ANSWER_SCALE))
        if standing.change:
            texts.addWidget(label(standing.change))
        layout = row(button(_("Open"), partial(self.analysis_chosen.emit, index)))
        layout.insertLayout(0, texts, 1)
        layout.setContentsMargins(14, 2, 8, 6)
        card.setLayout(layout)
        return card


class _Count(Callout):
    def __init__(self, status: Status) -> None:
        super().__init__(QColor(status.colour))
        self.number, word = label(bold=True, scale=TITLE_SCALE), label(status.badge)
        word.setWordWrap(False)
        layout = row(self.number, word)
        layout.setContentsMargins(12, 4, 10, 4)
        self.setLayout(layout)

    def show_count(self, count: int) -> None:
        self.number.setText(str(count))
        self.setVisible(bool(count))


def _column(*widgets: QWidget) -> QVBoxLayout:
    layout = QVBoxLayout()
    layout.setContentsMargins(0, 4, 0, 0)
    for widget in widgets:
        layout.addWidget(widget)
    return layout


def _holding(layout: QVBoxLayout) -> QWidget:
    widget = QWidget()
    widget.setLayout(layout)
    return widget
