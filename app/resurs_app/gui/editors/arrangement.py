"""The builder of a system's groups, over its block diagram."""

from collections.abc import Sequence
from functools import partial
from typing import Any

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QAbstractItemView, QMenu, QTreeWidget, QTreeWidgetItem, QVBoxLayout

from resurs_app.charts.sizes import PIXELS_PER_POINT, natural_height
from resurs_app.forms import arrangement
from resurs_app.forms.arrangement import Arrangement, Place
from resurs_app.gui.chart_view import ChartView
from resurs_app.gui.editors.editor import Context, Editor, Problems
from resurs_app.gui.widgets import ERROR_COLOUR, Callout, button, label, row, tooltip
from resurs_app.language import _, say
from resurs_app.presentation.block_diagram import block_diagram, group_title
from resurs_engine.maintenance.groups import Group, Member

_ROWS_SHOWN = 8
_PLACE = Qt.ItemDataRole.UserRole


class ArrangementEditor(Editor):
    wide = True

    def __init__(self, field: Arrangement) -> None:
        super().__init__()
        self._field, self._system, self._is_set = field, Group(()), False
        self.tree = QTreeWidget()
        self.tree.setHeaderHidden(True)
        self.tree.setItemsExpandable(False)
        self.tree.setRootIsDecorated(False)
        self.tree.setSelectionMode(QAbstractItemView.SelectionMode.MultiSelection)
        self.tree.setAccessibleName(_(field.label))
        self.tree.setToolTip(tooltip(_(field.tip)))
        self.tree.itemSelectionChanged.connect(self._offer)
        self.setFocusProxy(self.tree)
        self.kinds = QMenu(self)
        self.join_button = button(_("Group as"), tip=_("Say how the chosen ones work together."))
        self.join_button.setMenu(self.kinds)
        self.ungroup_button = button(_("Ungroup"), self._ungroup)
        tip = _("In a standby group, the first ones run and the last ones wait.")
        self.up_button = button(_("Move up"), self._move_up, tip)
        self.problem, self._callout = label(), Callout(ERROR_COLOUR)
        QVBoxLayout(self._callout).addWidget(self.problem)
        self._advice = label(_(field.hint), faint=True)
        self.diagram = ChartView(self, compact=True)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.setSpacing(4)
        layout.addWidget(self.tree)
        layout.addLayout(row(self.join_button, self.ungroup_button, self.up_button, None))
        for widget in (self._callout, self._advice, self.diagram):
            layout.addWidget(widget)
        self.mark(())

    def show_value(self, stored: Any, context: Context) -> None:
        names = arrangement.references(context.analysis.get(self._field.over) or ())
        system = arrangement.arranged(stored, names)
        is_set = bool(stored or context.analysis.get(self._field.implied_by))
        self.diagram.setVisible(is_set and bool(names))
        if (system, is_set) == (self._system, self._is_set):
            return
        self._system, self._is_set = system, is_set
        self.tree.clear()
        whole = self._item(system, ())
        title = whole.text(0) if is_set else _("each works by itself")
        whole.setText(0, say("The whole system: {kind}", kind=title))
        self.tree.addTopLevelItem(whole)
        self.tree.expandAll()
        rows = min(_count(system), _ROWS_SHOWN)
        self.tree.setFixedHeight(
            rows * self.tree.sizeHintForRow(0) + 2 * self.tree.frameWidth() + 2
        )
        self._offer()
        if is_set and names:
            chart = block_diagram(system)
            self.diagram.setFixedHeight(round(natural_height(chart) * PIXELS_PER_POINT))
            self.diagram.show_chart(chart)

    def mark(self, problems: Problems) -> None:
        self.problem.setText(problems[0][1] if problems else "")
        self._callout.setVisible(bool(problems))

    def _item(self, member: Member, place: Place) -> QTreeWidgetItem:
        item = QTreeWidgetItem()
        item.setData(0, _PLACE, list(place))
        if isinstance(member, str):
            item.setText(0, member)
            return item
        item.setText(0, group_title(member.needed, len(member.of), member.standby))
        font = item.font(0)
        font.setItalic(True)
        item.setFont(0, font)
        item.addChildren([self._item(own, (*place, n)) for n, own in enumerate(member.of)])
        return item

    def _chosen(self) -> list[Place]:
        return [tuple(item.data(0, _PLACE)) for item in self.tree.selectedItems()]

    def _offer(self) -> None:
        """A group that is chosen alone stands for its members, so that its kind can be changed."""
        places = self._chosen()
        alone = places[0] if len(places) == 1 else None
        member = None if alone is None else arrangement.member_at(self._system, alone)
        if alone is not None and isinstance(member, Group):
            places = [(*alone, number) for number in range(len(member.of))]
        self.ungroup_button.setEnabled(isinstance(member, Group) and bool(alone or self._is_set))
        self.up_button.setEnabled(bool(alone and alone[-1]))
        self.kinds.clear()
        count = len(places)
        if count > 1 and all(places) and len({place[:-1] for place in places}) == 1:
            fewer = range(count - 1, 0, -1)
            for needs, standby in [(count, False), *((n, s) for s in (False, True) for n in fewer)]:
                join = partial(self._join, places, needs, standby)
                self.kinds.addAction(group_title(needs, count, standby), join)
        self.join_button.setEnabled(not self.kinds.isEmpty())

    def _join(self, places: Sequence[Place], needs: int, standby: bool) -> None:
        self._store(arrangement.joined(self._system, places, needs, standby))

    def _ungroup(self) -> None:
        (place,) = self._chosen()
        if place:
            self._store(arrangement.ungrouped(self._system, place))
        else:
            self.edited.emit(None, None)

    def _move_up(self) -> None:
        self._store(arrangement.moved_up(self._system, self._chosen()[0]))

    def _store(self, system: Group) -> None:
        self.edited.emit(arrangement.stored_form(system), None)


def _count(member: Member) -> int:
    return 1 + sum(map(_count, member.of)) if isinstance(member, Group) else 1
