"""The overview of a project that has data."""

import datetime
from functools import partial
from importlib import import_module

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QColor
from PySide6.QtWidgets import QProgressBar, QSplitter, QTabWidget, QVBoxLayout, QWidget

from resurs_app.analysis.action_list import needing_action, planner_listing
from resurs_app.analysis.survey import SurveyAnswer
from resurs_app.gui import exports
from resurs_app.gui.chart_view import ChartView
from resurs_app.gui.copying import copy_paragraphs
from resurs_app.gui.jobs import Worker
from resurs_app.gui.overview.register import RegisterPane
from resurs_app.gui.results.element_table import ElementTable
from resurs_app.gui.session import ResultInputs, Session
from resurs_app.gui.widgets import (
    ANSWER_SCALE,
    TITLE_SCALE,
    Callout,
    ComboBox,
    button,
    discard,
    label,
    row,
    scrolled,
)
from resurs_app.language import _
from resurs_app.presentation.action import Action
from resurs_app.presentation.blocks import Listing
from resurs_app.presentation.chart import Chart
from resurs_app.project.details import DATE, INSPECTOR, PLACE
from resurs_app.project.overview import Overview, Standing, overview
from resurs_engine.progress import Progress

_CHANGES = 2  # the place of that part


class Summary(QWidget):
    """`analysis_chosen` carries an analysis's place. `shown` is None while it is being computed."""

    analysis_chosen = Signal(int)

    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session = session
        self._bases: list[ResultInputs] | None = None
        self._shown: Overview | None = None
        self.title, self._details = label(bold=True, scale=TITLE_SCALE), label(faint=True)
        self.counts = {action: _Count(action) for action in Action}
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
        self.action_list = ElementTable()
        self.action_list.setAccessibleName(_("Action list"))
        self.action_list.activated.connect(self._open_action)
        self._no_actions = label(
            _("Nothing needs doing within a year, or the notice set in “Object details”."),
            faint=True,
        )
        self.planner_button = button(_("Export for the planner…"), self._export_actions)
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
        changed = (standing.changed for standing in standings if standing.changed)
        return [*self._planner_sheet(), *surveys, *changed]

    def refresh(self) -> None:
        session, project = self._session, self._session.project
        self.title.setText(str(project.get("title") or _("Unnamed object")))
        details = (field.text(project.get(field.key)) for field in (PLACE, DATE, INSPECTOR))
        self._details.setText("  ·  ".join(filter(None, details)))
        self.register.refresh()
        bases = [*map(session.inputs_of, session.analyses)]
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
        self.parts.setCurrentIndex(_CHANGES)

    def copy_answer(self) -> None:
        standings = self.shown.standings if self.shown else ()
        texts = [(s.name, s.status_line, s.sentence, s.change) for s in standings]
        copy_paragraphs([text for own in texts for text in own if text])

    def _planner_sheet(self) -> list[Listing]:
        shown = self.shown
        return [planner_listing(shown.elements)] if shown and shown.actions.rows else []

    def _export_actions(self) -> None:
        exports.export_tables(self, self._planner_sheet())

    def _open_action(self) -> None:
        if (shown := self.shown) and (rank := self.action_list.current_rank) is not None:
            outcome = needing_action(shown.elements)[rank].outcome
            self.analysis_chosen.emit(
                [own.outcome is outcome for own in shown.standings].index(True)
            )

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
        actions = _column(self._no_actions, self.action_list)
        actions.addStretch()
        actions.setStretch(1, 1)
        actions.addLayout(row(None, self.planner_button))
        self.parts.addTab(_holding(actions), _("Action list"))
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
        for action, count in self.counts.items():
            count.show_count(shown.counts[action] if shown else 0)
        due = bool(shown and shown.actions.rows)
        self._no_actions.setVisible(shown is not None and not due)
        for part in (self.action_list, self.planner_button):
            part.setVisible(due)
        if shown:
            self.action_list.show_listing(shown.actions)
        discard(self.cards)
        self.cards = [self._card(index, standing) for index, standing in enumerate(standings)]
        self.cards += self._reminders(shown) if shown else ()
        gravest = sorted(range(len(standings)), key=lambda n: standings[n].outcome.verdict.priority)
        for place in (*range(len(standings), len(self.cards)), *gravest):
            self._cards.addWidget(self.cards[place])
        if shown:
            wanted = sum(card.heightForWidth(self.width()) + 8 for card in self.cards) + 8
            height = min(wanted, round(0.4 * self._splitter.height()))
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
                self._changed_in.addItem(standing.name, index)
        self._changed_in.setVisible(self._changed_in.count() > 1)
        self._no_changes.setVisible(shown is not None and not self._changed_in.count())
        self._show_changes()

    def _show_governing(self, listing: Listing | None) -> None:
        self.parts.setTabVisible(self.parts.indexOf(self.governing), listing is not None)
        if listing:
            self.governing.show_listing(listing)

    def _show_changes(self) -> None:
        index = self._changed_in.currentData()
        listing = self.shown.standings[index].changed if self.shown and index is not None else None
        self.changes.setVisible(listing is not None)
        if listing:
            self.changes.show_listing(listing)

    def _reminders(self, shown: Overview) -> list[QWidget]:
        """What has happened since the project was judged, and since it was saved."""
        session, today = self._session, datetime.date.today()
        pairs = zip(self._bases or (), shown.standings, strict=False)
        texts = (session.changed_since_saved(basis, own.outcome) for basis, own in pairs)
        cards = [_reminder(label(text)) for text in texts if text]
        if text := shown.due_since(today):
            # An inspection's own date stays; without one, the last reading stands in for it.
            dated = {"date": today.isoformat()}
            judge = button(
                _("Judge from today"), lambda: session.edit({**session.project, **dated})
            )
            cards.append(_reminder(label(text), *[judge] * (not session.project.get("date"))))
        return cards

    def _card(self, index: int, standing: Standing) -> QWidget:
        card = Callout(QColor(standing.outcome.verdict.badge.colour))
        texts = _column(label(f"{standing.name}  ·  {standing.status_line}", bold=True))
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
    def __init__(self, action: Action) -> None:
        super().__init__(QColor(action.colour))
        self.number, word = label(bold=True, scale=TITLE_SCALE), label(action.badge())
        word.setWordWrap(False)
        layout = row(self.number, word)
        layout.setContentsMargins(12, 4, 10, 4)
        self.setLayout(layout)

    def show_count(self, count: int) -> None:
        self.number.setText(str(count))
        self.setVisible(bool(count))


def _reminder(*widgets: QWidget) -> QWidget:
    card, layout = Callout(QColor(Action.PLAN.colour)), row(*widgets)
    layout.setStretch(0, 1)
    layout.setContentsMargins(14, 4, 8, 4)
    card.setLayout(layout)
    return card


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
