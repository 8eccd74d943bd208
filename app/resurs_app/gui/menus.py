"""The menu bar. Ctrl+D, Ctrl+E and Ctrl+K are avoided: on X11 a text field takes them to edit."""

from collections.abc import Callable
from functools import partial
from typing import Protocol

from PySide6.QtGui import QAction, QActionGroup, QKeySequence
from PySide6.QtWidgets import QMenu, QMenuBar

from resurs_app.gui import exports
from resurs_app.gui.page import MethodPage
from resurs_app.gui.preferences import recent_files
from resurs_app.gui.project_files import ProjectFiles
from resurs_app.gui.session import Session
from resurs_app.gui.tabs import Tabs
from resurs_app.gui.widgets import finish_typing
from resurs_app.language import _, current_language
from resurs_app.language.catalog import LANGUAGES

_Key = QKeySequence.StandardKey


class Commanded(Protocol):
    """What the menus need of their window."""

    session: Session
    files: ProjectFiles
    tabs: Tabs

    @property
    def page(self) -> MethodPage: ...
    def edit_details(self) -> None: ...
    def export_report(self) -> None: ...
    def show_help(self, name: str) -> None: ...
    def show_help_here(self) -> None: ...
    def import_table(self) -> None: ...
    def add_inspection(self) -> None: ...
    def export_analysis(self) -> None: ...
    def copy_answer(self) -> None: ...
    def show_calculator(self) -> None: ...
    def show_about(self) -> None: ...
    def request_language(self, language: str) -> None: ...
    def close(self) -> bool: ...


def menu_bar(window: Commanded) -> QMenuBar:
    bar = QMenuBar()
    _file_menu(bar.addMenu(_("&File")), window)
    _edit_menu(bar.addMenu(_("&Edit")), window)
    _view_menu(bar.addMenu(_("&View")), window)
    _add(bar.addMenu(_("&Tools")), _("&Interval calculator…"), window.show_calculator, "F9")
    helping = bar.addMenu(_("&Help"))
    _add(helping, _("&Help on this tab"), window.show_help_here, "F1", "help")
    _add(helping, _("&Which method do I need?"), lambda: window.show_help("guide"), "Shift+F1")
    _add(helping, _("&Tables and keys"), lambda: window.show_help("window"))
    _add(helping, _("&About Resurs"), window.show_about)
    return bar


def _file_menu(menu: QMenu, window: Commanded) -> None:
    files = window.files
    _add(menu, _("&New"), files.new, _Key.New, "new")
    _add(menu, _("&Open…"), files.open, _Key.Open, "open")
    recent = menu.addMenu(_("Open &recent"))

    def list_recent() -> None:
        recent.clear()
        for path in recent_files():
            _add(recent, str(path).replace("&", "&&"), partial(files.open, path))
        recent.setEnabled(not recent.isEmpty())

    menu.aboutToShow.connect(list_recent)
    _add(menu, _("&Save"), files.save, _Key.Save, "save")
    _add(menu, _("Save &as…"), files.save_as, "Ctrl+Shift+S")
    menu.addSeparator()
    _add(menu, _("Object &details…"), window.edit_details, "F4", "details")
    _add(menu, _("&Import a table…"), window.import_table, "Ctrl+I", "import")
    _add(menu, _("Add an inspection…"), window.add_inspection, "Ctrl+Shift+I", "inspection")
    menu.addSeparator()
    _add(menu, _("&Export this analysis to PDF…"), window.export_analysis, "Ctrl+R")
    _add(menu, _("Export the &project's report…"), window.export_report, "Ctrl+P", "report")
    _add(
        menu,
        _("Export the &chart…"),
        lambda: exports.export_chart(window.tabs, window.tabs.in_view.chart),
    )
    _add(
        menu,
        _("Export the result &tables…"),
        lambda: exports.export_tables(window.tabs, window.tabs.in_view.listings),
    )
    menu.addSeparator()
    _add(menu, _("&Quit"), window.close, "Ctrl+Q")


def _edit_menu(menu: QMenu, window: Commanded) -> None:
    history = window.session.history
    undo = _add(menu, _("&Undo"), history.undo, _Key.Undo, "undo")
    redo = _add(menu, _("&Redo"), history.redo, name="redo")
    redo.setShortcuts([QKeySequence("Ctrl+Y"), QKeySequence("Ctrl+Shift+Z")])
    undo.setEnabled(history.canUndo())
    redo.setEnabled(history.canRedo())
    history.canUndoChanged.connect(undo.setEnabled)
    history.canRedoChanged.connect(redo.setEnabled)
    menu.addSeparator()
    for text, command in ((_("Cu&t"), "cut"), (_("&Copy"), "copy"), (_("&Paste"), "paste")):
        # The keys belong to the focused widget; the menu only shows them.
        keys = QKeySequence(getattr(_Key, command.title())).toString(
            QKeySequence.SequenceFormat.NativeText
        )
        menu.addAction(f"{text}\t{keys}", partial(_send, window, command))
    _add(menu, _("Copy the answer"), window.copy_answer, "Ctrl+Shift+C", "copy")
    menu.addSeparator()
    _add(menu, _("&Add an analysis"), lambda: window.page.bar.add(), "Ctrl+T")


def _view_menu(menu: QMenu, window: Commanded) -> None:
    for index in range(window.tabs.count()):
        show = partial(window.tabs.setCurrentIndex, index)
        _add(menu, window.tabs.tabText(index), show, f"Ctrl+{index}")
    menu.addSeparator()
    languages = menu.addMenu(_("&Language"))
    group = QActionGroup(languages)
    for code, name in LANGUAGES.items():
        action = _add(languages, name, partial(window.request_language, code))
        action.setCheckable(True)
        action.setChecked(code == current_language())
        group.addAction(action)


def _add(
    menu: QMenu, text: str, command: Callable[[], object], keys: _Key | str = "", name: str = ""
) -> QAction:
    def run() -> None:
        finish_typing()
        command()

    action = menu.addAction(text)
    action.setObjectName(name)
    action.setShortcut(QKeySequence(keys))
    action.triggered.connect(run)
    return action


def _send(window: Commanded, command: str) -> None:
    if handler := getattr(window.tabs.window().focusWidget(), command, None):
        handler()
