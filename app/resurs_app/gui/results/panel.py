"""The result panel: the answer, its warnings, charts and working, or what is missing."""

from collections.abc import Callable, Sequence
from dataclasses import replace

from PySide6.QtCore import Qt, QTimer, Signal
from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import (
    QBoxLayout,
    QProgressBar,
    QSizePolicy,
    QSplitter,
    QTabBar,
    QVBoxLayout,
    QWidget,
)

from resurs_app.analysis.survey import SurveyAnswer
from resurs_app.gui import exports
from resurs_app.gui.chart_view import ChartView
from resurs_app.gui.copying import copy_paragraphs
from resurs_app.gui.jobs import Worker
from resurs_app.gui.results.content import Content, Prepared, content_of
from resurs_app.gui.results.headline import Headline, Offer
from resurs_app.gui.results.survey_view import SurveyView
from resurs_app.gui.results.work_list import WorkList
from resurs_app.gui.results.working_view import WorkingView
from resurs_app.gui.waiting import PATIENCE_MS
from resurs_app.gui.widgets import ANSWER_SCALE, button, row, scrolled
from resurs_app.language import _
from resurs_app.messages import Message
from resurs_app.presentation.blocks import Listing
from resurs_app.presentation.chart import Chart
from resurs_app.report.spreadsheets import titled
from resurs_engine.progress import Progress

_SIDE_BY_SIDE = 1050  # pixels
_LEAST_HEIGHT = 280
_SHARES = {Qt.Orientation.Horizontal: [6300, 3700], Qt.Orientation.Vertical: [4500, 5500]}
# Of a chart's height, where a table is in view too.
_IN_A_SURVEY = {Qt.Orientation.Horizontal: 0.8, Qt.Orientation.Vertical: 0.62}


class ResultPanel(QWidget):
    """`current` tells whether what is shown belongs to the inputs as they now stand."""

    cancel_requested = Signal()
    retry_requested = Signal()
    reveal_requested = Signal(object)
    replied = Signal(object)

    def __init__(self, stands: Callable[[], bool]) -> None:
        """`stands` says whether the inputs of the result in view are still the project's."""
        super().__init__()
        self._stands = stands
        self._settled = False
        self._survey: SurveyAnswer | None = None
        self._own_charts: Sequence[Chart] = ()
        self._charts: Sequence[Chart] = ()
        self._content: Content | None = None
        self.headline, self.element_headline = Headline(ANSWER_SCALE), Headline(1.0)
        self.survey, self.work = SurveyView(), WorkList()
        for headline in (self.headline, self.element_headline):
            headline.replied.connect(self.replied)
        for work in (self.survey.work, self.work):
            work.replied.connect(self.replied)
            work.revealed.connect(self.reveal_requested)
        self.progress = QProgressBar(textVisible=False)
        self.cancel_button = button(_("Cancel"), self.cancel_requested.emit)
        self.retry_button = button(_("Calculate"), self.retry_requested.emit)
        self.reveal_button = button(_("Go to the field"), lambda: self.reveal_requested.emit(None))
        self.survey.elements.chosen.connect(self._compute_element)
        self.survey.export_requested.connect(lambda: exports.export_tables(self, self.listings[:1]))
        self.chart_tabs = QTabBar(expanding=False, drawBase=False)
        self.chart_tabs.currentChanged.connect(lambda: self._draw())
        self.chart_view = ChartView(self)
        self.chart_view.save_requested.connect(lambda: exports.export_chart(self, self.chart))
        self.chart_view.replied.connect(self.replied)
        self.figures, self.working = WorkingView(), WorkingView()
        for view in (self.figures, self.working):
            view.export_requested.connect(lambda listing: exports.export_tables(self, [listing]))
        self._element_worker = Worker(self)
        self._element_worker.finished.connect(self._show_element)
        self._element_worker.refused.connect(self._show_element_error)
        self._patience = QTimer(self, singleShot=True, interval=PATIENCE_MS)
        self._patience.timeout.connect(self._show_progress)
        self._listings: list[Listing] = []
        self._lay_out()

    @property
    def current(self) -> bool:
        return self._settled and (self._body.isHidden() or self._stands())

    @property
    def chart(self) -> Chart | None:
        shown = self.current and self._charts and not self._body.isHidden()
        return self._charts[self.chart_tabs.currentIndex()] if shown else None

    @property
    def listings(self) -> list[Listing]:
        return self._listings if self.current else []

    def show_waiting(self) -> None:
        """The old answer's sentence goes at once; the rest stays, disabled, for a moment."""
        self._settled = False
        self._element_worker.cancel()
        self.headline.hold(_("Calculating…"))
        self._body.setEnabled(False)
        self.progress.setRange(0, 0)
        if not self._patience.isActive():
            self._patience.start()

    def show_share(self, share: float) -> None:
        self.progress.setRange(0, 1000)
        self.progress.setValue(round(1000 * share))

    def show_notice(self, text: str, can_retry: bool = False, offers: Sequence[Offer] = ()) -> None:
        self._settled = not can_retry
        self.headline.show_text(text, offers=offers)
        self._show_only(*[self.retry_button] * can_retry)

    def show_prepared(self, prepared: Prepared) -> None:
        self._settled = True
        content, answer = prepared.content, prepared.outcome.answer
        if content is None:
            error = prepared.outcome.errors[0]
            self.headline.show_problem(error)
            self._show_only(*[self.reveal_button] * bool(error.field))
            return
        self.headline.show_content(content)
        self._survey = answer if isinstance(answer, SurveyAnswer) else None
        self._own_charts = content.charts
        self._show_only(self._body)
        self._content = content
        for part in (self.survey, self.element_headline):
            part.setVisible(self._survey is not None)
        self._show_details(content.charts, None if self._survey else content)
        self._arrange()
        if self._survey:
            self.survey.show_content(content)

    def copy_answer(self) -> None:
        if self.current and not self._body.isHidden() and (content := self._content):
            work = [
                ": ".join([*[", ".join(own.names)] * bool(own.names), own.message.text])
                for own in content.work
            ]
            copy_paragraphs([content.status_line, content.sentence, *content.remarks, *work])

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self._arrange()

    def _lay_out(self) -> None:
        details = QWidget()
        self._first, self._second = QVBoxLayout(), QVBoxLayout()
        self._halves = QBoxLayout(QBoxLayout.Direction.TopToBottom)
        for half, lead in ((self._first, self.figures), (self._second, self.working)):
            half.addWidget(lead)
            half.addStretch()
            half.setSpacing(4)
            self._halves.addLayout(half, 1)
        self._place_middle()
        column = QVBoxLayout(details)
        column.addLayout(self._halves)
        column.addStretch(1)
        column.setContentsMargins(0, 0, 0, 0)
        self._body = QSplitter(Qt.Orientation.Vertical, childrenCollapsible=False, handleWidth=8)
        self._body.addWidget(self.survey)
        self._body.addWidget(scrolled(details))
        self._body.setMinimumHeight(_LEAST_HEIGHT)
        self._body.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Ignored)
        self._body.setSizes(_SHARES[self._body.orientation()])
        whole = QVBoxLayout(self)
        whole.setContentsMargins(9, 2, 9, 6)
        whole.addWidget(self.headline)
        whole.addLayout(
            row(self.progress, self.cancel_button, self.retry_button, self.reveal_button, None)
        )
        whole.addWidget(self._body, 1000)
        whole.addStretch(1)
        self._show_only()

    def _arrange(self) -> None:
        """With room, the chart stands beside the table, or the working beside the chart."""
        wide, directions = self.width() >= _SIDE_BY_SIDE, QBoxLayout.Direction
        orientation = Qt.Orientation.Horizontal if wide else Qt.Orientation.Vertical
        if orientation != self._body.orientation():
            self._body.setOrientation(orientation)
            self._body.setSizes(_SHARES[orientation])
            self._draw(anew=True)
        beside = wide and not self._survey
        self._halves.setDirection(directions.LeftToRight if beside else directions.TopToBottom)
        for place in range(2):
            self._halves.setStretch(place, int(beside))
        self._place_middle()

    def _place_middle(self) -> None:
        """The chart and the warnings take the second half where a plan fills the first."""
        middle: list[QWidget] = [self.chart_tabs, self.chart_view, self.element_headline]
        # An element's warnings are in the survey's list too, so its chart comes first.
        middle.insert(len(middle) if self._survey else 0, self.work)
        planned = not self._survey and self._content is not None and self._content.figures
        half, start = (self._second, 0) if planned else (self._first, 1)
        for place, widget in enumerate(middle, start):
            if half.indexOf(widget) != place:
                self._first.removeWidget(widget)
                self._second.removeWidget(widget)
                half.insertWidget(place, widget)

    def _show_only(self, *shown: QWidget) -> None:
        self._patience.stop()
        self._element_worker.cancel()
        self._listings = []
        self._body.setEnabled(True)
        parts = (
            self.progress,
            self.cancel_button,
            self.retry_button,
            self.reveal_button,
            self._body,
        )
        for part in parts:
            part.setVisible(part in shown)

    def _show_progress(self) -> None:
        self.headline.show_text(_("Calculating…"))
        self._show_only(self.progress, self.cancel_button)

    def _show_details(self, charts: Sequence[Chart], content: Content | None) -> None:
        figures, blocks = (content.figures, content.working) if content else ((), ())
        self.figures.show_blocks(figures)
        self._listings = [
            block for block in titled([*figures, *blocks]) if isinstance(block, Listing)
        ]
        if self._survey:
            self._listings.insert(0, self._survey.listing)
        self.working.show_blocks(blocks)
        self.work.show_items(*((content.work, content.routine) if content else ((), ())))
        titles = [chart.title.replace("&", "&&") for chart in charts]
        tabs, self._charts = self.chart_tabs, charts
        tabs.blockSignals(True)
        while tabs.count() > len(titles):
            tabs.removeTab(tabs.count() - 1)
        for index, title in enumerate(titles):
            if index == tabs.count():
                tabs.addTab(title)
            elif tabs.tabText(index) != title:
                tabs.setTabText(index, title)
        tabs.blockSignals(False)
        self.chart_view.setVisible(bool(charts))
        self._draw()

    def _draw(self, anew: bool = False) -> None:
        if self.chart is not None and (anew or self.chart is not self.chart_view.chart):
            squeeze = _IN_A_SURVEY[self._body.orientation()] if self._survey else 1
            self.chart_view.show_chart(self.chart, squeeze)

    def _compute_element(self, rank: int) -> None:
        survey = self._survey
        if survey is None:
            return
        name = survey.rows[rank].part or survey.rows[rank].name

        def work(progress: Progress) -> tuple[str, Content]:
            answer = survey.element(rank, progress)
            return name, content_of(answer, answer.warnings)

        self.element_headline.hold(_("Calculating…"))
        self._element_worker.start(work)

    def _show_element(self, found: tuple[str, Content]) -> None:
        name, content = found
        sentence = f"{name}: {content.sentence}"
        self.element_headline.show_content(replace(content, status_line="", sentence=sentence))
        self._show_details([*content.charts, *self._own_charts], content)

    def _show_element_error(self, reason: Message) -> None:
        self.element_headline.show_problem(reason)
        self._show_details(self._own_charts, None)
