"""The toolbar, which shows the commonest of the menus' commands."""

from PySide6.QtCore import QEvent, QSize, Qt
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QMenuBar, QToolBar, QToolButton

from resurs_app.gui.icons import icon
from resurs_app.language import N_, _

# Groups of commands by their names; those with a label show it beside the icon.
_GROUPS = (
    {"new": "", "open": "", "save": ""},
    {"undo": "", "redo": ""},
    {"import": "", "inspection": N_("Add an inspection"), "details": N_("Object details")},
    {"copy": "", "report": N_("Report")},
    {"help": ""},
)


class ToolBar(QToolBar):
    def __init__(self, menus: QMenuBar) -> None:
        super().__init__(movable=False)
        self.setIconSize(QSize(20, 20))
        self.toggleViewAction().setVisible(False)
        self.buttons: dict[str, QToolButton] = {}
        for group in _GROUPS:
            if self.buttons:
                self.addSeparator()
            for name, text in group.items():
                action = menus.findChild(QAction, name)
                assert action is not None
                action.setIconText(_(text) or action.iconText())
                action.setIconVisibleInMenu(False)
                self.addAction(action)
                tool = self.widgetForAction(action)
                assert isinstance(tool, QToolButton)
                if text:
                    tool.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
                self.buttons[name] = tool
        self._draw_icons()

    def changeEvent(self, event: QEvent) -> None:
        super().changeEvent(event)
        if event.type() == QEvent.Type.PaletteChange:
            self._draw_icons()

    def _draw_icons(self) -> None:
        for action in self.actions():
            if action.objectName():
                action.setIcon(icon(action.objectName(), self.palette().windowText().color()))
