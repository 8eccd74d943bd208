"""The result panel: the answer, its warnings, charts and working, or what is missing."""

from collections.abc import Callable, Sequence
from dataclasses import replace

from PySide6.QtCore import QTimer, Signal
from PySide6.QtWidgets import QProgressBar, QTabBar, QVBoxLayout, QWidget

from resurs_app.analysis.survey import SurveyAnswer
from resurs_app.gui import exports
from resurs_app.gui.chart_view import ChartView
from resurs_app.gui.copying import copy_paragraphs
from resurs_app.gui.jobs import Worker
from resurs_app.gui.results.content import Content, Prepared, content_of
from resurs_app.gui.results.element_table import ElementTable
from resurs_app.gui.results.headline import Headline, Offer
from resurs_app.gui.results.working_view import WorkingView
from resurs_app.gui.waiting import PATIENCE_MS
from resurs_app.gui.widgets import ANSWER_SCALE, ComboBox, LineEdit, button, row
from resurs_app.language import _
from resurs_app.messages import Message
from resurs_app.presentation.action import Action
from resurs_app.presentation.blocks import Listing
from resurs_app.presentation.chart import Chart
from resurs_app.report.spreadsheets import titled
from resurs_engine.progress import Progress

_ELEMENTS_SHOWN = 8
_UNDER_A_TABLE = 0.7  # of a chart's height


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
        for headline in (self.headline, self.element_headline):
            headline.replied.connect(self.replied)
            headline.revealed.connect(self.reveal_requested)
        self.progress = QProgressBar(textVisible=False)
        self.cancel_button = button(_("Cancel"), self.cancel_requested.emit)
        self.retry_button = button(_("Calculate"), self.retry_requested.emit)
        self.reveal_button = button(_("Go to the field"), lambda: self.reveal_requested.emit(None))
        self.elements = ElementTable(_ELEMENTS_SHOWN)
        self.search, self.action_filter = LineEdit(), ComboBox()
        self.search.setPlaceholderText(_("Find an element"))
        self.search.setAccessibleName(_("Find an element"))
        self.action_filter.setAccessibleName(_("Action"))
        self.action_filter.addItems([_("Any action"), *(str(action.badge()) for action in Action)])
        self.search.textChanged.connect(self._filter)
        self.action_filter.currentIndexChanged.connect(self._filter)
        self.elements.chosen.connect(self._compute_element)
        self.chart_tabs = QTabBar(expanding=False, drawBase=False)
        self.chart_tabs.currentChanged.connect(self._draw)
        self.chart_view = ChartView(self)
        self.chart_view.save_requested.connect(lambda: exports.export_chart(self, self.chart))
        self.chart_view.replied.connect(self.replied)
        self.working = WorkingView()
        self.working.export_requested.connect(
            lambda listing: exports.export_tables(self, [listing])
        )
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
        for part in (self._survey_part, self.element_headline):
            part.setVisible(content.elements is not None)
        self._show_details(content.charts, content)
        if self._survey and content.elements is not None:
            self.elements.show_listing(content.elements, content.tips)

    def copy_answer(self) -> None:
        if self.current and not self._body.isHidden() and (content := self._content):
            warnings = [warning.text for warning in content.warnings]
            copy_paragraphs([content.status_line, content.sentence, *content.remarks, *warnings])

    def _filter(self) -> None:
        action = [None, *Action][self.action_filter.currentIndex()]
        self.elements.filter(self.search.text(), action)

    def _lay_out(self) -> None:
        self._survey_part, self._body = QWidget(), QWidget()
        export = button(_("Export table…"), lambda: exports.export_tables(self, self.listings[:1]))
        survey = QVBoxLayout(self._survey_part)
        survey.addLayout(
            row(self.search, self.action_filter, button(_("Copy"), self.elements.copy), export)
        )
        survey.addWidget(self.elements)
        body = QVBoxLayout(self._body)
        body.addWidget(self._survey_part)
        body.addWidget(self.chart_tabs)
        body.addWidget(self.chart_view)
        body.addWidget(self.element_headline)
        body.addWidget(self.working)
        for layout in (survey, body):
            layout.setContentsMargins(0, 0, 0, 0)
            layout.setSpacing(4)
        whole = QVBoxLayout(self)
        whole.addWidget(self.headline)
        whole.addLayout(
            row(self.progress, self.cancel_button, self.retry_button, self.reveal_button, None)
        )
        whole.addWidget(self._body)
        whole.addStretch(1)
        self._show_only()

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
        blocks = content.working if content else ()
        self._listings = [block for block in titled(blocks) if isinstance(block, Listing)]
        if self._survey:
            self._listings.insert(0, self._survey.listing)
        self.working.show_blocks(blocks)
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

    def _draw(self) -> None:
        if self.chart is not None and self.chart is not self.chart_view.chart:
            self.chart_view.show_chart(self.chart, _UNDER_A_TABLE if self._survey else 1)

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
