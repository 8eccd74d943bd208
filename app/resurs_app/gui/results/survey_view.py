"""A survey's elements: their table, the list to work through, and their map."""

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QTabWidget, QVBoxLayout, QWidget

from resurs_app.gui.results.content import Content
from resurs_app.gui.results.element_table import ElementTable
from resurs_app.gui.results.map_view import MapView
from resurs_app.gui.results.work_list import WorkList
from resurs_app.gui.widgets import ComboBox, LineEdit, button, row, scrolled
from resurs_app.language import _, say
from resurs_app.presentation.action import Action

_TABLE, _WORK, _MAP = range(3)


class SurveyView(QTabWidget):
    export_requested = Signal()

    def __init__(self) -> None:
        super().__init__(documentMode=True)
        self.elements, self.work, self.map = ElementTable(), WorkList(), MapView()
        self.search, self.action_filter = LineEdit(), ComboBox()
        self.search.setPlaceholderText(_("Find an element"))
        self.search.setAccessibleName(_("Find an element"))
        self.action_filter.setAccessibleName(_("Action"))
        self.action_filter.addItems([_("Any action"), *(str(action.badge()) for action in Action)])
        self.search.textChanged.connect(self._filter)
        self.action_filter.currentIndexChanged.connect(self._filter)
        self.elements.chosen.connect(self.map.canvas.mark)
        for source in (self.work, self.map.canvas):
            source.chosen.connect(self._choose)
        self._asked: set[str] = set()
        self._lay_out()

    def show_content(self, content: Content) -> None:
        """A new question about the whole table comes to the front, since all waits for it."""
        assert content.elements is not None
        self.map.show_maps(content.maps)
        noted = {item.rank for item in content.work}
        self.elements.show_listing(content.elements, content.tips, content.levels, noted)
        self.work.show_items(content.work, content.routine)
        self.setTabText(_TABLE, say("Elements ({count})", count=len(content.elements.rows)))
        checks = say("⚠ To check ({count})", count=len(content.work))
        self.setTabText(_WORK, checks if content.work else _("Notes"))
        asked = {own.message.text for own in content.work if own.message.is_doubt and not own.names}
        if asked - self._asked:
            self.setCurrentIndex(_WORK)
        elif self.currentIndex() == _WORK and not content.work:
            self.setCurrentIndex(_TABLE)
        self._asked = asked
        self.setTabVisible(_WORK, bool(content.work or content.routine))
        self.setTabVisible(_MAP, bool(content.maps))

    def _lay_out(self) -> None:
        table, work = QWidget(), QWidget()
        copy = button(_("Copy"), self.elements.copy)
        export = button(_("Export table…"), self.export_requested.emit)
        over, beside = QVBoxLayout(table), QVBoxLayout(work)
        over.addLayout(row(self.search, self.action_filter, copy, export))
        over.addWidget(self.elements, 1)
        beside.addWidget(self.work)
        beside.addStretch(1)
        for layout in (over, beside):
            layout.setContentsMargins(0, 4, 0, 0)
            layout.setSpacing(4)
        self.addTab(table, "")
        self.addTab(scrolled(work), "")
        self.addTab(self.map, _("Map"))

    def _filter(self) -> None:
        action = [None, *Action][self.action_filter.currentIndex()]
        self.elements.filter(self.search.text(), action)

    def _choose(self, rank: int) -> None:
        self.search.clear()
        self.action_filter.setCurrentIndex(0)
        self.elements.choose(rank)
