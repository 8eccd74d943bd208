"""The overview and the five method tabs. A page is built when it is first shown."""

from collections.abc import Mapping
from functools import partial

from PySide6.QtCore import Signal
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import (
    QRadioButton,
    QStackedLayout,
    QTabWidget,
    QVBoxLayout,
    QWidget,
)

from resurs_app.forms import Entry
from resurs_app.gui.overview.page import OverviewPage
from resurs_app.gui.overview.summary import Summary
from resurs_app.gui.page import MethodPage
from resurs_app.gui.results.panel import ResultPanel
from resurs_app.gui.session import Session
from resurs_app.gui.widgets import label, row
from resurs_app.language import N_, _
from resurs_app.methods.registry import METHODS

# Each tab's methods; where there are several, with the kind of data that each one needs.
TABS: Mapping[str, Mapping[str, str]] = {
    N_("Interval resource"): {"interval": ""},
    N_("Gamma-percent resource"): {
        "gamma": N_("One inspection"),
        "trend": N_("A history of readings"),
        "group": N_("Failures of similar units"),
        "chloride": N_("Chloride cores"),
    },
    N_("Probability forecast"): {"forecast": ""},
    N_("Cost-based lifetime"): {"cost": ""},
    N_("Maintenance strategy"): {"maintenance": ""},
}


class Tabs(QTabWidget):
    help_requested = Signal(str)

    def __init__(self, session: Session) -> None:
        super().__init__(documentMode=True)
        self._session = session
        self._last = 0
        self.overview = OverviewPage(session)
        self.overview.start.job_chosen.connect(self._start_job)
        self.overview.summary.analysis_chosen.connect(self.show_analysis)
        self.addTab(self.overview, _("Overview"))
        self._tabs = [_Tab(session, methods) for methods in TABS.values()]
        for title, tab in zip(TABS, self._tabs, strict=True):
            tab.help_requested.connect(self.help_requested)
            self.addTab(tab, _(title))
        self.currentChanged.connect(self._note_tab)
        session.changed.connect(self._follow)
        session.replaced.connect(self._show_first)

    @property
    def page(self) -> MethodPage:
        """The method's page in view or, from the overview, the one last seen."""
        return self._tabs[self._last].page

    @property
    def on_overview(self) -> bool:
        return self.currentWidget() is self.overview

    @property
    def in_view(self) -> Summary | ResultPanel:
        """What a copy or an export is of."""
        return self.overview.summary if self.on_overview else self.page.result

    def show_analysis(self, index: int) -> None:
        self.show_method(self._session.analyses[index]["method"]).refresh(index)

    def show_method(self, key: str) -> MethodPage:
        tab = next(tab for tab in self._tabs if key in tab.methods)
        tab.choose(key)
        self.setCurrentWidget(tab)
        return tab.page

    def _start_job(self, key: str, entry: Entry | None) -> None:
        page = self.show_method(key)
        if entry:
            page.bar.replace({"method": key, **entry})
        page.form.focus_first()

    def _follow(self, analysis: int) -> None:
        # Every list of analyses is brought up to date before any page is shown and reads its own.
        for tab in self._tabs:
            tab.refresh(analysis)
        if analysis >= 0:
            self.show_analysis(analysis)
        self.overview.refresh()

    def _note_tab(self, index: int) -> None:
        self._last = index - 1 if index else self._last

    def _show_first(self) -> None:
        """Another project opens on its overview, with each tab turned to what it has."""
        self._follow(-1)
        used = [entry["method"] for entry in self._session.analyses]
        for tab in self._tabs:
            tab.choose(next((key for key in used if key in tab.methods), next(iter(tab.methods))))
        self.setCurrentWidget(self.overview)


class _Tab(QWidget):
    help_requested = Signal(str)

    def __init__(self, session: Session, methods: Mapping[str, str]) -> None:
        super().__init__()
        self.methods, self._session = methods, session
        self._chosen = next(iter(methods))
        self._pages: dict[str, MethodPage] = {}
        self._stack = QStackedLayout()
        self._buttons: dict[str, QRadioButton] = {}
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.setSpacing(0)
        if len(methods) > 1:
            for key, text in methods.items():
                self._buttons[key] = QRadioButton(_(text), self)
                self._buttons[key].clicked.connect(partial(self.choose, key))
            question = label(_("What data do you have?"), bold=True)
            question.setWordWrap(False)
            choices = row(question, *self._buttons.values(), None)
            choices.setContentsMargins(9, 6, 9, 0)
            choices.setSpacing(16)
            layout.addLayout(choices)
        layout.addLayout(self._stack, 1)

    @property
    def page(self) -> MethodPage:
        if self._chosen not in self._pages:
            page = self._pages[self._chosen] = MethodPage(self._session, METHODS[self._chosen])
            page.help_requested.connect(self.help_requested)
            self._stack.addWidget(page)
        return self._pages[self._chosen]

    def choose(self, key: str) -> None:
        self._chosen = key
        if self.isVisible():
            self._show_chosen()

    def refresh(self, analysis: int) -> None:
        for page in self._pages.values():
            page.refresh(analysis)

    def showEvent(self, event: QShowEvent) -> None:
        super().showEvent(event)
        self._show_chosen()

    def _show_chosen(self) -> None:
        self._stack.setCurrentWidget(self.page)
        self.page.show()
        if self._buttons:
            self._buttons[self._chosen].setChecked(True)
